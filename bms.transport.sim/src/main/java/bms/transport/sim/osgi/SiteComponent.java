package bms.transport.sim.osgi;

import bms.api.log.Logs;
import bms.api.pack.Pack;
import bms.api.time.Clock;
import bms.api.transport.Transport;
import bms.transport.sim.ata6870.StackTransport;
import bms.transport.sim.can.CanTransport;
import bms.transport.sim.site.SiteTransport;
import bms.transport.sim.site.config.SiteKeys;
import bms.transport.sim.site.config.SiteSettings;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.osgi.service.metatype.annotations.Designate;

/** Runs one {@link SiteTransport} for each configuration. */
@Component(name = SiteSettings.TYPE, configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = SiteKeys.class, factory = true)
public final class SiteComponent extends SimulatorComponent<SiteTransport> {
  private final OptionalService<Logs> logs = new OptionalService<>(transport()::useLogs);

  @Reference(policy = ReferencePolicy.DYNAMIC)
  @SuppressWarnings("UnusedVariable") // The container fills the list, and the transport reads it.
  private final List<Pack> packs;

  @Activate
  public SiteComponent(
      BundleContext context, Map<String, Object> properties, @Reference Clock clock) {
    this(context, properties, clock, new CopyOnWriteArrayList<>());
  }

  private SiteComponent(
      BundleContext context, Map<String, Object> properties, Clock clock, List<Pack> packs) {
    super(context, properties, (name, host) -> new SiteTransport(name, clock, host, () -> packs));
    this.packs = packs;
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  void addTransport(Transport transport) {
    if (transport instanceof StackTransport stack) {
      transport().addStack(stack);
    } else if (transport instanceof CanTransport bus) {
      transport().addBus(bus);
    }
  }

  void removeTransport(Transport transport) {
    if (transport instanceof StackTransport stack) {
      transport().removeStack(stack);
    } else if (transport instanceof CanTransport bus) {
      transport().removeBus(bus);
    }
  }

  @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
  void setLogs(Logs service) {
    logs.bind(service);
  }

  void unsetLogs(Logs service) {
    logs.unbind(service);
  }
}
