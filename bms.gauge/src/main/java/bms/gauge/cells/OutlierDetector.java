package bms.gauge.cells;

import bms.api.Fault;
import bms.api.Level;
import bms.api.gauge.Estimate;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;

/** Names the cells that clearly differ from the others. A finding ends with a wide hysteresis. */
final class OutlierDetector {
  static final int FLOATS = 4;
  static final int SHARED_FLOATS = 1;

  private static final double WEAK_SHARE = 0.055;
  private static final double RESISTIVE_SHARE = 0.4;
  private static final double LEAK_PER_DAY = 0.002;

  /** Even this many sigmas lower, a figure must still reach this share of its limit. */
  private static final double SIGMAS = 2;

  private static final double SURE_SHARE = 0.5;
  private static final double ENDING_SHARE = 0.6;

  /** How much more lithium than the median cell a sound one may have. */
  private static final double LITHIUM_SPREAD = 0.015;

  /**
   * What a cell must lose while its leak is beyond doubt, so that a ripple is not taken for one.
   */
  private static final double CONFIRMING_LOSS = 0.003;

  /** A cell that is not this far behind may only be coming down to the others. */
  private static final double BEHIND = 0.005;

  /** When a cell comes down to the others, its estimate overshoots by this share of its lead. */
  private static final double OVERSHOOT = 0.7;

  private static final double LEAD_MEMORY_SECONDS = 7 * 86_400;
  private static final double BLEED_MEMORY_SECONDS = 3 * 86_400;
  private static final double SPARED_SECONDS = 2 * 3600;
  private static final double SPARED_SIGMAS = 1.5;

  private static final int WEAK = 1;
  private static final int RESISTIVE = 2;
  private static final int LEAKING = 4;

  private final int[] named;
  private final double[] lost;
  private final double[] wasAhead;

  /** For how much longer than the median cell each was bled of late, in seconds. */
  private final double[] bledLonger;

  /** Whether this battery tells which cells it bleeds. */
  private boolean tellsBleeding;

  /**
   * In a string of two cells, the cells differ from each other twice as much as from their median.
   */
  private final double whole;

  OutlierDetector(int count) {
    named = new int[count];
    lost = new double[count];
    wasAhead = new double[count];
    bledLonger = new double[count];
    whole = count == 2 ? 2 : 1;
  }

  private boolean has(int cell, int kind) {
    return (named[cell] & kind) != 0;
  }

  /** Follows what each cell loses, and which of them balancing spares. */
  void take(AveragingWindow window, List<CellFigures> cells) {
    double kept = Math.exp(-window.seconds() / BLEED_MEMORY_SECONDS);
    double leadKept = Math.exp(-window.seconds() / LEAD_MEMORY_SECONDS);
    double usual = TrimmedMean.of(named.length, window::bledSeconds);
    for (int i = 0; i < named.length; i++) {
      tellsBleeding |= window.bledSeconds(i) > 0;
      bledLonger[i] = kept * bledLonger[i] + window.bledSeconds(i) - usual;
      double lead = cells.get(i).topLead().value();
      wasAhead[i] = Math.max(leadKept * wasAhead[i], lead);
      // Unreported balancing removes charge too, but only from the fuller cells.
      boolean unexplained =
          lead < -BEHIND - OVERSHOOT * wasAhead[i] || (tellsBleeding && bledLonger[i] <= 0);
      double loss = whole * cells.get(i).leak().value() * window.seconds() / 86_400;
      lost[i] = unexplained && seemsToLeak(i, cells.get(i).leak()) ? lost[i] + loss : 0;
    }
  }

  /**
   * A leak needs less proof if balancing has long been bleeding the other cells down to this one.
   */
  private boolean seemsToLeak(int cell, Estimate leak) {
    return bledLonger[cell] < -SPARED_SECONDS
        ? whole * leak.value() > LEAK_PER_DAY && leak.value() > SPARED_SIGMAS * leak.sigma()
        : standsOut(leak, LEAK_PER_DAY, false);
  }

  void judge(List<CellFigures> cells) {
    for (int i = 0; i < named.length; i++) {
      CellFigures cell = cells.get(i);
      boolean leaking =
          has(i, LEAKING)
              ? standsOut(cell.leak(), LEAK_PER_DAY / 2, true)
              : lost[i] > CONFIRMING_LOSS;
      boolean weak = standsOut(leastLoss(cell), WEAK_SHARE, has(i, WEAK)) || isSmallAndLow(cell);
      named[i] =
          (weak ? WEAK : 0)
              | (standsOut(cell.resistance(), RESISTIVE_SHARE, has(i, RESISTIVE)) ? RESISTIVE : 0)
              | (leaking ? LEAKING : 0);
    }
  }

