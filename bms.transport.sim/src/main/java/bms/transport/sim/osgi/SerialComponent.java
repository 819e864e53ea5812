package bms.transport.sim.osgi;

import bms.api.log.SerialCaptures;
import bms.api.time.Scheduler;
import bms.transport.sim.serial.SerialKeys;
import bms.transport.sim.serial.SerialSettings;
import bms.transport.sim.serial.SerialTransport;
import java.util.Map;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.osgi.service.metatype.annotations.Designate;

/** Runs one {@link SerialTransport} for each configuration. */
@Component(name = SerialSettings.TYPE, configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = SerialKeys.class, factory = true)
public final class SerialComponent extends SimulatorComponent<SerialTransport> {
  private final OptionalService<SerialCaptures> reader =
      new OptionalService<>(transport()::useReader);

  @Activate
  public SerialComponent(
      BundleContext context, Map<String, Object> properties, @Reference Scheduler clock) {
    super(context, properties, (name, host) -> new SerialTransport(name, clock, host));
  }

  @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
  void setReader(SerialCaptures service) {
    reader.bind(service);
  }

  void unsetReader(SerialCaptures service) {
    reader.unbind(service);
  }
}
