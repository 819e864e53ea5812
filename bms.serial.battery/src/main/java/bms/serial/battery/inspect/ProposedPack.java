package bms.serial.battery.inspect;

import bms.api.Chemistry;
import bms.api.Value;
import bms.api.Words;
import bms.api.device.Figure;
import bms.api.device.Reading;
import bms.api.serial.BatteryData;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A pack's keys for one battery. Where they are guessed, they err on the side of tripping. */
final class ProposedPack {
  /**
   * A voltage that fits two chemistries gets the lower, since the higher would allow an overcharge.
   */
  private static final double HIGHEST_LTO_VOLTS = 2.85;

  private static final double HIGHEST_LFP_VOLTS = 3.75;

  /** Any lithium cell bears C/5, and the board of a large battery 50 A. */
  private static final double CAUTIOUS_C_RATE = 0.2;

  private static final double MOST_CAUTIOUS_AMPERES = 50;
  private static final double AMPERES_WITHOUT_CAPACITY = 5;

  private ProposedPack() {}

  static List<String> lines(BatteryData data) {
    Reading reading = data.reading(0);
    int cells =
        reading.cellVolts().isEmpty() ? data.statedCells().orElse(0) : reading.cellVolts().size();
    double volts = cellVolts(data, cells);
    List<String> lines = new ArrayList<>();
    lines.add(
        Double.isNaN(volts)
            ? "# CHECK: the chemistry is a guess, since no cell voltage was read."
            : "# CHECK: the chemistry is guessed from the voltages: lto, lfp or nmc.");
    lines.add("chemistry = " + Words.of(chemistry(volts)));
    if (cells > 0) {
      lines.add("cells = " + cells);
    }
    Value charge = data.limits().chargeAmperes();
    Value discharge = data.limits().dischargeAmperes();
    boolean own = charge.orNaN() > 0;
    lines.add(origin(own));
    lines.add("maxChargeAmperes = " + rating(charge, reading));
    if (own != discharge.orNaN() > 0) {
      lines.add(origin(!own));
    }
    lines.add("maxDischargeAmperes = " + rating(discharge, reading));
    return lines;
  }

  private static String origin(boolean own) {
    return own
        ? "# The battery's own limit when it was read. Its label may allow more."
        : "# CHECK: a cautious guess, above which the pack trips. See the battery's label.";
  }

  /** The charge voltage tells the chemistry at any state of charge; the median cell less surely. */
  private static double cellVolts(BatteryData data, int cells) {
    Reading reading = data.reading(0);
    double[] live =
        reading.cellVoltsAndExtremes().stream()
            .mapToDouble(Value::orNaN)
            .filter(volts -> volts >= PlausibilityWarnings.OPEN_VOLTS)
            .sorted()
            .toArray();
    return Stream.of(
            data.limits().chargeVolts().orNaN() / cells,
            live.length == 0 ? Double.NaN : live[(live.length - 1) / 2],
            reading.packVolts().orNaN() / cells)
        .filter(volts -> volts > 1 && volts < 5)
        .findFirst()
        .orElse(Double.NaN);
  }

  private static Chemistry chemistry(double cellVolts) {
    if (cellVolts <= HIGHEST_LTO_VOLTS) {
      return Chemistry.LTO;
    }
    return cellVolts > HIGHEST_LFP_VOLTS ? Chemistry.NMC : Chemistry.LFP;
  }

  private static String rating(Value limit, Reading reading) {
    double cautious =
        Stream.of(Figure.FULL_AH, Figure.DESIGN_AH)
            .map(figure -> reading.figure(figure).orNaN())
            .filter(ampereHours -> ampereHours > 0)
            .findFirst()
            .map(ampereHours -> Math.floor(10 * CAUTIOUS_C_RATE * ampereHours) / 10)
            .map(amperes -> Math.max(0.1, Math.min(MOST_CAUTIOUS_AMPERES, amperes)))
            .orElse(AMPERES_WITHOUT_CAPACITY);
    return Decimals.brief(limit.orNaN() > 0 ? limit.get() : cautious);
  }
}
