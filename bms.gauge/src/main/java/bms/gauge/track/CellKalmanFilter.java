package bms.gauge.track;

import bms.gauge.model.CellDynamics;
import bms.gauge.model.CellModel;
import bms.gauge.model.Gaussian;
import bms.gauge.model.ModelParameter;
import bms.gauge.model.Profile;

/**
 * An extended Kalman filter on the median cell. The model's errors are states too: a part that
 * fades, and the {@link CurveError}. An hour at one voltage therefore counts as one measurement,
 * and not as thousands.
 */
final class CellKalmanFilter {
  static final int SOC = 0;
  private static final int FAST = 1;
  private static final int MEDIUM = 2;
  private static final int SLOW = 3;
  private static final int HYSTERESIS = 4;

  /** The current sensor's offset, in amperes. */
  static final int OFFSET = 5;

  /** By what share the charge moves faster than the count says. */
  private static final int GAIN = 6;

  /** By what share the voltage drops are larger than the profile's. */
  private static final int RESISTANCE = 7;

  /**
   * The model's error at rest, and the part that grows with the load, each in standard deviations.
   */
  private static final int REST_ERROR = 8;

  private static final int LOAD_ERROR = 9;

  /** The slow drops' further share. Their ageing would otherwise be taken for lost capacity. */
  private static final int SLOW_RESISTANCE = 10;

  /** By what share the hysteresis is wider than the profile's. */
  private static final int HYSTERESIS_WIDTH = 11;

  /** What the median cell lacks of full when the first cell of its string is full. */
  static final int HEADROOM = 12;

  private static final int CURVE = 13;
  static final int SIZE = CURVE + CurveError.SIZE;

  /** A sensor errs by a share of its range, and that of a small cell by some milliamperes more. */
  private static final double OFFSET_RATE = 0.004;

  private static final double OFFSET_AMPERES = 0.022;
  private static final double MOST_OFFSET_RATE = 0.009;
  private static final double OFFSET_SECONDS = 200 * 86_400;
  private static final double HEADROOM_DRIFT = 0.003;
  private static final double HYSTERESIS_SIGMAS = 1.5;

  /** Voltages correct the capacity only where the profile's error equals less charge than this. */
  private static final double TRUSTED_SOC = 0.03;

  private static final double SENSOR_GAIN = 0.007;
  private static final double CAPACITY_DRIFT = 0.003;
  private static final double RESISTANCE_SHARE = 0.8;

  /** This much of a profile's error under load comes and goes, and is not the cell's resistance. */
  private static final double PASSING_DROP_SHARE = 0.055;

  private static final double RESISTANCE_DRIFT = 0.03;

  private static final double SLOW_RESISTANCE_DRIFT = 0.06;
  private static final double LOAD_SIGMAS = 0.5;
  private static final double REST_ERROR_SOC = 0.2;
  private static final double REST_ERROR_SECONDS = 6 * 3600;
  private static final double LOAD_ERROR_SECONDS = 250;
  private static final double SOC_ERROR = 0.009;
  private static final double NOISE_VOLTS = 0.005;

  /** The model's error lasts for many seconds, so one second's noise is this multiple of it. */
  private static final double NOISE_SIGMAS = 4;

  private static final double LEAST_WIDTH = 0.02;
  private static final double NOISE_SHARE = 0.6;
  private static final double COUNT_NOISE = 0.003;
  private static final double START_RATE = 0.7;

  /** How far the loads before and after a start differ: a C-rate, plus a share of the load. */
  private static final double LIKE_RATE = 0.35;

  private static final double LIKE_SHARE = 0.4;
  private static final double CALM_VOLTS = 0.02;
  private static final double WILD_SIGMAS = 4;

  final Gaussian state;
  private final Profile profile;
  private final CurveError curve;

  /** The standard deviation of an offset of which nothing is known. */
  private final double offsetAmperes;

  private CellKalmanFilter(
      Profile profile, CurveError curve, double offsetAmperes, Gaussian state) {
    this.profile = profile;
    this.curve = curve;
    this.offsetAmperes = offsetAmperes;
    this.state = state;
  }

