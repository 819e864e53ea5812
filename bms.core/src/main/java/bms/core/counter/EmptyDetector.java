package bms.core.counter;

/**
 * Detects that the lowest cell is empty. An emptying cell falls gradually to its end voltage and
 * stays there, while a faulty channel jumps.
 */
final class EmptyDetector {
  /** What a load of 1C may take from a cell that is not empty, cold ones excepted. */
  private static final double VOLTS_PER_RATE = 0.3;

  /** How far a cell may fall in one step: at once, and for each percent that it gave. */
  private static final double STEP_VOLTS = 0.15;

  private static final double VOLTS_PER_PERCENT = 0.3;
  private static final double EMPTY_SECONDS = 10;

  private final double emptyVolts;

  /** The last voltage above the end; NaN if there was none. */
  private double aboveVolts = Double.NaN;

  private double givenPercent;
  private boolean below;
  private boolean sank;
  private double belowSeconds;

  EmptyDetector(double emptyVolts) {
    this.emptyVolts = emptyVolts;
  }

  /**
   * Takes a sample, and returns whether the cell is empty.
   *
   * @param rate the current over the capacity, positive when charging
   */
  boolean isEmpty(double lowestVolts, double rate, double seconds) {
    double load = Math.max(0, -rate);
    double volts = lowestVolts + load * VOLTS_PER_RATE;
    givenPercent += 100 * load * seconds / 3600;
    if (Double.isNaN(volts)) {
      return false;
    } else if (volts > emptyVolts) {
      aboveVolts = volts;
      givenPercent = 0;
      below = false;
    } else if (!below) {
      below = true;
      sank = aboveVolts - volts <= STEP_VOLTS + givenPercent * VOLTS_PER_PERCENT;
      belowSeconds = 0;
    } else {
      belowSeconds += seconds;
    }
    return below && sank && belowSeconds >= EMPTY_SECONDS;
  }
}
