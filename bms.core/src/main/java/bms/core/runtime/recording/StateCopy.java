package bms.core.runtime.recording;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import org.jspecify.annotations.Nullable;

/**
 * The fields of an object that changes, as they were at one moment. Records do not change, so they
 * are shared, and the copy of a whole cycle is small.
 */
final class StateCopy {
  final RecordedClass recorded;
  final @Nullable Object[] parts;

  private StateCopy(RecordedClass recorded) {
    this.recorded = recorded;
    parts = new Object[recorded.fields.size()];
  }

  static StateCopy of(Object state) {
    return of(state, new IdentityHashMap<>());
  }

  private static StateCopy of(Object state, IdentityHashMap<Object, StateCopy> copies) {
    StateCopy copy = copies.get(state);
    if (copy == null) {
      copy = new StateCopy(RecordedClass.of(state.getClass()));
      copies.put(state, copy);
      for (int i = 0; i < copy.parts.length; i++) {
        copy.parts[i] = copied(copy.recorded.part(state, i), copies);
      }
    }
    return copy;
  }

  private static @Nullable Object copied(
      @Nullable Object value, IdentityHashMap<Object, StateCopy> copies) {
    if (value == null || value instanceof Record) {
      return value;
    } else if (value instanceof Collection<?> items) {
      Collection<@Nullable Object> copy =
          items instanceof Set ? new LinkedHashSet<>() : new ArrayList<>();
      StableOrder.items(items).forEach(item -> copy.add(copied(item, copies)));
      return copy;
    } else if (value instanceof Map<?, ?> entries) {
      Map<Object, @Nullable Object> copy = new LinkedHashMap<>();
      StableOrder.keys(entries).forEach(key -> copy.put(key, copied(entries.get(key), copies)));
      return copy;
    } else if (value.getClass().isArray()) {
      List<Object> copy = new ArrayList<>();
      for (int i = 0; i < Array.getLength(value); i++) {
        copy.add(Array.get(value, i));
      }
      return copy;
    }
    return RecordedClass.isOurs(value.getClass()) ? of(value, copies) : value;
  }

  /** Gives a new object's field its value back. A collection that it made keeps its own order. */
  @SuppressWarnings("unchecked") // The items were copied from a collection of this very field.
  static void restore(Object state, Field field, @Nullable Object value) {
    try {
      Object own = Modifier.isFinal(field.getModifiers()) ? field.get(state) : null;
      if (value instanceof List<?> items && field.getType().isArray()) {
        Object array = Array.newInstance(field.getType().getComponentType(), items.size());
        for (int i = 0; i < items.size(); i++) {
          Array.set(array, i, items.get(i));
        }
        field.set(state, array);
      } else if (value instanceof Set<?> items
          && (own instanceof HashSet || own instanceof SortedSet || own instanceof EnumSet)) {
        ((Set<Object>) own).clear();
        ((Set<Object>) own).addAll(items);
      } else if (value instanceof Map<?, ?> entries
          && (own instanceof HashMap || own instanceof SortedMap || own instanceof EnumMap)) {
        ((Map<Object, Object>) own).clear();
        ((Map<Object, Object>) own).putAll(entries);
      } else {
        field.set(state, value);
      }
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }
}
