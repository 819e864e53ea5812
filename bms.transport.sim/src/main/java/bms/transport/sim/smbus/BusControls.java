package bms.transport.sim.smbus;

import bms.transport.sim.world.SimulatedWorld;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;

/**
 * What a test bench can do to a battery's bus, of two wires or one, and see of it. Safe on any
 * thread.
 */
public abstract class BusControls {
  protected final SimulatedWorld world;
  protected final BusMedium medium;
  private final Deque<Transaction> log = new ArrayDeque<>();
  private final AtomicLong count = new AtomicLong();
  private int logSize = 200_000;
  private long busyUntilNanos = Long.MIN_VALUE;

  protected BusControls(SimulatedWorld world, BusMedium medium) {
    this.world = world;
    this.medium = medium;
  }

  /** Whether this fault can happen on this kind of bus. */
  protected abstract boolean canHave(BusFault fault);

  /** Faults that do not last queue up: injecting one twice spoils twice as many transactions. */
  public void inject(BusFault fault) {
    if (!canHave(fault)) {
      throw new IllegalArgumentException("this kind of bus cannot have " + fault);
    }
    world.run(() -> medium.faults().add(fault));
  }

  /** Repairs every fault, and calls off those that have not struck yet. */
  public void repair() {
    repair(fault -> true);
  }

  /** Repairs some faults, and returns them. */
  public List<BusFault> repair(Predicate<BusFault> which) {
    return world.get(() -> medium.faults().remove(which));
  }

  /** The faults that hold now or have yet to strike, with what is left of their counts. */
  public List<BusFault> faults() {
    return world.get(() -> medium.faults().all());
  }

  /** The host's last 200,000 transactions, failed ones too, oldest first. */
  public List<Transaction> transactions() {
    return world.get(() -> List.copyOf(log));
  }

  /** The writes among {@link #transactions}. */
  public List<Transaction> writes() {
    return world.get(() -> log.stream().filter(Transaction::write).toList());
  }

  public void clearTransactions() {
    world.run(log::clear);
  }

  /** Logs no more transactions, to save the memory. They are still counted. */
  public void stopLogging() {
    world.run(() -> logSize = 0);
  }

  /** Counts all of the host's transactions, logged or not. Returns at once. */
  public long transactionCount() {
    return count.get();
  }

  /** What the host did against the documents, oldest first: the first 100 and the last 100. */
  public List<Breach> breaches() {
    return world.get(() -> List.copyOf(medium.breachRecorder().breaches().entries()));
  }

  /** Counts all breaches, kept or not. Returns at once. */
  public long breachCount() {
    return medium.breachRecorder().breaches().total();
  }

  public void clearBreaches() {
    world.run(() -> medium.breachRecorder().breaches().clear());
  }

  /**
   * Waits until the wire is free, plays a transaction under the world's lock, and waits out its
   * time. No lock is held during a wait, which would stop simulated time for a second user.
   */
  protected final <T, E extends Exception> T occupy(
      SimulatedWorld.Work<T, E> transaction, ToLongFunction<T> endNanos) throws E {
    while (true) {
      Optional<T> played =
          world.locked(
              () -> {
                if (world.nanos() < busyUntilNanos) {
                  return Optional.empty();
                }
                T begun = transaction.run();
                busyUntilNanos = endNanos.applyAsLong(begun);
                return Optional.of(begun);
              });
      world.pauseUntil(
          played.isPresent()
              ? endNanos.applyAsLong(played.get())
              : world.locked(() -> busyUntilNanos));
      if (played.isPresent()) {
        return played.get();
      }
    }
  }

  /** Counts a transaction against the faults of a kind. Call it under the world's lock. */
  protected final OptionalInt strike(BusFault.Kind kind, Frame frame) {
    return medium.faults().strike(kind, frame);
  }

  /** Call it under the world's lock. */
  protected final void log(Transaction transaction) {
    log.add(transaction);
    while (log.size() > logSize) {
      log.removeFirst();
    }
    count.incrementAndGet();
  }
}
