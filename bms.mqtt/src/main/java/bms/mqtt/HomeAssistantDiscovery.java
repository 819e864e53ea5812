package bms.mqtt;

import bms.api.Value;
import bms.api.Words;
import bms.api.device.Reading;
import bms.api.pack.Charging;
import bms.api.pack.Snapshot;
import com.google.gson.GsonBuilder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A pack as one device for Home Assistant, with an entity for all that it has ever offered. */
final class HomeAssistantDiscovery {
  /** An empty class or unit is left out. Totals only rise; the others are measurements. */
  private record Sensor(
      String id,
      String name,
      String deviceClass,
      String unit,
      String expression,
      Predicate<Reading> offered) {}

  private static final List<Sensor> SENSORS =
      List.of(
          new Sensor("voltage", "Voltage", "voltage", "V", "value_json.voltage_V", any -> true),
          new Sensor(
              "current",
              "Current",
              "current",
              "A",
              "value_json.current_A",
              HomeAssistantDiscovery::hasCurrent),
          new Sensor(
              "power",
              "Power",
              "power",
              "W",
              "None if None in [value_json.voltage_V, value_json.current_A] else"
                  + " (value_json.voltage_V * value_json.current_A) | round(1)",
              HomeAssistantDiscovery::hasCurrent),
          new Sensor(
              "soc",
              "State of charge",
              "battery",
              "%",
              "value_json.soc_percent",
              HomeAssistantDiscovery::isGauged),
          new Sensor(
              "soh",
              "State of health",
              "",
              "%",
              "value_json.soh_percent",
              HomeAssistantDiscovery::isGauged),
          new Sensor(
              "remaining",
              "Remaining charge",
              "",
              "Ah",
              "value_json.gauge.remaining_capacity_Ah",
              HomeAssistantDiscovery::isGauged),
          new Sensor(
              "time_to_empty",
              "Time to empty",
              "duration",
              "s",
              "value_json.gauge.time_to_empty_s",
              HomeAssistantDiscovery::isGauged),
          new Sensor(
              "energy_in",
              "Energy in",
              "energy",
              "Wh",
              total("charged_Wh"),
              HomeAssistantDiscovery::hasCurrent),
          new Sensor(
              "energy_out",
              "Energy out",
              "energy",
              "Wh",
              total("discharged_Wh"),
              HomeAssistantDiscovery::hasCurrent),
          new Sensor(
              "charge_limit",
              "Charge limit",
              "current",
              "A",
              "value_json.limits.charge_current.value_A",
              HomeAssistantDiscovery::hasCurrent),
          new Sensor(
              "discharge_limit",
              "Discharge limit",
              "current",
              "A",
              "value_json.limits.discharge_current.value_A",
              HomeAssistantDiscovery::hasCurrent),
          new Sensor(
              "highest_cell",
              "Highest cell",
              "voltage",
              "V",
              "value_json.max_cell_V",
              reading -> reading.extremeCellVolts(1).isOffered()),
          new Sensor(
              "lowest_cell",
              "Lowest cell",
              "voltage",
              "V",
              "value_json.min_cell_V",
              reading -> reading.extremeCellVolts(-1).isOffered()),
          new Sensor(
              "temperature",
              "Highest temperature",
              "temperature",
              "°C",
              extreme("temperatures_C", "max"),
              reading -> !reading.temperaturesCelsius().isEmpty()));

  private final MqttSettings settings;
  private final String pack;
  private final String version;
  private final Map<String, Map<String, Object>> components = new LinkedHashMap<>();
  private boolean simulated;

  HomeAssistantDiscovery(MqttSettings settings, String pack, String version) {
    this.settings = settings;
    this.pack = pack;
    this.version = version;
  }

  private static boolean hasCurrent(Reading reading) {
    return reading.amperes().isOffered();
  }

  private static boolean isGauged(Reading reading) {
    return reading.socPercent().isOffered();
  }

  private static String extreme(String list, String filter) {
    return "None if not value_json.%1$s or None in value_json.%1$s else value_json.%1$s | %2$s"
        .formatted(list, filter);
  }

