package bms.core.runtime.recording;

import bms.api.Absence;
import bms.api.Value;
import java.lang.reflect.Field;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads what a {@link ValueWriter} wrote. Parts go by their names, and one that a class has gained
 * since starts empty. Bytes that make no sense give a {@link RuntimeException}.
 */
final class ValueReader {
  private static final int DEEPEST = 100;

  /** The recording names a class, part or constant that this release does not have. */
  static final class UnknownNameException extends RuntimeException {
    private static final long serialVersionUID = 1;

    UnknownNameException(String name) {
      super(name);
    }
  }

  /** For each part in the recording, its place in the class as it is now. */
  private record Layout(Shape shape, List<Integer> places) {}

  private final ByteBuffer in;
  private final List<String> texts = new ArrayList<>();
  private final List<Layout> layouts = new ArrayList<>();
  private final List<Object> states = new ArrayList<>();
  private final Predecessors predecessors = new Predecessors();
  private final long[] numbers = new long[Tag.SLOTS];
  private int depth;

  ValueReader(ByteBuffer in) {
    this.in = in;
  }

  boolean hasNext() {
    return in.hasRemaining();
  }

  <T> T next(Class<T> type) {
    return type.cast(Objects.requireNonNull(read(null)));
  }

  private @Nullable Object read(@Nullable Object before) {
    if (++depth > DEEPEST) {
      throw new IllegalArgumentException("it is nested too deeply");
    }
    int tag = Byte.toUnsignedInt(in.get());
    Object value =
        switch (tag) {
          case Tag.NULL -> null;
          case Tag.UNCHANGED -> Objects.requireNonNull(before);
          case Tag.FALSE, Tag.TRUE -> tag == Tag.TRUE;
          case Tag.INT -> Math.toIntExact(signed());
          case Tag.LONG -> signed() + (before instanceof Long last ? last : 0);
          case Tag.DOUBLE -> in.getDouble();
          case Tag.NUMBER -> newNumber();
          case Tag.ABSENT -> Value.missing((Absence) constant(Absence.class));
          case Tag.TEXT -> text();
          case Tag.CONSTANT -> constant(type());
          case Tag.LIST ->
              items(new ArrayList<>(), before instanceof List<?> last ? last : List.of());
          case Tag.SET -> items(new LinkedHashSet<>(), List.of());
          case Tag.MAP -> entries(before instanceof Map<?, ?> last ? last : Map.of());
          case Tag.RECORD -> record(before);
          case Tag.STATE -> state();
          case Tag.SAME_STATE -> states.get(count());
          default -> knownNumber(tag);
        };
    depth--;
    return value;
  }

  private Value newNumber() {
    long bits = in.getLong();
    numbers[Tag.slotOf(bits)] = bits;
    return Value.of(Double.longBitsToDouble(bits));
  }

  private Value knownNumber(int tag) {
    int slot = ((tag - Tag.KNOWN_NUMBER) << Byte.SIZE) + Byte.toUnsignedInt(in.get());
    return Value.of(Double.longBitsToDouble(numbers[slot]));
  }

  private Object constant(Class<?> type) {
    String name = text();
    return Stream.of(type.getEnumConstants())
        .filter(it -> ((Enum<?>) it).name().equals(name))
        .findFirst()
        .orElseThrow(() -> new UnknownNameException(name));
  }

  private Object items(Collection<@Nullable Object> items, List<?> before) {
    for (int i = 0, size = count(); i < size; i++) {
      items.add(read(i < before.size() ? before.get(i) : null));
    }
    return items;
  }

  private Object entries(Map<?, ?> before) {
    Map<Object, @Nullable Object> entries = new LinkedHashMap<>();
    for (int left = count(); left > 0; left--) {
      Object key = next(Object.class);
      entries.put(key, read(before.get(key)));
    }
    return entries;
  }

  private Object record(@Nullable Object inSamePlace) {
    Layout layout = layout();
    Shape shape = layout.shape();
    Object before = predecessors.of(shape, inSamePlace);
    @Nullable Object[] parts = shape.emptyArguments();
    for (int place : layout.places()) {
      parts[place] = read(before == null ? null : shape.part(before, place));
    }
    Object value = shape.create(parts);
    predecessors.note(shape, value);
    return value instanceof StandIns.StandIn standIn ? standIn.original() : value;
  }

  /** It is known before its parts are read, since they may point back at it. */
  private Object state() {
    Layout layout = layout();
    Shape shape = layout.shape();
    Object state = shape.create(shape.emptyArguments());
    states.add(state);
    for (int place : layout.places()) {
      StateCopy.restore(state, shape.fields.get(place), read(null));
    }
    return state;
  }

  private Layout layout() {
    int index = count();
    if (index == layouts.size()) {
      Shape shape = Shape.of(type());
      List<String> names = shape.fields.stream().map(Field::getName).toList();
      List<Integer> places = new ArrayList<>();
      for (int left = count(); left > 0; left--) {
        String name = text();
        if (!names.contains(name)) {
          throw new UnknownNameException(Shape.nameOf(shape.type) + "." + name);
        }
        places.add(names.indexOf(name));
      }
      layouts.add(new Layout(shape, places));
    }
    return layouts.get(index);
  }

  private Class<?> type() {
    String name = text();
    Class<?> type = RecordedTypes.BY_NAME.get(name);
    if (type == null) {
      throw new UnknownNameException(name);
    }
    return type;
  }

  private String text() {
    int index = count();
    if (index == texts.size()) {
      StringBuilder text = new StringBuilder();
      for (int left = count(); left > 0; left--) {
        text.append((char) count());
      }
      texts.add(text.toString());
    }
    return texts.get(index);
  }

  private long signed() {
    long folded = unsigned();
    return (folded >>> 1) ^ -(folded & 1);
  }

  private int count() {
    return Math.toIntExact(unsigned());
  }

  private long unsigned() {
    long number = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = in.get();
      number |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return number;
      }
    }
  }
}
