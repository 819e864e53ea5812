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
  /** The place of a part that its class no longer has. */
  private static final int NOWHERE = -1;

  /** The recording names a class, part or constant that this release does not have. */
  static final class UnknownNameException extends RuntimeException {
    private static final long serialVersionUID = 1;

    UnknownNameException(String name) {
      super(name);
    }
  }

  /**
   * @param recorded null if the class was dropped
   * @param places for each part in the recording, its place in the class as it is now
   */
  private record Layout(@Nullable RecordedClass recorded, List<Integer> places) {}

  private final ByteBuffer in;
  private final FormerNames formerNames;
  private final ReadBudget budget;
  private final List<String> texts = new ArrayList<>();
  private final List<Layout> layouts = new ArrayList<>();
  private final List<@Nullable Object> states = new ArrayList<>();
  private final PreviousRecords previous = new PreviousRecords();
  private final long[] numbers = new long[ValueTag.SLOTS];

  ValueReader(ByteBuffer in, FormerNames formerNames, ReadBudget budget) {
    this.in = in;
    this.formerNames = formerNames;
    this.budget = budget;
  }

  boolean hasNext() {
    return in.hasRemaining();
  }

  <T> T next(Class<T> type) {
    budget.beginStep();
    return type.cast(Objects.requireNonNull(read(null)));
  }

  private @Nullable Object read(@Nullable Object before) {
    budget.enter();
    Object value = read(Byte.toUnsignedInt(in.get()), before);
    budget.leave();
    return value;
  }

  private @Nullable Object read(int tag, @Nullable Object before) {
    return switch (tag) {
      case ValueTag.NULL -> null;
      case ValueTag.UNCHANGED -> {
        budget.repeat(before);
        yield Objects.requireNonNull(before);
      }
      case ValueTag.FALSE, ValueTag.TRUE -> tag == ValueTag.TRUE;
      case ValueTag.INT -> Math.toIntExact(signed());
      case ValueTag.LONG -> signed() + (before instanceof Long last ? last : 0);
      case ValueTag.DOUBLE -> in.getDouble();
      case ValueTag.NUMBER -> newNumber();
      case ValueTag.ABSENT -> Value.missing((Absence) constant(Absence.class));
      case ValueTag.TEXT -> text();
      case ValueTag.CONSTANT -> constant(type(text()));
      case ValueTag.LIST ->
          items(new ArrayList<>(), before instanceof List<?> last ? last : List.of());
      case ValueTag.SET -> items(new LinkedHashSet<>(), List.of());
      case ValueTag.MAP -> entries(before instanceof Map<?, ?> last ? last : Map.of());
      case ValueTag.RECORD -> record(layout(), before);
      case ValueTag.STATE -> state(layout());
      case ValueTag.SAME_STATE -> states.get(count());
      default -> knownNumber(tag);
    };
  }

  /** Passes over a dropped part. What later values may refer to is still read. */
  private void skip() {
    budget.enter();
    int tag = Byte.toUnsignedInt(in.get());
    switch (tag) {
      case ValueTag.UNCHANGED -> {}
      case ValueTag.CONSTANT -> {
        text();
        text();
      }
      case ValueTag.LIST, ValueTag.SET -> skip(count());
      case ValueTag.MAP -> skip(2L * count());
      case ValueTag.RECORD -> {
        Layout layout = layout();
        if (layout.recorded() != null && PreviousRecords.goesByType(layout.recorded())) {
          record(layout, null);
        } else {
          skip(layout.places().size());
        }
      }
      case ValueTag.STATE -> {
        Layout layout = layout();
        if (layout.recorded() != null) {
          state(layout);
        } else {
          states.add(null);
          skip(layout.places().size());
        }
      }
      default -> read(tag, null);
    }
    budget.leave();
  }

  private void skip(long values) {
    for (long i = 0; i < values; i++) {
      skip();
    }
  }

  private Value newNumber() {
    long bits = in.getLong();
    numbers[ValueTag.slotOf(bits)] = bits;
    return Value.of(Double.longBitsToDouble(bits));
  }

  private Value knownNumber(int tag) {
    int slot = ((tag - ValueTag.KNOWN_NUMBER) << Byte.SIZE) + Byte.toUnsignedInt(in.get());
    return Value.of(Double.longBitsToDouble(numbers[slot]));
  }

  private Object constant(Class<?> type) {
    String name = formerNames.ofMember(RecordedClass.nameOf(type), text());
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
      Object key = Objects.requireNonNull(read(null));
      entries.put(key, read(before.get(key)));
    }
    return entries;
  }

  private Object record(Layout layout, @Nullable Object inSamePlace) {
    RecordedClass recorded = present(layout);
    Object before = previous.of(recorded, inSamePlace);
    @Nullable Object[] parts = recorded.emptyArguments();
    budget.spend(parts.length);
    for (int place : layout.places()) {
      if (place == NOWHERE) {
        skip();
      } else {
        parts[place] = read(before == null ? null : recorded.part(before, place));
      }
    }
    Object value = recorded.create(parts);
    previous.note(recorded, value);
    return value instanceof SubstituteRecords.Substitute substitute ? substitute.original() : value;
  }

  /** The object is registered before its fields are read, since they may point back at it. */
  private Object state(Layout layout) {
    RecordedClass recorded = present(layout);
    Object state = recorded.create(recorded.emptyArguments());
    states.add(state);
    budget.spend(recorded.fields.size());
    for (int place : layout.places()) {
      if (place == NOWHERE) {
        skip();
      } else {
        StateCopy.restore(state, recorded.fields.get(place), read(null));
      }
    }
    return state;
  }

  private static RecordedClass present(Layout layout) {
    if (layout.recorded() == null) {
      throw new UnknownNameException(FormerNames.DROPPED);
    }
    return layout.recorded();
  }

  private Layout layout() {
    int index = count();
    if (index == layouts.size()) {
      budget.spend(ReadBudget.OVERHEAD);
      String stored = text();
      String owner = formerNames.ofClass(stored);
      RecordedClass recorded =
          owner.equals(FormerNames.DROPPED) ? null : RecordedClass.of(type(stored));
      List<String> names =
          recorded == null ? List.of() : recorded.fields.stream().map(Field::getName).toList();
      List<Integer> places = new ArrayList<>();
      for (int left = count(); left > 0; left--) {
        String name = formerNames.ofMember(owner, text());
        if (!names.contains(name) && !name.equals(FormerNames.DROPPED)) {
          throw new UnknownNameException(owner + "." + name);
        }
        places.add(names.contains(name) ? names.indexOf(name) : NOWHERE);
      }
      layouts.add(new Layout(recorded, places));
    }
    return layouts.get(index);
  }

  private Class<?> type(String stored) {
    Class<?> type = RecordedTypes.BY_NAME.get(formerNames.ofClass(stored));
    if (type == null) {
      throw new UnknownNameException(stored);
    }
    return type;
  }

  private String text() {
    int index = count();
    if (index == texts.size()) {
      budget.spend(ReadBudget.OVERHEAD);
      StringBuilder text = new StringBuilder();
      for (int left = count(); left > 0; left--) {
        budget.spend(1);
        text.append((char) count());
      }
      texts.add(text.toString());
    }
    budget.repeat(texts.get(index));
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
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      byte next = in.get();
      number |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return number;
      }
    }
    throw new IllegalArgumentException("a number has more than 64 bits");
  }
}
