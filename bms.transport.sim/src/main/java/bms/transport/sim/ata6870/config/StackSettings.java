package bms.transport.sim.ata6870.config;

import bms.api.BadInputException;
import bms.api.Words;
import bms.api.config.Settings;
import bms.api.gauge.GaugeSetup;
import bms.transport.sim.cells.CellStringSettings;
import bms.transport.sim.cells.Load;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Checked {@link StackKeys}.
 *
 * @param inputs for each chip from the bottom, the digits of its inputs in use
 * @param leakAmperes by the number of the cell
 * @param outputs the full names of the general output lines
 */
public record StackSettings(
    String name,
    List<String> inputs,
    ChecksumOnReads checksumOnReads,
    boolean powerLine,
    List<String> outputs,
    InputSettings manualInputs,
    Switches switches,
    double watchdogSeconds,
    CellStringSettings battery,
    Optional<GaugeSetup> profile,
    Optional<Path> log,
    double selfDischargeAmperes,
    Map<Integer, Double> leakAmperes,
    double bleedOhms,
    double noiseVolts,
    double offsetCodes,
    double oscillatorPercent) {
  /** The factory PID. */
  public static final String TYPE = "bms.sim.ata6870";

  /** The ending of the watchdog's line. */
  public static final String HEARTBEAT = "heartbeat";

  public static final int MOST_CHIPS = 16;

  public static final int MOST_LEAK_AMPERES = 100;

  private static final double MONTH_HOURS = 30 * 24;
  private static final Set<String> OWN_PARTS = Set.of("irq", "pd", "current");

  /** Opens no file. */
  public static StackSettings of(Settings settings) throws BadInputException {
    StackKeys keys = settings.as(StackKeys.class);
    String name = settings.validName();
    List<String> inputs = inputs(settings, keys);
    int cells = inputs.stream().mapToInt(String::length).sum();
    return new StackSettings(
        name,
        inputs,
        keys.checksumOnReads(),
        keys.powerLine(),
        outputs(settings, keys),
        InputSettings.of(settings, keys, ending -> isOwnPart(ending, keys)),
        keys.switches(),
        settings.within("watchdogSeconds", keys.watchdogSeconds(), 0, 600),
        new CellStringSettings(
            cells,
            keys.chemistry(),
            keys.seed(),
            settings.within("capacityAh", keys.capacityAh(), 0.1, 10_000),
            settings.within("socPercent", keys.socPercent(), 0, 100),
            settings.within("spreadPercent", keys.spreadPercent(), 0, 10),
            settings.within("ambientCelsius", keys.ambientCelsius(), -40, 85),
            Load.of(settings, keys.load())),
        keys.profile().isEmpty() ? Optional.empty() : Optional.of(profile(settings, keys)),
        keys.log().isEmpty() ? Optional.empty() : Optional.of(settings.path("log", keys.log())),
        settings.within("selfDischargePercent", keys.selfDischargePercent(), 0, 100)
            / 100
            * keys.capacityAh()
            / MONTH_HOURS,
        leaks(settings, keys, cells),
        settings.within("bleedOhms", keys.bleedOhms(), 1, 100_000),
        settings.within("noiseVolts", keys.noiseVolts(), 0, 0.1),
        settings.within("offsetCodes", keys.offsetCodes(), 0, 25),
        settings.within("oscillatorPercent", keys.oscillatorPercent(), 0, 10));
  }

  private static GaugeSetup profile(Settings settings, StackKeys keys) throws BadInputException {
    return new GaugeSetup(
        keys.profile(),
        settings.path("profile", keys.profile()),
        Optional.of(keys.chemistry()).filter(any -> settings.has("chemistry")),
        OptionalDouble.of(keys.capacityAh()),
        1);
  }

  public int chips() {
    return inputs.size();
  }

  public int cells() {
    return battery.cells();
  }

  public String irqName() {
    return name + ".irq";
  }

  public String powerName() {
    return name + ".pd";
  }

  public String sensorName() {
    return name + ".current";
  }

  public String partName(String ending) {
    return name + "." + ending;
  }

  /** What a saved world must have been built from to be carried on. */
  public String shape() {
    return "inputs=%s seed=%s capacityAh=%s socPercent=%s spreadPercent=%s powerLine=%s log=%s chemistry=%s switches=%s"
        .formatted(
            String.join(",", inputs),
            battery.seed(),
            battery.capacityAh(),
            battery.socPercent(),
            battery.spreadPercent(),
            powerLine,
            log.map(Path::toString).orElse(""),
            profile.map(GaugeSetup::profile).orElse(battery.chemistry().toString()),
            switches);
  }

  private static List<String> inputs(Settings settings, StackKeys keys) throws BadInputException {
    int chips = settings.within("chips", keys.chips(), 1, MOST_CHIPS);
    List<String> inputs = List.of(keys.inputs());
    for (String entry : inputs) {
      // Section 7.3.
      if (!entry.matches("12?3?4?5?6") || entry.length() < 3) {
        throw settings.error(
            "inputs",
            Words.quote(entry) + " is not 3 to 6 rising digits from 1 to 6, such as 1236");
      }
    }
    if (inputs.size() != 1 && inputs.size() != chips) {
      throw settings.error(
          "inputs",
          inputs.size() + " entries for " + chips + " chips; give one for all, or one for each");
    }
    return inputs.size() == 1 ? Collections.nCopies(chips, inputs.get(0)) : inputs;
  }

  private static Map<Integer, Double> leaks(Settings settings, StackKeys keys, int cells)
      throws BadInputException {
    Map<Integer, Double> leaks = new HashMap<>();
    for (String entry : keys.leaks()) {
      if (!entry.matches("\\d{1,3} *: *\\d{1,9}(\\.\\d{1,9})?")) {
        throw settings.error("leaks", Words.quote(entry) + " is not CELL:AMPERES, such as 7:0.05");
      }
      String[] words = entry.split(" *: *", 2);
      int cell = Integer.parseInt(words[0]);
      if (cell < 1 || cell > cells) {
        throw settings.error("leaks", "there is no cell " + cell + " among " + cells);
      }
      double amperes = settings.within("leaks", Double.parseDouble(words[1]), 0, MOST_LEAK_AMPERES);
      if (leaks.put(cell, amperes) != null) {
        throw settings.error("leaks", "cell " + cell + " is named twice");
      }
    }
    return Map.copyOf(leaks);
  }

  private static boolean isOwnPart(String ending, StackKeys keys) {
    return OWN_PARTS.contains(ending)
        || (ending.equals(HEARTBEAT) && keys.watchdogSeconds() > 0)
        || keys.switches().hasPart(ending);
  }

  private static List<String> outputs(Settings settings, StackKeys keys) throws BadInputException {
    Set<String> used = new HashSet<>();
    Predicate<String> isFree = ending -> !isOwnPart(ending, keys) && used.add(ending);
    List<String> names = new ArrayList<>();
    for (String entry : keys.outputs()) {
      names.add(InputSettings.fullName(settings, "outputs", entry, isFree));
    }
    return List.copyOf(names);
  }
}
