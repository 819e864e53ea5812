package bms.transport.socketcan;

import bms.api.config.ConfiguredPart;
import bms.api.config.Settings;
import bms.api.device.BusTrace;
import bms.api.time.Scheduler;
import bms.api.transport.CanBus;
import bms.api.transport.Transport;
import bms.transport.linux.sys.Kernel;
import java.util.List;
import java.util.Map;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.Designate;
import org.slf4j.LoggerFactory;

/** The bus of one {@code bms.socketcan} configuration. An edit registers a new bus service. */
@Component(
    service = Transport.class,
    configurationPid = SocketcanSettings.TYPE,
    configurationPolicy = ConfigurationPolicy.REQUIRE,
    immediate = true)
@Designate(ocd = SocketcanKeys.class, factory = true)
public final class SocketcanComponent extends ConfiguredPart<SocketcanBus>
    implements Transport, BusTrace {
  private final Kernel kernel;
  private final Scheduler scheduler;
  private final BundleContext context;
  private Runnable withdrawal = () -> {};

  @Activate
  public SocketcanComponent(
      @Reference Kernel kernel,
      @Reference Scheduler scheduler,
      BundleContext context,
      Map<String, Object> properties) {
    super(Settings.of(properties).name(), "CAN");
    this.kernel = kernel;
    this.scheduler = scheduler;
    this.context = context;
  }

  @Activate
  @Modified
  void configure(Map<String, Object> properties) {
    apply(properties, SocketcanSettings::of, this::offer, this::withdraw)
        .ifPresent(line -> LoggerFactory.getLogger(SocketcanComponent.class).warn("{}", line));
  }

  private SocketcanBus offer(SocketcanSettings settings) {
    SocketcanBus bus = new SocketcanBus(kernel, scheduler, settings, true);
    withdrawal = context.registerService(CanBus.class, bus, null)::unregister;
    return bus;
  }

  private void withdraw(SocketcanBus bus) {
    withdrawal.run();
    bus.close();
  }

  @Override
  public void startTrace() {
    current().ifPresent(BusTrace::startTrace);
  }

  @Override
  public List<Frame> stopTrace() {
    return current().map(BusTrace::stopTrace).orElse(List.of());
  }

  @Deactivate
  void deactivate() {
    stop();
  }
}
