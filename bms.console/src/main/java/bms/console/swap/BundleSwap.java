package bms.console.swap;

import bms.api.BadInputException;
import bms.api.FailureException;
import bms.api.Words;
import bms.api.device.Device;
import bms.api.pack.Pack;
import bms.api.transport.OutputLine;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.wiring.FrameworkWiring;

/** One bundle, with a copy of itself to go back to. */
final class BundleSwap {
  private static final long REFRESH_SECONDS = 10;
  private static final int LARGEST_BYTES = 1 << 27;
  private static final String NOT_SAFE =
      "it stays off in a simulation, since its manifest lacks 'Bms-Simulation: safe'";

  private final BundleContext context;
  private final Bundle bundle;
  private final byte[] original;
  private final boolean wasRunning;

  /** Whether the framework has taken another jar, and no longer holds the original. */
  private volatile boolean replaced;

  private volatile boolean newOneStarted;

  private BundleSwap(BundleContext context, Bundle bundle) throws IOException {
    this.context = context;
    this.bundle = bundle;
    original = BundleArchiver.of(bundle);
    wasRunning = bundle.getState() == Bundle.ACTIVE;
  }

  static BundleSwap of(BundleContext context, String name)
      throws BadInputException, FailureException {
    List<Bundle> named =
        Stream.of(context.getBundles()).filter(it -> it.getSymbolicName() != null).toList();
    String nearest =
        Words.nearest(name, named.stream().map(Bundle::getSymbolicName).toList()).orElse("");
    Bundle bundle =
        named.stream()
            .filter(it -> it.getSymbolicName().equals(name))
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "swap: there is no bundle "
                            + Words.quote(name)
                            + "; the nearest is "
                            + Words.printable(nearest)));
    if (bundle.getBundleId() == 0
        || name.matches(
            "bms\\.(api|console|host|views)|org\\.(apache\\.(felix|karaf)|osgi|eclipse\\.(equinox|osgi))\\..*")) {
      throw new BadInputException(
          "swap: this command stands on " + name + "; restart the gateway to replace it");
    }
    try {
      return new BundleSwap(context, bundle);
    } catch (IOException e) {
      throw new FailureException(
          Words.printable("swap: no copy of " + name + " can be made to go back to: " + e), e);
    }
  }

  /** Reads a jar, and refuses what plainly cannot take its place before anything is stopped. */
  byte[] read(Path file) throws BadInputException {
    String name = Words.printable(file.toString());
    if (!Files.isRegularFile(file)) {
      throw new BadInputException(name + ": no such file");
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(LARGEST_BYTES);
      try (JarFile jar = new JarFile(file.toFile())) {
        Manifest manifest = jar.getManifest();
        String header =
            manifest == null
                ? null
                : manifest.getMainAttributes().getValue(Constants.BUNDLE_SYMBOLICNAME);
        if (header == null) {
          throw new BadInputException(
              name + ": it is no OSGi bundle: it has no Bundle-SymbolicName");
        }
        String its = header.split(";", -1)[0].strip();
        if (!its.equals(name())
            && Stream.of(context.getBundles()).anyMatch(it -> its.equals(it.getSymbolicName()))) {
          throw new BadInputException(
              Words.printable(
                  "%s: it is %s, which is installed too, and not %s".formatted(name, its, name())));
        }
      }
      return bytes;
    } catch (IOException e) {
      throw new BadInputException(
          name
              + (e instanceof AccessDeniedException
                  ? ": permission denied"
                  : ": it is not a jar, or it is cut short"),
          e);
    }
  }

  /** The bundle as it runs, whatever has become of the file that it came from. */
  byte[] itself() {
    return original;
  }

  /** The output lines that fall when the bundle stops. */
  List<String> lines() {
    List<String> names = new ArrayList<>();
    forEachService(
        OutputLine.class,
        line -> {
          if (line.readBack().isEmpty()) {
            names.add(line.name());
          }
        });
    return names.stream().sorted().toList();
  }

  /** Whether its packs stop with it, and so let go of their lines. */
  boolean runsPacks() {
    return !registered(Pack.class).isEmpty();
  }

  private List<ServiceReference<?>> registered(Class<?> type) {
    return Stream.of(
            Objects.requireNonNullElse(bundle.getRegisteredServices(), new ServiceReference<?>[0]))
        .filter(
            it ->
                List.of((String[]) it.getProperty(Constants.OBJECTCLASS)).contains(type.getName()))
        .toList();
  }

  private <T> void forEachService(Class<T> type, Consumer<T> action) {
    for (ServiceReference<?> reference : registered(type)) {
      Object service = context.getService(reference);
      try {
        if (type.isInstance(service)) {
          action.accept(type.cast(service));
        }
      } finally {
        context.ungetService(reference);
      }
    }
  }

  /** Lets its drivers hand over to the jar's. Returns why the jar does not run, if it does not. */
  Optional<String> install(byte[] jar, List<Pack> packs) {
    Step stop =
        () -> {
          forEachService(Device.class, device -> packs.forEach(it -> it.expectSwap(device)));
          bundle.stop(Bundle.STOP_TRANSIENT);
        };
    Optional<String> failure =
        attempt("the old one does not stop", stop)
            .or(() -> attempt("it cannot be installed", () -> update(jar)))
            .or(this::start);
    newOneStarted = failure.isEmpty();
    return failure;
  }

  boolean isRunning() {
    return bundle.getState() == Bundle.ACTIVE;
  }

  /**
   * Writes to the cache only if the original has left it. A bundle that was stopped before or
   * during the swap stays stopped. Returns why the original is not back, if it is not.
   */
  Optional<String> rollBack() {
    boolean staysStopped = !wasRunning || (newOneStarted && !isRunning());
    if (!replaced) {
      return staysStopped ? Optional.empty() : start();
    }
    // A bundle whose stop throws is stopped all the same.
    attempt("", () -> bundle.stop(Bundle.STOP_TRANSIENT));
    Optional<String> failure = attempt("it cannot be installed", () -> update(original));
    // If the old one cannot return, the new one is better than none.
    Optional<String> notStarted = staysStopped ? Optional.empty() : start();
    return failure.or(() -> notStarted);
  }

  private void update(byte[] jar) throws BundleException {
    bundle.update(new ByteArrayInputStream(jar));
    replaced = true;
    refresh();
  }

  private Optional<String> start() {
    // The framework would name a requirement that is not the cause.
    boolean barred =
        context.getProperty("bms.simulation") != null
            && !"safe".equals(bundle.getHeaders("").get("Bms-Simulation"));
    return attempt("it does not start", bundle::start)
        .map(why -> barred && bundle.getState() == Bundle.INSTALLED ? NOT_SAFE : why);
  }

  private interface Step {
    void run() throws BundleException;
  }

  private static Optional<String> attempt(String complaint, Step step) {
    try {
      step.run();
      return Optional.empty();
    } catch (BundleException | RuntimeException | LinkageError e) {
      boolean unresolved =
          e instanceof BundleException failure
              && failure.getType() == BundleException.RESOLVE_ERROR;
      String detail =
          String.valueOf(unresolved || e.getCause() == null ? e.getMessage() : e.getCause());
      return Optional.of(
          (unresolved ? "it does not resolve" : complaint)
              + ": "
              + detail.replaceFirst("(?s) Unresolved requirements:.*", ""));
    }
  }

  /** Bundles that import from it keep the old classes until they are wired anew. */
  private void refresh() {
    FrameworkWiring wiring =
        context.getBundle(Constants.SYSTEM_BUNDLE_LOCATION).adapt(FrameworkWiring.class);
    if (wiring.getRemovalPendingBundles().contains(bundle)) {
      CompletableFuture<Boolean> done = new CompletableFuture<>();
      wiring.refreshBundles(List.of(bundle), event -> done.complete(true));
      done.completeOnTimeout(false, REFRESH_SECONDS, TimeUnit.SECONDS).join();
    }
  }

  String name() {
    return bundle.getSymbolicName();
  }

  String title() {
    return Words.printable(bundle.getSymbolicName() + " " + bundle.getVersion());
  }
}
