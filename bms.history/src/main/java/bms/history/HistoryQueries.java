package bms.history;

import bms.api.BadInputException;
import bms.api.FailureException;
import bms.api.history.BlackBox;
import bms.api.history.DailyHealth;
import bms.api.history.EventFilter;
import bms.api.history.History;
import bms.api.history.Period;
import bms.api.history.Timeline;
import bms.history.store.BankTable;
import bms.history.store.BlackBoxTable;
import bms.history.store.EventTable;
import bms.history.store.HealthTable;
import bms.history.store.HistoryDatabase;
import bms.history.store.IntervalSample;
import bms.history.store.SampleResolution;
import bms.history.store.SampleTables;
import bms.history.store.SqlConnection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;

/** Answers queries. None holds the database for more than a bounded number of rows. */
final class HistoryQueries implements History {
  private static final int PAGE_ROWS = 500;

  /** A pack that is read slowly leaves seconds without a sample, which are no gap. */
  private static final long GAP_SECONDS = 30;

  /** No pack is read more slowly, so a longer hole between rows of an old format is a gap. */
  private static final long LONGEST_PERIOD_SECONDS = 8;

  /** Samples of equal length, which is the wanted one rounded up to what is stored. */
  private record Columns(List<IntervalSample> samples, long seconds, long wantedSeconds) {}

  /** Where an export takes its rows from. */
  private record TimeRange(SampleResolution resolution, long from, long to) {}

  private final HistoryRecorder recorder;

  HistoryQueries(HistoryRecorder recorder) {
    this.recorder = recorder;
  }

  private <T> T ask(T nothing, HistoryDatabase.Work<T> work) throws FailureException {
    recorder.catchUp();
    return recorder.database.exists() ? recorder.database.use(work) : nothing;
  }

  @Override
  public List<String> packs() throws FailureException {
    return ask(List.of(), SampleTables::packs);
  }

  @Override
  public List<Period> periods(String pack, Instant from, Instant to, int most)
      throws FailureException {
    long start = from.getEpochSecond();
    long end = to.getEpochSecond() + 1;
    return ask(
        List.of(),
        sql -> {
          Columns columns = columns(sql, pack, start, end, most, List.of());
          return columns.samples().stream()
              .limit(most)
              .map(sample -> sample.period(columns.seconds()))
              .toList();
        });
  }

  @Override
  public Timeline timeline(String pack, Instant from, Instant to, int most, List<Integer> cells)
      throws FailureException {
    if (most < 2 || cells.stream().anyMatch(cell -> cell < 1)) {
      throw new IllegalArgumentException(most + " periods of the cells " + cells);
    }
    long start = from.getEpochSecond();
    long end = to.getEpochSecond();
    return ask(
        new Timeline(0, List.of()),
        sql -> {
          Columns columns = columns(sql, pack, start, end, most, cells);
          List<Timeline.Column> cut = new ArrayList<>();
          for (IntervalSample sample :
              start < end ? columns.samples() : List.<IntervalSample>of()) {
            cut.add(
                sample.column(
                    Math.max(start, sample.time),
                    Math.min(end, sample.time + columns.seconds()),
                    !cut.isEmpty() && 2 * sample.gapSeconds >= columns.wantedSeconds(),
                    cells));
          }
          return new Timeline(SampleTables.cells(sql, pack, start, end), List.copyOf(cut));
        });
  }

  private Columns columns(
      SqlConnection sql, String pack, long start, long end, int most, List<Integer> cells)
      throws SQLException {
    // Periods are aligned, so the time may begin within one and end within another.
    long wanted = Math.max(1, ceiling(end - start, Math.max(1, most - 1)));
    SampleResolution resolution = resolutionFor(sql, start, wanted);
    List<IntervalSample> rows =
        SampleTables.pick(sql, resolution, pack, start - resolution.seconds + 1, end, cells);
    recorder.counters.add(HistoryCounter.ROWS_READ, rows.size());
    for (int i = 1; i < rows.size(); i++) {
      long hole = rows.get(i).time - rows.get(i - 1).time - resolution.seconds;
      if (rows.get(i).gapSeconds == IntervalSample.UNKNOWN_GAP && hole > LONGEST_PERIOD_SECONDS) {
        rows.get(i).gapSeconds = hole;
      }
    }
    long seconds = ceiling(wanted, resolution.seconds) * resolution.seconds;
    return new Columns(IntervalSample.merged(rows, seconds), seconds, wanted);
  }

