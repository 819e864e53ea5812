package bms.gauge.fit;

import bms.api.BadInputException;
import bms.api.Value;
import bms.api.Words;
import bms.api.log.LogReader;
import bms.api.log.LogRow;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * One log, as far as it is of use.
 *
 * @param hasTemperature if not, 25 °C stands in
 */
record TestLog(String name, List<Row> rows, boolean hasTemperature) {
  private static final double BRIDGED_SECONDS = 90;
  private static final int MOST_ROWS = 2_000_000;
  private static final int FEWEST_ROWS = 20;
  private static final double HIGHEST_CELL_VOLTS = 5;

  /** The current is the mean over the seconds that end with this row. */
  record Row(double seconds, double volts, double amperes, double celsius) {
    double ah() {
      return amperes * seconds / 3600;
    }
  }

  /**
   * Reads a log. A row without a valid voltage is merged into the next row, and so is a short time
   * without a current.
   */
  static TestLog read(String name, LogReader log) throws BadInputException, InterruptedException {
    List<Row> rows = new ArrayList<>();
    double last = Double.NaN;
    double seconds = 0;
    double coulombs = 0;
    double celsius = Double.NaN;
    for (Optional<LogRow> next = log.next(); next.isPresent(); next = log.next()) {
      LogRow row = next.get();
      double step = Double.isNaN(last) ? 0 : row.timeSeconds() - last;
      if (Thread.interrupted()) {
        throw new InterruptedException();
      } else if (rows.size() == MOST_ROWS) {
        throw error(name, "it has over " + MOST_ROWS + " rows; give a few cycles of it");
      } else if (!row.amperes().isValid()) {
        last = step > BRIDGED_SECONDS ? row.timeSeconds() : last;
        continue;
      }
      last = row.timeSeconds();
      seconds += step;
      coulombs += step * row.amperes().get();
      celsius =
          row.celsius().isValid() && Math.abs(row.celsius().get()) < 100
              ? row.celsius().get()
              : celsius;
      double volts = cellVolts(row);
      if (volts > 0.5 && volts < HIGHEST_CELL_VOLTS) {
        rows.add(
            new Row(
                seconds,
                volts,
                seconds > 0 ? coulombs / seconds : row.amperes().get(),
                Double.isNaN(celsius) ? 25 : celsius));
        seconds = 0;
        coulombs = 0;
      }
    }
    if (rows.size() < FEWEST_ROWS) {
      throw error(
          name,
          "it has under "
              + FEWEST_ROWS
              + " rows with a current and the voltage of one cell; a string's log needs cell"
              + " columns");
    }
    return new TestLog(name, SpikeFilter.without(rows), !Double.isNaN(celsius));
  }

  private static double cellVolts(LogRow row) {
    List<Value> cells = row.cellVolts().isEmpty() ? List.of(row.volts()) : row.cellVolts();
    return cells.stream().mapToDouble(cell -> cell.orNaN()).average().orElseThrow();
  }

  private static BadInputException error(String name, String cause) {
    return new BadInputException(Words.printable(name + ": " + cause));
  }

  /** The median, since a cold test often ends with a charge in the warm. */
  double celsius() {
    return rows.stream()
        .mapToDouble(Row::celsius)
        .sorted()
        .skip(rows.size() / 2)
        .findFirst()
        .orElseThrow();
  }
}