  /** A loss of capacity needs less proof if the cell is also clearly empty before the others. */
  private boolean isSmallAndLow(CellFigures cell) {
    Estimate loss = cell.capacity();
    Estimate early = new Estimate(-cell.bottomLead().value(), cell.bottomLead().sigma());
    return whole * loss.value() > WEAK_SHARE
        && loss.value() > SIGMAS * loss.sigma()
        && standsOut(early, WEAK_SHARE, false);
  }

  /** Lithium is never gained, so the lost area shows a weak cell before its ends have been seen. */
  private static Estimate leastLoss(CellFigures cell) {
    Estimate all = cell.capacity();
    double sigma = Math.hypot(cell.area().sigma(), LITHIUM_SPREAD);
    return all.value() - SIGMAS * all.sigma() > cell.area().value() - SIGMAS * sigma
        ? all
        : new Estimate(Math.min(all.value(), cell.area().value()), sigma);
  }

  private boolean standsOut(Estimate share, double limit, boolean already) {
    double value = whole * share.value();
    return already
        ? value > ENDING_SHARE * limit
        : value > limit && value - SIGMAS * whole * share.sigma() > SURE_SHARE * limit;
  }

  List<Fault> faults(HealthSummary summary, SuddenDrops drops) {
    List<Fault> faults = new ArrayList<>();
    for (int i = 0; i < named.length; i++) {
      CellFigures cell = summary.cells().get(i);
      if (has(i, WEAK)) {
        faults.add(fault("weak-cell", Level.INFO, i, weakWords(cell, summary)));
      }
      if (has(i, RESISTIVE)) {
        faults.add(fault("resistive-cell", Level.INFO, i, resistiveWords(cell)));
      }
      if (drops.volts(i) > 0) {
        faults.add(fault("leaking-cell", Level.WARNING, i, dropWords(drops.volts(i))));
      } else if (has(i, LEAKING)) {
        faults.add(fault("leaking-cell", Level.WARNING, i, leakWords(cell, summary)));
      }
    }
    return List.copyOf(faults);
  }

  private String weakWords(CellFigures cell, HealthSummary summary) {
    double lacking = cell.capacity().value();
    return String.format(
        Locale.ROOT,
        "has %.0f %% less capacity than the others. Balancing would bring back %.0f %% of a cell's"
            + " capacity; for %.0f %% more, replace each weak cell",
        100 * whole * lacking / (1 + (whole - 1) * lacking),
        100 * summary.balancingGain().value(),
        100 * summary.replacementGain().value());
  }

  private String resistiveWords(CellFigures cell) {
    double excess = cell.resistance().value();
    boolean inside =
        cell.slowResistance()
            .filter(slow -> slow.value() > Math.max(excess / 2, 2 * SIGMAS * slow.sigma()))
            .isPresent();
    return String.format(
        Locale.ROOT,
        "has %.0f %% more resistance than the others. %s",
        100 * overOthers(excess),
        inside
            ? "Its voltage also settles further under load, which no joint causes: replace the cell"
            : "Retighten its joints, unless its channel spans a long cable; if that does not help,"
                + " replace the cell");
  }

  private double overOthers(double excess) {
    return (1 + excess) / Math.max(0.1, 1 - (whole - 1) * excess) - 1;
  }

  private String leakWords(CellFigures cell, HealthSummary summary) {
    long gain = Math.round(100 * summary.balancingGain().value());
    return String.format(
        Locale.ROOT,
        "loses %.1f %% of its charge a day more than the others, which may be a short inside it."
            + " Look for a load or a stuck balancer on this cell, and if there is none, replace it."
            + " Balancing would %s",
        100 * whole * cell.leak().value(),
        gain == 0
            ? "bring back nothing yet"
            : "bring back " + gain + " % of a cell's capacity, but only for a while");
  }

  private static String dropWords(double volts) {
    return String.format(
        Locale.ROOT,
        "has dropped by %.0f mV at rest, which may be a short inside it. Stop charging, and measure"
            + " the cell with a meter: if it is low or warm, replace it; if not, check its sense"
            + " wires",
        1000 * volts);
  }

  private static Fault fault(String kind, Level level, int cell, String words) {
    return new Fault(kind, level, OptionalInt.of(cell + 1), "cell " + (cell + 1) + " " + words);
  }

  void forget(int cell) {
    named[cell] = 0;
    lost[cell] = 0;
    wasAhead[cell] = 0;
    bledLonger[cell] = 0;
  }

  void save(FloatBuffer out) {
    out.put(tellsBleeding ? 1 : 0);
    for (int i = 0; i < named.length; i++) {
      out.put(named[i]).put((float) lost[i]).put((float) wasAhead[i]).put((float) bledLonger[i]);
    }
  }

  void load(FloatBuffer in) {
    tellsBleeding = in.get() > 0;
    for (int i = 0; i < named.length; i++) {
      named[i] = (int) in.get();
      lost[i] = in.get();
      wasAhead[i] = in.get();
      bledLonger[i] = in.get();
    }
  }
}
