package bms.views.trail;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What Metatype documents say of each type's keys: which are secrets, and their defaults. It needs
 * three attributes at each start, which is not worth loading an XML parser.
 */
final class DeclaredKeys {
  private static final Pattern ELEMENT = Pattern.compile("<(?:\\w+:)?(AD|Designate)\\s([^<]*+)");
  private static final Pattern ATTRIBUTE = Pattern.compile("(\\w++)\\s*+=\\s*+([\"'])(.*?)\\2");
  private static final Pattern SECRET_NAME =
      Pattern.compile(
          "(?i)(.*(pass(word|wd|phrase)|secret|token|credential).*|.*key|pin)(?<!file)");
  private static final Pattern LOGIN_IN_URL = Pattern.compile("(?s)://.*[@?]|:.*@");

  private final Map<String, Map<String, Map<String, String>>> keysByType = new HashMap<>();
  private final Predicate<String> isInstalled;

  /** The predicate is asked only about a type without a Metatype document. */
  DeclaredKeys(Iterable<String> documents, Predicate<String> isInstalled) {
    this.isInstalled = isInstalled;
    for (String document : documents) {
      Map<String, Map<String, String>> keys = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
      for (Matcher element = ELEMENT.matcher(document); element.find(); ) {
        Map<String, String> attributes = new HashMap<>();
        ATTRIBUTE
            .matcher(element.group(2))
            .results()
            .forEach(it -> attributes.put(it.group(1), it.group(3)));
        if (element.group(1).equals("AD")) {
          keys.put(attributes.getOrDefault("id", ""), attributes);
        } else {
          keysByType.put(
              attributes.getOrDefault("factoryPid", attributes.getOrDefault("pid", "")), keys);
        }
      }
    }
  }

  /** An unknown key or type counts as a secret, since it may be a mistyped password key. */
  boolean isSecret(String type, String key, String value) {
    if (SECRET_NAME.matcher(key).matches() || LOGIN_IN_URL.matcher(value).find()) {
      return true;
    }
    Map<String, Map<String, String>> keys = keysByType.get(type);
    if (keys == null) {
      return !isInstalled.test(type);
    }
    Map<String, String> declared = keys.get(key);
    return declared == null || "Password".equals(declared.get("type"));
  }

  Optional<String> defaultOf(String type, String key) {
    return Optional.ofNullable(keysByType.get(type))
        .map(keys -> keys.get(key))
        .map(attributes -> attributes.get("default"))
        .filter(value -> !value.isEmpty() && !isSecret(type, key, value));
  }
}
