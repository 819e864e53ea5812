package bms.inverter;

import bms.api.Fault;
import bms.api.Level;
import bms.api.pack.Snapshot;
import bms.api.time.Clock;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;

/** Sorts a pack's faults into alarms and warnings. */
final class AlarmPolicy {
  /** How long an inverter may take to halve a current against a limit of 0 A. */
  private static final long PATIENCE_NANOS = Clock.toNanos(5);

  /** Standby also keeps the pack from recovering, so it ends after this time. */
  private static final long STANDBY_NANOS = Clock.toNanos(300);

  record Raised(Set<Alarm> alarms, Set<Alarm> warnings) {}

  private final boolean meansStandby;
  private boolean overrun;
  private long overrunSinceNanos;
  private double overrunAmperes;
  private boolean standby;
  private long standbySinceNanos;

  AlarmPolicy(Family family) {
    meansStandby = family.has(Quirk.ALARM_MEANS_STANDBY);
  }

  /**
   * Follows whether the inverter obeys.
   *
   * @param amperes how much flows in a direction that is stopped
   * @param nanos when the pack saw that, so that a pack with a long period is not misjudged
   */
  void follow(boolean anyStopped, double amperes, long nanos) {
    if (standby && (!anyStopped || nanos - standbySinceNanos >= STANDBY_NANOS)) {
      standby = false;
      overrun = false;
    }
    boolean disobeyed = amperes > 0;
    if (disobeyed && (!overrun || amperes <= overrunAmperes / 2)) {
      overrunSinceNanos = nanos;
      overrunAmperes = amperes;
    }
    overrun = disobeyed;
    if (overrun && !standby && nanos - overrunSinceNanos >= PATIENCE_NANOS) {
      standby = true;
      standbySinceNanos = nanos;
    }
  }

  /**
   * For a family that stands by on any alarm, a trip of one direction is only a warning: an empty,
   * full, hot or cold pack needs the other direction to recover. A bank that has shed the tripped
   * string only warns too.
   */
  Raised of(Optional<Snapshot> seen, boolean bothForbidden) {
    boolean stop = meansStandby && (bothForbidden || standby);
    Set<Alarm> alarms = EnumSet.noneOf(Alarm.class);
    Set<Alarm> warnings = EnumSet.noneOf(Alarm.class);
    if (seen.isEmpty()) {
      alarms.add(Alarm.INTERNAL);
    } else {
      Snapshot pack = seen.get();
      boolean tripped =
          pack.state() == Snapshot.State.FAULT || pack.state() == Snapshot.State.OFFLINE;
      for (Fault fault : pack.faults()) {
        Alarm alarm = Alarm.of(pack.category(fault), fault.stops());
        if (fault.level() == Level.TRIP && tripped && (stop || !meansStandby)) {
          alarms.add(alarm);
        } else if (fault.level() != Level.INFO) {
          warnings.add(alarm);
        }
      }
    }
    if (stop || !alarms.isEmpty()) {
      alarms.add(Alarm.GENERAL);
    }
    return new Raised(alarms, warnings);
  }
}
