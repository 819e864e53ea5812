package bms.gauge.track;

import bms.api.Chemistry;
import bms.gauge.model.Curve;
import bms.gauge.model.Profile;

/** Detects a full or an empty cell, which fixes the state of charge better than any model. */
final class FullEmptyDetector {
  private static final double TAPER_RATE = 1.0 / 15;
  private static final double TAPER_SECONDS = 30;

  /** No current, as a sensor with an offset may read it. */
  private static final double IDLE_RATE = 0.015;

  /** In the cold a cell reaches its full voltage long before it is full. */
  private static final double TAPER_CELSIUS = 10;

  /** If more than this is left in the cell, the load or the cold has caused the end voltage. */
  private static final double MOST_STRANDED = 0.06;

  /** The same limit, if the voltage drop is some standard deviations above the profile's. */
  private static final double MOST_STRANDED_AT_WORST = 0.15;

  private static final double DROP_SIGMAS = 2;

  /** Cells differ most in the cold. */
  private static final double COLD_DROP_SIGMAS = 4;

  /**
   * A full LFP cell is above this. A profile made from a discharge alone may end on the plateau.
   */
  private static final double LFP_FULL_VOLTS = 3.42;

  /** An LFP cell that is not full falls below this soon after its current has stopped. */
  private static final double LFP_FLOAT_VOLTS = 3.37;

  private static final double FLOAT_SECONDS = 3600;

  /** A cell that ends this far from what the other cells predict says nothing about the string. */
  private static final double MOST_APART = 0.15;

  private static final double LEAST_FULL_SOC = 0.985;

  private final Profile profile;
  private final Curve socByVolts;
  private final boolean lfp;
  private final double fullVolts;
  private final LeapCheck highestLeap = new LeapCheck();
  private final LeapCheck lowestLeap = new LeapCheck();
  private double taperSeconds;
  private double floatSeconds;
  private double lastLowest = Double.NaN;

  FullEmptyDetector(Profile profile) {
    this.profile = profile;
    socByVolts = profile.openVolts().inverse();
    lfp = profile.ratings().chemistry() == Chemistry.LFP;
    fullVolts =
        lfp
            ? LFP_FULL_VOLTS
            : Math.min(profile.ratings().fullVolts() - 0.02, profile.openVolts().at(1));
  }

  /** Whether the highest cell has stood at a full cell's voltage for a while. */
  boolean isFull(
      FilterStep step, double highest, double meanVolts, double celsius, CellKalmanFilter filter) {
    double rate = step.amperes() / profile.capacityAh();
    boolean sound =
        !highestLeap.hasLeapt(highest - meanVolts, step)
            && celsius > TAPER_CELSIUS
            && rate > -IDLE_RATE;
    boolean tapered = sound && highest >= fullVolts;
    if (tapered && rate >= TAPER_RATE) {
      // A charger may stop before any taper. The largest likely rise under load is then subtracted.
      double drop = step.cell().drop(1, step.lastAmperes(), filter.dynamics());
      tapered = highest - worstDropFactor(celsius) * Math.abs(drop) >= fullVolts;
    }
    boolean floating = sound && lfp && rate < IDLE_RATE && highest >= LFP_FLOAT_VOLTS;
    // One outlier after a long step must not be enough.
    double seconds = Math.min(step.seconds(), TAPER_SECONDS / 2);
    taperSeconds = tapered ? taperSeconds + seconds : 0;
    floatSeconds = floating ? floatSeconds + Math.min(step.seconds(), FLOAT_SECONDS / 2) : 0;
    return taperSeconds >= TAPER_SECONDS || floatSeconds >= FLOAT_SECONDS;
  }

  /** How full a cell is that has been found full at this voltage. */
  double fullSoc(FilterStep step, double highest, CellKalmanFilter filter) {
    double resting =
        highest
            - step.cell().drop(1, step.lastAmperes(), filter.dynamics())
            - profile.hysteresisVolts().at(1);
    return Math.max(LEAST_FULL_SOC, Math.min(1, socByVolts.extended(resting)));
  }

  /**
   * The lowest cell's state of charge if it has just run out, and else NaN.
   *
   * @param ahead how much fuller than the median one that cell is thought to be
   */
  double emptySoc(
      FilterStep step,
      double lowest,
      double ahead,
      double meanVolts,
      double celsius,
      CellKalmanFilter filter) {
    // An outlier comes suddenly; before a true end the voltage has been falling.
    boolean falling =
        !lowestLeap.hasLeapt(meanVolts - lowest, step) && lastLowest < profile.openVolts().at(0.08);
    lastLowest = lowest;
    double emptyVolts = Math.max(profile.ratings().emptyVolts(), profile.chemistryEmptyVolts());
    if (!falling || !(lowest <= emptyVolts) || step.lastAmperes() >= 0) {
      return Double.NaN;
    }
    double soc = step.cell().socAt(lowest, step.lastAmperes(), filter.dynamics(), 1);
    // Where the profile only guesses the drop, a hard pulse must not pass for the end.
    double most =
        step.cell().socAt(lowest, step.lastAmperes(), filter.dynamics(), worstDropFactor(celsius));
    double byOthers =
        step.cell().socAt(meanVolts, step.lastAmperes(), filter.dynamics(), 1) + ahead;
    return soc < MOST_STRANDED && most < MOST_STRANDED_AT_WORST && byOthers - soc < MOST_APART
        ? soc
        : Double.NaN;
  }

  private double worstDropFactor(double celsius) {
    double sigmas = celsius > TAPER_CELSIUS ? DROP_SIGMAS : COLD_DROP_SIGMAS;
    return 1 + sigmas * profile.uncertainty().dropShare();
  }

  /** Finds a voltage that jumps away from the others within seconds, which is a channel's fault. */
  private static final class LeapCheck {
    private static final double LEAP_VOLTS = 0.1;
    private static final double LEAP_SECONDS = 5;

    private double lastApart = Double.NaN;
    private boolean leapt;

    boolean hasLeapt(double apart, FilterStep step) {
      if (!Double.isNaN(apart)) {
        leapt =
            (leapt || step.seconds() < LEAP_SECONDS)
                && apart - lastApart > LEAP_VOLTS + step.jumpVolts();
        lastApart = leapt ? lastApart : apart;
      }
      return leapt;
    }
  }
}
