package bms.transport.sim.ata6870.config;

import bms.api.BadInputException;
import bms.api.Words;
import bms.api.config.Settings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;

/**
 * The inputs that a user sets by hand, under their full names.
 *
 * @param sensors each with the value that it shows at the start
 */
public record InputSettings(List<String> contacts, Map<String, Double> sensors) {
  /** The largest magnitude that a sensor can be set to. */
  public static final double MOST = 1e12;

  static InputSettings of(Settings settings, StackKeys keys, Predicate<String> taken)
      throws BadInputException {
    Set<String> used = new HashSet<>(List.of(keys.outputs()));
    Predicate<String> isFree = ending -> !taken.test(ending) && used.add(ending);
    List<String> contacts = new ArrayList<>();
    for (String entry : keys.contacts()) {
      contacts.add(fullName(settings, "contacts", entry, isFree));
    }
    Map<String, Double> sensors = new TreeMap<>();
    for (String entry : keys.sensors()) {
      if (!entry.matches("[^:]+: *-?\\d{1,12}(\\.\\d{1,9})?")) {
        throw settings.error(
            "sensors", Words.quote(entry) + " is not NAME:VALUE, such as insulation:2000");
      }
      String[] words = entry.split(" *: *", 2);
      sensors.put(fullName(settings, "sensors", words[0], isFree), Double.valueOf(words[1]));
    }
    return new InputSettings(List.copyOf(contacts), Collections.unmodifiableMap(sensors));
  }

  static String fullName(Settings settings, String key, String ending, Predicate<String> isFree)
      throws BadInputException {
    String name = settings.name() + "." + ending;
    if (!ending.matches("[A-Za-z0-9_-]{1,40}")) {
      throw settings.error(
          key, Words.quote(ending) + " is not 1 to 40 letters, digits, '_' or '-'");
    } else if (!isFree.test(ending)) {
      throw settings.error(key, name + " is taken; choose another name");
    }
    return name;
  }
}
