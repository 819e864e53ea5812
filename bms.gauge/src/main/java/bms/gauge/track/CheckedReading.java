package bms.gauge.track;

import bms.api.Value;
import bms.api.device.Reading;
import bms.gauge.model.Profile;
import java.util.List;
import java.util.Set;

/**
 * A reading without impossible values. NaN stands for an impossible or a missing value.
 *
 * @param amperes scaled to the profile's cell
 * @param volts of each cell, or only their mean if the reading has no cells
 * @param bled the cells that balancing has bled, from 1
 * @param designAh of the battery
 */
@SuppressWarnings("ArrayRecordComponent") // Samples are never compared.
record CheckedReading(
    double amperes, double[] volts, double celsius, Set<Integer> bled, double designAh) {
  private static final double HIGHEST_RATE = 60;

  static CheckedReading of(Reading reading, Profile profile, double scale, int cells) {
    Profile.Ratings ratings = profile.ratings();
    boolean total = reading.cellVolts().isEmpty();
    List<Value> values = total ? List.of(reading.packVolts()) : reading.cellVolts();
    double[] volts = new double[values.size()];
    for (int i = 0; i < volts.length; i++) {
      volts[i] =
          within(
              values.get(i),
              total ? 1.0 / cells : 1,
              0.5 * ratings.emptyVolts(),
              1.15 * ratings.fullVolts());
    }
    double sum = 0;
    int sensors = 0;
    for (Value value : reading.temperaturesCelsius()) {
      double celsius = within(value, 1, -60, 100);
      if (!Double.isNaN(celsius)) {
        sum += celsius;
        sensors++;
      }
    }
    double most = HIGHEST_RATE * ratings.capacityAh();
    return new CheckedReading(
        within(reading.amperes(), scale, -most, most),
        volts,
        sum / sensors,
        reading.balancing(),
        profile.capacityAh() / scale);
  }

  private static double within(Value value, double factor, double least, double most) {
    double number = value.orNaN() * factor;
    return number >= least && number <= most ? number : Double.NaN;
  }

  /** The index of the cell with the lowest (-1) or highest (1) voltage; any if none has one. */
  int extreme(int sign) {
    int found = 0;
    for (int i = 1; i < volts.length; i++) {
      if (Double.isNaN(volts[found]) || sign * volts[i] > sign * volts[found]) {
        found = i;
      }
    }
    return found;
  }
}
