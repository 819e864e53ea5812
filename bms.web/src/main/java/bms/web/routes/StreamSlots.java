package bms.web.routes;

import bms.api.time.Clock;
import bms.web.access.HttpStatusException;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Limits the open streams. A stream that nobody reads looks sound until the kernel's buffers are
 * full, which can take an hour, so at the limit the oldest stream is closed.
 */
final class StreamSlots {
  private static final int MOST = 32;

  /** Too many viewers then take turns, and do not displace each other at once. */
  private static final long KEPT_NANOS = Clock.toNanos(10);

  private final Map<Object, Long> startNanos = new LinkedHashMap<>();

  /** Returns the slot, which the caller must release. */
  synchronized Object take(long nanos) throws HttpStatusException {
    if (startNanos.size() == MOST) {
      Map.Entry<Object, Long> oldest = startNanos.entrySet().iterator().next();
      if (nanos - oldest.getValue() < KEPT_NANOS) {
        throw new HttpStatusException(429, "too many streams are open; try again");
      }
      release(oldest.getKey());
    }
    Object slot = new Object();
    startNanos.put(slot, nanos);
    return slot;
  }

  synchronized boolean isHeld(Object slot) {
    return startNanos.containsKey(slot);
  }

  synchronized void release(Object slot) {
    startNanos.remove(slot);
  }
}
