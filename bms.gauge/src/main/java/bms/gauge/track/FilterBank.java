package bms.gauge.track;

import bms.gauge.model.CellDynamics;
import bms.gauge.model.Gaussian;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The estimate of the median cell. While its charge is unknown there are many filters, each with
 * another guess, since one alone would settle on the wrong stretch of a flat curve.
 */
final class FilterBank {
  private static final int GUESSES = 21;

  /**
   * The filters merge into one when their joint variance is hardly larger than each filter's own.
   */
  private static final double AGREEMENT = 1.3;

  private static final double LEAST_WEIGHT = 1e-5;

  /** A single filter that a gap leaves less sure than this is split again. */
  private static final double WIDEST = 0.08;

  /** The odds that a charge which somebody has set is far off. */
  private static final double WRONG_ODDS = 0.02;

  private List<CellKalmanFilter> filters;
  private double[] weights = {1};
  private final CellKalmanFilter summary;
  private boolean summarised;
  private boolean widened;

  /** The size of the current, which fades as slowly as its voltage drop does. */
  private double peakAmperes;

  /**
   * The filter that follows a state of charge that was set from outside, while other filters test
   * it.
   */
  private @Nullable CellKalmanFilter claim;

  FilterBank(CellKalmanFilter filter) {
    filters = List.of(filter);
    summary = filter.with(new Gaussian(CellKalmanFilter.SIZE));
  }

  /** The estimate, for reading only. A summary of several filters has no covariances. */
  CellKalmanFilter whole() {
    return hasLeader() ? filters.get(0) : summary();
  }

  /** The estimate with all its covariances, which may be this bank's own filter. */
  CellKalmanFilter blend() {
    return hasLeader() ? filters.get(0) : summary.with(Gaussian.blend(states(), weights));
  }

  /** The variance of the estimated state of charge, over all guesses. */
  double socVariance() {
    CellKalmanFilter all = isSettled() ? filters.get(0) : summary();
    return all.state.variance(CellKalmanFilter.SOC) + Math.pow(all.soc() - whole().soc(), 2);
  }

  @SuppressWarnings("ReferenceEquality") // Filters have no other equality.
  private boolean hasLeader() {
    return isSettled() || (filters.get(0) == claim && weights[0] > 0.5);
  }

  private CellKalmanFilter summary() {
    if (!summarised) {
      summary.state.summarise(states(), weights);
      summarised = true;
    }
    return summary;
  }

  private List<Gaussian> states() {
    return filters.stream().map(it -> it.state).toList();
  }

  CellKalmanFilter settle() {
    filters = List.of(blend());
    claim = null;
    weights = new double[] {1};
    return filters.get(0);
  }

  /** Makes filters from empty to full, weighted by a Gaussian around this state of charge. */
  void split(double soc, double sigma, double amperes) {
    CellKalmanFilter base = settle();
    base.forgetLoad(amperes);
    filters = new ArrayList<>();
    weights = new double[GUESSES];
    for (int i = 0; i < GUESSES; i++) {
      double guess = i / (GUESSES - 1.0);
      filters.add(copy(base));
      filters.get(i).state.set(CellKalmanFilter.SOC, guess, 0.6 / (GUESSES - 1));
      weights[i] = Math.exp(-0.5 * Math.pow((guess - soc) / sigma, 2));
    }
    normalise();
  }

  /** Keeps the present estimate, and adds filters with other guesses that can replace it. */
  void contest(double amperes) {
    CellKalmanFilter kept = copy(settle());
    split(0.5, 10, amperes);
    filters.add(0, kept);
    double[] guesses = weights;
    weights = new double[filters.size()];
    System.arraycopy(guesses, 0, weights, 1, guesses.length);
    weights[0] = 1 / WRONG_ODDS;
    claim = kept;
    normalise();
  }

  private static CellKalmanFilter copy(CellKalmanFilter filter) {
    return filter.with(Gaussian.blend(List.of(filter.state), new double[] {1}));
  }

  boolean isSettled() {
    return filters.size() == 1;
  }

  void widen(double variance) {
    filters.forEach(filter -> filter.state.widen(CellKalmanFilter.SOC, variance));
    widened = true;
    summarised = false;
  }

  void predict(FilterStep step) {
    filters.forEach(filter -> filter.predict(step));
    double kept = Math.exp(-step.seconds() / CellDynamics.SLOW_SECONDS);
    peakAmperes = Math.max(Math.abs(step.lastAmperes()), kept * peakAmperes);
    summarised = false;
  }

  void correct(FilterStep step, double volts, boolean counted) {
    double variance = filters.get(0).state.variance(CellKalmanFilter.SOC);
    if (widened && isSettled() && variance > WIDEST * WIDEST) {
      split(filters.get(0).soc(), Math.sqrt(variance), step.lastAmperes());
    }
    widened = false;
    summarised = false;
    double[] fits = new double[weights.length];
    double best = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < fits.length; i++) {
      fits[i] = filters.get(i).correct(step, volts, counted && isSettled());
      best = Math.max(best, fits[i]);
    }
    if (filters.size() > 1) {
      // Under a heavy load, a poor profile would overrule a state of charge that was set correctly.
      boolean shielded = hasLeader() && !filters.get(0).isCalm(step.cell(), peakAmperes);
      double odds = weights[0] / (1 - weights[0]);
      for (int i = 0; i < fits.length; i++) {
        weights[i] *= Math.exp(fits[i] - best);
      }
      if (shielded) {
        weights[0] = Math.max(weights[0], odds * Arrays.stream(weights).skip(1).sum());
      }
      normalise();
      double own = 0;
      for (int i = 0; i < weights.length; i++) {
        own += weights[i] * filters.get(i).state.variance(CellKalmanFilter.SOC);
      }
      if (socVariance() < AGREEMENT * own) {
        settle();
      }
    }
  }

  void assumeLoad(double amperes, double seconds) {
    for (int i = 0; i < weights.length; i++) {
      weights[i] *= Math.exp(Math.max(-20, filters.get(i).assumeLoad(amperes, seconds)));
    }
    normalise();
  }

  private void normalise() {
    summarised = false;
    double most = 0;
    for (double weight : weights) {
      most = Math.max(most, weight);
    }
    List<CellKalmanFilter> kept = new ArrayList<>(weights.length);
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      if (weights[i] >= LEAST_WEIGHT * most) {
        sum += weights[i];
        weights[kept.size()] = weights[i];
        kept.add(filters.get(i));
      }
    }
    filters = kept;
    weights = Arrays.copyOf(weights, kept.size());
    for (int i = 0; i < weights.length; i++) {
      weights[i] /= sum;
    }
  }
}
