package bms.transport.linux.gpio;

import bms.api.transport.OutputLine;
import bms.api.transport.TransportException;
import bms.transport.linux.sys.Descriptor;
import bms.transport.linux.sys.Kernel;
import bms.transport.linux.sys.SystemException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * An output. It stays driven at its safe level between two claims, since a released line may float.
 */
final class GpioOutput extends GpioLine implements OutputLine {
  private @Nullable OutputClaim lease;
  private boolean safe;

  /** Whether a write has failed since the line was last known to be at its safe level. */
  private boolean levelUnknown;

  GpioOutput(Kernel kernel, LineSettings pin) {
    super(kernel, pin);
  }

  @Override
  Descriptor request(LineLocation location) throws TransportException {
    Descriptor line = location.request(kernel, name(), pin.flags(), safe);
    levelUnknown = false;
    return line;
  }

  @Override
  public Claim claim(String owner) throws TransportException {
    return claim(owner, false);
  }

  @Override
  public synchronized Claim claim(String owner, boolean safeLevel) throws TransportException {
    if (lease != null) {
      throw new TransportException("line " + name() + " belongs to " + lease.owner);
    }
    safe = safeLevel;
    drive(safe);
    lease = new OutputClaim(owner);
    return lease;
  }

  /**
   * A failure ends the claim, so that a line which returns does not become active again by itself.
   */
  private void drive(boolean active) throws TransportException {
    try {
      write(hold(), active);
    } catch (TransportException e) {
      lease = null;
      TransportException failure = failed(e);
      recover();
      throw failure;
    }
  }

  private void write(RequestedLine held, boolean active) throws SystemException {
    held.values().bytes().putLong(0, active ? 1 : 0);
    try {
      held.line().ioctl(GpioAbi.SET_VALUES, held.values());
    } catch (SystemException e) {
      levelUnknown = true;
      throw e;
    }
  }

  /** A port expander that missed one write keeps its old level. Taking the line anew sets it. */
  private void recover() {
    try {
      if (levelUnknown) {
        hold();
      }
    } catch (TransportException e) {
      LoggerFactory.getLogger(GpioOutput.class)
          .warn("Not left at its safe level: {}", failed(e).getMessage());
    }
  }

  @Override
  synchronized void close() {
    if (lease != null) {
      lease.close();
    }
    recover();
    super.close();
  }

  private final class OutputClaim implements Claim {
    final String owner;

    OutputClaim(String owner) {
      this.owner = owner;
    }

    @Override
    public void set(boolean active) throws TransportException {
      synchronized (GpioOutput.this) {
        if (!equals(lease)) {
          throw new TransportException("line " + name() + " was lost");
        }
        drive(active);
      }
    }

    @Override
    public void close() {
      synchronized (GpioOutput.this) {
        try {
          if (equals(lease)) {
            lease = null;
            drive(safe);
          }
        } catch (TransportException e) {
          LoggerFactory.getLogger(GpioOutput.class)
              .warn("While it was given back: {}", e.getMessage());
        }
      }
    }
  }
}
