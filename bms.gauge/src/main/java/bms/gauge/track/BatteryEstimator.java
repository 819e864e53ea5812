package bms.gauge.track;

import bms.gauge.model.CellModel;
import bms.gauge.model.Profile;
import java.util.Set;

/** The estimator of one battery. Currents are scaled to the profile's cell. */
final class BatteryEstimator {
  /** A step that is longer, and ends on another current, has probably not been steady. */
  private static final double GAP_SECONDS = 300;

  /**
   * A step that is this many times as long as the one before has probably not been steady either.
   */
  private static final double GAP_STEPS = 20;

  private static final double REST_RATE = 0.02;
  private static final double REST_SECONDS = 900;

  /** By how many of the profile's errors a voltage must differ to overrule a count, or a guess. */
  private static final double COUNT_SIGMAS = 4;

  private static final double GUESS_SIGMAS = 2;

  /**
   * A state of charge that was set counts as a guess until this share of the capacity has passed.
   */
  private static final double FRESH_GUESS_SOC = 0.05;

  /** A first voltage at rest counts for this many seconds, or one reading would say too little. */
  private static final int FIRST_REST_STEPS = 20;

  /** The share of the instant drop that a voltage may have missed when the current jumps. */
  private static final double JUMP_SHARE = 0.2;

  /** The one-sigma rate of a current that nobody measured. */
  private static final double UNSEEN_RATE = 0.3;

  /** A curve that was learned while the charge was off by this lies in the wrong place. */
  private static final double MISPLACED_SOC = 0.05;

  /** While a cell stays full, the count may drift this far before it is corrected again. */
  private static final double FULL_BAND = 0.015;

  /** The mean load is taken over this long after an unknown start. */
  private static final double START_SECONDS = 540;

  private static final double FULL_SIGMA = 0.005;
  private static final double EMPTY_SIGMA = 0.03;
  private static final double HEADROOM_SIGMA = 0.025;
  private static final double MOST_VAGUE_LEAD = 0.04;
  private static final double APART_VOLTS = 0.03;

  final Profile profile;
  final CapacityEstimator capacity;
  private final FullEmptyDetector fullEmpty;
  private final FilterBank filterBank;
  private CellSpread spread;
  private CellModel cell;
  private double celsius = 25;
  private double lastAmperes;
  private double lastSeconds = GAP_SECONDS;
  private double restSeconds;
  private double passedSinceSet = FRESH_GUESS_SOC;
  private boolean full;
  private boolean empty;
  private boolean known;

  /** Whether the battery may have been used while its current was not measured. */
  private boolean unattended;

  /** Whether the state of charge was set from outside, and no cell has been full or empty since. */
  private boolean guessed;

  /** Whether that guess has not been compared with a voltage yet. */
  private boolean unchecked;

  /** Whether an unknown start is so recent that its mean load is still being taken. */
  private boolean starting;

  private double startSeconds;
  private double startCoulombs;

  BatteryEstimator(Profile profile, double designAh) {
    this.profile = profile;
    spread = new CellSpread(profile, 1);
    capacity = new CapacityEstimator(profile);
    fullEmpty = new FullEmptyDetector(profile);
    filterBank = new FilterBank(CellKalmanFilter.fresh(profile, designAh));
    cell = profile.at(celsius);
  }

  /** Continues a new estimator from a saved state. The caller loads the filter's state. */
  void resume(boolean known, boolean guessed, CellSpread spread) {
    this.spread = spread;
    this.known = known;
    this.guessed = guessed;
    unchecked = guessed;
    unattended = true;
  }

  double[] packedFilter() {
    return filterBank.blend().state.packed();
  }

  boolean isGuessed() {
    return guessed;
  }

  double socVariance() {
    return filterBank.socVariance();
  }

  boolean isKnown() {
    return known;
  }

  CellKalmanFilter filter() {
    return filterBank.whole();
  }

  CellSpread spread() {
    return spread;
  }

  CellModel cell() {
    return cell;
  }

