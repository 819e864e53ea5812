package bms.scheduler;

import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A wait that others can cut short. They do so by an interrupt, the one thing that both a clock and
 * a device's timer obey; it is sent only during the wait, so that it never hits a reading.
 */
public final class InterruptibleWait {
  /** Something that returns early when its thread is interrupted. */
  public interface Wait {
    void run() throws InterruptedException;
  }

  private @Nullable Thread sleeper;
  private boolean woken;

  /**
   * Waits, unless the condition says not to. A thread that changes the condition then calls {@link
   * #wake}.
   *
   * @return whether the wait ran to its end
   */
  public boolean take(BooleanSupplier reasonNotTo, Wait wait) {
    synchronized (this) {
      if (reasonNotTo.getAsBoolean()) {
        return false;
      }
      sleeper = Thread.currentThread();
      woken = false;
    }
    try {
      wait.run();
      return !rise();
    } catch (InterruptedException e) {
      return false;
    } finally {
      rise();
    }
  }

  public synchronized void wake() {
    if (sleeper != null) {
      woken = true;
      sleeper.interrupt();
    }
  }

  private synchronized boolean rise() {
    sleeper = null;
    Thread.interrupted();
    return woken;
  }
}
