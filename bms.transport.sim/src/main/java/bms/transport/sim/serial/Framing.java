package bms.transport.sim.serial;

import java.util.HexFormat;
import java.util.Optional;

/**
 * Where a family of protocols has its address, command and checksum. The simulator knows no more of
 * them, and shares no code with the codecs that it tests.
 */
interface Framing {
  /** The address of a device whose framing has none. */
  int UNADDRESSED = 0;

  HexFormat HEX = HexFormat.of().withUpperCase();

  /**
   * A request, less the bytes in which equal requests may differ.
   *
   * @param command in hexadecimal, with the data of an order
   */
  record Request(int address, String command) {}

  static Framing of(String protocol) {
    return switch (protocol) {
      case "pylontech", "pace", "seplos" -> AsciiFraming.ASCII;
      case "jk-modbus" -> ModbusFraming.MODBUS;
      case "jbd" -> BinaryFraming.JBD;
      case "jk" -> BinaryFraming.JK;
      case "daly" -> BinaryFraming.DALY;
      default -> BinaryFraming.UNKNOWN;
    };
  }

  /** Empty if these bytes are no request of this framing. The checksum is not looked at. */
  Optional<Request> parse(byte[] request);

  /** Whether a request that could be parsed has the right length and checksum. */
  boolean isSound(byte[] request);

  /** Whether a frame can carry this address. */
  default boolean hasAddress(int address) {
    return false;
  }

  /** The reply as a device at that address would send it. A wrong checksum stays wrong. */
  default byte[] readdress(byte[] reply, String command, int address) {
    return reply;
  }

  static int sum(byte[] bytes, int from, int to) {
    int sum = 0;
    for (int i = from; i < to; i++) {
      sum += bytes[i] & 0xFF;
    }
    return sum;
  }

  /** Two bytes, the high one first. */
  static int word(byte[] bytes, int at) {
    return (bytes[at] & 0xFF) << 8 | (bytes[at + 1] & 0xFF);
  }
}
