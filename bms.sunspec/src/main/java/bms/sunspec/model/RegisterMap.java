package bms.sunspec.model;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Builds a SunSpec map, point by point. NaN, and a number that does not fit, become "not
 * implemented".
 */
public final class RegisterMap {
  public static final int BASE = 40_000;
  static final double NONE = Double.NaN;

  private static final int MARKER_HIGH = 0x5375;
  private static final int MARKER_LOW = 0x6E53;
  private static final int UNSIGNED_NONE = 0xFFFF;
  private static final int SIGNED_NONE = 0x8000;

  /** Where a point lies. The scale is the name of its factor's point, or empty. */
  public record Point(int model, String name, String type, int address, int size, String scale) {}

  private final List<Point> points = new ArrayList<>();
  private char[] words = {MARKER_HIGH, MARKER_LOW};
  private int size = words.length;
  private int model;
  private int start;

  /** Begins a model. Its length grows with its points. */
  RegisterMap model(int id) {
    model = id;
    start = size;
    return put("ID", "uint16", "", id).put("L", "uint16", "", 0);
  }

  RegisterMap end() {
    return model(UNSIGNED_NONE);
  }

  RegisterMap count(String name, double number) {
    return put(name, "uint16", "", unsigned(number));
  }

  RegisterMap choice(String name, double number) {
    return put(name, "enum16", "", unsigned(number));
  }

  RegisterMap unsigned(String name, double number, ScaleFactor factor) {
    return put(name, "uint16", factor.name(), unsigned(factor.scale(number)));
  }

  /**
   * A limit beyond the register is rounded down to it, which is the safe side. Zero needs no
   * factor.
   */
  RegisterMap limit(String name, double number, ScaleFactor factor) {
    return put(
        name,
        "uint16",
        factor.name(),
        number == 0
            ? 0
            : unsigned(Math.min(UNSIGNED_NONE - 1, Math.floor(factor.scale(number) + 1e-6))));
  }

  RegisterMap signed(String name, double number, ScaleFactor factor) {
    return put(name, "int16", factor.name(), signed(factor.scale(number)));
  }

  RegisterMap factors(ScaleFactor... factors) {
    for (ScaleFactor factor : factors) {
      put(factor.name(), "sunssf", "", signed(factor.exponent()));
    }
    return this;
  }

  RegisterMap wide(String name, double number) {
    return wide(name, "uint32", number);
  }

  RegisterMap bits(String name, double bits) {
    return wide(name, "bitfield32", bits);
  }

  private RegisterMap wide(String name, String type, double number) {
    long value = number >= 0 && number < 0xFFFF_FFFFL ? (long) number : 0xFFFF_FFFFL;
    return put(name, type, "", (int) (value >> 16), (int) (value & 0xFFFF));
  }

  /** In ASCII, so that cutting it short splits no character. */
  RegisterMap text(String name, int registers, String text) {
    ByteBuffer bytes =
        ByteBuffer.wrap(Arrays.copyOf(text.getBytes(StandardCharsets.US_ASCII), 2 * registers));
    return put(
        name, "string", "", IntStream.range(0, registers).map(i -> bytes.getChar(2 * i)).toArray());
  }

  RegisterMap pads(String... names) {
    for (String name : names) {
      put(name, "pad", "", SIGNED_NONE);
    }
    return this;
  }

  private static int unsigned(double number) {
    return number > -0.5 && number < UNSIGNED_NONE - 0.5 ? (int) Math.round(number) : UNSIGNED_NONE;
  }

  private static int signed(double number) {
    return Math.abs(number) < Short.MAX_VALUE + 0.5
        ? (int) Math.round(number) & 0xFFFF
        : SIGNED_NONE;
  }

  private RegisterMap put(String name, String type, String scale, int... values) {
    points.add(new Point(model, name, type, BASE + size, values.length, scale));
    if (size + values.length + 1 > words.length) {
      words = Arrays.copyOf(words, 2 * (size + values.length + 1));
    }
    for (int value : values) {
      words[size++] = (char) value;
    }
    words[start + 1] = (char) Math.max(0, size - start - 2);
    return this;
  }

  public List<Point> points() {
    return points;
  }

  /** The first address after the map. */
  public int limit() {
    return BASE + size;
  }

  public int at(int address) {
    return words[address - BASE];
  }
}
