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
  /** The last that was measured. */
  private @Nullable Snapshot last;

  private Instant lastTime = Instant.EPOCH;
  private boolean interrupted;

  /** The rows on both sides of a jump of the calendar do not belong together. */
  void calendarJumped() {
    interrupted = true;
  }

  /**
   * Takes every snapshot. Returns the seconds of the interruption that it ends, or else zero. That
   * is one in which the cells were not read, or no snapshot came within the pack's stale limit.
   */
  long secondsEndedBy(Snapshot snapshot, Instant time) {
    if (!isMeasured(snapshot.reading())) {
      interrupted = true;
      return 0;
    }
    long seconds = 0;
    if (last == null) {
      seconds = IntervalSample.UNKNOWN_GAP;
    } else if (interrupted || !isMeasured(last.asOf(snapshot.timeNanos()).reading())) {
      seconds = Math.max(0, Duration.between(lastTime, time).plusMillis(500).toSeconds());
    }
    last = snapshot;
    lastTime = time;
    interrupted = false;
    return seconds;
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
