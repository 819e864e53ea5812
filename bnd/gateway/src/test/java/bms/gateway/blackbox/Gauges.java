package bms.gateway.blackbox;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/** Batteries with a gauge of their own, on SMBus. */
enum Gauges implements PackKind {
  SMART,
  PS810;

  @Override
  public void build(Story story, Condition then) {
    if (this == SMART) {
      story.keys("bms.sim.avr453", "cells = 4").keys("bms.smbus.battery", "model = avr453");
    } else {
      story.keys("bms.sim.ps810", "load = 0").keys("bms.ps810");
    }
    if (!then.equals(Condition.SOUND)) {
      story.trouble(
          "sim:cell NAME " + (this == SMART ? 2 : 1) + " --volts " + then.volts(),
          "sim:cell NAME all --celsius " + then.celsius(),
          "sim:load NAME " + then.amperes());
    }
  }

  /** By SBS 1.1, command 0x08 is the temperature and 0x16 the status word. */
  @Override
  public Map<String, Consumer<Story>> ownTrips() {
    Map<String, Consumer<Story>> trips = new HashMap<>();
    trips.put("stale-data", story -> story.trouble("sim:pack NAME remove"));
    trips.put("sensor-fault", story -> story.trouble("sim:fault NAME nack 0x08"));
    trips.put("device-alarm", story -> story.trouble("sim:fault NAME nack 0x16"));
    trips.put(
        "over-temperature",
        story -> story.trouble("sim:fault NAME wrong-word 0x16 --value 0x10C0"));
    if (this == SMART) {
      trips.put(
          "over-charged", story -> story.trouble("sim:fault NAME wrong-word 0x16 --value 0x80C0"));
    } else {
      trips.put(
          "authentication-failed",
          story ->
              story
                  .file("NAME.key", "5CEC6701B79FD949")
                  .keys("bms.ps810", "keyFile = NAME.key", "requireAuthentication = true")
                  .trouble("sim:pack NAME counterfeit"));
    }
    return trips;
  }

  @Override
  public Map<String, String> impossible() {
    Map<String, String> reasons = new HashMap<>();
    reasons.put("open-wire", "it tests no wires");
    reasons.put("balancing-stuck", "the host switches no resistors in it");
    reasons.put("undervoltage-detector", "it has no such alarm");
    reasons.put("bad-configuration", "it tells its cells, and a simulated one needs no ratings");
    if (this == SMART) {
      reasons.put("authentication-failed", "its driver challenges it only on a command");
    } else {
      reasons.put("spread", "it has one cell");
      reasons.put("over-charged", "it has no such alarm");
    }
    return reasons;
  }
}
