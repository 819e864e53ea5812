package bms.gauge.cells;

import bms.api.Chemistry;
import bms.gauge.model.Curve;
import bms.gauge.model.Profile;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How much charge the median cell takes to cross each band of voltage, in each direction. It turns
 * a cell's distance in volts into one in charge. It starts as the profile, and is then learned from
 * the count; since it goes by voltage, it needs no state of charge and does not drift.
 */
final class MedianCurve {
  private static final int BANDS = 64;
  static final int FLOATS = 4 * BANDS + 3;

  /** After this many crossings, a band no longer depends on the profile. */
  private static final double LEARNED_CROSSINGS = 1.5;

  /**
   * Up to this many crossings, the outermost cells count too: they reach bands that the median cell
   * never does.
   */
  private static final double OUTER_CROSSINGS = 3;

  /**
   * If a band takes less than this share of the profile's charge, the profile is wrong there: even
   * a weak cell takes more.
   */
  private static final double REFUTING_SHARE = 0.25;

  /** On a curve without plateaus, crossing this part of a band is enough to refute the profile. */
  private static final double REFUTING_CROSSINGS = 0.3;

  private static final double REMEMBERED_CROSSINGS = 10;

  /** The charge that takes a cell from one side of its hysteresis to the other. */
  private static final double TURN = 0.06;

  /** Below this C-rate, the current sensor's offset would be taken for charge. */
  private static final double LEAST_RATE = 0.008;

  /**
   * A sweep ends once smaller currents have moved this much. Otherwise a string that trickles up by
   * day and is drained by night would seem to take ever more charge at one voltage.
   */
  private static final double MOST_UNCOUNTED = 0.002;

  private static final double LEAST_SHIFT_VOLTS = 0.002;
  private static final double DROP_ERROR_SHARE = 0.2;
  private static final double LEARNED_ERROR_SHARE = 0.12;
  private static final double HALF_WIDTH_VOLTS = 0.002;

  /**
   * An LFP profile with a larger error may have its plateaus at other voltages than these cells.
   */
  private static final double FITTING_ERROR_SHARE = 0.3;

  /**
   * With such a profile, a band that is not learned yet may be this steep (in volts for a whole
   * capacity), or may hold this much of a plateau's charge.
   */
  private static final double KNEE_SLOPE = 15;

  private static final double PLATEAU_CHARGE = 0.05;

  private final Profile profile;
  private final boolean hasPlateaus;
  private final boolean plateausKnown;
  private final double[] edges;
  private final Curve band;
  private final double profileErrorShare;

  /** By direction, discharging first, and by band. */
  private final double[][] profileCharges = new double[2][BANDS];

  private final double[][] charges = new double[2][BANDS];
  private final double[][] crossings = new double[2][BANDS];

  /** The charge below each edge, in the present direction. */
  private final double[] below = new double[BANDS + 1];

  /** The charge below each edge, if every band that is not learned yet is steep. */
  private final double[] surelyBelow = new double[BANDS + 1];

  /** The voltage drop under which the curve was learned. Its error has shifted the curve. */
  private double usualLoadVolts;

  private int direction;
  private double uncounted;

  /** The charge that has moved against the present direction. At {@link #TURN} that reverses. */
  private double turned = TURN / 2;

  /** The sweeps of the lowest, the median and the highest cell. */
  private final List<Sweep> sweeps = List.of(new Sweep(-1), new Sweep(0), new Sweep(1));

  /** The furthest point that a cell has reached since the last turn. */
  private static final class Sweep {
    final int side;
    double band = Double.NaN;

    /** The cell's charge at that point, relative to its present charge. */
    double position;

    Sweep(int side) {
      this.side = side;
    }
  }

  /**
   * How steep the curve is between two voltages, in volts for a whole capacity.
   *
   * @param least the flattest that it may be, since the voltages at rest are not known exactly
   * @param errorShare the standard deviation of the slope, as a share of it
   * @param guessed whether it may turn out quite different once it is learned
   */
  record Slope(double volts, double least, double most, double errorShare, boolean guessed) {}

