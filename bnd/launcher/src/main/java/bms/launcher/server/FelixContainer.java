package bms.launcher.server;

import bms.launcher.protocol.GatewayKind;
import bms.launcher.protocol.HostContract;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.felix.framework.Felix;
import org.apache.felix.framework.util.FelixConstants;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.hooks.resolver.ResolverHookFactory;
import org.osgi.framework.launch.Framework;
import org.osgi.framework.wiring.BundleWiring;
import org.osgi.framework.wiring.FrameworkWiring;
import org.slf4j.LoggerFactory;

/** Apache Felix with the gateway's bundles. */
final class FelixContainer {
  /** How the location of each shipped library begins. */
  static final String IN_PLACE = "reference:";

  static final String FILE_INSTALL = "org.apache.felix.fileinstall";
  private static final long STOP_MILLIS = 15_000;

  private static final Map<String, String> FIXED =
      Map.ofEntries(
          Map.entry(Constants.FRAMEWORK_STORAGE_CLEAN, "onFirstInit"),
          Map.entry(
              Constants.FRAMEWORK_SYSTEMPACKAGES_EXTRA,
              "org.slf4j;org.slf4j.event;org.slf4j.helpers;org.slf4j.spi;version=2.0.20,"
                  + "org.slf4j;org.slf4j.helpers;version=1.7.36"),
          Map.entry("org.apache.felix.http.require.config", "true"),
          Map.entry("felix.resolver.parallelism", "1"),
          Map.entry("felix.cache.bufsize", "65536"),
          Map.entry("gosh.args", "--nointeractive"),
          Map.entry("felix.cm.loglevel", "1"),
          // The files are the configuration. A copy in the cache would lose an edit on a full disk.
          Map.entry("felix.cm.pm", "memory"),
          Map.entry("felix.fileinstall.noInitialDelay", "true"),
          Map.entry("felix.fileinstall.poll", "500"),
          Map.entry("felix.fileinstall.disableNio2", "true"),
          Map.entry("felix.fileinstall.subdir.mode", "skip"),
          // Any file may be an included one. File Install itself would install a jar.
          Map.entry("felix.fileinstall.filter", "[^.].*(?<![.](?i:jar))"),
          Map.entry("felix.fileinstall.enableConfigSave", "false"),
          Map.entry("felix.fileinstall.log.default", "jul"),
          Map.entry("felix.fileinstall.log.level", "2"));

  /** Java writes its class archive at exit, and leaves out the classes of collected loaders. */
  private static final List<ClassLoader> STOPPED_LOADERS = new ArrayList<>();

  private final Framework framework;
  private final GogoOnDemand gogo = new GogoOnDemand();
  private final IdleBundles idle = new IdleBundles();

  /**
   * Prepares the framework.
   *
   * @param watched the configuration folder, by a name that File Install can take
   */
  FelixContainer(Path cache, Path watched, Map<String, String> more) {
    Map<String, Object> properties = new HashMap<>(FIXED);
    properties.put(Constants.FRAMEWORK_STORAGE, cache.toString());
    properties.put("felix.fileinstall.dir", watched.toString());
    properties.put("felix.fileinstall.tmpdir", cache.resolve("fileinstall").toString());
    properties.putAll(more);
    properties.put(FelixConstants.LOG_LOGGER_PROP, new FelixLog());
    framework = new Felix(properties);
  }

