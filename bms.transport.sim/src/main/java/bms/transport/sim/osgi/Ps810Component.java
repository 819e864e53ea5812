package bms.transport.sim.osgi;

import bms.api.time.Clock;
import bms.transport.sim.ps810.Ps810Transport;
import bms.transport.sim.ps810.SimulatedPs810;
import bms.transport.sim.ps810.config.Ps810Keys;
import java.util.Map;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.Designate;

/** Runs one {@link Ps810Transport} for each configuration. */
@Component(name = SimulatedPs810.TYPE, configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = Ps810Keys.class, factory = true)
public final class Ps810Component extends SimulatorComponent<Ps810Transport> {

  @Activate
  public Ps810Component(
      BundleContext context, Map<String, Object> properties, @Reference Clock clock) {
    super(context, properties, (name, host) -> new Ps810Transport(name, clock, host));
  }
}
