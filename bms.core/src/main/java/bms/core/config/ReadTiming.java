package bms.core.config;

import bms.api.time.Clock;

/**
 * How often a pack is read, and how long it may go unseen.
 *
 * @param ownPeriodNanos the period without a simulation's longer step
 * @param longestStaleSeconds the most that the device allows
 */
public record ReadTiming(
    long periodNanos, long staleNanos, long ownPeriodNanos, double longestStaleSeconds) {
  static final double SHORTEST_PERIOD = 0.001;
  static final double LONGEST_PERIOD = 8;
  static final double SHORTEST_STALE = 0.1;
  public static final double LONGEST_STALE = 10;

  /** For a device that says that its bus is slow. */
  static final double LONGEST_SLOW_STALE = 30;

  /** The least ratio of the stale limit to the period. */
  static final double HEADROOM = 1.25;

  /** The timing that is used until the device has reported its own. */
  public static final double FIRST_PERIOD = 0.1;

  public static final double FIRST_STALE = 2;

  /** For a pack that has not met its device yet. */
  public static ReadTiming of(PackSettings pack) {
    return of(pack, FIRST_PERIOD, FIRST_STALE, LONGEST_STALE);
  }

  /** The user's values win; the device's fill in, and give way where the two do not fit. */
  public static ReadTiming of(
      PackSettings pack,
      double devicePeriodSeconds,
      double deviceStaleSeconds,
      double deviceLongestSeconds) {
    double most = within(deviceLongestSeconds, LONGEST_STALE, LONGEST_SLOW_STALE);
    double set = Math.min(pack.staleSeconds(), most);
    double longest = set == 0 ? LONGEST_PERIOD : Math.min(LONGEST_PERIOD, set / 2);
    double period =
        pack.periodSeconds() == 0
            ? within(devicePeriodSeconds, SHORTEST_PERIOD, longest)
            : pack.periodSeconds();
    double shortest = Math.min(LONGEST_STALE, Math.max(SHORTEST_STALE, 2.5 * period));
    double stale = set == 0 ? within(deviceStaleSeconds, shortest, most) : set;
    return new ReadTiming(Clock.toNanos(period), Clock.toNanos(stale), Clock.toNanos(period), most);
  }

  /** Whether the device's samples may be many cycles apart. */
  public boolean isSlow() {
    return longestStaleSeconds > LONGEST_STALE;
  }

  /** For a simulation with a longer step. The stale limit grows with the period, if it must. */
  public ReadTiming noFasterThan(long stepNanos) {
    return stepNanos <= periodNanos
        ? this
        : new ReadTiming(
            stepNanos,
            Math.max(staleNanos, 5 * stepNanos / 2),
            ownPeriodNanos,
            longestStaleSeconds);
  }

  private static double within(double value, double least, double most) {
    return value >= least ? Math.min(value, most) : least;
  }
}
