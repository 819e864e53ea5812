package bms.gauge.cells;

import static bms.gauge.cells.LeadFilter.GAIN;
import static bms.gauge.cells.LeadFilter.LEAK;
import static bms.gauge.cells.LeadFilter.LITHIUM;
import static bms.gauge.cells.LeadFilter.SLOW;

import bms.api.gauge.Estimate;
import java.util.Optional;

/**
 * How one cell differs from the median cell, in shares of that cell's capacity or resistance.
 *
 * @param capacity how much less it holds
 * @param area the part of that loss which is lost electrode area, and shows all along the curve
 * @param topLead how much fuller it is when the string is full
 * @param bottomLead how much more it still holds when the median cell is empty
 * @param leak what it loses in a day
 * @param resistance how much higher its resistance is, including its joints
 * @param slowResistance how much larger its slow voltage drop is, if current jumps have separated
 *     that from the prompt drop
 */
record CellFigures(
    Estimate capacity,
    Estimate area,
    Estimate topLead,
    Estimate bottomLead,
    Estimate leak,
    Estimate resistance,
    Optional<Estimate> slowResistance) {
  /** The curve's own error, which no number of readings removes. */
  private static final double CURVE_SHARE = 0.1;

  private static final double LEAST_SIGMA = 0.003;

  static CellFigures of(LeadEstimator leads, Resistances resistances, int cell) {
    LeadFilter filter = leads.of(cell);
    double speed = 1 + filter.get(GAIN);
    double[] lost = new double[LeadFilter.SIZE];
    lost[GAIN] = 1 / speed;
    lost[LITHIUM] = 1;
    double[] bottom = LeadEstimator.weights(0, leads.losesTop() ? 0 : -speed);
    double[] top = LeadEstimator.weights(1, leads.losesTop() ? speed : 0);
    Estimate gain = filter.estimate(GAIN);
    Estimate leak = filter.estimate(LEAK);
    return new CellFigures(
        widened(Math.min(0.95, filter.value(lost)), filter.variance(lost), 1),
        widened(gain.value(), gain.sigma() * gain.sigma(), speed),
        widened(filter.value(top), filter.variance(top), speed),
        widened(filter.value(bottom), filter.variance(bottom), speed),
        new Estimate(leak.value(), Math.hypot(leak.sigma(), CURVE_SHARE * leak.value())),
        resistances.estimate(cell, filter.estimate(SLOW)),
        Optional.of(filter.estimate(SLOW)).filter(slow -> resistances.isMeasured(cell)));
  }

  private static Estimate widened(double value, double variance, double divisor) {
    double sigma =
        Math.sqrt(variance + Math.pow(CURVE_SHARE * value, 2) + LEAST_SIGMA * LEAST_SIGMA);
    return new Estimate(value / divisor, sigma / divisor);
  }
}
