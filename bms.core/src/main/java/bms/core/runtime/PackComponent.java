package bms.core.runtime;

import bms.api.BadInputException;
import bms.api.FailureException;
import bms.api.Level;
import bms.api.Named;
import bms.api.bench.PackFactory;
import bms.api.config.ConfiguredPart;
import bms.api.config.Settings;
import bms.api.device.BalancingLimits;
import bms.api.device.Device;
import bms.api.gauge.FuelGauge;
import bms.api.pack.Controls;
import bms.api.pack.Event;
import bms.api.pack.Pack;
import bms.api.pack.Snapshot;
import bms.api.protect.BalancingStrategy;
import bms.api.protect.Guard;
import bms.api.protect.LimitSource;
import bms.api.time.Scheduler;
import bms.api.transport.CurrentSensor;
import bms.api.transport.InputLine;
import bms.api.transport.OutputLine;
import bms.api.transport.VoltageSensor;
import bms.core.PackMode;
import bms.core.config.PackKeys;
import bms.core.config.PackSettings;
import bms.core.runtime.calls.InlineCalls;
import bms.core.runtime.calls.PartLookup;
import bms.core.runtime.calls.ThreadedCalls;
import bms.core.runtime.calls.TimedCalls;
import bms.core.runtime.publish.ListenerRegistry;
import bms.core.runtime.publish.PackLog;
import bms.core.snapshot.PackSnapshot;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.Designate;

/** The pack of one {@code bms.pack} configuration. An edit reaches it while it runs. */
@Component(
    service = Pack.class,
    configurationPid = PackFactory.TYPE,
    configurationPolicy = ConfigurationPolicy.REQUIRE,
    immediate = true)
@Designate(ocd = PackKeys.class, factory = true)
public final class PackComponent extends ConfiguredPart<RunningPack> implements Pack {
  @Reference private volatile List<Device> devices = List.of();
  @Reference private volatile List<CurrentSensor> sensors = List.of();
  @Reference private volatile List<VoltageSensor> voltmeters = List.of();
  @Reference private volatile List<OutputLine> outputs = List.of();
  @Reference private volatile List<InputLine> inputs = List.of();
  @Reference private volatile List<FuelGauge> gauges = List.of();
  @Reference private volatile List<Guard> guards = List.of();
  @Reference private volatile List<LimitSource> limitSources = List.of();
  @Reference private volatile List<BalancingStrategy> strategies = List.of();

  private final PackEnvironment environment;
  private final DeviceOwners owners;

  @Activate
  public PackComponent(
      @Reference Scheduler scheduler,
      @Reference DeviceOwners owners,
      @Reference BankRegistry banks,
      @Reference ListenerRegistry listeners,
      @Reference StateFilesComponent state,
      @Reference PackLog log,
      BundleContext context,
      Map<String, Object> properties) {
    super(Settings.of(properties).name(), "a pack");
    this.owners = owners;
    boolean monitorOnly = Boolean.parseBoolean(context.getProperty(Device.MONITOR_ONLY));
    TimedCalls calls =
        scheduler.isSimulated() ? new InlineCalls(scheduler) : new ThreadedCalls(name(), scheduler);
    environment =
        new PackEnvironment(
            new PartLookup(this::availableParts, calls),
            state.store(),
            listeners::publish,
            log,
            scheduler,
            monitorOnly ? PackMode.MONITOR_ONLY : PackMode.IN_SERVICE,
            banks);
  }

  /** Only those of one type, since each of many packs asks in every cycle. */
  @Override
  protected List<? extends Named> availableParts(Class<? extends Named> type) {
    if (type == Device.class) {
      return devices;
    } else if (type == CurrentSensor.class) {
      return sensors;
    } else if (type == FuelGauge.class) {
      return gauges;
    } else if (type == OutputLine.class) {
      return outputs;
    } else if (type == Guard.class) {
      return guards;
    } else if (type == LimitSource.class) {
      return limitSources;
    } else if (type == BalancingStrategy.class) {
      return strategies;
    }
    return type == InputLine.class ? inputs : voltmeters;
  }

  @Activate
  @Modified
  void configure(Map<String, Object> properties) {
    apply(
            properties,
            this::checked,
            settings -> new RunningPack(settings, environment, owners, this::applyHeldEdit).start(),
            RunningPack::stop)
        .ifPresent(refusal -> environment.log().write(Level.WARNING, refusal, null));
    if (current().isEmpty()) {
      environment.banks().expectNoLonger(name());
    }
  }

  private PackSettings checked(Settings given) throws BadInputException {
    PackSettings settings = PackSettings.ofConfigured(given);
    if (!owners.takeName(name(), this)) {
      throw new BadInputException(given.source() + ": another pack has this name already");
    }
    Optional<BalancingLimits> device =
        current().flatMap(it -> it.balancingLimits(settings.device()));
    if (device.isPresent()) {
      settings.balance().requireWithin(device.get(), given);
    }
    Optional<Double> longest = current().flatMap(it -> it.longestStaleSeconds(settings.device()));
    if (longest.isPresent()) {
      settings.requireStaleWithin(longest.get(), settings.device(), given);
    }
    return settings;
  }

  @Override
  protected boolean editInPlace(RunningPack pack, Object settings) {
    pack.configure((PackSettings) settings);
    return true;
  }

  @Deactivate
  void deactivate() {
    stop();
    owners.releaseName(name(), this);
  }

  private RunningPack running() throws FailureException {
    return current().orElseThrow(() -> new FailureException(health().reason()));
  }

  @Override
  public Snapshot snapshot() {
    return current()
        .map(RunningPack::snapshot)
        .orElseGet(
            () -> PackSnapshot.refused(name(), environment.scheduler().nanos(), health().reason()));
  }

  @Override
  public void readNow() {
    current().ifPresent(RunningPack::readNow);
  }

  @Override
  public void expectSwap(Device device) {
    current().ifPresent(pack -> pack.expectSwap(device));
  }

  @Override
  public Controls controls() throws FailureException {
    return running().controls();
  }

  @Override
  public List<Event> events() {
    return current().map(RunningPack::events).orElse(List.of());
  }

  @Override
  public <C, R> R use(Class<C> capability, Work<C, R> work)
      throws FailureException, InterruptedException {
    return running().use(capability, work);
  }

  @Override
  public <C, R> R use(String device, Class<C> capability, Work<C, R> work)
      throws FailureException, InterruptedException {
    return running().use(device, capability, work);
  }
}
