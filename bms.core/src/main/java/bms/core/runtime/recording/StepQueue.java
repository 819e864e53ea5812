package bms.core.runtime.recording;

import bms.api.time.Clock;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Takes steps from the cycle's thread to the listener's, and puts checkpoints between them. It
 * never waits or throws. When nobody takes the steps, it stops until somebody asks again.
 */
final class StepQueue {
  /**
   * A cycle has three steps, so this is enough for a listener that is half a minute behind at 10
   * Hz.
   */
  private static final int MOST_STEPS = 1000;

  private static final long CHECKPOINT_NANOS = Clock.toNanos(20);

  /** So that a slow pack, or a simulation's long step, does not pay for one in each cycle. */
  private static final int CHECKPOINT_STEPS = 300;

  /** Steps without a gap, from a checkpoint on. */
  private record Series(Queue<Step> steps, AtomicInteger waiting) {}

  private final Object cycle;

  /** Packs that start together then do not all end their blocks in the same moment. */
  private final long staggerNanos;

  private volatile @Nullable Series series;
  private volatile boolean wanted;
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
  private boolean failed;
  private long dueNanos;
  private int stepsLeft;

  StepQueue(Object cycle, String pack, boolean wanted) {
    this.cycle = cycle;
    this.wanted = wanted;
    staggerNanos = CHECKPOINT_NANOS / ValueTag.SLOTS * ValueTag.slotOf(pack.hashCode());
  }

  /** For the holder of the cycle's lock, before it takes the step. */
  void add(Supplier<Step> step, long nanos) {
    try {
      checkpointIfDue(nanos);
      addUnlocked(step.get());
    } catch (RuntimeException | Error e) {
      // The step may be an order to disconnect, which a failed recording must not prevent.
      series = null;
      failed = true;
      dueNanos = nanos + CHECKPOINT_NANOS;
      failure.set(e);
    }
  }

  private void checkpointIfDue(long nanos) {
    Series now = series;
    if (now == null && wanted && (!failed || nanos - dueNanos >= 0)) {
      failed = false;
      now = new Series(new ConcurrentLinkedQueue<>(), new AtomicInteger());
      checkpoint(now, nanos, false);
      dueNanos += staggerNanos;
      series = now;
    } else if (now != null && --stepsLeft <= 0 && nanos - dueNanos >= 0) {
      checkpoint(now, nanos, true);
    }
  }

  /** For a step that leaves the cycle as it is. */
  void addUnlocked(Step step) {
    Series now = series;
    if (now != null && now.waiting().incrementAndGet() > MOST_STEPS) {
      wanted = false;
      series = null;
    } else if (now != null) {
      now.steps().add(step);
    }
  }

  private void checkpoint(Series now, long nanos, boolean continues) {
    now.waiting().incrementAndGet();
    now.steps().add(new Step.Checkpoint(StateCopy.of(cycle), nanos, continues));
    dueNanos = nanos + CHECKPOINT_NANOS;
    stepsLeft = CHECKPOINT_STEPS;
  }

  /**
   * For one thread at a time.
   *
   * @throws IllegalStateException once for each time that a step could not be recorded
   */
  void drainTo(Consumer<Step> taker) {
    wanted = true;
    Throwable thrown = failure.getAndSet(null);
    if (thrown != null) {
      throw new IllegalStateException("a step could not be recorded", thrown);
    }
    Series now = series;
    if (now != null) {
      for (Step step = now.steps().poll(); step != null; step = now.steps().poll()) {
        now.waiting().decrementAndGet();
        taker.accept(step);
      }
    }
  }
}
