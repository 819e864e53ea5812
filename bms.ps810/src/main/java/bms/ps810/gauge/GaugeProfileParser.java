package bms.ps810.gauge;

import bms.api.BadInputException;
import bms.api.Chemistry;
import bms.api.Words;
import bms.ps810.gauge.GaugeParameter.Coding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Reads a profile from keys with the datasheet's names and codings. */
public final class GaugeProfileParser {
  private static final int ROW = 8;

  /**
   * Parameters for a chip's converters, pins and power. They are ignored, so that a chip's full
   * list is a valid profile.
   */
  private static final List<String> OF_THE_CHIP =
      List.of(
          "AOMInterval",
          "BGCal",
          "CalStatus",
          "CFCurr",
          "CFTempE",
          "CFTempI",
          "CFTempl",
          "CFVCoin",
          "CFVPack",
          "COCurr",
          "COD",
          "Config1",
          "COTempI",
          "COTempl",
          "Date",
          "DeviceID",
          "FLAGS1",
          "F_USER_DATA_LENGTH",
          "GPIOCONFIG",
          "GPIODIRECTION",
          "GPIOPOLARITY",
          "GPIOSTATE",
          "MFGID",
          "OSCTrim",
          "PowerModes",
          "PW1",
          "PW2",
          "PwrConsumSleep",
          "RefCal",
          "SerialNumber",
          "SleepVPack",
          "VEODCoin");

  private final String source;
  private final Map<String, String> keys = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final Map<GaugeParameter, double[]> given = new EnumMap<>(GaugeParameter.class);

  private GaugeProfileParser(String source, Map<String, String> keys) {
    this.source = Words.printable(source);
    this.keys.putAll(keys);
  }

  /**
   * Reads the keys. What they leave out is typical.
   *
   * @param source what to call them in a message
   * @param chemistry the pack's, if it is known; the keys must not contradict it
   * @param capacityAh the design capacity, unless the keys give one
   */
  public static GaugeProfile parse(
      String source,
      Map<String, String> keys,
      Optional<Chemistry> chemistry,
      OptionalDouble capacityAh)
      throws BadInputException {
    return new GaugeProfileParser(source, keys).profile(chemistry, capacityAh);
  }

  private GaugeProfile profile(Optional<Chemistry> known, OptionalDouble capacityAh)
      throws BadInputException {
    String version = keys.remove("version");
    if (version != null && !version.equals("1")) {
      throw error("version", "this bms reads version 1, not " + Words.quote(version));
    }
    Chemistry chemistry = chemistry(known);
    OF_THE_CHIP.forEach(keys::remove);
    // The datasheet's typeface leaves open whether this name ends in an l or an I.
    String alarm = keys.remove("HighTempAI");
    if (alarm != null && keys.put("HighTempAl", alarm) != null) {
      throw error("HighTempAI", "it is HighTempAl, which is set too");
    }
    for (GaugeParameter parameter : GaugeParameter.values()) {
      String text = keys.remove(parameter.key);
      if (text != null) {
        given.put(parameter, values(parameter.key, text, parameter.coding, parameter.size()));
      }
    }
    readRows();
    if (!keys.isEmpty()) {
      String key = Words.shortened(keys.keySet().iterator().next());
      List<String> names = Stream.of(GaugeParameter.values()).map(each -> each.key).toList();
      throw error(
          key, "unknown parameter; the nearest is " + Words.nearest(key, names).orElseThrow());
    }
    capacityAh.ifPresent(
        ah -> given.putIfAbsent(GaugeParameter.DESIGN_CAPACITY, new double[] {ah * 1000}));
    GaugeProfile profile = new GaugeProfile(given, chemistry);
    check(profile);
    return profile;
  }

  private Chemistry chemistry(Optional<Chemistry> known) throws BadInputException {
    String text = keys.remove("Chemistry");
    if (text == null) {
      return known.orElse(Chemistry.NMC);
    }
    Chemistry named =
        Stream.of(Chemistry.values())
            .filter(each -> each.name().equalsIgnoreCase(text))
            .findFirst()
            .orElseThrow(
                () ->
                    error(
                        "Chemistry",
                        Words.quote(text) + " is not one of nmc, nca, lfp, lto, nimh"));
    if (known.isPresent() && known.get() != named) {
      throw error(
          "Chemistry", "the pack's is " + Words.of(known.get()) + ", not " + Words.of(named));
    }
    return named;
  }

