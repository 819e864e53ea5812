package bms.console.log;

import bms.api.BadInputException;
import bms.api.Words;
import bms.api.command.Call;
import bms.api.command.Syntax;
import bms.api.log.LogOptions;
import bms.api.log.LogReader;
import bms.api.log.LogRow;
import bms.api.log.Logs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * A log that a command works through, and the checks that all such commands make. The command's
 * syntax has {@link Syntax#LOG}, {@link #OUT} and the options of {@link LogSyntax}.
 */
public record LogFile(Path path, LogOptions options) {
  public static final String OUT = "--out";
  public static final String HELP = "A CSV or BDF file, or a cycler's export; it may be gzipped";

  /** A clock's nanoseconds overflow after 292 years. */
  private static final double LONGEST_SECONDS = 100 * 365.25 * 86_400;

  public static LogFile of(Call call) throws BadInputException {
    return all(call).get(0);
  }

  /** The logs of a command that takes several. The options hold for each. */
  public static List<LogFile> all(Call call) throws BadInputException {
    LogOptions options = LogSyntax.options(call);
    List<LogFile> logs = new ArrayList<>();
    for (Path path : call.paths(Syntax.LOG)) {
      LogFile log = new LogFile(path, options);
      if (call.path(OUT).filter(out -> isSame(path, out)).isPresent()) {
        throw log.error(OUT + " would overwrite the log itself; name another file");
      }
      logs.add(log);
    }
    return logs;
  }

  /** Once it is read to its end and closed, the reader gives its warnings on standard error. */
  public LogReader open(Logs logs, Call call) throws BadInputException {
    return new WarningReader(logs.read(path, options), call.err());
  }

  public double elapsedSeconds(LogRow first, LogRow row) throws BadInputException {
    double seconds = row.timeSeconds() - first.timeSeconds();
    if (seconds > LONGEST_SECONDS) {
      throw error("the log spans over 100 years; is time_s in seconds?");
    }
    return seconds;
  }

  /** For a command that has written the reader's rows to {@link #OUT}. */
  public static void warnOfMeanTemperature(LogReader reader, Call call) {
    int sensors = reader.temperaturesCelsius().size();
    if (sensors > 1) {
      call.err()
          .println("warning: " + OUT + " has only the mean of the " + sensors + " temperatures");
      call.err().flush();
    }
  }

  /** Where a black box keeps the limits that go with its log. */
  public static Path limitsOf(Path log) {
    return Path.of(log + ".limits");
  }

  public String name() {
    return String.valueOf(path.getFileName());
  }

  public static boolean isSame(Path path, Path other) {
    try {
      return Files.isRegularFile(path) && Files.isSameFile(path, other);
    } catch (IOException e) {
      // The output does not exist yet, or opening it will say what is wrong.
      return false;
    }
  }

  public BadInputException error(String cause) {
    return new BadInputException(Words.printable(path + ": " + cause));
  }
}
