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
final class Predecessors {
  private static final Class<?> READING = StandIns.typeFor(Reading.class);

  private final Map<Shape, Object> latest = new HashMap<>();

  /** As its stand-in, if it has one; null if there is none. */
  @Nullable Object of(Shape shape, @Nullable Object inSamePlace) {
    if (goesByType(shape)) {
      return latest.get(shape);
    }
    Object before = inSamePlace == null ? null : StandIns.of(inSamePlace);
    return shape.type.isInstance(before) ? before : null;
  }

  void note(Shape shape, Object value) {
    if (goesByType(shape)) {
      latest.put(shape, value);
    }
  }

  private static boolean goesByType(Shape shape) {
    return shape.type == READING
        || shape.type == RawReadings.class
        || Step.class.isAssignableFrom(shape.type);
  }
}
