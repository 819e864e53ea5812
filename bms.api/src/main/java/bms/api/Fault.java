package bms.api;

import java.util.OptionalInt;

/**
 * Something that is wrong now, as a device or a pack sees it.
 *
 * @param kind a stable name for programs, in lower case with hyphens, such as {@code stale-data}
 * @param cell the cell that it concerns, if it concerns one
 * @param message one line for people
 * @param stops what the pack may not do meanwhile. A full pack stops charging, at the level info
 * @param value what is measured, or for a latch what was, if it is about a measurement
 */
public record Fault(
    String kind, Level level, OptionalInt cell, String message, Flow stops, Value value) {
  /** A fault without a measured value. */
  public Fault(String kind, Level level, OptionalInt cell, String message, Flow stops) {
    this(kind, level, cell, message, stops, Value.NOT_OFFERED);
  }

  /** A trip stops both directions, and the other levels none. */
  public Fault(String kind, Level level, OptionalInt cell, String message) {
    this(kind, level, cell, message, level == Level.TRIP ? Flow.BOTH : Flow.NONE);
  }
}
