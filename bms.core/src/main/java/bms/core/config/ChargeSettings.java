package bms.core.config;

import bms.api.BadInputException;
import bms.api.config.Settings;
import java.util.HashMap;
import java.util.Map;

/**
 * How a pack or a bank is charged, checked. {@link PackKeys} and {@link BankKeys} have the same
 * keys for it.
 *
 * @param floatCellVolts NaN without charge stages
 * @param fullChargeDays zero for never
 * @param requestSocPercent NaN if it never asks to be charged
 */
public record ChargeSettings(
    double floatCellVolts,
    double tailPercent,
    double absorptionSpreadVolts,
    double absorptionSeconds,
    double stepDownSeconds,
    double rebulkPercent,
    double fullChargeDays,
    double minSocPercent,
    double maxSocPercent,
    double requestSocPercent) {
  public static final String FLOAT = "floatCellVolts";

  /** How far the state of charge must come back into the window before current may flow again. */
  public static final int WINDOW_HYSTERESIS_PERCENT = 2;

  /** How much charge ends a request. */
  public static final int REQUEST_PERCENT = 5;

  private static final int NARROWEST_WINDOW_PERCENT = 10;

  /** For a bank, whose strings' own charge voltage bounds it. */
  public static ChargeSettings of(Settings settings) throws BadInputException {
    double volts = settings.number(FLOAT).orElse(Double.NaN);
    if (volts < 1 || volts > 4.5) {
      throw settings.error(FLOAT, "it is the voltage of one cell, such as 3.375 for LFP");
    }
    ChargeSettings charge =
        new ChargeSettings(
            volts,
            number(settings, "tailPercent", 2, 0.1, 50),
            number(settings, "absorptionSpreadVolts", 0.03, 0.005, 1),
            number(settings, "absorptionSeconds", 7200, 60, 172_800),
            number(settings, "stepDownSeconds", 1800, 0, 86_400),
            number(settings, "rebulkPercent", 10, 1, 90),
            number(settings, "fullChargeDays", 14, 0, 365),
            number(settings, "minSocPercent", 0, 0, 100 - NARROWEST_WINDOW_PERCENT),
            number(settings, "maxSocPercent", 100, NARROWEST_WINDOW_PERCENT, 100),
            number(settings, "requestSocPercent", Double.NaN, 0, 90));
    if (charge.maxSocPercent - charge.minSocPercent < NARROWEST_WINDOW_PERCENT) {
      throw settings.error(
          "maxSocPercent",
          "it must lie " + NARROWEST_WINDOW_PERCENT + " or more above minSocPercent");
    } else if (charge.requestSocPercent + REQUEST_PERCENT > charge.maxSocPercent) {
      throw settings.error(
          "requestSocPercent",
          "the request would never end; set it "
              + REQUEST_PERCENT
              + " or more below maxSocPercent");
    } else if (charge.fullChargeDays > 0 && charge.fullChargeDays < 1) {
      throw settings.error("fullChargeDays", "give a day or more, or 0 for never");
    }
    return charge;
  }

  /** For a pack. Adds its keys to those in force. */
  static ChargeSettings of(Settings settings, ProtectionSettings rules, Map<String, String> inForce)
      throws BadInputException {
    ChargeSettings charge = of(settings);
    charge.requireWithin(rules, settings);
    inForce.putAll(charge.keys());
    return charge;
  }

  /** Refuses a float voltage that does not suit a pack with these rules. */
  public void requireWithin(ProtectionSettings rules, Settings settings) throws BadInputException {
    double least = rules.of(ThresholdRule.UNDERVOLTAGE).warning();
    if (floatCellVolts <= least || floatCellVolts > rules.chargeCellVolts()) {
      throw settings.error(
          FLOAT,
          "it must lie between the undervoltage warning at %s V and chargeCellVolts, %s V"
              .formatted(
                  ProtectionSettings.plain(least),
                  ProtectionSettings.plain(rules.chargeCellVolts())));
    }
  }

  private static double number(
      Settings settings, String key, double usual, double least, double most)
      throws BadInputException {
    return settings.has(key)
        ? settings.within(key, settings.number(key).orElseThrow(), least, most)
        : usual;
  }

  public boolean hasStages() {
    return !Double.isNaN(floatCellVolts);
  }

  /** Whether the time of the last full charge must be tracked. */
  public boolean followsFullCharges() {
    return hasStages() || maxSocPercent < 100;
  }

  public boolean isOn() {
    return followsFullCharges() || minSocPercent > 0 || !Double.isNaN(requestSocPercent);
  }

  /** The keys that would give these settings. What is off is left out. */
  private Map<String, String> keys() {
    Map<String, Double> numbers = new HashMap<>();
    if (followsFullCharges()) {
      numbers.put(FLOAT, floatCellVolts);
      numbers.put("tailPercent", tailPercent);
      numbers.put("absorptionSpreadVolts", absorptionSpreadVolts);
      numbers.put("absorptionSeconds", absorptionSeconds);
      numbers.put("stepDownSeconds", stepDownSeconds);
      numbers.put("rebulkPercent", rebulkPercent);
      numbers.put("fullChargeDays", fullChargeDays);
    }
    numbers.put("minSocPercent", minSocPercent > 0 ? minSocPercent : Double.NaN);
    numbers.put("maxSocPercent", maxSocPercent < 100 ? maxSocPercent : Double.NaN);
    numbers.put("requestSocPercent", requestSocPercent);
    numbers.values().removeIf(number -> number.isNaN());
    Map<String, String> keys = new HashMap<>();
    numbers.forEach((key, number) -> keys.put(key, ProtectionSettings.plain(number)));
    return keys;
  }
}
