package bms.transport.linux.pwm;

import bms.api.Health;
import bms.api.Words;
import bms.api.transport.Transport;
import bms.api.transport.TransportException;
import bms.transport.linux.sys.Advice;
import bms.transport.linux.sys.Descriptor;
import bms.transport.linux.sys.DeviceFile;
import bms.transport.linux.sys.Kernel;
import bms.transport.linux.sys.Sysfs;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.slf4j.LoggerFactory;

/** One PWM channel. A lock on its file {@code enable} keeps a second gateway off it. */
final class PwmChannel implements Transport, DeviceFile.Kind {
  private static final String ENABLE = "enable";

  private final Kernel kernel;
  private final PwmSettings pwmSettings;
  private final DeviceFile lock;
  private volatile Health health = Health.STARTING;

  PwmChannel(Kernel kernel, PwmSettings pwmSettings) {
    this.kernel = kernel;
    this.pwmSettings = pwmSettings;
    lock = new DeviceFile(kernel, this);
  }

  static List<Path> chips(Kernel kernel) {
    return Sysfs.list(kernel.path("/sys/class/pwm"), "pwmchip\\d+");
  }

  static String nameOf(Path chip) {
    return Sysfs.target(chip.resolve("device")).orElse(Sysfs.nameOf(chip));
  }

  @Override
  public Path locate() throws TransportException {
    Optional<Path> found =
        pwmSettings.chip().startsWith("/")
            ? Optional.of(kernel.path(pwmSettings.chip()))
                .filter(it -> Files.exists(it.resolve("npwm")))
            : chips(kernel).stream()
                .filter(
                    it ->
                        nameOf(it).equals(pwmSettings.chip())
                            || Sysfs.nameOf(it).equals(pwmSettings.chip()))
                .findFirst();
    Path chip =
        found.orElseThrow(
            () ->
                new TransportException(
                    "there is no PWM chip " + Words.quote(pwmSettings.chip()) + "; " + remedy()));
    Path folder = chip.resolve("pwm" + pwmSettings.channel());
    if (!Files.exists(folder)) {
      write(
          chip.resolve("export"),
          pwmSettings.channel(),
          "channel "
              + pwmSettings.channel()
              + " is not one of its "
              + Sysfs.text(chip.resolve("npwm")).orElse("?")
              + ", or a kernel driver has it");
    }
    return folder.resolve(ENABLE);
  }

  @Override
  public String remedy() {
    return "turn it on in the device tree (Raspberry Pi: dtoverlay=pwm in config.txt); 'scan' lists"
        + " the chips";
  }

  @Override
  public void setUp(Descriptor device) {}

  /** Sets the period and the duty cycle, and enables the channel. It writes only what differs. */
  void ensureRunning() {
    try {
      health = lock.use(any -> apply(lock.path().orElseThrow()));
    } catch (TransportException e) {
      health = new Health(Health.Status.NO_TRANSPORT, String.valueOf(e.getMessage()));
    }
  }

  /** The kernel refuses a duty cycle without a period, and a period below the duty cycle. */
  private Health apply(Path enable) throws TransportException {
    Path period = enable.resolveSibling("period");
    Path duty = enable.resolveSibling("duty_cycle");
    String refusal =
        "the controller cannot give a clock of "
            + pwmSettings.hertz()
            + " Hz; another channel may share its period";
    if (!holds(period, pwmSettings.periodNanos())) {
      if (!holds(duty, 0)) {
        write(duty, 0, refusal);
      }
      write(period, pwmSettings.periodNanos(), refusal);
    }
    if (!holds(duty, pwmSettings.periodNanos() / 2)) {
      write(duty, pwmSettings.periodNanos() / 2, refusal);
    }
    if (!holds(enable, 1)) {
      write(enable, 1, refusal);
    }
    return Health.OK;
  }

  private static boolean holds(Path file, long value) {
    return Sysfs.text(file).equals(Optional.of(Long.toString(value)));
  }

  private static void write(Path file, long value, String refusal) throws TransportException {
    if (!Files.isWritable(file)) {
      throw new TransportException(Words.printable(file + ": " + Advice.permission(file)));
    }
    try (OutputStream out = new FileOutputStream(file.toFile())) {
      out.write(Long.toString(value).getBytes(StandardCharsets.US_ASCII));
    } catch (IOException e) {
      throw new TransportException(
          Words.printable(file.getParent() + ": " + refusal + " (" + e.getMessage() + ")"), e);
    }
  }

  /** Stops the clock, unless it is another process's. */
  void close() {
    synchronized (lock) {
      try {
        Optional<Path> enable = lock.path().filter(it -> holds(it, 1));
        if (enable.isPresent()) {
          write(enable.get(), 0, "the clock did not stop");
        }
      } catch (TransportException e) {
        LoggerFactory.getLogger(PwmChannel.class).warn("{}", e.getMessage());
      }
      lock.close();
    }
  }

  @Override
  public String name() {
    return pwmSettings.name();
  }

  @Override
  public Health health() {
    return health;
  }

  @Override
  public String description() {
    return "a clock of "
        + pwmSettings.hertz()
        + " Hz on channel "
        + pwmSettings.channel()
        + " of "
        + Words.printable(pwmSettings.chip());
  }

  @Override
  public boolean simulated() {
    return false;
  }
}
