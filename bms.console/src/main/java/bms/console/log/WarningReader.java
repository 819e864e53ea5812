package bms.console.log;

import bms.api.BadInputException;
import bms.api.Value;
import bms.api.log.LogLayout;
import bms.api.log.LogReader;
import bms.api.log.LogRow;
import java.io.PrintWriter;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Prints a log's warnings when it is closed, and so after a progress bar has gone. A log that was
 * not read to its end has an error to tell instead.
 */
final class WarningReader implements LogReader {
  private final LogReader reader;
  private final PrintWriter err;
  private boolean due;

  WarningReader(LogReader reader, PrintWriter err) {
    this.reader = reader;
    this.err = err;
  }

  @Override
  public int cells() {
    return reader.cells();
  }

  @Override
  public Optional<LogRow> next() throws BadInputException {
    Optional<LogRow> row = reader.next();
    due = row.isEmpty();
    return row;
  }

  @Override
  public List<Value> temperaturesCelsius() {
    return reader.temperaturesCelsius();
  }

  @Override
  public Optional<Set<Integer>> balancing() {
    return reader.balancing();
  }

  @Override
  public double progress() {
    return reader.progress();
  }

  @Override
  public Optional<LogLayout> layout() {
    return reader.layout();
  }

  @Override
  public List<String> warnings() {
    return reader.warnings();
  }

  @Override
  public void close() {
    if (due) {
      due = false;
      warnings().forEach(warning -> err.println("warning: " + warning));
      err.flush();
    }
    reader.close();
  }
}
