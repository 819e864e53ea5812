package bms.api.pack;

import bms.api.Level;
import bms.api.Value;
import java.time.Instant;
import java.util.OptionalInt;

/**
 * Something that happened to a pack.
 *
 * @param timeNanos when, on the pack's monotonic clock
 * @param wallTime when, by the gateway's calendar, which may be wrong
 * @param kind as for a {@link bms.api.Fault}; the end of a fault has its kind and the level info
 * @param value the measurement that caused it, in the unit that its message gives
 */
public record Event(
    long timeNanos,
    Instant wallTime,
    String pack,
    String kind,
    Level level,
    OptionalInt cell,
    String message,
    Value value) {
  /** An event without a measured value. */
  public Event(
      long timeNanos,
      Instant wallTime,
      String pack,
      String kind,
      Level level,
      OptionalInt cell,
      String message) {
    this(timeNanos, wallTime, pack, kind, level, cell, message, Value.NOT_OFFERED);
  }
}
