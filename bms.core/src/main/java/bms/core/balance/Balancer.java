package bms.core.balance;

import bms.api.FailureException;
import bms.api.Value;
import bms.api.Words;
import bms.api.device.BalancingLimits;
import bms.api.time.Clock;
import bms.core.config.BalanceSettings;
import bms.core.config.PackSettings;
import bms.core.config.ThresholdRule;
import bms.core.fault.ActiveFault;
import bms.core.fault.FaultTable;
import bms.core.measure.DeviceAbilities;
import bms.core.measure.Measurements;
import bms.core.measure.Measurements.Worst;
import bms.core.measure.PluginAnswer;
import bms.core.measure.PluginAnswers;
import bms.core.protect.Verdict;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Chooses the cells to bleed. Any doubt stops all of them at once. */
public final class Balancer {
  /** Readings are averaged over about this time, which takes the noise below the finest spread. */
  private static final double SMOOTHING_SECONDS = 2;

  /** A choice stands this long, so that the switches do not flicker. */
  private static final long CHOICE_NANOS = Clock.toNanos(2);

  /** Kept clear of the spread, for the steps of the converter at both ends of the string. */
  private static final double MARGIN_VOLTS = 0.002;

  private static final double HYSTERESIS_VOLTS = 0.001;
  private static final double LONGEST_SECONDS = 86_400;

  private double[] smooth = new double[0];
  private long smoothNanos;
  private long chosenNanos;
  private Set<Integer> chosen = Set.of();

  /** The cells that have passed the spread, and are not back under it yet. */
  private final Set<Integer> high = new HashSet<>();

  /** The high cells that may be bled, the highest first. */
  private List<Integer> candidates = List.of();

  private @Nullable Set<Integer> manual;
  private long manualEndNanos;
  private String state = "not started";

  public String state() {
    return state;
  }

  public List<Integer> candidates() {
    return candidates;
  }

  /** The warning, if the pack's strategy is lost. */
  public static Optional<ActiveFault> strategyFault(PackSettings settings, PluginAnswers plugins) {
    return plugins
        .picks()
        .filter(PluginAnswer::lost)
        .map(
            answer ->
                FaultTable.STRATEGY_FAILED.raise(
                    "balancing strategy %s: %s, so no cell is bled"
                        .formatted(settings.plugins().strategy(), answer.trouble())));
  }

  /**
   * Refuses a manual order that is unsafe now. An accepted order still stops if it becomes unsafe.
   */
  public void order(
      Set<Integer> cells,
      double seconds,
      Measurements measurements,
      Verdict verdict,
      DeviceAbilities abilities,
      PackSettings settings,
      long nanos)
      throws FailureException {
    int count = measurements.reading().cellVolts().size();
    Optional<String> objection =
        cells.isEmpty()
            ? Optional.empty()
            : objection(measurements, verdict, abilities, settings.balance());
    if (!(seconds > 0 && seconds <= LONGEST_SECONDS)) {
      throw new FailureException("manual balancing needs a time limit of up to a day");
    } else if (objection.isPresent()) {
      throw new FailureException("it cannot balance: " + objection.get());
    } else if (cells.size() > settings.balance().mostCells()) {
      throw new FailureException(
          "balanceCells lets " + settings.balance().mostCells() + " cells be bled at once");
    }
    for (int cell : cells) {
      if (cell < 1 || cell > count) {
        throw new FailureException("there is no cell " + cell + " among its " + count);
      } else if (!isAboveEmpty(cell, measurements, abilities, settings)) {
        throw new FailureException("cell " + cell + " is too low to be bled");
      }
    }
    manual = Set.copyOf(cells);
    manualEndNanos = nanos + Clock.toNanos(seconds);
  }

  public void automatic() {
    manual = null;
  }

  public Set<Integer> choose(
      Measurements measurements,
      Verdict verdict,
      DeviceAbilities abilities,
      PackSettings settings,
      PluginAnswers plugins,
      long nanos) {
    if (manual != null && nanos - manualEndNanos >= 0) {
      manual = null;
    }
    Optional<String> objection =
        objection(measurements, verdict, abilities, settings.balance())
            .or(
                () ->
                    manual == null
                        ? automaticObjection(measurements, settings.balance())
                        : Optional.empty());
    if (objection.isPresent() || manual != null) {
      smooth = new double[0];
      candidates = List.of();
    }
    if (objection.isPresent()) {
      chosen = Set.of();
      state = "not balancing: " + objection.get();
    } else if (manual != null) {
      int count = measurements.reading().cellVolts().size();
      manual =
          manual.stream()
              .filter(
                  cell -> cell <= count && isAboveEmpty(cell, measurements, abilities, settings))
              .collect(Collectors.toSet());
      chosen = manual;
      state =
          "by hand for another "
              + Math.round(Clock.toSeconds(manualEndNanos - nanos))
              + " s: "
              + (chosen.isEmpty() ? "off" : "bleeding " + Words.ranges(chosen));
    } else {
      boolean renewed =
          findCandidates(
              measurements.reading().cellVolts(),
              settings.balance(),
              abilities.balancing().orElseThrow(),
              nanos);
      if (renewed || (!candidates.isEmpty() && !settings.plugins().strategy().isEmpty())) {
        chooseAmongCandidates(settings, plugins);
      }
    }
    return chosen;
  }

