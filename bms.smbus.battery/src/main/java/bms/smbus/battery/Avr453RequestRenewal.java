package bms.smbus.battery;

import bms.api.Fault;
import bms.api.Level;
import bms.api.time.Clock;
import bms.smbus.battery.monitor.InsertedBattery;
import bms.smbus.battery.protocol.BatteryModeBit;
import bms.smbus.battery.protocol.BatteryStatusBit;
import bms.smbus.battery.protocol.BatteryValues;
import bms.smbus.battery.protocol.SbsCommand;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Decides when an AVR453 must be allowed to broadcast, to renew its charge request. Atmel's
 * firmware fills in ChargingVoltage and ChargingCurrent only as it broadcasts them, so with
 * CHARGER_MODE set they are frozen, or zero after a reset.
 */
final class Avr453RequestRenewal {
  /** The battery broadcasts every 10 s, and for the first time 11 s after it wakes. */
  private static final long RENEWAL_NANOS = Clock.toNanos(12);

  /** A broadcast that was queued before the battery was silenced may still go out. */
  private static final long SETTLING_NANOS = Clock.toNanos(2);

  /** Each renewal pauses the charge, which at this interval costs under 3 % of its time. */
  private static final long VALID_NANOS = Clock.toNanos(600);

  private static final long WARNING_NANOS = Clock.toNanos(60);

  /** What to do with battery and charger in this cycle. */
  enum Phase {
    /** The charger is inhibited, and CHARGER_MODE is clear. */
    RENEWING,
    /** The charger is inhibited, and CHARGER_MODE is set. */
    SETTLING,
    /** CHARGER_MODE is set, and the request may be passed on. */
    VALID
  }

  private @Nullable InsertedBattery battery;
  private Phase phase = Phase.RENEWING;
  private long phaseNanos;

  /** Since when the battery has been free to broadcast. */
  private long freeNanos;

  private boolean emptyAtRenewal;

  /** Distrusts the request, since it may not fit the battery when charging next resumes. */
  void forget() {
    battery = null;
  }

  /** Mode, status and request must have been read in this cycle. */
  Phase next(InsertedBattery present, long nanos) {
    BatteryValues values = present.values();
    int mode = values.bits(SbsCommand.MODE).orElse(0);
    boolean silent = BatteryModeBit.CHARGER_MODE.in(mode);
    boolean empty =
        BatteryStatusBit.TERMINATE_DISCHARGE.in(values.bits(SbsCommand.STATUS).orElse(0));
    boolean outdated = !silent || nanos - phaseNanos >= VALID_NANOS || (empty && !emptyAtRenewal);
    if (!present.equals(battery) || (phase != Phase.RENEWING && outdated)) {
      battery = present;
      enter(Phase.RENEWING, nanos);
      freeNanos = nanos;
    } else if (phase == Phase.RENEWING) {
      // In Atmel's code ALARM_MODE holds the request back too.
      if (silent || BatteryModeBit.ALARM_MODE.in(mode)) {
        freeNanos = nanos;
      } else if (nanos - freeNanos >= RENEWAL_NANOS && asksForCharge(values)) {
        emptyAtRenewal = empty;
        enter(Phase.SETTLING, nanos);
      }
    } else if (phase == Phase.SETTLING && nanos - phaseNanos >= SETTLING_NANOS) {
      enter(Phase.VALID, nanos);
    }
    return phase;
  }

  Optional<Fault> warning(long nanos) {
    if (phase != Phase.RENEWING || nanos - phaseNanos < WARNING_NANOS) {
      return Optional.empty();
    }
    String message = "the battery has asked for no charge for a minute, though it shows no alarm";
    return Optional.of(InsertedBattery.alarm("no-charge-request", Level.WARNING, message));
  }

  private void enter(Phase next, long nanos) {
    phase = next;
    phaseNanos = nanos;
  }

  private static boolean asksForCharge(BatteryValues values) {
    return values.raw(SbsCommand.CHARGING_VOLTAGE).orElse(0) > 0
        && values.raw(SbsCommand.CHARGING_CURRENT).orElse(0) > 0;
  }
}
