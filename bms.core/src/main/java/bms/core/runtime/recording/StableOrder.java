package bms.core.runtime.recording;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * Sorts sets and maps that have no order of their own. Theirs differs from one JVM to the next, and
 * a simulation that is run again must store the same bytes.
 */
final class StableOrder {
  private static final Set<Class<?>> UNORDERED =
      Set.of(
          HashSet.class,
          HashMap.class,
          Set.of(1, 2).getClass(),
          Set.of(1, 2, 3).getClass(),
          Map.of(1, 1, 2, 2).getClass());

  private StableOrder() {}

  static Collection<?> items(Collection<?> items) {
    return UNORDERED.contains(items.getClass()) ? sorted(items) : items;
  }

  static Collection<?> keys(Map<?, ?> entries) {
    return UNORDERED.contains(entries.getClass()) ? sorted(entries.keySet()) : entries.keySet();
  }

  private static Collection<?> sorted(Collection<?> items) {
    return items.stream().sorted(Comparator.comparing(Object::toString)).toList();
  }
}
