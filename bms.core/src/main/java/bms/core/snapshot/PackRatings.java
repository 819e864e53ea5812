package bms.core.snapshot;

import bms.api.Value;
import bms.api.device.Figure;
import bms.api.device.Reading;
import bms.api.pack.Ratings;
import bms.core.config.ChemistryPreset;
import bms.core.config.PackSettings;
import bms.core.config.ProtectionSettings;
import bms.core.config.ThresholdRule;
import bms.core.measure.Measurements;
import java.util.Optional;

/** Works out what a pack is made for. Its settings come before what its device says. */
public final class PackRatings {
  private PackRatings() {}

  public static Ratings of(PackSettings settings, Measurements measurements) {
    Reading reading = measurements.reading();
    ProtectionSettings rules = settings.rules();
    double cells = measurements.cells() == 0 ? Double.NaN : measurements.cells();
    Value designVolts = reading.figure(Figure.DESIGN_VOLTS);
    return new Ratings(
        Optional.of(settings.chemistry()),
        measurements.cells(),
        known(settings.gaugeSetup().capacityAh().orElse(reading.figure(Figure.DESIGN_AH).orNaN())),
        designVolts.isValid()
            ? designVolts
            : known(cells * ChemistryPreset.of(settings.chemistry()).nominal()),
        known(cells * rules.of(ThresholdRule.UNDERVOLTAGE).trip()),
        known(cells * rules.of(ThresholdRule.OVERVOLTAGE).trip()),
        known(rules.maxChargeAmperes()),
        known(rules.maxDischargeAmperes()),
        known(rules.restAmperes()));
  }

  /** The ratings of strings in parallel. */
  public static Ratings inParallel(Ratings a, Ratings b) {
    return new Ratings(
        a.chemistry().equals(b.chemistry()) ? a.chemistry() : Optional.empty(),
        Math.max(a.cells(), b.cells()),
        known(a.capacityAh().orNaN() + b.capacityAh().orNaN()),
        highest(a.nominalVolts(), b.nominalVolts()),
        highest(a.lowestVolts(), b.lowestVolts()),
        highest(a.highestVolts(), b.highestVolts()),
        known(a.chargeAmperes().orNaN() + b.chargeAmperes().orNaN()),
        known(a.dischargeAmperes().orNaN() + b.dischargeAmperes().orNaN()),
        known(a.restAmperes().orNaN() + b.restAmperes().orNaN()));
  }

  private static Value highest(Value a, Value b) {
    return known(Math.max(a.orNaN(), b.orNaN()));
  }

  private static Value known(double number) {
    return Double.isNaN(number) ? Value.NOT_OFFERED : Value.of(number);
  }
}
