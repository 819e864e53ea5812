package bms.core.runtime.calls;

import java.util.concurrent.CompletableFuture;

/** How a pack calls its lines, sensors and gauge, any of which may never return. */
public interface TimedCalls {
  /** How long a call may take. */
  double PATIENCE_SECONDS = 1;

  /** It calls at once, and never waits. */
  TimedCalls NONE =
      new TimedCalls() {
        @Override
        public <R, E extends Exception> R call(Object part, Call<R, E> call) throws E {
          return call.run();
        }

        @Override
        public CompletableFuture<?> start(Object part, Runnable work) {
          work.run();
          return CompletableFuture.completedFuture(true);
        }

        @Override
        public boolean await(CompletableFuture<?> outcome, double seconds) {
          return outcome.isDone();
        }
      };

  /** A call into a part. */
  interface Call<R, E extends Exception> {
    R run() throws E;
  }

  /** A call without a result. */
  interface Act<E extends Exception> {
    void run() throws E;
  }

  /** A call has not returned in time, or an earlier one to the same part still has not. */
  final class HangException extends RuntimeException {
    private static final long serialVersionUID = 1;

    HangException() {
      super(null, null, false, false);
    }
  }

  /** Words for what a call threw. */
  static String describe(Throwable thrown) {
    return thrown instanceof HangException ? "it hangs" : thrown.toString();
  }

  /** Throws what the call throws, or a {@link HangException}. */
  <R, E extends Exception> R call(Object part, Call<R, E> call) throws E;

  default <E extends Exception> void run(Object part, Act<E> act) throws E {
    this.<Boolean, E>call(
        part,
        () -> {
          act.run();
          return true;
        });
  }

  /**
   * Starts work that throws nothing, and does not wait for it. A part that hangs gets it when it
   * returns.
   *
   * @return what to {@link #await}; it is complete at once for a part that is known to hang
   */
  CompletableFuture<?> start(Object part, Runnable work);

  /** Returns whether it has completed in this time. An interrupt does not shorten the wait. */
  boolean await(CompletableFuture<?> outcome, double seconds);

  /** Ends its jobs, and interrupts the calls that hang. */
  default void close() {}
}
