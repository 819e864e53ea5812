package bms.api.device;

import bms.api.FailureException;
import org.osgi.annotation.versioning.ConsumerType;

/** The capability behind {@code power}: to stop a device from draining its cells. */
@ConsumerType
public interface PowerControl {
  /**
   * Returns once the device is powered down. Until it is woken, its readings are missing and its
   * status is asleep.
   */
  void powerDown() throws FailureException;

  void powerUp() throws FailureException;

  /** Whether the device can power down, and draws enough that an empty pack should order that. */
  default boolean drainsCells() {
    return false;
  }
}
