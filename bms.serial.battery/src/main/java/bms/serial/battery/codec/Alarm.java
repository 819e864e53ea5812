package bms.serial.battery.codec;

import bms.api.Fault;
import bms.api.Flow;
import bms.api.Level;
import bms.api.serial.BatteryData;
import java.util.OptionalInt;

/**
 * What batteries report, and which direction each alarm stops once the battery's protection acts.
 * Where the kind is also one of the pack's own faults, the alarm gets that fault's category.
 */
enum Alarm {
  CELL_OV("cell-overvoltage", Flow.CHARGE, "a high cell voltage"),
  CELL_UV("cell-undervoltage", Flow.DISCHARGE, "a low cell voltage"),
  PACK_OV("cell-overvoltage", Flow.CHARGE, "a high total voltage"),
  PACK_UV("cell-undervoltage", Flow.DISCHARGE, "a low total voltage"),
  CHARGER_OV("cell-overvoltage", Flow.CHARGE, "a high voltage of the charger"),
  CHARGE_OC("overcurrent", Flow.CHARGE, "a high charging current"),
  DISCHARGE_OC("overcurrent", Flow.DISCHARGE, "a high discharging current"),
  SHORT("overcurrent", Flow.DISCHARGE, "a short circuit"),
  CHARGE_SHORT("overcurrent", Flow.CHARGE, "a short circuit while charging"),
  CHARGE_OT("overtemperature", Flow.CHARGE, "a high temperature for charging"),
  DISCHARGE_OT("overtemperature", Flow.DISCHARGE, "a high temperature for discharging"),
  CHARGE_UT("undertemperature", Flow.CHARGE, "a low temperature for charging"),
  DISCHARGE_UT("undertemperature", Flow.DISCHARGE, "a low temperature for discharging"),
  HOT("overtemperature", Flow.BOTH, "a high temperature"),
  COLD("undertemperature", Flow.BOTH, "a low temperature"),
  MOSFET_OT("overtemperature", Flow.BOTH, "hot MOSFETs"),
  AMBIENT_OT("overtemperature", Flow.BOTH, "a high ambient temperature"),
  AMBIENT_UT("undertemperature", Flow.BOTH, "a low ambient temperature"),
  CELL_SPREAD("cell-spread", Flow.BOTH, "an imbalance of its cells"),
  TEMPERATURE_SPREAD("temperature-spread", Flow.BOTH, "uneven temperatures"),
  VOLTAGE_SENSOR("sensor-fault", Flow.BOTH, "a fault in measuring a voltage"),
  CURRENT_SENSOR("sensor-fault", Flow.BOTH, "a fault of its current sensor"),
  THERMISTOR("sensor-fault", Flow.BOTH, "a fault of a temperature sensor"),
  SENSE_WIRE("sensor-fault", Flow.BOTH, "a loose sense wire"),
  CELL_COUNT("sensor-fault", Flow.BOTH, "another number of cells than it is set to"),
  CELL_FAULT("battery-cell", Flow.BOTH, "a faulty cell"),
  CHARGE_MOSFET("battery-mosfet", Flow.CHARGE, "a fault of its charge MOSFET"),
  DISCHARGE_MOSFET("battery-mosfet", Flow.DISCHARGE, "a fault of its discharge MOSFET"),
  CHARGING_BARRED("charging-barred", Flow.CHARGE, "that it must not be charged"),
  REVERSED("battery-connection", Flow.BOTH, "a reversed connection"),
  CONNECTION("battery-connection", Flow.BOTH, "a fault of its output or its precharge"),
  INTERNAL("battery-internal", Flow.BOTH, "an internal fault"),

  // These never stop anything, even where a protocol lists them among its protections.
  LOW_SOC("low-charge", Level.WARNING, "a low state of charge"),
  WIRE_RESISTANCE("battery-service", Level.WARNING, "a high resistance of a sense wire"),
  ACCESSORY("battery-service", Level.WARNING, "a fault of its key, limiter, clock or outer link"),
  MEMORY("battery-service", Level.WARNING, "a fault of its memory or its calibration"),
  STARTER("starter-voltage", Level.WARNING, "a starter battery's voltage out of range"),
  OTHER("battery-alarm", Level.WARNING, "an unnamed condition"),
  FULL("fully-charged", Level.INFO, "that it is full"),
  SOFTWARE_LOCK("software-lock", Level.INFO, "a MOSFET that is blocked by order"),
  PASSWORD("password-reminder", Level.INFO, "that its password should be changed"),

  /** A bit that means nothing, or no alarm. */
  UNUSED("", Level.INFO, "");

  private final String kind;
  private final Level highest;
  private final Flow stops;
  private final String cause;

  Alarm(String kind, Flow stops, String cause) {
    this(kind, Level.TRIP, stops, cause);
  }

  Alarm(String kind, Level highest, String cause) {
    this(kind, highest, Flow.NONE, cause);
  }

  Alarm(String kind, Level highest, Flow stops, String cause) {
    this.kind = kind;
    this.highest = highest;
    this.stops = stops;
    this.cause = cause;
  }

  void raise(BatteryData battery, boolean protects) {
    raise(battery, protects, OptionalInt.empty());
  }

  void raise(BatteryData battery, boolean protects, OptionalInt cell) {
    if (this == UNUSED) {
      return;
    }
    boolean onlyWarns = highest == Level.TRIP && !protects;
    String where = cell.isPresent() ? " at cell " + cell.getAsInt() : "";
    battery.addAlarm(
        onlyWarns
            ? new Fault(kind, Level.WARNING, cell, "the battery warns of " + cause + where)
            : new Fault(kind, highest, cell, "the battery reports " + cause + where, stops));
  }
}
