package bms.core.config;

import bms.api.BadInputException;
import bms.api.Words;
import bms.api.config.PartReferences.Reference;
import bms.api.config.Settings;
import bms.api.protect.BalancingStrategy;
import bms.api.protect.Guard;
import bms.api.protect.LimitSource;
import bms.core.fault.GuardRows;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The guards, limit sources and balancing strategy that a pack names. The strategy may be empty.
 */
public record PluginSettings(List<String> guards, List<String> limitSources, String strategy) {
  private static final int MOST_NAMES = 32;

  static PluginSettings of(Settings settings, PackKeys keys) throws BadInputException {
    List<String> guards = names(settings, "guards", keys.guards());
    for (String guard : guards) {
      if (GuardRows.isTaken(guard)) {
        throw settings.error("guards", "a pack has a fault called " + guard + "; rename the guard");
      }
    }
    return new PluginSettings(
        guards, names(settings, "limitSources", keys.limitSources()), keys.balancingStrategy());
  }

  private static List<String> names(Settings settings, String key, String[] names)
      throws BadInputException {
    Set<String> seen = new HashSet<>();
    for (String name : names) {
      if (!name.matches("[A-Za-z0-9][A-Za-z0-9_.-]{0,39}")) {
        throw settings.error(key, Words.quote(name) + " is no name; put commas between names");
      } else if (!seen.add(name)) {
        throw settings.error(key, name + " is named twice");
      } else if (seen.size() > MOST_NAMES) {
        throw settings.error(key, "a pack can have up to " + MOST_NAMES);
      }
    }
    return List.of(names);
  }

  List<Reference> references() {
    List<Reference> all = new ArrayList<>();
    guards.forEach(name -> all.add(new Reference("guards", Guard.class, name)));
    limitSources.forEach(name -> all.add(new Reference("limitSources", LimitSource.class, name)));
    all.add(new Reference("balancingStrategy", BalancingStrategy.class, strategy));
    return all;
  }
}
