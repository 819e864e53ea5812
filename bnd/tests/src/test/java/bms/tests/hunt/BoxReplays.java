package bms.tests.hunt;

import bms.api.BadInputException;
import bms.api.Level;
import bms.api.pack.CycleRecorder;
import bms.api.pack.Event;
import bms.api.pack.PackListener;
import bms.api.pack.Snapshot;
import bms.api.time.Clock;
import bms.core.runtime.PrivatePacks;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Replays the black box of each trip, which must tell the very events of that cycle. */
record BoxReplays(Site site) implements PackListener {
  private static final String PROMISE = "black box";
  private static final long BEFORE_NANOS = Clock.toNanos(10);

  @Override
  public String name() {
    return "boxes";
  }

  @Override
  public void accept(Snapshot snapshot) {
    CycleRecorder recorder = snapshot.recorder().orElseThrow();
    long nanos = snapshot.timeNanos();
    try {
      recorder.keepFrom(nanos - BEFORE_NANOS);
      if (snapshot.events().stream().anyMatch(event -> event.level() == Level.TRIP)) {
        Supplier<byte[]> box = recorder.around(snapshot, nanos, nanos).orElseThrow();
        List<String> replayed = new ArrayList<>();
        new PrivatePacks()
            .open(box.get())
            .orElseThrow()
            .play(Optional.empty(), scan -> {}, event -> replayed.add(words(event)));
        List<String> told = snapshot.events().stream().map(BoxReplays::words).toList();
        site.tally.exercised.merge(PROMISE + " is replayed", 1L, Long::sum);
        if (!replayed.containsAll(told)) {
          site.fail(PROMISE, snapshot.name() + " told " + told + ", but its replay " + replayed);
        }
      }
    } catch (BadInputException | InterruptedException | RuntimeException e) {
      site.fail(PROMISE, snapshot.name() + " cannot be replayed: " + e + ", by " + e.getCause());
    }
  }

  private static String words(Event event) {
    return event.level() + " " + event.kind() + " " + event.cell() + ": " + event.message();
  }
}
