package bms.gauge.cells;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * A robust average of the cells' values: the mean of the middle third. It stands for the median
 * cell, and is less noisy than a median.
 */
final class TrimmedMean {
  private TrimmedMean() {}

  /** It leaves out NaN, and is NaN if nothing remains. */
  static double of(int count, IntToDoubleFunction value) {
    double[] sorted = new double[count];
    int valid = 0;
    for (int i = 0; i < count; i++) {
      sorted[valid] = value.applyAsDouble(i);
      valid += Double.isNaN(sorted[valid]) ? 0 : 1;
    }
    Arrays.sort(sorted, 0, valid);
    int cut = valid / 3;
    double sum = 0;
    for (int i = cut; i < valid - cut; i++) {
      sum += sorted[i];
    }
    return sum / (valid - 2 * cut);
  }
}
