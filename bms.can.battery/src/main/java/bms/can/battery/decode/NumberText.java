package bms.can.battery.decode;

import bms.api.Absence;
import bms.api.Value;
import bms.api.Words;
import java.math.BigDecimal;
import java.math.MathContext;

/** How traces and messages show what was decoded. */
public final class NumberText {
  private static final MathContext DIGITS = new MathContext(9);

  private NumberText() {}

  /** Without the noise that a binary factor leaves in the last digits. */
  public static String number(double number) {
    return new BigDecimal(number, DIGITS).stripTrailingZeros().toPlainString();
  }

  /** The number, or why there is none. */
  public static String of(Value value) {
    return value
        .absence()
        .map(why -> why == Absence.NOT_READ ? "not ready" : Words.of(why).replace('-', ' '))
        .orElseGet(() -> number(value.get()));
  }
}
