package bms.transport.linux.gpio;

import bms.api.Named;
import bms.api.Words;
import bms.api.transport.TransportException;
import bms.transport.linux.sys.Block;
import bms.transport.linux.sys.Descriptor;
import bms.transport.linux.sys.Kernel;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What inputs and outputs share: a line that is taken when it is needed, and again after a loss.
 */
abstract class GpioLine implements Named {
  /** A line that the kernel has handed over. */
  record RequestedLine(Descriptor line, Block values) {}

  final Kernel kernel;
  final LineSettings pin;
  private @Nullable RequestedLine held;
  private volatile Optional<String> lastError = Optional.empty();
  private volatile boolean closed;

  GpioLine(Kernel kernel, LineSettings pin) {
    this.kernel = kernel;
    this.pin = pin;
  }

  @Override
  public final String name() {
    return pin.name();
  }

  /** Why it last failed. Returns at once. */
  final Optional<String> lastError() {
    return lastError;
  }

  /** Finds out whether the line exists, without taking it. */
  final void checkPresence() {
    try {
      LineLocation.of(kernel, pin);
    } catch (TransportException e) {
      lastError = Optional.ofNullable(failed(e).getMessage());
    }
  }

  /** Asks the kernel for the line. */
  abstract Descriptor request(LineLocation location) throws TransportException;

  final synchronized RequestedLine hold() throws TransportException {
    if (closed) {
      throw new TransportException("its transport was stopped or reconfigured");
    } else if (held == null) {
      Descriptor line = request(LineLocation.of(kernel, pin));
      held = new RequestedLine(line, kernel.allocate(GpioAbi.VALUES_BYTES));
      held.values().bytes().putLong(GpioAbi.VALUES_MASK, 1);
      lastError = Optional.empty();
    }
    return held;
  }

  /** Releases the line, so that the next use looks for it again. Returns the exception to throw. */
  final TransportException failed(TransportException cause) {
    release();
    String message =
        Words.printable("line " + name() + " (" + pin.line() + "): " + cause.getMessage());
    lastError = Optional.of(message);
    return new TransportException(message, cause);
  }

  final synchronized void release() {
    if (held != null) {
      held.line().close();
      held = null;
    }
  }

  synchronized void close() {
    closed = true;
    release();
  }
}