  /** For a cell of which nothing has been learnt, in a battery of this capacity. */
  static CellKalmanFilter fresh(Profile profile, double designAh) {
    double rate = Math.min(MOST_OFFSET_RATE, Math.hypot(OFFSET_RATE, OFFSET_AMPERES / designAh));
    CellKalmanFilter filter =
        new CellKalmanFilter(
            profile,
            new CurveError(profile, CURVE),
            rate * profile.capacityAh(),
            new Gaussian(SIZE));
    double dropShare = profile.uncertainty().dropShare();
    filter.state.set(
        RESISTANCE, 0, RESISTANCE_SHARE * Math.max(dropShare / 3, dropShare - PASSING_DROP_SHARE));
    filter.state.set(HYSTERESIS_WIDTH, 0, HYSTERESIS_SIGMAS * dropShare);
    filter.trustCapacity(profile.uncertainty().capacityShare());
    filter.forgetOffset();
    filter.forgetCurve();
    filter.forgetLoad(0);
    return filter;
  }

  CellKalmanFilter with(Gaussian other) {
    return new CellKalmanFilter(profile, curve, offsetAmperes, other);
  }

  void forgetOffset() {
    state.set(OFFSET, 0, offsetAmperes);
  }

  void forgetCurve() {
    curve.forget(state);
  }

  void trustCapacity(double share) {
    state.set(GAIN, 0, Math.hypot(share, SENSOR_GAIN));
  }

  /** For a cell whose last minutes are unknown. A present load has probably been there before. */
  void forgetLoad(double amperes) {
    double usual = START_RATE * profile.capacityAh();
    double guess = Math.max(-usual, Math.min(usual, amperes)) / 2;
    state.set(SLOW, guess, usual);
    state.set(MEDIUM, guess, usual);
    state.set(FAST, amperes, usual);
    state.couple(MEDIUM, SLOW, 1);
    state.set(HYSTERESIS, 0, 0.8);
    state.set(REST_ERROR, 0, 1);
    state.set(LOAD_ERROR, 0, 1);
  }

  /**
   * The load before an unknown start was probably like the mean one since. Returns as {@link
   * #correct} does.
   */
  double assumeLoad(double amperes, double seconds) {
    double[] slopes = new double[SIZE];
    slopes[SLOW] = 1;
    double sigma =
        Math.exp(-seconds / CellDynamics.SLOW_SECONDS)
            * (LIKE_RATE * profile.capacityAh() + LIKE_SHARE * Math.abs(amperes));
    double surprise = amperes - state.mean[SLOW];
    double variance = state.variance(SLOW) + sigma * sigma;
    state.correct(slopes, surprise, variance, i -> i == GAIN);
    bound();
    return -0.5 * (surprise * surprise / variance + Math.log(variance));
  }

  /** Sets the lags and the hysteresis for a full cell, whose last current was a small charge. */
  void charged() {
    for (int lag = FAST; lag <= SLOW; lag++) {
      state.set(lag, 0, 0.05 * profile.capacityAh());
    }
    state.set(HYSTERESIS, -1, 0.3);
  }

  double soc() {
    return state.mean[SOC];
  }

  double dropFactor() {
    return 1 + state.mean[RESISTANCE];
  }

  double gain() {
    return state.mean[GAIN];
  }

  double gainVariance() {
    return state.variance(GAIN);
  }

  /** Whether a string has been full, so that its headroom is known. */
  boolean hasHeadroom() {
    return state.variance(HEADROOM) > 0;
  }

  double offsetSigma() {
    return Math.sqrt(state.variance(OFFSET));
  }

  /** Whether the curve is so steep here that the profile's error hardly moves the charge. */
  boolean isSteep(CellModel cell) {
    return curve.priorVolts(soc()) < TRUSTED_SOC * cell.slope(soc(), LEAST_WIDTH);
  }

  /** Whether the load is so light that even a poor guess of its drop hardly moves the voltage. */
  boolean isCalm(CellModel cell, double amperes) {
    double drop = -cell.drop(soc(), -amperes, CellDynamics.discharging(-amperes));
    return drop * profile.uncertainty().dropShare() < CALM_VOLTS;
  }

  /** Whether a voltage says little of the charge over most of the curve. */
  boolean isVague() {
    return curve.isVague();
  }

  /** Whether no charge near this one could give the voltage, even if the model were far off. */
  boolean contradicts(FilterStep step, double volts, double sigmas) {
    CellModel cell = step.cell();
    CellDynamics dynamics = dynamics();
    double drop = dropFactor() * cell.drop(soc(), step.lastAmperes(), dynamics);
    double margin = sigmas * profile.uncertainty().volts() + Math.abs(drop);
    double width = 0.02 + 2 * Math.sqrt(state.variance(SOC));
    double surface = cell.surface(soc(), dynamics);
    return volts - drop < cell.restingVolts(surface - width, -1) - margin
        || volts - drop > cell.restingVolts(surface + width, 1) + margin;
  }

