package bms.core.runtime;

import bms.api.time.Scheduler;
import bms.core.runtime.calls.BoundedWait;
import java.util.concurrent.CompletableFuture;

/** Where a fake part hangs in simulated time, deaf to interrupts. */
final class SimulatedGate {
  private final Scheduler scheduler;
  private CompletableFuture<Boolean> opened = CompletableFuture.completedFuture(true);
  private int held;

  SimulatedGate(Scheduler scheduler) {
    this.scheduler = scheduler;
  }

  void shut() {
    opened = new CompletableFuture<>();
  }

  void open() {
    opened.complete(true);
  }

  boolean holdsAThread() {
    return held > 0;
  }

  void pass() {
    held++;
    BoundedWait.await(scheduler, opened, 1e6);
    held--;
  }
}
