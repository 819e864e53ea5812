package bms.api.pack;

import bms.api.FailureException;
import bms.api.Fault;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.osgi.annotation.versioning.ProviderType;

/**
 * What an operator can ask of a pack. None of it overrides protection. Each call returns quickly,
 * on any thread; later snapshots show the effect. A refusal is a {@link FailureException} with the
 * cause.
 */
@ProviderType
public interface Controls {
  /**
   * The same controls, whose orders are recorded as coming from this origin.
   *
   * @param origin the subject of a sentence, such as "the Modbus client 10.0.0.5"
   */
  default Controls from(String origin) {
    return this;
  }

  /**
   * Clears the latches whose cause is over, and fails if any other remains.
   *
   * @return the faults that were cleared
   */
  List<Fault> reset() throws FailureException;

  /** Resets, and reports each cleared fault even if the call then fails for another latch. */
  default void reset(Consumer<Fault> cleared) throws FailureException {
    reset().forEach(cleared);
  }

  /** Closes the outputs as far as protection allows, and ends a {@link #disconnect}. */
  void connect() throws FailureException;

  /**
   * Opens the outputs and withdraws both permissions, until {@link #connect}. It then waits up to
   * two seconds for the disk.
   *
   * @throws FailureException if the order holds, but is not saved and so may not outlast a restart
   */
  void disconnect() throws FailureException;

  /**
   * Whether a {@link #disconnect} is known to hold now. A snapshot shows an order only after the
   * next cycle.
   */
  default boolean isDisconnected() {
    return false;
  }

  /** Bleeds these cells for this long, while that is safe. No cells means no balancing. */
  void balance(Set<Integer> cells, double seconds) throws FailureException;

  /** Goes back to what the settings say. */
  void balanceAutomatically() throws FailureException;

  /** One line on what balancing does now, and why. */
  String balancing();

  /** Tells the pack's gauge the state of charge, from 0 to 100. */
  void setSocPercent(double percent) throws FailureException;

  /** Forgets what was learned and found of these cells, which were replaced. Latches stay. */
  default void forgetCells(Set<Integer> cells) throws FailureException {
    throw new FailureException("it learns nothing of its cells");
  }

  /** Forgets all that was learned, found and counted of a replaced battery. Latches stay. */
  default void forgetBattery() throws FailureException {
    throw new FailureException("it learns nothing of a battery");
  }

  /**
   * Adds the caller's event to the pack's events. It withdraws no permission, so it cannot be a
   * trip.
   */
  void report(String kind, boolean warning, String message) throws FailureException;

  /**
   * Allows a charge without readings, within these bounds, for a battery that sleeps on empty
   * cells.
   */
  void wakeUpCharge(double amperes, double seconds) throws FailureException;
}
