package bms.core.runtime.series;

import bms.api.FailureException;
import bms.api.Health;
import bms.api.Health.Status;
import bms.api.Words;
import bms.api.device.ChargeControl;
import bms.api.device.Device;
import bms.api.device.Reading;
import bms.api.pack.Pack.Work;
import bms.api.protect.LimitSource;
import bms.api.protect.LimitSource.Ceilings;
import bms.api.time.Clock;
import bms.api.time.Scheduler;
import bms.core.config.PackSettings;
import bms.core.config.ReadTiming;
import bms.core.measure.DeviceAbilities;
import bms.core.measure.SeriesLayout;
import bms.core.measure.SeriesLayout.DeviceResult;
import bms.core.runtime.calls.PartLookup;
import bms.core.runtime.series.DeviceWorker.Outcome;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The devices of one string as one device. Every call to a driver is made by that driver's own job,
 * so they are read at the same time, and the pack's reader outlasts one that hangs.
 */
public final class SeriesDevice implements Device {
  /** All that is asked of a driver with each reading. */
  private record Report(
      DeviceResult answer,
      DeviceAbilities abilities,
      Supplier<Ceilings> ceilings,
      boolean hasCharger,
      boolean simulated,
      double periodSeconds,
      double staleSeconds,
      double longestStaleSeconds) {}

  private final DeviceWorkers workers;
  private final Clock clock;
  private final Function<Device, DeviceAbilities> abilitiesOf;
  private PackSettings settings;
  private SeriesLayout layout;
  private Health health = Health.STARTING;
  private DeviceAbilities abilities = DeviceAbilities.NONE;

  /** The latest report of each device that has ever answered. */
  private final List<Optional<Report>> known = new ArrayList<>();

  public SeriesDevice(
      PackSettings settings,
      PartLookup parts,
      Scheduler scheduler,
      Function<Device, DeviceAbilities> abilitiesOf) {
    this.settings = settings;
    this.abilitiesOf = abilitiesOf;
    clock = scheduler;
    workers = new DeviceWorkers(settings.name(), settings.devices(), parts, scheduler);
    layout = new SeriesLayout(settings.devices());
    settings.devices().forEach(any -> known.add(Optional.empty()));
  }

  /** Takes an edit that names the same devices. Another count of cells makes it count anew. */
  public void configure(PackSettings edited) {
    layout = edited.cells() == settings.cells() ? layout : new SeriesLayout(edited.devices());
    settings = edited;
  }

  /** It waits for half the stale limit, which leaves the cycle time to stop the others. */
  @Override
  public Reading read() {
    List<Outcome<Report>> outcomes =
        workers.within(staleLimitSeconds() / 2).run(any -> device -> Optional.of(ask(device)));
    List<DeviceResult> answers = new ArrayList<>();
    List<DeviceAbilities> each = new ArrayList<>();
    for (int i = 0; i < outcomes.size(); i++) {
      Outcome<Report> outcome = outcomes.get(i);
      answers.add(outcome.value().map(Report::answer).orElseGet(() -> silence(outcome.failure())));
      each.add(outcome.value().map(Report::abilities).orElse(DeviceAbilities.NONE));
      known.set(i, outcome.value().isPresent() ? outcome.value() : known.get(i));
    }
    DeviceResult joined = layout.join(answers, clock.nanos());
    health = joined.health();
    abilities = DeviceAbilities.inSeries(each);
    return joined.reading();
  }

  private double staleLimitSeconds() {
    return Clock.toSeconds(
        ReadTiming.of(settings, periodSeconds(), staleSeconds(), longestStaleSeconds())
            .staleNanos());
  }

  private Report ask(Device device) {
    Reading reading = Objects.requireNonNull(device.read(), "it gave no reading");
    Health told = device.health();
    return new Report(
        new DeviceResult(
            reading,
            new Health(Objects.requireNonNull(told.status()), Words.printable(told.reason()))),
        abilitiesOf.apply(device),
        SeriesLimits.of(device, reading),
        device.capability(ChargeControl.class).isPresent(),
        device.simulated(),
        device.periodSeconds(),
        device.staleSeconds(),
        device.longestStaleSeconds());
  }

  private DeviceResult silence(String why) {
    Status status = why.equals(DeviceWorker.NO_DRIVER) ? Status.NO_DRIVER : Status.FAILED;
    return new DeviceResult(Reading.at(clock.nanos()).build(), new Health(status, why));
  }

  private Stream<Report> reports() {
    return known.stream().flatMap(Optional::stream);
  }

  /** Whether a call into one of its drivers is overdue. */
  public boolean hangs() {
    return workers.anyHangs();
  }

  /** As of the last reading. */
  public DeviceAbilities abilities() {
    return abilities;
  }

  /** The period of the slowest device. */
  @Override
  public double periodSeconds() {
    return reports().mapToDouble(Report::periodSeconds).max().orElse(ReadTiming.FIRST_PERIOD);
  }

  /** The stale limit of the strictest device. */
  @Override
  public double staleSeconds() {
    return reports().mapToDouble(Report::staleSeconds).min().orElse(ReadTiming.FIRST_STALE);
  }

  @Override
  public double longestStaleSeconds() {
    return reports()
        .mapToDouble(Report::longestStaleSeconds)
        .min()
        .orElse(ReadTiming.LONGEST_STALE);
  }

  @Override
  public <C> Optional<C> capability(Class<C> type) {
    if (type == LimitSource.class) {
      List<Supplier<Ceilings>> each =
          known.stream().map(it -> it.map(Report::ceilings).orElse(() -> Ceilings.NONE)).toList();
      return Optional.of(type.cast(new SeriesLimits(name(), each, layout)));
    } else if (type == ChargeControl.class && reports().noneMatch(Report::hasCharger)) {
      return Optional.empty();
    }
    return Stream.of(
            new SeriesOrders(workers, layout),
            new SeriesCommands(commandWorkers(), layout, settings.devices()))
        .filter(type::isInstance)
        .map(type::cast)
        .findFirst();
  }

  /** Uses a capability of the one device that has this name. */
  public <C, R> R use(String device, Class<C> type, Work<C, R> work) throws FailureException {
    return commandWorkers().one(settings.devices().indexOf(device), type, work);
  }

  /** A command has until the stale limit, as on a single device: a calibration takes seconds. */
  private DeviceWorkers commandWorkers() {
    return workers.within(staleLimitSeconds());
  }

  @Override
  public String name() {
    return settings.device();
  }

  @Override
  public Health health() {
    return health;
  }

  @Override
  public String description() {
    return name() + " in series";
  }

  @Override
  public boolean simulated() {
    return reports().anyMatch(Report::simulated);
  }

  /** Ends its jobs, from any thread. */
  public void close() {
    workers.close();
  }
}
