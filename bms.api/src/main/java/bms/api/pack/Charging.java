package bms.api.pack;

import java.util.Optional;

/**
 * Where a pack or a bank stands in its charge, and what it asks of a charger. The {@link Limits}
 * hold whatever it asks.
 *
 * @param stage empty without charge stages. In every stage but float it still wants charge
 * @param requested whether it is nearly empty, and asks to be charged from any source
 * @param fullChargeDue whether its periodic full charge is due, and not complete yet
 */
public record Charging(Optional<Stage> stage, boolean requested, boolean fullChargeDue) {
  /** For a pack with no charge stages and no request. */
  public static final Charging NONE = new Charging(Optional.empty(), false, false);

  /** The kind of a device's alarm that sets {@link #requested}. */
  public static final String REQUEST_KIND = "charge-request";

  /** The kind of a device's alarm that sets {@link #fullChargeDue}. */
  public static final String FULL_CHARGE_KIND = "full-charge-request";

  /** The stages of a charge, in their order. */
  public enum Stage {
    /** The battery is on its way to the charge voltage. */
    BULK,
    /**
     * The battery is held at the charge voltage, while the current falls and the cells are
     * balanced.
     */
    ABSORPTION,
    /** The battery has been full, and is held at a lower voltage. */
    FLOAT
  }
}
