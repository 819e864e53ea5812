package bms.console.gateway;

import bms.api.Health.Status;
import bms.api.device.Device;
import bms.api.pack.Snapshot;
import bms.api.time.Clock;
import bms.views.gateway.Gateway;
import java.util.List;

/** Tells whether a pack only waits for its turn on a slow bus, which can take many seconds. */
public final class SlowPolls {
  /** No round takes longer. */
  public static final long LONGEST_NANOS = Clock.toNanos(30);

  /** Any other device answers within a cycle, and allows no longer stale limit. */
  private static final double QUICK_STALE_SECONDS = 10;

  private SlowPolls() {}

  /** Whether the pack has a device on a slow bus that reports no failure. */
  public static boolean isOneComing(Gateway gateway, Snapshot pack) {
    List<String> names = List.of(pack.device().split(", ", -1));
    return gateway.services(Device.class).stream()
        .filter(it -> names.contains(it.name()) && it.longestStaleSeconds() > QUICK_STALE_SECONDS)
        .map(it -> it.health().status())
        .anyMatch(it -> it == Status.STARTING || it == Status.OK);
  }
}
