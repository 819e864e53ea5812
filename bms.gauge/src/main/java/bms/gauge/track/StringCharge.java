package bms.gauge.track;

import bms.gauge.model.CellDynamics;

/**
 * What a string holds, in the ampere-hours of the profile's cell. It is empty when its first cell
 * is, and full when its first cell is.
 *
 * @param strandedAh what the present load cannot get at, at the present temperature
 * @param sigma of the state of charge, from 0 to 1
 */
record StringCharge(double remainingAh, double fullAh, double strandedAh, double sigma) {
  /**
   * The comparison of the cells overrules the last full charge only if they differ by this much.
   */
  private static final double DOUBT = 0.08;

  static StringCharge of(BatteryEstimator battery, double loadAmperes) {
    CellKalmanFilter filter = battery.filter();
    CellSpread spread = battery.spread();
    double meanAh = battery.capacity.ah(filter);
    double remaining = Double.MAX_VALUE;
    double room = Double.MAX_VALUE;
    double smallest = Double.MAX_VALUE;
    int weakest = 0;
    for (int i = 0; i < spread.size(); i++) {
      double ah = meanAh * spread.capacityFactor(i);
      double held = ah * (filter.soc() + spread.soc(i));
      weakest = held < remaining ? i : weakest;
      remaining = Math.min(remaining, held);
      room = Math.min(room, ah - held);
      smallest = Math.min(smallest, ah);
    }
    if (filter.hasHeadroom()) {
      // On a flat curve only the last full charge shows which cell is ahead, and how far.
      double counted = meanAh * filter.fullSurprise(1);
      room = filter.isVague() ? counted : Math.min(counted, room + meanAh * DOUBT);
    }
    double stranded =
        battery
            .cell()
            .socAt(
                battery.profile.ratings().emptyVolts(),
                loadAmperes,
                CellDynamics.discharging(loadAmperes),
                filter.dropFactor() * spread.dropFactor(weakest));
    return new StringCharge(
        remaining,
        Math.max(remaining + room, smallest / 20),
        stranded * meanAh * spread.capacityFactor(weakest),
        Math.sqrt(battery.socVariance() + spread.socVariance()));
  }
}
