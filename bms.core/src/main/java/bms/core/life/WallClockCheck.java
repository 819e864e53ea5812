package bms.core.life;

import java.time.Instant;

/**
 * Tells whether the wall clock has been set, or still shows the date of a freshly booted gateway.
 */
public final class WallClockCheck {
  private static final Instant EARLIEST = Instant.parse("2020-01-01T00:00:00Z");

  private WallClockCheck() {}

  public static boolean isSet(Instant wallTime) {
    return wallTime.isAfter(EARLIEST);
  }
}
