package bms.gauge.cells;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** The latest voltages: the median cell's, and each cell's difference from it. */
final class CellVoltages {
  private static final double LEAP_VOLTS = 0.15;

  /** The steepest slope at the end of a cell's curve, in volts for a whole capacity. */
  static final double STEEPEST_VOLTS = 60;

  private static final double LEFT_OUT_SECONDS = 1800;

  private final double[] volts;
  private final double[] lastApart;
  private final double[] leftOutSeconds;
  private double median = Double.NaN;

  CellVoltages(int count) {
    volts = new double[count];
    lastApart = new double[count];
    leftOutSeconds = new double[count];
    Arrays.fill(lastApart, Double.NaN);
  }

  /** NaN if no cell has a voltage. */
  double median() {
    return median;
  }

  /** NaN if the cell has no voltage, or one that is left out. */
  double apart(int cell) {
    return volts[cell] - median;
  }

  boolean isLeftOut(int cell) {
    return leftOutSeconds[cell] > 0;
  }

  /**
   * Takes a step's voltages. A voltage that jumps away from the others by more than the load
   * explains is a fault of its channel. It is left out until it returns, for 30 minutes at most.
   *
   * @param excessVolts what a cell's own resistance adds to its voltage
   */
  void take(StringStep step, IntToDoubleFunction excessVolts) {
    for (int i = 0; i < volts.length; i++) {
      volts[i] = step.volts()[i] - excessVolts.applyAsDouble(i);
    }
    findMedian();
    double most =
        LEAP_VOLTS
            + 2 * Math.abs(step.model().promptVolts())
            + STEEPEST_VOLTS * Math.abs(step.moved());
    boolean leapt = false;
    for (int i = 0; i < volts.length; i++) {
      if (Math.abs(apart(i) - lastApart[i]) > most && leftOutSeconds[i] < LEFT_OUT_SECONDS) {
        leftOutSeconds[i] += step.seconds();
        volts[i] = Double.NaN;
        leapt = true;
      }
    }
    if (leapt) {
      findMedian();
    }
    for (int i = 0; i < volts.length; i++) {
      if (!Double.isNaN(volts[i])) {
        lastApart[i] = apart(i);
        leftOutSeconds[i] = 0;
      }
    }
  }

  /** A missing cell is assumed to keep its last distance from the median, which would else jump. */
  private void findMedian() {
    double sum = 0;
    int count = 0;
    for (int i = 0; i < volts.length; i++) {
      double guess = volts[i] - lastApart[i];
      if (!Double.isNaN(guess)) {
        sum += guess;
        count++;
      }
    }
    double guess = sum / count;
    median =
        TrimmedMean.of(volts.length, i -> Double.isNaN(volts[i]) ? guess + lastApart[i] : volts[i]);
  }

  void forget(int cell) {
    lastApart[cell] = Double.NaN;
    leftOutSeconds[cell] = 0;
  }
}
