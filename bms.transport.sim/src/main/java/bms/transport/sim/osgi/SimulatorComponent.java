package bms.transport.sim.osgi;

import bms.api.config.Settings;
import bms.transport.sim.world.SimulatedTransport;
import bms.transport.sim.world.SimulatorHost;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiFunction;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;

/** Runs the simulated transport of one configuration, and offers it as a service meanwhile. */
public abstract class SimulatorComponent<T extends SimulatedTransport<?, ?>> {
  /** The reason for a deactivation, as Declarative Services numbers it. */
  private static final int CONFIGURATION_DELETED = 4;

  /** The framework property that holds the seed of {@code simulate}. */
  private static final String RUN_SEED = "bms.simulation.seed";

  private static final String SEED = "seed";

  /** Keeps the seeds of different runs apart, given that the files' own seeds are small. */
  private static final long SEED_STRIDE = 1_000_003;

  private final SimulatorHost host;
  private final T transport;
  private final long runSeed;
  private Runnable withdrawal = () -> {};

  SimulatorComponent(
      BundleContext context,
      Map<String, Object> properties,
      BiFunction<String, SimulatorHost, T> make) {
    Settings settings = Settings.of(properties);
    host = new BundleHost(context);
    runSeed = Long.parseLong(Objects.requireNonNullElse(context.getProperty(RUN_SEED), "0"));
    transport = make.apply(settings.name().isEmpty() ? settings.source() : settings.name(), host);
  }

  T transport() {
    return transport;
  }

  @Activate
  void activate(Map<String, Object> properties) {
    configure(properties);
    withdrawal = host.publish(transport);
  }

  /**
   * Adds the run's seed to the file's, which is 1 by default. A malformed seed is passed on
   * unchanged, so that the settings' check refuses it.
   */
  @Modified
  void configure(Map<String, Object> properties) {
    Map<String, Object> seeded = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    seeded.putAll(properties);
    String own = String.valueOf(seeded.getOrDefault(SEED, 1)).strip();
    if (runSeed != 0 && own.matches("[+-]?\\d{1,18}")) {
      seeded.put(SEED, String.valueOf(Long.parseLong(own) + runSeed * SEED_STRIDE));
    }
    transport.configure(Settings.of(seeded));
  }

  @Deactivate
  void deactivate(int reason) {
    withdrawal.run();
    if (reason == CONFIGURATION_DELETED) {
      transport.delete();
    } else {
      transport.close();
    }
  }
}
