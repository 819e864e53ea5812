package bms.core.life;

import java.time.Instant;

/** Tells a calendar that has been set from that of a gateway which has just booted. */
public final class Calendar {
  private static final Instant EARLIEST = Instant.parse("2020-01-01T00:00:00Z");

  private Calendar() {}

  public static boolean isSet(Instant wallTime) {
    return wallTime.isAfter(EARLIEST);
  }
}
