package bms.transport.linux.tty;

import bms.api.Words;
import bms.api.transport.TransportException;
import bms.transport.linux.sys.Advice;
import bms.transport.linux.sys.Errno;
import bms.transport.linux.sys.SystemException;
import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

/** Opens serial ports through jSerialComm, which follows links, locks, and raises DTR and RTS. */
public final class Ports {
  private static final String REMEDY =
      "plug it in or turn it on (Raspberry Pi: enable_uart=1 in config.txt, with the serial console"
          + " off); 'scan' lists the ports";

  /** How long the end of the process waits for a port's user. */
  private static final long STOP_SECONDS = 10;

  private static final Map<SerialPort, CompletableFuture<Void>> CLOSINGS =
      new ConcurrentHashMap<>();
  private static final AtomicBoolean HOOKED = new AtomicBoolean();

  private Ports() {}

  /** The settings are made before the port is opened. A failure comes with advice. */
  public static SerialPort open(Path device, Consumer<SerialPort> settings)
      throws TransportException {
    // The library would go on to guess at a file of the same name in /dev.
    if (!Files.exists(device)) {
      throw Advice.notOpened(device, new SystemException(Errno.ENOENT.number()), REMEDY);
    }
    try {
      SerialPort port = SerialPort.getCommPort(device.toString());
      if (!HOOKED.getAndSet(true)) {
        SerialPort.addShutdownHook(new Thread(Ports::awaitClosings, "bms serial ports"));
      }
      settings.accept(port);
      if (!port.openPort(0)) {
        // The library reports a port that this process has open already as missing.
        int code = port.getLastErrorCode();
        boolean ours = code == Errno.ENOENT.number() && Files.exists(device);
        throw Advice.notOpened(
            device, new SystemException(ours ? Errno.EBUSY.number() : code), REMEDY);
      }
      CLOSINGS.put(port, new CompletableFuture<>());
      return port;
    } catch (SerialPortInvalidPortException | LinkageError e) {
      throw new TransportException(Words.printable(device + " cannot be opened: " + e), e);
    }
  }

  /** Closing twice is harmless. */
  public static void close(SerialPort port) {
    port.closePort();
    CompletableFuture<Void> closing = CLOSINGS.remove(port);
    if (closing != null) {
      closing.complete(null);
    }
  }

  /**
   * Delays the library's shutdown hook, which closes every port. Packs that are still being stopped
   * would take that for an unplugged adapter.
   */
  private static void awaitClosings() {
    CompletableFuture.allOf(CLOSINGS.values().toArray(CompletableFuture<?>[]::new))
        .completeOnTimeout(null, STOP_SECONDS, TimeUnit.SECONDS)
        .join();
  }
}
