package bms.transport.sim.osgi;

import bms.api.log.CanLogs;
import bms.api.time.Scheduler;
import bms.transport.sim.can.CanKeys;
import bms.transport.sim.can.CanSettings;
import bms.transport.sim.can.CanTransport;
import java.util.Map;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.osgi.service.metatype.annotations.Designate;

/** Runs one {@link CanTransport} for each configuration. */
@Component(name = CanSettings.TYPE, configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = CanKeys.class, factory = true)
public final class CanComponent extends SimulatorComponent<CanTransport> {
  private final OptionalService<CanLogs> logs = new OptionalService<>(transport()::useLogs);

  @Activate
  public CanComponent(
      BundleContext context, Map<String, Object> properties, @Reference Scheduler clock) {
    super(context, properties, (name, host) -> new CanTransport(name, clock, host));
  }

  @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
  void setLogs(CanLogs service) {
    logs.bind(service);
  }

  void unsetLogs(CanLogs service) {
    logs.unbind(service);
  }
}
