package bms.views.trail;

import bms.api.BadInputException;
import bms.api.config.Settings;
import bms.api.config.SettingsCheck;
import bms.views.trail.RecordedFile.Entry;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Words the difference between two versions of a configuration. */
record SettingChanges(DeclaredKeys declared, Supplier<List<SettingsCheck>> checks) {
  private static final int LONGEST_VALUE = 200;
  private static final int LONGEST_LIST = 2000;

  /** Leaves out keys that start with an underscore, and those that containers add. */
  RecordedFile record(Settings settings, Map<String, ?> properties) {
    RecordedFile file = new RecordedFile(settings.type(), settings.name(), settings.source());
    properties.forEach(
        (key, value) -> {
          if (settings.has(key) && !key.startsWith("_")) {
            String text = text(value);
            file.keys().put(key, Entry.of(text, declared.isSecret(file.type(), key, text)));
          }
        });
    return file;
  }

  /**
   * A container's form gives lists as arrays or collections. The trail stores this text, so its
   * separator must not change.
   */
  private static String text(Object value) {
    Stream<?> items;
    if (value instanceof Collection<?> collection) {
      items = collection.stream();
    } else if (value.getClass().isArray()) {
      items = IntStream.range(0, Array.getLength(value)).mapToObj(i -> Array.get(value, i));
    } else {
      items = Stream.of(value);
    }
    return items.map(String::valueOf).collect(Collectors.joining(", "));
  }

  static String added(RecordedFile file) {
    return file.source() + " was added, with " + listed(file);
  }

  static String removed(RecordedFile file) {
    return file.source() + " was removed; it had " + listed(file);
  }

  private static String listed(RecordedFile file) {
    String keys =
        file.keys().entrySet().stream()
            .map(entry -> entry.getKey() + " = " + shown(entry.getValue()))
            .collect(Collectors.joining("; "));
    return keys.isEmpty() ? "no keys" : cut(keys, LONGEST_LIST);
  }

  /** One line for each key that has changed. */
  List<String> between(RecordedFile before, RecordedFile after, Settings now) {
    SortedSet<String> keys = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    keys.addAll(after.keys().keySet());
    keys.addAll(before.keys().keySet());
    List<String> lines = new ArrayList<>();
    for (String key : keys) {
      Entry old = before.keys().get(key);
      Entry fresh = after.keys().get(key);
      if (old == null || fresh == null || !old.isSameValue(fresh)) {
        String from = old == null ? unset(before.settings(), key) : shown(old);
        String to = fresh == null ? unset(now, key) : shown(fresh);
        boolean secrets = old != null && fresh != null && old.secret() && fresh.secret();
        lines.add(
            now.source(key)
                + ": "
                + key
                + " changed"
                + (secrets ? " (hidden)" : " from " + from + " to " + to));
      }
    }
    return lines;
  }

  private static String shown(Entry entry) {
    if (entry.secret()) {
      return "(hidden)";
    }
    return entry.text().isEmpty() ? "(empty)" : cut(entry.text(), LONGEST_VALUE);
  }

  private static String cut(String text, int longest) {
    return text.length() > longest ? text.substring(0, longest) + "..." : text;
  }

  private String unset(Settings settings, String key) {
    return preset(settings, key)
        .or(() -> declared.defaultOf(settings.type(), key))
        .map(value -> value + " (default)")
        .orElse("(not set)");
  }

  private Optional<String> preset(Settings settings, String key) {
    Map<String, String> inForce = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    try {
      for (SettingsCheck check : checks.get()) {
        if (check.type().equals(settings.type())) {
          inForce.putAll(check.inForce(settings));
        }
      }
    } catch (BadInputException | RuntimeException e) {
      // Bad settings have no presets, and their change is an event all the same.
      return Optional.empty();
    }
    return Optional.ofNullable(inForce.get(key));
  }
}
