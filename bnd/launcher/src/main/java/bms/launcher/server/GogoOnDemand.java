package bms.launcher.server;

import java.util.ArrayList;
import java.util.List;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.Constants;
import org.osgi.framework.SynchronousBundleListener;

/**
 * Starts Gogo and Metatype for the first caller, or for a plugin that uses one of them. Packs and
 * outlets need neither, so a service is spared their memory, and that of all commands.
 */
final class GogoOnDemand implements SynchronousBundleListener {
  private static final List<String> BUNDLES =
      List.of("org.apache.felix.gogo.", "org.apache.felix.metatype");
  private static final List<String> PACKAGES =
      List.of("org.apache.felix.service.command", "org.osgi.service.metatype");

  private final List<Bundle> waiting = new ArrayList<>();

  /** Whether the bundle is one of those, and so is kept for later. */
  synchronized boolean takes(Bundle bundle) {
    return BUNDLES.stream().anyMatch(bundle.getSymbolicName()::startsWith) && waiting.add(bundle);
  }

  /** A plugin finds them running. Our HTTP server imports Metatype too, and does without it. */
  @Override
  public void bundleChanged(BundleEvent event) {
    Bundle bundle = event.getBundle();
    if (event.getType() == BundleEvent.INSTALLED
        && !bundle.getLocation().startsWith(FelixContainer.IN_PLACE)) {
      String imports = bundle.getHeaders("").get(Constants.IMPORT_PACKAGE);
      if (imports != null && PACKAGES.stream().anyMatch(imports::contains)) {
        start();
      }
    }
  }

  /**
   * Only a bundle that failed is tried again, so a bundle that an operator has stopped stays
   * stopped.
   */
  synchronized void start() {
    waiting.removeIf(FelixContainer::startsLate);
  }
}
