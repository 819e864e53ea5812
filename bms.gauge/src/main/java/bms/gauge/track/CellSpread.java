package bms.gauge.track;

import bms.api.BadInputException;
import bms.api.Fault;
import bms.api.gauge.Estimate;
import bms.api.gauge.StringHealth;
import bms.gauge.cells.CellComparison;
import bms.gauge.cells.StringStep;
import bms.gauge.model.CellDynamics;
import bms.gauge.model.CellModel;
import bms.gauge.model.Profile;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Joins the {@link CellComparison} to the filter, which follows the string's median cell. A single
 * cell has nothing to be compared with.
 */
final class CellSpread {
  /** Version 1 has a shared mean and covariance, and then these numbers for each cell. */
  private static final int FIRST_VERSION_STATES = 4;

  /**
   * Version 1's sigmas were too small. These are the least for the lead, the gain and the
   * resistance.
   */
  private static final double[] FIRST_VERSION_SIGMAS = {0.02, 0.015, 0.1};

  private final int count;
  private final @Nullable CellComparison comparison;
  private double medianSoc = 0.5;

  CellSpread(Profile profile, int count) {
    this.count = count;
    comparison = count > 1 ? new CellComparison(profile, count) : null;
  }

  int size() {
    return count;
  }

  /** How much fuller a cell is than the median one. */
  double soc(int cell) {
    return comparison == null ? 0 : comparison.lead(cell, medianSoc);
  }

  double socVariance() {
    return comparison == null ? 0 : comparison.leadVariance();
  }

  double capacityFactor(int cell) {
    return comparison == null ? 1 : comparison.capacityFactor(cell);
  }

  double dropFactor(int cell) {
    return comparison == null ? 1 : comparison.dropFactor(cell);
  }

  /**
   * Takes a step, after the filter has made its prediction.
   *
   * @param moved by how much its state of charge has changed
   * @return the voltage of the median cell; NaN if no cell has one
   */
  double take(FilterStep step, CheckedReading sample, CellKalmanFilter median, double moved) {
    if (comparison == null) {
      return sample.volts()[0];
    }
    CellModel cell = step.cell();
    CellDynamics dynamics = median.dynamics();
    medianSoc = median.soc();
    double slow = cell.slowDrop(medianSoc, dynamics);
    StringStep.Model model =
        new StringStep.Model(
            medianSoc,
            Math.sqrt(median.state.variance(CellKalmanFilter.SOC)),
            cell.surface(medianSoc, dynamics) - medianSoc,
            cell.drop(medianSoc, step.lastAmperes(), dynamics) - slow,
            slow);
    double rate = step.lastAmperes() / step.capacityAh();
    return comparison.take(
        new StringStep(
            step.seconds(), moved, rate, sample.volts(), sample.bled(), sample.designAh(), model));
  }

  /** Names the cells that stand out, beyond doubt, from the others. */
  List<Fault> outliers() {
    return comparison == null ? List.of() : comparison.faults();
  }

  /** Each cell's figures, given the median cell's capacity in the battery's ampere-hours. */
  StringHealth health(Estimate medianAh) {
    return comparison == null ? StringHealth.NONE : comparison.health(medianAh);
  }

  /** Starts these cells anew. They count from 1. */
  void forget(Set<Integer> numbers) {
    if (comparison != null) {
      comparison.forget(numbers);
    }
  }

  /** Its own entries of the saved state. Their keys begin with "spread". */
  Map<String, String> save() {
    return comparison == null
        ? Map.of()
        : Map.of(
            "spreadSoc", SavedGaugeState.text(new double[] {medianSoc}),
            "spreadCells", Base64.getEncoder().encodeToString(comparison.save()));
  }

  /** Goes on from the entries of any version. */
  static CellSpread restore(Map<String, String> state, Profile profile, int count)
      throws BadInputException {
    CellSpread spread = new CellSpread(profile, count);
    CellComparison comparison = spread.comparison;
    if (comparison != null && state.containsKey("spread")) {
      spread.takeFirstVersion(state, comparison);
    } else if (comparison != null) {
      spread.medianSoc = SavedGaugeState.numbers(state, "spreadSoc", 1)[0];
      if (!comparison.load(SavedGaugeState.bytes(state, "spreadCells"))) {
        throw SavedGaugeState.damaged();
      }
    }
    return spread;
  }

  private void takeFirstVersion(Map<String, String> state, CellComparison into)
      throws BadInputException {
    int size = FIRST_VERSION_STATES;
    double[] flat = SavedGaugeState.numbers(state, "spread", size * (1 + size + count));
    int filterBytes = SavedGaugeState.bytes(state, "filter").length;
    double[] filter =
        SavedGaugeState.numbers(state, "filter", Math.max(1, filterBytes / Double.BYTES));
    medianSoc = filter[CellKalmanFilter.SOC];
    double[] sigmas = new double[FIRST_VERSION_SIGMAS.length];
    for (int i = 0; i < sigmas.length; i++) {
      sigmas[i] = Math.max(FIRST_VERSION_SIGMAS[i], Math.sqrt(Math.abs(flat[size * (i + 1) + i])));
    }
    for (int i = 0; i < count; i++) {
      int at = size * (1 + size + i);
      into.presume(
          i,
          new Estimate(flat[at] + (0.5 - medianSoc) * flat[at + 1], sigmas[0]),
          new Estimate(flat[at + 1], sigmas[1]),
          new Estimate(flat[at + 2], sigmas[2]));
    }
    into.conclude();
  }
}
