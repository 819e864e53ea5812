package bms.transport.sim.ata6870.chip;

import java.util.HexFormat;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The bytes on MOSI under one chip select: identification, control, data, checksum (7.6.4.1). */
public final class SpiFrame {
  public static final int ID_BYTES = 2;
  public static final int DATA_START = 3;

  private static final int LONGEST_SHOWN = 18;

  /** The polynomial x^8 + x^2 + x + 1. */
  private static final int POLYNOMIAL = 0x107;

  /**
   * The CRC register after eight clocks with zero input. The byte shifted in is then added by XOR.
   */
  private static final int[] CLOCKED =
      IntStream.range(0, 256).map(SpiFrame::clockedEightTimes).toArray();

  private final byte[] bytes;

  public SpiFrame(byte[] bytes) {
    this.bytes = bytes;
  }

  /** The shift register of figure 7-27, after the control byte, the data and a zero byte. */
  public static int checksum(int control, byte[] frame, int dataBytes) {
    int remainder = control;
    for (int i = 0; i <= dataBytes; i++) {
      int next = i < dataBytes ? frame[DATA_START + i] : 0;
      remainder = CLOCKED[remainder] ^ (next & 0xFF);
    }
    return remainder;
  }

  private static int clockedEightTimes(int content) {
    int remainder = content;
    for (int clock = 0; clock < 8; clock++) {
      remainder <<= 1;
      remainder ^= (remainder >> 8) * POLYNOMIAL;
    }
    return remainder;
  }

  /** The checksum that belongs to this frame's own control and data bytes. */
  public int checksum(Register register) {
    return checksum(control(), bytes, register.bytes);
  }

  public int length() {
    return bytes.length;
  }

  /** The identification field. Each chip looks at bit 0 and passes on the rest (7.6.4.2). */
  public int identification() {
    return bytes.length < ID_BYTES ? 0 : (at(0) << 8) | at(1);
  }

  public boolean hasControl() {
    return bytes.length > ID_BYTES;
  }

  /** Whether it asks this chip, counted from 1, to do something. */
  public boolean addresses(int chip) {
    return hasControl() && RegisterBits.any(identification() >> (chip - 1), 1);
  }

  public int control() {
    return at(ID_BYTES);
  }

  public int address() {
    return control() >> 1;
  }

  public boolean isWrite() {
    return hasControl() && RegisterBits.any(control(), 1);
  }

  /** The register, if there is one at the address and it can be used in this direction. */
  public @Nullable Register target() {
    Register register = hasControl() ? Register.at(address()) : null;
    return register != null && register.allows(isWrite()) ? register : null;
  }

  /** How many bytes follow the register's data: 1 for a checksum, negative if data is missing. */
  public int surplus(Register register) {
    return bytes.length - DATA_START - register.bytes;
  }

  public int value(Register register) {
    return register.bytes == 1 ? at(DATA_START) : (at(DATA_START) << 8) | at(DATA_START + 1);
  }

  public int lastByte() {
    return at(bytes.length - 1);
  }

  /** A copy with one bit inverted; see {@link #flip}. */
  public SpiFrame flipped(int bit) {
    byte[] copy = bytes.clone();
    flip(copy, bit);
    return new SpiFrame(copy);
  }

  /** Inverts a bit, if the frame has it. Bit 0 is the first of the data field on the wire. */
  public static void flip(byte[] frame, int bit) {
    int index = DATA_START + bit / 8;
    if (index < frame.length) {
      frame[index] = (byte) (frame[index] ^ (0x80 >> (bit % 8)));
    }
  }

  private int at(int index) {
    return bytes[index] & 0xFF;
  }

  @Override
  public String toString() {
    int shown = Math.min(bytes.length, LONGEST_SHOWN);
    return HexFormat.ofDelimiter(" ").withUpperCase().formatHex(bytes, 0, shown)
        + (shown < bytes.length ? " ..." : "");
  }
}
