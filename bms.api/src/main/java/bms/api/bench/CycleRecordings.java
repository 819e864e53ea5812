package bms.api.bench;

import bms.api.BadInputException;
import bms.api.config.Settings;
import bms.api.device.Reading;
import bms.api.pack.Event;
import bms.api.pack.Snapshot;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.osgi.annotation.versioning.ProviderType;

/** The service that runs a black box's cycles again. */
@ProviderType
public interface CycleRecordings {
  /**
   * Opens what a {@link bms.api.pack.CycleRecorder} gave.
   *
   * @return empty if this release cannot read it, as one from a later bms
   * @throws BadInputException if it is damaged
   */
  Optional<Playback> open(byte[] recording) throws BadInputException;

  /** A black box's cycles, ready to run again. */
  @ProviderType
  interface Playback {
    /** As in {@link Snapshot#settings}, at the trip. */
    Map<String, String> settings();

    /**
     * Runs the cycles on their recorded inputs. The times of scans and events count from the trip.
     *
     * @param limits a pack's keys, whose rules replace the recorded ones
     * @return the kinds of the trips that no check found, since they were among what was given
     */
    Set<String> play(Optional<Settings> limits, Consumer<Reading> scans, Consumer<Event> events)
        throws BadInputException, InterruptedException;
  }
}
