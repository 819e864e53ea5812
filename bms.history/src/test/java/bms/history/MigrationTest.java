package bms.history;

import static org.assertj.core.api.Assertions.assertThat;

import bms.api.Health;
import bms.api.history.Timeline;
import bms.history.store.SqlConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sqlite.SQLiteConfig;

/** The file that release 0.1.0 wrote goes from format 1 to 3, at once or by way of 2. */
class MigrationTest {
  private static final Path RELEASED =
      Path.of("../bnd/gateway/src/test/releases/0.1.0/data/history.db");
  private static final List<String> TABLES =
      List.of(
          "samples_1",
          "samples_10",
          "samples_60",
          "samples_600",
          "samples_3600",
          "samples_21600",
          "samples_86400",
          "events",
          "black_boxes");
  private static final Instant AGES_AGO = Instant.parse("2020-01-01T00:00:00Z");
  private static final int LOG_HEADER_BYTES = 32;
  private static final int FRAME_BYTES = 24 + 4096;

  @TempDir Path folder;
  private HistoryFixture fixture;
  private List<String> released;

  @BeforeEach
  void openTheReleasedFile() throws Exception {
    released = rows(Files.copy(RELEASED, folder.resolve("history.db")));
    assertThat(released).hasSize(175);
    fixture = new HistoryFixture(folder, 6, 16);
  }

  @AfterEach
  void close() {
    fixture.close();
    assertThat(folder).isDirectoryNotContaining("glob:**damaged*");
  }

  /** Every field of every row of format 1. */
  private static List<String> rows(Path file) throws Exception {
    List<String> all = new ArrayList<>();
    try (Connection database = new SQLiteConfig().createConnection("jdbc:sqlite:" + file.toUri());
        Statement statement = database.createStatement()) {
      for (String table : TABLES) {
        try (ResultSet rows = statement.executeQuery("SELECT * FROM " + table)) {
          while (rows.next()) {
            Object[] fields = new Object[releasedColumns(table)];
            for (int i = 0; i < fields.length; i++) {
              fields[i] = rows.getObject(i + 1);
            }
            all.add(table + Arrays.deepToString(fields));
          }
        }
      }
    }
    return all;
  }

  private static int releasedColumns(String table) {
    return table.startsWith("samples") ? 22 : table.equals("events") ? 10 : 13;
  }

  private void assertMigratesWhole(HistoryFixture running) throws Exception {
    running.run(10, 1);
    assertThat(running.history.health("rack", 10)).hasSize(1);
    assertThat(running.recorder.health()).isEqualTo(Health.OK);
    assertThat(running.number("PRAGMA user_version")).isEqualTo(3);
    assertThat(running.number("SELECT integrity_check = 'ok' FROM pragma_integrity_check")).isOne();
    assertThat(rows(running.file)).containsAll(released);
  }

  private void assertStillFormatOneAndReadable() throws Exception {
    assertThat(fixture.history.trips()).hasSize(2);
    assertThat(fixture.history.health("rack", 10)).isEmpty();
    assertThat(fixture.number("PRAGMA user_version")).isOne();
    assertThat(rows(fixture.file)).isEqualTo(released);
  }

  @Test
  void readingChangesNothingAndTheFirstWriteMigrates() throws Exception {
    assertStillFormatOneAndReadable();
    assertMigratesWhole(fixture);
  }

  @Test
  void aLockPutsItOff() throws Exception {
    try (SqlConnection other = fixture.outsider()) {
      other.run("BEGIN IMMEDIATE");
      fixture.scan();
      assertStillFormatOneAndReadable();
      assertThat(fixture.recorder.health().reason()).endsWith("is locked by another program");
    }
    assertMigratesWhole(fixture);
  }

  @Test
  void aDiskThatFillsAtAnyPagePutsItOff() throws Exception {
    long pages = fixture.number("PRAGMA page_count");
    // The new tables take a page each.
    for (long limit : new long[] {pages, pages + 1}) {
      fixture.recorder.database.use(sql -> sql.number("PRAGMA max_page_count = " + limit));
      fixture.scan();
      fixture.clock.advance(60);
      fixture.recorder.tick();
      assertThat(fixture.recorder.health().reason()).endsWith("the disk is full");
      assertStillFormatOneAndReadable();
    }
    assertMigratesWhole(fixture);
  }

