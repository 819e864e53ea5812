package bms.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import bms.api.Fault;
import bms.api.Flow;
import bms.api.Health;
import bms.api.Level;
import bms.api.Value;
import bms.api.device.Figure;
import bms.api.device.Reading;
import bms.api.history.BlackBox;
import bms.api.history.History;
import bms.api.history.Period;
import bms.api.log.LogRow;
import bms.api.pack.Snapshot;
import bms.history.store.EncodedScan;
import bms.history.store.IntervalSample;
import bms.history.store.SqlConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RecordingTest {
  private HistoryFixture fixture;
  private Path folder;

  @BeforeEach
  void open(@TempDir Path temporary) {
    folder = temporary.resolve("a ?#% folder");
    fixture = new HistoryFixture(folder, 6, 16);
  }

  @AfterEach
  void close() {
    fixture.close();
  }

  @Test
  void askingMakesNoFile() throws Exception {
    assertThat(fixture.history.packs()).isEmpty();
    assertThat(fixture.export()).isEmpty();
    assertThat(fixture.file).doesNotExist();
  }

  @Test
  void theExtremesOfABatteryWithoutSingleCellsAreKept() throws Exception {
    Reading reading =
        Reading.at(fixture.clock.nanos())
            .packVolts(Value.of(52))
            .figure(Figure.LOWEST_CELL_VOLTS, Value.of(3.25))
            .figure(Figure.HIGHEST_CELL_VOLTS, Value.of(3.5))
            .build();
    IntervalSample sample = new IntervalSample(0);
    sample.add(reading, false);
    assertThat(sample.period(1).cellVolts().lowest()).isEqualTo(Value.of(3.25));
    assertThat(sample.period(1).cellVolts().highest()).isEqualTo(Value.of(3.5));
  }

  @Test
  void aLongSimulationKeepsMinutesAndIsExportedWithoutAHole() throws Exception {
    fixture.clock.setShortestPeriodNanos(5_000_000_000L);
    fixture.recorder.start(fixture.clock);
    fixture.clock.advance(1e-6);
    fixture.run(3 * 3600, 5);
    assertThat(fixture.count("commits")).isEqualTo(3);
    fixture.clock.setShortestPeriodNanos(0);
    fixture.clock.advance(5);
    fixture.run(20, 0.1);

    List<LogRow> rows = fixture.export();
    assertThat(rows).hasSize(180 + 20).allMatch(row -> row.amperes().equals(Value.of(-10)));
    assertThat(rows.get(0).timeSeconds()).isEqualTo(HistoryFixture.START.getEpochSecond() + 60);
    assertThat(fixture.number("SELECT scans FROM samples_86400")).isEqualTo(3 * 720 + 200);
    assertThat(
            fixture.history.periods(
                "rack", HistoryFixture.START, HistoryFixture.START.plusSeconds(119), 100))
        .extracting(Period::seconds)
        .containsExactly(60L, 60L);
  }

  @Test
  void tenScansMakeOneRowAndAMinuteOneCommit() throws Exception {
    fixture.run(59, 0.1);
    assertThat(fixture.file).doesNotExist();
    fixture.run(121, 0.1);

    assertThat(fixture.count("commits")).isEqualTo(3);
    assertThat(fixture.number("SELECT count(*) FROM samples_1 WHERE scans = 10")).isEqualTo(180);
    assertThat(fixture.number("SELECT scans FROM samples_86400")).isEqualTo(1800);
    assertThat(fixture.export().get(0))
        .isEqualTo(
            new LogRow(
                HistoryFixture.START.getEpochSecond() + 1,
                Value.of(22.2),
                Value.of(-10),
                Value.of(20.5),
                Collections.nCopies(6, Value.of(3.7))));
  }

  @Test
  void aMissingCellStaysMissingAndAGapHasNoCurrent() throws Exception {
    fixture.cells[1] = Double.NaN;
    fixture.run(2, 1);
    fixture.clock.advance(3600);
    fixture.run(1, 1);

    List<LogRow> rows = fixture.export();
    assertThat(rows)
        .map(row -> row.timeSeconds() - HistoryFixture.START.getEpochSecond())
        .containsExactly(1.0, 2.0, 3602.0, 3603.0);
    assertThat(rows).map(row -> row.amperes().isValid()).containsExactly(true, true, false, true);
    assertThat(rows.get(0).cellVolts())
        .map(Value::isValid)
        .containsExactly(true, false, true, true, true, true);
  }

  @Test
  void snapshotsThatStopLeaveAGapAndALateOneKeepsItsOwnTime() throws Exception {
    fixture.run(2, 1);
    Snapshot late = fixture.snapshot();
    for (int second = 0; second < 100; second++) {
      fixture.clock.advance(1);
      fixture.recorder.tick();
    }
    fixture.recorder.accept(late);

    assertThat(
            fixture.history.periods("rack", HistoryFixture.START, fixture.clock.wallTime(), 1000))
        .map(Period::start)
        .containsExactly(
            HistoryFixture.START,
            HistoryFixture.START.plusSeconds(1),
            HistoryFixture.START.plusSeconds(2));
    assertThat(fixture.export()).hasSize(3);
  }

  @Test
  void aTripThatNamesOneCellAfterAnotherHasOneBox() throws Exception {
    fixture.run(5, 1);
    for (int cell = 1; cell <= 50; cell++) {
      fixture.message = "cell " + cell;
      fixture.faults = List.of(trip(cell, Flow.CHARGE));
      fixture.scan(Level.TRIP);
      fixture.run(1, 1);
    }
    assertThat(fixture.history.trips())
        .singleElement()
        .returns("cell 1", it -> it.event().message());
    assertThat(fixture.history.events("rack", 100))
        .hasSize(50)
        .allMatch(entry -> entry.blackBox().equals(OptionalLong.of(1)));

    fixture.faults = List.of(trip(1, Flow.CHARGE), trip(1, Flow.DISCHARGE));
    fixture.scan(Level.TRIP);
    assertThat(fixture.history.trips()).as("the other direction is a trip of its own").hasSize(2);

    fixture.faults = List.of();
    fixture.scan(Level.INFO);
    fixture.faults = List.of(trip(1, Flow.CHARGE));
    fixture.scan(Level.TRIP);
    assertThat(fixture.history.trips()).as("and so is one after the end").hasSize(3);
  }

  private static Fault trip(int cell, Flow stops) {
    return new Fault("cell-overvoltage", Level.TRIP, OptionalInt.of(cell), "cell " + cell, stops);
  }

  @Test
  void aRestartGoesOnInTheSameRows() throws Exception {
    fixture.run(30, 1);
    fixture.close();
    fixture = new HistoryFixture(folder, 6, 16);
    fixture.clock.advance(30);
    fixture.amperes = -20;
    fixture.run(10, 1);
    fixture.close();

    assertThat(fixture.number("SELECT current_mean * 100 FROM samples_60")).isEqualTo(-1250);
    assertThat(fixture.number("SELECT current_min FROM samples_3600")).isEqualTo(-20);
  }

  @Test
  void aBlackBoxIsOnTheDiskAtOnceAndCompletedLater() throws Exception {
    fixture.run(100, 0.1);
    fixture.cells[1] = 4.3;
    fixture.scan(Level.WARNING, Level.TRIP, Level.TRIP);
    fixture.cells[1] = 3.9;
    fixture.clock.advance(0.1);
    fixture.recorder.tick();
    assertThat(fixture.number("SELECT count(*) FROM black_boxes WHERE NOT complete")).isEqualTo(1);
    fixture.run(20, 0.1);

    BlackBox box = fixture.history.blackBox(1).orElseThrow();
    assertThat(box.complete()).isTrue();
    assertThat(box.settingsText()).contains("overvoltageTripVolts = 4.25\n");
    assertThat(box.scans()).hasSize(701).first().returns(-60_000_000_000L, Reading::timeNanos);
    assertThat(box.scans().subList(599, 602))
        .map(scan -> scan.cellVolts().get(1).get())
        .containsExactly(3.7, 4.3, 3.9);
    assertThat(box.columns())
        .startsWith("time_s", "voltage_V", "current_A", "temperature_C", "cell1_V")
        .endsWith("sensor2_C");
    assertThat(box.rows().get(0).get(2)).isEqualTo(Value.of(21));
    assertThat(fixture.history.events("rack", 10))
        .map(entry -> entry.blackBox().orElse(0))
        .containsExactly(0L, 1L, 1L);
    assertThat(fixture.history.trips())
        .singleElement()
        .returns("'; =1+1 é", entry -> entry.event().message());
  }

  @Test
  void aSecondTripWithinTheFirstOnesTimeGetsItsOwnBox() throws Exception {
    fixture.scan(Level.TRIP);
    fixture.run(5, 0.5);
    fixture.scan(Level.TRIP);
    fixture.run(15, 0.5);

    assertThat(fixture.history.trips())
        .map(entry -> entry.blackBox().getAsLong())
        .containsExactly(1L, 2L);
    assertThat(fixture.number("SELECT count(*) FROM black_boxes WHERE complete")).isEqualTo(2);
  }

  @Test
  void aLatchThatOutlastsARestartLeadsToTheBoxOfItsTrip() throws Exception {
    List<Fault> latches =
        List.of(new Fault("cell-overvoltage", Level.TRIP, OptionalInt.of(2), "'; =1+1 é"));
    fixture.run(5, 1);
    fixture.latches = latches;
    fixture.scan(Level.TRIP);
    fixture.close();
    fixture = new HistoryFixture(folder, 6, 16);
    fixture.clock.advance(100);
    fixture.latches = latches;
    fixture.message = "the same latch in other words";
    fixture.scan(Level.TRIP);

    assertThat(fixture.history.trips()).hasSize(1);
    assertThat(fixture.history.events("rack", 10))
        .map(entry -> entry.blackBox().orElse(0))
        .containsExactly(1L, 1L);
  }

  @Test
  void aCalendarThatJumpsByDecadesIsReportedAndDropsNothing() throws Exception {
    fixture.run(10, 1);
    fixture.clock.setWallTime(Instant.parse("1970-01-02T00:00:00Z"));
    fixture.run(10, 1);
    fixture.clock.setWallTime(Instant.parse("2050-01-01T00:00:00Z"));
    fixture.run(100, 1);

    assertThat(fixture.export())
        .filteredOn(row -> row.volts().isValid())
        .hasSize(120)
        .map(LogRow::timeSeconds)
        .isSorted();
    assertThat(fixture.history.events("rack", 10))
        .map(entry -> entry.event().message())
        .hasSize(2)
        .startsWith("the calendar jumped from 2026-01-01T00:00:10Z to 1970-01-02T00:00:00Z");
  }

  @Test
  void aLockedFileIsReportedAndLosesNothing() throws Exception {
    fixture.run(60, 1);
    try (SqlConnection other = fixture.outsider()) {
      other.run("BEGIN IMMEDIATE");
      fixture.scan(Level.TRIP);
      fixture.run(3, 1);
      assertThat(fixture.recorder.health().reason()).endsWith("is locked by another program");
      assertThat(fixture.export()).hasSize(60);
    }
    fixture.run(10, 1);

    assertThat(fixture.recorder.health()).isEqualTo(Health.OK);
    assertThat(fixture.export()).hasSize(73);
    assertThat(fixture.history.events("rack", 10))
        .singleElement()
        .returns(OptionalLong.of(1), History.Entry::blackBox);
  }

  @Test
  void aFullDiskIsReportedAndItsLossIsBoundedAndCounted() throws Exception {
    fixture.run(60, 1);
    for (int i = 0; i < 200; i++) {
      fixture.recorder.database.use(sql -> sql.number("PRAGMA max_page_count = 1"));
      fixture.run(i == 0 ? 60 : 5, 1);
    }
    assertThat(fixture.recorder.health().reason()).endsWith("the disk is full");
    fixture.scan(Level.WARNING);
    fixture.run(10, 1);

    assertThat(fixture.count("lost_samples")).isEqualTo(60 + 199 * 5 + 5 - 900);
    assertThat(fixture.history.events("rack", 10)).hasSize(1);
    assertThat(fixture.recorder.health()).isEqualTo(Health.OK);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 4096})
  void aDamagedFileIsSetAsideWhole(int offset) throws Exception {
    fixture.run(60, 1);
    fixture.close();
    byte[] bytes = Files.readAllBytes(fixture.file);
    Arrays.fill(bytes, offset, bytes.length, (byte) 0x55);
    Files.write(fixture.file, bytes);
    Files.writeString(folder.resolve("history.db.damaged-1"), "an earlier one");
    fixture = new HistoryFixture(folder, 6, 16);
    fixture.scan(Level.TRIP);
    fixture.run(20, 1);

    assertThat(folder.resolve("history.db.damaged-2")).hasBinaryContent(bytes);
    assertThat(fixture.recorder.health().reason()).contains("set aside", "damaged-2");
    assertThat(fixture.export()).hasSize(20);
    assertThat(fixture.history.trips()).hasSize(1);
  }

  @Test
  void aFileOfALaterVersionIsLeftAsItIs() throws Exception {
    fixture.run(60, 1);
    fixture.close();
    try (SqlConnection sql = fixture.outsider()) {
      sql.run("PRAGMA user_version = 4");
    }
    byte[] bytes = Files.readAllBytes(fixture.file);
    fixture = new HistoryFixture(folder, 6, 16);
    fixture.run(60, 1);

    assertThat(fixture.recorder.health().reason()).contains("from a later bms");
    assertThat(fixture.file).hasBinaryContent(bytes);
  }

  @Test
  void scansOfAnyShapeComeBackWithinTheirResolution() throws Exception {
    Random random = new Random(9);
    for (int round = 0; round < 200; round++) {
      List<Value> cells = random.doubles(random.nextInt(100), 0, 6.5).mapToObj(Value::of).toList();
      List<Value> sensors =
          random.doubles(random.nextInt(30), -60, 150).mapToObj(Value::of).toList();
      EncodedScan scan =
          new EncodedScan(
              round, Reading.at(0).cellVolts(cells).temperaturesCelsius(sensors).build());
      Reading back = EncodedScan.decode(EncodedScan.encode(List.of(scan), 100)).get(0);

      assertThat(back.timeNanos()).isEqualTo(round - 100);
      assertThat(back.amperes().isValid()).isFalse();
      assertThat(back.cellVolts())
          .zipSatisfy(
              cells, (got, put) -> assertThat(got.get()).isCloseTo(put.get(), within(0.000051)));
      assertThat(back.temperaturesCelsius())
          .zipSatisfy(
              sensors, (got, put) -> assertThat(got.get()).isCloseTo(put.get(), within(0.0051)));
    }
  }

  @Test
  void aQueryAfterTheEndDoesNotOpenTheFileAgain() {
    fixture.run(60, 1);
    fixture.close();

    assertThatThrownBy(fixture.history::packs).hasMessageContaining("has stopped");
    assertThat(folder.resolve("history.db-wal")).doesNotExist();
  }
}
