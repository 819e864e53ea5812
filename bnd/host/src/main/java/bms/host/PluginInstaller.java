package bms.host;

import bms.api.BadInputException;
import bms.api.Words;
import bms.api.config.Settings;
import bms.launcher.protocol.GatewayKind;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.startlevel.BundleStartLevel;
import org.osgi.framework.wiring.FrameworkWiring;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the framework in step with {@code plugins/}. File Install would pass over a damaged jar in
 * silence, and restart a bundle at every poll if a second jar had its name and version.
 */
final class PluginInstaller {
  private static final Logger LOG = LoggerFactory.getLogger(PluginInstaller.class);
  private static final long REFRESH_SECONDS = 10;

  private record Plugin(PluginJar jar, Bundle bundle) {}

  private final BundleContext context;
  private final Path folder;
  private final Map<Path, Plugin> installed = new TreeMap<>();
  private final Set<Bundle> neverStarted = new HashSet<>();
  private volatile Map<Path, String> reported = Map.of();

  PluginInstaller(BundleContext context, Path folder) {
    this.context = context;
    this.folder = folder;
  }

  /** Takes the whole folder at once, since one jar may need another. */
  synchronized void follow() {
    Map<Path, String> problems = new TreeMap<>();
    List<Path> files;
    try {
      files = PluginJar.in(folder);
    } catch (IOException e) {
      report(Map.of(folder, "the folder cannot be listed: " + CfgFolder.cause(e)));
      return;
    }
    Set<Bundle> retired = new HashSet<>();
    for (Path gone : installed.keySet().stream().filter(file -> !files.contains(file)).toList()) {
      attempt(gone, problems, () -> retire(gone, retired));
    }
    files.forEach(file -> attempt(file, problems, () -> install(file, retired)));
    refresh(retired);
    installed.forEach((file, plugin) -> attempt(file, problems, () -> start(plugin.bundle())));
    report(problems);
  }

  /** A jar that cannot be read leaves the one that it replaced running. */
  private void install(Path file, Set<Bundle> retired)
      throws BadInputException, BundleException, IOException {
    PluginJar jar = PluginJar.read(file);
    Plugin before = installed.get(file);
    if (before != null && before.jar().equals(jar)) {
      return;
    }
    String location = file.toUri().toString();
    for (Bundle other : context.getBundles()) {
      if (!other.getLocation().equals(location) && jar.rivals(other)) {
        throw new BadInputException(
            "%s %s is already installed".formatted(other.getSymbolicName(), other.getVersion()));
      }
    }
    retire(file, retired);
    try (InputStream in = Files.newInputStream(file)) {
      Bundle bundle = context.installBundle(location, in);
      installed.put(file, new Plugin(jar, bundle));
      neverStarted.add(bundle);
    }
  }

  private void retire(Path file, Set<Bundle> retired) throws BundleException {
    Plugin plugin = installed.remove(file);
    if (plugin != null && plugin.bundle().getState() != Bundle.UNINSTALLED) {
      neverStarted.remove(plugin.bundle());
      retired.add(plugin.bundle());
      plugin.bundle().uninstall();
    }
  }

  /** Bundles that used the packages of a retired one keep its classes until they are wired anew. */
  private void refresh(Set<Bundle> retired) {
    if (retired.isEmpty()) {
      return;
    }
    CountDownLatch done = new CountDownLatch(1);
    context
        .getBundle(Constants.SYSTEM_BUNDLE_LOCATION)
        .adapt(FrameworkWiring.class)
        .refreshBundles(retired, event -> done.countDown());
    try {
      if (!done.await(REFRESH_SECONDS, TimeUnit.SECONDS)) {
        LOG.warn("plugins: a bundle that used a removed plugin is slow to stop");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** A plugin that failed gets another try, and a plugin that the user stopped stays stopped. */
  private void start(Bundle bundle) throws BundleException {
    boolean fresh = neverStarted.remove(bundle);
    if (!GatewayKind.of(context).admits(bundle)) {
      if (fresh && !GatewayKind.isOutlet(bundle)) {
        System.err.println(
            Words.printable(
                "The plugin %s stays off in a simulation: it %s"
                    .formatted(bundle.getSymbolicName(), GatewayKind.objection(bundle))));
      }
    } else if (bundle.getState() != Bundle.UNINSTALLED
        && bundle.getHeaders().get(Constants.FRAGMENT_HOST) == null
        && (fresh || bundle.adapt(BundleStartLevel.class).isPersistentlyStarted())) {
      bundle.start();
    }
  }

  private interface Step {
    void run() throws BadInputException, BundleException, IOException;
  }

  private static void attempt(Path file, Map<Path, String> problems, Step step) {
    try {
      step.run();
    } catch (BadInputException e) {
      problems.putIfAbsent(file, String.valueOf(e.getMessage()));
    } catch (BundleException e) {
      problems.putIfAbsent(file, "it cannot run: " + cause(e));
    } catch (IOException e) {
      problems.putIfAbsent(file, "it cannot be read: " + CfgFolder.cause(e));
    }
  }

  /** The resolver repeats itself, and gives revision numbers that mean nothing to a user. */
  private static String cause(BundleException e) {
    if (e.getType() == BundleException.RESOLVE_ERROR) {
      return String.valueOf(e.getMessage())
          .replaceFirst("(?s) Unresolved requirements:.*", "")
          .replaceFirst("^Unable to resolve .*?: missing requirement \\[.*?\\)] ", "it needs ");
    }
    return String.valueOf(Objects.requireNonNullElse(e.getCause(), e));
  }

  /** The jars that do not run, each as a file that cannot be used. */
  List<Settings> problems() {
    return reported.entrySet().stream()
        .map(
            it ->
                Settings.of(
                    "plugins",
                    String.valueOf(it.getKey().getFileName()),
                    Map.of(Settings.UNREADABLE, line(it.getKey(), it.getValue()))))
        .toList();
  }

  private String line(Path file, String problem) {
    return Words.printable(
        Objects.requireNonNull(folder.getParent()).relativize(file) + ": " + problem);
  }

  /** Logs each problem once, for as long as it lasts. */
  private void report(Map<Path, String> problems) {
    problems.forEach(
        (file, problem) -> {
          if (!problem.equals(reported.get(file))) {
            LOG.warn("{}", line(file, problem));
          }
        });
    reported = new HashMap<>(problems);
  }
}
