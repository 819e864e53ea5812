package bms.gateway.blackbox;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/** Batteries with a gauge of their own, on SMBus. */
enum GaugePacks implements PackKind {
  SMART,
  PS810;

  @Override
  public void build(TripScenario scenario, Condition then) {
    if (this == SMART) {
      scenario.keys("bms.sim.avr453", "cells = 4").keys("bms.smbus.battery", "model = avr453");
    } else {
      scenario.keys("bms.sim.ps810", "load = 0").keys("bms.ps810");
    }
    if (!then.equals(Condition.SOUND)) {
      scenario.trouble(
          "sim:cell NAME all --volts " + then.volts(),
          "sim:cell NAME all --celsius " + then.celsius(),
          "sim:load NAME " + then.amperes());
    }
  }

  /** The faults strike the commands for the temperature and the status. */
  @Override
  public Map<String, Consumer<TripScenario>> ownTrips() {
    String status = this == SMART ? "0x16" : "0x09";
    Map<String, Consumer<TripScenario>> trips = new HashMap<>();
    trips.put("stale-data", scenario -> scenario.trouble("sim:pack NAME remove"));
    trips.put(
        "sensor-fault",
        scenario -> scenario.trouble("sim:fault NAME nack " + (this == SMART ? "0x08" : "0x00")));
    trips.put("device-alarm", scenario -> scenario.trouble("sim:fault NAME nack " + status));
    trips.put(
        "over-temperature",
        scenario ->
            scenario.trouble(
                "sim:fault NAME wrong-word "
                    + status
                    + " --value "
                    + (this == SMART ? "0x10C0" : "0x88")));
    if (this == SMART) {
      trips.put("over-charged", scenario -> scenario.trouble("sim:cell NAME all --volts 4.3"));
    } else {
      trips.put(
          "authentication-failed",
          scenario ->
              scenario
                  .file("NAME.key", "5CEC6701B79FD949")
                  .keys("bms.ps810", "keyFile = NAME.key", "requireAuthentication = true")
                  .trouble("sim:pack NAME counterfeit"));
    }
    return trips;
  }

  @Override
  public Map<String, String> impossible() {
    Map<String, String> reasons = new HashMap<>();
    reasons.put("spread", "it tells no single cells, or has only one");
    reasons.put("open-wire", "it tests no wires");
    reasons.put("balancing-stuck", "the host switches no resistors in it");
    reasons.put("undervoltage-detector", "it has no such alarm");
    reasons.put("bad-configuration", "it tells its cells, and a simulated one needs no ratings");
    if (this == SMART) {
      reasons.put("authentication-failed", "its driver challenges it only on a command");
    } else {
      reasons.put("over-charged", "it has no such alarm");
    }
    return reasons;
  }
}
