package bms.smbus.battery;

import bms.api.FailureException;
import bms.api.Fault;
import bms.api.Flow;
import bms.api.Level;
import bms.api.Value;
import bms.api.device.ChargeControl.Allowance;
import bms.api.transport.SmBusException;
import bms.api.transport.TransportException;
import bms.smbus.battery.Avr453RequestRenewal.Phase;
import bms.smbus.battery.config.BatterySettings;
import bms.smbus.battery.config.BatterySettings.Ceilings;
import bms.smbus.battery.monitor.BatteryBay;
import bms.smbus.battery.monitor.BatteryIdentity;
import bms.smbus.battery.monitor.InsertedBattery;
import bms.smbus.battery.protocol.BatteryModeBit;
import bms.smbus.battery.protocol.BatteryValues;
import bms.smbus.battery.protocol.ChargerPort;
import bms.smbus.battery.protocol.SbsCommand;
import bms.smbus.battery.protocol.SmBusPort;
import bms.smbus.battery.protocol.ValueText;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Stands between a battery and its charger. The battery's own requests are silenced, and passed on
 * within the ceilings in each cycle, which also keeps the charger's time-out from running down.
 */
final class ChargerControl {
  private static final Logger LOG = LoggerFactory.getLogger(ChargerControl.class);

  private final Ceilings ceilings;
  private final BatterySettings settings;
  private final Avr453RequestRenewal renewal = new Avr453RequestRenewal();
  private @Nullable ChargerPort charger;

  /** The inhibit and polling bits as they were first found; negative until then. */
  private int foundMode = -1;

  /** The battery whose requests we silenced, and so must restore. */
  private @Nullable BatteryIdentity silenced;

  /** Whether the battery is to broadcast in this cycle, which renews an AVR453's request. */
  private boolean renewing;

  private Allowance allowance = Allowance.NONE;
  private volatile String state = "not reached yet";

  ChargerControl(Ceilings ceilings, BatterySettings settings) {
    this.ceilings = ceilings;
    this.settings = settings;
  }

  /** What the charger was last set to, in words. Safe on any thread. */
  String state() {
    return state;
  }

  /**
   * Takes the pack's allowance. Returns whether the charger must be set now, and not at the next
   * reading.
   */
  boolean allow(Allowance next) {
    Allowance before = allowance;
    allowance = next;
    return next.permitted() != before.permitted()
        || next.unseen() != before.unseen()
        || thousandths(next.amperes()) < thousandths(before.amperes())
        || thousandths(next.volts()) < thousandths(before.volts());
  }

  private static int thousandths(Value limit) {
    return limit.isValid() ? (int) (limit.get() * 1000 + 1e-6) : SbsCommand.ALL_ONES;
  }

  /** Sets the charger for this cycle, and returns what is wrong with the control itself. */
  List<Fault> steer(SmBusPort port, Optional<InsertedBattery> battery, List<Fault> alarms) {
    List<Fault> faults = new ArrayList<>();
    Optional<String> objection =
        battery.isEmpty()
            ? Optional.of("no battery is seen")
            : prepare(battery.get(), alarms, faults);
    boolean mayBroadcast = false;
    try {
      ChargerPort reached = reach(port);
      if (battery.isEmpty() && allowance.permitted() && allowance.unseen()) {
        passOn(reached, SbsCommand.ALL_ONES, SbsCommand.ALL_ONES);
      } else if (objection.isPresent()) {
        inhibit(reached, objection.get());
        // A charger drops its inhibit when mains returns, and would then obey the battery.
        mayBroadcast = renewing && (reached.status() & ChargerPort.MAINS) != 0;
      } else {
        BatteryValues values = battery.orElseThrow().values();
        passOn(
            reached,
            values.raw(SbsCommand.CHARGING_VOLTAGE).orElse(0),
            values.raw(SbsCommand.CHARGING_CURRENT).orElse(0));
      }
    } catch (SmBusException e) {
      lastResort();
      state = "lost";
      String message = "the charger at address 0x09 cannot be set: " + e.getMessage();
      faults.add(InsertedBattery.alarm("charger-lost", Level.WARNING, message));
    }
    if (renewing && battery.isPresent()) {
      // Its broadcasts bypass our limits, so they are allowed only with the charger inhibited.
      if (!mayBroadcast) {
        renewal.forget();
      }
      try {
        silence(battery.get(), !mayBroadcast);
      } catch (SmBusException | FailureException e) {
        faults.add(notSilenced(e));
      }
    }
    return faults;
  }

  /**
   * Reads the battery's request, and silences the battery unless it must renew that. Returns why it
   * must not be charged now, if there is a reason.
   */
  private Optional<String> prepare(
      InsertedBattery battery, List<Fault> alarms, List<Fault> faults) {
    BatteryValues values = battery.values();
    renewing = false;
    try {
      int mode = WritableParameters.mode(values);
      values.read(SbsCommand.CHARGING_VOLTAGE, SbsCommand.CHARGING_CURRENT);
      Optional<String> objection = objection(values, alarms);
      if (objection.isPresent()) {
        renewal.forget();
      } else if (settings.avr453()) {
        long nanos = values.link().port().clock().nanos();
        Phase phase = renewal.next(battery, nanos);
        renewal.warning(nanos).ifPresent(faults::add);
        renewing = phase == Phase.RENEWING;
        if (phase != Phase.VALID) {
          objection = Optional.of("waiting for the battery to renew its request");
        }
      }
      if (!renewing && !BatteryModeBit.CHARGER_MODE.in(mode)) {
        silence(battery, true);
      }
      return objection;
    } catch (SmBusException | FailureException e) {
      Fault fault = notSilenced(e);
      faults.add(fault);
      return Optional.of(fault.message());
    }
  }