  /** The coarsest that is fine enough, or else the finest that still reaches back. */
  private static SampleResolution resolutionFor(SqlConnection sql, long from, long wantedSeconds)
      throws SQLException {
    SampleResolution chosen = SampleResolution.SECOND;
    for (SampleResolution resolution : SampleResolution.values()) {
      if (resolution.seconds <= wantedSeconds || SampleTables.horizon(sql, chosen) > from) {
        chosen = resolution;
      }
    }
    return chosen;
  }

  private static long ceiling(long number, long divisor) {
    return -Math.floorDiv(-number, divisor);
  }

  @Override
  public void export(String pack, Instant from, Instant to, Sink sink)
      throws BadInputException, FailureException, InterruptedException {
    long start = from.getEpochSecond();
    long end = to.getEpochSecond() + 1;
    int cells = ask(0, sql -> SampleTables.cells(sql, pack, start, end));
    OptionalLong last = OptionalLong.empty();
    for (TimeRange range : ask(List.<TimeRange>of(), sql -> ranges(sql, start, end))) {
      for (List<IntervalSample> page = page(pack, range, range.from());
          !page.isEmpty();
          page = page(pack, range, page.get(page.size() - 1).time + 1)) {
        for (IntervalSample sample : page) {
          if (last.isPresent() && sample.time - last.getAsLong() > GAP_SECONDS) {
            sink.take(new IntervalSample(sample.time).row(sample.time, cells), sample.simulated);
          }
          last = OptionalLong.of(sample.time + range.resolution().seconds);
          sink.take(sample.row(last.getAsLong(), cells), sample.simulated);
        }
      }
    }
  }

  private List<IntervalSample> page(String pack, TimeRange range, long from)
      throws FailureException, InterruptedException {
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    List<IntervalSample> page =
        recorder.database.use(
            sql -> SampleTables.read(sql, range.resolution(), pack, from, range.to(), PAGE_ROWS));
    recorder.counters.add(HistoryCounter.ROWS_READ, page.size());
    return page;
  }

  /** Oldest first. Each ends on a border of its own resolution, so that no scan counts twice. */
  private static List<TimeRange> ranges(SqlConnection sql, long from, long to) throws SQLException {
    List<TimeRange> ranges = new ArrayList<>();
    for (long start = from; start < to; ) {
      SampleResolution resolution = resolutionFor(sql, start, 1);
      long end = to;
      for (SampleResolution finer : EnumSet.range(SampleResolution.SECOND, resolution)) {
        if (finer != resolution) {
          end =
              Math.min(
                  end,
                  ceiling(SampleTables.horizon(sql, finer), resolution.seconds)
                      * resolution.seconds);
        }
      }
      ranges.add(new TimeRange(resolution, start - resolution.seconds + 1, end));
      start = end;
    }
    return ranges;
  }

  @Override
  public List<Entry> events(String pack, int most) throws FailureException {
    EventFilter all =
        new EventFilter(
            Set.of(pack),
            Instant.ofEpochMilli(Long.MIN_VALUE),
            Instant.ofEpochMilli(Long.MAX_VALUE),
            Set.of(),
            Set.of());
    return events(all, Long.MAX_VALUE, most).stream().map(Stored::entry).toList();
  }

  @Override
  public List<Stored> events(EventFilter filter, long before, int most) throws FailureException {
    return ask(List.of(), sql -> EventTable.before(sql, filter, before, most));
  }

  @Override
  public List<Stored> eventsAcross(EventFilter filter, int most) throws FailureException {
    List<Stored> all = events(filter, Long.MAX_VALUE, most + 1);
    return all.size() <= most
        ? all
        : ask(List.of(), sql -> EventTable.firstOfEachPart(sql, filter, most));
  }

  @Override
  public List<String> eventKinds(String pack) throws FailureException {
    return ask(List.of(), sql -> EventTable.kinds(sql, pack));
  }

  @Override
  public List<String> strings(String bank) throws FailureException {
    return ask(List.of(), sql -> BankTable.read(sql, bank));
  }

  @Override
  public List<DailyHealth> health(String pack, int most) throws FailureException {
    return ask(List.of(), sql -> HealthTable.read(sql, pack, most));
  }

  @Override
  public List<Entry> trips() throws FailureException {
    return ask(List.of(), BlackBoxTable::trips);
  }

  @Override
  public Optional<BlackBox> blackBox(long number) throws FailureException {
    return ask(Optional.empty(), sql -> BlackBoxTable.read(sql, number));
  }
}
