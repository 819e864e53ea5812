package bms.gauge.cells;

/** The means over some minutes. The costly work is done once for each window, not for each step. */
final class AveragingWindow {
  private static final double LONGEST_SECONDS = 900;
  private static final double SHORTEST_SECONDS = 10;
  private static final double MOST_MOVED = 0.01;

  /**
   * The most that a cell's distance from the median cell may change within a window. On a steep
   * part of the curve, the mean of a wider range would lie off the curve.
   */
  private static final double MOST_PARTING_VOLTS = 0.02;

  private final double[] apartSums;
  private final int[] counts;
  private final double[] bledSeconds;
  private final int[] disturbed;
  private int steps;
  private double seconds;
  private double moved;
  private double passed;
  private double position;
  private double restingVolts;
  private double loadVolts;
  private double slowVolts;
  private double soc;
  private boolean parted;

  AveragingWindow(int count) {
    apartSums = new double[count];
    counts = new int[count];
    bledSeconds = new double[count];
    disturbed = new int[count];
  }

  /** Adds a step. The scale is the ratio of the real voltage drops to the profile's. */
  void add(StringStep step, CellVoltages channels, double scale) {
    seconds += step.seconds();
    moved += step.moved();
    passed += Math.abs(step.moved());
    for (int number : step.bled()) {
      if (number >= 1 && number <= bledSeconds.length) {
        bledSeconds[number - 1] += step.seconds();
      }
    }
    if (Double.isNaN(channels.median())) {
      return;
    }
    StringStep.Model model = step.model();
    double drop = scale * (model.promptVolts() + model.slowVolts());
    steps++;
    position += moved + model.surfaceLead();
    restingVolts += channels.median() - drop;
    loadVolts += Math.abs(drop);
    slowVolts += scale * model.slowVolts();
    soc += model.soc();
    for (int i = 0; i < counts.length; i++) {
      double apart = channels.apart(i);
      if (!Double.isNaN(apart)) {
        parted |= Math.abs(apart * counts[i] - apartSums[i]) > MOST_PARTING_VOLTS * counts[i];
        apartSums[i] += apart;
        counts[i]++;
        disturbed[i] += step.isDisturbed(i) ? 1 : 0;
      }
    }
  }

  boolean isComplete() {
    return seconds >= LONGEST_SECONDS
        || (seconds >= SHORTEST_SECONDS && (parted || Math.abs(moved) >= MOST_MOVED));
  }

  boolean hasVolts() {
    return steps > 0;
  }

  double seconds() {
    return seconds;
  }

  double moved() {
    return moved;
  }

  /** The charge that has passed in either direction. */
  double passed() {
    return passed;
  }

  /**
   * The mean state of charge at the electrodes' surface, relative to the charge at the window's
   * start.
   */
  double position() {
    return position / steps;
  }

  /** The median cell's voltage without its drop. */
  double restingVolts() {
    return restingVolts / steps;
  }

  /** The size of the drop, whatever its sign. */
  double loadVolts() {
    return loadVolts / steps;
  }

  double slowVolts() {
    return slowVolts / steps;
  }

  double soc() {
    return soc / steps;
  }

  /** NaN if the cell had no voltage. */
  double apart(int cell) {
    return apartSums[cell] / counts[cell];
  }

  /** How far the lowest (-1) or the highest (1) cell lay from the median one. */
  double outermost(int sign) {
    double most = 0;
    for (int i = 0; i < counts.length; i++) {
      most = sign * apart(i) > most ? sign * apart(i) : most;
    }
    return sign * most;
  }

  double bledSeconds(int cell) {
    return bledSeconds[cell];
  }

  /** The share of the cell's voltages that a bleed current may have shifted. */
  double disturbed(int cell) {
    return disturbed[cell] / (double) counts[cell];
  }

  void forget(int cell) {
    apartSums[cell] = 0;
    counts[cell] = 0;
    disturbed[cell] = 0;
  }
}
