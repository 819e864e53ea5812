package bms.transport.sim.inverter;

import bms.api.transport.CanFrame;
import java.nio.charset.StandardCharsets;

/**
 * Victron's own limits for the makes that it recognises. How it recognises them is not published,
 * so any frame that hints at a make counts here.
 */
final class BrandOverrides {
  private static final double ASSUMED_AH = 100;

  private String maker = "";
  private boolean signedPn;
  private boolean sends35c;
  private double capacityAh = ASSUMED_AH;
  private boolean sends379;

  void take(CanFrame frame) {
    switch (frame.id()) {
      case 0x35E -> maker = new String(frame.data(), StandardCharsets.US_ASCII);
      case 0x359 ->
          signedPn = frame.length() >= 7 && frame.unsigned(5) == 'P' && frame.unsigned(6) == 'N';
      case 0x35C -> sends35c = true;
      case 0x35F -> takeCapacity(sends379 ? -1 : LimitFields.word(frame, 2));
      case 0x379 -> {
        sends379 = true;
        takeCapacity(LimitFields.word(frame, 0));
      }
      default -> {}
    }
  }

  double chargeAmperes(double sentAmperes, double sentVolts) {
    if (isPylontech()) {
      return sentVolts <= 55 ? Math.max(sentAmperes, capacityAh / 4) : sentAmperes;
    }
    return maker.startsWith("BYD") && sentAmperes == 0 ? 40 : sentAmperes;
  }

  double chargeVolts(double sentAmperes, double sentVolts) {
    if (isPylontech()) {
      return sentVolts <= 54 ? Math.min(sentVolts, 52.8) : sentVolts;
    } else if (maker.startsWith("BYD")) {
      return sentAmperes == 0 ? Math.min(sentVolts, 55) : sentVolts;
    }
    boolean lg = maker.startsWith("LG") || (sends35c && !maker.isEmpty());
    return lg ? Math.min(sentVolts, 57.3) : sentVolts;
  }

  private boolean isPylontech() {
    return signedPn || maker.startsWith("PYLON");
  }

  private void takeCapacity(int ampereHours) {
    if (ampereHours > 0 && ampereHours < 0xFFFF) {
      capacityAh = ampereHours;
    }
  }
}