  /** A pack that starts shows zero, which Home Assistant would take for a new meter. */
  private static String total(String key) {
    return "None if value_json.state == 'starting' else value_json.totals." + key;
  }

  String topic() {
    return settings.discoveryPrefix() + "/device/" + settings.topics().deviceId(pack) + "/config";
  }

  /**
   * Returns whether there is something new to announce. A pack that gives no values has not shown
   * what it offers, and must not replace what the broker retains.
   */
  boolean follow(Snapshot snapshot) {
    Reading reading = snapshot.reading();
    int before = components.size();
    if (reading.hasValues()) {
      simulated = snapshot.simulated();
      if (components.isEmpty()) {
        addStateEntities();
      }
      SENSORS.stream()
          .filter(sensor -> sensor.offered().test(reading))
          // A bank's totals fall while a string does not run, which also looks like a new meter.
          .filter(sensor -> snapshot.strings().isEmpty() || !sensor.deviceClass().equals("energy"))
          .forEach(sensor -> add(sensor, true));
      addCharging(snapshot.charging());
      addHealth(snapshot);
      addEach(snapshot, Reading::cellVolts, "cell", "voltage", "V", "cells_V");
      addEach(
          snapshot, Reading::temperaturesCelsius, "sensor", "temperature", "°C", "temperatures_C");
    }
    return components.size() > before;
  }

  private void addCharging(Charging charging) {
    if (charging.stage().isPresent() && !components.containsKey("charge_stage")) {
      state("sensor", "charge_stage", "Charge stage", "enum", "value_json.charge_stage")
          .put("options", Stream.of(Charging.Stage.values()).map(Words::of).toList());
    }
    if (!charging.equals(Charging.NONE) && !components.containsKey("charge_requested")) {
      state(
          "binary_sensor",
          "charge_requested",
          "Asks to be charged",
          "",
          "'ON' if value_json.charge_requested else 'OFF'");
    }
  }

  private void addHealth(Snapshot snapshot) {
    if (snapshot.serviceLife().isPresent() && hasCurrent(snapshot.reading())) {
      addLife("cycles", "Equivalent full cycles", "cycles", "equivalent_full_cycles");
      addLife("efficiency", "Round-trip efficiency", "%", "round_trip_efficiency_percent");
    }
    if (settings.health()
        && !snapshot.cellHealth().cells().isEmpty()
        && !components.containsKey("finding")) {
      String any = "'ON' if value_json.findings | selectattr('standing') | list else 'OFF'";
      readFromHealth(state("binary_sensor", "finding", "Cell finding", "problem", any));
      Map<String, Object> gain =
          state(
              "sensor", "balancing_gain", "Gain by balancing", "", "value_json.balancing_gain_Ah");
      gain.put("unit_of_measurement", "Ah");
      gain.put("state_class", "measurement");
      readFromHealth(gain);
    }
  }

  private void addLife(String id, String name, String unit, String key) {
    String expression = "value_json.service_life." + key + " if value_json.service_life else None";
    add(new Sensor(id, name, "", unit, expression, any -> true), true);
  }

  /** That topic is retained and slow, so its values do not expire. */
  private void readFromHealth(Map<String, Object> entity) {
    entity.put("state_topic", settings.topics().of(pack, HealthPublisher.LEAF));
    entity.remove("expire_after");
  }

  /** In a bank the ids count on through the strings, and the names count within each. */
  private static String title(
      Snapshot pack, Function<Reading, List<Value>> values, String noun, int number) {
    int left = number;
    for (Snapshot string : pack.strings()) {
      int count = values.apply(string.reading()).size();
      if (left <= count) {
        return "String " + string.name() + ", " + noun + " " + left;
      }
      left -= count;
    }
    return capitalised(noun) + " " + number;
  }

  private static String capitalised(String word) {
    return word.substring(0, 1).toUpperCase(Locale.ROOT) + word.substring(1);
  }