  private void silence(InsertedBattery battery, boolean silent)
      throws SmBusException, FailureException {
    silenced = battery.identity();
    WritableParameters.setModeBit(battery.values(), BatteryModeBit.CHARGER_MODE, silent);
  }

  private static Fault notSilenced(Exception cause) {
    String message = "the battery's own requests cannot be silenced: " + cause.getMessage();
    return InsertedBattery.alarm("charger-inhibited", Level.WARNING, message);
  }

  private Optional<String> objection(BatteryValues values, List<Fault> alarms) {
    for (SbsCommand command :
        List.of(SbsCommand.STATUS, SbsCommand.VOLTAGE, SbsCommand.TEMPERATURE)) {
      boolean expected = command != SbsCommand.TEMPERATURE || settings.thermometer();
      if (expected && (values.bits(command).isEmpty() || !values.value(command).isValid())) {
        return Optional.of(command.title + " is not read");
      }
    }
    int volts = values.raw(SbsCommand.CHARGING_VOLTAGE).orElse(-1);
    int amperes = values.raw(SbsCommand.CHARGING_CURRENT).orElse(-1);
    // 0xFFFF leaves a value to the charger. A battery does that for one at most; both mean a
    // floating bus.
    if (volts < 0 || amperes < 0 || (volts & amperes) == SbsCommand.ALL_ONES) {
      return Optional.of("the battery's request is not read");
    }
    return alarms.stream()
        .filter(alarm -> alarm.stops().includes(Flow.CHARGE))
        .map(Fault::message)
        .findFirst()
        .or(
            () ->
                allowance.permitted()
                    ? Optional.empty()
                    : Optional.of("the pack does not permit charging"));
  }

  private ChargerPort reach(SmBusPort port) throws SmBusException {
    if (charger == null || !charger.port().bus().equals(port.bus())) {
      charger = ChargerPort.find(port, settings.pec());
    }
    if (foundMode < 0) {
      foundMode = charger.status() & (ChargerPort.INHIBIT | ChargerPort.POLLING);
    }
    return charger;
  }

  /** A charger drops its inhibit when a battery is inserted, so the request is zeroed as well. */
  private void inhibit(ChargerPort reached, String why) throws SmBusException {
    reached.mode(ChargerPort.INHIBIT);
    reached.request(0, 0);
    state = "inhibited: " + why;
  }

  /** The limits go first, so that lifting an inhibit cannot release an older request. */
  private void passOn(ChargerPort reached, int voltage, int current) throws SmBusException {
    int millivolts =
        Math.min(voltage, Math.min(ceilings.millivolts(), thousandths(allowance.volts())));
    int milliamperes =
        Math.min(current, Math.min(ceilings.milliamperes(), thousandths(allowance.amperes())));
    reached.request(millivolts, milliamperes);
    int status = reached.status();
    if ((status & (ChargerPort.INHIBIT | ChargerPort.POLLING)) != 0) {
      reached.mode(0);
    }
    state =
        "set to %s V and %s A%s%s"
            .formatted(
                ValueText.fixed(millivolts / 1000.0, 3),
                ValueText.fixed(milliamperes / 1000.0, 3),
                (status & ChargerPort.MAINS) == 0 ? ", without mains" : "",
                (status & ChargerPort.ALARM_INHIBITED) == 0 ? "" : ", but stopped by an alarm");
  }

  /** Tries to inhibit the charger after a failure, since it may still accept that command. */
  private void lastResort() {
    try {
      if (charger != null) {
        charger.mode(ChargerPort.INHIBIT);
      }
    } catch (SmBusException e) {
      charger = null;
    }
  }

  /**
   * Leaves battery and charger as they were found, with no request of ours standing. If the battery
   * is lost or may not be charged, the charger stays inhibited.
   */
  void handBack(BatteryBay bay) {
    try {
      if (charger != null) {
        inhibit(reach(bay.port()), "the driver has stopped");
      }
    } catch (TransportException e) {
      LOG.warn("{}: the charger was not stopped: {}", bay.settings().name(), e.getMessage());
    }
    try {
      Optional<InsertedBattery> battery = bay.isReserved() ? Optional.empty() : bay.look();
      boolean sound =
          allowance.permitted() && battery.filter(it -> !hasTripped(it, bay)).isPresent();
      if (battery
          .filter(it -> silenced != null && silenced.agreesWith(it.identity()))
          .isPresent()) {
        WritableParameters.setModeBit(battery.get().values(), BatteryModeBit.CHARGER_MODE, false);
      }
      if (charger != null && sound) {
        charger.mode(foundMode);
      }
    } catch (TransportException | FailureException e) {
      LOG.warn("{}: charging was not handed back: {}", bay.settings().name(), e.getMessage());
    }
  }

  private static boolean hasTripped(InsertedBattery battery, BatteryBay bay) {
    return battery.alarms(bay.clock().nanos()).stream().anyMatch(it -> it.level() == Level.TRIP);
  }
}
