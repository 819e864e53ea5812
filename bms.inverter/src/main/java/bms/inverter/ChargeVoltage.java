package bms.inverter;

import bms.api.pack.Snapshot;

/**
 * Chooses the charge voltage. It is the pack's own, except where a family needs another to stop.
 * For that it remembers the voltages of a pack that can no longer be seen.
 */
final class ChargeVoltage {
  /** What SMA itself assumes of a battery that is silent. */
  private static final double UNKNOWN_PACK_VOLTS = 54;

  /** Above the resting voltage of all but a full pack, and below any chemistry's charge voltage. */
  private static final double OVER_NOMINAL = 1.07;

  /** For the difference between the inverter's voltmeter and ours. */
  private static final double MARGIN_VOLTS = 0.2;

  private final Family family;
  private double limitVolts = Double.NaN;
  private double packVolts = Double.NaN;
  private double nominalVolts = Double.NaN;
  private double heldVolts = Double.NaN;

  ChargeVoltage(Family family) {
    this.family = family;
  }

  void follow(Snapshot pack) {
    limitVolts = either(pack.limits().chargeVolts().value().orNaN(), limitVolts);
    packVolts = either(pack.reading().packVolts().orNaN(), packVolts);
    nominalVolts = either(pack.ratings().nominalVolts().orNaN(), nominalVolts);
  }

  /** Whether the pack's own voltage cannot be sent, so that the one sent needs a limit of 0 A. */
  boolean barsCharge(boolean dischargeStopped) {
    return !(Tenths.down(limitVolts) >= family.ranges.leastVolts()) || isRaised(dischargeStopped);
  }

  private boolean isRaised(boolean dischargeStopped) {
    return (dischargeStopped && family.has(Quirk.DISCHARGES_TO_VOLTAGE) && packVolts > own())
        || (family.has(Quirk.DISCHARGES_WITHOUT_LIMIT) && packVolts > own() + MARGIN_VOLTS);
  }

  private double own() {
    return Tenths.down(either(limitVolts, either(nominalVolts * OVER_NOMINAL, UNKNOWN_PACK_VOLTS)));
  }

  /**
   * NaN if no voltage is safe.
   *
   * @param flow 1 while the pack is seen to charge, -1 while it discharges, and otherwise 0
   */
  double volts(boolean chargeStopped, boolean dischargeStopped, int flow) {
    double volts = isRaised(dischargeStopped) ? Tenths.up(packVolts + MARGIN_VOLTS) : own();
    if (!chargeStopped) {
      heldVolts = Double.NaN;
    } else if (family.has(Quirk.IGNORES_ZEROS)) {
      volts = Tenths.TENTH;
    } else if (family.has(Quirk.CHARGES_TO_VOLTAGE)) {
      volts = Math.min(volts, held(flow));
    }
    return Math.max(family.ranges.leastVolts(), Math.min(family.ranges.mostChargeVolts(), volts));
  }

  /**
   * The pack's voltage when charging stopped. It is lowered while the pack charges and raised while
   * it discharges. If it simply followed the pack, it would drift and take the state of charge with
   * it.
   */
  private double held(int flow) {
    double present = Tenths.down(either(packVolts, nominalVolts));
    if (Double.isNaN(heldVolts)) {
      heldVolts = present;
    }
    if (flow > 0) {
      heldVolts = Math.min(heldVolts, Tenths.down(present - Tenths.TENTH));
    } else if (flow < 0) {
      heldVolts = Math.max(heldVolts, present);
    }
    return heldVolts;
  }

  private static double either(double first, double second) {
    return Double.isNaN(first) ? second : first;
  }
}
