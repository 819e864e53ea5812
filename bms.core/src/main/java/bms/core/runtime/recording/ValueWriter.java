package bms.core.runtime.recording;

import bms.api.Value;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns values into bytes, each as its difference from the one before. Nothing is rounded. */
final class ValueWriter {
  private final Map<String, Integer> texts = new HashMap<>();
  private final Map<RecordedClass, Integer> classes = new HashMap<>();
  private final IdentityHashMap<StateCopy, Integer> states = new IdentityHashMap<>();
  private final PreviousRecords previous = new PreviousRecords();
  private final long[] numbers = new long[ValueTag.SLOTS];
  private byte[] bytes = new byte[1 << 13];
  private int length;

  ValueWriter add(Object value) {
    write(value, null);
    return this;
  }

  /** What is written so far. Later writing leaves it as it is. */
  ByteBuffer written() {
    return ByteBuffer.wrap(bytes, 0, length);
  }

  private void write(@Nullable Object value, @Nullable Object before) {
    if (value == null) {
      put(ValueTag.NULL);
    } else if (value.equals(before)) {
      put(ValueTag.UNCHANGED);
    } else if (value instanceof Value measured) {
      writeMeasured(measured);
    } else if (value instanceof Record || !writePlain(value, before)) {
      writeRecord(SubstituteRecords.of(value), before);
    }
  }

  /** Returns whether it is of a type that has a tag of its own. */
  private boolean writePlain(Object value, @Nullable Object before) {
    if (value instanceof Long number) {
      put(ValueTag.LONG);
      putSigned(number - (before instanceof Long last ? last : 0));
    } else if (value instanceof Boolean yes) {
      put(yes ? ValueTag.TRUE : ValueTag.FALSE);
    } else if (value instanceof Integer number) {
      put(ValueTag.INT);
      putSigned(number);
    } else if (value instanceof Double number) {
      put(ValueTag.DOUBLE);
      putBits(Double.doubleToLongBits(number));
    } else if (value instanceof String text) {
      put(ValueTag.TEXT);
      putText(text);
    } else if (value instanceof Enum<?> constant) {
      put(ValueTag.CONSTANT);
      putText(RecordedClass.nameOf(constant.getDeclaringClass()));
      putText(constant.name());
    } else if (value instanceof StateCopy state) {
      writeState(state);
    } else if (value instanceof Collection<?> items) {
      writeItems(items, items instanceof List && before instanceof List<?> last ? last : List.of());
    } else if (value instanceof Map<?, ?> entries) {
      writeEntries(entries, before instanceof Map<?, ?> last ? last : Map.of());
    } else {
      return false;
    }
    return true;
  }

  private void writeMeasured(Value value) {
    if (!value.isValid()) {
      put(ValueTag.ABSENT);
      putText(value.absence().orElseThrow().name());
      return;
    }
    long bits = Double.doubleToLongBits(value.get());
    int slot = ValueTag.slotOf(bits);
    if (numbers[slot] == bits) {
      put(ValueTag.KNOWN_NUMBER + (slot >> Byte.SIZE));
      put(slot);
    } else {
      numbers[slot] = bits;
      put(ValueTag.NUMBER);
      putBits(bits);
    }
  }

  private void writeItems(Collection<?> items, List<?> before) {
    put(items instanceof Set ? ValueTag.SET : ValueTag.LIST);
    putCount(items.size());
    int i = 0;
    for (Object item : StableOrder.items(items)) {
      write(item, i < before.size() ? before.get(i) : null);
      i++;
    }
  }

  private void writeEntries(Map<?, ?> entries, Map<?, ?> before) {
    put(ValueTag.MAP);
    putCount(entries.size());
    for (Object key : StableOrder.keys(entries)) {
      write(key, null);
      write(entries.get(key), before.get(key));
    }
  }

  private void writeRecord(Object value, @Nullable Object inSamePlace) {
    if (!(value instanceof Record)) {
      throw new IllegalArgumentException("a record holds a " + value.getClass().getName());
    }
    RecordedClass recorded = RecordedClass.of(value.getClass());
    Object before = previous.of(recorded, inSamePlace);
    put(ValueTag.RECORD);
    putClass(recorded);
    for (int i = 0; i < recorded.fields.size(); i++) {
      write(recorded.part(value, i), before == null ? null : recorded.part(before, i));
    }
    previous.note(recorded, value);
  }

  private void writeState(StateCopy state) {
    Integer known = states.putIfAbsent(state, states.size());
    if (known != null) {
      put(ValueTag.SAME_STATE);
      putCount(known);
      return;
    }
    put(ValueTag.STATE);
    putClass(state.recorded);
    for (Object part : state.parts) {
      write(part, null);
    }
  }

  private void putClass(RecordedClass recorded) {
    if (putIndex(classes, recorded)) {
      putText(RecordedClass.nameOf(recorded.type));
      putCount(recorded.fields.size());
      recorded.fields.forEach(field -> putText(field.getName()));
    }
  }

  /** By its chars, since a device's text may hold half of a surrogate pair. */
  private void putText(String text) {
    if (putIndex(texts, text)) {
      putCount(text.length());
      text.chars().forEach(this::putCount);
    }
  }

  /** Returns whether it is new, and so has to follow its number. */
  private <T> boolean putIndex(Map<T, Integer> table, T entry) {
    Integer known = table.get(entry);
    putCount(known == null ? table.size() : known);
    if (known == null) {
      table.put(entry, table.size());
    }
    return known == null;
  }

  private void putSigned(long number) {
    putCount((number << 1) ^ (number >> (Long.SIZE - 1)));
  }

  private void putCount(long count) {
    long rest = count;
    for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
      put((int) rest | 0x80);
    }
    put((int) rest);
  }

  private void putBits(long bits) {
    for (int shift = Long.SIZE - Byte.SIZE; shift >= 0; shift -= Byte.SIZE) {
      put((int) (bits >> shift));
    }
  }

  private void put(int lowByte) {
    if (length == bytes.length) {
      bytes = Arrays.copyOf(bytes, length + length / 2);
    }
    bytes[length++] = (byte) lowByte;
  }
}
