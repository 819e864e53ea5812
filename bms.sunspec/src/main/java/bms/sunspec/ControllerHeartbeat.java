package bms.sunspec;

import bms.api.FailureException;
import bms.api.pack.Pack;
import bms.api.time.Clock;
import bms.sunspec.model.PackCondition;
import bms.sunspec.model.SnapshotValues;

/** Watches that a controller keeps changing CtrlHb. Its time runs from the start. */
final class ControllerHeartbeat {
  /** A snapshot shows an order only after the next cycle. */
  private static final long SETTLE_NANOS = Clock.toNanos(1);

  private final SunSpecSettings settings;
  private final ConnectionOrders orders;
  private double value = Double.NaN;
  private long changedNanos;
  private boolean lost;

  // Only judge() uses these two.
  private long disconnectedNanos;
  private boolean told;

  ControllerHeartbeat(SunSpecSettings settings, ConnectionOrders orders, long nanos) {
    this.settings = settings;
    this.orders = orders;
    changedNanos = nanos;
  }

  synchronized void write(int beat, long nanos) {
    if (beat != value) {
      value = beat;
      changedNanos = nanos;
      lost = false;
    }
  }

  /**
   * A heartbeat that returns connects nothing by itself. One thread at a time calls this, and it
   * holds no lock while the pack waits for the disk.
   */
  void judge(Pack pack, long nanos) throws FailureException {
    boolean stopped = hasStopped(nanos);
    boolean changed = stopped != told;
    told = stopped;
    try {
      if (changed) {
        pack.controls()
            .report(
                "controller-lost",
                stopped,
                (stopped ? "" : "no longer: ") + "the Modbus controller's heartbeat has stopped");
      }
    } finally {
      if (stopped
          && settings.heartbeatDisconnects()
          && (changed || isConnectedAgain(pack, nanos))) {
        disconnectedNanos = nanos;
        orders.disconnectForLostHeartbeat(pack);
      }
    }
  }

  private synchronized boolean hasStopped(long nanos) {
    lost = nanos - changedNanos > Clock.toNanos(settings.heartbeatSeconds());
    return lost;
  }

  /**
   * Whether somebody else has connected it, or a string has started since the heartbeat stopped.
   */
  private boolean isConnectedAgain(Pack pack, long nanos) {
    return nanos - disconnectedNanos >= SETTLE_NANOS
        && SnapshotValues.strings(pack.snapshot().asOf(nanos)).stream()
            .anyMatch(
                string ->
                    string.reading().hasValues() && !new PackCondition(string).isDisconnected());
  }

  synchronized double value() {
    return value;
  }

  synchronized boolean isLost() {
    return lost;
  }
}
