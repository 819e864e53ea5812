package bms.logs.rows;

import bms.api.Absence;
import bms.api.Value;
import bms.api.Words;
import bms.api.log.LogOptions.Content;
import bms.api.log.LogOptions.Positive;
import bms.logs.columns.Column;
import bms.logs.columns.ColumnLayout;
import bms.logs.columns.CyclerMode;
import bms.logs.columns.LogFormat;
import bms.logs.columns.TimestampParser;
import bms.logs.columns.Unit;
import bms.logs.file.CsvLine;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Converts a file's current so that it is positive when charging, and the mean over the row's
 * interval.
 */
final class CurrentConverter {
  /** Closer samples stay as they are, so that each voltage keeps the current that caused it. */
  private static final double DENSE_SECONDS = 1.5;

  /** A sample this early in a step may catch the current on its way up. */
  private static final double SETTLING_SECONDS = 0.5;

  private final NumberParser numberParser;
  private final LogWarnings warnings;
  private final @Nullable Column modes;
  private final @Nullable Column stepTime;
  private final boolean sampled;
  private final LogFormat format;

  /** BioLogic records the moment at which a step begins, and may let the step time run on. */
  private final boolean stepsOpenWithRow;

  private final double givenSign;

  /** The sums of the numbers written in each mode. Their signs show the file's convention. */
  private double charging;

  private double discharging;
  private boolean signed;
  private String modeText = "";
  private CyclerMode mode = CyclerMode.OTHER;
  private double sign = 1;
  private double lastAmperes = Double.NaN;
  private double lastInterval;
  private double lastInStep = Double.NaN;

  CurrentConverter(
      ColumnLayout columns,
      List<CsvLine> sample,
      Optional<Positive> positive,
      NumberParser numberParser,
      LogWarnings warnings) {
    this.numberParser = numberParser;
    this.warnings = warnings;
    givenSign = positive.orElse(columns.format().positive) == Positive.DISCHARGE ? -1 : 1;
    boolean open = positive.isEmpty() && givenSign > 0;
    modes = columns.one(Content.MODE).filter(column -> open).orElse(null);
    stepTime = columns.one(Content.STEP_TIME).orElse(null);
    format = columns.format();
    stepsOpenWithRow = format == LogFormat.BIOLOGIC;
    Optional<Column> current = columns.one(Content.CURRENT);
    // Our own column and BioLogic's <I> are means already.
    sampled =
        (stepTime != null || columns.one(Content.STEP).isPresent())
            && current.filter(it -> !it.heading().text().matches("(?i)current_a|<.*")).isPresent();
    for (CsvLine line : sample) {
      double written =
          current.map(column -> numberParser.parse(column.in(line))).orElse(Double.NaN);
      if (current.isPresent() && !Double.isNaN(written)) {
        Unit unit = current.get().unit();
        count(line, unit == null ? written : unit.convert(written));
      }
    }
  }

  /** The interval is 0 for the first row. */
  Value next(Value written, CsvLine line, double interval, boolean newStep) {
    if (!written.isValid() || format.isUnknownCurrent(written.get())) {
      lastAmperes = Double.NaN;
      return written.isValid() ? Value.missing(Absence.NOT_READ) : written;
    }
    double amperes = written.get() * signOf(line, written.get()) + 0.0;
    double inStep = sampled ? secondsInStep(line) : Double.NaN;
    boolean lateStart =
        (newStep || inStep < lastInStep) && !stepsOpenWithRow && inStep < interval / 2;
    double mean =
        sampled && (interval > DENSE_SECONDS || lateStart)
            ? mean(amperes, inStep, interval, newStep, lateStart)
            : amperes;
    lastInStep = inStep;
    lastAmperes = amperes;
    lastInterval = interval;
    return Value.of(mean);
  }

  private double signOf(CsvLine line, double written) {
    if (modes == null) {
      return givenSign;
    }
    count(line, written);
    if (mode == CyclerMode.CHARGE) {
      sign = charging < 0 ? -1 : 1;
    } else if (mode == CyclerMode.DISCHARGE) {
      sign = discharging > 0 ? -1 : 1;
    } else if (mode == CyclerMode.REST) {
      return 1;
    } else if (signed) {
      // A drive cycle runs both ways. One mode's noise around zero must not turn all of it round.
      return charging < 0 && discharging > 0 ? -1 : 1;
    } else if (written != 0 && discharging > 0 && charging >= 0) {
      warnings.add(
          line,
          "the current has no sign and the mode gives none; the direction before is kept",
          " for " + Words.quote(modeText));
    }
    return sign;
  }

  private void count(CsvLine line, double written) {
    if (modes != null && !modes.in(line).equals(modeText)) {
      modeText = modes.in(line);
      mode = CyclerMode.of(modeText);
    }
    signed |= written < 0 && mode != CyclerMode.REST;
    charging += mode == CyclerMode.CHARGE ? written : 0;
    discharging += mode == CyclerMode.DISCHARGE ? written : 0;
  }

  /**
   * Within a step the current moves evenly from sample to sample. A new step's current has flowed
   * since that step began. Before that the old step went on, unless its rows had long stopped.
   */
  private double mean(
      double amperes, double inStep, double interval, boolean newStep, boolean lateStart) {
    if (Double.isNaN(lastAmperes)) {
      return amperes;
    } else if (newStep && stepsOpenWithRow) {
      return lastAmperes;
    } else if (lateStart || inStep < interval - DENSE_SECONDS) {
      double before = interval - inStep;
      double carried = before <= 2 * lastInterval ? lastAmperes * before : 0;
      return (amperes * inStep + carried) / interval;
    }
    return newStep || inStep < interval + SETTLING_SECONDS ? amperes : (amperes + lastAmperes) / 2;
  }

  /** NaN if the file does not tell. */
  private double secondsInStep(CsvLine line) {
    if (stepTime == null) {
      return Double.NaN;
    }
    String text = stepTime.in(line);
    Unit unit = stepTime.unit();
    return text.indexOf(':') >= 0 || unit == null
        ? TimestampParser.clock(text, unit)
        : unit.convert(numberParser.parse(text));
  }
}
