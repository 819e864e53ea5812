package bms.core.runtime.recording;

import bms.api.Value;
import java.util.Collection;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Bounds the time and memory of one pass through a recording. A few bytes can repeat a large value,
 * so each repetition counts in full.
 */
final class ReadBudget {
  private static final int DEEPEST = 100;
  private static final int MOST_IN_A_STEP = 500_000;
  private static final long MOST_IN_ALL = 100_000_000;

  /** What a text, class or step costs beyond its content, since it is kept or runs a cycle. */
  static final int OVERHEAD = 200;

  /** The recording holds more than any pack's box does. */
  static final class ExceededException extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private long spent;
  private long endOfStep;
  private int depth;

  void beginStep() {
    endOfStep = Math.min(spent + MOST_IN_A_STEP, MOST_IN_ALL);
    spend(OVERHEAD);
  }

  void spend(int values) {
    spent += values;
    if (spent > endOfStep || depth > DEEPEST) {
      throw new ExceededException();
    }
  }

  /** Counts a value. {@link #leave} follows its parts. */
  void enter() {
    depth++;
    spend(1);
  }

  void leave() {
    depth--;
  }

  /** Counts a value that was read before, with all its parts. */
  void repeat(@Nullable Object value) {
    enter();
    if (value instanceof Collection<?> items) {
      items.forEach(this::repeat);
    } else if (value instanceof Map<?, ?> entries) {
      repeat(entries.keySet());
      repeat(entries.values());
    } else if (value instanceof String text) {
      spend(text.length() / Long.BYTES);
    } else if (value != null
        && !(value instanceof Value)
        && SubstituteRecords.of(value) instanceof Record whole) {
      RecordedClass recorded = RecordedClass.of(whole.getClass());
      for (int i = 0; i < recorded.fields.size(); i++) {
        repeat(recorded.part(whole, i));
      }
    }
    leave();
  }
}
