package bms.scheduler;

import bms.api.time.Clock;
import bms.api.time.Job;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A job on a thread of its own, which exists from the first wake. */
final class ThreadJob implements Job {
  private final String name;
  private final Step step;
  private final Clock clock;
  private final InterruptibleWait timedWait = new InterruptibleWait();
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
  private @Nullable Thread thread;
  private volatile boolean woken;
  private volatile boolean stopped;

  ThreadJob(String name, Step step, Clock clock) {
    this.name = name;
    this.step = step;
    this.clock = clock;
  }

  @Override
  public void wake() {
    synchronized (this) {
      woken = true;
      if (thread == null && !stopped) {
        // It inherits no thread-locals, so that it keeps no shell session alive.
        Thread own = new Thread(null, this::runSteps, name, 0, false);
        own.setDaemon(true);
        // If the system has no thread to spare, the next wake tries again.
        own.start();
        thread = own;
      }
      notifyAll();
    }
    timedWait.wake();
  }

  @Override
  public void stop() {
    boolean neverRan;
    synchronized (this) {
      stopped = true;
      neverRan = thread == null;
      notifyAll();
    }
    timedWait.wake();
    if (neverRan) {
      ended.complete(true);
    }
  }

  @Override
  public synchronized void interrupt() {
    if (thread != null) {
      thread.interrupt();
    }
  }

  @Override
  public CompletableFuture<?> ended() {
    return ended;
  }

  private void runSteps() {
    try {
      while (!stopped) {
        woken = false;
        OptionalLong due = step.run(this);
        Thread.interrupted();
        if (due.isPresent()) {
          awaitTime(due.getAsLong());
        } else {
          awaitWake();
        }
      }
    } finally {
      stopped = true;
      ended.complete(true);
    }
  }

  private void awaitTime(long dueNanos) {
    while (!woken && !stopped && clock.nanos() - dueNanos < 0) {
      timedWait.take(() -> woken || stopped, () -> clock.sleepUntil(dueNanos));
    }
  }

  private synchronized void awaitWake() {
    while (!woken && !stopped) {
      try {
        wait();
      } catch (InterruptedException e) {
        // The interrupt was meant for a step that has ended.
      }
    }
  }
}
