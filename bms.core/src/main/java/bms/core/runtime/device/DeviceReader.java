package bms.core.runtime.device;

import bms.api.Absence;
import bms.api.FailureException;
import bms.api.Health;
import bms.api.Health.Status;
import bms.api.Level;
import bms.api.Value;
import bms.api.Words;
import bms.api.device.Balancing;
import bms.api.device.Device;
import bms.api.device.OwnCapacity;
import bms.api.device.PowerControl;
import bms.api.device.Reading;
import bms.api.device.WakesByCharge;
import bms.api.device.WireTest;
import bms.api.pack.Pack;
import bms.api.time.Scheduler;
import bms.api.transport.CurrentSensor;
import bms.api.transport.VoltageSensor;
import bms.core.config.PackSettings;
import bms.core.config.ReadTiming;
import bms.core.fault.ActiveFault;
import bms.core.fault.FaultTable;
import bms.core.measure.DeviceAbilities;
import bms.core.measure.RawReadings;
import bms.core.runtime.calls.PartLookup;
import bms.core.runtime.calls.TimedCalls;
import bms.core.runtime.publish.PackLog;
import bms.core.runtime.series.SeriesDevice;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Asks a pack's device and sensor, and turns whatever they throw into a reason. */
public final class DeviceReader {
  private record SensedCurrent(long ageNanos, Value amperes) {
    static final SensedCurrent NOT_READ = new SensedCurrent(0, Value.missing(Absence.NOT_READ));
  }

  public final HandoverKeeper handovers;

  private final PartLookup parts;
  private final PackLog log;
  private final Scheduler scheduler;
  private final DriverNumbers driverNumbers = new DriverNumbers();
  private @Nullable PackSettings timedSettings;
  private @Nullable ReadTiming lastTiming;
  private volatile @Nullable SeriesDevice series;
  private boolean simulatedSensor;
  private String logged = "";

  public DeviceReader(PartLookup parts, PackLog log, Scheduler scheduler) {
    this.scheduler = scheduler;
    this.log = log;
    handovers = new HandoverKeeper(parts, scheduler, log);
    this.parts = handovers.offeringLookup();
  }

  public Optional<Device> device(PackSettings settings) {
    SeriesDevice joined = series;
    if (joined != null && !joined.name().equals(settings.device())) {
      joined.close();
      joined = null;
    }
    if (joined != null) {
      joined.configure(settings);
    } else if (settings.devices().size() > 1) {
      joined = new SeriesDevice(settings, parts, scheduler, this::abilities);
    }
    series = joined;
    return joined != null ? Optional.of(joined) : parts.find(Device.class, settings.device());
  }

  /** Whether a device in series hangs, which the reader outlasts. */
  public boolean leavesADriverHanging() {
    SeriesDevice joined = series;
    return joined != null && joined.hangs();
  }

  /** Ends the jobs of devices in series and of handovers, from any thread. */
  public void close() {
    handovers.close();
    Optional.ofNullable(series).ifPresent(SeriesDevice::close);
  }

