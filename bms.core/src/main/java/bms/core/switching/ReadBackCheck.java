package bms.core.switching;

import bms.api.time.Clock;
import bms.api.transport.OutputLine.State;
import bms.core.fault.ActiveFault;
import bms.core.fault.FaultTable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Finds a switch that keeps its state, and has not followed its order in due time. */
final class ReadBackCheck {
  /**
   * The time for a release while all lines block. The pack then looks sound but passes no current.
   */
  private static final long ALL_BLOCKED_DUE_NANOS = Clock.toNanos(4);

  private record Order(String line, boolean active) {}

  /** Since when each order has been at odds with its read-back. */
  private final Map<Order, Long> openSinceNanos = new HashMap<>();

  Optional<ActiveFault> judge(
      Switchgear.Demand demand, Set<String> active, Set<String> untouched, long nanos) {
    long due =
        demand.lines().keptMayConduct()
            ? KeptLine.dueNanos(demand.raw().timing().staleNanos())
            : ALL_BLOCKED_DUE_NANOS;
    List<Order> open = new ArrayList<>();
    List<String> findings = new ArrayList<>();
    for (KeptLine line : demand.lines().kept()) {
      Order order = new Order(line.name(), active.contains(line.name()));
      boolean atOdds = order.active() ? line.state() == State.BLOCKED : line.mayConduct();
      if (atOdds && !untouched.contains(line.name())) {
        open.add(order);
        Long since = openSinceNanos.putIfAbsent(order, nanos);
        // In an order's first cycle, a refusal is still that of the order before.
        if (since != null && (nanos - since >= due || !line.refusal().isEmpty())) {
          findings.add(order.active() ? notReleased(line) : line.notBlocked());
        }
      }
    }
    openSinceNanos.keySet().retainAll(open);
    return findings.isEmpty()
        ? Optional.empty()
        : Optional.of(FaultTable.OUTPUT_UNCONFIRMED.raise(String.join("; ", findings)));
  }

  private static String notReleased(KeptLine line) {
    return line.name()
        + " is to conduct, but is read back as blocked"
        + (line.refusal().isEmpty() ? "" : ": " + line.refusal());
  }
}
