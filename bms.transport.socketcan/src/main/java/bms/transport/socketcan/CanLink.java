package bms.transport.socketcan;

import bms.api.Health;
import bms.api.time.Clock;
import bms.api.transport.TransportException;
import bms.transport.linux.sys.Errno;
import bms.transport.linux.sys.Kernel;
import bms.transport.linux.sys.SystemException;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a socket open on an interface that may come and go, and knows why it does not work. One
 * thread drives it, and any thread may ask for its health.
 */
final class CanLink {
  private static final long CHECK_NANOS = Clock.toNanos(0.25);

  /** A controller that restarts by itself keeps its carrier, and may not tell of its return. */
  private static final long BUS_OFF_NANOS = Clock.toNanos(2);

  /** The kernel reports a restart before the queue is back, and until then frames would vanish. */
  private static final long RESTART_NANOS = Clock.toNanos(0.02);

  private final Kernel kernel;
  private final Clock clock;
  private final CanInterface device;
  private final FrameSender sender;
  private @Nullable CanSocket socket;
  private long nextCheckNanos;
  private long busOffUntilNanos;
  private volatile String failure = "";
  private volatile String warning = "";
  private final AtomicLong busOffs = new AtomicLong();

  CanLink(Kernel kernel, Clock clock, CanInterface device, FrameSender sender) {
    this.kernel = kernel;
    this.clock = clock;
    this.device = device;
    this.sender = sender;
    nextCheckNanos = clock.nanos();
    busOffUntilNanos = nextCheckNanos;
  }

  /** Looks at the interface if that is due. A socket stays open while its interface is down. */
  Optional<CanSocket> check() {
    sender.takeFailure().ifPresent(this::failed);
    if (clock.nanos() - nextCheckNanos >= 0) {
      nextCheckNanos = clock.nanos() + CHECK_NANOS;
      try {
        examine();
      } catch (TransportException e) {
        failed(e);
      }
    }
    return Optional.ofNullable(socket);
  }

  long nextCheckNanos() {
    return nextCheckNanos;
  }

  private void examine() throws TransportException {
    Optional<Integer> index = device.index();
    if (index.isEmpty()) {
      close(device.absent());
      return;
    }
    if (socket != null && socket.index() != index.get()) {
      close(device.absent());
    }
    if (socket == null) {
      socket = CanSocket.open(kernel, index.get());
    }
    if (!device.isUp()) {
      warning = "";
      fail(device.down());
    } else if (device.isBusOff() || busOffUntilNanos - clock.nanos() > 0) {
      fail(device.busOff());
    } else {
      sender.resume(socket);
      failure = "";
    }
  }

  void failed(TransportException cause) {
    if (cause instanceof SystemException call && call.errno() == Errno.ENETDOWN) {
      busOffUntilNanos = clock.nanos();
      fail(device.down());
    } else {
      close(device.failed(cause));
    }
  }

  private void fail(String reason) {
    failure = reason;
    sender.suspend();
  }

  void close(String reason) {
    fail(reason);
    warning = "";
    busOffUntilNanos = clock.nanos();
    if (socket != null) {
      socket.close();
      socket = null;
    }
  }

  /** A frame has crossed the bus. */
  void carriedFrame() {
    if (!warning.isEmpty()) {
      warning = "";
      endBusOff(0);
    }
  }

  private void endBusOff(long delayNanos) {
    busOffUntilNanos = clock.nanos() + delayNanos;
    nextCheckNanos = busOffUntilNanos;
  }

  void errorFrame(int classes, int controllerStatus) {
    int status = (classes & SocketcanAbi.ERROR_CONTROLLER) == 0 ? 0 : controllerStatus;
    if ((classes & SocketcanAbi.ERROR_BUS_OFF) != 0) {
      busOffs.incrementAndGet();
      busOffUntilNanos = clock.nanos() + BUS_OFF_NANOS;
      warning = device.restarted();
      fail(device.busOff());
    } else if ((classes & SocketcanAbi.ERROR_RESTARTED) != 0) {
      sender.suspend();
      endBusOff(RESTART_NANOS);
    } else if ((classes & SocketcanAbi.ERROR_ACKNOWLEDGE) != 0) {
      warning = device.unacknowledged();
    } else if ((status & SocketcanAbi.CONTROLLER_PASSIVE) != 0) {
      warning = device.errorPassive();
    } else if ((status & SocketcanAbi.CONTROLLER_ACTIVE) != 0) {
      carriedFrame();
    }
  }

  /** Why no frame can come or go. Empty while they can. */
  String failure() {
    return failure;
  }

  long busOffs() {
    return busOffs.get();
  }

  Health health() {
    String failed = failure;
    String warned = warning;
    if (!failed.isEmpty()) {
      return new Health(Health.Status.NO_TRANSPORT, failed);
    } else if (sender.isOverdue()) {
      return new Health(Health.Status.NO_ANSWER, device.unacknowledged());
    }
    return warned.isEmpty() ? Health.OK : new Health(Health.Status.DEGRADED, warned);
  }
}
