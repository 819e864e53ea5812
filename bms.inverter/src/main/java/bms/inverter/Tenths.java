package bms.inverter;

import java.math.BigDecimal;
import java.math.RoundingMode;

/** Rounds to the tenths of frame 351. */
final class Tenths {
  static final double TENTH = 0.1;

  /** 16 times 3.45 V must stay 55.2 V, though the product of doubles may fall just short. */
  static final double SLACK = 1e-9;

  private Tenths() {}

  static double down(double value) {
    return Math.floor((value + SLACK) * 10) / 10;
  }

  static double up(double value) {
    return Math.ceil((value - SLACK) * 10) / 10;
  }

  /** For a message: at most three decimals, and no trailing zeros. */
  static String plain(double value) {
    return BigDecimal.valueOf(value)
        .setScale(3, RoundingMode.HALF_UP)
        .stripTrailingZeros()
        .toPlainString();
  }
}
