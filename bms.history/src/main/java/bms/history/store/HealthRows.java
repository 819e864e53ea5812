package bms.history.store;

import bms.api.Value;
import bms.api.history.DailyHealth;
import java.time.Instant;
import java.util.Optional;

/** Which parts of a pack's record belong to one row of its daily health, and how they join. */
public final class HealthRows {
  private static final int DAY_SECONDS = SampleResolution.DAY.seconds;

  /** A gateway has the right time well within this long after its start, if it ever gets it. */
  private static final int STRAY_SECONDS = 3600;

  private HealthRows() {}

  /** Without a calendar, a day is 24 hours of recording. */
  public static boolean continues(DailyHealth earlier, DailyHealth later) {
    return change(earlier, later).isEmpty()
        && earlier.simulated() == later.simulated()
        && day(earlier).equals(day(later))
        && (earlier.time().isPresent() || earlier.seconds() < DAY_SECONDS);
  }

  /** Why the later one's figures cannot be compared with the earlier one's; empty if they can. */
  static String change(DailyHealth earlier, DailyHealth later) {
    int before = earlier.cells().size();
    int after = later.cells().size();
    return later.change().isEmpty() && before != after && before > 0 && after > 0
        ? "the number of cells went from " + before + " to " + after
        : later.change();
  }

  /**
   * Whether a row was written while the calendar was briefly wrong, and so belongs to the next row.
   * Such a row has no date, or a date that is not between its neighbours' dates.
   */
  static boolean isStray(Optional<DailyHealth> before, DailyHealth row, DailyHealth next) {
    if (row.seconds() >= STRAY_SECONDS
        || next.time().isEmpty()
        || row.simulated() != next.simulated()
        || !change(row, next).isEmpty()) {
      return false;
    }
    long last = day(next).orElseThrow();
    Optional<Long> first = before.flatMap(HealthRows::day).filter(day -> day <= last);
    return day(row).map(day -> first.isPresent() && (day < first.get() || day > last)).orElse(true);
  }

  /** A figure that is unknown at the end, as it is just after a start, keeps its earlier value. */
  public static DailyHealth joined(DailyHealth earlier, DailyHealth later) {
    return new DailyHealth(
        later.time(),
        earlier.seconds() + later.seconds(),
        earlier.simulated() || later.simulated(),
        earlier.change().isEmpty() ? later.change() : earlier.change(),
        latest(earlier.capacityAh(), later.capacityAh()),
        latest(earlier.sohPercent(), later.sohPercent()),
        latest(earlier.resistancePercent(), later.resistancePercent()),
        extreme(1, earlier.spreadVolts(), later.spreadVolts()),
        extreme(-1, earlier.lowestCelsius(), later.lowestCelsius()),
        extreme(1, earlier.highestCelsius(), later.highestCelsius()),
        later.cells().isEmpty() ? earlier.cells() : later.cells(),
        later.serviceLife().or(earlier::serviceLife));
  }

  /** The higher of those that are valid, or with a negative sign the lower. */
  public static Value extreme(int sign, Value one, Value other) {
    return !one.isValid() || sign * other.orNaN() > sign * one.get() ? other : one;
  }

  private static Value latest(Value earlier, Value later) {
    return later.isValid() ? later : earlier;
  }

  private static Optional<Long> day(DailyHealth row) {
    return row.time().map(Instant::getEpochSecond).map(time -> Math.floorDiv(time, DAY_SECONDS));
  }
}