  /** VEOD1 to VEOD8 are the rows of table 4-2. */
  private void readRows() throws BadInputException {
    double[] table =
        given.getOrDefault(GaugeParameter.VEOD, new double[] {GaugeParameter.VEOD.typical.get(0)});
    double[] whole = Arrays.copyOf(table, GaugeParameter.VEOD.size());
    Arrays.fill(whole, table.length, whole.length, table[0]);
    for (int row = 0; row < ROW; row++) {
      String key = GaugeParameter.VEOD.key + (row + 1);
      String text = keys.remove(key);
      double[] entries = text == null ? new double[0] : values(key, text, Coding.BYTE, ROW);
      for (int column = 0; entries.length > 0 && column < ROW; column++) {
        whole[row * ROW + column] = entries[column % entries.length];
      }
    }
    given.put(GaugeParameter.VEOD, whole);
  }

  private double[] values(String key, String text, Coding coding, int size)
      throws BadInputException {
    List<Double> values = new ArrayList<>();
    for (String word : size == 1 ? new String[] {text} : text.split("\\s*,\\s*|\\s+", -1)) {
      double value = number(key, word, coding);
      if (value < 0
          || value > coding.most
          || (coding != Coding.AMOUNT && value != Math.rint(value))) {
        String whole = coding == Coding.AMOUNT ? "" : "whole ";
        throw error(
            key, Words.quote(word) + " is no " + whole + "number from 0 to " + (long) coding.most);
      }
      values.add(value);
    }
    // Table 4-3 counts both seven and eight boundaries.
    boolean eighthBoundary = size == ROW - 1 && values.size() == ROW;
    if (values.size() != 1 && values.size() != size && !eighthBoundary) {
      throw error(key, "it has " + values.size() + " values; give " + size + ", or one for all");
    }
    return values.stream().mapToDouble(value -> value).toArray();
  }

  private double number(String key, String word, Coding coding) throws BadInputException {
    if (word.matches("0?[bB][01]{1,16}") || (coding == Coding.BITS && word.matches("[01]{8}"))) {
      return Integer.parseInt(word.replaceFirst("^0?[bB]", ""), 2);
    } else if (word.matches("0[xX]\\p{XDigit}{1,8}")) {
      return Long.decode(word).doubleValue();
    }
    try {
      return Words.number(word);
    } catch (BadInputException e) {
      throw error(key, String.valueOf(e.getMessage()));
    }
  }

  private void check(GaugeProfile profile) throws BadInputException {
    for (GaugeParameter parameter :
        List.of(
            GaugeParameter.DESIGN_CAPACITY,
            GaugeParameter.FULL_CAPACITY,
            GaugeParameter.AVGI_SCALE)) {
      if (profile.get(parameter) < 1) {
        throw error(parameter.key, "it must be at least 1");
      }
    }
    for (GaugeParameter parameter : List.of(GaugeParameter.TEOD, GaugeParameter.CEOD)) {
      double[] table = profile.table(parameter);
      if (!Arrays.equals(table, Arrays.stream(table).sorted().toArray())) {
        throw error(parameter.key, "its boundaries must rise");
      }
    }
    if (profile.get(GaugeParameter.EOD_CAP) >= profile.get(GaugeParameter.FULL_CAPACITY)) {
      throw error("EODCap", "it must be below FullCapacity");
    } else if (profile.has(ConfigBit.FULL_BY_TAPER)
        && profile.get(GaugeParameter.TAPER_LOW) >= profile.get(GaugeParameter.TAPER_C_RATE)) {
      throw error("TaperLow", "it must be below TaperCRate, or no charge could end");
    }
  }

  private BadInputException error(String key, String cause) {
    return new BadInputException(source + ": " + Words.printable(key) + ": " + cause);
  }
}
