package bms.gateway.blackbox;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;

/** A made-up battery on CAN that tells only its extreme cells. */
final class CanBattery implements PackKind {
  private static final int MISSING = 0x7FFF;
  private static final int LOG_SECONDS = 120;

  @Override
  public String name() {
    return "can";
  }

  @Override
  public void build(TripScenario scenario, Condition then) {
    scenario.file(
        "NAME.dbc",
        "VERSION \"\"",
        "BU_: Battery",
        "BO_ 256 Cells: 8 Battery",
        signal("Lowest", 0, 0.001),
        signal("Highest", 16, 0.001),
        signal("Volts", 32, 0.001),
        signal("Amperes", 48, 0.01),
        "BO_ 257 Heat: 8 Battery",
        signal("First", 0, 1),
        signal("Second", 16, 1),
        signal("Troubled", 32, 1));
    scenario.keys("bms.sim.can", "log = NAME.log").pack("cells = 4");
    scenario.keys(
        "bms.can.battery",
        "dbc = NAME.dbc",
        "voltage_V = Cells.Volts",
        "current_A = Cells.Amperes",
        "temperature_C = Heat.First, Heat.Second missing " + MISSING,
        "min_cell_V = Cells.Lowest",
        "max_cell_V = Cells.Highest");
    log(scenario, then);
  }

  private static String signal(String name, int bit, double factor) {
    return " SG_ %s : %d|16@1- (%s,0) [0|0] \"\" Vector__XXX".formatted(name, bit, factor);
  }

  private static void log(TripScenario scenario, Condition then) {
    scenario.files.remove(scenario.name + ".log");
    for (int half = 0; half < 2 * LOG_SECONDS; half++) {
      boolean troubled = half >= 2 * TripScenario.TROUBLE_SECONDS;
      Condition now = troubled ? then : Condition.SOUND;
      double millivolts = 1000 * now.volts();
      scenario.file(
          "NAME.log",
          frame(
              half / 2.0,
              "100",
              Math.min(3700, millivolts),
              Math.max(3700, millivolts),
              11_100 + millivolts,
              100 * now.amperes()),
          frame(half / 2.0, "101", 25, now.celsius(), troubled ? 1 : 0, 0));
    }
  }

  private static String frame(double seconds, String id, double... words) {
    ByteBuffer data = ByteBuffer.allocate(8).order(ByteOrder.LITTLE_ENDIAN);
    for (double word : words) {
      data.putShort((short) Math.round(word));
    }
    return String.format(
        Locale.ROOT, "(%.6f) can0 %s#%s", seconds, id, HexFormat.of().formatHex(data.array()));
  }

  @Override
  public Map<String, Consumer<TripScenario>> ownTrips() {
    Map<String, Consumer<TripScenario>> trips = new HashMap<>();
    trips.put("stale-data", scenario -> scenario.trouble("sim:fault NAME lost-bus"));
    trips.put("sensor-fault", scenario -> log(scenario, new Condition(3.7, MISSING, 0)));
    trips.put(
        "bad-configuration",
        scenario ->
            scenario
                .files
                .values()
                .forEach(lines -> lines.removeIf(it -> it.matches("(cells|m.._cell_V) =.*"))));
    trips.put("device-alarm", alarm("insulation"));
    for (String kind :
        List.of(
            "open-wire",
            "authentication-failed",
            "balancing-stuck",
            "over-charged",
            "over-temperature",
            "undervoltage-detector")) {
      trips.put(kind, alarm(kind));
    }
    return trips;
  }

  private static Consumer<TripScenario> alarm(String kind) {
    return scenario ->
        scenario.keys("bms.can.battery", "alarms = Heat.Troubled when 1 kind " + kind);
  }

  @Override
  public Map<String, String> impossible() {
    return Map.of();
  }
}
