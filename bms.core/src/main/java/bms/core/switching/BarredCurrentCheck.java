package bms.core.switching;

import bms.api.Flow;
import bms.api.Level;
import bms.api.Value;
import bms.api.time.Clock;
import bms.core.config.ProtectionSettings;
import bms.core.config.ThresholdRule;
import bms.core.fault.FaultTable;
import bms.core.measure.Measurements;
import bms.core.protect.Debounce;
import bms.core.protect.Verdict;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Lets contactors stay closed while one direction is barred, for as long as no current flows that
 * way.
 */
final class BarredCurrentCheck {
  /** How long current may flow in a barred direction. */
  private static final long WRONG_WAY_NANOS = Clock.toNanos(0.5);

  /** How much further a cell may go in a direction whose trip an operator has accepted. */
  private static final double CREEP_VOLTS = 0.05;

  private final Debounce wrongWay = new Debounce();

  /** The tripped directions in spite of which an operator connected, to use the other one. */
  private final Set<Flow> accepted = EnumSet.noneOf(Flow.class);

  /** For each accepted direction, the worst cell's voltage at that moment. */
  private final Map<Flow, Double> acceptedVolts = new EnumMap<>(Flow.class);

  /** The barred directions in which current then flowed. */
  private final Set<Flow> abused = EnumSet.noneOf(Flow.class);

  /** The directions that were barred at the last order to connect, and still are. */
  private final Set<Flow> barredAtOrder = EnumSet.noneOf(Flow.class);

  private boolean overridden;

  void accept(Verdict verdict) {
    acceptedVolts.keySet().retainAll(accepted);
    barredAtOrder.addAll(barred(verdict));
    acceptUnattended(verdict);
  }

  /** The cells stay measured against their first voltage, so that tries cannot add up a creep. */
  void acceptUnattended(Verdict verdict) {
    accepted.addAll(verdict.tripped());
    abused.clear();
  }

  void withdrawAcceptance() {
    accepted.clear();
  }

  /** Whether a cell has gone too far since its trip was accepted, or a current would go unseen. */
  boolean needsOperator(Measurements measurements, Verdict verdict, ProtectionSettings rules) {
    return verdict.has(FaultTable.CURRENT_IMPLAUSIBLE, Level.WARNING)
        || List.copyOf(acceptedVolts.keySet()).stream()
            .anyMatch(way -> creeps(way, measurements, rules));
  }

  void follow(
      boolean closed,
      Measurements measurements,
      Verdict verdict,
      ProtectionSettings rules,
      long nanos) {
    List<Flow> barred = barred(verdict);
    // An order accepts only the trip that stood then. A trip of another kind needs a new order.
    accepted.retainAll(verdict.unconnectableTrip().isPresent() ? Set.of() : verdict.tripped());
    // A fault that hides a trip for a while, as stale data does, has not ended it.
    acceptedVolts.keySet().retainAll(barred);
    abused.retainAll(barred);
    barredAtOrder.retainAll(barred);
    boolean sensorStuck = verdict.has(FaultTable.CURRENT_IMPLAUSIBLE, Level.WARNING);
    List<Flow> flowing =
        barred.stream()
            .filter(
                way ->
                    sensorStuck
                        || measurements.flows(way, rules.restAmperes())
                        || (accepted.contains(way) && creeps(way, measurements, rules)))
            .toList();
    overridden = closed && flowing.stream().anyMatch(barredAtOrder::contains);
    if (wrongWay.lasts(closed && !flowing.isEmpty(), nanos, WRONG_WAY_NANOS)) {
      abused.addAll(flowing);
      accepted.clear();
      wrongWay.clear();
    }
  }

  static List<Flow> barred(Verdict verdict) {
    return verdict.permits(Flow.CHARGE) && verdict.permits(Flow.DISCHARGE)
        ? List.of()
        : Verdict.DIRECTIONS.stream().filter(way -> !verdict.permits(way)).toList();
  }

  /** Whether a trip stands that no order has accepted, or that no order can accept. */
  boolean isTripped(Verdict verdict) {
    return verdict.unconnectableTrip().isPresent() || !accepted.containsAll(verdict.tripped());
  }

  boolean isAbused() {
    return !abused.isEmpty();
  }

  /** Whether current flows in a direction that was barred already when the order came. */
  boolean isOverridden() {
    return overridden;
  }

  /** A current below the rest level still shows in the voltage of the cell that it damages. */
  private boolean creeps(Flow way, Measurements measurements, ProtectionSettings rules) {
    ThresholdRule rule =
        way == Flow.CHARGE ? ThresholdRule.OVERVOLTAGE : ThresholdRule.UNDERVOLTAGE;
    Value worst = measurements.cell(rule.sign).value();
    if (!worst.isValid()) {
      return false;
    }
    double start = acceptedVolts.computeIfAbsent(way, any -> worst.get());
    return rule.sign * (worst.get() - start) > CREEP_VOLTS
        && rule.sign * (worst.get() - rules.of(rule).trip()) > 0;
  }
}
