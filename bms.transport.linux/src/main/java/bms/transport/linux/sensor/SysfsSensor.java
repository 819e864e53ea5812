package bms.transport.linux.sensor;

import bms.api.Absence;
import bms.api.BadInputException;
import bms.api.Health;
import bms.api.Named;
import bms.api.Value;
import bms.api.Words;
import bms.api.transport.CurrentSensor;
import bms.api.transport.Sensor;
import bms.api.transport.Transport;
import bms.api.transport.TransportException;
import bms.api.transport.VoltageSensor;
import bms.transport.linux.sys.Kernel;
import bms.transport.linux.sys.Sysfs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One number in a file, usually of IIO or hwmon. */
final class SysfsSensor implements Transport {
  private static final double ABSOLUTE_ZERO_CELSIUS = -273.15;

  private final Kernel kernel;
  private final SensorSettings sensorSettings;
  private @Nullable Path folder;
  private volatile Health health = Health.STARTING;

  SysfsSensor(Kernel kernel, SensorSettings sensorSettings) {
    this.kernel = kernel;
    this.sensorSettings = sensorSettings;
  }

  static List<Path> chips(Kernel kernel) {
    return Stream.concat(
            Sysfs.list(kernel.path("/sys/class/hwmon"), "hwmon\\d+").stream(),
            Sysfs.list(kernel.path("/sys/bus/iio/devices"), "iio:device\\d+").stream())
        .toList();
  }

  static String nameOf(Path chip) {
    return Sysfs.text(chip.resolve("name")).orElse("");
  }

  /** The service, which is of one type only, so that nobody can take a voltage for a current. */
  Named service() {
    if (isThermometer()) {
      return new Thermometer(sensorSettings.name(), this);
    }
    return sensorSettings.type() == CurrentSensor.class
        ? new Ammeter(sensorSettings.name(), this)
        : new Voltmeter(sensorSettings.name(), this);
  }

  private boolean isThermometer() {
    return sensorSettings.type() == Sensor.class;
  }

  private record Thermometer(String name, SysfsSensor sensor) implements Sensor {
    @Override
    public Value value() {
      return sensor.measure();
    }

    @Override
    public String unit() {
      return CELSIUS;
    }
  }

  private record Ammeter(String name, SysfsSensor sensor) implements CurrentSensor {
    @Override
    public Value amperes() {
      return sensor.measure();
    }
  }

  private record Voltmeter(String name, SysfsSensor sensor) implements VoltageSensor {
    @Override
    public Value volts() {
      return sensor.measure();
    }
  }

  synchronized Value measure() {
    try {
      Path file = locate();
      Value value = Value.of((reading(file) - sensorSettings.offset()) * sensorSettings.scale());
      if (isThermometer() && (value.orNaN() < ABSOLUTE_ZERO_CELSIUS || isFlaggedFaulty(file))) {
        health = new Health(Health.Status.NO_ANSWER, "its probe is faulty; check the wires");
        return Value.missing(Absence.OUT_OF_RANGE);
      }
      health = Health.OK;
      return value;
    } catch (TransportException e) {
      health =
          new Health(Health.Status.NO_TRANSPORT, Words.printable(String.valueOf(e.getMessage())));
      return Value.missing(Absence.NOT_READ);
    }
  }

  /** With an open or shorted probe, hwmon still shows a number, and sets tempN_fault beside it. */
  private static boolean isFlaggedFaulty(Path file) {
    String name = Sysfs.nameOf(file);
    return name.endsWith("_input")
        && Sysfs.text(file.resolveSibling(name.replace("_input", "_fault"))).orElse("").equals("1");
  }

  /**
   * The number in a folder such as hwmon2 can pass to another device, so the chip's name is checked
   * each time.
   */
  private Path locate() throws TransportException {
    if (sensorSettings.chip().isEmpty()) {
      return sensorSettings.file();
    } else if (folder == null || !nameOf(folder).equals(sensorSettings.chip())) {
      List<Path> found =
          chips(kernel).stream()
              .filter(chip -> nameOf(chip).equals(sensorSettings.chip()))
              .toList();
      if (found.size() != 1) {
        throw new TransportException(
            found.isEmpty()
                ? "no IIO or hwmon device is called "
                    + Words.quote(sensorSettings.chip())
                    + "; load its driver or overlay; 'scan' lists them"
                : "several devices are called "
                    + Words.quote(sensorSettings.chip())
                    + "; leave chip out, and give file as a path");
      }
      folder = found.get(0);
    }
    return folder.resolve(sensorSettings.file());
  }

  private double reading(Path file) throws TransportException {
    ChannelUnits units = units(file);
    double number = number(file);
    double offset = units.offset().isPresent() ? number(units.offset().get()) : 0;
    double scale = units.scale().isPresent() ? number(units.scale().get()) : 1;
    return (number + offset) * scale / units.divisor();
  }

  private ChannelUnits units(Path file) {
    if (isThermometer()) {
      return ChannelUnits.ofTemperature(file);
    }
    return sensorSettings.kernelUnits()
        ? ChannelUnits.of(file, sensorSettings.chip())
        : ChannelUnits.basic(file);
  }

  /** Whether kernelUnits would change the reading. It reads no channel. */
  synchronized boolean departsFromKernelUnits() {
    Path file;
    try {
      file = locate();
    } catch (TransportException e) {
      // The names of the chip and the file can tell even while the device is absent.
      file = kernel.path("/sys/class/hwmon").resolve(sensorSettings.file());
    }
    return !sensorSettings.kernelUnits()
        && !ChannelUnits.of(file, sensorSettings.chip()).equals(ChannelUnits.basic(file));
  }

  private static double number(Path file) throws TransportException {
    if (!Files.isRegularFile(file)) {
      throw new TransportException("there is no file " + file + "; 'scan' lists the sensors");
    }
    try {
      return Words.number(Sysfs.read(file));
    } catch (IOException | BadInputException e) {
      throw new TransportException(file + " cannot be read: " + e.getMessage(), e);
    }
  }

  @Override
  public String name() {
    return sensorSettings.name();
  }

  @Override
  public Health health() {
    return health;
  }

  @Override
  public String description() {
    String electrical = sensorSettings.type() == CurrentSensor.class ? "a current" : "a voltage";
    return Words.printable(
        (isThermometer() ? "a temperature" : electrical)
            + " from "
            + sensorSettings.file()
            + (sensorSettings.chip().isEmpty() ? "" : " of " + sensorSettings.chip()));
  }

  @Override
  public boolean simulated() {
    return false;
  }
}
