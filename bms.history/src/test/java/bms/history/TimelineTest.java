package bms.history;

import static bms.history.HistoryFixture.START;
import static bms.history.HistoryFixture.edited;
import static org.assertj.core.api.Assertions.assertThat;

import bms.api.Absence;
import bms.api.Value;
import bms.api.device.Reading;
import bms.api.history.Period;
import bms.api.history.Timeline;
import bms.api.history.Timeline.Column;
import bms.api.pack.Limits;
import bms.api.pack.Snapshot;
import bms.history.store.SqlConnection;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the charts get: the figures of single scans, the ends of a range, and its gaps. */
class TimelineTest {
  @TempDir Path folder;
  private HistoryFixture fixture;

  @BeforeEach
  void open() {
    fixture = new HistoryFixture(folder, 6, 16);
  }

  @AfterEach
  void close() {
    fixture.close();
  }

  private static Period.Range range(double lowest, double mean, double highest) {
    return new Period.Range(Value.of(lowest), Value.of(mean), Value.of(highest));
  }

  private static Limits.Limit limit(double value) {
    return new Limits.Limit(Value.of(value), "rating", OptionalInt.empty());
  }

  private void setCells(double all, double third) {
    Arrays.fill(fixture.cells, all);
    fixture.cells[2] = third;
  }

  private void scan(Map<String, Object> answers) {
    fixture.recorder.accept(edited(fixture.snapshot(), answers));
    fixture.clock.advance(1);
  }

  private Column firstMinute(Integer... cells) throws Exception {
    List<Column> columns = fixture.timeline(0, 60, 2, cells).columns();
    assertThat(columns).hasSize(1);
    return columns.get(0);
  }

  /** The seconds from the start at which a line is broken. */
  private List<Long> gaps(long to, int width) throws Exception {
    return fixture.timeline(0, to, width).columns().stream()
        .filter(Column::gapBefore)
        .map(column -> Duration.between(START, column.period().start()).toSeconds())
        .toList();
  }

  private void restartAt(long second) {
    fixture.close();
    fixture = new HistoryFixture(folder, 6, 16);
    fixture.clock.advance((double) second);
  }

  @Test
  void aLoadStepThatMovesAllCellsBy134MillivoltsLeavesTheSpreadAt34() throws Exception {
    setCells(3.334, 3.3);
    fixture.run(30, 1);
    setCells(3.2, 3.166);
    fixture.run(30, 1);

    Column minute = firstMinute(3, 1, 7);
    assertThat(minute.period().cellVolts().highest()).isEqualTo(Value.of(3.334));
    assertThat(minute.period().cellVolts().lowest()).isEqualTo(Value.of(3.166));
    assertThat(minute.spreadVolts()).isEqualTo(range(0.034, 0.034, 0.034));
    assertThat(minute.cells().get(1)).isEqualTo(range(3.2, 3.267, 3.334));
    assertThat(minute.cells().get(3)).isEqualTo(range(3.166, 3.233, 3.3));
    assertThat(minute.cells().get(7).mean().isValid()).isFalse();
    assertThat(fixture.timeline(0, 60, 2).cellCount()).isEqualTo(6);
  }

  @Test
  void aScanThatLacksACellHasNoSpread() throws Exception {
    setCells(3.3, Double.NaN);
    fixture.run(5, 1);
    assertThat(firstMinute().spreadVolts().highest().isValid()).isFalse();
  }

  @Test
  void aBanksSpreadIsThatOfItsWidestString() throws Exception {
    setCells(3.4, 3.41);
    Snapshot full = fixture.snapshot();
    setCells(3.1, 3.075);
    scan(Map.of("strings", List.of(full, fixture.snapshot())));
    assertThat(firstMinute().spreadVolts()).isEqualTo(range(0.025, 0.025, 0.025));
  }

  /** 24 V at 10 A, and 18 V at -30 A. The means would give 21 V at -10 A, or -210 W. */
  @Test
  void thePowerAndTheLimitsAreThoseOfEachScanOverSeveralWrites() throws Exception {
    setCells(4, 4);
    fixture.amperes = 10;
    scan(Map.of("limits", new Limits(limit(50), limit(100), limit(25), limit(17))));
    fixture.recorder.catchUp();
    setCells(3, 3);
    fixture.amperes = -30;
    scan(Map.of("limits", new Limits(limit(0), limit(60), limit(24), limit(18))));

    Column minute = firstMinute();
    assertThat(minute.watts()).isEqualTo(range(-540, -150, 240));
    assertThat(minute.chargeLimitAmperes()).isEqualTo(range(0, 25, 50));
    assertThat(minute.dischargeLimitAmperes()).isEqualTo(range(60, 80, 100));
    assertThat(minute.chargeLimitVolts()).isEqualTo(range(24, 24.5, 25));
    assertThat(minute.dischargeLimitVolts()).isEqualTo(range(17, 17.5, 18));
  }

