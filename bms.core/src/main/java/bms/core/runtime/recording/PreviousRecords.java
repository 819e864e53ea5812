package bms.core.runtime.recording;

import bms.api.device.Reading;
import bms.core.measure.RawReadings;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds the record whose parts a new one is compared with, in the same way for writing and reading.
 * That is the one in the same place of the last such step. A reading passes through several steps
 * of a cycle, and is compared with the last one anywhere.
 */
final class PreviousRecords {
  private static final Class<?> READING = SubstituteRecords.typeFor(Reading.class);

  private final Map<RecordedClass, Object> latest = new HashMap<>();

  /** As its substitute, if it has one; null if there is none. */
  @Nullable Object of(RecordedClass recorded, @Nullable Object inSamePlace) {
    if (goesByType(recorded)) {
      return latest.get(recorded);
    }
    Object before = inSamePlace == null ? null : SubstituteRecords.of(inSamePlace);
    return recorded.type.isInstance(before) ? before : null;
  }

  void note(RecordedClass recorded, Object value) {
    if (goesByType(recorded)) {
      latest.put(recorded, value);
    }
  }

  static boolean goesByType(RecordedClass recorded) {
    return recorded.type == READING
        || recorded.type == RawReadings.class
        || Step.class.isAssignableFrom(recorded.type);
  }
}
