package bms.gateway.blackbox;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Packs on ATA6870 chains. The trouble is in the chain that has the pack's name. */
enum ChainPacks implements PackKind {
  CHAIN,
  SERIES,
  /** It is in a bank with a sound string, and joins it through contactors. */
  STRING;

  @Override
  public void build(TripScenario scenario, Condition then) {
    chain(scenario, "NAME");
    scenario.pack("currentSensor = NAME.current");
    if (this == SERIES) {
      chain(scenario, "NAME-low");
      scenario.pack("device = NAME-low, NAME");
    } else if (this == STRING) {
      chain(scenario, "NAME-b");
      scenario.file("bms.bank-NAME-bank.cfg", "packs = NAME, NAME-b", "joinVolts = 1");
      scenario.file("bms.pack-NAME-b.cfg", EveryTripReplaysIT.PACK_KEYS);
      scenario.file("bms.pack-NAME-b.cfg", "currentSensor = NAME-b.current");
      contactors(scenario, "NAME");
      contactors(scenario, "NAME-b");
    }
    if (!then.equals(Condition.SOUND)) {
      scenario.trouble(
          "sim:cell NAME 4 --volts " + then.volts() + " --celsius " + then.celsius(),
          "sim:load NAME " + then.amperes());
    }
  }

  private static void chain(TripScenario scenario, String name) {
    scenario.file("bms.sim.ata6870-" + name + ".cfg", "chips = 1", "load = 0", "powerLine = false");
    scenario.file("bms.ata6870-" + name + ".cfg", "chips = 1");
  }

  static void contactors(TripScenario scenario, String name) {
    scenario.file("bms.sim.ata6870-" + name + ".cfg", "switches = contactors");
    scenario.file(
        "bms.pack-" + (name.equals("NAME-b") ? name : "NAME") + ".cfg",
        "mainLine = " + name + ".main",
        "feedbackLine = " + name + ".feedback",
        "autoConnect = true");
  }

  @Override
  public String switchboard(TripScenario scenario) {
    return "NAME";
  }

  @Override
  public Map<String, Consumer<TripScenario>> ownTrips() {
    return Map.of(
        "stale-data",
        scenario ->
            scenario.trouble(
                "sim:fault NAME broken-chain 0",
                "sim:fault NAME" + (this == SERIES ? "-low" : "") + " miso-low"),
        "sensor-fault",
        scenario -> scenario.trouble("sim:fault NAME open-thermistor 1 --input 2"),
        "open-wire",
        scenario ->
            scenario
                .keys("bms.ata6870", "openWireSeconds = 10")
                .trouble("sim:fault NAME open-wire 3"),
        "balancing-stuck",
        scenario ->
            scenario
                .pack("balanceWithoutPowerLine = true")
                .at(
                    TripScenario.TROUBLE_SECONDS - 2,
                    "balance NAME " + (this == SERIES ? 9 : 3) + " --for 60")
                .trouble("sim:fault NAME broken-chain 0"),
        "device-alarm",
        scenario -> {
          // The strings of a bank must be alike.
          for (String chain : this == STRING ? List.of("NAME", "NAME-b") : List.of("NAME")) {
            scenario.file("bms.ata6870-" + chain + ".cfg", "inputs = 12356");
          }
        });
  }

  @Override
  public Map<String, String> impossible() {
    return Map.of(
        "authentication-failed", "a chain has no key",
        "over-charged", "a chain has no such alarm",
        "over-temperature", "a chain has no such alarm",
        "undervoltage-detector", "a chain's detector only warns",
        "bad-configuration", "a chain tells its cells, and a file without ratings is refused");
  }
}
