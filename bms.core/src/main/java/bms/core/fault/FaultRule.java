package bms.core.fault;

import bms.api.Fault;
import bms.api.Flow;
import bms.api.Level;
import bms.api.Words;
import bms.api.pack.FaultCategory;
import java.util.OptionalInt;

/**
 * One row of the {@link FaultTable}.
 *
 * @param key unique among the rows; saved latches go by it
 * @param level the highest that it reaches. A device's alarm brings its own, as it does for {@code
 *     stops}
 * @param connectable whether {@code connect} may close contactors over its trip, to use the other
 *     direction
 */
public record FaultRule(
    String key,
    String kind,
    FaultCategory category,
    Level level,
    Flow stops,
    Delay delay,
    Release release,
    Latch latch,
    boolean connectable) {

  /**
   * How long a breach lasts before it trips.
   *
   * @param key the setting that gives it; empty if there is none
   * @param seconds its default; NaN if the check has that setting, and does the timing
   */
  public record Delay(String key, double seconds) {
    static final Delay NONE = new Delay("", 0);

    static Delay ofCheck(String key) {
      return new Delay(key, Double.NaN);
    }

    /** Whether a pack's protection settings hold it. */
    public boolean isSettable() {
      return !key.isEmpty() && !Double.isNaN(seconds);
    }
  }

  /** What ends a fault that has not latched. */
  public enum Release {
    /** It ends with its cause. */
    AT_ONCE,
    /** The value has been back by the hysteresis for the delay. */
    HYSTERESIS,
    /** The cause has been gone for {@code releaseSeconds}. */
    TIMED,
    /**
     * As {@link #TIMED}, but the device must also deliver values: its silence does not end an
     * alarm.
     */
    SEEN_GONE,
    /** A fresh test shows the wire sound, and {@code releaseSeconds} pass. */
    WIRE_TEST,
    CONNECT,
    RESET
  }

  /** Whether a trip stays until a reset. */
  public enum Latch {
    NEVER,
    /** If the key {@code latch} lists its kind. */
    IF_LISTED,
    /** As {@link #IF_LISTED}, and it also latches while the key {@code latch} is not set. */
    BY_DEFAULT,
    /** If the key {@code latch} lists {@code device-alarm}. */
    WITH_DEVICE_ALARMS,
    ALWAYS
  }

  public boolean isGuard() {
    return category == FaultCategory.GUARD;
  }

  /** The fault at its highest level. */
  public ActiveFault raise(String message) {
    return raise(OptionalInt.empty(), message);
  }

  public ActiveFault raise(OptionalInt cell, String message) {
    return ActiveFault.of(this, new Fault(kind, level, cell, Words.printable(message), stops));
  }

  /** The fault while it stops nothing yet. */
  public ActiveFault warn(String message) {
    return ActiveFault.of(
        this, new Fault(kind, Level.WARNING, OptionalInt.empty(), Words.printable(message)));
  }

  FaultRule like(FaultRule other) {
    return new FaultRule(
        key, kind, other.category, level, stops, delay, release, latch, other.connectable);
  }
}
