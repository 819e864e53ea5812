package bms.console.replay;

import bms.api.Absence;
import bms.api.Value;
import bms.api.device.Reading;
import bms.api.log.LogRow;
import bms.api.time.Clock;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;

/** Converts between the rows of a log and what a pack sees. */
final class RowConversions {
  private RowConversions() {}

  /** The row as a string of this many cells shows it. A single cell is copied to them all. */
  static LogRow spread(LogRow row, int cells) {
    if (row.cellVolts().size() > 1) {
      return row;
    }
    Value cell = row.cellVolts().isEmpty() ? row.volts() : row.cellVolts().get(0);
    return new LogRow(
        row.timeSeconds(),
        Value.NOT_OFFERED,
        row.amperes(),
        row.celsius(),
        Collections.nCopies(cells, cell));
  }

  /**
   * What the pack measured, at the row's time. Where the row has a hole the wire kept its previous
   * level, and that must not pass for a measurement.
   */
  static LogRow measured(LogRow shown, Reading reading, boolean sensorsAsRecorded) {
    List<Value> cells = new ArrayList<>();
    Value total = reading.packVolts();
    for (int i = 0; i < shown.cellVolts().size(); i++) {
      Value recorded = shown.cellVolts().get(i);
      boolean read = i < reading.cellVolts().size();
      cells.add(
          unlessMissing(
              recorded, read ? reading.cellVolts().get(i) : Value.missing(Absence.NOT_READ)));
      total = unlessMissing(recorded, total);
    }
    return new LogRow(
        shown.timeSeconds(),
        total,
        unlessMissing(shown.amperes(), reading.amperes()),
        sensorsAsRecorded
            ? shown.celsius()
            : unlessMissing(shown.celsius(), mean(reading.temperaturesCelsius())),
        cells);
  }

  /** A scan as the row of a log with this many cells. */
  static LogRow of(Reading scan, int cells) {
    List<Value> volts = new ArrayList<>(scan.cellVolts());
    volts.addAll(Collections.nCopies(cells, Value.missing(Absence.NOT_READ)));
    List<Value> sensors = scan.temperaturesCelsius();
    return new LogRow(
        Clock.toSeconds(scan.timeNanos()),
        scan.packVolts(),
        scan.amperes(),
        sensors.isEmpty() ? Value.NOT_OFFERED : mean(sensors),
        volts.subList(0, cells));
  }

  private static Value unlessMissing(Value recorded, Value measured) {
    return recorded.isValid() ? measured : recorded;
  }

  private static Value mean(List<Value> values) {
    OptionalDouble mean = values.stream().filter(Value::isValid).mapToDouble(Value::get).average();
    return mean.isPresent() ? Value.of(mean.getAsDouble()) : Value.missing(Absence.NOT_READ);
  }
}
