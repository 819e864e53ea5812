package bms.api.pack;

import java.util.Optional;
import java.util.function.Supplier;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Holds what one pack's latest cycles were given, so that a black box replays exactly. It is meant
 * for one listener, on whose thread it works. Times are on the monotonic clock.
 */
@ProviderType
public interface CycleRecorder {
  /**
   * Takes in the cycles that have run, and forgets those that are not needed from this time on.
   * Call it with each snapshot: a pack whose cycles nobody takes stops recording.
   */
  void keepFrom(long nanos);

  /**
   * The cycles of a range around a trip; empty if the trip's own was not recorded. This call is
   * quick. The supplier makes the bytes, on any thread and at any later time.
   */
  Optional<Supplier<byte[]>> around(Snapshot trip, long fromNanos, long toNanos);
}
