package bms.gauge.cells;

import bms.api.gauge.Estimate;
import bms.gauge.model.Gaussian;
import java.nio.FloatBuffer;
import java.util.Arrays;

/**
 * A Kalman filter on one cell's lead: how much fuller it is than the median cell, as a share of
 * that cell's capacity.
 */
final class LeadFilter {
  /** The cell's lead when the median cell is half full. */
  static final int LEAD = 0;

  /** By what share its charge moves faster, as it does in a cell that has lost electrode area. */
  static final int GAIN = 1;

  /** The capacity that it lacks at one end of the curve only, as it does for lost lithium. */
  static final int LITHIUM = 2;

  /** The share of the capacity that the cell loses to self-discharge in a day. */
  static final int LEAK = 3;

  /** The channel's offset in volts. On a flat curve it would otherwise be taken for charge. */
  static final int VOLTS = 4;

  /** By what share its slow voltage drop is larger. A joint adds none. */
  static final int SLOW = 5;

  /** The bleed current, in amperes. It alone is not relative to the median cell. */
  static final int BLEED = 6;

  static final int SIZE = 7;
  static final int FLOATS = Gaussian.packedLength(SIZE) + 1;

  private static final double[] SIGMAS = {0.03, 0.04, 0.03, 0.003, 0.004, 1, 0.3};
  private static final double USUAL_BLEED_AMPERES = 0.1;

  /** Each state's random drift in a day, and while one capacity of charge passes. */
  private static final double[] DAILY_DRIFTS = {0.0005, 0, 0, 0.0006, 0.0002, 0.02, 0.005};

  private static final double[] CYCLE_DRIFTS = {0.0005, 0.0015, 0.0015, 0, 0, 0.02, 0};

  /** A cell that has lost more than sound ones do may lose this share of that again in a cycle. */
  private static final double FADING_SHARE = 0.3;

  private static final double WILD_SIGMAS = 4;

  /** A state whose sigma is above this is still a first guess, which a cell may well exceed. */
  private static final double GUESSED_SIGMA = 0.015;

  private static final double UNUSUAL_SIGMAS = 2;

  /** A step in the lead above this is more than a leak can hide on a plateau within a week. */
  private static final double CHANGED_LEAD = 0.05;

  /** Over how many independent readings the misfit is averaged. */
  private static final double MISFIT_READINGS = 15;

  private final Gaussian state = new Gaussian(SIZE);

  /**
   * The mean squared innovation over its expected value. It is higher for a cell with another
   * curve.
   */
  private double misfit = 1;

  private boolean wasWild;
  private boolean wasFarOff;

  LeadFilter() {
    for (int i = 0; i < SIZE; i++) {
      state.set(i, i == BLEED ? USUAL_BLEED_AMPERES : 0, SIGMAS[i]);
    }
  }

  double get(int i) {
    return state.mean[i];
  }

  void set(int i, double value, double sigma) {
    state.set(i, value, sigma);
  }

  void shift(int i, double change) {
    state.mean[i] += change;
  }

  void widen(int i, double sigma) {
    state.widen(i, sigma * sigma);
  }

  /** The sum of the states, each times its weight. */
  double value(double[] weights) {
    double sum = 0;
    for (int i = 0; i < SIZE; i++) {
      sum += weights[i] * state.mean[i];
    }
    return sum;
  }

  double variance(double[] weights) {
    return Math.max(0, state.spread(weights));
  }

  Estimate estimate(int i) {
    return new Estimate(get(i), Math.sqrt(state.variance(i)));
  }

  /**
   * Lets time pass.
   *
   * @param bledPerAmpere what each ampere of bleed current took from it, beyond the median cell
   */
  void predict(double days, double passed, double bledPerAmpere) {
    state.mean[LEAD] -= days * get(LEAK) + bledPerAmpere * get(BLEED);
    state.couple(LEAD, LEAK, -days);
    state.couple(LEAD, BLEED, -bledPerAmpere);
    widen(GAIN, FADING_SHARE * Math.max(0, get(GAIN) - SIGMAS[GAIN]) * Math.sqrt(passed));
    for (int i = 0; i < SIZE; i++) {
      // Without measurements, a state's variance grows to its initial value at most.
      if (i == LEAD || state.variance(i) < SIGMAS[i] * SIGMAS[i]) {
        double daily = DAILY_DRIFTS[i];
        state.widen(i, daily * daily * days + CYCLE_DRIFTS[i] * CYCLE_DRIFTS[i] * passed);
      }
    }
  }

