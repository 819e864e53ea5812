package bms.core.protect;

import bms.api.Fault;
import bms.api.Flow;
import bms.api.Level;
import bms.api.pack.Snapshot.State;
import bms.core.fault.ActiveFault;
import bms.core.fault.FaultRule;
import bms.core.fault.FaultTable;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * What protection makes of one set of measurements.
 *
 * @param asFound by key, in the order of the checks
 * @param faults the same, the most serious first
 * @param starting whether the pack has not been seen whole yet
 * @param breached the directions in which a value is beyond a trip level, if only for a moment
 */
public record Verdict(
    Map<String, ActiveFault> asFound,
    List<ActiveFault> faults,
    boolean starting,
    Set<Flow> breached) {
  public static final List<Flow> DIRECTIONS = List.of(Flow.CHARGE, Flow.DISCHARGE);

  private static final Comparator<ActiveFault> BY_LEVEL =
      Comparator.comparing((ActiveFault it) -> it.fault().level()).reversed();

  public static Verdict of(Map<String, ActiveFault> faults, boolean starting, Set<Flow> breached) {
    return new Verdict(
        faults,
        faults.isEmpty() ? List.of() : faults.values().stream().sorted(BY_LEVEL).toList(),
        starting,
        breached);
  }

  public boolean permits(Flow direction) {
    return !starting && obstacle(direction).isEmpty();
  }

  /** The pack's state, given whether its device delivers values. */
  public State state(boolean delivering) {
    if (starting) {
      return State.STARTING;
    } else if (!delivering) {
      return State.OFFLINE;
    }
    return switch (faults.isEmpty() ? Level.INFO : faults.get(0).fault().level()) {
      case TRIP -> State.FAULT;
      case WARNING -> State.WARNING;
      case INFO -> State.OK;
    };
  }

  /** The most serious fault that stops this direction. */
  public Optional<Fault> obstacle(Flow direction) {
    for (ActiveFault each : faults) {
      if (each.fault().stops().includes(direction)) {
        return Optional.of(each.fault());
      }
    }
    return Optional.empty();
  }

  /** The directions that a trip stops. */
  public Set<Flow> tripped() {
    if (faults.isEmpty()) {
      return Set.of();
    }
    return DIRECTIONS.stream()
        .filter(way -> obstacle(way).filter(fault -> fault.level() == Level.TRIP).isPresent())
        .collect(Collectors.toSet());
  }

  /** A trip over which no order may close the contactors. */
  public Optional<Fault> unconnectableTrip() {
    return faults.stream()
        .filter(it -> it.isTrip() && !it.rule().connectable())
        .map(ActiveFault::fault)
        .findFirst();
  }

  public boolean has(FaultRule row, Level least) {
    return faults.stream().anyMatch(it -> it.is(row) && it.fault().level().compareTo(least) >= 0);
  }

  /** Those of the faults that stand for one of these latches. */
  public List<Fault> latched(Collection<ActiveFault> latches) {
    Set<String> keys = latches.stream().map(ActiveFault::key).collect(Collectors.toSet());
    return faults.stream().filter(it -> keys.contains(it.key())).map(ActiveFault::fault).toList();
  }

  /** Whether a fault waits for an operator's {@code connect}. */
  public boolean asksForConnect() {
    return faults.stream()
        .anyMatch(
            it ->
                it.rule().release() == FaultRule.Release.CONNECT
                    || it.is(FaultTable.CONNECT_NEEDED)
                    || it.is(FaultTable.RECLOSE_EXHAUSTED));
  }

  /** This verdict without the faults that a connect ends. */
  public Verdict ifConnected() {
    return without(it -> it.rule().release() == FaultRule.Release.CONNECT);
  }

  public Verdict without(Predicate<ActiveFault> ended) {
    Map<String, ActiveFault> others = new LinkedHashMap<>(asFound);
    others.values().removeIf(ended);
    return of(others, starting, breached);
  }
}
