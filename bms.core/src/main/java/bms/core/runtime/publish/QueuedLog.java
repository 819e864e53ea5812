package bms.core.runtime.publish;

import bms.api.Level;
import bms.api.time.Job;
import bms.api.time.Scheduler;
import bms.core.runtime.calls.BoundedWait;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** The packs' log, behind a bounded queue and in a job of its own, since a log can block. */
@Component(service = PackLog.class)
public final class QueuedLog implements PackLog {
  private static final int ROOM = 1000;
  private static final double STOP_SECONDS = 1;

  private record Line(Level level, String text, @Nullable Throwable thrown) {}

  private final SeverityQueue<Line> queue = new SeverityQueue<>(ROOM);
  private final AtomicLong lost = new AtomicLong();
  private final PackLog target;
  private final Scheduler scheduler;
  private final Job job;
  private volatile boolean closed;

  @Activate
  public QueuedLog(@Reference Scheduler scheduler) {
    this(PackLog.DIRECT, scheduler);
  }

  public QueuedLog(PackLog target, Scheduler scheduler) {
    this.target = target;
    this.scheduler = scheduler;
    job = scheduler.job("bms-log", this::writeAll);
  }

  @Override
  public void write(Level level, String line, @Nullable Throwable thrown) {
    queue.offer(new Line(level, line, thrown), level).ifPresent(dropped -> lost.incrementAndGet());
    job.wake();
  }

  private OptionalLong writeAll(Job own) {
    if (closed) {
      own.stop();
    }
    for (Optional<Line> next = queue.poll(); next.isPresent(); next = queue.poll()) {
      try {
        target.write(next.get().level(), next.get().text(), next.get().thrown());
        if (queue.size() == 0 && lost.get() > 0) {
          target.write(
              Level.WARNING,
              lost.getAndSet(0) + " lines were lost while the log was blocked",
              null);
        }
      } catch (RuntimeException e) {
        // A log that fails has nowhere to say so, and may take the next line.
      }
    }
    return OptionalLong.empty();
  }

  /** Writes what waits, unless the log is blocked. */
  @Deactivate
  public void close() {
    closed = true;
    job.wake();
    BoundedWait.await(scheduler, job.ended(), STOP_SECONDS);
  }
}
