package bms.core.runtime.calls;

import bms.api.time.Scheduler;
import java.util.concurrent.CompletableFuture;

/**
 * Makes each call on the caller's thread, which spares a simulation most of its work. A part that
 * hangs then holds up the pack's reader, and the pack goes stale.
 */
public record InlineCalls(Scheduler scheduler) implements TimedCalls {
  @Override
  public <R, E extends Exception> R call(Object part, Call<R, E> call) throws E {
    return NONE.call(part, call);
  }

  @Override
  public CompletableFuture<?> start(Object part, Runnable work) {
    return NONE.start(part, work);
  }

  @Override
  public boolean await(CompletableFuture<?> outcome, double seconds) {
    return BoundedWait.await(scheduler, outcome, seconds);
  }
}
