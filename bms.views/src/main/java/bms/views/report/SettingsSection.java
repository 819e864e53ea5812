package bms.views.report;

import bms.api.BadInputException;
import bms.api.config.Settings;
import bms.api.pack.Snapshot;
import bms.views.gateway.AuditFinding;
import bms.views.gateway.ConfigurationAudit;
import bms.views.gateway.Gateway;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** What a pack goes by: its rules with their presets, and the other keys of its configuration. */
final class SettingsSection {
  private static final Set<String> TYPES = Set.of("bms.pack", "bms.bank");

  private final List<Settings> sound;

  private SettingsSection(List<Settings> sound) {
    this.sound = sound;
  }

  /** A configuration with an error may have been refused, so its keys may not be in force. */
  static SettingsSection of(Gateway gateway) {
    try {
      Set<String> faulty = new ConfigurationAudit(gateway).sourcesWith(AuditFinding::isError);
      return new SettingsSection(
          gateway.settings().stream()
              .filter(it -> TYPES.contains(it.type()) && !faulty.contains(it.source()))
              .toList());
    } catch (BadInputException e) {
      return new SettingsSection(List.of());
    }
  }

  void write(Snapshot pack, Html html) {
    html.open("section").element("h2", "Settings in force");
    List<Settings> own = sound.stream().filter(it -> it.name().equals(pack.name())).toList();
    Map<String, String> keys = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    keys.putAll(pack.settings());
    own.forEach(it -> it.texts().forEach(keys::putIfAbsent));
    if (keys.isEmpty()) {
      html.element("p", "None: the pack does not run on good settings.");
    } else {
      html.note(
          own.isEmpty()
              ? "Only ratings, limits and protection are known, since its configuration is missing"
                  + " or has an error; 'check' tells more."
              : "All keys that are set, and the presets of its protection. Others have their"
                  + " defaults.");
      html.facts(keys);
    }
    html.close("section");
  }
}
