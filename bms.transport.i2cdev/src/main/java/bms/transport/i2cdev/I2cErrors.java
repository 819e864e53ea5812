package bms.transport.i2cdev;

import bms.api.Words;
import bms.api.transport.SmBusException;
import bms.api.transport.SmBusException.Kind;
import bms.transport.linux.sys.Errno;
import bms.transport.linux.sys.Kernel;
import bms.transport.linux.sys.Sysfs;
import bms.transport.linux.sys.SystemException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;

/** What each errno means on an I2C bus, after the kernel's page on I2C fault codes. */
final class I2cErrors {
  private I2cErrors() {}

  static SmBusException of(SystemException failure) {
    Errno errno = failure.errno();
    SmBusException cause =
        switch (errno) {
          case ENXIO, EREMOTEIO, ENODEV ->
              told(Kind.NOT_ACKNOWLEDGED, "nothing acknowledges", errno);
          // A CP2112 reports a missing device as a time-out.
          case ETIMEDOUT ->
              told(
                  Kind.TIMEOUT,
                  "the clock was held low for too long, or nothing acknowledges",
                  errno);
          case EBADMSG -> told(Kind.BAD_PEC, "the packet error code is wrong", errno);
          case EPROTO -> told(Kind.BAD_COUNT, "a block's count is not from 1 to 32", errno);
          case EAGAIN -> told(Kind.DISTURBED, "another master won the bus", errno);
          case EBUSY -> told(Kind.DISTURBED, "the bus stays busy; check its pull-ups", errno);
          case EIO, EINTR, OTHER ->
              new SmBusException(Kind.DISTURBED, String.valueOf(failure.getMessage()));
          case EOPNOTSUPP, EINVAL ->
              told(Kind.UNAVAILABLE, "the adapter cannot make this transfer", errno);
          default -> new SmBusException(Kind.UNAVAILABLE, String.valueOf(failure.getMessage()));
        };
    cause.initCause(failure);
    return cause;
  }

  /** For a transfer that is not even tried. It counts as the kernel's own refusal would. */
  static SmBusException refusal(String why) {
    SmBusException refusal =
        new SmBusException(Kind.UNAVAILABLE, "the adapter cannot make this transfer: " + why);
    refusal.initCause(new SystemException(Errno.EOPNOTSUPP.number()));
    return refusal;
  }

  static boolean is(Errno errno, SmBusException failure) {
    return failure.getCause() instanceof SystemException cause && cause.errno() == errno;
  }

  private static SmBusException told(Kind kind, String words, Errno errno) {
    return new SmBusException(kind, words + " (" + errno + ")");
  }

  /**
   * The error for an address that a kernel driver owns. That driver's device may sit behind a
   * multiplexer, on an adapter with another number.
   */
  static SmBusException owned(Kernel kernel, Path adapter, int address) {
    String suffix = String.format(Locale.ROOT, "-%04x", address);
    String own = Sysfs.target(adapter).orElse("").replaceFirst("^i2c-", "") + suffix;
    Path devices = kernel.path("/sys/bus/i2c/devices");
    Optional<Path> client =
        Sysfs.list(devices, "\\d+" + suffix).stream()
            .filter(it -> Sysfs.target(it.resolve("driver")).isPresent())
            .min(Comparator.comparing(it -> !Sysfs.nameOf(it).equals(own)));
    String driver = client.flatMap(it -> Sysfs.target(it.resolve("driver"))).orElse("DRIVER");
    return new SmBusException(
        Kind.UNAVAILABLE,
        Words.printable(
            String.format(
                Locale.ROOT,
                "the kernel's driver%s owns address 0x%02X on %s; free it with 'echo %s | sudo tee"
                    + " /sys/bus/i2c/drivers/%s/unbind'",
                client.isPresent() ? " " + driver : "",
                address,
                adapter,
                client.map(Sysfs::nameOf).orElse(own),
                driver)));
  }
}
