package bms.core.state;

import bms.api.BadInputException;
import bms.api.Fault;
import bms.api.Flow;
import bms.api.Level;
import bms.api.Value;
import bms.api.pack.Totals;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Version 1 of the keys of a state file. Those that release 0.1.0 did not write are optional. */
public final class SavedStateFormat {
  private static final String VERSION = "1";
  private static final String GAUGE_STATE = "gauge.state.";
  private static final String SHARE = "share.";
  private static final String CHARGE = "charge.";
  private static final String HEALTH = "health.";
  private static final String FINDING = "finding.";
  private static final String LIFE = "life.";
  private static final String LATCH = "latch.";
  private static final String COMING = "coming.";
  private static final String OPEN_WIRE = "open_wire.";

  /** The key, and the word in {@link #holds}. */
  public static final String DISCONNECTED = "disconnected";

  private SavedStateFormat() {}

  public static Map<String, String> encode(SavedState state) {
    Map<String, String> keys = new TreeMap<>();
    keys.put("version", VERSION);
    keys.put("charged_Ah", Double.toString(state.totals.chargedAh()));
    keys.put("discharged_Ah", Double.toString(state.totals.dischargedAh()));
    keys.put("charged_Wh", Double.toString(state.totals.chargedWh()));
    keys.put("discharged_Wh", Double.toString(state.totals.dischargedWh()));
    keys.put(DISCONNECTED, Boolean.toString(state.disconnected));
    keys.put("battery", state.lastBattery);
    keys.put("partner", state.partner);
    keys.put("bank", state.bank);
    state.shareFactors.forEach((string, factor) -> keys.put(SHARE + string, factor.toString()));
    keys.put("wired", String.join(" ", state.wiredKeys));
    keys.put("kept_lines", String.join(" ", new TreeSet<>(state.keptLines)));
    keys.put("removed", String.join(" ", state.removedKeys));
    GaugeState known = state.gauge();
    keys.put(
        "gauge.replaced",
        known.replaced().stream().sorted().map(String::valueOf).collect(Collectors.joining(" ")));
    keys.values().removeIf(String::isEmpty);
    keys.put("gauge.name", known.gauge());
    keys.put("gauge.soc_percent", Double.toString(known.socPercent()));
    keys.put("gauge.counted_Ah", Double.toString(known.countedAh()));
    known.state().forEach((key, value) -> keys.put(GAUGE_STATE + key, value));
    state.openWires.forEach((cell, message) -> keys.put(OPEN_WIRE + cell, message));
    state.charge.encode().forEach((key, value) -> keys.put(CHARGE + key, value));
    state.life.encode().forEach((key, value) -> keys.put(LIFE + key, value));
    HealthFormat.encode(known.health()).forEach((key, value) -> keys.put(HEALTH + key, value));
    HealthFormat.encode(state.findings).forEach((key, value) -> keys.put(FINDING + key, value));
    encode(LATCH, state.latches, keys);
    encode(COMING, state.coming, keys);
    return keys;
  }

  private static void encode(String list, Map<String, Fault> trips, Map<String, String> keys) {
    int number = 0;
    for (Map.Entry<String, Fault> trip : trips.entrySet()) {
      String prefix = list + ++number + ".";
      Fault fault = trip.getValue();
      keys.put(prefix + "key", trip.getKey());
      keys.put(prefix + "kind", fault.kind());
      keys.put(prefix + "cell", Integer.toString(fault.cell().orElse(0)));
      keys.put(prefix + "stops", fault.stops().name());
      keys.put(prefix + "value", Double.toString(fault.value().orNaN()));
      keys.put(prefix + "message", fault.message());
    }
  }

  /** One word for each thing in these keys that would keep a pack open after a start. */
  public static Set<String> holds(Map<String, String> keys) {
    Set<String> holds = new HashSet<>();
    keys.forEach(
        (key, value) -> {
          if ((key.startsWith(LATCH) || key.startsWith(COMING)) && key.endsWith(".key")) {
            holds.add(LATCH + value);
          } else if (key.startsWith(OPEN_WIRE)
              || (key.equals(DISCONNECTED) && Boolean.parseBoolean(value))) {
            holds.add(key);
          }
        });
    return holds;
  }

