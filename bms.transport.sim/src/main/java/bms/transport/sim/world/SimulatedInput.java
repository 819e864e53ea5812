package bms.transport.sim.world;

import bms.api.transport.InputLine;
import bms.api.transport.TransportException;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;

/**
 * An input line out of a simulation. A wait sleeps until the next thing that the model will do by
 * itself.
 *
 * @param level asked inside the world's lock
 * @param dueNanos when the level could next change by itself
 */
public record SimulatedInput(
    String name, SimulatedWorld world, BooleanSupplier level, LongSupplier dueNanos)
    implements InputLine {
  /** How soon a wait notices what other threads did: a fault, a frame, or closing. */
  private static final long LONGEST_SLEEP_NANOS = 20_000_000;

  /** In place of a time to wait for. */
  private static final long ACTIVE = Long.MIN_VALUE;

  @Override
  public boolean awaitActive(long timeoutNanos) throws TransportException {
    long start = world.nanos();
    while (true) {
      long now = world.nanos();
      world.requireOpen(name);
      long dueAt = world.get(() -> level.getAsBoolean() ? ACTIVE : dueNanos.getAsLong());
      if (dueAt == ACTIVE) {
        return true;
      }
      if (now - start >= timeoutNanos || Thread.currentThread().isInterrupted()) {
        return false;
      }
      long left = timeoutNanos - (now - start);
      long wakeNanos = Math.min(dueAt, now + Math.min(left, LONGEST_SLEEP_NANOS));
      try {
        world.sleepUntil(wakeNanos);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
