package bms.api.pack;

import bms.api.FailureException;
import bms.api.Named;
import bms.api.Words;
import bms.api.device.Device;
import java.util.List;
import org.osgi.annotation.versioning.ProviderType;

/** A running pack, registered as a service. It outlives its driver. Safe on any thread. */
@ProviderType
public interface Pack extends Named {
  /** The result of the latest cycle, {@link Snapshot#asOf as of} now. Returns at once. */
  Snapshot snapshot();

  /** Asks for a reading ahead of the period. Returns at once. */
  void readNow();

  /**
   * Returns what an operator can ask of it.
   *
   * @throws FailureException if it never had good settings
   */
  Controls controls() throws FailureException;

  /** The most recent events, oldest first. */
  List<Event> events();

  /**
   * Uses a capability of the pack's device, on the thread that owns the bus, between two readings.
   *
   * @throws FailureException if there is no driver, it lacks the capability, or the work failed
   */
  <C, R> R use(Class<C> capability, Work<C, R> work) throws FailureException, InterruptedException;

  /**
   * Uses a capability of the named device, which may be one of several in series.
   *
   * @throws FailureException also if the pack has no such device
   */
  default <C, R> R use(String device, Class<C> capability, Work<C, R> work)
      throws FailureException, InterruptedException {
    if (!device.equals(snapshot().device())) {
      throw new FailureException(name() + ": it has no device " + Words.quote(device));
    }
    return use(capability, work);
  }

  /**
   * Says that this device's driver is about to be stopped for a swap. If the pack reads it, the
   * driver may {@link bms.api.device.Handover hand over} within the stale limit from now.
   */
  default void expectSwap(Device device) {}

  /** Work that uses a capability. The pack is not read meanwhile, so keep it short. */
  @FunctionalInterface
  interface Work<C, R> {
    R run(C capability) throws FailureException;
  }
}
