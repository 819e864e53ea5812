package bms.core.runtime.recording;

/** The first byte of each value in a recording. The numbers are stored; see docs/formats.md. */
final class ValueTag {
  static final int NULL = 0;
  static final int UNCHANGED = 1;
  static final int FALSE = 2;
  static final int TRUE = 3;
  static final int INT = 4;
  static final int LONG = 5;
  static final int DOUBLE = 6;
  static final int NUMBER = 7;
  static final int ABSENT = 8;
  static final int TEXT = 9;
  static final int CONSTANT = 10;
  static final int LIST = 11;
  static final int SET = 12;
  static final int MAP = 13;
  static final int RECORD = 14;
  static final int STATE = 15;
  static final int SAME_STATE = 16;

  /** From here on, a tag and the next byte name the slot of a number that came before. */
  static final int KNOWN_NUMBER = 0x80;

  private static final int SLOT_BITS = 10;
  static final int SLOTS = 1 << SLOT_BITS;

  private ValueTag() {}

  /** A converter gives the same few numbers over and over, so most are found in their slot. */
  static int slotOf(long bits) {
    return (int) ((bits * 0x9E3779B97F4A7C15L) >>> (Long.SIZE - SLOT_BITS));
  }
}
