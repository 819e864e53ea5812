package bms.gauge.cells;

import bms.api.gauge.CellHealth;
import bms.api.gauge.Estimate;
import bms.api.gauge.StringHealth;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The cells' figures in a user's units, and what balancing or new cells would gain. */
record HealthSummary(List<CellFigures> cells) {
  /** A sound cell lacks less than this share of the median cell's capacity. */
  private static final double SOUND_SHARE = 0.035;

  /**
   * A figure counts as known once its sigma is below these levels, which only measurements achieve.
   */
  private static final double KNOWN_CAPACITY = 0.035;

  private static final double KNOWN_AREA = 0.025;
  private static final double KNOWN_MEDIAN = 0.06;
  private static final double KNOWN_LEAD = 0.035;
  private static final double KNOWN_LEAK = 0.002;
  private static final double KNOWN_RESISTANCE = 0.15;

  /** The share of the median cell's capacity that the string would gain by balancing. */
  Estimate balancingGain() {
    CellFigures first = best(cell -> cell.topLead().value());
    CellFigures last = best(cell -> -cell.bottomLead().value());
    CellFigures smallest = best(cell -> cell.capacity().value());
    double held = 1 - first.topLead().value() + last.bottomLead().value();
    double sigma = Math.hypot(first.topLead().sigma(), last.bottomLead().sigma());
    return new Estimate(Math.max(0, 1 - smallest.capacity().value() - held), sigma);
  }

  /** The share that a balanced string would gain if each weak cell were like the median one. */
  Estimate replacementGain() {
    Estimate smallest = best(cell -> cell.capacity().value()).capacity();
    double left =
        cells.stream()
            .mapToDouble(cell -> cell.capacity().value())
            .filter(lacking -> lacking < SOUND_SHARE)
            .max()
            .orElse(0);
    return new Estimate(Math.max(0, smallest.value() - left), smallest.sigma());
  }

  private CellFigures best(Function<CellFigures, Double> by) {
    return cells.stream().max(Comparator.comparing(by)).orElseThrow();
  }

  StringHealth in(Estimate medianAh) {
    List<CellHealth> all = new ArrayList<>();
    for (int i = 0; i < cells.size(); i++) {
      CellFigures cell = cells.get(i);
      all.add(
          new CellHealth(
              i + 1,
              known(cell.capacity(), KNOWN_CAPACITY)
                  .filter(any -> known(cell.area(), KNOWN_AREA).isPresent())
                  .map(lost -> times(new Estimate(1 - lost.value(), lost.sigma()), medianAh)),
              known(cell.resistance(), KNOWN_RESISTANCE).map(share -> percent(share, 100)),
              known(cell.leak(), KNOWN_LEAK).map(share -> percent(share, 0)),
              known(cell.topLead(), KNOWN_LEAD).map(share -> percent(share, 0))));
    }
    List<String> unknowns = new ArrayList<>();
    boolean sized =
        require(
            all,
            CellHealth::capacityAh,
            unknowns,
            "capacity",
            "a discharge to below 25 %, and a full charge with the cells balanced");
    if (sized && medianAh.sigma() > KNOWN_MEDIAN * medianAh.value()) {
      unknowns.add(
          "The cells' capacities compare with each other, but the median cell's is still much the"
              + " design figure. It takes a full charge and a discharge to nearly empty.");
    }
    require(
        all,
        CellHealth::resistancePercent,
        unknowns,
        "resistance",
        "some ten quick changes of the load, or a few days of charging and discharging");
    require(
        all,
        CellHealth::selfDischargePercentPerDay,
        unknowns,
        "self-discharge",
        "some days in which the string comes back to the same charge, best to full");
    boolean placed =
        require(
            all,
            CellHealth::chargeOffsetPercent,
            unknowns,
            "charge offset",
            "a full charge, and on LFP one with the cells within about 3 % of each other");
    return new StringHealth(
        all,
        sized && placed ? Optional.of(times(balancingGain(), medianAh)) : Optional.empty(),
        sized ? Optional.of(times(replacementGain(), medianAh)) : Optional.empty(),
        unknowns);
  }

  /** A large figure counts as known with a larger sigma too, of up to 40 % of its value. */
  private static Optional<Estimate> known(Estimate share, double sigma) {
    return Optional.of(share)
        .filter(it -> it.sigma() < Math.max(sigma, Math.abs(it.value()) / 2.5));
  }

  /** Whether all cells have a figure. If not, it adds a sentence on the use that would give one. */
  private static boolean require(
      List<CellHealth> all,
      Function<CellHealth, Optional<Estimate>> figure,
      List<String> unknowns,
      String name,
      String teacher) {
    List<CellHealth> lacking = all.stream().filter(cell -> figure.apply(cell).isEmpty()).toList();
    if (!lacking.isEmpty()) {
      String whose =
          lacking.size() == 1
              ? "cell " + lacking.get(0).cell()
              : lacking.size() == all.size() ? "the cells" : lacking.size() + " cells";
      unknowns.add("The " + name + " of " + whose + " is not known yet. It takes " + teacher + ".");
    }
    return lacking.isEmpty();
  }

  private static Estimate percent(Estimate share, double base) {
    return new Estimate(base + 100 * share.value(), 100 * share.sigma());
  }

  private static Estimate times(Estimate share, Estimate ah) {
    return new Estimate(
        share.value() * ah.value(),
        Math.hypot(share.sigma() * ah.value(), share.value() * ah.sigma()));
  }
}
