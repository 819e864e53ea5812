package bms.core.runtime.publish;

import static org.assertj.core.api.Assertions.assertThat;

import bms.api.Health;
import bms.api.Level;
import bms.api.device.Reading;
import bms.api.pack.Charging;
import bms.api.pack.Connection;
import bms.api.pack.Event;
import bms.api.pack.Limits;
import bms.api.pack.Ratings;
import bms.api.pack.Snapshot;
import bms.api.pack.Totals;
import bms.api.time.Clock;
import bms.core.life.BatteryCondition;
import bms.core.snapshot.Circuit;
import bms.core.snapshot.PackSnapshot;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;

class EventBacklogTest {
  private final EventBacklog backlog = new EventBacklog();

  private Snapshot happen(double seconds) {
    return happen("rack", seconds);
  }

  private Snapshot happen(String pack, double seconds) {
    long nanos = Clock.toNanos(seconds);
    Event event =
        new Event(nanos, Instant.EPOCH, pack, "test", Level.TRIP, OptionalInt.empty(), "");
    Snapshot snapshot =
        new PackSnapshot(
            pack,
            Snapshot.State.FAULT,
            true,
            Reading.at(nanos).build(),
            "rack",
            Health.OK,
            false,
            false,
            Limits.UNKNOWN,
            Connection.NONE,
            false,
            Circuit.SWITCHED,
            Totals.ZERO,
            List.of(),
            List.of(),
            List.of(event),
            nanos,
            OptionalLong.empty(),
            Map.of(),
            List.of(),
            Ratings.UNKNOWN,
            Charging.NONE,
            BatteryCondition.UNKNOWN,
            Optional.empty());
    backlog.add(snapshot);
    return snapshot;
  }

  @Test
  void aLateListenerGetsTheEventsOfTheLastMinute() {
    happen(0);
    Snapshot recent = happen(50);
    backlog.add(PackSnapshot.refused("rack", Clock.toNanos(55), "it has no event"));
    assertThat(backlog.missedBy("history", Clock.toNanos(61))).containsExactly(recent);
  }

  @Test
  void itHoldsTheStartOfAHundredPacksButNoFloodFromOne() {
    for (int i = 0; i < 1000; i++) {
      happen(0);
    }
    assertThat(backlog.missedBy("history", 0)).hasSize(256);
    for (int i = 0; i < 500; i++) {
      happen("p" + i % 100, 61);
    }
    assertThat(backlog.missedBy("history", Clock.toNanos(62))).hasSize(500);
  }

  @Test
  void aSwappedListenerGetsWhatItMissedAndNothingTwice() {
    happen(0);
    Snapshot queued = happen(1);
    backlog.left("history", List.of(queued));
    Snapshot meanwhile = happen(2);
    assertThat(backlog.missedBy("history", Clock.toNanos(3))).containsExactly(queued, meanwhile);
    assertThat(backlog.missedBy("mqtt", Clock.toNanos(3))).hasSize(3);
  }
}
