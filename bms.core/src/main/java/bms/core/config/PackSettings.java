package bms.core.config;

import bms.api.BadInputException;
import bms.api.Chemistry;
import bms.api.Words;
import bms.api.config.PartReferences;
import bms.api.config.Settings;
import bms.api.device.Device;
import bms.api.gauge.FuelGauge;
import bms.api.gauge.GaugeSetup;
import bms.api.protect.BalancingStrategy;
import bms.api.protect.Guard;
import bms.api.protect.LimitSource;
import bms.api.time.Clock;
import bms.api.transport.CurrentSensor;
import bms.api.transport.InputLine;
import bms.api.transport.OutputLine;
import bms.api.transport.VoltageSensor;
import bms.core.fault.GuardRows;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Reference;

/** A pack's settings, checked. An empty name or a zero means what {@link PackKeys} says. */
public record PackSettings(
    String name,
    String source,
    Chemistry chemistry,
    List<String> devices,
    int cells,
    String currentSensor,
    double periodSeconds,
    double staleSeconds,
    boolean wakeByDevice,
    String gauge,
    GaugeSetup gaugeSetup,
    ProtectionSettings rules,
    OutputSettings outputs,
    BalanceSettings balance,
    PluginSettings plugins,
    ChargeSettings charge,
    LimitSettings limits,
    ServiceSettings service,
    long sleepAfterNanos,
    long sleepNanos,
    Map<String, String> inForce,
    List<Reference> references,
    Set<String> wiredKeys)
    implements PartReferences {
  private static final int MOST_CELLS = 1000;
  private static final int MOST_DEVICES = 16;

  /** For a pack from a configuration, which may control real hardware. */
  public static PackSettings ofConfigured(Settings settings) throws BadInputException {
    PackSettings pack = of(settings);
    for (String key : List.of("maxChargeAmperes", "maxDischargeAmperes")) {
      if (!pack.currentSensor.isEmpty() && !settings.has(key)) {
        throw settings.error(
            key, "a pack with a current sensor must have it, from the cells' datasheet");
      }
    }
    return pack;
  }

  public static PackSettings of(Settings settings) throws BadInputException {
    String name = settings.validName();
    PackKeys keys = settings.as(PackKeys.class);
    requireTiming(settings, keys);
    int cells = settings.within("cells", keys.cells(), 0, MOST_CELLS);
    OptionalDouble capacity =
        keys.capacityAh() == 0
            ? OptionalDouble.empty()
            : OptionalDouble.of(settings.within("capacityAh", keys.capacityAh(), 0.001, 1e6));
    ProtectionSettings rules = ProtectionSettings.of(settings, keys);
    Map<String, String> inForce = rules.keys();
    inForce.put("chemistry", Words.of(keys.chemistry()));
    if (cells > 0) {
      inForce.put("cells", Integer.toString(cells));
    }
    capacity.ifPresent(ah -> inForce.put("capacityAh", ProtectionSettings.plain(ah)));
    List<String> devices = keys.device().isEmpty() ? List.of(name) : devices(settings, keys);
    String gauge =
        keys.gauge().isEmpty() && !keys.gaugeProfile().isEmpty() ? FuelGauge.DEFAULT : keys.gauge();
    OutputSettings outputs = OutputSettings.of(settings, keys);
    PluginSettings plugins = PluginSettings.of(settings, keys);
    List<Reference> references = references(devices, gauge, keys.currentSensor(), outputs, plugins);
    return new PackSettings(
        name,
        settings.source(),
        keys.chemistry(),
        devices,
        cells,
        keys.currentSensor(),
        keys.periodSeconds(),
        keys.staleSeconds(),
        keys.wakeByDevice(),
        gauge,
        new GaugeSetup(
            keys.gaugeProfile(),
            keys.gaugeProfile().isEmpty()
                ? Path.of("")
                : settings.path("gaugeProfile", keys.gaugeProfile()),
            Optional.of(keys.chemistry()),
            capacity,
            cells),
        rules,
        outputs,
        BalanceSettings.of(settings, keys, rules),
        plugins,
        ChargeSettings.of(settings, rules, inForce),
        LimitSettings.of(settings, keys, rules, inForce),
        ServiceSettings.of(settings, keys),
        Clock.toNanos(settings.within("sleepAfterSeconds", keys.sleepAfterSeconds(), 0, 86_400)),
        Clock.toNanos(settings.within("sleepSeconds", keys.sleepSeconds(), 1, 86_400)),
        Map.copyOf(inForce),
        references,
        wiredKeys(references));
  }

  private static void requireTiming(Settings settings, PackKeys keys) throws BadInputException {
    if (keys.periodSeconds() != 0) {
      settings.within(
          "periodSeconds",
          keys.periodSeconds(),
          ReadTiming.SHORTEST_PERIOD,
          ReadTiming.LONGEST_PERIOD);
    }
    if (keys.staleSeconds() != 0) {
      settings.within(
          "staleSeconds",
          keys.staleSeconds(),
          ReadTiming.SHORTEST_STALE,
          ReadTiming.LONGEST_SLOW_STALE);
      if (keys.staleSeconds() < keys.periodSeconds() * ReadTiming.HEADROOM) {
        throw settings.error(
            "staleSeconds",
            "every reading would be late; make it 1.25 times periodSeconds or more");
      }
    }
  }

  /** Refuses a stale limit that is longer than this device allows. */
  public void requireStaleWithin(double longestSeconds, String device, Settings given)
      throws BadInputException {
    if (staleSeconds > longestSeconds) {
      throw given.error(
          "staleSeconds",
          "%s is not between 0.1 and %s, the most for device %s"
              .formatted(
                  ProtectionSettings.plain(staleSeconds),
                  ProtectionSettings.plain(longestSeconds),
                  Words.printable(device)));
    }
  }

  /** These settings with the other settings' chemistry, rules and charging, for a replay. */
  public PackSettings withLimitsOf(PackSettings other) {
    return new PackSettings(
        name,
        source,
        other.chemistry,
        devices,
        cells,
        currentSensor,
        periodSeconds,
        staleSeconds,
        wakeByDevice,
        gauge,
        gaugeSetup,
        other.rules,
        outputs,
        balance,
        plugins,
        other.charge,
        other.limits,
        service,
        sleepAfterNanos,
        sleepNanos,
        other.inForce,
        references,
        wiredKeys);
  }

  /** Its devices from the bottom up, for people. */
  public String device() {
    return devices.size() == 1 ? devices.get(0) : String.join(", ", devices);
  }

  private static List<String> devices(Settings settings, PackKeys keys) throws BadInputException {
    List<String> names = Stream.of(keys.device().split(",", -1)).map(String::strip).toList();
    if (names.contains("") || names.size() > MOST_DEVICES) {
      throw settings.error(
          "device", "name 1 to " + MOST_DEVICES + " devices from the bottom up, as in low, high");
    } else if (names.size() > 1 && keys.wakeByDevice()) {
      throw settings.error("wakeByDevice", "devices in series are read by the host's clock");
    }
    for (String name : names) {
      if (names.indexOf(name) != names.lastIndexOf(name)) {
        throw settings.error("device", Words.quote(name) + " is named twice");
      }
    }
    return names;
  }

  private static List<Reference> references(
      List<String> devices,
      String gauge,
      String currentSensor,
      OutputSettings outputs,
      PluginSettings plugins) {
    List<Reference> all = new ArrayList<>();
    devices.forEach(device -> all.add(new Reference("device", Device.class, device)));
    outputs.outputs().forEach((key, line) -> all.add(new Reference(key, OutputLine.class, line)));
    all.add(new Reference("currentSensor", CurrentSensor.class, currentSensor));
    all.add(new Reference("feedbackLine", InputLine.class, outputs.feedback()));
    all.add(new Reference("negativeFeedbackLine", InputLine.class, outputs.negativeFeedback()));
    all.add(new Reference("linkSensor", VoltageSensor.class, outputs.linkSensor()));
    all.add(new Reference("gauge", FuelGauge.class, gauge));
    all.addAll(plugins.references());
    return all.stream().filter(it -> !it.name().isEmpty()).toList();
  }

  /** The keys that name a line or a sensor, and one for each guard. */
  private static Set<String> wiredKeys(List<Reference> references) {
    return references.stream()
        .filter(it -> it.type() != Device.class && it.type() != FuelGauge.class)
        .filter(it -> it.type() != LimitSource.class && it.type() != BalancingStrategy.class)
        .map(it -> it.type() == Guard.class ? GuardRows.key(it.name()) : it.key())
        .collect(Collectors.toSet());
  }
}
