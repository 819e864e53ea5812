package bms.core;

import bms.core.limits.ChargeControl;
import bms.core.limits.Derating;
import bms.core.measure.ChargeCounter;
import bms.core.measure.StalenessCheck;
import bms.core.measure.Validation;
import bms.core.protect.Protection;
import bms.core.state.PackState;

/** The checks of the battery that is in a pack, with their state. A new battery gets new checks. */
final class BatteryChecks {
  final Validation validation = new Validation();
  final ChargeCounter counter = new ChargeCounter();
  final Derating derating = new Derating();
  final ChargeControl charge = new ChargeControl();
  final Protection protection;

  BatteryChecks(PackState state, PackMode mode, long nanos) {
    protection = new Protection(state, new StalenessCheck(nanos, mode != PackMode.ON_DEMAND));
  }

  boolean isStarting() {
    return protection.staleness().starting();
  }
}
