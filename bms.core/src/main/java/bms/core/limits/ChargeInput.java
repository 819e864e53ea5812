package bms.core.limits;

import bms.api.Value;
import bms.api.device.Figure;
import bms.api.device.Reading;
import bms.api.pack.Limits;
import bms.api.pack.Ratings;
import java.time.Instant;
import java.util.List;

/**
 * A pack or a bank as {@link ChargeControl} sees it. A number that is not known is NaN.
 *
 * @param reading that of the whole
 * @param strings those that a charger reaches
 * @param limits before the stage and the window lower them
 */
public record ChargeInput(
    Reading reading,
    int cells,
    List<Member> strings,
    Limits limits,
    boolean mayCharge,
    long nanos,
    Instant wallTime) {

  /** One string. */
  public record Member(Reading reading, Ratings ratings) {
    double capacityAh() {
      Value design = ratings.capacityAh();
      return (design.isValid() ? design : reading.figure(Figure.FULL_AH)).orNaN();
    }

    /** Positive if it charges. Without a capacity, the charge rating counts as 1C. */
    double percentPerHour() {
      double capacity = capacityAh();
      return 100
          * reading.amperes().orNaN()
          / (Double.isNaN(capacity) ? ratings.chargeAmperes().orNaN() : capacity);
    }

    /** Zero for a battery that tells no cell voltages. */
    double spreadVolts() {
      double lowest = Double.POSITIVE_INFINITY;
      double highest = 0;
      for (Value cell : reading.cellVoltsAndExtremes()) {
        lowest = Math.min(lowest, cell.orNaN());
        highest = Math.max(highest, cell.orNaN());
      }
      return Math.max(0, highest - lowest);
    }
  }

  /** A single pack counts as a bank of one string. */
  public static ChargeInput ofPack(
      Member pack, Limits limits, boolean mayCharge, long nanos, Instant wallTime) {
    return new ChargeInput(
        pack.reading(), pack.ratings().cells(), List.of(pack), limits, mayCharge, nanos, wallTime);
  }

  /** The mean cell voltage. */
  double cellVolts() {
    return cells == 0 || strings.isEmpty() ? Double.NaN : reading.packVolts().orNaN() / cells;
  }

  /** The charge voltage for each cell. */
  double topCellVolts() {
    return cells == 0 ? Double.NaN : limits.chargeVolts().value().orNaN() / cells;
  }

  double socPercent() {
    return reading.socPercent().orNaN();
  }

  /** Whether it has a gauge, or may have one: a string that is not read does not tell. */
  boolean mayHaveGauge() {
    return reading.socPercent().isOffered()
        || !reading.hasValues()
        || strings.stream().anyMatch(it -> !it.reading().hasValues());
  }

  /** The current of all strings, as a share of their capacity. Positive if it charges. */
  double percentPerHour() {
    double amperes = 0;
    double capacity = 0;
    for (Member string : strings) {
      amperes += string.reading().amperes().orNaN();
      capacity += string.capacityAh();
    }
    return 100 * amperes / capacity;
  }

  /** Whether some string is known to discharge faster than this. */
  boolean discharges(double percentPerHour) {
    return strings.stream().anyMatch(it -> it.percentPerHour() < -percentPerHour);
  }

  /** Whether every string is known to charge no faster than this. */
  boolean hasTapered(double percentPerHour) {
    return strings.stream().allMatch(it -> it.percentPerHour() <= percentPerHour);
  }

  boolean isBleeding() {
    return strings.stream().anyMatch(it -> !it.reading().balancing().isEmpty());
  }

  /** The widest within one string, since balancing cannot even out two. */
  double spreadVolts() {
    return strings.stream().mapToDouble(Member::spreadVolts).max().orElse(Double.NaN);
  }
}