  @Test
  void whatIsNotKnownIsNotZero() throws Exception {
    fixture.amperes = Double.NaN;
    fixture.run(5, 1);
    assertThat(List.of(firstMinute().watts(), firstMinute().chargeLimitVolts()))
        .noneMatch(range -> range.mean().isValid());
  }

  @Test
  void everyRangeEndsWithTheNewestScanAndNoPeriodLiesOutsideIt() throws Exception {
    fixture.run(3 * 86_400, 1800);
    fixture.run(7, 1);
    scan(
        Map.of(
            "reading",
            fixture.snapshot().reading().toBuilder()
                .temperaturesCelsius(List.of(Value.of(65)))
                .build()));
    long to = 3 * 86_400 + 8;
    Random random = new Random(21);
    for (int round = 0; round < 300; round++) {
      long last = round == 0 ? 30 * 86_400 : (long) Math.pow(10, random.nextDouble(8.2));
      int width = 2 + random.nextInt(round % 2 == 0 ? 1999 : 10);
      List<Period> periods =
          fixture.timeline(to - last, to, width).columns().stream().map(Column::period).toList();

      assertThat(periods).hasSizeBetween(1, width).allMatch(period -> period.seconds() > 0);
      assertThat(periods.get(0).start()).isAfterOrEqualTo(START.plusSeconds(to - last));
      Period newest = periods.get(periods.size() - 1);
      assertThat(newest.start().plusSeconds(newest.seconds())).isEqualTo(START.plusSeconds(to));
      assertThat(newest.celsius().highest()).isEqualTo(Value.of(65));
    }
  }

  /** It lies within the periods of 10 s at 100 and 110, so neither of them is empty. */
  @Test
  void aRestartOf17SecondsIsAGapWhereverItIsAColumnWide() throws Exception {
    fixture.run(101, 1);
    restartAt(118);
    fixture.run(182, 1);

    assertThat(gaps(300, 301)).containsExactly(118L);
    assertThat(gaps(300, 31)).containsExactly(110L);
    for (int width = 18; width < 400; width++) {
      assertThat(gaps(300, width)).as("width %d", width).hasSize(1);
    }
    assertThat(gaps(3600, 61)).as("in columns of a minute").isEmpty();
  }

  @Test
  void aCurrentThatGoesOnDoesNotHideThatTheCellsWereNotRead() throws Exception {
    fixture.run(101, 1);
    runWithCurrentOnly(17);
    fixture.run(82, 1);
    assertThat(gaps(200, 21)).containsExactly(110L);

    restartAt(240);
    runWithCurrentOnly(2);
    fixture.recorder.catchUp();
    fixture.run(58, 1);
    assertThat(gaps(300, 31)).containsExactly(110L, 240L);
  }

  private void runWithCurrentOnly(int seconds) {
    for (int i = 0; i < seconds; i++) {
      Reading lost = fixture.snapshot().reading().lost(fixture.clock.nanos(), Absence.STALE);
      scan(Map.of("reading", lost.toBuilder().amperes(Value.of(1)).build()));
    }
  }

  @Test
  void aPackThatIsReadOnceAMinuteWithinItsStaleLimitHasNoGaps() throws Exception {
    fixture.run(600, 60);
    assertThat(fixture.timeline(0, 600, 601).columns()).hasSize(10).noneMatch(Column::gapBefore);
  }

  @Test
  void aJumpOfTheCalendarIsAGap() throws Exception {
    fixture.run(10, 1);
    fixture.clock.setWallTime(START.plusSeconds(100));
    fixture.run(10, 1);
    assertThat(gaps(200, 201)).containsExactly(100L);
  }

  @Test
  void samplesThatAFullDiskLostAreAGap() throws Exception {
    fixture.run(60, 1);
    for (int i = 0; i < 200; i++) {
      fixture.recorder.database.use(sql -> sql.number("PRAGMA max_page_count = 1"));
      fixture.run(i == 0 ? 60 : 5, 1);
    }
    fixture.run(10, 1);
    assertThat(gaps(1200, 1201)).containsExactly(60 + fixture.count("lost_samples"));
  }

  @Test
  void rowsOfAnEarlierFormatHaveAGapWhereNoPeriodExplainsAHole() throws Exception {
    fixture.run(40, 8);
    fixture.clock.advance(10);
    fixture.run(40, 8);
    fixture.recorder.catchUp();
    try (SqlConnection sql = fixture.outsider()) {
      sql.run("UPDATE samples_1 SET gap = NULL");
    }
    assertThat(gaps(100, 101)).containsExactly(50L);
  }

  @Test
  void anEmptyHistoryHasNoColumns() throws Exception {
    assertThat(fixture.timeline(0, 60, 10)).isEqualTo(new Timeline(0, List.of()));
  }
}
