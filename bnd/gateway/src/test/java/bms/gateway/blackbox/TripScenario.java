package bms.gateway.blackbox;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The files and commands that bring one pack to one trip. In all of them, NAME is its name. */
final class TripScenario {
  /** When the trouble begins. */
  static final int TROUBLE_SECONDS = 10;

  final String name;
  final Map<String, List<String>> files = new TreeMap<>();
  final Map<Integer, List<String>> commands = new TreeMap<>();

  TripScenario(String name) {
    this.name = name;
  }

  TripScenario file(String file, String... lines) {
    files.computeIfAbsent(named(file), any -> new ArrayList<>()).addAll(named(lines));
    return this;
  }

  /** Adds lines to the pack's own configuration of this type. */
  TripScenario keys(String type, String... lines) {
    return file(type + "-NAME.cfg", lines);
  }

  TripScenario pack(String... lines) {
    return keys("bms.pack", lines);
  }

  TripScenario at(int seconds, String... lines) {
    commands.computeIfAbsent(seconds, any -> new ArrayList<>()).addAll(named(lines));
    return this;
  }

  TripScenario trouble(String... lines) {
    return at(TROUBLE_SECONDS, lines);
  }

  private List<String> named(String... lines) {
    return List.of(lines).stream().map(this::named).toList();
  }

  private String named(String text) {
    return text.replace("NAME", name);
  }
}