  public static SavedState decode(Map<String, String> keys) throws BadInputException {
    if (!VERSION.equals(keys.get("version"))) {
      throw new BadInputException("its version is not one that this bms can read");
    }
    SavedState state = new SavedState();
    state.stored = true;
    state.charge = ChargeState.decode(under(CHARGE, keys));
    state.life = LifeState.decode(under(LIFE, keys));
    state.findings = HealthFormat.decodeFindings(under(FINDING, keys));
    try {
      state.totals =
          new Totals(
              number(keys, "charged_Ah"),
              number(keys, "discharged_Ah"),
              number(keys, "charged_Wh"),
              number(keys, "discharged_Wh"));
      state.disconnected = Boolean.parseBoolean(text(keys, DISCONNECTED));
      state.lastBattery = keys.getOrDefault("battery", "");
      state.partner = keys.getOrDefault("partner", "");
      state.bank = keys.getOrDefault("bank", "");
      under(SHARE, keys)
          .forEach((string, factor) -> state.shareFactors.put(string, Double.valueOf(factor)));
      state.wiredKeys.addAll(words(keys, "wired"));
      state.keptLines = Set.copyOf(words(keys, "kept_lines"));
      state.removedKeys.addAll(words(keys, "removed"));
      state.setGauge(
          new GaugeState(
              text(keys, "gauge.name"),
              under(GAUGE_STATE, keys),
              number(keys, "gauge.soc_percent"),
              Double.parseDouble(keys.getOrDefault("gauge.counted_Ah", "NaN")),
              HealthFormat.decodeHealth(under(HEALTH, keys)),
              words(keys, "gauge.replaced").stream()
                  .map(Integer::valueOf)
                  .collect(Collectors.toUnmodifiableSet())));
      under(OPEN_WIRE, keys)
          .forEach((cell, message) -> state.openWires.put(Integer.valueOf(cell), message));
      state.latches.putAll(trips(LATCH, "", keys));
      trips(COMING, "; the gateway ended during the delay", keys).forEach(state::latch);
    } catch (IllegalArgumentException e) {
      throw new BadInputException("a value in it cannot be read", e);
    }
    return state;
  }

  private static Map<String, Fault> trips(String list, String remark, Map<String, String> keys)
      throws BadInputException {
    Map<String, Fault> trips = new LinkedHashMap<>();
    for (int number = 1; keys.containsKey(list + number + ".key"); number++) {
      String prefix = list + number + ".";
      int cell = Integer.parseInt(text(keys, prefix + "cell"));
      double value = number(keys, prefix + "value");
      trips.put(
          text(keys, prefix + "key"),
          new Fault(
              text(keys, prefix + "kind"),
              Level.TRIP,
              cell == 0 ? OptionalInt.empty() : OptionalInt.of(cell),
              text(keys, prefix + "message") + remark,
              Flow.valueOf(text(keys, prefix + "stops")),
              Double.isNaN(value) ? Value.NOT_OFFERED : Value.of(value)));
    }
    return trips;
  }

  private static Map<String, String> under(String prefix, Map<String, String> keys) {
    Map<String, String> found = new HashMap<>();
    keys.forEach(
        (key, value) -> {
          if (key.startsWith(prefix)) {
            found.put(key.substring(prefix.length()), value);
          }
        });
    return found;
  }

  private static List<String> words(Map<String, String> keys, String key) {
    return Optional.ofNullable(keys.get(key)).map(it -> List.of(it.split(" "))).orElse(List.of());
  }

  private static String text(Map<String, String> keys, String key) throws BadInputException {
    return Optional.ofNullable(keys.get(key))
        .orElseThrow(() -> new BadInputException("it lacks " + key));
  }

  private static double number(Map<String, String> keys, String key) throws BadInputException {
    return Double.parseDouble(text(keys, key));
  }
}
