package bms.core.runtime.recording;

import bms.core.config.OutputSettings;
import bms.core.config.PackSettings;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The named fields of a class. They are found by reflection, so that a new field of an input or a
 * check is recorded automatically.
 */
final class RecordedClass {
  /** A ClassValue would hang on the API's classes, and keep each swapped-out core in memory. */
  private static final Map<Class<?>, RecordedClass> ALL = new ConcurrentHashMap<>();

  private static final Map<Class<?>, Object> EMPTY =
      Map.of(
          String.class, "",
          List.class, List.of(),
          Set.class, Set.of(),
          Map.class, Map.of(),
          Optional.class, Optional.empty(),
          OptionalInt.class, OptionalInt.empty(),
          OptionalLong.class, OptionalLong.empty(),
          OptionalDouble.class, OptionalDouble.empty());

  final Class<?> type;
  final List<Field> fields;
  private final Constructor<?> constructor;

  private RecordedClass(Class<?> type) {
    this.type = type;
    try {
      if (type.isRecord()) {
        RecordComponent[] parts = type.getRecordComponents();
        Field[] inOrder = new Field[parts.length];
        for (int i = 0; i < parts.length; i++) {
          inOrder[i] = type.getDeclaredField(parts[i].getName());
        }
        fields = List.of(inOrder);
        constructor =
            type.getDeclaredConstructor(
                fields.stream().map(Field::getType).toArray(Class<?>[]::new));
      } else if (isOurs(type) && type.getSuperclass() == Object.class) {
        fields =
            Stream.of(type.getDeclaredFields())
                .filter(field -> !Modifier.isStatic(field.getModifiers()))
                .sorted(Comparator.comparing(Field::getName))
                .toList();
        constructor =
            Stream.of(type.getDeclaredConstructors())
                .min(Comparator.comparingInt(Constructor::getParameterCount))
                .orElseThrow();
      } else {
        throw new IllegalArgumentException("a recording cannot hold a " + type.getName());
      }
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
    fields.forEach(field -> field.setAccessible(true));
    constructor.setAccessible(true);
  }

  /** The fields of the class, or of its substitute record. */
  static RecordedClass of(Class<?> type) {
    return ALL.computeIfAbsent(type, it -> new RecordedClass(SubstituteRecords.typeFor(it)));
  }

  /** Whether it is a class of the core that can change, and so has to be copied. */
  static boolean isOurs(Class<?> type) {
    return type.getName().startsWith("bms.core.") && !Enum.class.isAssignableFrom(type);
  }

  /** Without its package, so that a class can move. */
  static String nameOf(Class<?> type) {
    return type.getName().substring(type.getName().lastIndexOf('.') + 1);
  }

  List<Type> partTypes() {
    return fields.stream().map(Field::getGenericType).toList();
  }

  @Nullable Object part(Object whole, int index) {
    try {
      return fields.get(index).get(whole);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  /** The constructor's arguments, each empty or zero. */
  @Nullable Object[] emptyArguments() {
    return Arrays.stream(constructor.getParameterTypes()).map(RecordedClass::empty).toArray();
  }

  /** Settings are made of empty parts and are not null, since a constructor may read them. */
  private static @Nullable Object empty(Class<?> type) {
    if (type == PackSettings.class || type == OutputSettings.class) {
      return of(type).create(of(type).emptyArguments());
    }
    return type.isPrimitive() ? Array.get(Array.newInstance(type, 1), 0) : EMPTY.get(type);
  }

  Object create(@Nullable Object[] arguments) {
    try {
      return constructor.newInstance(arguments);
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException("no " + nameOf(type) + " can be made of it", e);
    }
  }
}
