package bms.transport.sim.osgi;

import bms.api.log.Dumps;
import bms.api.time.Clock;
import bms.transport.sim.avr453.BatteryTransport;
import bms.transport.sim.avr453.config.BatteryKeys;
import bms.transport.sim.avr453.config.BatterySettings;
import java.util.Map;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.osgi.service.metatype.annotations.Designate;

/** Runs one {@link BatteryTransport} for each configuration. */
@Component(name = BatterySettings.TYPE, configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = BatteryKeys.class, factory = true)
public final class BatteryComponent extends SimulatorComponent<BatteryTransport> {
  private final OptionalService<Dumps> dumps = new OptionalService<>(transport()::useDumps);

  @Activate
  public BatteryComponent(
      BundleContext context, Map<String, Object> properties, @Reference Clock clock) {
    super(context, properties, (name, host) -> new BatteryTransport(name, clock, host));
  }

  @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
  void setDumps(Dumps service) {
    dumps.bind(service);
  }

  void unsetDumps(Dumps service) {
    dumps.unbind(service);
  }
}
