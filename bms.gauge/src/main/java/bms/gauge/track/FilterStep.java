package bms.gauge.track;

import bms.gauge.model.CellModel;

/**
 * What happened over about a second, or more.
 *
 * @param amperes the mean
 * @param lastAmperes what flowed when the voltages were taken
 * @param jumpVolts how much of a voltage is in doubt because the current has just changed
 * @param capacityAh as it was last measured
 */
record FilterStep(
    double seconds,
    double amperes,
    double lastAmperes,
    double jumpVolts,
    CellModel cell,
    double capacityAh) {
  /**
   * A step counts as one reading for each second, up to this many, since the model's errors last.
   */
  private static final double INDEPENDENT_SECONDS = 16;

  /** What multiplies the noise of one second's voltage. */
  double noiseFactor() {
    return 1 / Math.sqrt(Math.max(1, Math.min(INDEPENDENT_SECONDS, seconds)));
  }
}
