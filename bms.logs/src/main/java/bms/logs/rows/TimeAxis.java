package bms.logs.rows;

import bms.api.BadInputException;
import bms.api.Words;
import bms.api.log.LogOptions;
import bms.api.log.LogOptions.Content;
import bms.logs.columns.Column;
import bms.logs.columns.ColumnLayout;
import bms.logs.columns.TimestampParser;
import bms.logs.columns.Unit;
import bms.logs.file.CsvLine;
import bms.logs.file.FileErrors;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gives each row its time in seconds, on one axis that never runs backwards. */
final class TimeAxis {
  static final int MOST_ROWS_AT_ONE_TIME = 1_000_000;

  /**
   * A cycler's time may step back this far between the last record of a step and the first of the
   * next.
   */
  private static final double JITTER_SECONDS = 0.5;

  private static final double HOUR_SECONDS = 3600;

  private final Column column;
  private final @Nullable Column date;
  private final @Nullable DateConverter dates;
  private final NumberParser numberParser;
  private final LogWarnings warnings;
  private final boolean clock;
  private final boolean perStep;
  private final boolean stepped;
  private String lastText = "";
  private double lastRead = Double.NaN;
  private double lastSeconds = Double.NEGATIVE_INFINITY;
  private double offset;
  private int repeats;

  TimeAxis(
      ColumnLayout columns,
      List<CsvLine> sample,
      LogOptions options,
      NumberParser numberParser,
      LogWarnings warnings) {
    this.numberParser = numberParser;
    this.warnings = warnings;
    column = columns.one(Content.TIME).orElseThrow();
    date = columns.date().orElse(null);
    String example = columns.example(column.heading());
    clock = TimestampParser.isClock(example);
    dates =
        date != null || TimestampParser.isDate(example)
            ? new DateConverter(options.dates(), sample.stream().map(this::text).toList())
            : null;
    perStep = columns.all(Content.STEP_TIME).contains(column);
    stepped = columns.one(Content.STEP).isPresent();
  }

  /** The unit, in words for a user. */
  String unit() {
    Unit unit = column.unit();
    return dates != null ? "date-time" : clock || unit == null ? "h:mm:ss" : unit.symbol;
  }

  /** Whether the time is a calendar's, which runs on while a test is suspended. */
  boolean isWallClock() {
    return dates != null || column.heading().name().matches("(unix|epoch|date|timestamp).*");
  }

  /** Whether this line has a time at all. */
  boolean isIn(CsvLine line) {
    String text = column.in(line);
    return !Double.isNaN(numberParser.parse(text))
        || TimestampParser.isClock(text)
        || TimestampParser.isDate(text);
  }

  /** Whether this line's time is written like those before it, and is no earlier. */
  boolean continuesIn(CsvLine line) {
    String text = text(line);
    if (dates != null) {
      return TimestampParser.isDate(text);
    } else if (clock) {
      return TimestampParser.isClock(text);
    }
    Unit unit = column.unit();
    double number = numberParser.parse(text);
    return !Double.isNaN(number) && (perStep || unit == null || !(unit.convert(number) < lastRead));
  }

  double next(CsvLine line, boolean newStep) throws BadInputException {
    String text = text(line);
    double read = read(text, line);
    boolean back = read < lastRead;
    if (perStep && (back || newStep)) {
      offset = lastSeconds;
    } else if (back && clock && dates == null && passesMidnight(read)) {
      offset += TimestampParser.DAY_SECONDS;
    }
    boolean exact = offset == 0 && dates == null && !clock && column.unit() == Unit.SECOND;
    double seconds = exact ? read : toMicroseconds(read + offset);
    if (seconds < lastSeconds) {
      if (!stepped || lastSeconds - seconds > JITTER_SECONDS) {
        throw FileErrors.inLine(
            line.number(),
            "time runs backwards, from " + Words.quote(lastText) + " to " + Words.quote(text));
      }
      warnings.add(line, "time steps back by under a second; the time before is kept");
      seconds = lastSeconds;
    }
    repeats = seconds > lastSeconds ? 1 : repeats + 1;
    if (repeats > MOST_ROWS_AT_ONE_TIME) {
      throw column.error(line, "over " + MOST_ROWS_AT_ONE_TIME + " rows have the same time");
    }
    lastText = text;
    lastRead = read;
    lastSeconds = seconds;
    return seconds;
  }

  private String text(CsvLine line) {
    return date == null ? column.in(line) : date.in(line) + " " + column.in(line);
  }

  private double read(String text, CsvLine line) throws BadInputException {
    if (dates != null) {
      return dates.seconds(text, column, line);
    } else if (!clock) {
      return numberParser.read(text, column, line);
    }
    double seconds = TimestampParser.clock(text, column.unit());
    if (Double.isNaN(seconds)) {
      String cause =
          TimestampParser.isClock(text)
              ? " may be h:mm or m:ss; give --units h or min"
              : " is not a time such as 1:30:00";
      throw column.error(line, Words.quote(text) + cause);
    }
    return seconds;
  }

  private boolean passesMidnight(double read) {
    return lastRead < TimestampParser.DAY_SECONDS
        && read + TimestampParser.DAY_SECONDS - lastRead <= HOUR_SECONDS;
  }

  private static double toMicroseconds(double seconds) {
    return Math.abs(seconds) < 1e12 ? Math.rint(seconds * 1e6) / 1e6 : seconds;
  }
}
