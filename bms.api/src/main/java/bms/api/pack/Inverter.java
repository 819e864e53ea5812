package bms.api.pack;

import bms.api.Part;
import java.util.Optional;
import org.osgi.annotation.versioning.ConsumerType;

/** An outlet that tells an inverter a pack's limits, as a service for those who show the pack. */
@ConsumerType
public interface Inverter extends Part {
  /** Empty while it has no good settings, or is idle. Returns at once. */
  Optional<Link> link();

  /**
   * The state of the link to the inverter.
   *
   * @param answers whether the inverter has been heard lately
   * @param told empty until limits have been sent
   */
  record Link(String pack, String protocol, boolean answers, Optional<Told> told) {}

  /**
   * The last limits that the bus has taken, as the protocol has them.
   *
   * @param timeNanos on the monotonic clock
   */
  record Told(long timeNanos, double chargeVolts, double chargeAmperes, double dischargeAmperes) {}
}
