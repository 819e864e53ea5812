package bms.launcher.server;

import bms.launcher.protocol.HostContract;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.Constants;
import org.osgi.framework.SynchronousBundleListener;

/**
 * Keeps shipped bundles that have no work installed, but unresolved and unstarted. A configuration
 * starts the bundles that name its type. The first caller or plugin starts all, since it may use
 * any service.
 */
final class IdleBundles implements Consumer<String>, SynchronousBundleListener {
  private final Set<String> configuredTypes = new HashSet<>();
  private final List<Bundle> waiting = new ArrayList<>();

  /** Whether the bundle has no work so far, and so is kept for later. */
  synchronized boolean takes(Bundle bundle) {
    boolean runsNoCode =
        Stream.of(Constants.BUNDLE_ACTIVATOR, "Service-Component")
            .allMatch(header -> bundle.getHeaders("").get(header) == null);
    boolean onDemand = bundle.getHeaders("").get(HostContract.STARTED_BY) != null;
    return (runsNoCode || (onDemand && !isConfigured(bundle))) && waiting.add(bundle);
  }

  private boolean isConfigured(Bundle bundle) {
    String types = bundle.getHeaders("").get(HostContract.STARTED_BY);
    return types != null
        && Stream.of(types.split(",")).map(String::strip).anyMatch(configuredTypes::contains);
  }

  /** Takes the type of a configuration that is about to be applied. */
  @Override
  public synchronized void accept(String type) {
    configuredTypes.add(type);
    waiting.removeIf(bundle -> isConfigured(bundle) && FelixContainer.startsLate(bundle));
  }

  @Override
  public void bundleChanged(BundleEvent event) {
    if (event.getType() == BundleEvent.INSTALLED
        && !event.getBundle().getLocation().startsWith(FelixContainer.IN_PLACE)) {
      startAll();
    }
  }

  synchronized void startAll() {
    waiting.removeIf(FelixContainer::startsLate);
  }
}
