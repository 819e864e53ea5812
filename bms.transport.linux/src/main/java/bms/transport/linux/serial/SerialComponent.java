package bms.transport.linux.serial;

import bms.api.config.ConfiguredPart;
import bms.api.config.Settings;
import bms.api.time.Scheduler;
import bms.api.transport.SerialBus;
import bms.api.transport.Transport;
import bms.transport.linux.sys.Kernel;
import bms.transport.linux.tty.PortNames;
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

/** The bus of one {@code bms.serial} configuration. An edit registers a new bus service. */
@Component(
    service = Transport.class,
    configurationPid = SerialSettings.TYPE,
    configurationPolicy = ConfigurationPolicy.REQUIRE,
    immediate = true)
@Designate(ocd = SerialKeys.class, factory = true)
public final class SerialComponent extends ConfiguredPart<SerialLine> implements Transport {
  private final PortNames names;
  private final Scheduler scheduler;
  private final BundleContext context;
  private Runnable withdrawal = () -> {};

  @Activate
  public SerialComponent(
      @Reference Kernel kernel,
      @Reference Scheduler scheduler,
      BundleContext context,
      Map<String, Object> properties) {
    super(Settings.of(properties).name(), "a serial line");
    names = new PortNames(kernel);
    this.scheduler = scheduler;
    this.context = context;
  }

  @Activate
  @Modified
  void configure(Map<String, Object> properties) {
    apply(properties, SerialSettings::of, this::offer, this::withdraw)
        .ifPresent(line -> LoggerFactory.getLogger(SerialComponent.class).warn("{}", line));
  }

  private SerialLine offer(SerialSettings settings) {
    SerialLine line = new SerialLine(settings, names, scheduler);
    withdrawal = context.registerService(SerialBus.class, line.bus(), null)::unregister;
    return line;
  }

  private void withdraw(SerialLine line) {
    withdrawal.run();
    line.close();
  }

  @Deactivate
  void deactivate() {
    stop();
  }
}
