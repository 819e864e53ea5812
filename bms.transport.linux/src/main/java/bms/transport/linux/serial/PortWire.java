package bms.transport.linux.serial;

import bms.api.Words;
import bms.api.time.Clock;
import bms.api.transport.TransportException;
import bms.serial.bus.SerialWire;
import bms.transport.linux.serial.SerialKeys.Rs485;
import bms.transport.linux.tty.PortNames;
import bms.transport.linux.tty.Ports;
import com.fazecast.jSerialComm.SerialPort;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.ToIntFunction;
import org.slf4j.LoggerFactory;

/** One opening of a port. A call that fails closes it, which frees an adapter's number. */
final class PortWire implements SerialWire {
  /** The kernel's shortest wait for a byte. An interrupt or a close is noticed after each. */
  private static final int WAIT_MILLIS = 100;

  private static final long WAIT_NANOS = WAIT_MILLIS * 1_000_000L;

  /** The rest of a wait is slept in these steps. */
  private static final long STEP_NANOS = Clock.toNanos(0.01);

  /** It fits into any driver's empty queue, so that a write never waits. */
  private static final int LONGEST_REQUEST_BYTES = 512;

  private final Path device;
  private final Path target;
  private final Clock clock;
  private final SerialPort port;
  private final byte[] buffer = new byte[1024];

  /**
   * Keeps the library from closing the port during a call. The lock is fair, since a reader would
   * otherwise take it again at once.
   */
  private final ReentrantLock calls = new ReentrantLock(true);

  /** Empty while it is open. */
  private volatile String whyClosed = "";

  PortWire(SerialSettings settings, PortNames names, Clock clock) throws TransportException {
    this.clock = clock;
    device = settings.device();
    target = PortNames.target(device);
    // Merely opening some devices has an effect, such as starting a watchdog.
    if (Files.exists(device) && !names.isPort(device)) {
      throw new TransportException(
          Words.printable(device + " is not a serial port; 'scan' lists the ports"));
    }
    port = Ports.open(device, fresh -> configure(fresh, settings));
  }

  private static void configure(SerialPort port, SerialSettings settings) {
    port.setComPortParameters(
        settings.baud(), Byte.SIZE, SerialPort.ONE_STOP_BIT, SerialPort.NO_PARITY);
    port.setComPortTimeouts(SerialPort.TIMEOUT_READ_SEMI_BLOCKING, WAIT_MILLIS, 0);
    Rs485 mode = settings.rs485();
    if (mode != Rs485.KEEP) {
      port.setRs485ModeParameters(mode != Rs485.OFF, mode != Rs485.LOW, 0, 0);
      return;
    }
    try {
      port.disableRs485ModeControl();
    } catch (NoSuchMethodError e) {
      LoggerFactory.getLogger(PortWire.class)
          .debug("this jSerialComm turns the RS-485 mode off unless rs485 is set");
    }
  }

  /** The library has no time-out for a write, so the queue is emptied first. */
  @Override
  public void write(byte[] bytes) throws TransportException {
    if (bytes.length > LONGEST_REQUEST_BYTES) {
      throw new TransportException(
          "a request has %d bytes, and may have %d".formatted(bytes.length, LONGEST_REQUEST_BYTES));
    }
    call(it -> it.flushIOBuffers() && it.writeBytes(bytes, bytes.length) == bytes.length ? 0 : -1);
  }

  @Override
  public byte[] read(long deadlineNanos) throws TransportException, InterruptedException {
    while (!Thread.interrupted()) {
      long left = deadlineNanos - clock.nanos();
      if (left >= WAIT_NANOS || call(SerialPort::bytesAvailable) > 0) {
        int count = call(it -> it.readBytes(buffer, buffer.length));
        if (count > 0) {
          return Arrays.copyOf(buffer, count);
        }
      } else if (left > 0) {
        clock.sleepUntil(clock.nanos() + Math.min(left, STEP_NANOS));
      }
      if (left <= 0) {
        return new byte[0];
      }
    }
    throw new InterruptedException();
  }

  /** Fails if the adapter has gone, or if its path now leads to another adapter. */
  void verify() throws TransportException {
    boolean same = Files.exists(device) && PortNames.target(device).equals(target);
    call(it -> same ? it.bytesAvailable() : -1);
  }

  private int call(ToIntFunction<SerialPort> function) throws TransportException {
    calls.lock();
    try {
      requireOpen();
      int result = function.applyAsInt(port);
      if (result < 0) {
        close(Words.printable(device + " has gone, and is opened again when it returns"));
        throw new TransportException(whyClosed);
      }
      return result;
    } finally {
      calls.unlock();
    }
  }

  boolean isOpen() {
    return whyClosed.isEmpty();
  }

  void requireOpen() throws TransportException {
    if (!isOpen()) {
      throw new TransportException(whyClosed);
    }
  }

  void close(String why) {
    calls.lock();
    try {
      if (isOpen()) {
        Ports.close(port);
        whyClosed = why;
      }
    } finally {
      calls.unlock();
    }
  }
}