  CellDynamics dynamics() {
    double[] x = state.mean;
    return new CellDynamics(x[FAST], x[MEDIUM], x[SLOW], x[HYSTERESIS]);
  }

  void predict(FilterStep step) {
    double[] x = state.mean;
    double amperes = step.amperes() - x[OFFSET];
    double perAmpere = step.seconds() / 3600 / step.capacityAh();
    double moved = amperes * perAmpere;
    x[SOC] += moved * (1 + x[GAIN]);
    state.couple(SOC, OFFSET, -perAmpere);
    state.couple(SOC, GAIN, moved);
    state.widen(SOC, COUNT_NOISE * COUNT_NOISE * (Math.abs(moved) + step.seconds() / 86_400));
    follow(FAST, amperes, step.seconds() / CellDynamics.FAST_SECONDS);
    follow(MEDIUM, amperes, step.seconds() / CellDynamics.MEDIUM_SECONDS);
    follow(SLOW, amperes, step.seconds() / CellDynamics.SLOW_SECONDS);
    double turn = moved / CellDynamics.HYSTERESIS_SHARE;
    x[HYSTERESIS] = Math.max(-1, Math.min(1, x[HYSTERESIS] + turn));
    state.scale(HYSTERESIS, Math.exp(-Math.abs(turn)));
    fade(REST_ERROR, Math.abs(moved) / REST_ERROR_SOC + step.seconds() / REST_ERROR_SECONDS, 1);
    fade(LOAD_ERROR, step.seconds() / LOAD_ERROR_SECONDS, 1);
    fade(OFFSET, step.seconds() / OFFSET_SECONDS, offsetAmperes);
    if (hasHeadroom()) {
      state.widen(HEADROOM, HEADROOM_DRIFT * HEADROOM_DRIFT * step.seconds() / 86_400);
    }
    curve.age(state, Math.abs(moved));
    state.widen(GAIN, CAPACITY_DRIFT * CAPACITY_DRIFT * Math.abs(moved));
    state.widen(RESISTANCE, RESISTANCE_DRIFT * RESISTANCE_DRIFT * Math.abs(moved));
    state.widen(SLOW_RESISTANCE, SLOW_RESISTANCE_DRIFT * SLOW_RESISTANCE_DRIFT * Math.abs(moved));
    bound();
  }

  private void follow(int lag, double amperes, double timeConstants) {
    double kept = Math.exp(-timeConstants);
    state.mean[lag] = amperes + (state.mean[lag] - amperes) * kept;
    state.scale(lag, kept);
  }

  private void fade(int i, double timeConstants, double sigma) {
    double kept = Math.exp(-timeConstants);
    state.mean[i] *= kept;
    state.scale(i, kept);
    state.widen(i, sigma * sigma * (1 - kept * kept));
  }

