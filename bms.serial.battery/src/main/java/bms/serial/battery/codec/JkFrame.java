package bms.serial.battery.codec;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** A whole frame of JK's protocol that begins with 4E 57. */
record JkFrame(Bytes bytes) {
  static final int CELLS = 0x79;
  static final int REQUEST = 0;
  static final int REPLY = 1;
  static final int UNSOLICITED = 2;

  private static final Bytes START = Bytes.of(0x4E, 0x57);
  private static final int END = 0x68;
  private static final int HEADER = 11;
  private static final int OVERHEAD = 20;
  private static final int LONGEST = 1024;
  private static final int PASSWORD = 0xB2;

  /** The password, the device's number and the maker's number. */
  private static final Set<Integer> PRIVATE_TAGS = Set.of(PASSWORD, 0xB4, 0xBA);

  /** A tag's value, and where it lies in the frame. */
  record Tag(int id, int offset, Bytes value) {}

  static JkFrame request(int command, int source, Bytes data) {
    return of(Bytes.of(0, 0, 0, 0, command, source, REQUEST), data);
  }

  private static JkFrame of(Bytes header, Bytes data) {
    Bytes start = START.plusWord(OVERHEAD - 2 + data.length());
    return withChecksum(start.plus(header).plus(data).plus(Bytes.of(0, 0, 0, 0, END)));
  }

  private static JkFrame withChecksum(Bytes summed) {
    return new JkFrame(summed.plusWord(0).plusWord(summed.sum()));
  }

  /** The frame with which the bytes begin, be it sound or not. */
  static Optional<JkFrame> delimited(Bytes bytes) {
    int length = bytes.startsWith(START) && bytes.has(2, 2) ? bytes.u16(2) + 2 : 0;
    return length >= OVERHEAD && length <= Math.min(LONGEST, bytes.length())
        ? Optional.of(new JkFrame(bytes.slice(0, length)))
        : Optional.empty();
  }

  boolean isSound() {
    int length = bytes.length();
    return bytes.u8(length - 5) == END && bytes.u16(length - 2) == (summed().sum() & 0xFFFF);
  }

  private Bytes summed() {
    return bytes.slice(0, bytes.length() - 4);
  }

  int command() {
    return bytes.u8(8);
  }

  int type() {
    return bytes.u8(10);
  }

  Bytes data() {
    return bytes.slice(HEADER, bytes.length() - OVERHEAD);
  }

  /** The frame's tags. If one has an unknown width, only the tags that surely come before it. */
  List<Tag> tags() {
    List<Tag> tags = new ArrayList<>();
    Bytes data = data();
    for (int at = 0; at < data.length(); ) {
      int id = data.u8(at);
      int width = id == CELLS && data.has(at + 1, 1) ? 1 + data.u8(at + 1) : width(id);
      if (id < CELLS || !data.has(at + 1, width)) {
        return beforeDoubt(tags);
      }
      tags.add(new Tag(id, HEADER + at + 1, data.slice(at + 1, width)));
      at += 1 + width;
    }
    return tags;
  }

  /**
   * Keeps the tags whose numbers ascend, except the last of them, whose width may be the wrong one.
   */
  private static List<Tag> beforeDoubt(List<Tag> tags) {
    int sure = 0;
    while (sure + 1 < tags.size() && tags.get(sure).id() < tags.get(sure + 1).id()) {
      sure++;
    }
    return tags.subList(0, sure);
  }

  private static int width(int tag) {
    return switch (tag) {
      case 0x85, 0x86, 0x9D, 0xA9, 0xAB, 0xAC, 0xAE, 0xAF, 0xB1, 0xB3, 0xB8, 0xC0 -> 1;
      case 0x89, 0xAA, 0xB5, 0xB6, 0xB9 -> 4;
      case 0xB4 -> 8;
      case 0xB2 -> 10;
      case 0xB7 -> 15;
      case 0xBA -> 24;
      default -> 2;
    };
  }

  /**
   * The frame with its private tags zeroed. If not all tags can be parsed, it is cut before the
   * password.
   */
  Bytes publishable() {
    List<Tag> tags = tags();
    if (data().length() > 2 && lengthOf(tags) < data().length()) {
      List<Tag> early = tags.stream().takeWhile(it -> it.id() < PASSWORD).toList();
      return early.isEmpty()
          ? Bytes.of()
          : of(bytes.slice(4, HEADER - 4), data().slice(0, lengthOf(early))).bytes();
    }
    Bytes shown = summed();
    for (Tag tag : tags) {
      if (PRIVATE_TAGS.contains(tag.id())) {
        shown = shown.zeroed(tag.offset(), tag.value().length());
      }
    }
    return withChecksum(shown).bytes();
  }

  private static int lengthOf(List<Tag> tags) {
    return tags.stream().mapToInt(it -> 1 + it.value().length()).sum();
  }
}
