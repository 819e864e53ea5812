package bms.core.runtime.series;

import bms.api.Value;
import bms.api.device.Device;
import bms.api.device.Reading;
import bms.api.protect.LimitSource;
import bms.core.measure.SeriesLayout;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;

/** The strictest of the limits that the devices of a series gave with their readings. */
record SeriesLimits(String name, List<Supplier<Ceilings>> each, SeriesLayout layout)
    implements LimitSource {

  /** For the job that owns this device's bus. The result throws what the device has thrown. */
  static Supplier<Ceilings> of(Device device, Reading own) {
    try {
      Ceilings told =
          device
              .capability(LimitSource.class)
              .map(source -> Objects.requireNonNull(source.ceilings(own)))
              .orElse(Ceilings.NONE);
      return () -> told;
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
      return () -> {
        throw e;
      };
    }
  }

  @Override
  public Ceilings ceilings(Reading reading) {
    Ceilings least = Ceilings.NONE;
    for (int device = 0; device < each.size(); device++) {
      Ceilings own = each.get(device).get();
      Value volts = own.chargeVolts();
      if (volts.isValid()) {
        volts = Value.of(stringVolts(device, volts.get(), reading.cellVolts()));
      }
      least =
          new Ceilings(
              smaller(least.chargeAmperes(), own.chargeAmperes()),
              smaller(least.dischargeAmperes(), own.dischargeAmperes()),
              smaller(least.chargeVolts(), volts));
    }
    return least;
  }

  /**
   * The string's voltage at which this device reaches its own limit, as if all cells rose alike. A
   * device that is emptier than the rest does not lift it above the limit for each cell.
   */
  private double stringVolts(int device, double ownLimit, List<Value> cells) {
    int below = layout.cellsBelow(device);
    int count = layout.cells(device);
    double lead = meanVolts(cells.subList(below, below + count)) - meanVolts(cells);
    return Math.max(0, cells.size() * (ownLimit / count - Math.max(0, lead)));
  }

  /** NaN if a cell is missing, so that the pack keeps the last ceiling. */
  private static double meanVolts(List<Value> cells) {
    return cells.stream().mapToDouble(Value::orNaN).average().orElse(Double.NaN);
  }

  /** A missing limit could be the smaller one. */
  private static Value smaller(Value one, Value other) {
    if (!one.isOffered() || !other.isOffered()) {
      return one.isOffered() ? one : other;
    }
    return Value.of(Math.min(one.orNaN(), other.orNaN()));
  }
}