  public RawReadings read(PackSettings settings) {
    // Objects.equals tries identity first, which spares each cycle a comparison of them all.
    ReadTiming timing =
        lastTiming != null && Objects.equals(settings, timedSettings)
            ? lastTiming
            : ReadTiming.of(settings);
    Device device = device(settings).orElse(null);
    Reading reading = null;
    Health health = noDriver(settings);
    boolean simulated = false;
    DeviceAbilities abilities = DeviceAbilities.NONE;
    if (device != null) {
      try {
        ReadTiming before = timing;
        timing =
            ReadTiming.of(
                settings,
                device.periodSeconds(),
                device.staleSeconds(),
                device.longestStaleSeconds());
        reading = Objects.requireNonNull(device.read(), "it gave no reading");
        // A driver that has just been swapped does not know yet how long its bus's round is.
        if (before.isSlow() && !reading.hasValues() && before.staleNanos() > timing.staleNanos()) {
          timing = before;
        }
        health = device.health();
        health =
            new Health(Objects.requireNonNull(health.status()), Words.printable(health.reason()));
        simulated = device.simulated();
        abilities = device instanceof SeriesDevice joined ? joined.abilities() : abilities(device);
      } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
        reading = null;
        health = new Health(Status.FAILED, failure(settings, "device " + settings.device(), e));
      }
    }
    timing = timing.noFasterThan(scheduler.shortestPeriodNanos());
    timedSettings = settings;
    lastTiming = timing;
    SensedCurrent current = current(settings);
    return new RawReadings(
        settings,
        timing,
        reading,
        health,
        abilities,
        current.amperes(),
        scheduler.nanos() - Math.max(0, current.ageNanos()),
        linkVolts(settings),
        simulated || simulatedSensor);
  }

  /** Uses a capability of the device, on the thread that owns its bus. */
  public <C, R> R use(PackSettings settings, Class<C> type, Pack.Work<C, R> work)
      throws FailureException {
    Device device =
        device(settings).orElseThrow(() -> new FailureException(noDriver(settings).reason()));
    try {
      return work.run(device.capability(type).orElseThrow(() -> lacking(settings, device, type)));
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
      throw new FailureException(failure(settings, "device " + settings.device(), e), e);
    }
  }

  /** The same for one of the pack's devices. */
  public <C, R> R use(PackSettings settings, String name, Class<C> type, Pack.Work<C, R> work)
      throws FailureException {
    if (!settings.devices().contains(name)) {
      throw new FailureException(
          "it has no device " + Words.quote(name) + ", only " + Words.printable(settings.device()));
    }
    return device(settings).orElse(null) instanceof SeriesDevice joined
        ? joined.use(name, type, work)
        : use(settings, type, work);
  }

  private static FailureException lacking(PackSettings settings, Device device, Class<?> type) {
    Health health = device.health();
    String capability = type.getSimpleName().replaceAll("(?<=[a-z])(?=[A-Z])", " ");
    if (device instanceof SeriesDevice) {
      return new FailureException(
          Words.printable(
              "%s is for one device, and it has %s in series; name one, as in --device %s"
                  .formatted(
                      capability.toLowerCase(Locale.ROOT),
                      settings.device(),
                      settings.devices().get(0))));
    }
    return new FailureException(
        health.status() == Status.BAD_CONFIGURATION
            ? health.reason()
            : "device "
                + settings.device()
                + " does not offer "
                + capability.toLowerCase(Locale.ROOT));
  }

  private DeviceAbilities abilities(Device device) {
    Optional<Balancing> balancing = device.capability(Balancing.class);
    return new DeviceAbilities(
        balancing.map(Balancing::limits),
        balancing.filter(Balancing::failsSafe).isPresent(),
        device.capability(PowerControl.class).filter(PowerControl::drainsCells).isPresent(),
        device.capability(WakesByCharge.class).isPresent(),
        device.capability(WireTest.class).isPresent(),
        device.capability(OwnCapacity.class).isPresent(),
        // A component stays the same when an edit makes it a new driver.
        driverNumbers.of(device.capability(Device.class).orElse(device)));
  }

  private Value linkVolts(PackSettings settings) {
    try {
      return parts
          .find(VoltageSensor.class, settings.outputs().linkSensor())
          .map(it -> parts.calls().call(it, it::volts))
          .orElse(Value.NOT_OFFERED);
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
      failure(settings, "sensor " + settings.outputs().linkSensor(), e);
      return Value.missing(Absence.NOT_READ);
    }
  }

  public static ActiveFault hanging(PackSettings settings) {
    return FaultTable.STALE_DATA.raise(
        "device "
            + settings.device()
            + ", or its sensor or gauge, hangs, or the gateway stood still");
  }

  private static Health noDriver(PackSettings settings) {
    return new Health(
        Status.NO_DRIVER,
        "no driver offers device "
            + Words.printable(settings.device())
            + ". Start its bundle, or correct device in "
            + settings.source());
  }

  /** Words for an exception from a plugin. Its stack trace is logged once, not every cycle. */
  private String failure(PackSettings settings, String culprit, Throwable thrown) {
    String words = Words.printable(culprit + " failed: " + TimedCalls.describe(thrown));
    String kind = culprit + thrown.getClass().getName();
    if (!kind.equals(logged)) {
      logged = kind;
      log.write(Level.WARNING, settings.name() + ": " + words, thrown);
    }
    return words;
  }

  private SensedCurrent current(PackSettings settings) {
    simulatedSensor = false;
    if (settings.currentSensor().isEmpty()) {
      return new SensedCurrent(0, Value.NOT_OFFERED);
    }
    Optional<CurrentSensor> sensor = parts.find(CurrentSensor.class, settings.currentSensor());
    try {
      SensedCurrent current =
          sensor
              .map(
                  it ->
                      parts.calls().call(it, () -> new SensedCurrent(it.ageNanos(), it.amperes())))
              .orElse(SensedCurrent.NOT_READ);
      simulatedSensor = sensor.map(CurrentSensor::simulated).orElse(false);
      return current.amperes().isOffered() ? current : SensedCurrent.NOT_READ;
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
      failure(settings, "sensor " + settings.currentSensor(), e);
      return SensedCurrent.NOT_READ;
    }
  }
}
