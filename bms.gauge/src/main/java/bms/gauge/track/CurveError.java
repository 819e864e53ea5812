package bms.gauge.track;

import bms.gauge.model.CellModel;
import bms.gauge.model.Gaussian;
import bms.gauge.model.Profile;
import java.util.Arrays;

/**
 * How far the cell's own resting voltage lies above the profile's: a table by the state of charge,
 * whose entries are states of a filter. They do not fade, so a misfit that returns on every cycle
 * counts once, and the same voltage on another day means the same charge.
 */
final class CurveError {
  private static final double[] SOCS = {
    0, 0.02, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.6, 0.65, 0.7, 0.75, 0.8,
    0.85, 0.9, 0.95, 0.98, 1
  };
  static final int SIZE = SOCS.length;

  /** The errors are correlated over this span of the state of charge. */
  private static final double ALIKE_SOC = 0.3;

  /** Of a profile's error, no more than this comes and goes. The rest is the curve's. */
  private static final double MOST_PASSING_VOLTS = 0.012;

  private static final double LEAST_VOLTS = 0.0005;

  /**
   * If a profile's capacity error is at most this share, the bends of its curve are not shifted.
   */
  private static final double FITTED_SHARE = 0.01;

  /** How far an entry wanders while one capacity passes. */
  private static final double DRIFT_VOLTS = 0.0005;

  /** A bend of the curve may lie at another charge, by this many of the capacity's errors. */
  private static final double SHIFT_SIGMAS = 1.1;

  /** A profile is vague if its error in mid-curve moves the state of charge by more than this. */
  private static final double VAGUE_SOC = 0.1;

  private final boolean vague;
  private final int first;
  private final double passingVolts;
  private final double[] sigmas = new double[SIZE];

  /** The table takes the filter's states from {@code first} on. */
  CurveError(Profile profile, int first) {
    this.first = first;
    double volts = profile.uncertainty().volts();
    passingVolts = Math.min(volts, MOST_PASSING_VOLTS);
    double level = Math.max(LEAST_VOLTS, Math.sqrt(volts * volts - passingVolts * passingVolts));
    CellModel cell = profile.at(25);
    vague = volts > VAGUE_SOC * cell.slope(0.5, 0.3);
    for (int i = 0; i < SIZE; i++) {
      // Full and empty are defined by the voltage, so the ends cannot shift.
      double shift =
          Math.min(
              SHIFT_SIGMAS * Math.max(0, profile.uncertainty().capacityShare() - FITTED_SHARE),
              0.005 + Math.min(SOCS[i], (1 - SOCS[i]) / 4));
      sigmas[i] = Math.hypot(level, shift * cell.slope(SOCS[i], 0.03));
    }
  }

  /** Whether the curve is too flat for its error, as a generic one of LFP is. */
  boolean isVague() {
    return vague;
  }

  /** The standard deviation of the error at rest that no table can hold. */
  double passingVolts() {
    return passingVolts;
  }

  /** How far the profile may be off at this charge, before anything is learned. */
  double priorVolts(double soc) {
    return Math.hypot(passingVolts, interpolate(sigmas, 0, soc));
  }

  void forget(Gaussian state) {
    for (int i = 0; i < SIZE; i++) {
      state.set(first + i, 0, sigmas[i]);
      for (int j = 0; j < i; j++) {
        double alike = Math.exp((SOCS[j] - SOCS[i]) / ALIKE_SOC);
        state.setCovariance(first + i, first + j, alike * sigmas[i] * sigmas[j]);
      }
    }
  }

  /** A curve changes as its cell ages. */
  void age(Gaussian state, double turnover) {
    for (int i = 0; i < SIZE; i++) {
      state.widen(first + i, DRIFT_VOLTS * DRIFT_VOLTS * turnover);
    }
  }

  double volts(Gaussian state, double soc) {
    return interpolate(state.mean, first, soc);
  }

  /** Enters how the voltage at this charge depends on the table. */
  void addSlopes(double[] slopes, double soc) {
    int left = left(soc);
    double share = share(left, soc);
    slopes[first + left] = 1 - share;
    slopes[first + left + 1] = share;
  }

  private static double interpolate(double[] table, int from, double soc) {
    int left = left(soc);
    return table[from + left] + share(left, soc) * (table[from + left + 1] - table[from + left]);
  }

  private static int left(double soc) {
    int found = Arrays.binarySearch(SOCS, soc);
    return Math.max(0, Math.min(SIZE - 2, found >= 0 ? found : -found - 2));
  }

  private static double share(int left, double soc) {
    return Math.max(0, Math.min(1, (soc - SOCS[left]) / (SOCS[left + 1] - SOCS[left])));
  }
}
