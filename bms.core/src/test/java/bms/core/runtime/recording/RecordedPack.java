package bms.core.runtime.recording;

import bms.api.BadInputException;
import bms.api.Level;
import bms.api.Named;
import bms.api.pack.CycleRecorder;
import bms.api.pack.Event;
import bms.api.pack.Snapshot;
import bms.api.time.Clock;
import bms.core.PackMode;
import bms.core.counter.CounterGauge;
import bms.core.runtime.DeviceOwners;
import bms.core.runtime.FakeDevice;
import bms.core.runtime.PackEnvironment;
import bms.core.runtime.RunningPack;
import bms.core.runtime.TestPack;
import bms.core.runtime.calls.PartLookup;
import bms.core.store.StateStore;
import bms.scheduler.EventScheduler;
import java.util.ArrayList;
import java.util.List;

/** A pack on a fake device, whose listener keeps its cycles as the history does. */
final class RecordedPack {
  private static final long BEFORE_NANOS = Clock.toNanos(60);

  final EventScheduler clock = new EventScheduler();
  final FakeDevice device = new FakeDevice(clock);
  final List<Snapshot> snapshots = new ArrayList<>();
  final RunningPack pack;
  boolean listening = true;
  Runnable beforeReading = () -> {};

  RecordedPack(String keys) throws BadInputException {
    this(keys, StateStore.inMemory());
  }

  RecordedPack(String keys, StateStore store) throws BadInputException {
    List<Named> parts = List.of(device, new CounterGauge());
    PackEnvironment environment =
        new PackEnvironment(
            new PartLookup(() -> parts),
            store,
            this::listen,
            (level, line, thrown) -> {},
            clock,
            PackMode.IN_SERVICE);
    pack =
        new RunningPack(
            TestPack.settings(keys), environment, new DeviceOwners(), () -> beforeReading.run());
  }

  private void listen(Snapshot snapshot) {
    snapshots.add(snapshot);
    if (listening) {
      long keptNanos = BEFORE_NANOS + Clock.toNanos(10);
      snapshot.recorder().orElseThrow().keepFrom(snapshot.timeNanos() - keptNanos);
    }
  }

  void run(double seconds) {
    for (long i = Math.round(seconds * 10); i > 0; i--) {
      clock.advance(0.1);
      pack.cycle();
    }
  }

  Snapshot lastTrip() {
    return snapshots.stream()
        .filter(it -> it.events().stream().anyMatch(event -> event.level() == Level.TRIP))
        .reduce((earlier, later) -> later)
        .orElseThrow();
  }

  /** From a minute before the last trip until now. */
  byte[] box() {
    Snapshot trip = lastTrip();
    CycleRecorder recorder = trip.recorder().orElseThrow();
    return recorder
        .around(trip, trip.timeNanos() - BEFORE_NANOS, clock.nanos())
        .orElseThrow()
        .get();
  }

  /** What the running pack told within {@link #box}. */
  List<String> toldInBox() {
    long tripNanos = lastTrip().timeNanos();
    return snapshots.stream()
        .flatMap(it -> it.events().stream())
        .filter(event -> event.timeNanos() >= tripNanos - BEFORE_NANOS)
        .map(event -> words(event, tripNanos))
        .toList();
  }

  static String words(Event event, long zeroNanos) {
    return "%s %s %s: %s"
        .formatted(
            Clock.toSeconds(event.timeNanos() - zeroNanos),
            event.level(),
            event.kind(),
            event.message());
  }
}
