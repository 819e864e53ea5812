package bms.ps810.gauge;

import bms.api.BadInputException;
import bms.api.Words;
import java.util.HashMap;
import java.util.Map;

/** All that the algorithm remembers from one period to the next. */
final class GaugeState {
  private static final String VERSION = "1";

  /** The charge in the cell, with the part that the cold makes unusable. It can be negative. */
  double charge;

  /** How much of the charge is taken as unusable now. */
  double residual;

  double full;

  /** The charge that has left since the cell was last full. */
  double drawn;

  /** The charge that has left towards the next cycle. */
  double cycled;

  /** The charge that is held back while the current runs against the present direction. */
  double pending;

  double average;
  double celsius = 25;
  int cycles;
  int contraryPeriods;
  int fullPeriods;
  int emptyPeriods;

  /** The periods without a current since the cell was last full. */
  int blindPeriods;

  boolean charging;
  boolean fullyCharged;
  boolean fullyDischarged;
  boolean learning;
  boolean anchored;

  /** Visits each field, so that saving and restoring cannot drift apart. */
  private interface Visitor {
    double visit(String name, double value) throws BadInputException;

    default boolean visit(String name, boolean value) throws BadInputException {
      return visit(name, value ? 1 : 0) != 0;
    }
  }

  private void accept(Visitor visitor) throws BadInputException {
    charge = visitor.visit("charge_mAh", charge);
    residual = visitor.visit("residual_mAh", residual);
    full = visitor.visit("full_mAh", full);
    drawn = visitor.visit("drawn_mAh", drawn);
    cycled = visitor.visit("cycled_mAh", cycled);
    pending = visitor.visit("pending_mAh", pending);
    average = visitor.visit("average_mA", average);
    celsius = visitor.visit("temperature_C", celsius);
    cycles = (int) visitor.visit("cycles", cycles);
    contraryPeriods = (int) visitor.visit("contrary_periods", contraryPeriods);
    fullPeriods = (int) visitor.visit("full_periods", fullPeriods);
    emptyPeriods = (int) visitor.visit("empty_periods", emptyPeriods);
    blindPeriods = (int) visitor.visit("blind_periods", blindPeriods);
    charging = visitor.visit("charging", charging);
    fullyCharged = visitor.visit("fully_charged", fullyCharged);
    fullyDischarged = visitor.visit("fully_discharged", fullyDischarged);
    learning = visitor.visit("learning", learning);
    anchored = visitor.visit("anchored", anchored);
  }

  Map<String, String> save(double design) {
    Map<String, String> saved =
        new HashMap<>(Map.of("version", VERSION, "design_mAh", Double.toString(design)));
    try {
      accept(
          (name, value) -> {
            saved.put(name, Double.toString(value));
            return value;
          });
    } catch (BadInputException e) {
      throw new AssertionError("saving reads nothing", e);
    }
    return saved;
  }

  static GaugeState restore(Map<String, String> saved, double design) throws BadInputException {
    if (!VERSION.equals(saved.get("version"))) {
      throw new BadInputException("the gauge's state has a version that this bms cannot read");
    }
    Visitor reader =
        (name, value) -> {
          try {
            return Words.number(saved.getOrDefault(name, ""));
          } catch (BadInputException e) {
            throw new BadInputException("the gauge's state is damaged at " + name, e);
          }
        };
    GaugeState state = new GaugeState();
    state.accept(reader);
    if (reader.visit("design_mAh", 0) != design) {
      throw new BadInputException("the gauge's state is that of another DesignCapacity");
    } else if (state.full <= 0 || state.cycles < 0) {
      throw new BadInputException(
          "the gauge's state is damaged: its capacity or age is impossible");
    }
    return state;
  }
}
