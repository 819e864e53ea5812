package bms.core.limits;

/**
 * Finds how long a gateway was down. That is the one duration which only the calendar can tell, and
 * the calendar may be wrong at the start and be set later.
 */
final class Downtime {
  /** A longer gap is taken for a calendar that was wrong before. */
  private static final double LONGEST_SECONDS = 366 * 86_400;

  private double savedWallSeconds;
  private double upSeconds;

  /** Takes the date in the saved state, or NaN. */
  Downtime(double savedWallSeconds) {
    this.savedWallSeconds = savedWallSeconds;
  }

  /**
   * Returns the downtime once, as soon as the calendar has reached the saved date; otherwise zero.
   */
  double follow(double wallSeconds, double passedSeconds) {
    upSeconds += passedSeconds;
    double down = wallSeconds - savedWallSeconds - upSeconds;
    if (!(down >= 0)) {
      return 0;
    }
    savedWallSeconds = Double.NaN;
    return down <= LONGEST_SECONDS ? down : 0;
  }
}
