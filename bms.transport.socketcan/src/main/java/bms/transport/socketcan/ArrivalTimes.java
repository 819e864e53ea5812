package bms.transport.socketcan;

import bms.api.time.Clock;
import java.time.Instant;

/**
 * Turns a socket's timestamps, which are dates, into monotonic time. If the date is set while a
 * frame waits, the frame may look older than it is, but not fresher.
 */
final class ArrivalTimes {
  private final Clock clock;
  private long readUpToNanos;
  private long offsetWhenEmptyNanos;
  private long askedNanos;
  private long offsetWhenAskedNanos;

  /** Create it before the socket, so that no frame is older than it. */
  ArrivalTimes(Clock clock) {
    this.clock = clock;
    beforeReading();
    foundEmpty();
  }

  void beforeReading() {
    askedNanos = clock.nanos();
    offsetWhenAskedNanos = wallNanos() - askedNanos;
  }

  /** Whatever is read later has come after {@link #beforeReading}. */
  void foundEmpty() {
    readUpToNanos = askedNanos;
    offsetWhenEmptyNanos = offsetWhenAskedNanos;
  }

  /** The arrival of the next frame. For a stamp that cannot be true, the earliest possible. */
  long of(long stampNanos) {
    long now = clock.nanos();
    // The date may have been set before the stamp or after. The larger offset gives the older time.
    long arrival = stampNanos - Math.max(offsetWhenEmptyNanos, wallNanos() - now);
    if (arrival - readUpToNanos > 0 && now - arrival >= 0) {
      readUpToNanos = arrival;
    }
    return readUpToNanos;
  }

  /** All that came before this time has been read. */
  long readUpToNanos() {
    return readUpToNanos;
  }

  private long wallNanos() {
    Instant now = clock.wallTime();
    return now.getEpochSecond() * 1_000_000_000 + now.getNano();
  }
}