  /** A kill leaves the file as it was, and as much of the log as had been written. */
  @Test
  void aKillAtAnyPageLeavesOneFormatOrTheOther() throws Exception {
    fixture.recorder.database.write(sql -> true);
    byte[] log = Files.readAllBytes(Path.of(fixture.file + "-wal"));
    assertThat(log.length).isBetween(3 * FRAME_BYTES, 12 * FRAME_BYTES);

    for (int length = LOG_HEADER_BYTES; length <= log.length; length += FRAME_BYTES / 2) {
      Path killed = Files.createDirectory(folder.resolve("killed-" + length));
      Files.copy(fixture.file, killed.resolve("history.db"));
      Files.write(killed.resolve("history.db-wal"), Arrays.copyOf(log, length));
      try (HistoryFixture next = new HistoryFixture(killed, 6, 16)) {
        assertThat(next.history.trips()).hasSize(2);
        assertThat(next.number("PRAGMA user_version")).isEqualTo(length < log.length ? 1 : 3);
        assertMigratesWhole(next);
      }
    }
  }

  @Test
  void aFileThatWasSetBackForADowngradeKeepsItsHealth() throws Exception {
    fixture.capacityAh = 97;
    assertMigratesWhole(fixture);
    fixture.close();
    try (SqlConnection sql = fixture.outsider()) {
      sql.run("PRAGMA user_version = 1");
    }
    fixture = new HistoryFixture(folder, 6, 16);

    assertMigratesWhole(fixture);
    assertThat(fixture.history.health("rack", 10).get(0).capacityAh().get()).isEqualTo(97);
  }

  @Test
  void aFileOfFormatTwoIsReadAsItIsAndMigratesWhole() throws Exception {
    fixture.capacityAh = 97;
    assertMigratesWhole(fixture);
    fixture.close();
    try (SqlConnection sql = fixture.outsider()) {
      for (String table : TABLES.subList(0, 7)) {
        sql.run("ALTER TABLE " + table + " DROP COLUMN gap");
        sql.run("ALTER TABLE " + table + " DROP COLUMN figures");
      }
      sql.run("DROP TABLE bank_strings");
      sql.run("PRAGMA user_version = 2");
    }
    fixture = new HistoryFixture(folder, 6, 16);
    assertThat(fixture.timeline(0, 10, 100).columns())
        .hasSize(10)
        .allMatch(it -> it.period().volts().mean().isValid() && !it.watts().mean().isValid());
    assertThat(fixture.history.strings("rack")).isEmpty();
    assertThat(fixture.number("PRAGMA user_version")).isEqualTo(2);

    fixture.clock.advance(27);
    assertMigratesWhole(fixture);
    assertThat(fixture.history.health("rack", 10).get(0).capacityAh().get()).isEqualTo(97);
    List<Timeline.Column> columns = fixture.timeline(0, 40, 100).columns();
    assertThat(columns.subList(9, 11))
        .map(it -> it.spreadVolts().mean().isValid())
        .containsExactly(false, true);
    assertThat(columns.subList(9, 12))
        .map(Timeline.Column::gapBefore)
        .containsExactly(false, true, false);
  }

  @Test
  void releasedRowsHaveTheirCellsButNoSpreadPowerOrLimit() throws Exception {
    String pack = fixture.history.packs().get(0);
    Timeline before =
        fixture.history.timeline(
            pack, AGES_AGO, AGES_AGO.plus(Duration.ofDays(9000)), 9, List.of(1));
    assertMigratesWhole(fixture);

    assertThat(before.columns())
        .isNotEmpty()
        .allSatisfy(
            column -> {
              assertThat(column.cells().get(1).mean().get()).isBetween(2.0, 4.5);
              assertThat(List.of(column.spreadVolts(), column.watts(), column.chargeLimitAmperes()))
                  .noneMatch(
                      it -> it.lowest().isValid() || it.mean().isValid() || it.highest().isValid());
            });
    assertThat(fixture.number("SELECT count(*) FROM samples_1 WHERE figures NOTNULL"))
        .isEqualTo(10);
  }
}