  private void addEach(
      Snapshot pack,
      Function<Reading, List<Value>> values,
      String noun,
      String deviceClass,
      String unit,
      String list) {
    String prefix = noun + "_";
    // Until each string has been read once, the places of a bank's cells are not known.
    boolean placed =
        pack.strings().stream()
            .noneMatch(it -> !it.reading().hasValues() && values.apply(it.reading()).isEmpty());
    int count = placed ? values.apply(pack.reading()).size() : 0;
    for (int i = count; i > 0 && !components.containsKey(prefix + i); i--) {
      add(
          new Sensor(
              prefix + i,
              title(pack, values, noun, i),
              deviceClass,
              unit,
              "value_json.%s[%d] | default(None)".formatted(list, i - 1),
              any -> true),
          false);
    }
  }

  private void add(Sensor sensor, boolean enabled) {
    if (!components.containsKey(sensor.id())) {
      Map<String, Object> entity =
          state("sensor", sensor.id(), sensor.name(), sensor.deviceClass(), sensor.expression());
      entity.put("unit_of_measurement", sensor.unit());
      // After a power cut a total can fall back a little, which total_increasing takes for no
      // reset.
      entity.put(
          "state_class",
          sensor.deviceClass().equals("energy") ? "total_increasing" : "measurement");
      if (!enabled) {
        entity.put("enabled_by_default", false);
      }
      if (sensor.unit().equals("V")) {
        entity.put("suggested_display_precision", 3);
      }
    }
  }

  /**
   * These entities matter most when the pack cannot be read, so their availability depends only on
   * the gateway.
   */
  private void addStateEntities() {
    state("sensor", "state", "State", "enum", "value_json.state")
        .put("options", Stream.of(Snapshot.State.values()).map(Words::of).toList());
    state(
        "binary_sensor",
        "problem",
        "Problem",
        "problem",
        "'ON' if value_json.state in ['fault', 'offline'] else 'OFF'");
    state(
        "binary_sensor",
        "may_charge",
        "May charge",
        "",
        "'ON' if value_json.may_charge else 'OFF'");
    state(
        "binary_sensor",
        "may_discharge",
        "May discharge",
        "",
        "'ON' if value_json.may_discharge else 'OFF'");
    for (String order : settings.commands() ? CommandHandler.NAMES : List.<String>of()) {
      Map<String, Object> button = entity("button", order, capitalised(order));
      button.put("command_topic", settings.topics().of(pack, "command"));
      button.put("payload_press", order);
    }
    List<?> gateway = List.of(Map.of("topic", settings.topics().availability()));
    components.values().forEach(entity -> entity.put("availability", gateway));
  }

  private Map<String, Object> state(
      String platform, String id, String name, String deviceClass, String expression) {
    Map<String, Object> entity = entity(platform, id, name);
    entity.put("value_template", "{{ " + expression + " }}");
    entity.put("expire_after", Math.round(3 * settings.periodSeconds() + 30));
    if (!deviceClass.isEmpty()) {
      entity.put("device_class", deviceClass);
    }
    return entity;
  }

  private Map<String, Object> entity(String platform, String id, String name) {
    Map<String, Object> entity = new LinkedHashMap<>();
    entity.put("platform", platform);
    entity.put("unique_id", settings.topics().deviceId(pack) + "_" + id);
    entity.put("name", name);
    components.put(id, entity);
    return entity;
  }

  /** Each entity takes the state topic and the availability from the top, unless it has its own. */
  String json() {
    String name = settings.gateway() + " " + pack + (simulated ? " (simulated)" : "");
    return new GsonBuilder()
        .disableHtmlEscaping()
        .create()
        .toJson(
            new TreeMap<>(
                Map.of(
                    "device",
                        Map.of(
                            "identifiers",
                            List.of(settings.topics().deviceId(pack)),
                            "name",
                            Words.printable(name),
                            "sw_version",
                            version),
                    "origin", Map.of("name", "bms", "sw_version", version),
                    "state_topic", settings.topics().of(pack, "state"),
                    "availability",
                        List.of(
                            Map.of("topic", settings.topics().availability()),
                            Map.of("topic", settings.topics().of(pack, "availability"))),
                    "availability_mode", "all",
                    "components", components)));
  }
}
