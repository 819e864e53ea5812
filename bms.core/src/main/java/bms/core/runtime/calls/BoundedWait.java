package bms.core.runtime.calls;

import bms.api.time.Clock;
import bms.api.time.Scheduler;
import java.util.concurrent.CompletableFuture;

/** A bounded wait that neither an interrupt nor a pause of the whole JVM can use up. */
public final class BoundedWait {
  /** The wait is counted in slices, so that a pause of the JVM uses up only one. */
  private static final long SLICE_NANOS = Clock.toNanos(0.1);

  private BoundedWait() {}

  /** Returns whether it has completed in this time. An interrupt is still pending afterwards. */
  public static boolean await(Scheduler scheduler, CompletableFuture<?> outcome, double seconds) {
    if (outcome.isDone()) {
      return true;
    }
    boolean interrupted = Thread.interrupted();
    for (long left = Clock.toNanos(seconds); left > 0 && !outcome.isDone(); ) {
      try {
        scheduler.await(outcome, scheduler.nanos() + Math.min(left, SLICE_NANOS));
        left -= SLICE_NANOS;
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    return outcome.isDone();
  }
}
