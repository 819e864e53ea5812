package bms.tests.serial;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Devices that answer as their makers' documents say, without the codecs. Each has four cells of
 * 3.301 to 3.304 V, 13.2 V, 100 Ah, and takes 2 A. Its count of cycles tells it from the others.
 */
final class ScriptedBatteries {
  static final byte[] NOTHING = new byte[0];
  static final String PASSWORD = "swordfish";
  static final String SERIAL = "SN4711SN4711";

  private static final String CELLS = "0CE50CE60CE70CE8";

  private ScriptedBatteries() {}

  /** Its own limits are 14.2 V, 25 A in and 40 A out. A master also answers for a stack. */
  static UnaryOperator<byte[]> pylontech(int address, int stack) {
    IntFunction<String> pack =
        cycles -> "04" + CELLS + "020BA50BA5" + "00143390C35002C350%04X".formatted(cycles);
    return request ->
        switch (asciiCommand(request, 0x20, address)) {
          case "" -> NOTHING;
          case "42" -> measurements(request, 0x20, address, stack, pack);
          case "92" -> ascii(0x20, address, 0, "%02X37782EE000FAFE70C0".formatted(address));
          default -> ascii(0x20, address, 4, "");
        };
  }

  static UnaryOperator<byte[]> seplos(int address) {
    IntFunction<String> pack =
        cycles ->
            "04"
                + CELLS
                + "06"
                + "0BA5".repeat(6)
                + "00C8052813880A271001F42710%04X03E80528".formatted(cycles)
                + "00".repeat(8);
    return request ->
        switch (asciiCommand(request, 0x20, address)) {
          case "" -> NOTHING;
          case "42" -> measurements(request, 0x20, address, 0, pack);
          default -> ascii(0x20, address, 4, "");
        };
  }

  static UnaryOperator<byte[]> pace(int address) {
    return request -> pace(request, address, address, 0);
  }

  /** On RS-232 it answers to any address, and only FF reaches the others of its stack. */
  static UnaryOperator<byte[]> paceConsole(int stack) {
    return request ->
        IntStream.range(0, 16)
            .mapToObj(asked -> pace(request, asked, 1, stack))
            .reduce(NOTHING, ScriptedBatteries::join);
  }

  private static byte[] pace(byte[] request, int asked, int address, int stack) {
    IntFunction<String> pack =
        cycles ->
            "04" + CELLS + "06" + "0BA4".repeat(6) + "00C833901388032710%04X2710".formatted(cycles);
    return switch (asciiCommand(request, 0x25, asked)) {
      case "" -> NOTHING;
      case "42" -> measurements(request, 0x25, address, stack, pack);
      case "C2" -> ascii(0x25, address, 0, hex("%-40s".formatted(SERIAL + address)));
      default -> ascii(0x25, address, 4, "");
    };
  }

  private static byte[] measurements(
      byte[] request, int version, int address, int stack, IntFunction<String> pack) {
    if (!new String(request, ISO_8859_1).startsWith("FF", 13)) {
      return ascii(version, address, 0, "00%02X".formatted(address) + pack.apply(address));
    }
    String packs =
        IntStream.range(address, address + stack).mapToObj(pack).collect(Collectors.joining());
    return stack == 0 ? NOTHING : ascii(version, address, 0, "00%02X".formatted(stack) + packs);
  }

  /** Empty if the request is for another. */
  private static String asciiCommand(byte[] request, int version, int address) {
    String text = new String(request, ISO_8859_1);
    return text.startsWith("~%02X%02X46".formatted(version, address)) ? text.substring(7, 9) : "";
  }

  static byte[] ascii(int version, int address, int code, String info) {
    int length = info.length();
    int check = -((length >> 8) + (length >> 4) + length) & 0xF;
    String body = "%02X%02X46%02X%X%03X%s".formatted(version, address, code, check, length, info);
    return "~%s%04X\r".formatted(body, -body.chars().sum() & 0xFFFF).getBytes(ISO_8859_1);
  }

  static UnaryOperator<byte[]> jbd() {
    return request -> {
      if (request.length != 7 || request[0] != (byte) 0xDD || request[1] != (byte) 0xA5) {
        return NOTHING;
      }
      return jbdFrame(
          request[2],
          switch (request[2]) {
            case 3 -> jbdState(0);
            case 4 -> CELLS;
            default -> hex("BOARD");
          });
    };
  }

  static String jbdState(int protections) {
    return "052800C8138827100007000000020000%04X10320304010BA5".formatted(protections);
  }

