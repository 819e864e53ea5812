package bms.api.transport;

import bms.api.Flow;
import bms.api.Named;
import java.util.Optional;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * A digital output with one owner at a time. Inactive is its safe level.
 *
 * <p>A line with a {@link #readBack} stands for a switch that keeps its state, such as a battery's
 * MOSFET. It follows late, may refuse, and falls neither when it is freed nor when it is lost. So
 * it refuses {@link #claim}, and is taken with {@link #adopt}.
 */
@ConsumerType
public interface OutputLine extends Named {
  /**
   * Takes the line, which starts inactive.
   *
   * @param owner who to name if someone else asks for it
   * @throws TransportException if it has an owner, failed or is closed
   */
  Claim claim(String owner) throws TransportException;

  /**
   * Takes a line whose safe level may be the active one. It starts at that level, and is left there
   * when the claim is closed, as far as the hardware keeps it.
   */
  default Claim claim(String owner, boolean safeLevel) throws TransportException {
    if (safeLevel) {
      throw new TransportException("line " + name() + " cannot be left active");
    }
    return claim(owner);
  }

  /**
   * Takes a line that keeps its state, and leaves it as it is until the first {@link Claim#set}.
   * That returns at once, and the line repeats a block until it is read back. Closing the claim
   * orders nothing.
   *
   * @param released whether an earlier line of this name has carried out the owner's order to
   *     conduct, or has refused it. Repeating that order then releases no block
   */
  default Claim adopt(String owner, boolean released) throws TransportException {
    throw new TransportException("line " + name() + " does not keep its state");
  }

  /** Always present for a line that keeps its state, and never for another. It returns at once. */
  default Optional<ReadBack> readBack() {
    return Optional.empty();
  }

  /** What such a line switches. Present whenever {@link #readBack} is. */
  default Optional<KeepsState> keepsState() {
    return Optional.empty();
  }

  /** How a switch that keeps its state stands. */
  enum State {
    /** The switch conducts, or may do so again without an order. */
    CONDUCTING,
    BLOCKED,
    /** The switch has not been read back since its last order, or ever. */
    UNKNOWN
  }

  /**
   * What was last read of such a switch.
   *
   * @param nanos when, by the scheduler's clock
   * @param refusal why it will not follow its order; empty while it still may
   */
  record ReadBack(State state, long nanos, String refusal) {}

  /**
   * What such a line switches. A check {@link bms.api.config.Review#states states} it too.
   *
   * @param device the battery that the switch is part of
   */
  record KeepsState(String device, Flow direction) {
    /** For the error of a key that needs a line which falls by itself. */
    public static final String UNFIT =
        "keeps its state when the gateway stops, so it can only be a pack's chargeLine or"
            + " dischargeLine";
  }

  /** The right to drive a line. */
  @ConsumerType
  interface Claim extends AutoCloseable {
    /**
     * Drives the line.
     *
     * @throws TransportException if the line is lost, which counts as inactive
     */
    void set(boolean active) throws TransportException;

    /**
     * Puts the line at its safe level and frees it. Closing twice, or after the transport, is
     * harmless.
     */
    @Override
    void close();
  }
}
