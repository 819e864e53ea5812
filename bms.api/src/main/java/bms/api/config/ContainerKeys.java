package bms.api.config;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The properties that containers and their tools add to a configuration. */
final class ContainerKeys {
  static final String NAME = "name";

  private static final Pattern RESERVED =
      Pattern.compile(
          "(service|component|felix|osgi|org\\.apache\\.karaf|kura)\\..*|[.:].*|.*\\.target");

  /** OpenEMS adds an id, an alias, _lastChangeAt and _lastChangeBy. */
  private static final Pattern BOOKKEEPING =
      Pattern.compile("_.*|id|alias|webconsole\\..*", Pattern.CASE_INSENSITIVE | Pattern.DOTALL);

  private ContainerKeys() {}

  /** Whether no type of configuration can have this key. */
  static boolean isReserved(String key) {
    return RESERVED.matcher(key).matches();
  }

  /** Whether the key is a container's own, which is ignored unless the type declares such a key. */
  static boolean isBookkeeping(String key) {
    return BOOKKEEPING.matcher(key).matches();
  }

  /** OpenEMS's switch for a component. Only "on" can be ignored, since the part runs anyway. */
  static boolean isEnabledFlag(String key, Object value) {
    return key.equalsIgnoreCase("enabled")
        && String.valueOf(value).strip().equalsIgnoreCase("true");
  }

  /** The name of a configuration whose PID was generated. Kura may record that PID as its own. */
  static Optional<String> name(Map<String, ?> properties, String pid) {
    return Stream.of(NAME, "kura.service.pid", "id")
        .flatMap(
            key -> properties.entrySet().stream().filter(it -> it.getKey().equalsIgnoreCase(key)))
        .map(entry -> Objects.toString(entry.getValue(), "").strip())
        .filter(name -> !name.isEmpty() && !name.equals(pid))
        .findFirst();
  }
}
