package bms.console.log;

import bms.api.Value;
import bms.api.log.LogRow;
import java.util.List;

/** The size and the ranges of a log, gathered row by row. */
final class LogSummary {
  private static final double SECONDS_PER_HOUR = 3600;

  /**
   * A gap in the current of up to this length, one row of a slow test, takes the next row's
   * current.
   */
  private static final double BRIDGED_SECONDS = 90;

  /** The lowest and the highest of one quantity. */
  record Range(RunningExtreme lowest, RunningExtreme highest) {
    Range() {
      this(RunningExtreme.lowest(), RunningExtreme.highest());
    }

    void offer(Value value) {
      lowest.offer(value, 0, 0);
      highest.offer(value, 0, 0);
    }
  }

  final Range volts = new Range();
  final Range cellVolts = new Range();
  final Range amperes = new Range();
  final Range celsius = new Range();

  private long rows;
  private long emptyValues;
  private double seconds;
  private double gapSeconds;
  private double uncountedSeconds;
  private double inAmpereSeconds;
  private double outAmpereSeconds;

  void add(LogRow row, List<Value> sensorsCelsius, double elapsedSeconds) {
    rows++;
    if (row.amperes().isValid()) {
      double bridged = gapSeconds <= BRIDGED_SECONDS ? gapSeconds : 0;
      uncountedSeconds += gapSeconds - bridged;
      gapSeconds = 0;
      double moved = row.amperes().get() * (elapsedSeconds - seconds + bridged);
      inAmpereSeconds += Math.max(0, moved);
      outAmpereSeconds += Math.max(0, -moved);
    } else if (row.amperes().isOffered()) {
      gapSeconds += elapsedSeconds - seconds;
    }
    seconds = elapsedSeconds;
    double sum = 0;
    for (Value cell : row.cellVolts()) {
      take(cell, cellVolts);
      sum += cell.orNaN();
    }
    take(row.volts(), volts);
    if (!row.volts().isOffered() && !row.cellVolts().isEmpty()) {
      volts.offer(Value.of(sum));
    }
    take(row.amperes(), amperes);
    take(row.celsius(), celsius);
    sensorsCelsius.forEach(celsius::offer);
  }

  long rows() {
    return rows;
  }

  long emptyValues() {
    return emptyValues;
  }

  double durationSeconds() {
    return seconds;
  }

  /** The time that the charge leaves out, because its current is empty. */
  double uncountedSeconds() {
    return uncountedSeconds + gapSeconds;
  }

  Value netAmpereHours() {
    return ampereHours(inAmpereSeconds - outAmpereSeconds);
  }

  Value inAmpereHours() {
    return ampereHours(inAmpereSeconds);
  }

  Value outAmpereHours() {
    return ampereHours(outAmpereSeconds);
  }

  private Value ampereHours(double ampereSeconds) {
    return amperes.lowest().value().isValid()
        ? Value.of(ampereSeconds / SECONDS_PER_HOUR)
        : Value.NOT_OFFERED;
  }

  private void take(Value value, Range range) {
    range.offer(value);
    emptyValues += value.isOffered() && !value.isValid() ? 1 : 0;
  }
}
