package bms.core.runtime.calls;

import bms.api.time.Job;
import bms.api.time.Scheduler;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.OptionalLong;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;

/** Makes each call in a spare job, and leaves that job behind if the call hangs. */
public final class ThreadedCalls implements TimedCalls {
  private static final double STOP_SECONDS = 1;

  private final String pack;
  private final Scheduler scheduler;
  private final Deque<CallQueue> idle = new ArrayDeque<>();

  /** An entry for each part that is being called, so that its calls follow one another. */
  private final IdentityHashMap<Object, CallQueue> busy = new IdentityHashMap<>();

  private boolean closed;

  public ThreadedCalls(String pack, Scheduler scheduler) {
    this.pack = pack;
    this.scheduler = scheduler;
  }

  @Override
  public <R, E extends Exception> R call(Object part, Call<R, E> call) throws E {
    CallQueue queue;
    CompletableFuture<Call<R, E>> outcome;
    synchronized (this) {
      if (closed) {
        throw new HangException();
      }
      queue = queueOf(part);
      if (queue.hangs) {
        throw new HangException();
      }
      outcome = queue.add(call);
    }
    await(outcome, PATIENCE_SECONDS);
    synchronized (this) {
      if (!outcome.isDone()) {
        queue.hangs = true;
        throw new HangException();
      }
    }
    return outcome.join().run();
  }

  @Override
  public synchronized CompletableFuture<?> start(Object part, Runnable work) {
    CallQueue queue = queueOf(part);
    CompletableFuture<?> outcome =
        queue.<Boolean, RuntimeException>add(
            () -> {
              work.run();
              return true;
            });
    if (closed) {
      busy.remove(part);
      queue.end();
    }
    return queue.hangs ? CompletableFuture.completedFuture(false) : outcome;
  }

  private CallQueue queueOf(Object part) {
    busy.values().removeIf(this::becomesIdle);
    return busy.computeIfAbsent(
        part, any -> idle.isEmpty() ? new CallQueue("bms-calls-" + pack, scheduler) : idle.pop());
  }

  private boolean becomesIdle(CallQueue queue) {
    boolean done = queue.last.isDone();
    if (done) {
      queue.hangs = false;
      idle.push(queue);
    }
    return done;
  }

  @Override
  public boolean await(CompletableFuture<?> outcome, double seconds) {
    return BoundedWait.await(scheduler, outcome, seconds);
  }

  @Override
  public void close() {
    List<CallQueue> ending;
    synchronized (this) {
      closed = true;
      busy.values().removeIf(this::becomesIdle);
      ending = List.copyOf(idle);
      idle.clear();
      ending.forEach(CallQueue::end);
      for (CallQueue queue : busy.values()) {
        queue.end();
        queue.job.interrupt();
      }
      busy.clear();
    }
    ending.forEach(queue -> await(queue.job.ended(), STOP_SECONDS));
  }

  private static final class CallQueue {
    private final Job job;
    private final Queue<Runnable> work = new ConcurrentLinkedQueue<>();
    private CompletableFuture<?> last = CompletableFuture.completedFuture(true);
    private boolean hangs;

    CallQueue(String name, Scheduler scheduler) {
      job = scheduler.job(name, this::serve);
    }

    /** The outcome returns or throws, on the caller's thread, what the call did in this job. */
    <R, E extends Exception> CompletableFuture<Call<R, E>> add(Call<R, E> call) {
      CompletableFuture<Call<R, E>> outcome = new CompletableFuture<>();
      last = outcome;
      work.add(() -> outcome.complete(attempt(call)));
      job.wake();
      return outcome;
    }

    @SuppressWarnings("unchecked") // The call can throw no other checked exception.
    private static <R, E extends Exception> Call<R, E> attempt(Call<R, E> call) {
      try {
        R result = call.run();
        return () -> result;
      } catch (Exception e) {
        return () -> {
          throw (E) e;
        };
      } catch (Error e) {
        return () -> {
          throw e;
        };
      }
    }

    private OptionalLong serve(Job own) {
      for (Runnable next = work.poll(); next != null; next = work.poll()) {
        next.run();
        // A plugin may have left an interrupt behind.
        Thread.interrupted();
      }
      return OptionalLong.empty();
    }

    void end() {
      work.add(job::stop);
      job.wake();
    }
  }
}
