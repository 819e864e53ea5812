package bms.api.device;

import bms.api.Part;
import java.util.Optional;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * A driver for one battery or string, registered as a service for as long as it is configured, with
 * or without its transport.
 *
 * <p>A driver needs no thread. The pack that names it calls {@link #read()} and every capability
 * from one thread, which owns the bus. Only activation, reconfiguration and deactivation arrive on
 * other threads, possibly during such a call.
 */
@ConsumerType
public interface Device extends Part {
  /**
   * The framework property that is {@code true} in a gateway that was started for one command. A
   * driver then takes control of nothing by itself.
   */
  String MONITOR_ONLY = "bms.monitorOnly";

  /**
   * Measures now, blocking for as long as the bus takes, and brings {@link #health()} up to date.
   * Whatever goes wrong becomes missing values, never an exception or an old number. The next call
   * tries again, setting the chip up anew if it must.
   *
   * <p>A driver that polls in a job of its own gives its last sample instead, each time with the
   * time at which that was taken.
   */
  Reading read();

  /** How often to read it, unless the pack's settings say otherwise. */
  default double periodSeconds() {
    return 1;
  }

  /** How long it may stay unread before that is a fault, unless the pack's settings differ. */
  default double staleSeconds() {
    return 5;
  }

  /** The longest stale limit that a pack may set. A device on a slow bus may allow up to 30 s. */
  default double longestStaleSeconds() {
    return 10;
  }

  /** A capability such as {@link Balancing}. By default, those that this object implements. */
  default <C> Optional<C> capability(Class<C> type) {
    return type.isInstance(this) ? Optional.of(type.cast(this)) : Optional.empty();
  }
}
