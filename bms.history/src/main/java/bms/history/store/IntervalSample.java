package bms.history.store;

import bms.api.Value;
import bms.api.device.Figure;
import bms.api.device.Reading;
import bms.api.history.Period;
import bms.api.history.Timeline;
import bms.api.log.LogRow;
import bms.api.pack.Limits;
import bms.api.pack.Snapshot;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** All scans of one pack in an interval that starts at a Unix time. */
public final class IntervalSample {
  /** The channels of the totals, as the columns call them. */
  static final List<String> TOTALS = List.of("voltage", "current", "soc", "cell", "temperature");

  static final int VOLTS = 0;
  static final int AMPERES = 1;
  static final int SOC = 2;
  static final int CELL = 3;
  static final int CELSIUS = 4;

  static final int WATTS = 0;
  static final int SPREAD = 1;
  static final int CHARGE_AMPERES = 2;
  static final int DISCHARGE_AMPERES = 3;
  static final int CHARGE_VOLTS = 4;
  static final int DISCHARGE_VOLTS = 5;

  /** How many channels the figures have: what the pack derives from a scan. */
  static final int FIGURES = 6;

  /** The gap of a row from before format 3, and of a new one that follows none in memory. */
  public static final long UNKNOWN_GAP = -1;

  public final long time;
  final ChannelStatistics totals = new ChannelStatistics(TOTALS.size());
  final ChannelStatistics cells = new ChannelStatistics(0);
  final ChannelStatistics sensors = new ChannelStatistics(0);
  final ChannelStatistics figures = new ChannelStatistics(FIGURES);
  int scans;

  /** The longest interruption that ended in this interval, in seconds. */
  public long gapSeconds;

  public boolean simulated;

  /** How finely its scans were gathered. It is in no finer table. */
  public final SampleResolution finest;

  public IntervalSample(long time) {
    this(time, SampleResolution.SECOND);
  }

  public IntervalSample(long time, SampleResolution finest) {
    this.time = time;
    this.finest = finest;
  }

  public void add(Reading reading, boolean isSimulated) {
    scans++;
    simulated |= isSimulated;
    totals.add(VOLTS, reading.packVolts());
    totals.add(AMPERES, reading.amperes());
    totals.add(SOC, reading.socPercent());
    cells.add(reading.cellVolts(), totals, CELL);
    if (reading.cellVolts().isEmpty()) {
      float lowest = (float) reading.figure(Figure.LOWEST_CELL_VOLTS).orNaN();
      float highest = (float) reading.figure(Figure.HIGHEST_CELL_VOLTS).orNaN();
      // The middle of the extremes stands for the mean.
      totals.add(CELL, lowest, (lowest + highest) / 2, highest, 1);
    }
    sensors.add(reading.temperaturesCelsius(), totals, CELSIUS);
  }

  /** The power, the spread and the limits of the scan whose reading was just added. */
  public void addFigures(Snapshot snapshot) {
    Reading reading = snapshot.reading();
    Limits limits = snapshot.limits();
    figures.add(WATTS, Value.of(reading.packVolts().orNaN() * reading.amperes().orNaN()));
    figures.add(SPREAD, Value.of(spread(snapshot)));
    figures.add(CHARGE_AMPERES, limits.chargeAmperes().value());
    figures.add(DISCHARGE_AMPERES, limits.dischargeAmperes().value());
    figures.add(CHARGE_VOLTS, limits.chargeVolts().value());
    figures.add(DISCHARGE_VOLTS, limits.dischargeVolts().value());
  }

  /** An unknown gap reaches back to the last row in the file, and so covers any other gap. */
  public void addGap(long seconds) {
    gapSeconds =
        gapSeconds == UNKNOWN_GAP || seconds == UNKNOWN_GAP
            ? UNKNOWN_GAP
            : Math.max(gapSeconds, seconds);
  }

  /** NaN while a cell is missing. Strings can differ in charge, so each is taken alone. */
  private static double spread(Snapshot snapshot) {
    Reading reading = snapshot.reading();
    return snapshot.strings().isEmpty()
        ? reading.extremeCellVolts(1).orNaN() - reading.extremeCellVolts(-1).orNaN()
        : snapshot.strings().stream()
            .mapToDouble(IntervalSample::spread)
            .filter(Double::isFinite)
            .max()
            .orElse(Double.NaN);
  }

  void add(IntervalSample other) {
    gapSeconds = Math.max(gapSeconds, other.gapSeconds);
    figures.add(other.figures);
    scans += other.scans;
    simulated |= other.simulated;
    totals.add(other.totals);
    cells.add(other.cells);
    sensors.add(other.sensors);
  }

  /** Merges those that fall into the same interval, and sorts them. */
  public static List<IntervalSample> merged(List<IntervalSample> samples, long seconds) {
    Map<Long, IntervalSample> merged = new TreeMap<>();
    for (IntervalSample sample : samples) {
      merged
          .computeIfAbsent(Math.floorDiv(sample.time, seconds) * seconds, IntervalSample::new)
          .add(sample);
    }
    return List.copyOf(merged.values());
  }

  public Period period(long seconds) {
    return period(time, seconds);
  }

  /** Its cells must be these, in this order, as {@link SampleTables#pick} gives them. */
  public Timeline.Column column(long from, long to, boolean gapBefore, List<Integer> picked) {
    Map<Integer, Period.Range> ranges = new TreeMap<>();
    for (int i = 0; i < picked.size(); i++) {
      ranges.put(picked.get(i), cells.range(i));
    }
    return new Timeline.Column(
        period(from, to - from),
        gapBefore,
        figures.range(WATTS),
        figures.range(SPREAD),
        figures.range(CHARGE_AMPERES),
        figures.range(DISCHARGE_AMPERES),
        figures.range(CHARGE_VOLTS),
        figures.range(DISCHARGE_VOLTS),
        Collections.unmodifiableMap(ranges));
  }

  private Period period(long start, long seconds) {
    return new Period(
        Instant.ofEpochSecond(start),
        seconds,
        simulated,
        totals.range(VOLTS),
        totals.range(AMPERES),
        totals.range(SOC),
        totals.range(CELL),
        totals.range(CELSIUS));
  }

  public LogRow row(long endTime, int cellCount) {
    return new LogRow(
        (double) endTime,
        ChannelStatistics.value(totals.mean(VOLTS)),
        ChannelStatistics.value(totals.mean(AMPERES)),
        ChannelStatistics.value(totals.mean(CELSIUS)),
        IntStream.range(0, cellCount)
            .mapToObj(i -> ChannelStatistics.value(cells.mean(i)))
            .toList());
  }
}
