package bms.console.control;

import bms.api.FailureException;
import bms.api.Fault;
import bms.api.Flow;
import bms.api.Words;
import bms.api.command.Call;
import bms.api.pack.Pack;
import bms.api.pack.Snapshot;
import bms.api.time.Clock;
import bms.console.text.Paragraph;
import bms.console.text.TextStyle;
import bms.views.gateway.Gateway;
import java.util.function.Predicate;

/** Waits until a pack shows what was asked of it. */
final class SnapshotWaiter {
  private static final long POLL_NANOS = Clock.toNanos(0.01);

  /** For the first reading after the request. */
  private static final double READING_SECONDS = 3;

  private SnapshotWaiter() {}

  /** Returns the first snapshot from now on that fits, or the latest when the time is up. */
  static Snapshot await(Gateway gateway, Pack pack, double seconds, Predicate<Snapshot> fits)
      throws FailureException, InterruptedException {
    Clock clock = gateway.clock();
    long start = clock.nanos();
    pack.readNow();
    while (true) {
      Snapshot snapshot = pack.snapshot();
      // A simulated clock stands still until the first wait, so that snapshot may be of this very
      // moment and yet precede the request.
      boolean fresh = snapshot.reading().timeNanos() - start >= 0 && clock.nanos() != start;
      if ((fresh && fits.test(snapshot))
          || clock.nanos() - start
              >= Clock.toNanos(fresh ? seconds : Math.max(seconds, READING_SECONDS))) {
        return snapshot;
      }
      clock.sleepUntil(clock.nanos() + POLL_NANOS);
    }
  }

  static void tellObstacles(Snapshot pack, Call call) {
    for (Fault fault : pack.faults()) {
      if (fault.stops() != Flow.NONE) {
        String what = fault.stops() == Flow.BOTH ? "charge or discharge" : Words.of(fault.stops());
        Paragraph.of(
                "  ",
                "may not " + what + ": " + fault.kind() + ": " + fault.message(),
                TextStyle.of(fault.level()),
                call.screen())
            .forEach(call.out()::println);
      }
    }
  }
}
