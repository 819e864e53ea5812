package bms.transport.linux.sys;

import bms.api.Health;
import bms.api.Words;
import bms.api.transport.TransportException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A device that this process alone may use. It is opened and locked on demand, and again after it
 * has vanished. Uses take turns, and closing waits for the one in flight.
 */
public final class DeviceFile implements AutoCloseable {
  /** What is particular to one kind of device. */
  public interface Kind {
    /** Where it is now. A USB adapter may come back under another number. */
    Path locate() throws TransportException;

    /** How such a device is turned on, for when it does not exist. */
    String remedy();

    /** Runs after each opening. */
    void setUp(Descriptor device) throws TransportException;
  }

  /** Something to do with the open device. */
  public interface Work<R> {
    R on(Descriptor device) throws TransportException;
  }

  /** The node is the file's key, which differs for a later device at the same path. */
  private record Open(Path path, Optional<Object> node, Descriptor device) {}

  private final Kernel kernel;
  private final Kind kind;
  private volatile @Nullable Open open;
  private volatile Health health = Health.STARTING;
  private boolean closed;

  public DeviceFile(Kernel kernel, Kind kind) {
    this.kernel = kernel;
    this.kind = kind;
  }

  /** Whether it could be opened the last time. Returns at once. */
  public Health health() {
    return health;
  }

  /** Empty while it is not open. Returns at once. */
  public Optional<Path> path() {
    return Optional.ofNullable(open).map(Open::path);
  }

  /** Opens it if it can. If not, {@link #health} says why. */
  public boolean tryOpening() {
    try {
      return use(device -> true);
    } catch (TransportException e) {
      return false;
    }
  }

  public synchronized <R> R use(Work<R> work) throws TransportException {
    if (closed) {
      throw new TransportException("the transport was stopped or reconfigured");
    }
    Open now = open == null ? reopen() : open;
    try {
      return work.on(now.device());
    } catch (TransportException e) {
      if (nodeOf(now.path()).equals(now.node())) {
        throw e;
      }
      // The kernel cannot finish removing an I2C adapter until its last user has closed it.
      drop();
      throw lost(
          new TransportException(
              Words.printable(now.path() + " has gone; it is opened again when it returns"), e));
    }
  }

  private Open reopen() throws TransportException {
    try {
      Path path = kind.locate();
      Open now = prepare(path);
      open = now;
      health = Health.OK;
      return now;
    } catch (TransportException e) {
      throw lost(e);
    }
  }

  private Open prepare(Path path) throws TransportException {
    Optional<Object> node = nodeOf(path);
    try {
      Descriptor device = kernel.open(path);
      try {
        device.lock();
        kind.setUp(device);
        return new Open(path, node, device);
      } catch (TransportException | RuntimeException e) {
        device.close();
        throw e;
      }
    } catch (SystemException e) {
      throw Advice.notOpened(path, e, kind.remedy());
    }
  }

  private TransportException lost(TransportException cause) {
    health = new Health(Health.Status.NO_TRANSPORT, String.valueOf(cause.getMessage()));
    return cause;
  }

  private static Optional<Object> nodeOf(Path path) {
    try {
      return Optional.ofNullable(Files.readAttributes(path, BasicFileAttributes.class).fileKey());
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  private void drop() {
    Optional.ofNullable(open).ifPresent(it -> it.device().close());
    open = null;
  }

  @Override
  public synchronized void close() {
    closed = true;
    drop();
  }
}
