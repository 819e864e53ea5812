package bms.transport.sim.smbus;

import java.util.Optional;

/**
 * A device at an address. A transaction calls {@link #hear} for the address and for each byte
 * written, and then either {@link #take}, or {@link #reply} and {@link #replied}. It can break off
 * anywhere. All calls hold the world's lock.
 */
public interface Target {
  /** What a target does on the ninth clock. */
  enum Acknowledge {
    ACK,
    NACK,
    /** It holds the clock low until the master gives up. */
    HOLD
  }

  /** Answers the last byte of the frame so far, or the address if there is none yet. */
  Acknowledge hear(Frame soFar);

  /** Carries out a whole write of at least one byte, or refuses it, just before the STOP. */
  Acknowledge take(Frame write);

  /** The reply after the repeated START. An empty result leaves the address unacknowledged. */
  Optional<Reply> reply(Frame request);

  /** Whether it stalls on this read and then leaves the bus, for a master that waits so long. */
  default boolean abandons(Frame request) {
    return false;
  }

  /** Called when the master has ended the read, with or without the PEC. */
  default void replied(boolean withPec) {}

  /**
   * Tells the breach recorder what is wrong with a write as the host meant it, whatever becomes of
   * it.
   */
  void judge(Frame write);
}
