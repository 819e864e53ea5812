package bms.tests.protection;

import static org.assertj.core.api.Assertions.assertThat;

import bms.api.history.Timeline.Column;
import bms.history.Recording;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A running pack's own stale limit tells an outage from the time between two readings. */
class RecordedGapsTest {
  @TempDir Path folder;
  private Rack rack;
  private Recording recording;
  private Instant start;

  private void record(int periodSeconds) throws Exception {
    rack = new Rack(2, "switches=enables", "", Rack.ENABLES + "periodSeconds=" + periodSeconds);
    rack.step(periodSeconds);
    recording = new Recording(folder, 16_000_000, rack.clock);
    rack.listener = recording::take;
    start = rack.clock.wallTime();
    rack.after(120);
  }

  @AfterEach
  void close() {
    recording.close();
  }

  private List<Column> columns(int width) throws Exception {
    return recording
        .history()
        .timeline(rack.last.name(), start, start.plusSeconds(300), width, List.of())
        .columns();
  }

  private void assertOneGapInColumnsOfUpTo17Seconds() throws Exception {
    for (int width = 18; width < 400; width += 7) {
      assertThat(columns(width)).as("width %d", width).filteredOn(Column::gapBefore).hasSize(1);
    }
  }

  @Test
  void aDriverThatStopsFor17SecondsLeavesAGap() throws Exception {
    record(1);
    rack.stopDriver();
    rack.after(17);
    rack.startDriver();
    rack.after(120);
    assertOneGapInColumnsOfUpTo17Seconds();
  }

  @Test
  void soDoSnapshotsThatDoNotCome() throws Exception {
    record(1);
    rack.listener = any -> {};
    rack.after(17);
    rack.listener = recording::take;
    rack.after(120);
    assertOneGapInColumnsOfUpTo17Seconds();
  }

  @Test
  void theSlowestPeriodLeavesNone() throws Exception {
    record(8);
    assertThat(columns(301)).hasSizeBetween(14, 17).noneMatch(Column::gapBefore);
  }
}
