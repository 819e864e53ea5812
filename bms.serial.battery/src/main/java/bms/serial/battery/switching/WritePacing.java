package bms.serial.battery.switching;

import bms.api.time.Clock;

/** When one order may be written again. Some boards keep each write in an EEPROM. */
final class WritePacing {
  /** A board that has taken an order may show it only some seconds later. */
  private static final double ANSWERED_SECONDS = 3;

  private static final double UNANSWERED_SECONDS = 0.5;
  private static final double LONGEST_SECONDS = 300;

  /** How often a battery's return cuts a pause short. A board may fall silent at each write. */
  private static final int MOST_RETURNS = 3;

  private int writes;
  private int returns;
  private long dueNanos;

  int writes() {
    return writes;
  }

  /** When the next write may go out: the given time, if it may go out now. */
  long dueNanos(long nanos) {
    return writes == 0 || nanos - dueNanos >= 0 ? nanos : dueNanos;
  }

  /** Each write doubles the pause. */
  void written(boolean answered, long nanos) {
    double first = answered ? ANSWERED_SECONDS : UNANSWERED_SECONDS;
    dueNanos = nanos + Clock.toNanos(Math.min(LONGEST_SECONDS, first * Math.pow(2, writes++)));
  }

  /** A battery that was silent answers again. */
  void returned() {
    if (writes > 0 && returns < MOST_RETURNS) {
      returns++;
      writes = 0;
    }
  }

  /**
   * Notes that the order is read back as carried out. After 300 s of that, the pauses start anew.
   */
  void holds(long nanos) {
    if (nanos - dueNanos >= Clock.toNanos(LONGEST_SECONDS)) {
      reset();
    }
  }

  void reset() {
    writes = 0;
    returns = 0;
  }
}
