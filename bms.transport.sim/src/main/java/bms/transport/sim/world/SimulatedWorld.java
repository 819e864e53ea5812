package bms.transport.sim.world;

import bms.api.time.Clock;
import bms.api.transport.TransportException;
import java.util.function.LongConsumer;
import java.util.function.Supplier;

/**
 * The time and the lock of one simulation. It has no thread: the model catches up with the clock
 * whenever someone touches it. Its own time starts at zero, and stands still while it is saved.
 */
public final class SimulatedWorld {
  private final String name;
  private final Clock clock;
  private final LongConsumer advanceTo;
  private final Object ownLock = new Object();

  /** Its own, or that of the world which it has joined. */
  private volatile Object lock = ownLock;

  private volatile long originNanos;
  private volatile boolean closed;

  /** Something to do with no other thread in the model. */
  @FunctionalInterface
  public interface Work<T, E extends Exception> {
    T run() throws E;
  }

  /** The model must ignore a time that it has already passed. */
  public SimulatedWorld(String name, Clock clock, LongConsumer advanceTo) {
    this.name = name;
    this.clock = clock;
    this.advanceTo = advanceTo;
    this.originNanos = clock.nanos();
  }

  /** Keeps other threads out of the model, which does not catch up. The work must not wait. */
  public <T, E extends Exception> T locked(Work<T, E> work) throws E {
    while (true) {
      Object held = lock;
      synchronized (held) {
        if (held.equals(lock)) {
          return work.run();
        }
      }
    }
  }

  /** Looks at the model as it is now, with no other thread in it. */
  public <T> T get(Supplier<T> question) {
    return locked(
        () -> {
          advanceTo.accept(nanos());
          return question.get();
        });
  }

  /** Changes the model as it is now, with no other thread in it. */
  public void run(Runnable change) {
    locked(
        () -> {
          advanceTo.accept(nanos());
          change.run();
          return this;
        });
  }

  /**
   * Takes another world's lock as its own, so that either model may call the other without a
   * deadlock. Call it, and {@link #leave}, under that lock.
   *
   * @return false if it is closed, or has joined a world already
   */
  public boolean join(SimulatedWorld host) {
    synchronized (ownLock) {
      boolean free = lock.equals(ownLock) && !closed;
      lock = free ? host.ownLock : lock;
      return free;
    }
  }

  /** Goes back to its own lock. The caller must not touch the model afterwards. */
  public void leave() {
    lock = ownLock;
  }

  public long nanos() {
    return clock.nanos() - originNanos;
  }

  /** How far its time is ahead of that of another world on the same clock. */
  public long leadNanos(SimulatedWorld other) {
    return other.originNanos - originNanos;
  }

  /** Makes this the present time, to go on from a saved state. */
  public void resumeAt(long nanos) {
    originNanos = clock.nanos() - nanos;
  }

  /** Waits for a time of this world, whether interrupted or not. */
  public void pauseUntil(long nanos) {
    clock.pause(nanos - nanos());
  }

  /** Waits for a time of this world. */
  public void sleepUntil(long nanos) throws InterruptedException {
    clock.sleepUntil(originNanos + nanos);
  }

  public void close() {
    closed = true;
  }

  public boolean isClosed() {
    return closed;
  }

  /** Refuses the use of a bus or line once the simulation has stopped. */
  public void requireOpen(String part) throws TransportException {
    if (closed) {
      throw new TransportException(
          part + " is closed: the simulator " + name + " was stopped or reconfigured");
    }
  }
}
