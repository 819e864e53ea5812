package bms.tests.switching;

import static java.nio.charset.StandardCharsets.US_ASCII;

import bms.api.time.Clock;

/** It refuses to block one MOSFET while the other is blocked, and does not tell its settings. */
final class PaceBoard extends Board {
  private static final int REFUSED = 9;

  private final int address;

  /** A neighbour whose late reply comes in place of each of its own alarm replies. */
  PaceBoard overheard = this;

  PaceBoard(Clock clock, int address) {
    super(clock);
    this.address = address;
  }

  @Override
  public String protocol() {
    return "pace";
  }

  @Override
  public int address() {
    return address;
  }

  @Override
  public byte[] answer(byte[] request) {
    String text = new String(request, US_ASCII);
    if (Integer.parseInt(text.substring(3, 5), 16) != address) {
      return SILENCE;
    }
    boolean conducts = text.startsWith("00", 13);
    return switch (text.substring(7, 9)) {
      case "42" -> frame(0, measurements());
      case "44" -> overheard.frame(0, overheard.alarms());
      case "9A" -> take(charge, discharge, conducts);
      case "9B" -> take(discharge, charge, conducts);
      default -> frame(4, "");
    };
  }

  private byte[] take(Switch mosfet, Switch other, boolean conducts) {
    if (refuses || (!conducts && !other.isEnabled())) {
      note("refused");
      return frame(REFUSED, "");
    }
    order(mosfet, conducts);
    return frame(0, "");
  }

  private String measurements() {
    return "00%02X%02X".formatted(address, CELLS)
        + words(millivolts).repeat(CELLS)
        + "06"
        + words(2730 + 10 * celsius).repeat(6)
        + words(centiamperes(), CELLS * millivolts, 5000)
        + "03"
        + words(10000, 7, 10000);
  }

  private String alarms() {
    return "00%02X%02X".formatted(address, CELLS)
        + "00".repeat(CELLS)
        + "06"
        + "00".repeat(6 + 3)
        + "%02X00%02X".formatted(reportsOvervoltage() ? 1 : 0, mosfetBits() << 1)
        + "00".repeat(6);
  }

  private byte[] frame(int result, String info) {
    int length = info.length();
    int nibble = -((length >> 8) + (length >> 4 & 15) + (length & 15)) & 15;
    String body = "25%02X46%02X%X%03X%s".formatted(address, result, nibble, length, info);
    return ("~" + body + words(-sum(body.getBytes(US_ASCII))) + "\r").getBytes(US_ASCII);
  }
}
