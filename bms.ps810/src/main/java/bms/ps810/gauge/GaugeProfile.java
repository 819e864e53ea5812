package bms.ps810.gauge;

import bms.api.Chemistry;
import bms.ps810.gauge.GaugeParameter.Coding;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;

/**
 * A value for every parameter, in the datasheet's codings. {@link GaugeProfileParser} makes one.
 */
public final class GaugeProfile {
  private static final double TYPICAL_CAPACITY = 2200;
  private static final int REGIONS = 8;

  private final Map<GaugeParameter, double[]> values = new EnumMap<>(GaugeParameter.class);

  GaugeProfile(Map<GaugeParameter, double[]> given, Chemistry chemistry) {
    values.putAll(given);
    double design =
        given.getOrDefault(GaugeParameter.DESIGN_CAPACITY, new double[] {TYPICAL_CAPACITY})[0];
    for (GaugeParameter parameter : GaugeParameter.values()) {
      if (!values.containsKey(parameter)) {
        values.put(parameter, typical(parameter, design, chemistry));
      }
      double[] few = table(parameter);
      if (few.length == 1) {
        double[] filled = new double[parameter.size()];
        Arrays.fill(filled, few[0]);
        values.put(parameter, filled);
      }
    }
  }

  private double[] typical(GaugeParameter parameter, double design, Chemistry chemistry) {
    double[] typical = parameter.typical.stream().mapToDouble(value -> value).toArray();
    double size = design / TYPICAL_CAPACITY;
    typical[0] =
        switch (parameter) {
          case FULL_CAPACITY -> design;
          case INITIAL_CAP -> get(GaugeParameter.FULL_CAPACITY) * typical[0] / TYPICAL_CAPACITY;
          case EOD_CAP -> Math.min(typical[0] * Math.max(1, size), design / 10);
          case EOC_VOLT -> fullMillivolts(chemistry);
          case VEOD_OFFSET -> emptyMillivolts(chemistry);
          default ->
              parameter.coding == Coding.AMOUNT ? typical[0] * Math.max(1, size) : typical[0];
        };
    return typical;
  }

  /** A little under the voltage that such a cell is charged to. */
  private static double fullMillivolts(Chemistry chemistry) {
    return switch (chemistry) {
      case NMC, NCA -> 4150;
      case LFP -> 3500;
      case LTO -> 2650;
      case NIMH -> 1420;
    };
  }

  /** VEODOffset for the chemistry. The typical VEOD table adds 300 mV to it. */
  private static double emptyMillivolts(Chemistry chemistry) {
    return switch (chemistry) {
      case NMC, NCA -> 2700;
      case LFP -> 2500;
      case LTO -> 1600;
      case NIMH -> 750;
    };
  }

  /** The value as it is coded; of a table, the first. */
  public double get(GaugeParameter parameter) {
    return table(parameter)[0];
  }

  double[] table(GaugeParameter parameter) {
    return Objects.requireNonNull(values.get(parameter));
  }

  boolean has(ConfigBit bit) {
    return ((int) get(bit.word) >> bit.bit & 1) != 0;
  }

  /** A parameter in 1/64 C, as a current. */
  double milliamperes(GaugeParameter rate) {
    return get(rate) * get(GaugeParameter.DESIGN_CAPACITY) / 64;
  }

  static double coded(double celsius) {
    return (celsius * 10 + 200) / 4;
  }

  /** The share of the full capacity that cannot be used at this temperature. */
  double residualShare(double celsius) {
    return between(table(GaugeParameter.FCCP), 0, place(table(GaugeParameter.TEOD), coded(celsius)))
        / 255;
  }

  /** The voltage at which the cell is empty under this load, at this age (equation 4-2). */
  double emptyMillivolts(double celsius, double milliamperes, int cycles) {
    double column = place(table(GaugeParameter.TEOD), coded(celsius));
    double row =
        place(table(GaugeParameter.CEOD), -milliamperes * 64 / get(GaugeParameter.DESIGN_CAPACITY));
    int below = Math.min((int) row, REGIONS - 2);
    double slow = between(table(GaugeParameter.VEOD), below * REGIONS, column);
    double fast = between(table(GaugeParameter.VEOD), (below + 1) * REGIONS, column);
    return get(GaugeParameter.VEOD_OFFSET)
        + 4 * (slow + (fast - slow) * (row - below))
        - cycles * get(GaugeParameter.AGE_FACTOR) / 8;
  }

  /**
   * Where a value lies among a table's eight entries, from 0 to 7. Each entry holds at the upper
   * boundary of its region. The last region has none, so it is taken as wide as the one before.
   */
  private static double place(double[] boundaries, double value) {
    if (value <= boundaries[0]) {
      return 0;
    }
    for (int i = 1; i < REGIONS; i++) {
      double upper =
          i < boundaries.length ? boundaries[i] : 2 * boundaries[i - 1] - boundaries[i - 2];
      if (value <= upper) {
        return i - (upper - value) / (upper - boundaries[i - 1]);
      }
    }
    return REGIONS - 1;
  }

  private static double between(double[] table, int start, double place) {
    int below = Math.min((int) place, REGIONS - 2);
    return table[start + below]
        + (table[start + below + 1] - table[start + below]) * (place - below);
  }
}