  /**
   * Takes a voltage.
   *
   * @param slopes by how many volts each state moves it
   * @param news the voltage's weight, as a share of one independent reading
   */
  void read(double[] slopes, double surprise, double noiseVariance, double news) {
    double noise = noiseVariance * Math.max(1, misfit);
    double sigmas = Math.abs(surprise) / Math.sqrt(variance(slopes) + noise);
    boolean again = wasWild;
    wasWild = sigmas > WILD_SIGMAS;
    if (wasWild && !again) {
      return;
    }
    boolean atNewEnd =
        isGuessed(LITHIUM)
            && Math.abs(slopes[LITHIUM]) > slopes[LEAD] / 2
            && surprise * slopes[LITHIUM] > 0;
    if (sigmas > UNUSUAL_SIGMAS && atNewEnd && !isGuessed(LEAD)) {
      widen(LITHIUM, surprise / slopes[LITHIUM]);
    } else if (wasWild || (sigmas > UNUSUAL_SIGMAS && isGuessed(LEAD))) {
      // The cell was charged or replaced. That is no leak, but a large step may be lost capacity.
      double step = Math.abs(surprise / slopes[LEAD]);
      if (step > CHANGED_LEAD && !isGuessed(LEAD)) {
        widen(GAIN, 2 * step);
      }
      widen(LEAD, step);
    }
    double squared = surprise * surprise / (variance(slopes) + noiseVariance);
    misfit += (squared - misfit) * news / MISFIT_READINGS;
    correct(slopes, surprise, noise / news);
  }

  /**
   * Takes a lower bound on the error of the lead. If that is large twice running, the cell has
   * suddenly lost capacity or charge, and the uncertainty of both grows.
   */
  void allowFor(double error) {
    boolean again = wasFarOff;
    double variance = state.variance(LEAD) + state.variance(GAIN) / 4;
    wasFarOff = error > Math.max(CHANGED_LEAD, WILD_SIGMAS * Math.sqrt(variance));
    if (wasFarOff && again) {
      widen(LEAD, error);
      widen(GAIN, 2 * error);
    }
  }

  /** Moves the means towards a bound on the lead. The variances and the leak stay as they are. */
  void nudge(double[] slopes, double surprise, double noiseVariance) {
    double share = surprise / (variance(slopes) + noiseVariance);
    for (int i : new int[] {LEAD, GAIN, LITHIUM, VOLTS, SLOW}) {
      state.mean[i] += share * state.link(i, slopes);
    }
    bound();
  }

  private boolean isGuessed(int i) {
    return state.variance(i) > GUESSED_SIGMA * GUESSED_SIGMA;
  }

  void correct(double[] weights, double surprise, double noiseVariance) {
    state.correct(weights, surprise, variance(weights) + noiseVariance, i -> false);
    bound();
  }

  private void bound() {
    double[] x = state.mean;
    x[LEAD] = Math.max(-1, Math.min(1, x[LEAD]));
    x[GAIN] = Math.max(-0.5, Math.min(4, x[GAIN]));
    x[LITHIUM] = Math.max(-0.3, Math.min(0.6, x[LITHIUM]));
    x[BLEED] = Math.max(0, x[BLEED]);
  }

  /** The means, and the lower half of the covariance. */
  void save(FloatBuffer out) {
    out.put((float) misfit);
    for (double number : state.packed()) {
      out.put((float) number);
    }
  }

  void load(FloatBuffer in) {
    misfit = Math.abs(in.get());
    double[] packed = new double[Gaussian.packedLength(SIZE)];
    Arrays.setAll(packed, i -> in.get());
    state.unpack(packed);
  }
}
