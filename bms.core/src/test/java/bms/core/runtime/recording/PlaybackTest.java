package bms.core.runtime.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import bms.api.BadInputException;
import bms.api.Value;
import bms.api.bench.PackFactory;
import bms.api.config.Settings;
import bms.api.pack.CycleRecorder;
import bms.api.pack.Snapshot;
import bms.core.PackMode;
import bms.core.fault.ActiveFault;
import bms.core.fault.FaultTable;
import bms.core.runtime.TestPack;
import bms.core.snapshot.PackSnapshot;
import bms.core.state.PackState;
import bms.core.store.StateFiles;
import bms.scheduler.EventScheduler;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PlaybackTest {
  private Set<String> given = Set.of();

  private List<String> replay(byte[] box, String... limits) throws Exception {
    Map<String, String> keys = new HashMap<>(Map.of("chemistry", "nmc"));
    Arrays.stream(limits).map(it -> it.split("=")).forEach(pair -> keys.put(pair[0], pair[1]));
    List<String> told = new ArrayList<>();
    given =
        RecordingPlayer.open(box)
            .orElseThrow()
            .play(
                Optional.of(Settings.of(PackFactory.TYPE, "replay", keys))
                    .filter(any -> limits.length > 0),
                scan -> {},
                event -> told.add(RecordedPack.words(event, 0)));
    return told;
  }

  private void assertReplaysAsItRan(RecordedPack rack, String trip) throws Exception {
    assertThat(replay(rack.box()))
        .isEqualTo(rack.toldInBox())
        .anyMatch(event -> event.startsWith("0.0 TRIP " + trip));
  }

  private static RecordedPack overcharged(String keys, double forSeconds) throws Exception {
    RecordedPack rack = new RecordedPack(keys);
    rack.run(90);
    rack.device.cells.set(1, Value.of(4.2500001));
    rack.run(forSeconds);
    return rack;
  }

  @Test
  void aValueThatOnlyGrazesItsLimitTripsAgain() throws Exception {
    assertReplaysAsItRan(overcharged("", 5), "cell-overvoltage: cell 2");
    assertThat(given).isEmpty();
  }

  @Test
  void theTripIsDerivedSoOtherLimitsGiveAnother() throws Exception {
    byte[] box = overcharged("", 8).box();
    assertThat(replay(box, "overvoltageTripVolts=4.26")).noneMatch(it -> it.contains("TRIP"));
    assertThat(replay(box, "overvoltageDelaySeconds=5"))
        .filteredOn(it -> it.contains("TRIP"))
        .singleElement()
        .asString()
        .startsWith("3.0 TRIP cell-overvoltage");
  }

  @Test
  void aCauseThatIsOlderThanTheBoxStillTripsAtZero() throws Exception {
    RecordedPack rack = overcharged("overvoltageDelaySeconds=300", 303);
    assertReplaysAsItRan(rack, "cell-overvoltage: cell 2");
    assertThat(replay(rack.box(), "overvoltageTripVolts=4.26", "overvoltageDelaySeconds=300"))
        .noneMatch(it -> it.contains("TRIP"));
  }

  @Test
  void anOldLatchOrdersAndAnEditAreAllThere() throws Exception {
    RecordedPack rack = overcharged("latch=cell-overvoltage capacityAh=10", 100);
    rack.device.cells.set(1, Value.of(3.7));
    rack.run(5);
    rack.pack.controls().from("Ann").reset();
    rack.pack.controls().forgetCells(Set.of(2));
    rack.pack.controls().disconnect();
    rack.run(5);
    rack.pack.controls().connect();
    rack.pack.configure(TestPack.settings("undervoltageTripVolts=3.65 capacityAh=10"));
    rack.run(5);

    assertReplaysAsItRan(rack, "cell-undervoltage: cell 1");
    assertThat(replay(rack.box())).anyMatch(it -> it.endsWith("cell-overvoltage was reset by Ann"));
  }

  @Test
  void aDamagedSavedStateTripsAgain(@TempDir Path folder) throws Exception {
    Files.writeString(Files.createDirectory(folder.resolve("packs")).resolve("rack.state"), "junk");
    RecordedPack rack =
        new RecordedPack("", new StateFiles(folder, Runnable::run, new EventScheduler()));
    rack.run(1);
    assertReplaysAsItRan(rack, "saved-state");
  }

  @Test
  void aReaderThatHangsIsToldAsRaisedOutside() throws Exception {
    RecordedPack rack = new RecordedPack("");
    rack.pack.start();
    rack.clock.advance(5);
    rack.device.change =
        reading -> {
          rack.clock.pause(5_000_000_000L);
          return reading;
        };
    rack.clock.advance(4);

    assertReplaysAsItRan(rack, "stale-data");
    assertThat(given).containsExactly("stale-data");
    rack.pack.stop();
    // The reader keeps its thread until its pause is over.
    rack.clock.advance(5);
  }

  @Test
  void aCycleThatFailsIsToldAsRaisedOutside() throws Exception {
    RecordedPack rack = new RecordedPack("");
    rack.pack.start();
    rack.clock.advance(5);
    rack.beforeReading =
        () -> {
          throw new IllegalStateException("a bug");
        };
    rack.clock.advance(1);

    assertReplaysAsItRan(rack, "cycle-failed: its cycle failed");
    assertThat(given).containsExactly("cycle-failed");
    rack.pack.stop();
  }

  @Test
  void aPackInWhichNoCycleCanRunStillReplaysToItsTrip() throws Exception {
    RecordedCycle cycle =
        new RecordedCycle(
            TestPack.settings(""), new PackState("rack", 0), PackMode.IN_SERVICE, 0, false);
    cycle.follow("", List.of(), null, true, 0);
    ActiveFault fault = FaultTable.CYCLE_FAILED.raise("no cycle can run");
    List<Snapshot> published = new ArrayList<>();
    cycle
        .forListeners(published::add)
        .accept(cycle.failed(PackSnapshot.unread("rack", "rack", 0), fault, 5, Instant.EPOCH));
    CycleRecorder recorder = published.get(0).recorder().orElseThrow();
    recorder.keepFrom(0);

    assertThat(replay(recorder.around(published.get(0), 0, 5).orElseThrow().get()))
        .containsExactly("0.0 TRIP cycle-failed: no cycle can run");
    assertThat(given).containsExactly("cycle-failed");
  }

  @Test
  void aRecordingWithAnUnknownNameIsNeitherPlayedNorRefused() throws Exception {
    record OfALaterRelease() {}
    List<byte[]> blocks =
        new ArrayList<>(Recording.of(overcharged("", 3).box()).orElseThrow().blocks());
    blocks.add(Recording.compressed(new ValueWriter().add(new OfALaterRelease()).written()));

    assertThat(RecordingPlayer.open(new Recording(blocks).bytes())).isEmpty();
  }

  /** Each step holds the one before it twice, in a few bytes. */
  @Test
  void aSmallRecordingThatUnfoldsWithoutEndIsRefused() throws Exception {
    List<byte[]> blocks =
        new ArrayList<>(Recording.of(overcharged("", 3).box()).orElseThrow().blocks());
    ByteBuffer steps = ByteBuffer.allocate(1000);
    steps.put(new ValueWriter().add(new Step.Recall(List.of())).written());
    byte[] again = {ValueTag.RECORD, 0, ValueTag.UNCHANGED};
    for (int i = 0; i < 60; i++) {
      steps.put(new byte[] {ValueTag.RECORD, 0, ValueTag.LIST, 2}).put(again).put(again);
    }
    blocks.add(Recording.compressed(steps.flip()));

    assertThatThrownBy(() -> replay(new Recording(blocks).bytes()))
        .hasMessage("its recording holds too much to replay");
  }

  @Test
  void aListenerThatComesBackGetsARecordingFromThenOn() throws Exception {
    RecordedPack rack = new RecordedPack("");
    rack.run(5);
    rack.listening = false;
    rack.run(60);
    rack.device.celsius = Value.of(70);
    rack.run(3);
    Snapshot missed = rack.lastTrip();
    rack.listening = true;
    rack.run(1);
    assertThat(missed.recorder().orElseThrow().around(missed, 0, rack.clock.nanos())).isEmpty();

    rack.device.cells.set(2, Value.of(4.4));
    rack.run(3);
    assertThat(replay(rack.box()))
        .anyMatch(it -> it.startsWith("0.0 TRIP cell-overvoltage: cell 3"));
  }

  @Test
  void anyDamageOrCutIsRefused() throws Exception {
    byte[] box = overcharged("", 3).box();
    Random random = new Random(21);
    for (int i = 0; i < 200; i++) {
      byte[] flipped = box.clone();
      flipped[random.nextInt(box.length)] ^= (byte) (1 << random.nextInt(8));
      for (byte[] bad : List.of(flipped, Arrays.copyOf(box, random.nextInt(box.length)))) {
        assertThatThrownBy(() -> replay(bad))
            .isInstanceOf(BadInputException.class)
            .hasMessage("its recording is damaged or cut short");
      }
    }
  }

  @Test
  void aRecordingOfTheFirstVersionStillReplays() throws Exception {
    assertThat(replay(Files.readAllBytes(Path.of("src/test/resources/overvoltage-1.recording"))))
        .anyMatch(it -> it.startsWith("0.0 TRIP cell-overvoltage: cell 2"));
  }
}
