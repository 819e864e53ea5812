package bms.core.config;

import bms.api.BadInputException;
import bms.api.Chemistry;
import bms.api.Flow;
import bms.api.Words;
import bms.api.config.Settings;
import bms.api.time.Clock;
import bms.core.config.ThresholdRule.Quantity;
import bms.core.fault.FaultRule;
import bms.core.fault.FaultTable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * A pack's protection and limits, checked.
 *
 * @param maxChargeAmperes NaN if there is no rating, as for the other direction
 * @param delayNanos by the keys that set them
 */
public record ProtectionSettings(
    Map<ThresholdRule, Threshold> thresholds,
    Map<String, Long> delayNanos,
    long releaseNanos,
    Set<String> latching,
    double maxChargeAmperes,
    double maxDischargeAmperes,
    double restAmperes,
    double chargeCellVolts,
    double taperVolts,
    double taperCelsius,
    double riseSeconds) {

  private static final double LONGEST_DELAY = 600;
  private static final double MOST_AMPERES = 100_000;

  public static ProtectionSettings of(Settings settings, PackKeys keys) throws BadInputException {
    ChemistryPreset preset = ChemistryPreset.of(keys.chemistry());
    double charge = rating(settings, "maxChargeAmperes");
    double discharge = rating(settings, "maxDischargeAmperes");
    Map<ThresholdRule, Threshold> thresholds = new EnumMap<>(ThresholdRule.class);
    for (ThresholdRule rule : ThresholdRule.values()) {
      Threshold threshold =
          threshold(
              settings,
              rule,
              rule.preset(preset, rule.row.stops() == Flow.CHARGE ? charge : discharge));
      requireRange(settings, rule, threshold, keys.chemistry());
      thresholds.put(rule, threshold);
    }
    requireRoom(settings, thresholds, ThresholdRule.UNDERVOLTAGE, ThresholdRule.OVERVOLTAGE);
    requireRoom(settings, thresholds, ThresholdRule.CHARGE_COLD, ThresholdRule.CHARGE_HOT);
    requireRoom(settings, thresholds, ThresholdRule.DISCHARGE_COLD, ThresholdRule.DISCHARGE_HOT);
    double smaller =
        Double.isNaN(charge)
            ? discharge
            : Double.isNaN(discharge) ? charge : Math.min(charge, discharge);
    ProtectionSettings rules =
        new ProtectionSettings(
            thresholds,
            delays(settings),
            delay(settings, "releaseSeconds", keys.releaseSeconds()),
            latching(settings, keys),
            charge,
            discharge,
            settings.within(
                "restAmperes",
                settings.number("restAmperes").orElse(Double.isNaN(smaller) ? 0.05 : smaller / 100),
                0,
                MOST_AMPERES),
            settings
                .number("chargeCellVolts")
                .orElse(
                    Math.min(
                        preset.charge(),
                        Objects.requireNonNull(thresholds.get(ThresholdRule.OVERVOLTAGE)).warning()
                            - 0.02)),
            settings.within("taperVolts", keys.taperVolts(), 0.001, 1),
            settings.within("taperCelsius", keys.taperCelsius(), 0.1, 30),
            settings.within("riseSeconds", keys.riseSeconds(), 0.1, 3600));
    rules.requireConsistency(settings);
    return rules;
  }

  public Threshold of(ThresholdRule rule) {
    return Objects.requireNonNull(thresholds.get(rule));
  }

  /** Zero for a fault that has none, or whose check does the timing. */
  public long delayNanos(FaultRule row) {
    return delayNanos.getOrDefault(row.delay().key(), 0L);
  }

  /** Whether a trip of this row stays until a reset. */
  public boolean latches(FaultRule row) {
    return switch (row.latch()) {
      case NEVER -> false;
      case IF_LISTED, BY_DEFAULT -> latching.contains(row.kind());
      case WITH_DEVICE_ALARMS -> latching.contains(FaultTable.DEVICE_ALARM.kind());
      case ALWAYS -> true;
    };
  }

  /** The keys that would give these settings, whatever the presets. */
  Map<String, String> keys() {
    Map<String, Double> numbers = new HashMap<>();
    delayNanos.forEach((key, nanos) -> numbers.put(key, Clock.toSeconds(nanos)));
    thresholds.forEach(
        (rule, threshold) -> {
          numbers.put(rule.key("Warning"), threshold.warning());
          numbers.put(rule.key("Trip"), threshold.trip());
          if (!Double.isNaN(threshold.warning()) || !Double.isNaN(threshold.trip())) {
            numbers.put(rule.key("Hysteresis"), threshold.hysteresis());
          } else {
            numbers.remove(rule.row.delay().key());
          }
        });
    numbers.putAll(
        Map.of(
            "releaseSeconds",
            Clock.toSeconds(releaseNanos),
            "maxChargeAmperes",
            maxChargeAmperes,
            "maxDischargeAmperes",
            maxDischargeAmperes,
            "restAmperes",
            restAmperes,
            "chargeCellVolts",
            chargeCellVolts,
            "taperVolts",
            taperVolts,
            "taperCelsius",
            taperCelsius,
            "riseSeconds",
            riseSeconds));
    numbers.values().removeIf(number -> number.isNaN());
    Map<String, String> keys =
        new HashMap<>(Map.of("latch", String.join(", ", new TreeSet<>(latching))));
    numbers.forEach((key, number) -> keys.put(key, plain(number)));
    return keys;
  }

  /** Without the noise of binary arithmetic. */
  public static String plain(double number) {
    return BigDecimal.valueOf(number)
        .round(MathContext.DECIMAL32)
        .stripTrailingZeros()
        .toPlainString();
  }

  public boolean isRated() {
    return !Double.isNaN(maxChargeAmperes + maxDischargeAmperes);
  }

  private static double rating(Settings settings, String key) throws BadInputException {
    OptionalDouble rating = settings.number(key);
    if (rating.orElse(1) < 0) {
      throw settings.error(key, "a limit is a magnitude; leave out the sign");
    }
    return rating.isEmpty()
        ? Double.NaN
        : settings.within(key, rating.getAsDouble(), 0.001, MOST_AMPERES);
  }

  private static Map<String, Long> delays(Settings settings) throws BadInputException {
    Map<String, Long> delays = new HashMap<>();
    for (FaultRule row : FaultTable.rows()) {
      String key = row.delay().key();
      if (row.delay().isSettable()) {
        delays.put(key, delay(settings, key, settings.number(key).orElse(row.delay().seconds())));
      }
    }
    return Map.copyOf(delays);
  }

  private static long delay(Settings settings, String key, double seconds)
      throws BadInputException {
    return Clock.toNanos(settings.within(key, seconds, 0, LONGEST_DELAY));
  }

  /** A preset warning that an overridden trip would overtake keeps its distance from that trip. */
  private static Threshold threshold(Settings settings, ThresholdRule rule, Threshold preset)
      throws BadInputException {
    double trip = settings.number(rule.key("Trip")).orElse(preset.trip());
    boolean overtaken = rule.sign * (preset.warning() - trip) >= 0;
    double distance =
        Double.isNaN(preset.trip()) || rule.quantity == Quantity.CURRENT
            ? 0.1 * trip
            : preset.trip() - preset.warning();
    double warning =
        settings.number(rule.key("Warning")).orElse(overtaken ? trip - distance : preset.warning());
    if (rule.sign * (warning - trip) > 0) {
      throw settings.error(
          rule.key("Warning"),
          "at %s it would come after the trip at %s"
              .formatted(rule.quantity.format(warning), rule.quantity.format(trip)));
    }
    // A spread or a current cannot fall below zero, so its hysteresis must stay under its level.
    boolean magnitude = rule.quantity == Quantity.CURRENT || rule.quantity == Quantity.SPREAD;
    double first = Double.isNaN(warning) ? trip : warning;
    double most = magnitude && first > 0 ? first / 2 : rule.quantity == Quantity.CELL ? 0.5 : 20;
    double usual =
        Double.isNaN(preset.hysteresis()) ? most / 10 : Math.min(preset.hysteresis(), most);

    return new Threshold(
        warning,
        trip,
        settings.within(
            rule.key("Hysteresis"),
            settings.number(rule.key("Hysteresis")).orElse(usual),
            0,
            most));
  }

  private static void requireRange(
      Settings settings, ThresholdRule rule, Threshold threshold, Chemistry chemistry)
      throws BadInputException {
    ChemistryPreset preset = ChemistryPreset.of(chemistry);
    double[] range =
        switch (rule.quantity) {
          case CELL -> new double[] {preset.lowest(), preset.highest()};
          case SPREAD -> new double[] {0.005, 2};
          case TEMPERATURE -> new double[] {-50, 90};
          case CURRENT -> new double[] {0.001, 2 * MOST_AMPERES};
        };
    for (String part : List.of("Trip", "Warning")) {
      double level = part.equals("Trip") ? threshold.trip() : threshold.warning();
      if (settings.has(rule.key(part)) && (level < range[0] || level > range[1])) {
        throw settings.error(
            rule.key(part),
            "%s is outside what a pack of %s can be set to, %s to %s"
                .formatted(
                    rule.quantity.format(level),
                    Words.of(chemistry),
                    rule.quantity.format(range[0]),
                    rule.quantity.format(range[1])));
      }
    }
  }

  /** Requires a range in which neither rule warns, and in which both rules release. */
  private static void requireRoom(
      Settings settings, Map<ThresholdRule, Threshold> all, ThresholdRule low, ThresholdRule high)
      throws BadInputException {
    Threshold bottom = Objects.requireNonNull(all.get(low));
    Threshold top = Objects.requireNonNull(all.get(high));
    if (bottom.warning() + bottom.hysteresis() >= top.warning() - top.hysteresis()) {
      String key =
          Stream.of(low, high)
              .flatMap(rule -> Stream.of("Warning", "Trip", "Hysteresis").map(rule::key))
              .filter(settings::has)
              .findFirst()
              .orElse(low.key("Warning"));
      throw settings.error(
          key,
          "it leaves no room between the warnings at %s and %s, with their hysteresis"
              .formatted(
                  low.quantity.format(bottom.warning()), high.quantity.format(top.warning())));
    }
  }

  private void requireConsistency(Settings settings) throws BadInputException {
    if (of(ThresholdRule.DEEP_DISCHARGE).trip() >= of(ThresholdRule.UNDERVOLTAGE).trip()) {
      ThresholdRule set =
          settings.has(ThresholdRule.DEEP_DISCHARGE.key("Trip"))
              ? ThresholdRule.DEEP_DISCHARGE
              : ThresholdRule.UNDERVOLTAGE;
      throw settings.error(
          set.key("Trip"), "the deep-discharge floor must lie below the undervoltage trip");
    } else if (chargeCellVolts >= of(ThresholdRule.OVERVOLTAGE).warning()
        || chargeCellVolts <= of(ThresholdRule.UNDERVOLTAGE).warning()) {
      throw settings.error(
          "chargeCellVolts", "it must lie between the undervoltage and overvoltage warnings");
    }
    for (ThresholdRule rule :
        List.of(ThresholdRule.CHARGE_CURRENT, ThresholdRule.DISCHARGE_CURRENT)) {
      if (of(rule).trip()
          < (rule.row.stops() == Flow.CHARGE ? maxChargeAmperes : maxDischargeAmperes)) {
        throw settings.error(
            rule.key("Trip"), "it is below the rating, so a current within the limit would trip");
      }
    }
  }

  private static Set<String> latching(Settings settings, PackKeys keys) throws BadInputException {
    Set<String> known = new TreeSet<>();
    Set<String> chosen = new HashSet<>();
    for (FaultRule row : FaultTable.rows()) {
      boolean usual = row.latch() == FaultRule.Latch.BY_DEFAULT;
      if (usual || row.latch() == FaultRule.Latch.IF_LISTED) {
        known.add(row.kind());
      }
      if (usual && !settings.has("latch")) {
        chosen.add(row.kind());
      }
    }
    for (String name : settings.has("latch") ? keys.latch() : new String[0]) {
      String kind = name.toLowerCase(Locale.ROOT);
      if (!known.contains(kind)) {
        throw settings.error(
            "latch",
            "no rule is called "
                + Words.quote(name)
                + (Stream.of(keys.guards()).anyMatch(name::equalsIgnoreCase)
                    ? ""
                    : "; the nearest is " + Words.nearest(name, known).orElseThrow())
                + ". A guard latches by the key latch in its own file");
      }
      chosen.add(kind);
    }
    return chosen;
  }
}
