package bms.api.time;

import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import org.osgi.annotation.versioning.ProviderType;

/**
 * The clock, and the way to do anything later or again. In a gateway each {@link Job} has a thread.
 * In a simulation one job runs at a time, in the order of their times, and waiting takes no time.
 *
 * <p>So a job waits only through this service, and holds no lock meanwhile that another job needs.
 */
@ProviderType
public interface Scheduler extends Clock {
  /**
   * Makes a job, whose first step comes after {@link Job#wake}.
   *
   * @param name that of its thread. In a simulation it orders jobs that are due at the same time
   */
  Job job(String name, Job.Step step);

  /**
   * Waits for the outcome or until {@link #nanos()} reaches the deadline. Returns whether the
   * outcome has come.
   */
  boolean await(CompletableFuture<?> outcome, long deadlineNanos) throws InterruptedException;

  /** Whether time is simulated, so that no hardware and no network may be touched. */
  boolean isSimulated();

  /** A long simulation asks periodic work to run no more often than this. Otherwise it is zero. */
  long shortestPeriodNanos();

  /** Runs a task once, as a job of its own. */
  default void execute(String name, Runnable task) {
    job(
            name,
            job -> {
              job.stop();
              task.run();
              return OptionalLong.empty();
            })
        .wake();
  }
}
