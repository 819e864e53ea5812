package bms.serial.battery.codec;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.HexFormat;
import java.util.Optional;

/**
 * A frame of the family that Pylontech, PACE and Seplos share.
 *
 * @param code CID2: the command of a request, or the result of a reply
 */
record AsciiFrame(int version, int address, int code, Bytes info) {
  /** The characters of a frame without INFO. */
  static final int OVERHEAD = 18;

  private static final int BATTERY = 0x46;
  private static final int HEADER = 13;
  private static final HexFormat HEX = HexFormat.of().withUpperCase();

  /** The characters from a tilde through CR, if the bytes begin so and all between is hex. */
  static Optional<Bytes> delimited(Bytes bytes) {
    if (bytes.length() < OVERHEAD || bytes.u8(0) != '~') {
      return Optional.empty();
    }
    int end = 1;
    while (end < bytes.length() && HexFormat.isHexDigit(bytes.u8(end))) {
      end++;
    }
    boolean closed = end < bytes.length() && bytes.u8(end) == '\r' && end + 1 >= OVERHEAD;
    return closed ? Optional.of(bytes.slice(0, end + 1)) : Optional.empty();
  }

  /** The frame with which the bytes begin, if its length and its checksum hold. */
  static Optional<AsciiFrame> sound(Bytes bytes) {
    return delimited(bytes)
        .flatMap(
            characters ->
                unchecked(characters)
                    .filter(
                        frame -> frame.characters().text().equalsIgnoreCase(characters.text())));
  }

  /**
   * As {@link #sound}, but without the checks and even without the CR, for another program's
   * request.
   */
  static Optional<AsciiFrame> unchecked(Bytes bytes) {
    return delimited(bytes)
        .or(() -> delimited(bytes.plus(Bytes.of('\r'))))
        .map(it -> Bytes.copyOf(HEX.parseHex(it.slice(1, (it.length() - 2) / 2 * 2).text())))
        .filter(it -> it.u8(2) == BATTERY)
        .map(
            it ->
                new AsciiFrame(
                    it.u8(0), it.u8(1), it.u8(3), it.slice(HEADER / 2, it.length() - 8)));
  }

  Bytes characters() {
    int length = 2 * info.length();
    int lengthCheck = -(length + (length >> 4) + (length >> 8)) & 0xF;
    Bytes inner = Bytes.of(version, address, BATTERY, code).plusWord(lengthCheck << 12 | length);
    String body = HEX.formatHex(inner.plus(info).toArray());
    String checksum = HEX.toHexDigits((short) -body.chars().sum());
    return Bytes.copyOf(("~" + body + checksum + "\r").getBytes(ISO_8859_1));
  }
}
