package bms.gauge.track;

import bms.gauge.model.Profile;

/**
 * The median cell's capacity. A discharge from full to empty measures it, whatever the model's
 * errors. Between such discharges, or without any, the filter's estimate takes over.
 */
final class CapacityEstimator {
  /**
   * After this many capacities have passed since a measurement, the filter's estimate counts in
   * full.
   */
  private static final double TRUSTED_TURNOVER = 20;

  /** How much a capacity may change from one discharge to the next, as it does after a rest. */
  private static final double CHANGE_SHARE = 0.02;

  private static final double MEASURED_SHARE = 0.006;

  /** A count over more than this many capacities has drifted too far. */
  private static final double LONGEST_TURNOVER = 4;

  private static final double IDLE_RATE = 0.01;

  /** Two known states of charge give the capacity only if they lie this far apart. */
  private static final double LEAST_SPAN = 0.3;

  private final Profile profile;
  private double measuredAh;
  private double turnover = TRUSTED_TURNOVER;

  /** The state of charge at which the count began; 0 while there is no count. */
  private double startSoc;

  private double lowestKnown = 1;
  private double highestKnown;
  private double netAh;
  private double passedAh;
  private double busySeconds;

  CapacityEstimator(Profile profile) {
    this.profile = profile;
    measuredAh = profile.capacityAh();
  }

  /** The capacity against which the filter counts charge. */
  double measuredAh() {
    return measuredAh;
  }

  double ah(CellKalmanFilter filter) {
    return measuredAh / (1 + filter.gain() * Math.pow(turnover / TRUSTED_TURNOVER, 2));
  }

  void count(double amperes, double seconds) {
    if (Math.abs(amperes) > IDLE_RATE * profile.capacityAh()) {
      double ah = amperes * seconds / 3600;
      netAh += ah;
      passedAh += Math.abs(ah);
      busySeconds += seconds;
      turnover = Math.min(TRUSTED_TURNOVER, turnover + Math.abs(ah) / measuredAh);
    }
    if (passedAh > LONGEST_TURNOVER * measuredAh) {
      startSoc = 0;
    }
  }

  /**
   * Notes a known state of charge, and returns whether the known ones span enough of the capacity.
   */
  boolean spans(double soc) {
    lowestKnown = Math.min(lowestKnown, soc);
    highestKnown = Math.max(highestKnown, soc);
    return highestKnown - lowestKnown > LEAST_SPAN;
  }

  void full(double soc) {
    lowestKnown = soc;
    highestKnown = soc;
    startSoc = soc;
    netAh = 0;
    passedAh = 0;
    busySeconds = 0;
  }

  void loseCount() {
    full(0);
    lowestKnown = 1;
  }

  /** Ends the count, if there is one, and gives the filter its result. Returns whether it did. */
  boolean empty(double soc, CellKalmanFilter filter) {
    double counted = -netAh / (startSoc - soc);
    double share = counted / profile.capacityAh();
    boolean measured = startSoc - soc > 0.5 && share > 0.3 && share < 2;
    if (measured) {
      double drift = filter.offsetSigma() * busySeconds / 3600 / -netAh;
      double noise = MEASURED_SHARE * MEASURED_SHARE + drift * drift / 4;
      double priorVariance = CHANGE_SHARE * CHANGE_SHARE + filter.gainVariance();
      double before = ah(filter);
      measuredAh = before + (counted - before) * priorVariance / (priorVariance + noise);
      turnover = 0;
      filter.trustCapacity(Math.sqrt(priorVariance * noise / (priorVariance + noise)));
    }
    loseCount();
    return measured;
  }

  static final int FLAT_LENGTH = 6;

  double[] flat() {
    return new double[] {measuredAh, turnover, startSoc, netAh, passedAh, busySeconds};
  }

  void load(double[] flat) {
    measuredAh = flat[0];
    turnover = flat[1];
    startSoc = flat[2];
    netAh = flat[3];
    passedAh = flat[4];
    busySeconds = flat[5];
  }
}
