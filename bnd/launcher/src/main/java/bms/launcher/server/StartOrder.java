package bms.launcher.server;

import java.util.Collection;
import java.util.List;
import org.osgi.framework.Bundle;
import org.osgi.framework.wiring.BundleRevision;

/**
 * When a bundle starts, by the services that its manifest offers. The packs come as early as they
 * can find their parts, and wake their chips while the rest starts.
 */
enum StartOrder {
  LIBRARY,
  /** It reads the configurations, which decide which of the later bundles start at all. */
  HOST,
  TRANSPORT,
  DRIVER_OR_GAUGE,
  PACKS,
  OTHER,
  /** The host installs the plugins when File Install starts. */
  FILE_INSTALL;

  static StartOrder of(Bundle bundle) {
    return of(
        bundle.getSymbolicName(),
        bundle.adapt(BundleRevision.class).getDeclaredCapabilities("osgi.service").stream()
            .map(capability -> capability.getAttributes().get("objectClass"))
            .flatMap(types -> (types instanceof List<?> list ? list : List.of()).stream())
            .map(String::valueOf)
            .toList());
  }

  static StartOrder of(String bundle, Collection<String> services) {
    if (bundle.equals("bms.host")) {
      return HOST;
    } else if (bundle.equals(FelixContainer.FILE_INSTALL)) {
      return FILE_INSTALL;
    } else if (services.contains("bms.api.bench.PackFactory")) {
      return PACKS;
    } else if (services.contains("bms.api.transport.Transport")
        || services.contains("bms.api.bench.BenchFactory")) {
      return TRANSPORT;
    } else if (services.contains("bms.api.device.Device")
        || services.contains("bms.api.gauge.FuelGauge")) {
      return DRIVER_OR_GAUGE;
    }
    return bundle.startsWith("bms.") ? OTHER : LIBRARY;
  }
}