  MedianCurve(Profile profile) {
    this.profile = profile;
    edges = edges(profile.ratings().chemistry());
    band = new Curve(edges, IntStream.rangeClosed(0, BANDS).asDoubleStream().toArray());
    for (int side = 0; side < 2; side++) {
      for (int i = 0; i < BANDS; i++) {
        profileCharges[side][i] = profileSoc(edges[i + 1], side) - profileSoc(edges[i], side);
      }
    }
    double slope = (profile.openVolts().at(0.8) - profile.openVolts().at(0.2)) / 0.6;
    profileErrorShare =
        Math.min(1, LEARNED_ERROR_SHARE + 4 * profile.uncertainty().volts() / Math.abs(slope));
    hasPlateaus = profile.ratings().chemistry() == Chemistry.LFP;
    plateausKnown = !hasPlateaus || profileErrorShare < FITTING_ERROR_SHARE;
    sum();
  }

  boolean fitsProfile() {
    return plateausKnown;
  }

  /** The saved state goes by these bands, so they depend on the chemistry alone. */
  private static double[] edges(Chemistry chemistry) {
    double empty = chemistry.emptyVolts();
    return IntStream.rangeClosed(0, BANDS)
        .mapToDouble(i -> i / (double) BANDS)
        .map(
            x ->
                chemistry == Chemistry.LFP
                    ? 3.28 + 0.04 * Math.sinh(6.9 * x - 3.9)
                    : empty * (0.95 + 0.7 * x))
        .toArray();
  }

  private double profileSoc(double volts, int side) {
    double low = -0.2;
    double high = 1.2;
    for (int i = 0; i < 20; i++) {
      double soc = (low + high) / 2;
      if (profile.openVolts().extended(soc) + 2 * side * profile.hysteresisVolts().at(soc)
          < volts) {
        low = soc;
      } else {
        high = soc;
      }
    }
    return low;
  }

  void learn(AveragingWindow window) {
    double sign = 2 * direction - 1;
    boolean moving = window.passed() > LEAST_RATE * window.seconds() / 3600;
    uncounted += moving ? 0 : window.moved();
    if (window.passed() > 5 * TURN
        || (moving && !window.hasVolts())
        || Math.abs(uncounted) > MOST_UNCOUNTED) {
      sweeps.forEach(sweep -> sweep.band = Double.NaN);
      uncounted = 0;
    }
    if (!moving) {
      return;
    }
    if (window.hasVolts()) {
      usualLoadVolts += Math.min(1, 2 * window.passed()) * (window.loadVolts() - usualLoadVolts);
    }
    turned = Math.max(0, turned - sign * window.moved());
    if (turned >= TURN) {
      direction = 1 - direction;
      turned = 0;
      sweeps.forEach(sweep -> sweep.band = Double.NaN);
    } else if (turned == 0 && window.hasVolts()) {
      for (Sweep sweep : sweeps) {
        if (sweep.side == 0 || !plateausKnown || !hasPlateaus) {
          double volts = window.restingVolts() + window.outermost(sweep.side);
          advance(sweep, band.at(volts), window.position(), sign);
        }
      }
    }
    sweeps.forEach(sweep -> sweep.position -= window.moved());
    sum();
  }

  /** A sweep only goes forward, so that noise does not count as crossings. */
  private void advance(Sweep sweep, double to, double position, double sign) {
    double charge = sign * (position - sweep.position);
    if (Double.isNaN(sweep.band)) {
      sweep.band = to;
    } else if (charge > 0) {
      double next = sweep.band + sign * Math.max(1e-6, sign * (to - sweep.band));
      double low = Math.min(sweep.band, next);
      double high = Math.max(sweep.band, next);
      double volts = volts(high) - volts(low);
      for (int i = Math.max(0, (int) low); i < Math.min(BANDS, high); i++) {
        if (sweep.side != 0 && crossings[direction][i] > OUTER_CROSSINGS) {
          continue;
        }
        double crossed = Math.min(high, i + 1) - Math.max(low, i);
        double kept = Math.min(1, REMEMBERED_CROSSINGS / (crossings[direction][i] + crossed));
        double share = crossed * (edges[i + 1] - edges[i]) / volts;
        if (sweep.side != 0 && plateausKnown && !refutesProfile(i, share * charge / crossed)) {
          continue;
        }
        charges[direction][i] = kept * (charges[direction][i] + share * charge);
        crossings[direction][i] = kept * (crossings[direction][i] + crossed);
      }
      sweep.band = next;
    } else {
      return;
    }
    sweep.position = position;
  }

  private boolean refutesProfile(int i, double charge) {
    return !hasPlateaus && charge < REFUTING_SHARE * profileCharges[direction][i];
  }

