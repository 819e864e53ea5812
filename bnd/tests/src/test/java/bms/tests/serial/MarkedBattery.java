package bms.tests.serial;

import static java.nio.charset.StandardCharsets.US_ASCII;

import bms.api.log.SerialCapture;
import bms.api.log.SerialCapture.Exchange;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Captures of a resting battery of 16 cells at 25 °C, written from the protocols' descriptions. Its
 * cells 1 and 16 tell which battery it is, and cells 2 and 15 tell when it was asked.
 */
enum MarkedBattery {
  PYLONTECH(2, 0.05) {
    @Override
    List<Exchange> poll(int[] cells) {
      String tail = words(0, sum(cells), 30_000) + "02" + words(50_000, 7);
      return List.of(
          ascii("20", "42", "0002" + "10" + words(cells) + "05" + words(2981).repeat(5) + tail),
          ascii("20", "44", "0002" + states(5) + "000000" + "0006000000"),
          ascii("20", "92", "02" + words(56_800, 48_000, 250, -250) + "C0"));
    }
  },

  PACE(0, 0.05) {
    @Override
    List<Exchange> poll(int[] cells) {
      String tail = words(0, sum(cells), 3000) + "03" + words(5000, 7, 5000);
      return List.of(
          ascii("25", "42", "0000" + "10" + words(cells) + "06" + words(2980).repeat(6) + tail),
          ascii("25", "44", "0000" + states(6) + "000000" + "000006000000000000"));
    }
  },

  SEPLOS(0, 0.05) {
    @Override
    List<Exchange> poll(int[] cells) {
      int volts = sum(cells) / 10;
      String tail =
          words(0, volts, 3000) + "0A" + words(5000, 600, 5000, 7, 1000, volts, 0, 0, 0, 0);
      String flags = "00".repeat(6) + "03" + "0000" + "10" + "00".repeat(10);
      return List.of(
          ascii("20", "42", "0000" + "10" + words(cells) + "06" + words(2981).repeat(6) + tail),
          ascii("20", "44", "0000" + states(6) + "0000" + "14" + flags));
    }
  },

  DALY(1, 0.02) {
    @Override
    List<Exchange> poll(int[] cells) {
      int[] padded = Arrays.copyOf(cells, 18);
      String[] frames = new String[6];
      Arrays.setAll(
          frames, i -> "0" + (i + 1) + words(Arrays.copyOfRange(padded, 3 * i, 3 * i + 3)));
      return List.of(
          daly("90", words(sum(cells) / 100, 0, 30_000, 600)),
          daly("93", "00010100" + words(0, 30_000)),
          daly("94", "1002000000" + words(7)),
          daly("95", frames),
          daly("96", "014141"),
          daly("97", ""),
          daly("98", ""));
    }

    @Override
    List<Exchange> identity() {
      return List.of(daly("50", words(0, 50_000)));
    }
  },

  JBD(0, 0) {
    @Override
    List<Exchange> poll(int[] cells) {
      String figures = words(sum(cells) / 10, 0, 3000, 5000, 7, 0, 0, 0, 0);
      return List.of(
          jbd("03", figures + "103C03" + "1002" + words(2981, 2981)), jbd("04", words(cells)));
    }

    @Override
    List<Exchange> identity() {
      return List.of(jbd("05", "4D616465207570"));
    }
  };

  static final int BASE_MILLIVOLTS = 3200;

  /** After so many seconds the cells that tell the time start again. */
  static final int CLOCK_SECONDS = 200;

  private static final HexFormat HEX = HexFormat.of().withUpperCase();

  final int firstAddress;

  /** The least pause before a request that the protocol's description gives. */
  final double gapSeconds;

  MarkedBattery(int firstAddress, double gapSeconds) {
    this.firstAddress = firstAddress;
    this.gapSeconds = gapSeconds;
  }

  /** The exchanges that a whole reading takes. */
  abstract List<Exchange> poll(int[] cells);

  /** What is asked only once. */
  List<Exchange> identity() {
    String text = HEX.formatHex("%-32s".formatted("MADE UP").getBytes(US_ASCII));
    return this == PACE
        ? List.of(ascii("25", "C1", text.substring(0, 40)), ascii("25", "C2", "30".repeat(40)))
        : List.of(ascii("20", "51", text));
  }

  String protocol() {
    return name().toLowerCase(Locale.ROOT);
  }

  SerialCapture capture(int battery, int second) {
    List<Exchange> exchanges = new ArrayList<>(poll(cells(battery, second)));
    exchanges.addAll(identity());
    return new SerialCapture(protocol(), OptionalInt.empty(), OptionalInt.empty(), "", exchanges);
  }

  /** The least time of one poll: ten bits for each byte, and a gap before each request. */
  double floorSeconds(int baud) {
    return poll(cells(0, 0)).stream()
        .mapToDouble(it -> gapSeconds + 10.0 * (it.request().length + it.reply().length) / baud)
        .sum();
  }

  private static int[] cells(int battery, int second) {
    int[] cells = new int[16];
    Arrays.fill(cells, BASE_MILLIVOLTS + CLOCK_SECONDS / 2);
    cells[0] = BASE_MILLIVOLTS + battery;
    cells[15] = cells[0];
    cells[1] = BASE_MILLIVOLTS + second % CLOCK_SECONDS;
    cells[14] = cells[1];
    return cells;
  }

  private static int sum(int[] numbers) {
    return IntStream.of(numbers).sum();
  }

  private static String words(int... numbers) {
    return IntStream.of(numbers)
        .mapToObj(it -> HEX.toHexDigits((short) it))
        .collect(Collectors.joining());
  }

  private static String states(int sensors) {
    return "10" + "00".repeat(16) + "0" + sensors + "00".repeat(sensors);
  }

  Exchange ascii(String version, String command, String info) {
    String address = "0" + firstAddress;
    String head = version + address + "46";
    return new Exchange(asciiFrame(head + command, address), asciiFrame(head + "00", info));
  }

  private static byte[] asciiFrame(String head, String info) {
    int length = info.length();
    int check = -(length + (length >> 4) + (length >> 8)) & 0xF;
    String body = head + words(check << 12 | length) + info;
    return ("~" + body + words(-body.chars().sum()) + "\r").getBytes(US_ASCII);
  }

  private static Exchange daly(String command, String... frames) {
    String reply =
        Arrays.stream(frames)
            .map(it -> dalyFrame("01" + command, it))
            .collect(Collectors.joining());
    return new Exchange(HEX.parseHex(dalyFrame("40" + command, "")), HEX.parseHex(reply));
  }

  private static String dalyFrame(String head, String data) {
    String body = "A5" + head + "08" + data + "0".repeat(16 - data.length());
    return body + HEX.toHexDigits((byte) ScriptedBatteries.sum(HEX.parseHex(body)));
  }

  private static Exchange jbd(String register, String data) {
    return new Exchange(
        jbdFrame("A5", register + "00"),
        jbdFrame(register, "00" + HEX.toHexDigits((byte) (data.length() / 2)) + data));
  }

  private static byte[] jbdFrame(String head, String body) {
    return HEX.parseHex(
        "DD" + head + body + words(-ScriptedBatteries.sum(HEX.parseHex(body))) + "77");
  }
}