  /** Takes the median cell's state of charge from outside. The value may be wrong. */
  void set(double soc, boolean isFull) {
    CellKalmanFilter filter = filterBank.settle();
    filter.state.set(CellKalmanFilter.SOC, soc, isFull ? 0.004 : 0.01);
    known = true;
    unattended = false;
    restSeconds = 0;
    starting = false;
    guessed = true;
    unchecked = true;
    passedSinceSet = 0;
    capacity.loseCount();
    if (isFull) {
      filter.charged();
    }
  }

  /** Forgets these cells, counted from 1, and with them which cell is full first. */
  void forgetCells(Set<Integer> numbers) {
    spread.forget(numbers);
    filterBank.settle().state.set(CellKalmanFilter.HEADROOM, 0, 0);
  }

  /** Notes a time in which the current was not measured. */
  void lose(double seconds) {
    starting = false;
    filterBank.settle().forgetLoad(0);
    filterBank.widen(Math.pow(unseen(seconds), 2));
    capacity.loseCount();
    restSeconds = 0;
    unattended = true;
  }

  /** How far the state of charge may have moved while the current was not measured. */
  static double unseen(double seconds) {
    return Math.min(0.3, UNSEEN_RATE * seconds / 3600);
  }

  /** Takes the mean current of some seconds, and the sample that ended them. */
  void take(double seconds, double amperes, CheckedReading sample) {
    if (Math.abs(sample.celsius() - celsius) > 0.05) {
      celsius = sample.celsius();
      cell = profile.at(celsius);
    }
    if (sample.volts().length != spread.size()) {
      spread = new CellSpread(profile, sample.volts().length);
    }
    double now = sample.amperes();
    double jumpVolts = JUMP_SHARE * Math.abs(cell.instant(now) - cell.instant(lastAmperes));
    FilterStep step = new FilterStep(seconds, amperes, now, jumpVolts, cell, capacity.measuredAh());
    double moved = amperes * seconds / 3600 / capacity.measuredAh();
    if (seconds > Math.min(GAP_SECONDS, GAP_STEPS * Math.max(1, lastSeconds))) {
      double change = (amperes - lastAmperes) * seconds / 3600 / capacity.measuredAh();
      filterBank.widen(Math.pow(Math.min(0.3, Math.min(Math.abs(change), Math.abs(moved)) / 2), 2));
    }
    passedSinceSet += Math.abs(moved);
    lastAmperes = now;
    lastSeconds = seconds;
    restSeconds = Math.abs(amperes) < REST_RATE * profile.capacityAh() ? restSeconds + seconds : 0;
    filterBank.predict(step);
    capacity.count(amperes, seconds);
    boolean first = !known && !Double.isNaN(sample.volts()[sample.extreme(1)]);
    if (first) {
      filterBank.split(0.5, 10, now);
      known = true;
      unattended = false;
      starting = true;
    } else if (starting) {
      followStart(seconds, amperes);
    }
    if (known) {
      double volts = spread.take(step, sample, filterBank.whole(), moved);
      boolean resting = Math.abs(now) < REST_RATE * profile.capacityAh();
      for (int i = first && resting ? FIRST_REST_STEPS : 1; i > 0; i--) {
        correct(step, volts);
      }
      detectFullOrEmpty(step, sample, volts);
    }
  }

  private void followStart(double seconds, double amperes) {
    startSeconds += seconds;
    startCoulombs += amperes * seconds;
    starting = startSeconds < START_SECONDS;
    if (!starting && seconds < START_SECONDS) {
      filterBank.assumeLoad(startCoulombs / startSeconds, startSeconds);
    }
  }

