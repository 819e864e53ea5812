package bms.transport.sim.site.config;

import bms.api.BadInputException;
import bms.api.Words;
import bms.api.config.Settings;
import bms.transport.sim.inverter.InverterFamily;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Checked {@link SiteKeys}.
 *
 * @param load amperes as {@link Double#toString} writes them, {@link #SOLAR} or {@link #LOG}
 */
public record SiteSettings(
    String name,
    List<String> strings,
    Optional<String> follows,
    Optional<String> bus,
    Optional<InverterFamily> inverter,
    double forcedAmperes,
    String load,
    Optional<Path> log,
    LogQuantity logQuantity,
    long seed,
    Weather weather,
    double solarWatts,
    double houseWatts,
    double lagSeconds,
    double lateSeconds,
    double timeoutSeconds,
    double linkFarads,
    double prechargeOhms,
    double cableOhms,
    double closingPercent,
    double breakingAmperes,
    double ambientCelsius,
    double swingKelvin,
    double enclosureWattsPerKelvin,
    double fanWattsPerKelvin,
    double heaterWatts) {
  /** The factory PID. */
  public static final String TYPE = "bms.sim.site";

  public static final String SOLAR = "solar";
  public static final String LOG = "log";
  public static final int MOST_AMPERES = 10_000;
  public static final int LEAST_CELSIUS = -40;
  public static final int MOST_CELSIUS = 85;
  public static final int MOST_SWING_KELVIN = 30;

  private static final int MOST_STRINGS = 32;

  /** Opens no file. */
  public static SiteSettings of(Settings settings) throws BadInputException {
    SiteKeys keys = settings.as(SiteKeys.class);
    String load = load(settings, keys.load());
    return new SiteSettings(
        settings.validName(),
        strings(settings, keys),
        Optional.of(keys.follows()).filter(name -> !name.isEmpty()),
        Optional.of(keys.bus()).filter(name -> !name.isEmpty()),
        inverter(settings, keys),
        settings.within("forcedAmperes", keys.forcedAmperes(), 0, MOST_AMPERES),
        load,
        load.equals(LOG) ? Optional.of(settings.path("load", keys.load())) : Optional.empty(),
        keys.logQuantity(),
        keys.seed(),
        keys.weather(),
        settings.within("solarWatts", keys.solarWatts(), 0, 10_000_000),
        settings.within("houseWatts", keys.houseWatts(), 0, 10_000_000),
        settings.within("lagSeconds", keys.lagSeconds(), 0, 600),
        settings.within("lateSeconds", keys.lateSeconds(), 0, 3600),
        settings.within("timeoutSeconds", keys.timeoutSeconds(), 0, 86_400),
        settings.within("linkFarads", keys.linkFarads(), 0.000_01, 10),
        settings.within("prechargeOhms", keys.prechargeOhms(), 0.1, 100_000),
        settings.within("cableOhms", keys.cableOhms(), 0.000_1, 10),
        settings.within("closingPercent", keys.closingPercent(), 0, 100),
        settings.within("breakingAmperes", keys.breakingAmperes(), 0, 100_000),
        settings.within("ambientCelsius", keys.ambientCelsius(), LEAST_CELSIUS, MOST_CELSIUS),
        settings.within("swingKelvin", keys.swingKelvin(), 0, MOST_SWING_KELVIN),
        settings.within("enclosureWattsPerKelvin", keys.enclosureWattsPerKelvin(), 0.1, 100_000),
        settings.within("fanWattsPerKelvin", keys.fanWattsPerKelvin(), 0, 100_000),
        settings.within("heaterWatts", keys.heaterWatts(), 0, 100_000));
  }

  /** The stacks of all strings. */
  public List<String> stacks() {
    return stacksOf(strings);
  }

  /** The stacks of the string that this one is in. */
  public List<String> stringOf(String stack) {
    return strings.stream()
        .map(string -> stacksOf(List.of(string)))
        .filter(members -> members.contains(stack))
        .findAny()
        .orElseThrow();
  }

  private static List<String> stacksOf(List<String> strings) {
    return strings.stream()
        .flatMap(string -> Stream.of(string.split("\\+", -1)))
        .map(String::strip)
        .toList();
  }

  public String heaterName() {
    return name + ".heater";
  }

  public String fanName() {
    return name + ".fan";
  }

  /**
   * A log is known by its file's ending, so that a mistyped word or number is not taken for one.
   */
  private static String load(Settings settings, String text) throws BadInputException {
    if (text.equalsIgnoreCase(SOLAR)) {
      return SOLAR;
    } else if (text.matches(".*\\.\\p{Alpha}\\w*")) {
      return LOG;
    }
    double amperes;
    try {
      amperes = Words.number(text);
    } catch (BadInputException e) {
      throw settings.error(
          "load",
          e.getMessage() + "; give amperes (positive charges), 'solar', or a log such as day.csv");
    }
    return Double.toString(settings.within("load", amperes, -MOST_AMPERES, MOST_AMPERES));
  }

  private static Optional<InverterFamily> inverter(Settings settings, SiteKeys keys)
      throws BadInputException {
    Optional<InverterFamily> family =
        Stream.of(InverterFamily.values())
            .filter(it -> Words.of(it).equalsIgnoreCase(keys.inverter()))
            .findAny();
    if (family.isEmpty() && !(keys.inverter() + keys.bus()).isEmpty()) {
      throw settings.error(
          "inverter",
          (keys.inverter().isEmpty()
                  ? "an inverter on a bus needs its family"
                  : Words.quote(keys.inverter()) + " is no family")
              + "; give one of "
              + String.join(", ", Stream.of(InverterFamily.values()).map(Words::of).toList()));
    } else if (family.isPresent() && keys.bus().isEmpty()) {
      throw settings.error("bus", "this inverter needs one; give NAME of a bms.sim.can-NAME.cfg");
    }
    return family;
  }

  private static List<String> strings(Settings settings, SiteKeys keys) throws BadInputException {
    List<String> names = stacksOf(List.of(keys.strings()));
    if (names.isEmpty() || names.size() > MOST_STRINGS || names.contains("")) {
      throw settings.error(
          "strings",
          "name 1 to "
              + MOST_STRINGS
              + " simulated stacks, as in a, b, c; low + high are in series");
    }
    for (String name : names) {
      if (Collections.frequency(names, name) > 1) {
        throw settings.error("strings", Words.quote(name) + " is named twice");
      } else if (name.equals(settings.name())) {
        throw settings.error("strings", Words.quote(name) + " is the site's own name; rename one");
      }
    }
    return List.of(keys.strings());
  }
}