  /** Returns when the plugins run, and the bundles that have work. The others come later. */
  void start(Path folder) throws IOException, BundleException {
    framework.start();
    BundleContext context = framework.getBundleContext();
    GatewayKind kind = GatewayKind.of(context);
    if (kind != GatewayKind.REAL) {
      context.registerService(ResolverHookFactory.class, any -> new SimulationGuard(kind), null);
    }
    HttpOnDemand http = new HttpOnDemand(context);
    List<Bundle> bundles = new ArrayList<>();
    try (Stream<Path> jars = Files.list(folder)) {
      for (Path jar : jars.filter(file -> file.toString().endsWith(".jar")).sorted().toList()) {
        if (!http.takes(jar)) {
          bundles.add(install(context, jar));
        }
      }
    }
    bundles.removeIf(gogo::takes);
    bundles.removeIf(bundle -> !kind.admits(bundle));
    context.addBundleListener(gogo);
    if (kind == GatewayKind.SIMULATED_TIME) {
      // An edit would come at no certain moment of simulated time.
      bundles.removeIf(bundle -> FILE_INSTALL.equals(bundle.getSymbolicName()));
    }
    context.addBundleListener(idle);
    context.registerService(
        Consumer.class,
        idle,
        FrameworkUtil.asDictionary(Map.of(HostContract.ROLE, HostContract.CONFIGURED_TYPE)));
    Map<StartOrder, List<Bundle>> stages = new EnumMap<>(StartOrder.class);
    for (Bundle bundle : bundles) {
      stages.computeIfAbsent(StartOrder.of(bundle), any -> new ArrayList<>()).add(bundle);
    }
    for (List<Bundle> stage : stages.values()) {
      // A simulation judges its whole configuration first, for which it needs every bundle.
      if (kind == GatewayKind.REAL) {
        stage.removeIf(idle::takes);
      }
      // All in one go, which is quicker than each at its start.
      framework.adapt(FrameworkWiring.class).resolveBundles(stage);
      for (Bundle bundle : stage) {
        bundle.start();
      }
    }
    if (kind != GatewayKind.SIMULATED_TIME) {
      http.watch();
    }
  }

  /** Starts a simulation's configuration, which has waited. Returns why it does not, if so. */
  @SuppressWarnings("unchecked") // The contract gives the service's type.
  List<String> startSimulation() {
    if (GatewayKind.of(framework.getBundleContext()) == GatewayKind.REAL) {
      return List.of();
    }
    return service(Supplier.class, HostContract.SIMULATION_START)
        .map(start -> (List<String>) start.get())
        .orElse(List.of("the simulation cannot start, since bms.host does not run"));
  }

  /** Starts all that a command may need. */
  void prepareForCaller() {
    idle.startAll();
    gogo.start();
  }

  /** Starts a bundle in a running gateway, and says whether that worked. */
  static boolean startsLate(Bundle bundle) {
    try {
      // A lasting start writes to the cache, and the first caller may come with a disconnect.
      bundle.start(Bundle.START_TRANSIENT);
      return true;
    } catch (BundleException | IllegalStateException e) {
      LoggerFactory.getLogger("bms")
          .error("{} did not start: {}", bundle.getSymbolicName(), e.getMessage());
      return false;
    }
  }

  /** Libraries are large and are not swapped, so they are spared the copy into the cache. */
  static Bundle install(BundleContext context, Path jar) throws BundleException {
    String how = jar.getFileName().toString().startsWith("bms.") ? "" : IN_PLACE;
    return context.installBundle(how + jar.toUri());
  }

  /** One of the services that {@link HostContract} lists. */
  <T> Optional<T> service(Class<T> type, String role) {
    BundleContext context = framework.getBundleContext();
    if (context == null) {
      return Optional.empty();
    }
    try {
      return context.getServiceReferences(type, "(" + HostContract.ROLE + "=" + role + ")").stream()
          .findFirst()
          .map(context::getService);
    } catch (InvalidSyntaxException e) {
      throw new IllegalArgumentException(role, e);
    }
  }

  void awaitEnd() throws InterruptedException {
    framework.waitForStop(0);
  }

  void stop() throws BundleException, InterruptedException {
    if (framework.getState() == Bundle.ACTIVE) {
      for (Bundle bundle : framework.getBundleContext().getBundles()) {
        Optional.ofNullable(bundle.adapt(BundleWiring.class))
            .map(BundleWiring::getClassLoader)
            .ifPresent(STOPPED_LOADERS::add);
        if (FILE_INSTALL.equals(bundle.getSymbolicName())) {
          bundle.stop();
        }
      }
      // A plugin that hangs must not keep the process from ending.
      Thread shutdown =
          new Thread(
              service(Runnable.class, HostContract.SHUTDOWN).orElse(() -> {}), "bms shutdown");
      shutdown.start();
      shutdown.join(STOP_MILLIS);
    }
    framework.stop();
    framework.waitForStop(STOP_MILLIS);
  }
}
