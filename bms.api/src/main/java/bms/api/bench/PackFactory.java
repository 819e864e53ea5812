package bms.api.bench;

import bms.api.pack.Event;
import bms.api.device.Reading;
import java.util.function.Consumer;
import java.util.Optional;
import java.util.Set;
import java.util.Map;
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

  /**
   * Opens what a {@link bms.api.pack.CycleRecorder} gave.
   *
   * @throws BadInputException if it is damaged, or this release cannot read it
   */
  Playback open(byte[] recording) throws BadInputException;

  /** A black box's cycles, ready to run again. */
  @ProviderType
  interface Playback {
    /** As in {@link Snapshot#settings}, at the trip. */
    Map<String, String> settings();

    /**
     * Runs the cycles on what they were given. The times of scans and events count from the trip.
     *
     * @param limits a pack's keys, whose rules replace the recorded ones
     * @return the kinds of the trips that no check found, since they were among what was given
     */
    Set<String> play(Optional<Settings> limits, Consumer<Reading> scans, Consumer<Event> events)
        throws BadInputException, InterruptedException;
  }

  /** A pack without a thread: it runs a cycle when its caller says so. */
  @ProviderType
  interface PrivatePack {
    Snapshot cycle();

    Controls controls();
  }
}
