package bms.core.switching;

import bms.api.Flow;
import bms.api.Level;
import bms.api.transport.OutputLine.State;
import bms.core.fault.ActiveFault;
import bms.core.fault.FaultRule;
import bms.core.fault.FaultTable;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Leaves switches that keep their state alone after a start, or an edit of the lines, until the
 * pack can tell whether they may go on conducting.
 */
final class Takeover {
  private boolean due = true;

  /** Since when a line could have taken an order. */
  private OptionalLong sinceNanos = OptionalLong.empty();

  /** Starts again, since an edit has given the pack other lines. */
  void renew() {
    due = true;
    sinceNanos = OptionalLong.empty();
  }

  /** Whether the pack cannot tell yet. That lasts for the stale limit at most. */
  boolean waits(Switchgear.Demand demand, long nanos) {
    List<KeptLine> lines = demand.lines().kept();
    if (!due || lines.isEmpty() || demand.wakingUp()) {
      return false;
    }
    if (sinceNanos.isEmpty() && lines.stream().anyMatch(it -> it.lost().isEmpty())) {
      sinceNanos = OptionalLong.of(nanos);
    }
    boolean known =
        demand.measurements().isWhole()
            && demand.lines().lost().isEmpty()
            && !demand.guardAwaited()
            && !demand.verdict().has(FaultTable.STATE_UNREAD, Level.WARNING)
            && lines.stream().noneMatch(it -> it.state() == State.UNKNOWN);
    return !known && nanos - sinceNanos.orElse(nanos) < demand.raw().timing().staleNanos();
  }

  /** The lines that get no order while it waits. A trip or a hold blocks its direction at once. */
  static Set<String> untouched(Switchgear.Demand demand) {
    List<ActiveFault> faults = demand.verdict().faults();
    return names(demand, line -> faults.stream().noneMatch(it -> blocks(it, line.direction())));
  }

  private static boolean blocks(ActiveFault fault, Flow direction) {
    return fault.fault().stops().includes(direction)
        && (fault.isTrip() || fault.rule().release() == FaultRule.Release.CONNECT);
  }

  /** Ends the wait. Returns the lines that were found conducting and may go on, only once. */
  Set<String> finish(Switchgear.Demand demand, boolean sound) {
    if (!due || demand.lines().kept().isEmpty()) {
      return Set.of();
    }
    due = false;
    return names(
        demand,
        it -> sound && it.state() == State.CONDUCTING && demand.verdict().permits(it.direction()));
  }

  private static Set<String> names(Switchgear.Demand demand, Predicate<KeptLine> which) {
    return demand.lines().kept().stream()
        .filter(which)
        .map(KeptLine::name)
        .collect(Collectors.toSet());
  }
}
