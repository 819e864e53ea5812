package bms.tests.switching;

import bms.api.time.Clock;
import java.util.HexFormat;

/**
 * It tells its settings apart from its MOSFETs' states, and takes a write only after command 05.
 */
final class JkBoard extends Board {
  private boolean unlocked;

  JkBoard(Clock clock) {
    super(clock);
  }

  @Override
  public String protocol() {
    return "jk";
  }

  @Override
  public byte[] answer(byte[] request) {
    int command = request[8];
    boolean mayWrite = unlocked;
    unlocked = command == 5;
    if (command == 2 && mayWrite) {
      order(request[11] == (byte) 0xAB ? charge : discharge, request[12] == 1);
      return frame(command, "%02X".formatted(request[11]));
    }
    return command == 6 ? frame(command, tags()) : frame(command, "00");
  }

  private String tags() {
    StringBuilder tags = new StringBuilder("79%02X".formatted(3 * CELLS));
    for (int cell = 1; cell <= CELLS; cell++) {
      tags.append("%02X".formatted(cell)).append(words(millivolts));
    }
    int current = Math.abs(centiamperes()) | (centiamperes() > 0 ? 0x8000 : 0);
    return tags
        + ("80" + temperature() + "81" + temperature() + "82" + temperature())
        + ("83" + words(CELLS * millivolts / 10) + "84" + words(current) + "8532")
        + ("8A" + words(CELLS) + "8B" + words(reportsOvervoltage() ? 1 << 10 : 0))
        + ("8C" + words(mosfetBits()) + "AA" + words(0, 100))
        + "AB%02XAC%02XC001".formatted(charge.isEnabled() ? 1 : 0, discharge.isEnabled() ? 1 : 0);
  }

  private static byte[] frame(int command, String data) {
    String body =
        "4E57%s00000000%02X0001%s0000000068"
            .formatted(words(18 + data.length() / 2), command, data);
    return HexFormat.of().parseHex(body + words(0, sum(HexFormat.of().parseHex(body))));
  }

  /** Above 100 it counts degrees of frost. */
  private String temperature() {
    return words(celsius < 0 ? 100 - celsius : celsius);
  }
}