  private double volts(double at) {
    int i = Math.max(0, Math.min(BANDS - 1, (int) at));
    return edges[i] + (at - i) * (edges[i + 1] - edges[i]);
  }

  private void sum() {
    for (int i = 0; i < BANDS; i++) {
      double volts = edges[i + 1] - edges[i];
      double crossed = crossings[direction][i];
      double seen = charges[direction][i] / crossed;
      boolean refuted = crossed > REFUTING_CROSSINGS && refutesProfile(i, seen);
      double guess = refuted ? seen : profileCharges[direction][i];
      double sure = plateausKnown ? guess : Math.min(guess, volts / KNEE_SLOPE);
      below[i + 1] = below[i] + charge(i, guess);
      surelyBelow[i + 1] = surelyBelow[i] + charge(i, sure);
    }
  }

  /** The charge that a band holds. The guess fills in for the crossings that are still lacking. */
  private double charge(int i, double guess) {
    double lacking = Math.max(0, LEARNED_CROSSINGS - crossings[direction][i]);
    return Math.max(
        (edges[i + 1] - edges[i]) / CellVoltages.STEEPEST_VOLTS,
        (charges[direction][i] + lacking * guess) / (crossings[direction][i] + lacking));
  }

  /** The charge that lies above a voltage, up to full. */
  double room(double volts) {
    return between(below, volts, profile.ratings().fullVolts());
  }

  /** The charge that lies below a voltage, down to empty. */
  double held(double volts) {
    return between(below, profile.ratings().emptyVolts(), volts);
  }

  private double between(double[] sums, double lowVolts, double highVolts) {
    return at(sums, highVolts) - at(sums, lowVolts);
  }

  private double at(double[] sums, double volts) {
    double at = band.extended(volts);
    int i = Math.max(0, Math.min(BANDS - 1, (int) at));
    return sums[i] + (at - i) * (sums[i + 1] - sums[i]);
  }

  /** The slope between the median cell's voltage in a window and a voltage this far from it. */
  Slope slope(AveragingWindow window, double apart) {
    double middle = window.restingVolts() + apart / 2;
    double half = Math.max(HALF_WIDTH_VOLTS, Math.abs(apart) / 2);
    double unlearned = (unlearned(middle - half) + unlearned(middle + half)) / 2;
    double shift =
        LEAST_SHIFT_VOLTS
            + DROP_ERROR_SHARE * Math.max(usualLoadVolts, window.loadVolts())
            + unlearned * profile.uncertainty().volts()
            + profile.hysteresisVolts().at(window.soc()) * turned / TURN;
    double least = Double.MAX_VALUE;
    double most = 0;
    double sum = 0;
    for (int i = -1; i <= 1; i++) {
      double centre = middle + i * shift;
      double charge = between(below, centre - half, centre + half);
      least = Math.min(least, between(surelyBelow, centre - half, centre + half));
      most = Math.max(most, charge);
      sum += i == 0 ? 2 * charge : charge;
    }
    double mean = sum / 4;
    most += plateausKnown ? 0 : unlearned * PLATEAU_CHARGE;
    double scaleError = LEARNED_ERROR_SHARE + unlearned * (profileErrorShare - LEARNED_ERROR_SHARE);
    return new Slope(
        2 * half / mean,
        2 * half / most,
        2 * half / least,
        Math.hypot(scaleError, (most - least) / 2 / mean),
        !plateausKnown && unlearned > 0.2);
  }

  private double unlearned(double volts) {
    int i = Math.min(BANDS - 1, (int) band.at(volts));
    return Math.max(0, 1 - crossings[direction][i] / LEARNED_CROSSINGS);
  }

  void save(FloatBuffer out) {
    out.put(direction).put((float) turned).put((float) usualLoadVolts);
    for (double[] row : new double[][] {charges[0], charges[1], crossings[0], crossings[1]}) {
      Arrays.stream(row).forEach(value -> out.put((float) value));
    }
  }

  void load(FloatBuffer in) {
    direction = in.get() > 0 ? 1 : 0;
    turned = Math.abs(in.get());
    usualLoadVolts = Math.abs(in.get());
    for (double[] row : new double[][] {charges[0], charges[1], crossings[0], crossings[1]}) {
      Arrays.setAll(row, i -> Math.abs(in.get()));
    }
    sum();
  }
}
