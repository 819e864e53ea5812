package bms.launcher.protocol;

import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;

/** Whether a gateway runs on hardware or on a simulation, and so which bundles may run in it. */
public enum GatewayKind {
  REAL(""),
  /** {@code simulate}. */
  SIMULATED_TIME("simulated-time"),
  /** Any other gateway on a folder that {@code simulate} has left. */
  AFTER_SIMULATION("real-time");

  /** The manifest header in which a bundle says what it touches. */
  public static final String HEADER = "Bms-Simulation";

  private final String word;

  GatewayKind(String word) {
    this.word = word;
  }

  public static GatewayKind of(BundleContext context) {
    String given = context.getProperty(HostContract.SIMULATION);
    return Stream.of(values()).filter(kind -> kind.word.equals(given)).findFirst().orElse(REAL);
  }

  /** The value of {@link HostContract#SIMULATION}. */
  public String word() {
    return word;
  }

  /** A bundle that says nothing may touch anything, unless it is a library that runs no code. */
  public boolean admits(Bundle bundle) {
    return this == REAL
        || says(bundle, "safe")
        || (says(bundle, "viewer") && this == AFTER_SIMULATION)
        || isContainers(bundle)
        || Stream.of(Constants.BUNDLE_ACTIVATOR, "Service-Component", HEADER)
            .allMatch(header -> bundle.getHeaders("").get(header) == null);
  }

  public static boolean isOutlet(Bundle bundle) {
    return says(bundle, "outlet") || says(bundle, "viewer");
  }

  /** Why a bundle is not admitted, to follow its name. */
  public static String objection(Bundle bundle) {
    if (isOutlet(bundle)) {
      return "uses the network";
    }
    return says(bundle, "hardware")
        ? "touches real hardware"
        : "may touch hardware or the network, since its manifest lacks '" + HEADER + ": safe'";
  }

  private static boolean says(Bundle bundle, String value) {
    return String.valueOf(bundle.getHeaders("").get(HEADER)).strip().equals(value);
  }

  /** The framework, and the libraries that the launcher installs in place. */
  private static boolean isContainers(Bundle bundle) {
    return bundle.getBundleId() == 0 || bundle.getLocation().startsWith("reference:");
  }
}
