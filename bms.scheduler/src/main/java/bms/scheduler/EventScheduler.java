package bms.scheduler;

import bms.api.time.Clock;
import bms.api.time.Job;
import bms.api.time.Scheduler;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * The scheduler of a simulation. One step runs at a time, and the clock jumps from one event to the
 * next, so the same calls always give the same run.
 *
 * <p>Time passes only while a caller waits: a thread that runs no job, such as a script's or a
 * test's. Steps run one after another on a single worker thread. When one must wait for longer than
 * the next can be put off, it keeps its thread, and another worker goes on.
 */
public final class EventScheduler implements Scheduler {
  private static final long IDLE_WORKER_SECONDS = 2;

  /** For this long in real time a step may wait for something that is not this scheduler. */
  private static final int BLOCKED_SECONDS = 10;

  private static final CompletableFuture<?> NOTHING = new CompletableFuture<>();

  /** It is also the lock of everything here. */
  private final EventQueue queue = new EventQueue();

  private final Deque<Worker> idle = new ArrayDeque<>();
  private final ReentrantLock oneCaller = new ReentrantLock();
  private final Semaphore callersTurn = new Semaphore(0);
  private volatile long shortestPeriodNanos;
  private volatile Instant origin;
  private volatile @Nullable Worker active;

  /** It starts at time zero, which is this date. */
  public EventScheduler(Instant start) {
    origin = start;
  }

  /** A scheduler whose calendar starts in 1970. */
  public EventScheduler() {
    this(Instant.EPOCH);
  }

  /** Sets the step of a long run, from each job's next step on. */
  public void setShortestPeriodNanos(long nanos) {
    shortestPeriodNanos = nanos;
  }

  /** Runs the jobs for this long. */
  public void advance(double seconds) {
    try {
      sleepUntil(nanos() + Clock.toNanos(seconds));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("the simulation was interrupted", e);
    }
  }

  /** The jobs that have not ended. */
  public List<String> jobNames() {
    return queue.names();
  }

  /** Makes the calendar jump, as when a gateway first reaches a time server. */
  public void setWallTime(Instant now) {
    origin = now.minusNanos(nanos());
  }

  @Override
  public long nanos() {
    return queue.nanos();
  }

  @Override
  public Instant wallTime() {
    return origin.plusNanos(nanos());
  }

  @Override
  public boolean isSimulated() {
    return true;
  }

  @Override
  public long shortestPeriodNanos() {
    return shortestPeriodNanos;
  }

  @Override
  public Job job(String name, Job.Step step) {
    return queue.add(name, step);
  }

  @Override
  public void sleepUntil(long deadlineNanos) throws InterruptedException {
    if (deadlineNanos > nanos()) {
      waitFor(null, deadlineNanos);
    }
  }

  @Override
  public boolean await(CompletableFuture<?> outcome, long deadlineNanos)
      throws InterruptedException {
    if (!outcome.isDone()) {
      waitFor(outcome, deadlineNanos);
    }
    return outcome.isDone();
  }

  /** A caller that stops a driver holds its lock during a chip's delay, so jobs wait that out. */
  @Override
  public void pause(long nanos) {
    if (ownWorker() != null || !queue.skip(nanos)) {
      Scheduler.super.pause(nanos);
    }
  }

  private @Nullable Worker ownWorker() {
    Worker worker = active;
    return Thread.currentThread().equals(worker) ? worker : null;
  }

  private void waitFor(@Nullable CompletableFuture<?> outcome, long deadlineNanos)
      throws InterruptedException {
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    Worker worker = ownWorker();
    if (worker == null) {
      runJobs(outcome == null ? NOTHING : outcome, deadlineNanos);
    } else {
      worker.suspend(outcome, deadlineNanos);
    }
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
  }

  private void runJobs(CompletableFuture<?> outcome, long deadlineNanos)
      throws InterruptedException {
    oneCaller.lockInterruptibly();
    try {
      synchronized (queue) {
        if (active != null) {
          throw blocked();
        }
        callersTurn.drainPermits();
        queue.runUntil(outcome, deadlineNanos);
        handOver(queue.next());
      }
      awaitCallersTurn();
    } finally {
      oneCaller.unlock();
    }
  }

  private void awaitCallersTurn() {
    boolean interrupted = false;
    for (int blocked = 0; ; ) {
      long before = nanos();
      try {
        if (callersTurn.tryAcquire(1, TimeUnit.SECONDS)) {
          break;
        }
      } catch (InterruptedException e) {
        interrupted = true;
        queue.runUntil(NOTHING, nanos());
      }
      Worker worker = active;
      Thread.State state = worker == null ? Thread.State.RUNNABLE : worker.getState();
      boolean waits = state == Thread.State.BLOCKED || state == Thread.State.WAITING;
      blocked = waits && nanos() == before ? blocked + 1 : 0;
      if (blocked == BLOCKED_SECONDS) {
        throw blocked();
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private IllegalStateException blocked() {
    Worker worker = active;
    EventJob job = worker == null ? null : worker.job;
    return new IllegalStateException(
        "simulated time stands still: "
            + (job == null ? "a job" : job.name)
            + " waits for a lock or a thread, and not through the scheduler");
  }

  /** Lets another thread go on: that of a suspended step, a spare one, or the caller. */
  private void handOver(@Nullable EventJob next) {
    if (next == null) {
      active = null;
      callersTurn.release();
      return;
    }
    Worker worker = (Worker) next.thread;
    if (worker == null) {
      worker = idle.isEmpty() ? new Worker() : idle.pop();
      worker.take(next);
    }
    active = worker;
    worker.turn.release();
    if (worker.getState() == Thread.State.NEW) {
      worker.start();
    }
  }

  private final class Worker extends Thread {
    private final Semaphore turn = new Semaphore(0);
    private volatile @Nullable EventJob job;

    Worker() {
      super(null, null, "bms-simulation", 0, false);
      setDaemon(true);
    }

    void take(EventJob next) {
      job = next;
      next.thread = this;
    }

    @Override
    public void run() {
      while (awaitWork()) {
        for (EventJob current = job; current != null; current = nextStep()) {
          current.runStep();
        }
      }
    }

    private boolean awaitWork() {
      while (true) {
        try {
          if (turn.tryAcquire(IDLE_WORKER_SECONDS, TimeUnit.SECONDS)) {
            return true;
          }
          synchronized (queue) {
            if (idle.remove(this)) {
              return false;
            }
          }
        } catch (InterruptedException e) {
          // The interrupt was meant for a step that has ended.
        }
      }
    }

    private @Nullable EventJob nextStep() {
      synchronized (queue) {
        EventJob next = queue.next();
        if (next != null && next.thread == null) {
          take(next);
          return next;
        }
        job = null;
        idle.push(this);
        handOver(next);
        return null;
      }
    }

    void suspend(@Nullable CompletableFuture<?> outcome, long deadlineNanos) {
      synchronized (queue) {
        EventJob own = job;
        if (own == null || (outcome == null && queue.skipWithinSlack(deadlineNanos))) {
          return;
        }
        own.suspend(outcome, deadlineNanos);
        EventJob next = queue.next();
        if (own.equals(next)) {
          return;
        }
        handOver(next);
      }
      turn.acquireUninterruptibly();
    }

    /** An interrupt ends a wait in simulated time too, and at a repeatable moment. */
    @Override
    public void interrupt() {
      super.interrupt();
      EventJob own = job;
      if (own != null && !equals(Thread.currentThread())) {
        own.cutWaitShort();
      }
    }
  }
}