  /**
   * Takes the step's voltage, and returns the logarithm of how likely that was.
   *
   * @param counted whether the charge is known here, and the count leads back to another known one
   */
  double correct(FilterStep step, double volts, boolean counted) {
    double[] x = state.mean;
    CellModel cell = step.cell();
    CellDynamics dynamics = dynamics();
    double surface = cell.surface(x[SOC], dynamics);
    double drop = cell.drop(x[SOC], step.lastAmperes() - x[OFFSET], dynamics);
    // A slope at one point would mistake each small bump of the curve for a real feature.
    double width = Math.max(LEAST_WIDTH, Math.sqrt(3 * state.variance(SOC)));
    double slope = cell.slope(x[SOC], width);
    double load =
        Math.abs(cell.drop(x[SOC], dynamics.medium(), dynamics))
            + slope * Math.abs(surface - x[SOC]);
    double[] slopes = new double[SIZE];
    double learned = curve.volts(state, x[SOC] + width) - curve.volts(state, x[SOC] - width);
    slopes[SOC] = Math.max(0, slope + learned / (2 * width));
    curve.addSlopes(slopes, surface);
    slopes[FAST] = profile.fastFactor().at(x[SOC]) * cell.of(ModelParameter.FAST);
    slopes[MEDIUM] =
        profile.slowFactor().at(x[SOC]) * cell.of(ModelParameter.MEDIUM)
            + slope * cell.of(ModelParameter.MEDIUM_DIFFUSION);
    slopes[SLOW] =
        profile.slowFactor().at(x[SOC]) * cell.of(ModelParameter.SLOW)
            + slope * cell.of(ModelParameter.SLOW_DIFFUSION);
    double hysteresisVolts = profile.hysteresisVolts().at(surface);
    slopes[HYSTERESIS] = hysteresisVolts * (1 + x[HYSTERESIS_WIDTH]);
    slopes[HYSTERESIS_WIDTH] = hysteresisVolts * (1 + x[HYSTERESIS]);
    slopes[RESISTANCE] = drop;
    slopes[SLOW_RESISTANCE] = cell.slowDrop(x[SOC], dynamics);
    slopes[REST_ERROR] = Math.hypot(curve.passingVolts(), SOC_ERROR * slope);
    slopes[LOAD_ERROR] = LOAD_SIGMAS * profile.uncertainty().dropShare() * load;
    double surprise =
        volts
            - cell.restingVolts(surface, x[HYSTERESIS])
            - curve.volts(state, surface)
            - slopes[HYSTERESIS_WIDTH] * x[HYSTERESIS_WIDTH]
            - dropFactor() * drop
            - slopes[SLOW_RESISTANCE] * x[SLOW_RESISTANCE]
            - slopes[REST_ERROR] * x[REST_ERROR]
            - slopes[LOAD_ERROR] * x[LOAD_ERROR];
    double noise =
        step.noiseFactor()
                * (NOISE_VOLTS
                    + NOISE_SIGMAS * slopes[REST_ERROR]
                    + NOISE_SHARE * (Math.abs(drop) + load))
            + step.jumpVolts();
    double expected = state.spread(slopes) + noise * noise;
    double variance = Math.max(expected, Math.pow(surprise / WILD_SIGMAS, 2));
    // Where the curve flattens, the gain can turn against the voltage and pin the charge there.
    boolean contrary = state.link(SOC, slopes) < 0;
    // A voltage that is far off shows that the supposedly known state of charge is wrong.
    boolean teaches = counted && surprise * surprise < 4 * expected;
    state.correct(
        slopes,
        surprise,
        variance,
        i -> (i == GAIN && !teaches) || (contrary && (i == SOC || i == OFFSET || i == GAIN)));
    bound();
    return -0.5 * (surprise * surprise / variance + Math.log(variance / (noise * noise)));
  }

  /** How far the median cell lies above its estimate, given the fullest cell's charge. */
  double fullSurprise(double soc) {
    return soc - state.mean[HEADROOM] - soc();
  }

  /**
   * Widens the headroom if a full cell shows a larger error than the count can have, and returns
   * whether that explains it. The headroom may shrink, but grows only if the cells are seen apart.
   */
  boolean doubtHeadroom(double soc, boolean apart) {
    double surprise = fullSurprise(soc);
    double excess = surprise * surprise - 4 * state.spread(fullSlopes());
    double most = surprise < 0 ? Math.pow(state.mean[HEADROOM], 2) : apart ? 1 : 0;
    state.widen(HEADROOM, Math.max(0, Math.min(most, excess)));
    return excess > 0 && excess < most;
  }

  private static double[] fullSlopes() {
    double[] slopes = new double[SIZE];
    slopes[SOC] = 1;
    slopes[HEADROOM] = 1;
    return slopes;
  }

  /** Takes the charge of the first cell to be full. See {@link #correct} for the flag. */
  void correctFull(double soc, double sigma, boolean counted) {
    correctKnown(fullSlopes(), fullSurprise(soc), sigma, counted);
  }

  /** Takes a state of charge that is known by other means. See {@link #correct} for the flag. */
  void correctSoc(double soc, double sigma, boolean counted) {
    double[] slopes = new double[SIZE];
    slopes[SOC] = 1;
    correctKnown(slopes, soc - soc(), sigma, counted);
  }

  private void correctKnown(double[] slopes, double surprise, double sigma, boolean counted) {
    state.widen(SOC, Math.max(0, surprise * surprise / 9 - state.spread(slopes)));
    state.correct(
        slopes, surprise, state.spread(slopes) + sigma * sigma, i -> i == GAIN && !counted);
    bound();
  }

  private void bound() {
    double[] x = state.mean;
    x[SOC] = Math.max(-0.02, Math.min(1.01, x[SOC]));
    x[HYSTERESIS] = CellDynamics.bounded(x[HYSTERESIS], x[SOC]);
    x[HYSTERESIS_WIDTH] = Math.max(-1, Math.min(3, x[HYSTERESIS_WIDTH]));
    x[HEADROOM] = Math.max(0, x[HEADROOM]);
    x[GAIN] = Math.max(-0.5, Math.min(1, x[GAIN]));
    x[RESISTANCE] = Math.max(-0.9, Math.min(9, x[RESISTANCE]));
    x[SLOW_RESISTANCE] = Math.max(-dropFactor(), Math.min(9, x[SLOW_RESISTANCE]));
  }
}
