package bms.can.battery.driver;

import bms.api.Value;
import bms.api.protect.LimitSource.Ceilings;
import bms.can.battery.decode.Quantity;
import java.util.function.Function;

/** Makes a pack's ceilings of the limits that its battery sends. */
final class OwnLimits {
  /** A charge voltage below this is a way of saying "do not charge". */
  private static final double LEAST_CHARGE_VOLTS = 1;

  /** How far above its lowest permitted voltage a battery must recover to be discharged again. */
  private static final double RECOVERY = 1.02;

  private static final Value ZERO = Value.of(0);

  private boolean empty;

  /** The volts are the battery's present ones. */
  Ceilings ceilings(Function<Quantity, Value> sent, Value volts) {
    Value charge =
        least(
            sent.apply(Quantity.CHARGE_AMPERES_LIMIT),
            amperes(sent.apply(Quantity.CHARGE_KILOWATTS_LIMIT), volts));
    Value discharge =
        least(
            sent.apply(Quantity.DISCHARGE_AMPERES_LIMIT),
            amperes(sent.apply(Quantity.DISCHARGE_KILOWATTS_LIMIT), volts));
    Value floor = sent.apply(Quantity.DISCHARGE_VOLTS_LIMIT);
    if (floor.isValid() && volts.isValid()) {
      empty = volts.get() <= floor.get() * (empty ? RECOVERY : 1);
    }
    Value chargeVolts = sent.apply(Quantity.CHARGE_VOLTS_LIMIT);
    // An inverter that was passed such a voltage would try to discharge the battery to it.
    boolean forbidden = chargeVolts.orNaN() < LEAST_CHARGE_VOLTS;
    return new Ceilings(
        forbidden ? ZERO : charge,
        empty ? ZERO : discharge,
        forbidden ? Value.NOT_OFFERED : chargeVolts,
        floor);
  }

  private static Value amperes(Value kilowatts, Value volts) {
    if (!kilowatts.isValid() || kilowatts.get() == 0) {
      return kilowatts;
    }
    return Value.of(volts.orNaN() > 0 ? kilowatts.get() * 1000 / volts.get() : Double.NaN);
  }

  /** The lower of two limits. If one is missing the result is too, unless the other is zero. */
  private static Value least(Value a, Value b) {
    if (!a.isOffered() || b.equals(ZERO)) {
      return b;
    } else if (!b.isOffered() || a.equals(ZERO)) {
      return a;
    }
    return Value.of(Math.min(a.orNaN(), b.orNaN()));
  }
}