  private void correct(FilterStep step, double volts) {
    if (Double.isNaN(volts)) {
      return;
    }
    // Under load, a voltage that contradicts the charge is more often the model's fault.
    boolean rested = restSeconds > REST_SECONDS;
    boolean claimed = rested && passedSinceSet < FRESH_GUESS_SOC;
    if (claimed || (filterBank.isSettled() && (unattended || rested))) {
      CellKalmanFilter filter = filterBank.whole();
      if (filter.contradicts(step, volts, claimed ? GUESS_SIGMAS : COUNT_SIGMAS)) {
        filterBank.split(filter.soc(), claimed ? 10 : 0.3, step.lastAmperes());
        capacity.loseCount();
        restSeconds = 0;
        passedSinceSet = FRESH_GUESS_SOC;
      }
    }
    unattended = false;
    if (unchecked && filterBank.isSettled()) {
      filterBank.contest(step.lastAmperes());
    }
    unchecked = false;
    boolean steep = !guessed && filterBank.isSettled() && filter().isSteep(cell);
    filterBank.correct(step, volts, steep && capacity.spans(filter().soc()));
  }

  private void detectFullOrEmpty(FilterStep step, CheckedReading sample, double meanVolts) {
    int highest = sample.extreme(1);
    boolean wasFull = full;
    full = fullEmpty.isFull(step, sample.volts()[highest], meanVolts, celsius, filter());
    if (full) {
      double soc = fullEmpty.fullSoc(step, sample.volts()[highest], filter());
      if (!wasFull || Math.abs(filter().fullSurprise(soc)) > FULL_BAND) {
        boolean apart = sample.volts()[highest] - meanVolts > APART_VOLTS;
        takeFull(soc, spread.soc(highest), apart, !wasFull);
      }
      capacity.full(1 - filter().state.mean[CellKalmanFilter.HEADROOM]);
    }
    int lowest = sample.extreme(-1);
    double ahead = spread.soc(lowest);
    double soc =
        fullEmpty.emptySoc(step, sample.volts()[lowest], ahead, meanVolts, celsius, filter());
    if (!Double.isNaN(soc) && !empty) {
      CellKalmanFilter filter = filterBank.settle();
      boolean measured = capacity.empty(soc - ahead, filter);
      boolean counted = holds(filter, soc - ahead - filter.soc(), EMPTY_SIGMA);
      filter.correctSoc(soc - ahead, EMPTY_SIGMA, counted && !measured && capacity.spans(soc));
    }
    empty = !Double.isNaN(soc) || (empty && filter().soc() < 0.3);
  }

  /**
   * Takes the charge of a full cell.
   *
   * @param ahead how much fuller than the median one it is thought to be
   * @param apart whether its voltage shows that the median one is not full
   */
  private void takeFull(double soc, double ahead, boolean apart, boolean arrived) {
    CellKalmanFilter filter = filterBank.settle();
    boolean shifted = false;
    if (filter.hasHeadroom()) {
      shifted = !guessed && filter.doubtHeadroom(soc, apart);
    } else if (spread.size() > 1) {
      // Neither the charge count nor the comparison of the cells is trusted alone.
      double most = Math.min(soc - filter.soc(), filter.isVague() ? MOST_VAGUE_LEAD : 1);
      double lead = Math.max(0, Math.min(ahead, most));
      filter.state.set(CellKalmanFilter.HEADROOM, lead, HEADROOM_SIGMA);
    }
    boolean counted = !shifted && holds(filter, filter.fullSurprise(soc), HEADROOM_SIGMA);
    filter.correctFull(soc, FULL_SIGMA, counted && arrived && capacity.spans(filter.soc()));
  }

  /**
   * Handles a full or empty cell. If that shows the count to be far off, what was learned from the
   * count is dropped. Returns whether the count may be used to estimate the capacity.
   */
  private boolean holds(CellKalmanFilter filter, double surprise, double sigma) {
    boolean misplaced = Math.abs(surprise) > MISPLACED_SOC + sigma;
    boolean holds = !guessed && !misplaced;
    if (misplaced) {
      filter.forgetCurve();
      if (guessed) {
        filter.forgetOffset();
        filter.state.set(CellKalmanFilter.SOC, filter.soc(), 1);
      }
    }
    guessed = false;
    return holds;
  }
}
