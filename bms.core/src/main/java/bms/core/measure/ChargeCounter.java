package bms.core.measure;

import bms.api.device.Reading;
import bms.api.pack.Totals;
import bms.api.time.Clock;
import bms.core.config.ReadTiming;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Counts charge and energy. A short gap is bridged from the current on both of its sides. */
public final class ChargeCounter {
  /**
   * How far the count has come.
   *
   * @param netAh since this counter began
   * @param resumedNanos the end of the last gap that was too long to bridge
   */
  public record Mark(long nanos, double netAh, long resumedNanos) {}

  private @Nullable Mark mark;
  private @Nullable Mark sampleMark;
  private long sampleNanos;
  private double amperes;
  private double volts;
  private boolean interrupted;

  /** As of the latest sample of the cells, which a gauge compares with the current. */
  public Optional<Mark> mark() {
    return Optional.ofNullable(sampleMark);
  }

  /**
   * Returns what has flowed since the last current. A sensor's is counted at its own pace, also
   * while a slow device repeats its reading.
   */
  public Totals count(Reading reading, RawReadings raw) {
    boolean apart = raw.timing().isSlow() && raw.amperes().isValid();
    Totals flowed = count(reading, apart ? raw.amperesNanos() : reading.timeNanos(), raw.timing());
    if (!apart || sampleMark == null || reading.timeNanos() != sampleNanos) {
      sampleMark = mark;
      sampleNanos = reading.timeNanos();
    }
    return flowed;
  }

  /** It bridges a gap of up to the longest stale limit that this device allows. */
  private Totals count(Reading reading, long nanos, ReadTiming timing) {
    long longestGap = Clock.toNanos(timing.longestStaleSeconds());
    if (!reading.amperes().isValid()) {
      interrupted = true;
      return Totals.ZERO;
    } else if (mark != null && nanos - mark.nanos() <= 0) {
      return Totals.ZERO;
    }
    double now = reading.amperes().get();
    volts = reading.packVolts().isValid() ? reading.packVolts().get() : volts;
    double ah = 0;
    if (mark == null || (interrupted && nanos - mark.nanos() > longestGap)) {
      mark = new Mark(nanos, mark == null ? 0 : mark.netAh(), nanos);
    } else {
      ah = (amperes + now) / 2 * Clock.toSeconds(nanos - mark.nanos()) / 3600;
      mark = new Mark(nanos, mark.netAh() + ah, mark.resumedNanos());
    }
    amperes = now;
    interrupted = false;
    return ah >= 0 ? new Totals(ah, 0, ah * volts, 0) : new Totals(0, -ah, 0, -ah * volts);
  }
}
