package bms.web.routes;

import bms.web.routes.GatewayView.BundleStatus;
import java.util.List;

/**
 * A bundle as {@code /api/system} lists it.
 *
 * @param idle whether it has not been started, because it has had no work so far
 */
record BundleEntry(String name, String version, boolean active, boolean idle) {
  private static final String GOGO = "org.apache.felix.gogo.";
  private static final String METATYPE = "org.apache.felix.metatype";

  /**
   * The first command starts Gogo and every idle bundle, and only a command can stop a bundle. A
   * plugin starts the console and every other idle bundle, but may leave Gogo and Metatype idle.
   */
  static List<BundleEntry> of(List<BundleStatus> bundles) {
    boolean beforeFirstCommand = isInactive(GOGO + "runtime", bundles);
    boolean beforeFirstPlugin = isInactive("bms.console", bundles);
    return bundles.stream()
        .map(
            it -> {
              boolean forCommands = it.name().startsWith(GOGO) || it.name().equals(METATYPE);
              boolean idle =
                  !it.active() && beforeFirstCommand && (beforeFirstPlugin || forCommands);
              return new BundleEntry(it.name(), it.version(), it.active(), idle);
            })
        .toList();
  }

  private static boolean isInactive(String name, List<BundleStatus> bundles) {
    return bundles.stream().anyMatch(it -> it.name().equals(name) && !it.active());
  }
}
