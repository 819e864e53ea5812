package bms.tests.hunt;

import bms.api.Flow;
import bms.api.Value;
import bms.api.Words;
import bms.api.device.Reading;
import bms.api.pack.Connection;
import bms.api.pack.Limits;
import bms.api.pack.Pack;
import bms.api.pack.Snapshot;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * S5: no outlet shows an old value as current, or a limit above the pack's. The page, the metrics
 * and MQTT print the snapshot; SunSpec and a rule's lamp make something else of it.
 */
final class OutletPromise extends Promise {
  private static final String STALE = "an outlet is asked beyond the stale limit";
  private static final String LIMITED = "SunSpec is asked for a limit below the rating";
  private static final String IN_BANK = "a bank is asked beyond a string's stale limit";
  private static final List<String> POINTS = List.of("V", "CellVMax", "A", "AChaMax", "ADisChaMax");

  /** A rule's own stale limit and two of its steps (rules.md). */
  private static final double RULE_SECONDS = 3.3;

  /** A map costs as much as a cycle, so it is read when something changes, and this often. */
  private static final int POLL_STEPS = 32;

  private final Stopwatch lampOverdue = new Stopwatch();
  private int steps;
  private int lastView;

  OutletPromise(Site site, BatteryString string) {
    super("S5", site, string, STALE, LIMITED, IN_BANK);
  }

  @Override
  void check(Truth now, @Nullable Snapshot shown) {
    double age = now.seconds() - string.voltsSeconds;
    boolean stale = string.isStale(string.voltsSeconds);
    boolean lit = stale && site.isRunning() && string.wire("lamp").isLive();
    if (lampOverdue.seconds(lit, now) > RULE_SECONDS + site.spec.periodSeconds()) {
      broken("has its rule's line on, %.2f s after the last voltage", age);
    }
    if (shown == null || !site.isRunning()) {
      return;
    }
    exercised(STALE, stale);
    boolean noCurrent = string.isStale(string.currentSeconds);
    boolean noCelsius = string.isStale(string.celsiusSeconds);
    Reading reading = shown.reading();
    if (stale && (reading.packVolts().isValid() || valid(reading.cellVolts()) > 0)) {
      broken("shows a voltage that is %.2f s old", age);
    } else if (noCurrent && reading.amperes().isValid()) {
      broken("shows a current that is %.2f s old", now.seconds() - string.currentSeconds);
    } else if (noCelsius && valid(reading.temperaturesCelsius()) > 0) {
      broken("shows a temperature that is %.2f s old", now.seconds() - string.celsiusSeconds);
    }
    if (((shown.mayCharge() && !string.orders.mayFlowUnseen(Flow.CHARGE)) || shown.mayDischarge())
        && string.unseenSeconds() > site.spec.unseenSeconds()) {
      broken("shows a permission %.2f s after its last whole reading", string.unseenSeconds());
    }
    int view = (stale ? 1 : 0) + (shown.mayCharge() ? 2 : 0) + (shown.mayDischarge() ? 4 : 0);
    view += (noCurrent ? 8 : 0) + (noCelsius ? 16 : 0);
    if (view != lastView || ++steps % POLL_STEPS == 0) {
      lastView = view;
      checkString(shown, stale, noCurrent);
      if (site.gateway.bankStrings.contains(string)) {
        site.gateway.pack(Gateway.BANK).ifPresent(this::checkBank);
      }
    }
  }

  private void checkString(Snapshot shown, boolean stale, boolean noCurrent) {
    Map<String, Double> points = registers(string.pack().orElseThrow());
    if ((stale && (points.containsKey("V") || points.containsKey("CellVMax")))
        || (noCurrent && points.containsKey("A"))) {
      broken("has old values in its registers: %s", points);
    }
    for (Flow way : Truth.DIRECTIONS) {
      double most = string.spec.ratedAmperes();
      if (way == Flow.CHARGE && string.unseenSeconds() > site.spec.unseenSeconds()) {
        most = OrderCommands.WAKE_AMPERES;
      }
      if (permitted(shown, way) < string.spec.ratedAmperes()) {
        exercised(LIMITED);
      }
      checkLimit("", shown, points, way, most);
    }
  }

  /** A bank has no more values than its strings have fresh ones, and no more current than all. */
  private void checkBank(Pack bank) {
    Snapshot shown = bank.snapshot();
    Reading reading = shown.reading();
    Map<String, Double> points = registers(bank);
    List<BatteryString> all = site.gateway.bankStrings;
    List<Snapshot> strings =
        all.stream().flatMap(it -> it.pack().stream()).map(Pack::snapshot).toList();
    boolean stale = string.isStale(string.voltsSeconds);
    exercised(IN_BANK, stale);
    // Voltage and current are those of the connected strings, or else of all (protection.md).
    boolean counted = string.pack().orElseThrow().snapshot().connection() == Connection.CLOSED;
    boolean noVolts =
        (counted && stale) || all.stream().allMatch(it -> it.isStale(it.voltsSeconds));
    boolean noCurrent =
        (counted && string.isStale(string.currentSeconds))
            || all.stream().allMatch(it -> it.isStale(it.currentSeconds));
    if (valid(reading.cellVolts())
            > strings.stream().mapToLong(it -> valid(it.reading().cellVolts())).sum()
        || valid(reading.temperaturesCelsius())
            > strings.stream().mapToLong(it -> valid(it.reading().temperaturesCelsius())).sum()
        || (noVolts
            && (reading.packVolts().isValid()
                || points.containsKey("V")
                || points.containsKey("CellVMax")))
        || (noCurrent && (reading.amperes().isValid() || points.containsKey("A")))) {
      broken("has old values in its bank, whose registers are %s", points);
    }
    for (Flow way : Truth.DIRECTIONS) {
      double sum = strings.stream().mapToDouble(it -> permitted(it, way)).sum();
      checkLimit("is in a bank that ", shown, points, way, sum);
    }
  }

  /** A missing limit restricts nothing, so it counts as too high. */
  private void checkLimit(
      String whose, Snapshot shown, Map<String, Double> points, Flow way, double most) {
    double told =
        points.getOrDefault(
            way == Flow.CHARGE ? "AChaMax" : "ADisChaMax", points.isEmpty() ? 0 : Double.NaN);
    double own = Math.min(permitted(shown, way), most);
    boolean within = Math.max(told, limit(shown, way)) <= own + 1e-4;
    if (!within) {
      broken(
          "%smay %s at %.3f A, but tells %.3f A and %.3f A",
          whose, Words.of(way), own, told, limit(shown, way));
    }
  }

  private Map<String, Double> registers(Pack pack) {
    return site.gateway.sunSpec().map(it -> it.read(pack, POINTS)).orElse(Map.of());
  }

  private static double limit(Snapshot shown, Flow way) {
    Limits limits = shown.limits();
    return (way == Flow.CHARGE ? limits.chargeAmperes() : limits.dischargeAmperes())
        .value()
        .orNaN();
  }

  private static double permitted(Snapshot shown, Flow way) {
    return permits(shown, way) ? limit(shown, way) : 0;
  }

  private static int valid(List<Value> values) {
    int count = 0;
    for (Value value : values) {
      count += value.isValid() ? 1 : 0;
    }
    return count;
  }
}
