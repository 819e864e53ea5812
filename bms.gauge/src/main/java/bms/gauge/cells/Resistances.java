package bms.gauge.cells;

import bms.api.gauge.Estimate;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.Set;

/**
 * Each cell's resistance, from how far its voltage jumps when the current does. It is measured
 * against the median cell's jump, so the profile, the temperature and the charge drop out.
 */
final class Resistances {
  static final int FLOATS = 2;
  static final int SHARED_FLOATS = 3;

  private static final double UNKNOWN_SIGMA = 0.5;
  private static final double LEAST_JUMP_RATE = 0.03;
  private static final double LEAST_JUMP_VOLTS = 0.002;
  private static final double LONGEST_SECONDS = 330;
  private static final double NOISE_VOLTS = 0.0015;

  /** Channels are not all read at one instant, so a part of each jump is in doubt. */
  private static final double NOISE_SHARE = 0.25;

  private static final double WILD_SIGMAS = 2.5;
  private static final double DRIFT_PER_JUMP = 0.003;

  /** How a cell's share varies with load, charge and temperature. No count of jumps narrows it. */
  private static final double VARYING_SIGMA = 0.02;

  private static final double VARYING_SHARE = 0.08;
  private static final double MEASURED_SIGMA = 0.1;
  private static final double STEADY_SIGMA = 0.07;
  private static final double KEPT_PER_JUMP = 0.99;

  /**
   * The factor by which a jump may differ from the expected one. Beyond it, the change of charge
   * has moved the voltage.
   */
  private static final double MOST_STRAY = 2;

  /** By what share each cell's resistance exceeds the median cell's. */
  private final double[] excess;

  private final double[] variances;
  private final double[] lastVolts;
  private double lastRate = Double.NaN;
  private double lastDrop;

  /** How much of the profile's drop is slow, under this string's loads. */
  private double slowShare = 0.3;

  private Set<Integer> lastBled = Set.of();

  /** The fading sums of the median cell's jumps and of the profile's. */
  private double measuredJumps = 0.01;

  private double modelledJumps = 0.01;

  Resistances(int count) {
    excess = new double[count];
    variances = new double[count];
    lastVolts = new double[count];
    Arrays.fill(variances, UNKNOWN_SIGMA * UNKNOWN_SIGMA);
  }

  /** The ratio of the median cell's voltage drops to the profile's. */
  double scale() {
    return measuredJumps / modelledJumps;
  }

  double excess(int cell) {
    return excess[cell];
  }

  Estimate estimate(int cell) {
    double varying = VARYING_SIGMA + VARYING_SHARE * Math.abs(excess[cell]);
    return new Estimate(excess[cell], Math.sqrt(variances[cell] + varying * varying));
  }

  /**
   * Whether the resistance was measured from current jumps, which alone can tell a joint from a
   * cell.
   */
  boolean isMeasured(int cell) {
    return variances[cell] < MEASURED_SIGMA * MEASURED_SIGMA;
  }

  /**
   * If the current never jumps, the filter puts a cell's whole difference down to the slow drop,
   * and the resistance is derived from that.
   */
  Estimate estimate(int cell, Estimate slowExcess) {
    double whole = excess[cell] + slowShare * (slowExcess.value() - excess[cell]);
    double sigma = Math.hypot(slowShare * slowExcess.sigma(), STEADY_SIGMA * (1 + Math.abs(whole)));
    Estimate byJumps = estimate(cell);
    return isMeasured(cell) || byJumps.sigma() < sigma ? byJumps : new Estimate(whole, sigma);
  }

  void take(StringStep step, CellVoltages channels) {
    double drop = step.model().promptVolts() + step.model().slowVolts();
    double[] volts = step.volts();
    if (Math.abs(step.rate() - lastRate) > LEAST_JUMP_RATE
        && Math.abs(drop - lastDrop) > LEAST_JUMP_VOLTS
        && step.seconds() < LONGEST_SECONDS
        && step.bled().equals(lastBled)) {
      learn(volts, drop - lastDrop, channels);
    }
    for (int i = 0; i < volts.length; i++) {
      lastVolts[i] = channels.isLeftOut(i) ? Double.NaN : volts[i];
    }
    double slow = Math.abs(step.model().slowVolts());
    if (Math.abs(drop) > slow) {
      slowShare += Math.min(1, 2 * Math.abs(step.moved())) * (slow / Math.abs(drop) - slowShare);
    }
    lastRate = step.rate();
    lastDrop = drop;
    lastBled = step.bled();
  }

  private void learn(double[] volts, double modelled, CellVoltages channels) {
    double sign = Math.signum(modelled);
    double median =
        sign * TrimmedMean.of(volts.length, i -> (volts[i] - lastVolts[i]) / (1 + excess[i]));
    double expected = scale() * Math.abs(modelled);
    if (Double.isNaN(median)) {
      return;
    }
    measuredJumps =
        KEPT_PER_JUMP * measuredJumps
            + Math.max(expected / MOST_STRAY, Math.min(expected * MOST_STRAY, median));
    modelledJumps = KEPT_PER_JUMP * modelledJumps + Math.abs(modelled);
    if (median < expected / MOST_STRAY || median > expected * MOST_STRAY) {
      return;
    }
    for (int i = 0; i < volts.length; i++) {
      double surprise = sign * (volts[i] - lastVolts[i]) / median - 1 - excess[i];
      if (!Double.isNaN(surprise) && !channels.isLeftOut(i)) {
        // A cell that lies far from the others is on another stretch of the curve.
        double noiseVolts = NOISE_VOLTS + 0.05 * Math.abs(channels.apart(i));
        double noise = Math.pow(noiseVolts / expected, 2) + NOISE_SHARE * NOISE_SHARE;
        variances[i] += DRIFT_PER_JUMP * DRIFT_PER_JUMP;
        double gain = variances[i] / (variances[i] + noise);
        double bound = WILD_SIGMAS * Math.sqrt(variances[i] + noise);
        excess[i] += gain * Math.max(-bound, Math.min(bound, surprise));
        variances[i] *= 1 - gain;
      }
    }
    double middle = Math.max(-0.5, TrimmedMean.of(excess.length, i -> excess[i]));
    for (int i = 0; i < excess.length; i++) {
      excess[i] = bounded((1 + excess[i]) / (1 + middle) - 1);
    }
  }

  private static double bounded(double share) {
    return Math.max(-0.9, Math.min(20, share));
  }

  void set(int cell, Estimate share) {
    excess[cell] = bounded(share.value());
    variances[cell] = share.sigma() * share.sigma();
  }

  void forget(int cell) {
    set(cell, new Estimate(0, UNKNOWN_SIGMA));
    lastVolts[cell] = Double.NaN;
  }

  void save(FloatBuffer out) {
    out.put((float) measuredJumps).put((float) modelledJumps).put((float) slowShare);
    for (int i = 0; i < excess.length; i++) {
      out.put((float) excess[i]).put((float) variances[i]);
    }
  }

  void load(FloatBuffer in) {
    measuredJumps = Math.max(1e-6, in.get());
    modelledJumps = Math.max(1e-6, in.get());
    slowShare = in.get();
    for (int i = 0; i < excess.length; i++) {
      excess[i] = bounded(in.get());
      variances[i] = Math.abs(in.get());
    }
  }
}
