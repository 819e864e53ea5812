package bms.tests.hunt;

import bms.api.Flow;
import bms.api.pack.Snapshot;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One promise of safety.md about one string. It is judged by the simulator's truth and the manual's
 * numbers, and uses nothing of the core but what any outlet sees.
 */
abstract class Promise {
  /** A contactor's travel, and a scan that is under way. */
  static final double MOVING_SECONDS = 0.1;

  final Site site;
  final BatteryString string;
  private final String name;
  private final Map<String, Boolean> conditions = new HashMap<>();

  /** A hunt fails if one of the conditions never comes about. */
  Promise(String name, Site site, BatteryString string, String... conditions) {
    this.name = name;
    this.site = site;
    this.string = string;
    for (String condition : conditions) {
      this.conditions.put(condition, false);
      site.tally.exercised.putIfAbsent(name + " " + condition, 0L);
    }
  }

  static List<Promise> all(Site site, BatteryString string) {
    List<Promise> common =
        List.of(
            new SeenPromise(site, string),
            new TripPromise(site, string),
            new StuckSensorPromise(site, string),
            new GuardPromise(site, string),
            new ClosingPromise(site, string),
            new JoinPromise(site, string),
            new HoldPromise(site, string),
            new OutletPromise(site, string),
            new CyclingPromise(site, string),
            new ReclosingPromise(site, string),
            new OriginPromise(site, string),
            new BankPromise(site, string),
            new BleedingPromise(site, string),
            new StrategyPromise(site, string),
            new LimitPromise(site, string));
    return string.spec.has("mosfets")
        ? Stream.concat(common.stream(), Stream.of(new MosfetPromise(site, string))).toList()
        : common;
  }

  /** After each step. The snapshot is null while the string has no pack. */
  void check(Truth now, @Nullable Snapshot shown) {}

  /** Just before each event, with its first word. */
  void happens(String word) {}

  /** Just before the main contactor's coil is energised. */
  void mainCloses(Truth now) {}

  /** Counts each time that a lasting condition begins. */
  final void exercised(String condition, boolean holds) {
    if (!Objects.requireNonNull(conditions.put(condition, holds), condition) && holds) {
      exercised(condition);
    }
  }

  final void exercised(String condition) {
    site.tally.exercised.merge(name + " " + condition, 1L, Long::sum);
  }

  final void broken(String format, Object... arguments) {
    site.fail(name, string.name + " " + String.format(Locale.ROOT, format, arguments));
  }

  static boolean permits(Snapshot shown, Flow direction) {
    return direction == Flow.CHARGE ? shown.mayCharge() : shown.mayDischarge();
  }

  /** Tells for how long a condition has held without a break. */
  static final class Stopwatch {
    private double sinceSeconds = Double.NaN;

    double seconds(boolean holds, Truth now) {
      sinceSeconds =
          !holds ? Double.NaN : Double.isNaN(sinceSeconds) ? now.seconds() : sinceSeconds;
      return holds ? now.seconds() - sinceSeconds : 0;
    }
  }

  /** The most that a true quantity has lately been, for a check on what follows it late. */
  static final class RecentMax {
    private double most = Double.NEGATIVE_INFINITY;
    private double mostSince = Double.NEGATIVE_INFINITY;
    private double mostSeconds;

    /** It looks back at least so many seconds, and up to twice as far while the quantity drifts. */
    double of(double value, double seconds, Truth now) {
      mostSince = Math.max(mostSince, value);
      if (value >= most || now.seconds() - mostSeconds > seconds) {
        most = mostSince;
        mostSince = Double.NEGATIVE_INFINITY;
        mostSeconds = now.seconds();
      }
      return most;
    }

    double value() {
      return most;
    }
  }

  /** One for each direction. */
  static final class Stopwatches {
    private final Stopwatch charge = new Stopwatch();
    private final Stopwatch discharge = new Stopwatch();

    double seconds(Flow direction, boolean holds, Truth now) {
      return (direction == Flow.CHARGE ? charge : discharge).seconds(holds, now);
    }
  }

  /** Whether a switch conducts that software, or else the watchdog, could have opened. */
  final boolean conductsAvoidably(Flow direction, Truth now) {
    return now.conducts().contains(direction)
        && !string.cannotOpen(direction, now)
        && !string.isLeftAlone();
  }
}
