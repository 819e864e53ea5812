package bms.core.state;

import bms.api.gauge.CellHealth;
import bms.api.gauge.Estimate;
import bms.api.gauge.StringHealth;
import bms.api.pack.Finding;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The keys of the cells' health and of the findings. Neither keeps a pack open, so what cannot be
 * read is left out.
 */
final class HealthFormat {
  private static final String VERSION = "1";
  private static final String UNKNOWN = "-";

  private HealthFormat() {}

  static Map<String, String> encode(StringHealth health) {
    if (health.equals(StringHealth.NONE)) {
      return Map.of();
    }
    Map<String, String> keys = new HashMap<>();
    keys.put("version", VERSION);
    keys.put("gains", text(Stream.of(health.balancingGainAh(), health.replacementGainAh())));
    for (CellHealth cell : health.cells()) {
      keys.put(
          "cell." + cell.cell(),
          text(
              Stream.of(
                  cell.capacityAh(),
                  cell.resistancePercent(),
                  cell.selfDischargePercentPerDay(),
                  cell.chargeOffsetPercent())));
    }
    for (int i = 0; i < health.unknowns().size(); i++) {
      keys.put("unknown." + (i + 1), health.unknowns().get(i));
    }
    return keys;
  }

  /** The gauge reports the cells' health again as soon as it runs. */
  static StringHealth decodeHealth(Map<String, String> keys) {
    if (!VERSION.equals(keys.get("version"))) {
      return StringHealth.NONE;
    }
    try {
      List<CellHealth> cells = new ArrayList<>();
      for (String text : numbered("cell.", keys)) {
        List<Optional<Estimate>> own = estimates(text, 4);
        cells.add(new CellHealth(cells.size() + 1, own.get(0), own.get(1), own.get(2), own.get(3)));
      }
      List<Optional<Estimate>> gains = estimates(keys.getOrDefault("gains", ""), 2);
      return new StringHealth(cells, gains.get(0), gains.get(1), numbered("unknown.", keys));
    } catch (IllegalArgumentException e) {
      return StringHealth.NONE;
    }
  }

  static Map<String, String> encode(List<Finding> findings) {
    Map<String, String> keys = new HashMap<>();
    int number = 0;
    for (Finding finding : findings) {
      keys.put("version", VERSION);
      keys.put(++number + ".kind", finding.kind());
      keys.put(number + ".cell", Integer.toString(finding.cell()));
      keys.put(number + ".first", finding.first().toString());
      keys.put(number + ".message", finding.message());
    }
    return keys;
  }

  /** No restored finding is active until the gauge raises it again. */
  static List<Finding> decodeFindings(Map<String, String> keys) {
    List<Finding> findings = new ArrayList<>();
    for (int n = 1; VERSION.equals(keys.get("version")) && keys.containsKey(n + ".kind"); n++) {
      finding(n + ".", keys).ifPresent(findings::add);
    }
    return List.copyOf(findings);
  }

  private static Optional<Finding> finding(String prefix, Map<String, String> keys) {
    try {
      return Optional.of(
          new Finding(
              keys.getOrDefault(prefix + "kind", ""),
              Integer.parseInt(keys.getOrDefault(prefix + "cell", "")),
              Instant.parse(keys.getOrDefault(prefix + "first", "")),
              keys.getOrDefault(prefix + "message", ""),
              false));
    } catch (NumberFormatException | DateTimeException e) {
      return Optional.empty();
    }
  }

  private static List<String> numbered(String prefix, Map<String, String> keys) {
    List<String> texts = new ArrayList<>();
    while (keys.containsKey(prefix + (texts.size() + 1))) {
      texts.add(keys.getOrDefault(prefix + (texts.size() + 1), ""));
    }
    return texts;
  }

  private static String text(Stream<Optional<Estimate>> estimates) {
    return estimates
        .map(known -> known.map(it -> it.value() + "/" + it.sigma()).orElse(UNKNOWN))
        .collect(Collectors.joining(" "));
  }

  private static List<Optional<Estimate>> estimates(String text, int count) {
    List<Optional<Estimate>> all =
        Stream.of(text.split(" ", -1)).map(HealthFormat::estimate).toList();
    if (all.size() != count) {
      throw new IllegalArgumentException(text);
    }
    return all;
  }

  private static Optional<Estimate> estimate(String word) {
    int slash = word.indexOf('/');
    return word.equals(UNKNOWN)
        ? Optional.empty()
        : Optional.of(
            new Estimate(
                Double.parseDouble(word.substring(0, Math.max(0, slash))),
                Double.parseDouble(word.substring(slash + 1))));
  }
}
