package bms.transport.sim.osgi;

import bms.api.Named;
import bms.transport.sim.world.SimulatorHost;
import bms.transport.sim.world.WorldFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The service registry and this bundle's data area. */
record BundleHost(BundleContext context) implements SimulatorHost {
  private static final Logger LOG = LoggerFactory.getLogger("bms.transport.sim");

  @Override
  public Runnable publish(Named part) {
    String[] types = serviceTypes(part).stream().map(Class::getName).toArray(String[]::new);
    ServiceRegistration<?> registration = context.registerService(types, part, null);
    return registration::unregister;
  }

  /**
   * The subtypes of {@link Named} that the part implements, without those that another of them
   * extends: a transport that was also registered as a {@code Part} would count as an outlet.
   */
  static List<Class<?>> serviceTypes(Named part) {
    List<Class<?>> all =
        Stream.<Class<?>>iterate(part.getClass(), Objects::nonNull, Class::getSuperclass)
            .<Class<?>>flatMap(type -> Stream.of(type.getInterfaces()))
            .filter(Named.class::isAssignableFrom)
            .distinct()
            .toList();
    return all.stream()
        .filter(type -> all.stream().noneMatch(it -> it != type && type.isAssignableFrom(it)))
        .toList();
  }

  @Override
  public WorldFile file(String name) {
    // Under simulate, the cells are saved in the data folder, beside the packs' saved charge.
    return new WorldFile(
        context.getProperty("bms.simulation") == null
            ? context.getDataFile(name).toPath()
            : Path.of(context.getProperty("bms.data.dir"), name));
  }

  @Override
  public void warn(String message) {
    LOG.warn("{}", message);
  }
}
