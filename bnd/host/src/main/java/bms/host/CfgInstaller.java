package bms.host;

import bms.api.BadInputException;
import bms.api.bench.PackFactory;
import bms.api.config.Settings;
import bms.api.config.SettingsSource;
import bms.launcher.protocol.GatewayKind;
import bms.launcher.protocol.HostContract;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.felix.fileinstall.ArtifactInstaller;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.cm.ConfigurationListener;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/**
 * Hands configuration files to Config Admin. It outranks File Install's own installer, which
 * misreads what Windows saves and keeps the last of two lines with one key.
 */
@Component(
    immediate = true,
    service = {ArtifactInstaller.class, SettingsSource.class, CfgInstaller.class},
    property = "service.ranking:Integer=100")
public final class CfgInstaller implements ArtifactInstaller, SettingsSource {
  /** The location that lets any bundle have a configuration, as a replaced driver must. */
  private static final String ANY_BUNDLE = "?";

  private static final long DELIVERY_SECONDS = 60;

  private final BundleContext context;
  private final ConfigurationAdmin admin;
  private final Consumer<String> bundleStarter;
  private final CfgFolder folder;
  private final PluginInstaller plugins;
  private final PluginFolderWatcher pluginWatcher;

  /**
   * Whether configurations are held back: for good if a command needs none, and until they are
   * checked in a simulation.
   */
  private volatile boolean withheld;

  /** What a simulation runs on, whatever becomes of the files meanwhile. */
  private volatile @Nullable List<Settings> fixed;

  @Activate
  public CfgInstaller(
      BundleContext context,
      @Reference ConfigurationAdmin admin,
      @Reference(target = "(" + HostContract.ROLE + "=" + HostContract.CONFIGURED_TYPE + ")")
          Consumer<String> bundleStarter)
      throws BadInputException, IOException {
    this.context = context;
    this.admin = admin;
    this.bundleStarter = bundleStarter;
    folder = new CfgFolder(Path.of(context.getProperty(HostContract.CONFIG_DIR)));
    plugins = new PluginInstaller(context, folder.folder().resolve("plugins"));
    withheld =
        Boolean.parseBoolean(context.getProperty(HostContract.OFFLINE))
            || GatewayKind.of(context) != GatewayKind.REAL;
    for (Path file : folder.files()) {
      follow(file);
    }
    pluginWatcher = new PluginFolderWatcher(context, folder.folder().resolve("plugins"), plugins);
    pluginWatcher.open();
  }

  @Deactivate
  void stop() {
    pluginWatcher.close();
  }

  @Override
  public List<Settings> all() throws BadInputException {
    List<Settings> known = fixed;
    return known != null
        ? known
        : Stream.concat(folder.all().stream(), plugins.problems().stream()).toList();
  }

  void installPlugins() {
    plugins.follow();
  }

  void fixTo(List<Settings> settings) {
    fixed = List.copyOf(settings);
  }

  /** Hands over what was withheld, packs last, and returns when every component has started. */
  void release() throws BadInputException, IOException {
    withheld = false;
    List<Path> files = new ArrayList<>(folder.files());
    files.sort(
        Comparator.comparing(
            file -> Settings.of(folder.properties(file)).type().equals(PackFactory.TYPE)));
    for (Path file : files) {
      follow(file);
    }
    awaitDelivery();
  }

  /** Config Admin tells its listeners of one change after another, on a thread of its own. */
  private void awaitDelivery() throws IOException {
    Configuration last = admin.getConfiguration(CfgInstaller.class.getName() + ".last", ANY_BUNDLE);
    String pid = last.getPid();
    CompletableFuture<Boolean> delivered = new CompletableFuture<>();
    ConfigurationListener listener =
        event -> {
          if (event.getPid().equals(pid)) {
            delivered.complete(true);
          }
        };
    ServiceRegistration<?> listening =
        context.registerService(ConfigurationListener.class, listener, null);
    last.update(FrameworkUtil.asDictionary(Map.of()));
    boolean inTime = delivered.completeOnTimeout(false, DELIVERY_SECONDS, TimeUnit.SECONDS).join();
    listening.unregister();
    last.delete();
    if (!inTime) {
      throw new IOException("a component does not start within " + DELIVERY_SECONDS + " s");
    }
  }

  /** What is claimed here stays out of File Install's hands, so it only watches the folder. */
  @Override
  public boolean canHandle(File artifact) {
    return true;
  }

  @Override
  public void install(File artifact) throws IOException {
    changed(artifact.toPath());
  }

  @Override
  public void update(File artifact) throws IOException {
    changed(artifact.toPath());
  }

  @Override
  public void uninstall(File artifact) throws IOException {
    changed(artifact.toPath());
  }

  /** Config Admin passes on only the configurations that an included file has really changed. */
  private void changed(Path file) throws IOException {
    follow(file);
    if (folder.included().has(file)) {
      try {
        for (Path each : folder.files()) {
          follow(each);
        }
      } catch (BadInputException e) {
        throw new IOException(e.getMessage(), e);
      }
    }
  }

  /** Goes by the disk, not by the event: an editor may have put a deleted file back already. */
  private void follow(Path file) throws IOException {
    if (withheld || !folder.holds(file)) {
      return;
    }
    Map<String, Object> properties = folder.properties(file);
    Settings settings = Settings.of(properties);
    Configuration configuration =
        settings.name().isEmpty()
            ? admin.getConfiguration(settings.type(), ANY_BUNDLE)
            : admin.getFactoryConfiguration(settings.type(), settings.name(), ANY_BUNDLE);
    if (Files.exists(file, LinkOption.NOFOLLOW_LINKS) && !folder.isOnlyIncluded(file)) {
      bundleStarter.accept(settings.type());
      configuration.updateIfDifferent(FrameworkUtil.asDictionary(properties));
    } else {
      configuration.delete();
    }
  }
}
