package bms.core.runtime.recording;

import bms.api.Absence;
import bms.api.Value;
import bms.core.Cycle;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The classes that a cycle and its steps can hold. A recording can name no other. */
final class RecordedTypes {
  private static final Set<Class<?>> BUILT_IN =
      Set.of(
          boolean.class,
          int.class,
          long.class,
          double.class,
          Boolean.class,
          Integer.class,
          Long.class,
          Double.class,
          String.class,
          Value.class,
          List.class,
          Set.class,
          Map.class,
          Object.class,
          StateCopy.class);

  /** Initialised after {@link #BUILT_IN}. */
  static final Map<String, Class<?>> BY_NAME =
      within(Step.class, Cycle.class, Recording.Heading.class, Absence.class);

  private RecordedTypes() {}

  /**
   * Finds the classes that these can hold, however deep.
   *
   * @throws IllegalArgumentException if there is one that a recording cannot hold
   */
  static Map<String, Class<?>> within(Class<?>... roots) {
    Map<String, Class<?>> found = new HashMap<>();
    Stream.of(roots).forEach(root -> add(root, found));
    return Map.copyOf(found);
  }

  private static void add(Type type, Map<String, Class<?>> found) {
    if (type instanceof ParameterizedType generic) {
      add(generic.getRawType(), found);
      Stream.of(generic.getActualTypeArguments()).forEach(each -> add(each, found));
    } else if (type instanceof Class<?> plain && !BUILT_IN.contains(plain)) {
      addClass(SubstituteRecords.typeFor(plain), found);
    }
  }

  private static void addClass(Class<?> type, Map<String, Class<?>> found) {
    if (type.isArray() && type.getComponentType().isPrimitive()) {
      add(type.getComponentType(), found);
    } else if (type.isInterface() && type.isSealed()) {
      Stream.of(type.getPermittedSubclasses()).forEach(each -> add(each, found));
    } else {
      Class<?> known = found.putIfAbsent(RecordedClass.nameOf(type), type);
      if (known != null && known != type) {
        throw new IllegalArgumentException(known + " has the name of " + type);
      } else if (known == null && !type.isEnum()) {
        RecordedClass.of(type).partTypes().forEach(each -> add(each, found));
      }
    }
  }
}
