package bms.can.battery.driver;

import bms.api.Flow;
import bms.api.Value;
import bms.can.battery.decode.BatteryDecoder;
import bms.can.battery.decode.LatestValue;
import bms.can.battery.decode.NumberText;
import bms.can.battery.decode.Quantity;
import java.util.ArrayList;
import java.util.List;

/**
 * A signal that has to keep coming: one that the settings name, or that the battery has sent.
 *
 * @param guards the directions that the driver stops without it. A pack judges lost measurements
 * @param essential whether a pack cannot run without it
 */
record ExpectedSignal(LatestValue latest, Flow guards, boolean essential) {
  static List<ExpectedSignal> of(BatteryDecoder decoder) {
    List<ExpectedSignal> all = new ArrayList<>();
    decoder
        .quantities()
        .forEach(
            (quantity, latest) -> {
              // The whole percent stands in for the fine one, which is zero when empty.
              if (quantity != Quantity.FINE_SOC) {
                all.add(new ExpectedSignal(latest, guards(quantity), isEssential(quantity)));
              }
            });
    decoder.cells().forEach(cell -> all.add(new ExpectedSignal(cell, Flow.NONE, true)));
    decoder.temperatures().forEach(it -> all.add(new ExpectedSignal(it, Flow.NONE, true)));
    decoder
        .alarms()
        .forEach(
            it -> all.add(new ExpectedSignal(it.latest(), it.guards(), it.guards() != Flow.NONE)));
    all.removeIf(it -> !it.latest().value().isOffered());
    return all;
  }

  private static Flow guards(Quantity quantity) {
    return switch (quantity) {
      case CHARGE_VOLTS_LIMIT, CHARGE_AMPERES_LIMIT, CHARGE_KILOWATTS_LIMIT -> Flow.CHARGE;
      case DISCHARGE_VOLTS_LIMIT, DISCHARGE_AMPERES_LIMIT, DISCHARGE_KILOWATTS_LIMIT ->
          Flow.DISCHARGE;
      default -> Flow.NONE;
    };
  }

  private static boolean isEssential(Quantity quantity) {
    return switch (quantity) {
      case SOH, DESIGN_AH, FULL_AH, REMAINING_AH -> false;
      default -> true;
    };
  }

  /** Says why it has no value that came at this time or later. */
  String trouble(long earliestNanos) {
    Value value = latest.since(earliestNanos);
    if (!latest.heard()) {
      return latest.source() + " has not come";
    }
    return latest.source()
        + (latest.nanos() - earliestNanos < 0 ? " no longer comes" : " is " + NumberText.of(value));
  }
}
