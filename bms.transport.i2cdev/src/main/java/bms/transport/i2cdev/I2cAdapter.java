package bms.transport.i2cdev;

import bms.api.Health;
import bms.api.Words;
import bms.api.device.Counters;
import bms.api.transport.SmBus;
import bms.api.transport.SmBusException;
import bms.api.transport.Transport;
import bms.api.transport.TransportException;
import bms.transport.linux.sys.Descriptor;
import bms.transport.linux.sys.DeviceFile;
import bms.transport.linux.sys.Errno;
import bms.transport.linux.sys.Kernel;
import bms.transport.linux.sys.Sysfs;
import bms.transport.linux.sys.SystemException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One I2C adapter, for as long as it is configured, plugged in or not. */
final class I2cAdapter implements SmBus, Transport, DeviceFile.Kind {
  private interface Transaction<R> {
    R on(SmBus bus) throws SmBusException;
  }

  private final Kernel kernel;
  private final I2cdevSettings busSettings;
  private final DeviceFile file;
  private final Counters<I2cdevCounter> counters = new Counters<>(I2cdevCounter.class);
  private volatile @Nullable TransactionRouter router;

  I2cAdapter(Kernel kernel, I2cdevSettings busSettings) {
    this.kernel = kernel;
    this.busSettings = busSettings;
    file = new DeviceFile(kernel, this);
    file.tryOpening();
  }

  static List<Path> all(Kernel kernel) {
    return Sysfs.list(kernel.path("/dev"), "i2c-\\d+");
  }

  static String nameOf(Kernel kernel, Path device) {
    return Sysfs.text(
            kernel.path("/sys/class/i2c-dev").resolve(Sysfs.nameOf(device)).resolve("name"))
        .orElse("");
  }

  Optional<Path> path() {
    return file.path();
  }

  @Override
  public Path locate() throws TransportException {
    if (busSettings.device().startsWith("/")) {
      return Path.of(busSettings.device());
    }
    List<Path> found =
        all(kernel).stream()
            .filter(
                it ->
                    nameOf(kernel, it).startsWith(busSettings.device())
                        || Sysfs.nameOf(it).equals(busSettings.device()))
            .toList();
    if (found.size() != 1) {
      throw new TransportException(
          found.isEmpty()
              ? "no I2C adapter is called " + Words.quote(busSettings.device()) + "; " + remedy()
              : "several I2C adapters are called "
                  + Words.quote(busSettings.device())
                  + "; give a path");
    }
    return found.get(0);
  }

  @Override
  public String remedy() {
    return "run 'sudo modprobe i2c-dev', and plug the adapter in or turn it on (Raspberry Pi:"
        + " dtparam=i2c_arm=on in config.txt); 'scan' lists the adapters";
  }

  @Override
  public void setUp(Descriptor device) throws SystemException {
    router = new TransactionRouter(busSettings, new I2cdevIoctls(kernel, device), counters);
  }

  private <R> R at(int address, Transaction<R> transaction) throws SmBusException {
    try {
      return file.use(device -> transaction.on(select(address)));
    } catch (SmBusException e) {
      throw e;
    } catch (TransportException e) {
      throw new SmBusException(SmBusException.Kind.UNAVAILABLE, String.valueOf(e.getMessage()));
    }
  }

  /**
   * Selects the address before each transaction, since a kernel driver may claim it at any time,
   * and plain I2C transfers skip the kernel's check for that.
   */
  private SmBus select(int address) throws SmBusException {
    TransactionRouter now = Objects.requireNonNull(router);
    try {
      now.ioctls().select(address, busSettings.force());
      return now;
    } catch (SystemException e) {
      throw e.errno() == Errno.EBUSY
          ? I2cErrors.owned(kernel, file.path().orElseThrow(), address)
          : I2cErrors.of(e);
    }
  }

  @Override
  public int readWord(int address, int command, boolean pec) throws SmBusException {
    return at(address, bus -> bus.readWord(address, command, pec));
  }

  @Override
  public void writeWord(int address, int command, int word, boolean pec) throws SmBusException {
    at(
        address,
        bus -> {
          bus.writeWord(address, command, word, pec);
          return word;
        });
  }

  @Override
  public byte[] readBlock(int address, int command, boolean pec) throws SmBusException {
    return at(address, bus -> bus.readBlock(address, command, pec));
  }

  @Override
  public void writeBlock(int address, int command, byte[] bytes, boolean pec)
      throws SmBusException {
    at(
        address,
        bus -> {
          bus.writeBlock(address, command, bytes, pec);
          return bytes;
        });
  }

  void close() {
    file.close();
  }

  @Override
  public String name() {
    return busSettings.name();
  }

  @Override
  public Health health() {
    return file.health();
  }

  @Override
  public String description() {
    TransactionRouter now = router;
    return Words.printable(
        "SMBus on "
            + file.path().map(Path::toString).orElse(busSettings.device())
            + (now == null ? "" : "; " + now.ways()));
  }

  @Override
  public boolean simulated() {
    return false;
  }

  @Override
  public Map<String, Long> counters() {
    return counters.byName();
  }
}
