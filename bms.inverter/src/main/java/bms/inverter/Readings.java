package bms.inverter;

import bms.api.Value;
import bms.api.device.Figure;
import bms.api.device.Reading;
import bms.api.pack.Charging;
import bms.api.pack.Connection;
import bms.api.pack.Snapshot;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Predicate;

/**
 * What the inverter is shown of a pack. A number that is missing is NaN.
 *
 * @param celsius the mean of the sensors
 */
record Readings(
    double socPercent,
    double sohPercent,
    double volts,
    Value amperes,
    Value celsius,
    Range cellVolts,
    Range cellCelsius,
    double capacityAh,
    Strings strings) {
  private static final double NOT_FULL_PERCENT = 99;

  /** The readings of a pack that is gone. */
  static final Readings NONE =
      new Readings(
          Double.NaN,
          Double.NaN,
          Double.NaN,
          Value.of(Double.NaN),
          Value.of(Double.NaN),
          Range.NONE,
          Range.NONE,
          Double.NaN,
          new Strings(0, 0, 0, 1));

  /** Both are NaN if a value is missing, since that may be the extreme. */
  record Range(double lowest, double highest) {
    static final Range NONE = new Range(Double.NaN, Double.NaN);

    static Range of(List<Value> values) {
      DoubleSummaryStatistics all =
          values.stream().filter(Value::isOffered).mapToDouble(Value::orNaN).summaryStatistics();
      return all.getCount() == 0 ? NONE : new Range(all.getMin(), all.getMax());
    }

    Range with(Range other) {
      return new Range(Math.min(lowest, other.lowest), Math.max(highest, other.highest));
    }
  }

  /** Counts of strings, which the protocol calls modules. */
  record Strings(int online, int barringCharge, int barringDischarge, int offline) {}

  static Readings of(Snapshot pack) {
    Reading reading = pack.reading();
    List<Snapshot> strings = pack.strings().isEmpty() ? List.of(pack) : pack.strings();
    List<Snapshot> seen = strings.stream().filter(it -> it.reading().hasValues()).toList();
    List<Snapshot> online = seen.stream().filter(Readings::isConnected).toList();
    double soc = reading.socPercent().orNaN();
    return new Readings(
        Math.min(soc, wantsCharge(pack) ? NOT_FULL_PERCENT : 100),
        reading.sohPercent().orNaN(),
        reading.packVolts().orNaN(),
        reading.amperes(),
        mean(reading.temperaturesCelsius()),
        seen.stream().map(it -> cells(it.reading())).reduce(Range::with).orElse(Range.NONE),
        seen.stream()
            .map(it -> Range.of(it.reading().temperaturesCelsius()))
            .reduce(Range::with)
            .orElse(Range.NONE),
        pack.ratings().capacityAh().orNaN(),
        new Strings(
            online.size(),
            count(online, it -> !it.mayCharge()),
            count(online, it -> !it.mayDischarge()),
            strings.size() - online.size()));
  }

  /** Without charge stages, a pack wants whatever it permits. */
  private static boolean wantsCharge(Snapshot pack) {
    Charging charging = pack.charging();
    return charging.requested()
        || charging.fullChargeDue()
        || charging
            .stage()
            .map(stage -> stage != Charging.Stage.FLOAT)
            .orElse(pack.limits().chargeAmperes().value().orNaN() > 0);
  }

  private static boolean isConnected(Snapshot string) {
    return string.connection() == Connection.CLOSED || string.connection() == Connection.NONE;
  }

  private static int count(List<Snapshot> strings, Predicate<Snapshot> test) {
    return (int) strings.stream().filter(test).count();
  }

  private static Range cells(Reading reading) {
    return reading.cellVolts().isEmpty()
        ? new Range(
            reading.figure(Figure.LOWEST_CELL_VOLTS).orNaN(),
            reading.figure(Figure.HIGHEST_CELL_VOLTS).orNaN())
        : Range.of(reading.cellVolts());
  }

  private static Value mean(List<Value> values) {
    return values.stream().anyMatch(Value::isOffered)
        ? Value.of(
            values.stream()
                .filter(Value::isValid)
                .mapToDouble(Value::get)
                .average()
                .orElse(Double.NaN))
        : Value.NOT_OFFERED;
  }
}
