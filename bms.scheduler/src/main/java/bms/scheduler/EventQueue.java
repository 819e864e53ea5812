package bms.scheduler;

import bms.api.time.Clock;
import bms.api.time.Job;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Simulated time, and which job's turn it is. There are few jobs, so it looks at them all. */
final class EventQueue {
  /**
   * A run goes on for this long past its end, for steps that are in the middle of a bus transfer.
   * They hold their driver's lock, which the caller may need next.
   */
  private static final long OVERRUN_NANOS = Clock.toNanos(0.25);

  /** By name, so that the order in which threads made them does not matter. */
  private final List<EventJob> jobs = new ArrayList<>();

  private volatile long nanos;
  private CompletableFuture<?> goal = new CompletableFuture<>();
  private long endNanos;

  long nanos() {
    return nanos;
  }

  synchronized EventJob add(String name, Job.Step step) {
    EventJob job = new EventJob(name, step, this);
    jobs.add(job);
    jobs.sort(Comparator.comparing(it -> it.name));
    return job;
  }

  synchronized List<String> names() {
    return jobs.stream().map(job -> job.name).toList();
  }

  synchronized void remove(EventJob job) {
    jobs.remove(job);
  }

  /** Sets the end of this run: the deadline, or the moment at which the outcome is there. */
  synchronized void runUntil(CompletableFuture<?> outcome, long deadlineNanos) {
    goal = outcome;
    endNanos = deadlineNanos;
  }

  /** Moves time on to the next job that starts or resumes a step. Null if the run is over. */
  synchronized @Nullable EventJob next() {
    endNanos = goal.isDone() ? Math.min(endNanos, nanos) : endNanos;
    long firstNanos = EventJob.NEVER;
    for (EventJob job : jobs) {
      firstNanos = isInThisRun(job) ? Math.min(firstNanos, job.dueNanos()) : firstNanos;
    }
    nanos = Math.max(nanos, firstNanos == EventJob.NEVER ? endNanos : firstNanos);
    // The due job with the least slack runs first, so that no other has to yield to it.
    EventJob first = null;
    for (EventJob job : jobs) {
      if (job.dueNanos() <= nanos
          && isInThisRun(job)
          && (first == null || job.latestNanos() < first.latestNanos())) {
        first = job;
      }
    }
    if (first != null) {
      first.takeTurn();
    }
    return first;
  }

  private boolean isInThisRun(EventJob job) {
    long due = job.dueNanos();
    return due != EventJob.NEVER && due - (job.isSleeping() ? OVERRUN_NANOS : 0) <= endNanos;
  }

  /** Lets the running step sleep without a change of threads, if every other can wait as long. */
  synchronized boolean skipWithinSlack(long deadlineNanos) {
    if (deadlineNanos - OVERRUN_NANOS > endNanos) {
      return false;
    }
    for (EventJob job : jobs) {
      if (job.latestNanos() < deadlineNanos) {
        return false;
      }
    }
    nanos = deadlineNanos;
    return true;
  }

  /** Lets time pass between two runs, unless a job would then be too late. */
  synchronized boolean skip(long durationNanos) {
    long deadline = nanos + Math.max(0, durationNanos);
    if (jobs.stream().anyMatch(job -> job.dueNanos() < deadline - OVERRUN_NANOS)) {
      return false;
    }
    nanos = deadline;
    return true;
  }
}
