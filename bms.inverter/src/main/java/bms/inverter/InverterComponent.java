package bms.inverter;

import bms.api.Named;
import bms.api.Part;
import bms.api.config.ConfiguredPart;
import bms.api.config.IdlePart;
import bms.api.config.Settings;
import bms.api.device.BusTrace;
import bms.api.device.Device;
import bms.api.pack.Inverter;
import bms.api.pack.Pack;
import bms.api.pack.PackListener;
import bms.api.pack.Snapshot;
import bms.api.time.Clock;
import bms.api.time.Scheduler;
import bms.api.transport.CanBus;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.framework.SynchronousBundleListener;
import org.osgi.framework.startlevel.BundleStartLevel;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.Designate;
import org.slf4j.LoggerFactory;

/**
 * The outlet of one {@code bms.inverter} configuration. It learns of the gateway's stop before any
 * pack or transport stops: from our host, or else from the framework's event.
 */
@Component(
    configurationPid = InverterSettings.TYPE,
    configurationPolicy = ConfigurationPolicy.REQUIRE,
    service = {Part.class, Inverter.class},
    immediate = true)
@Designate(ocd = InverterKeys.class, factory = true)
public final class InverterComponent extends ConfiguredPart<Part> implements BusTrace, Inverter {
  private static final long STOP_NANOS = Clock.toNanos(1);

  @Reference private volatile List<Pack> packs = List.of();
  @Reference private volatile List<CanBus> buses = List.of();

  private final BundleContext context;
  private final Scheduler clock;
  private final InverterOutlet.Environment environment;
  private final SynchronousBundleListener frameworkListener = this::bundleChanged;
  private final List<ServiceRegistration<?>> services = new ArrayList<>();
  private volatile boolean deactivating;

  /** The outlets of one gateway share it, so that no two send on one bus. */
  @Component(service = Senders.class)
  public static final class Senders {
    private final ConcurrentMap<String, InverterOutlet> byBus = new ConcurrentHashMap<>();
  }

  @Activate
  public InverterComponent(
      BundleContext context,
      @Reference Scheduler clock,
      @Reference Senders senders,
      Map<String, Object> properties) {
    super(Settings.of(properties).name(), "an outlet to an inverter");
    this.context = context;
    this.clock = clock;
    environment =
        new InverterOutlet.Environment(
            clock,
            () -> packs,
            () -> buses,
            senders.byBus,
            new FrameTrace(),
            context.getBundle().getVersion(),
            this::applyHeldEdit);
  }

  @Activate
  void activate(Map<String, Object> properties) {
    context.addBundleListener(frameworkListener);
    services.add(
        context.registerService(
            Runnable.class,
            (Runnable) this::gatewayStops,
            FrameworkUtil.asDictionary(Map.of("bms.host.role", "before-shutdown"))));
    if (clock.isSimulated()) {
      services.add(context.registerService(PackListener.class, new Feed(), null));
    }
    configure(properties);
  }

  @Modified
  void configure(Map<String, Object> properties) {
    if (Boolean.parseBoolean(context.getProperty(Device.MONITOR_ONLY))) {
      run("", () -> new IdlePart(name()), part -> {});
    } else {
      apply(
              properties,
              InverterSettings::of,
              settings -> new InverterOutlet(settings, environment).start(),
              this::close)
          .ifPresent(LoggerFactory.getLogger(InverterComponent.class)::warn);
    }
  }

  @Override
  protected List<? extends Named> availableParts(Class<? extends Named> type) {
    return type == Pack.class ? packs : buses;
  }

  @Override
  protected boolean editInPlace(Part part, Object settings) {
    return part instanceof InverterOutlet outlet && outlet.edit((InverterSettings) settings);
  }

  private Optional<InverterOutlet> outlet() {
    return current().filter(InverterOutlet.class::isInstance).map(InverterOutlet.class::cast);
  }

  private void bundleChanged(BundleEvent event) {
    if (event.getType() == BundleEvent.STOPPING && event.getBundle().getBundleId() == 0) {
      gatewayStops();
    }
  }

  private void gatewayStops() {
    outlet().ifPresent(outlet -> await(outlet.leave()));
  }

  /**
   * Only a deactivation in real time waits until the stop is sent. A held edit runs on the job that
   * must send the stop, and simulated time would not pass during the wait.
   */
  private void close(InverterOutlet outlet) {
    if (isBeingSwapped()) {
      outlet.handOver();
    } else if (!deactivating || clock.isSimulated()) {
      outlet.closeSoon();
    } else {
      await(outlet.leave());
      outlet.end();
    }
  }

  /**
   * A swap, an update and a refresh leave the bundle marked to start. An operator's stop does not.
   */
  private boolean isBeingSwapped() {
    Bundle bundle = context.getBundle();
    return bundle.getState() == Bundle.STOPPING
        && bundle.adapt(BundleStartLevel.class).isPersistentlyStarted();
  }

  private void await(CompletableFuture<?> sent) {
    try {
      clock.await(sent, clock.nanos() + STOP_NANOS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Deactivate
  void deactivate() {
    deactivating = true;
    context.removeBundleListener(frameworkListener);
    services.forEach(ServiceRegistration::unregister);
    stop();
  }

  @Override
  public Optional<Link> link() {
    return outlet().map(InverterOutlet::link);
  }

  @Override
  public void startTrace() {
    environment.trace().startTrace();
  }

  @Override
  public List<Frame> stopTrace() {
    return environment.trace().stopTrace();
  }

  /** Keeps the outlet in step with its pack when a simulation takes long steps. */
  private final class Feed implements PackListener {
    @Override
    public String name() {
      return InverterComponent.this.name() + "-feed";
    }

    @Override
    public void accept(Snapshot snapshot) {
      outlet().ifPresent(outlet -> outlet.published(snapshot));
    }

    @Override
    public boolean wantsBanks() {
      return true;
    }
  }
}
