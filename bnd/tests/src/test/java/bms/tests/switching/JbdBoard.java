package bms.tests.switching;

import bms.api.time.Clock;
import java.util.HexFormat;
import java.util.List;

/** One register sets both MOSFETs, and one bit tells that either is locked. */
final class JbdBoard extends Board {
  JbdBoard(Clock clock) {
    super(clock);
  }

  @Override
  public String protocol() {
    return "jbd";
  }

  @Override
  public byte[] answer(byte[] request) {
    int register = request[2] & 0xFF;
    if (register == 0xE1) {
      note(
          List.of("release both", "block charge", "block discharge", "block both").get(request[5]));
      charge.order((request[5] & 1) == 0);
      discharge.order((request[5] & 2) == 0);
      return frame(register, refuses ? 0x80 : 0, "");
    }
    return switch (register) {
      case 3 -> frame(register, 0, status());
      case 4 -> frame(register, 0, words(millivolts).repeat(CELLS));
      default -> frame(register, 0, "54455354");
    };
  }

  private String status() {
    int locked = charge.isEnabled() && discharge.isEnabled() ? 0 : 1 << 12;
    int flags = locked | (reportsOvervoltage() ? 1 : 0);
    return words(CELLS * millivolts / 10, centiamperes(), 5000, 10000, 7, 0, 0, 0, flags)
        + "1032%02X%02X01".formatted(mosfetBits(), CELLS)
        + words(2731 + 10 * celsius);
  }

  private static byte[] frame(int register, int status, String data) {
    String summed = "%02X%02X%s".formatted(status, data.length() / 2, data);
    String check = words(-sum(HexFormat.of().parseHex(summed)));
    return HexFormat.of().parseHex("DD%02X%s%s77".formatted(register, summed, check));
  }
}
