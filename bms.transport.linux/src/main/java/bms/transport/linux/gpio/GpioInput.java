package bms.transport.linux.gpio;

import bms.api.time.Clock;
import bms.api.transport.InputLine;
import bms.api.transport.TransportException;
import bms.transport.linux.sys.Block;
import bms.transport.linux.sys.Descriptor;
import bms.transport.linux.sys.Kernel;
import bms.transport.linux.sys.SystemException;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** An input. An edge ends a wait in the kernel, and the level then decides. */
final class GpioInput extends GpioLine implements InputLine {
  /** A poll in the kernel notices no thread interrupt and no close, so it returns this often. */
  private static final int SLICE_MILLIS = 20;

  /** As many as the kernel keeps for a line. */
  private static final int EVENTS = 16;

  private final Clock clock;
  private final AtomicLong edges = new AtomicLong();
  private @Nullable Block events;
  private volatile boolean interrupting;

  GpioInput(Kernel kernel, LineSettings pin, Clock clock) {
    super(kernel, pin);
    this.clock = clock;
  }

  long edges() {
    return edges.get();
  }

  /**
   * Asks for edge events. If the line has no interrupt, or another line has taken the shared one,
   * its level is polled each millisecond instead.
   */
  @Override
  Descriptor request(LineLocation location) throws TransportException {
    try {
      interrupting = true;
      return location.request(kernel, name(), pin.flags() | GpioAbi.EDGE_RISING, false);
    } catch (TransportException e) {
      interrupting = false;
      return location.request(kernel, name(), pin.flags(), false);
    }
  }

  @Override
  public boolean awaitActive(long timeoutNanos) throws TransportException {
    long start = clock.nanos();
    try {
      RequestedLine held = hold();
      boolean edge = false;
      while (!isActive(held, edge)) {
        long left = timeoutNanos - (clock.nanos() - start);
        if (left <= 0 || Thread.currentThread().isInterrupted()) {
          return false;
        }
        edge =
            held.line()
                .poll((int) Math.min(interrupting ? SLICE_MILLIS : 1, (left - 1) / 1_000_000 + 1));
      }
      return true;
    } catch (TransportException e) {
      throw failed(e);
    }
  }

  private synchronized boolean isActive(RequestedLine held, boolean edge) throws SystemException {
    // Another waiter may have taken the event, and a read without one would block.
    if (edge && held.line().poll(0)) {
      events = events == null ? kernel.allocate(EVENTS * GpioAbi.EVENT_BYTES) : events;
      edges.addAndGet(held.line().read(events) / GpioAbi.EVENT_BYTES);
    }
    held.line().ioctl(GpioAbi.GET_VALUES, held.values());
    return (held.values().bytes().getLong(0) & 1) != 0;
  }
}
