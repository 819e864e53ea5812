package bms.core.switching;

import bms.api.time.Clock;
import bms.core.fault.ActiveFault;
import bms.core.fault.FaultTable;
import java.util.Optional;

/**
 * Keeps orders from wearing the contactors out. A closing on an order is a misuse if it ends in
 * breaking a barred current, or is one of too many short ones. Each misuse doubles a pause before
 * the next, and from the third on it latches.
 */
final class RecloseLimit {
  /** A closing that lasts this long, with both directions permitted, ends the count. */
  private static final long PROVEN_NANOS = Clock.toNanos(60);

  /** Short closings that are further apart than this are not a series. */
  private static final long SERIES_NANOS = Clock.toNanos(600);

  private static final int FREE_SHORT_CLOSINGS = 10;
  private static final int LATCHING_MISUSE = 3;
  private static final double FIRST_PAUSE_SECONDS = 5;
  private static final double LONGEST_PAUSE_SECONDS = 3600;

  private boolean ordered;
  private boolean closed;
  private boolean closedOnOrder;
  private long closedNanos;
  private int shortClosings;
  private int misuses;
  private long pauseEndNanos;

  /** Notes that the next closing follows an order. */
  void order() {
    ordered = true;
  }

  /** The seconds for which a closing on an order must still wait. */
  long pauseSeconds(long nanos) {
    return misuses == 0 ? 0 : (long) Math.ceil(Math.max(0, Clock.toSeconds(pauseEndNanos - nanos)));
  }

  boolean holdsBack(long nanos) {
    return ordered && pauseSeconds(nanos) > 0;
  }

  /**
   * Follows the outputs, and returns a fault that must latch.
   *
   * @param barredCurrent whether current flows, or flowed when they opened, in a barred direction
   * @param unrestricted whether both directions are permitted
   */
  Optional<ActiveFault> follow(
      boolean nowClosed, boolean barredCurrent, boolean unrestricted, long nanos) {
    boolean opens = closed && !nowClosed;
    if (nowClosed && !closed) {
      shortClosings = misuses == 0 && nanos - closedNanos >= SERIES_NANOS ? 0 : shortClosings;
      closedOnOrder = ordered;
      closedNanos = nanos;
      ordered = false;
    }
    closed = nowClosed;
    boolean lasted = nanos - closedNanos >= PROVEN_NANOS;
    if (closed && lasted && unrestricted) {
      shortClosings = 0;
      misuses = 0;
      closedOnOrder = false;
    }
    if (!opens
        || !closedOnOrder
        || !(barredCurrent || (!lasted && ++shortClosings > FREE_SHORT_CLOSINGS))) {
      return Optional.empty();
    }
    pauseEndNanos =
        nanos
            + Clock.toNanos(
                Math.min(LONGEST_PAUSE_SECONDS, FIRST_PAUSE_SECONDS * Math.pow(2, misuses++)));
    if (misuses < LATCHING_MISUSE) {
      return Optional.empty();
    }
    return Optional.of(
        FaultTable.CONTACTOR_CYCLING.raise(
            barredCurrent
                ? "again and again after an order to connect, the outputs had to break a barred"
                    + " current"
                : "orders closed the outputs "
                    + shortClosings
                    + " times in a row for under a minute"));
  }
}
