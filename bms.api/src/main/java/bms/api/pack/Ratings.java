package bms.api.pack;

import bms.api.Chemistry;
import bms.api.Value;
import java.util.Optional;

/**
 * What a pack is made for, from its settings, its chemistry's presets and its device. A value that
 * is not known is not offered. A bank adds up its strings' capacities and currents, and takes the
 * highest of their voltages.
 *
 * @param chemistry empty for a bank whose strings differ
 * @param cells how many are in series; 0 if that is not known
 * @param lowestVolts the pack's voltage with every cell at its undervoltage trip
 * @param highestVolts the pack's voltage with every cell at its overvoltage trip
 * @param restAmperes the most that counts as no current
 */
public record Ratings(
    Optional<Chemistry> chemistry,
    int cells,
    Value capacityAh,
    Value nominalVolts,
    Value lowestVolts,
    Value highestVolts,
    Value chargeAmperes,
    Value dischargeAmperes,
    Value restAmperes) {
  /** The ratings of a pack that never had good settings. */
  public static final Ratings UNKNOWN =
      new Ratings(
          Optional.empty(),
          0,
          Value.NOT_OFFERED,
          Value.NOT_OFFERED,
          Value.NOT_OFFERED,
          Value.NOT_OFFERED,
          Value.NOT_OFFERED,
          Value.NOT_OFFERED,
          Value.NOT_OFFERED);
}
