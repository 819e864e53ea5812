package bms.history;

import static bms.history.HistoryFixture.START;
import static bms.history.HistoryFixture.edited;
import static org.assertj.core.api.Assertions.assertThat;

import bms.api.Level;
import bms.api.history.EventFilter;
import bms.api.history.History.Stored;
import bms.api.pack.Event;
import bms.api.pack.Snapshot;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoredEventsTest {
  private static final Instant END = START.plusSeconds(1000);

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

  private void tell(String pack, String kind, Level level, Object message) {
    Event event =
        new Event(
            fixture.clock.nanos(),
            fixture.clock.wallTime(),
            pack,
            kind,
            level,
            OptionalInt.empty(),
            message.toString());
    fixture.recorder.accept(
        edited(fixture.snapshot(), Map.of("name", pack, "events", List.of(event))));
  }

  private static EventFilter filter(Set<Level> levels, String... kinds) {
    return new EventFilter(Set.of("a", "b"), Instant.EPOCH, END, levels, Set.of(kinds));
  }

  private static List<String> messages(List<Stored> events) {
    return events.stream().map(it -> it.entry().event().message()).toList();
  }

  private List<String> newest(EventFilter filter) throws Exception {
    return messages(fixture.history.events(filter, Long.MAX_VALUE, 100));
  }

  @Test
  void pagesGiveEachEventOnceDespiteEqualTimesNewEventsAndAJumpBack() throws Exception {
    for (int i = 0; i < 250; i++) {
      if (i == 120) {
        fixture.clock.setWallTime(Instant.EPOCH);
      }
      tell("a", "setting", Level.INFO, i);
    }
    List<Stored> all = new ArrayList<>();
    List<Integer> sizes = new ArrayList<>();
    for (int round = 0; round < 4; round++) {
      long before = all.isEmpty() ? Long.MAX_VALUE : all.get(0).position();
      List<Stored> page = fixture.history.events(filter(Set.of(), "setting"), before, 100);
      all.addAll(0, page);
      sizes.add(page.size());
      tell("a", "setting", Level.INFO, "newer");
    }

    assertThat(sizes).containsExactly(100, 100, 50, 0);
    assertThat(messages(all)).isEqualTo(IntStream.range(0, 250).mapToObj(String::valueOf).toList());
  }

  @Test
  void filtersChooseByPackLevelKindAndTime() throws Exception {
    tell("b", "overcurrent", Level.TRIP, 0);
    fixture.clock.advance(1);
    tell("a", "current", Level.WARNING, 1);
    tell("other", "overcurrent", Level.TRIP, "not ours");
    fixture.clock.advance(1);
    tell("b", "overcurrent", Level.INFO, 2);
    fixture.clock.advance(1);
    tell("a", "setting", Level.INFO, 3);

    assertThat(newest(filter(Set.of()))).containsExactly("0", "1", "2", "3");
    assertThat(newest(filter(Set.of(Level.TRIP, Level.WARNING)))).containsExactly("0", "1");
    assertThat(newest(filter(Set.of(), "overcurrent"))).containsExactly("0", "2");
    assertThat(newest(filter(Set.of(Level.INFO), "current", "setting"))).containsExactly("3");
    EventFilter middle =
        new EventFilter(
            Set.of("a", "b"), START.plusSeconds(1), START.plusSeconds(2), Set.of(), Set.of());
    assertThat(newest(middle)).containsExactly("1", "2");
    assertThat(fixture.history.eventKinds("a")).containsExactly("current", "setting");
  }

  @Test
  void aStormIsThinnedWithoutHidingWhatCameBeforeOrAfterIt() throws Exception {
    tell("a", "setting", Level.INFO, "early");
    fixture.clock.advance(550);
    IntStream.range(0, 30).forEach(i -> tell("a", "setting", Level.INFO, "storm " + i));
    fixture.clock.advance(450);
    tell("b", "setting", Level.INFO, "late");
    EventFilter range = new EventFilter(Set.of("a", "b"), START, END, Set.of(), Set.of());

    assertThat(messages(fixture.history.eventsAcross(range, 10)))
        .containsExactly("early", "storm 0", "late");
    assertThat(fixture.history.eventsAcross(range, 32)).hasSize(32);
  }

  @Test
  void aBanksLastStringsOutlastIt() throws Exception {
    recordBank("a", "b", "c");
    recordBank("c", "a");
    fixture.close();
    fixture = new HistoryFixture(folder, 6, 16);
    assertThat(fixture.history.strings("rack")).containsExactly("c", "a");

    recordBank();
    assertThat(fixture.history.strings("rack")).isEmpty();
  }

  private void recordBank(String... names) {
    List<Snapshot> strings =
        Stream.of(names).map(name -> edited(fixture.snapshot(), Map.of("name", name))).toList();
    fixture.recorder.accept(edited(fixture.snapshot(), Map.of("strings", strings)));
    fixture.recorder.catchUp();
  }
}
