package bms.console.log;

import bms.api.Value;
import bms.views.json.Numbers;
import java.util.OptionalInt;

/** The largest or the smallest number so far, with the first time and place that it occurred. */
public final class RunningExtreme {
  private final int sign;
  private Value value = Value.NOT_OFFERED;
  private double timeSeconds;
  private int cell;

  private RunningExtreme(int sign) {
    this.sign = sign;
  }

  public static RunningExtreme highest() {
    return new RunningExtreme(1);
  }

  public static RunningExtreme lowest() {
    return new RunningExtreme(-1);
  }

  /** The cell is 0 for a value of the whole pack. */
  public void offer(Value candidate, double timeSeconds, int cell) {
    if (candidate.isValid() && (!value.isValid() || sign * (candidate.get() - value.get()) > 0)) {
      value = candidate;
      this.timeSeconds = timeSeconds;
      this.cell = cell;
    }
  }

  public Value value() {
    return value;
  }

  public double timeSeconds() {
    return timeSeconds;
  }

  /** From this number to the other, both of which must be valid. */
  public String rangeTo(RunningExtreme highest, int decimals, String unit) {
    return Numbers.fixed(value.get(), decimals)
        + " to "
        + Numbers.withUnit(highest.value, decimals, unit);
  }

  public OptionalInt cell() {
    return cell == 0 ? OptionalInt.empty() : OptionalInt.of(cell);
  }
}
