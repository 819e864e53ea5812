package bms.history;

import bms.api.Value;
import bms.api.device.Reading;
import bms.api.pack.Snapshot;
import bms.history.store.IntervalSample;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tells an interruption of one pack's readings from the usual time between two of them. */
final class InterruptionCheck {
  /** The last reading with measured cells. */
  private @Nullable Snapshot last;

  /** Its time, or until there is one that of the first snapshot with any value. */
  private @Nullable Instant lastTime;

  private boolean interrupted;

  /** The rows on both sides of a jump of the calendar do not belong together. */
  void calendarJumped() {
    interrupted = true;
  }

  /**
   * Takes every snapshot. Returns the seconds of the interruption that it ends, or else zero. That
   * is one in which the cells were not read, or no snapshot came within the pack's stale limit.
   * What lay before the first values is unknown.
   */
  long secondsEndedBy(Snapshot snapshot, Instant time) {
    boolean measured = isMeasured(snapshot.reading());
    long seconds = 0;
    if (lastTime == null && snapshot.reading().hasValues()) {
      seconds = IntervalSample.UNKNOWN_GAP;
      lastTime = time;
    } else if (measured && lastTime != null && (interrupted || wasStaleAt(snapshot.timeNanos()))) {
      seconds = Math.max(0, Duration.between(lastTime, time).plusMillis(500).toSeconds());
    }
    interrupted = !measured;
    if (measured) {
      last = snapshot;
      lastTime = time;
    }
    return seconds;
  }

  private boolean wasStaleAt(long nanos) {
    return last == null || !isMeasured(last.asOf(nanos).reading());
  }

  /** A current from a sensor of its own can go on while the device is silent. */
  private static boolean isMeasured(Reading reading) {
    List<Value> cells = reading.cellVoltsAndExtremes();
    for (Value cell : cells) {
      if (cell.isValid()) {
        return true;
      }
    }
    return cells.stream().noneMatch(Value::isOffered) && reading.hasValues();
  }
}
