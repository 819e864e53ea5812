package bms.core.limits;

import bms.api.Flow;
import bms.api.Level;
import bms.api.time.Clock;
import bms.core.config.PackSettings;
import bms.core.fault.FaultTable;
import bms.core.measure.DeviceAbilities;
import bms.core.measure.Measurements;
import bms.core.protect.Verdict;

/** Powers the chips of an empty pack down, so that watching it does not drain it further. */
public final class SleepPolicy {
  /** How long the chips stay awake: long enough to read the pack, and for a charger to start. */
  private static final long LOOK_NANOS = Clock.toNanos(10);

  private boolean empty;
  private boolean asleep;
  private long untilNanos;

  /** Returns whether the chips are to be down. */
  public boolean wanted(
      Measurements measurements,
      Verdict verdict,
      DeviceAbilities abilities,
      PackSettings settings,
      long nanos) {
    boolean tripped = verdict.has(FaultTable.CELL_UNDERVOLTAGE, Level.TRIP);
    if (!tripped
        || settings.sleepAfterNanos() == 0
        || measurements.flows(Flow.CHARGE, settings.rules().restAmperes())) {
      empty = false;
      asleep = false;
    } else if (!empty) {
      empty = true;
      untilNanos = nanos + settings.sleepAfterNanos();
    } else if (asleep && measurements.delivering()) {
      // An operator or a new driver has woken the chips.
      rouse(settings, nanos);
    } else if (nanos - untilNanos >= 0 && (asleep || abilities.drainsCells())) {
      asleep = !asleep;
      untilNanos = nanos + (asleep ? settings.sleepNanos() : LOOK_NANOS);
    }
    return asleep;
  }

  /** Keeps the chips awake for an operator. Returns whether they were down. */
  public boolean rouse(PackSettings settings, long nanos) {
    boolean was = asleep;
    asleep = false;
    untilNanos = nanos + Math.max(LOOK_NANOS, settings.sleepAfterNanos());
    return was;
  }
}
