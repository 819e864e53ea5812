package bms.transport.sim.osgi;

import bms.api.gauge.CellProfiles;
import bms.api.log.Logs;
import bms.api.time.Clock;
import bms.transport.sim.ata6870.StackTransport;
import bms.transport.sim.ata6870.config.StackKeys;
import bms.transport.sim.ata6870.config.StackSettings;
import java.util.Map;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.osgi.service.metatype.annotations.Designate;

/** Runs one {@link StackTransport} for each configuration. */
@Component(name = StackSettings.TYPE, configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = StackKeys.class, factory = true)
public final class StackComponent extends SimulatorComponent<StackTransport> {
  private final OptionalService<Logs> logs = new OptionalService<>(transport()::useLogs);
  private final OptionalService<CellProfiles> profiles =
      new OptionalService<>(transport()::useProfiles);

  @Activate
  public StackComponent(
      BundleContext context, Map<String, Object> properties, @Reference Clock clock) {
    super(context, properties, (name, host) -> new StackTransport(name, clock, host));
  }

  @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
  void setLogs(Logs service) {
    logs.bind(service);
  }

  @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
  void setProfiles(CellProfiles service) {
    profiles.bind(service);
  }

  void unsetProfiles(CellProfiles service) {
    profiles.unbind(service);
  }

  void unsetLogs(Logs service) {
    logs.unbind(service);
  }
}
