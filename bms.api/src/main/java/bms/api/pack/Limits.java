package bms.api.pack;

import bms.api.Value;
import java.util.OptionalInt;

/**
 * What a charger and a load should keep to. They fall at once and rise slowly.
 *
 * @param dischargeVolts the voltage that a load should not take it below; offered only if it is set
 */
public record Limits(
    Limit chargeAmperes, Limit dischargeAmperes, Limit chargeVolts, Limit dischargeVolts) {
  /** The limits of a pack that has not been read. */
  public static final Limits UNKNOWN =
      new Limits(Limit.stopped("starting"), Limit.stopped("starting"), Limit.NONE);

  /** Without a discharge voltage. */
  public Limits(Limit chargeAmperes, Limit dischargeAmperes, Limit chargeVolts) {
    this(chargeAmperes, dischargeAmperes, chargeVolts, Limit.NONE);
  }

  /**
   * One limit, and what sets it.
   *
   * @param value a magnitude, never negative; not offered if the pack has no rating to go by
   * @param rule {@code rating}, {@code cell-voltage}, {@code temperature}, {@code table}, {@code
   *     soc-window}, {@code float}, {@code rising}, a bank's {@code sharing}, {@code starting}, or
   *     the kind of the fault that stops this direction
   * @param cell the cell that binds it, if one does
   */
  public record Limit(Value value, String rule, OptionalInt cell) {
    public static final Limit NONE = new Limit(Value.NOT_OFFERED, "rating", OptionalInt.empty());

    public static Limit stopped(String rule) {
      return new Limit(Value.of(0), rule, OptionalInt.empty());
    }
  }
}
