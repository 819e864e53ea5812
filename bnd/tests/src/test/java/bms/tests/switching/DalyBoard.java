package bms.tests.switching;

import bms.api.time.Clock;
import java.util.HexFormat;

/** It has a command for each MOSFET, and does not tell its settings. */
final class DalyBoard extends Board {
  private final int address;

  DalyBoard(Clock clock, int address) {
    super(clock);
    this.address = address;
  }

  @Override
  public String protocol() {
    return "daly";
  }

  @Override
  public int address() {
    return address;
  }

  @Override
  public byte[] answer(byte[] request) {
    if (request[1] != 0x3F + address) {
      return SILENCE;
    }
    int command = request[2] & 0xFF;
    int state = centiamperes() == 0 ? 0 : centiamperes() > 0 ? 1 : 2;
    String three = words(millivolts).repeat(3);
    return switch (command) {
      case 0x50 -> frames(command, "%08X".formatted(100_000));
      case 0x90 ->
          frames(command, words(CELLS * millivolts / 100, 0, 30_000 - centiamperes() / 10, 500));
      case 0x93 ->
          frames(
              command,
              "%02X%02X%02X00%08X".formatted(state, mosfetBits() & 1, mosfetBits() >> 1, 50_000));
      case 0x94 -> frames(command, "%02X01".formatted(CELLS));
      case 0x95 -> frames(command, "01" + three, "02" + three);
      case 0x96 -> frames(command, "01%02X".formatted(celsius + 40));
      case 0x98 -> frames(command, reportsOvervoltage() ? "02" : "00");
      case 0xD9, 0xDA -> take(command, request[4]);
      default -> frames(command, "");
    };
  }

  private byte[] take(int command, int on) {
    if (losesOrders) {
      return SILENCE;
    }
    order(command == 0xDA ? charge : discharge, on == 1);
    return frames(command, "%02X".formatted(on));
  }

  private byte[] frames(int command, String... data) {
    StringBuilder all = new StringBuilder();
    for (String each : data) {
      String body = "A5%02X%02X08%-16s".formatted(address, command, each).replace(' ', '0');
      all.append(body).append("%02X".formatted(sum(HexFormat.of().parseHex(body)) & 0xFF));
    }
    return HexFormat.of().parseHex(all);
  }
}
