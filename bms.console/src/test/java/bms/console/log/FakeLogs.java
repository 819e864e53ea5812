package bms.console.log;

import bms.api.BadInputException;
import bms.api.FailureException;
import bms.api.Value;
import bms.api.log.LogLayout;
import bms.api.log.LogOptions;
import bms.api.log.LogReader;
import bms.api.log.LogRow;
import bms.api.log.LogWriter;
import bms.api.log.Logs;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** One log to read, and files in memory that change only at a commit. */
public final class FakeLogs implements Logs {
  public final List<LogRow> rows = new ArrayList<>();
  public final Map<Path, List<LogRow>> files = new HashMap<>();
  public final List<String> warnings = new ArrayList<>();
  public Optional<LogLayout> layout = Optional.empty();
  public LogOptions options = LogOptions.NONE;
  public List<Value> sensors = List.of();
  public Optional<Set<Integer>> balancing = Optional.empty();
  public boolean endsBroken;
  public boolean diskFull;
  public int open;

  @Override
  public LogReader read(Path file, LogOptions given) {
    options = given;
    return read(file);
  }

  @Override
  public LogReader read(Path file) {
    open++;
    return new LogReader() {
      private int next;

      @Override
      public int cells() {
        return rows.get(0).cellVolts().size();
      }

      @Override
      public Optional<LogRow> next() throws BadInputException {
        if (next == rows.size() && endsBroken) {
          throw new BadInputException(file + ": the last row is broken");
        }
        return next < rows.size() ? Optional.of(rows.get(next++)) : Optional.empty();
      }

      @Override
      public Optional<LogLayout> layout() {
        return layout;
      }

      @Override
      public List<String> warnings() {
        return warnings;
      }

      @Override
      public List<Value> temperaturesCelsius() {
        return sensors;
      }

      @Override
      public Optional<Set<Integer>> balancing() {
        return balancing;
      }

      @Override
      public double progress() {
        return (double) next / rows.size();
      }

      @Override
      public void close() {
        open--;
      }
    };
  }

  @Override
  public LogWriter write(Path file, int cells) {
    open++;
    List<LogRow> draft = new ArrayList<>();
    return new LogWriter() {
      @Override
      public void write(LogRow row) throws FailureException {
        if (diskFull) {
          throw new FailureException(file + ": the disk is full");
        }
        draft.add(row);
      }

      @Override
      public void commit() {
        files.put(file, draft);
      }

      @Override
      public void close() {
        open--;
      }
    };
  }
}