  private static boolean isAboveEmpty(
      int cell, Measurements measurements, DeviceAbilities abilities, PackSettings settings) {
    return measurements.reading().cellVolts().get(cell - 1).get()
        > Math.max(
            abilities.balancing().orElseThrow().leastCellVolts(),
            settings.rules().of(ThresholdRule.UNDERVOLTAGE).warning());
  }

  private static Optional<String> objection(
      Measurements measurements,
      Verdict verdict,
      DeviceAbilities abilities,
      BalanceSettings settings) {
    Worst hottest = measurements.temperature(1);
    if (!measurements.isWhole()
        || verdict.starting()
        || !measurements.reading().cellVolts().stream().allMatch(Value::isValid)) {
      return Optional.of("the pack is not read whole");
    } else if (abilities.balancing().isEmpty() || measurements.reading().cellVolts().isEmpty()) {
      return Optional.of("its device has no switches");
    } else if (!abilities.balancesSafely() && !settings.withoutPowerLine()) {
      return Optional.of(
          abilities.balancing().get().failSafeAdvice() + ", or set balanceWithoutPowerLine");
    } else if (hottest.value().isValid()
        && (hottest.value().get() > settings.maxCelsius()
            || measurements.temperature(-1).value().get() < settings.minCelsius())) {
      return Optional.of("a temperature is outside its range");
    }
    // A high cell does not stop balancing, since bleeding cures it. Any other trip or doubt does.
    return verdict.faults().stream()
        .filter(
            it ->
                it.is(FaultTable.OPEN_WIRE) || (it.isTrip() && !it.is(FaultTable.CELL_OVERVOLTAGE)))
        .findFirst()
        .map(it -> it.fault().kind());
  }

  private static Optional<String> automaticObjection(
      Measurements measurements, BalanceSettings settings) {
    if (!settings.automatic()) {
      return Optional.of("it is turned off");
    }
    return Verdict.DIRECTIONS.stream()
            .anyMatch(way -> measurements.flows(way, settings.maxAmperes()))
        ? Optional.of("under this current, voltage does not tell charge")
        : Optional.empty();
  }

  /** Returns whether the candidates were due, and so were chosen again. */
  private boolean findCandidates(
      List<Value> cells, BalanceSettings settings, BalancingLimits device, long nanos) {
    if (smooth.length != cells.size()) {
      smooth = cells.stream().mapToDouble(Value::get).toArray();
      chosen = Set.of();
      candidates = List.of();
      chosenNanos = nanos;
      state = "measuring";
    }
    double weight =
        1 - Math.exp(-Math.max(0, Clock.toSeconds(nanos - smoothNanos)) / SMOOTHING_SECONDS);
    smoothNanos = nanos;
    for (int i = 0; i < smooth.length; i++) {
      smooth[i] += (cells.get(i).get() - smooth[i]) * weight;
    }
    if (nanos - chosenNanos < CHOICE_NANOS) {
      return false;
    }
    chosenNanos = nanos;
    double start =
        Arrays.stream(smooth).min().orElseThrow() + settings.spreadVolts(device) - MARGIN_VOLTS;
    for (int cell = 1; cell <= smooth.length; cell++) {
      if (smooth[cell - 1] > start - (high.contains(cell) ? HYSTERESIS_VOLTS : 0)) {
        high.add(cell);
      } else {
        high.remove(cell);
      }
    }
    high.removeIf(cell -> cell > smooth.length);
    candidates =
        high.stream()
            .filter(cell -> smooth[cell - 1] > settings.aboveVolts(device))
            .sorted(Comparator.comparingDouble((Integer cell) -> -smooth[cell - 1]))
            .toList();
    return true;
  }

  /** A strategy can only leave candidates out. Without its answer, all are left out. */
  private void chooseAmongCandidates(PackSettings settings, PluginAnswers plugins) {
    String strategy = settings.plugins().strategy();
    Set<Integer> picks = plugins.picks().map(PluginAnswer::value).orElse(Set.of());
    chosen =
        candidates.stream()
            .filter(cell -> strategy.isEmpty() || picks.contains(cell))
            .limit(settings.balance().mostCells())
            .collect(Collectors.toSet());
    if (high.isEmpty()) {
      state = "balanced";
    } else if (candidates.isEmpty()) {
      state = "not balancing: the high cells are below balanceAboveVolts";
    } else if (chosen.isEmpty()) {
      state = "not balancing: strategy " + Words.printable(strategy) + " has picked no cell";
    } else {
      state = "bleeding " + Words.ranges(chosen);
    }
  }
}
