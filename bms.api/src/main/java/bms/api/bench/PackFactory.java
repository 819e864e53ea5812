package bms.api.bench;

import bms.api.BadInputException;
import bms.api.Named;
import bms.api.config.Settings;
import bms.api.pack.Controls;
import bms.api.pack.Snapshot;
import bms.api.time.Clock;
import java.util.List;
import org.osgi.annotation.versioning.ProviderType;

/** The service that builds a pack for private use. */
@ProviderType
public interface PackFactory {
  /** The factory PID of a pack's settings. */
  String TYPE = "bms.pack";

  /**
   * Builds a pack that finds its device, sensors, lines and gauge among the parts, and saves
   * nothing.
   */
  PrivatePack create(Settings settings, List<Named> parts, Clock clock) throws BadInputException;

  /** A pack without a thread: it runs a cycle when its caller says so. */
  @ProviderType
  interface PrivatePack {
    Snapshot cycle();

    Controls controls();
  }
}