  static byte[] jbdFrame(int register, String data) {
    String counted = "00%02X%s".formatted(data.length() / 2, data);
    return bytes("DD%02X%s%04X77".formatted(register, counted, -sum(bytes(counted)) & 0xFFFF));
  }

  static UnaryOperator<byte[]> jk() {
    String tags =
        "790C010CE5020CE6030CE7040CE8"
            + "800019810019820019830528"
            + "8480C885328602870007"
            + "8A00048B00008C0003AA00000064"
            + ("B2" + hex(PASSWORD) + "00")
            + ("BA" + hex(SERIAL + SERIAL))
            + "C001";
    String body = "4E57%04X00000000060001%s00000000680000".formatted(tags.length() / 2 + 18, tags);
    byte[] reply = bytes(body + "%04X".formatted(sum(bytes(body))));
    return request -> request[0] == 0x4E && request[8] == 6 ? reply : NOTHING;
  }

  static UnaryOperator<byte[]> jkModbus(int address) {
    ByteBuffer memory = ByteBuffer.allocate(0x2000);
    memory.put(0x1200, bytes(CELLS)).putInt(0x1240, 0xF).putInt(0x1290, 13_200);
    memory.putInt(0x106C, 4).putInt(0x1070, 1).putInt(0x1074, 1);
    memory.putInt(0x1298, 2000).put(0x12A7, (byte) 50).putInt(0x12AC, 100_000);
    memory.putInt(0x12B0, address).put(0x12B8, (byte) 100).putShort(0x12C0, (short) 0x0101);
    return request -> {
      if (request.length != 8 || request[0] != address || request[1] != 3 || crc(request) != 0) {
        return NOTHING;
      }
      int from = ByteBuffer.wrap(request).getShort(2);
      int count = 2 * request[5];
      byte[] body =
          join(
              new byte[] {(byte) address, 3, (byte) count},
              Arrays.copyOfRange(memory.array(), from, from + count));
      return join(body, new byte[] {(byte) crc(body), (byte) (crc(body) >> 8)});
    };
  }

  /** The usual unit counts down from 30,000 while it charges. */
  static UnaryOperator<byte[]> daly(int board, boolean reversed) {
    return request -> {
      if (request.length != 13 || request[0] != (byte) 0xA5 || request[1] != 0x3F + board) {
        return NOTHING;
      }
      int command = request[2] & 0xFF;
      List<String> frames =
          switch (command) {
            case 0x50 -> List.of("000186A000000C80");
            case 0x90 -> List.of("00840000%04X01F4".formatted(reversed ? 30_020 : 29_980));
            case 0x91 -> List.of("0CE8040CE5010000");
            case 0x92 -> List.of("4101410100000000");
            case 0x93 -> List.of("010101000000C350");
            case 0x94 -> List.of("0401000000%04X00".formatted(board));
            case 0x95 -> List.of("010CE50CE60CE700", "020CE80000000000");
            case 0x96 -> List.of("0141000000000000");
            default -> List.of("0000000000000000");
          };
      return frames.stream()
          .map(data -> bytes("A5%02X%02X08%s".formatted(board, command, data)))
          .map(body -> join(body, new byte[] {(byte) sum(body)}))
          .reduce(NOTHING, ScriptedBatteries::join);
    };
  }

  static byte[] shuntBlock() {
    byte[] block =
        "\r\nPID\t0xA389\r\nV\t13200\r\nI\t2000\r\nSOC\t500\r\nChecksum\t".getBytes(ISO_8859_1);
    return join(block, new byte[] {(byte) -sum(block)});
  }

  static int crc(byte[] bytes) {
    int crc = 0xFFFF;
    for (byte each : bytes) {
      crc ^= each & 0xFF;
      for (int bit = 0; bit < 8; bit++) {
        crc = (crc >> 1) ^ ((crc & 1) * 0xA001);
      }
    }
    return crc;
  }

  static int sum(byte[] bytes) {
    return IntStream.range(0, bytes.length).map(i -> bytes[i] & 0xFF).sum();
  }

  static byte[] join(byte[] first, byte[] second) {
    ByteArrayOutputStream both = new ByteArrayOutputStream();
    both.writeBytes(first);
    both.writeBytes(second);
    return both.toByteArray();
  }

  static byte[] bytes(String hex) {
    return HexFormat.of().parseHex(hex);
  }

  static String hex(String text) {
    return HexFormat.of().withUpperCase().formatHex(text.getBytes(ISO_8859_1));
  }
}
