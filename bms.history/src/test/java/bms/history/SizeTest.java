package bms.history;

import static org.assertj.core.api.Assertions.assertThat;

import bms.api.config.Settings;
import bms.history.store.SqlConnection;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What is dropped to stay within the size, and what must not be. */
class SizeTest {
  @TempDir Path folder;

  /** Counts the newest row of seconds as this much larger, which spares writing as many. */
  private static void fill(HistoryFixture fixture, long bytes) throws Exception {
    fixture.recorder.catchUp();
    try (SqlConnection sql = fixture.outsider()) {
      sql.change(
          "UPDATE samples_1 SET id = id + ? WHERE id = (SELECT max(id) FROM samples_1)", bytes);
    }
  }

  private static void configure(HistoryFixture fixture, Map<String, ?> keys) throws Exception {
    fixture.recorder.configure(HistorySettings.of(Settings.of("bms.history", "", keys)));
  }

  @Test
  void aLargeFileShrinksOnlyWhenASmallerSizeIsSet() throws Exception {
    try (HistoryFixture fixture = new HistoryFixture(folder, 6, 4000)) {
      fixture.run(10, 1);
      fill(fixture, 100_000_000);
    }
    try (HistoryFixture fixture = new HistoryFixture(folder, 6, 16)) {
      configure(fixture, Map.of());
      fixture.clock.advance(10);
      fixture.run(50, 1);
      assertThat(fixture.number("SELECT count(*) FROM samples_1")).isEqualTo(60);
      assertThat(fixture.recorder.description()).endsWith("up to 4000 MB");

      configure(fixture, Map.of("sizeMegabytes", 256));
      fixture.run(60, 1);
      assertThat(fixture.number("SELECT count(*) FROM samples_1")).isEqualTo(120 - 9);
    }
  }

  /** The manual's 20 hours in 256 MB are 4,500 s in 16. */
  @Test
  void secondsOf96CellsAreKeptAsLongAsTheManualSays() throws Exception {
    try (HistoryFixture fixture = new HistoryFixture(folder, 96, 16)) {
      fixture.run(4800, 1);
      assertThat(fixture.number("SELECT count(*) FROM samples_1")).isBetween(4500L, 4725L);
    }
  }

  @Test
  void droppingRowsOfAWrongCalendarHidesNoOthers() throws Exception {
    try (HistoryFixture fixture = new HistoryFixture(folder, 6, 16)) {
      fixture.run(20, 1);
      fixture.recorder.catchUp();
      fixture.clock.setWallTime(Instant.EPOCH);
      fixture.run(1, 1);
      fill(fixture, 2_000_000);
      fixture.clock.setWallTime(HistoryFixture.START.plusSeconds(100));
      for (int round = 0; round < 2; round++) {
        fixture.run(1, 1);
        fill(fixture, 2_000_000);
      }
      fixture.run(1, 1);

      assertThat(
              fixture.history.periods(
                  "rack", HistoryFixture.START, HistoryFixture.START.plusSeconds(19), 100))
          .hasSize(2);
      assertThat(fixture.number("SELECT min(time) FROM samples_1"))
          .isGreaterThan(HistoryFixture.START.getEpochSecond());
    }
  }
}
