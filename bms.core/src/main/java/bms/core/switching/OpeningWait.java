package bms.core.switching;

import bms.api.Flow;
import bms.api.Level;
import bms.api.Value;
import bms.core.fault.ActiveFault;
import bms.core.fault.FaultRule;
import bms.core.fault.FaultTable;
import bms.core.protect.Verdict;
import java.util.OptionalLong;
import java.util.Set;

/**
 * Keeps contactors closed for a moment after their limits have gone to zero, so that they need not
 * break the current. A wait that has begun always ends in opening.
 */
final class OpeningWait {
  /**
   * The causes that can wait a few more seconds. Any other cause opens at once, also a new kind.
   */
  private static final Set<FaultRule> SLOW_CAUSES =
      Set.of(
          FaultTable.CELL_OVERVOLTAGE,
          FaultTable.CELL_UNDERVOLTAGE,
          FaultTable.DEEP_DISCHARGE,
          FaultTable.CELL_SPREAD,
          FaultTable.CHARGE_HOT,
          FaultTable.CHARGE_COLD,
          FaultTable.DISCHARGE_HOT,
          FaultTable.DISCHARGE_COLD,
          FaultTable.OPERATOR_DISCONNECT);

  private OptionalLong endNanos = OptionalLong.empty();
  private long allowedNanos;

  /**
   * Returns whether the contactors, which are to open, stay closed for this cycle.
   *
   * @param closed whether they are closed now
   * @param opening whether they are to open
   */
  boolean holds(boolean closed, boolean opening, Switchgear.Demand demand, long nanos) {
    allowedNanos =
        closed && isWorthWaiting(demand) ? demand.raw().settings().outputs().openWaitNanos() : 0;
    if (allowedNanos == 0 || (isRunning() && nanos - endNanos.getAsLong() >= 0)) {
      end();
    } else if (opening && !isRunning()) {
      endNanos = OptionalLong.of(nanos + allowedNanos);
    }
    return isRunning();
  }

  /** Without a current sensor there is no telling that the current has fallen. */
  private static boolean isWorthWaiting(Switchgear.Demand demand) {
    if (demand.raw().settings().outputs().openWaitNanos() == 0) {
      return false;
    }
    Verdict verdict = demand.verdict();
    Value amperes = demand.measurements().reading().amperes();
    return demand.measurements().isWhole()
        && !(Math.abs(amperes.orNaN()) <= demand.raw().settings().rules().restAmperes())
        && !verdict.has(FaultTable.CURRENT_IMPLAUSIBLE, Level.WARNING)
        && verdict.faults().stream().allMatch(OpeningWait::bearsWaiting);
  }

  private static boolean bearsWaiting(ActiveFault fault) {
    boolean stops = fault.isTrip() || fault.fault().stops() != Flow.NONE;
    return !stops || SLOW_CAUSES.contains(fault.rule());
  }

  boolean isRunning() {
    return endNanos.isPresent();
  }

  /** When the contactors open at the latest, if a wait runs. */
  OptionalLong endNanos() {
    return endNanos;
  }

  /** For how long an opening that began now could wait. */
  long allowedNanos() {
    return allowedNanos;
  }

  void end() {
    endNanos = OptionalLong.empty();
    allowedNanos = 0;
  }
}
