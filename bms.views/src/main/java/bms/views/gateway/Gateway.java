package bms.views.gateway;

import bms.api.BadInputException;
import bms.api.FailureException;
import bms.api.Part;
import bms.api.config.Settings;
import bms.api.device.Device;
import bms.api.time.Clock;
import bms.api.transport.Transport;
import java.util.List;
import java.util.Map;

/** The running system, as it is at this moment: any service may come or go between two calls. */
public interface Gateway {
  /** The services that are registered under a type. */
  <T> List<T> services(Class<T> type);

  /** One entry for each configuration. */
  List<Settings> settings() throws BadInputException;

  /** The installed bundles that take a type of configuration, by that type. */
  Map<String, Owner> owners();

  /**
   * A service that a command cannot do without.
   *
   * @param bundle the bundle that usually offers it
   */
  default <T> T require(Class<T> type, String bundle) throws FailureException {
    return services(type).stream()
        .findFirst()
        .orElseThrow(
            () ->
                new FailureException(
                    "this needs the bundle " + bundle + ", which is not running; start it first"));
  }

  /** The parts that are neither a transport nor a driver. */
  default List<Part> outlets() {
    return services(Part.class).stream()
        .filter(part -> !(part instanceof Transport || part instanceof Device))
        .toList();
  }

  default Clock clock() throws FailureException {
    return require(Clock.class, "bms.core");
  }

  /** A bundle, by its symbolic name. */
  record Owner(String bundle, boolean running) {
    public String stoppedMessage() {
      return "the bundle " + bundle + " is stopped; 'start " + bundle + "' brings it back";
    }
  }
}
