package bms.gauge.cells;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.Set;

/** Sees one cell's voltage fall by itself at rest, as it does when a short forms inside. */
final class SuddenDrops {
  static final int FLOATS = 3;

  private static final double REST_RATE = 0.02;
  private static final double LEAST_VOLTS = 0.015;
  private static final double NOISE_MULTIPLE = 5;

  /**
   * A cell far from the median may relax further than the others, by this share of its distance.
   */
  private static final double APART_SHARE = 0.3;

  /** How far a reading may fall when its cell's bleeding begins, or a neighbour's ends. */
  private static final double BLEED_VOLTS = 0.06;

  private static final double BASELINE_SECONDS = 120;
  private static final double RELAXING_SECONDS = 200;
  private static final double CONFIRMING_SECONDS = 20;
  private static final double LONGEST_STEP_SECONDS = 330;

  /** A drop that is undone within this time was the channel's, or the short has cleared. */
  private static final double UNDOING_SECONDS = 3600;

  private static final double BACK_SECONDS = 600;

  /** A drop is reported for this long. After that, the cell's self-discharge shows any leak. */
  private static final double STANDING_SECONDS = 7 * 86_400;

  /** Each cell's recent voltage, and its recent distance from the median cell. */
  private final double[] baseVolts;

  private final double[] baseApart;
  private final double[] lastApart;
  private final double[] bleedVolts;
  private final double[] dropVolts;
  private final double[] apartBefore;
  private final double[] standingSeconds;
  private final double[] backSeconds;
  private double loadVolts;
  private double noiseVolts;
  private double recentlyMoved;
  private int suspect = -1;
  private double suspectSeconds;
  private Set<Integer> lastBled = Set.of();

  SuddenDrops(int count) {
    baseVolts = new double[count];
    baseApart = new double[count];
    lastApart = new double[count];
    bleedVolts = new double[count];
    dropVolts = new double[count];
    apartBefore = new double[count];
    standingSeconds = new double[count];
    backSeconds = new double[count];
    Arrays.fill(baseVolts, Double.NaN);
    Arrays.fill(lastApart, Double.NaN);
  }

  /** By how much the cell has dropped, or 0. */
  double volts(int cell) {
    return dropVolts[cell];
  }

  /** Returns whether a drop has begun or ended. */
  boolean take(StringStep step, double median, double loadDropVolts) {
    double seconds = step.seconds();
    double kept = Math.exp(-seconds / BASELINE_SECONDS);
    boolean resting = Math.abs(step.rate()) < REST_RATE && seconds < LONGEST_STEP_SECONDS;
    loadVolts =
        Math.max(Math.abs(loadDropVolts), loadVolts * Math.exp(-seconds / RELAXING_SECONDS));
    recentlyMoved = kept * recentlyMoved + Math.abs(step.moved());
    double least = Math.max(LEAST_VOLTS, NOISE_MULTIPLE * noiseVolts) + loadVolts;
    followBleeding(step.bled(), kept);
    int alone = resting ? findAlone(step, median, least) : -1;
    suspectSeconds = alone >= 0 && alone == suspect ? suspectSeconds + seconds : 0;
    suspect = alone;
    boolean changed = false;
    if (suspectSeconds >= CONFIRMING_SECONDS) {
      changed = dropVolts[alone] == 0;
      if (changed) {
        dropVolts[alone] = baseVolts[alone] - step.volts()[alone];
        apartBefore[alone] = baseApart[alone];
      }
      standingSeconds[alone] = 0;
      baseVolts[alone] = Double.NaN;
    }
    followNoise(step, median, resting);
    for (int i = 0; i < baseVolts.length; i++) {
      double volts = step.volts()[i];
      if (!resting) {
        baseVolts[i] = Double.NaN;
      } else if (Double.isNaN(baseVolts[i] + baseApart[i])) {
        baseVolts[i] = volts;
        baseApart[i] = volts - median;
      } else if (i != suspect && !Double.isNaN(volts - median)) {
        baseVolts[i] += (1 - kept) * bounded(volts - baseVolts[i], volts - median, i, least);
        baseApart[i] +=
            (1 - kept) * bounded(volts - median - baseApart[i], volts - median, i, least);
      }
      changed |= dropVolts[i] > 0 && ends(i, seconds, volts - median);
      lastApart[i] = volts - median;
    }
    return changed;
  }

  /** One outlier must not lift a baseline, or the next sample would look like a drop. */
  private double bounded(double change, double apart, int cell, double least) {
    return Math.abs(apart - lastApart[cell]) > least ? 0 : change;
  }

  /** The one cell that has fallen below the others; -1 if none has, or if several have moved. */
  private int findAlone(StringStep step, double median, double least) {
    int count = baseVolts.length;
    // In a string of two cells, each lies only half their difference from the median.
    double whole = count == 2 ? 2 : 1;
    int found = -1;
    double fall = 0;
    for (int i = 0; i < count; i++) {
      double apart = step.volts()[i] - median;
      double own = baseVolts[i] - step.volts()[i];
      double below = whole * (Math.min(0, baseApart[i]) - apart);
      double lies = Math.abs(baseApart[i]);
      double explained =
          bleedVolts[i]
              + APART_SHARE * lies
              + Math.min(lies, CellVoltages.STEEPEST_VOLTS * recentlyMoved);
      if (Math.min(own, below) > Math.max(fall, least + explained)) {
        found = i;
        fall = Math.min(own, below);
      }
    }
    // A loose sense wire lifts a neighbour, and a chip's fault moves all its channels.
    for (int i = 0; found >= 0 && i < count; i++) {
      double moved = Math.abs(step.volts()[i] - baseVolts[i]);
      double left = count == 2 ? moved : Math.abs(step.volts()[i] - median - baseApart[i]);
      if (i != found
          && !step.isDisturbed(i)
          && Math.min(moved, left) > 0.4 * fall + bleedVolts[i]) {
        return -1;
      }
    }
    return found;
  }

  private void followBleeding(Set<Integer> bled, double kept) {
    boolean switched = !bled.equals(lastBled);
    for (int number = 1; number <= bleedVolts.length; number++) {
      boolean lowered =
          switched
              && (isOnlyIn(bled, lastBled, number)
                  || isOnlyIn(lastBled, bled, number - 1)
                  || isOnlyIn(lastBled, bled, number + 1));
      bleedVolts[number - 1] = lowered ? BLEED_VOLTS : kept * bleedVolts[number - 1];
    }
    lastBled = bled;
  }

  private static boolean isOnlyIn(Set<Integer> these, Set<Integer> those, int number) {
    return these.contains(number) && !those.contains(number);
  }

  private void followNoise(StringStep step, double median, boolean resting) {
    double sum = 0;
    int count = 0;
    for (int i = 0; resting && i < lastApart.length; i++) {
      double change = Math.abs(step.volts()[i] - median - lastApart[i]);
      if (!Double.isNaN(change)) {
        sum += Math.min(change, LEAST_VOLTS + 2 * noiseVolts);
        count++;
      }
    }
    noiseVolts += count == 0 ? 0 : 0.05 * (sum / count - noiseVolts);
  }

  private boolean ends(int cell, double seconds, double apart) {
    standingSeconds[cell] += seconds;
    boolean back =
        apart > apartBefore[cell] - dropVolts[cell] / 4 && standingSeconds[cell] < UNDOING_SECONDS;
    backSeconds[cell] = back ? backSeconds[cell] + seconds : 0;
    if (backSeconds[cell] < BACK_SECONDS && standingSeconds[cell] < STANDING_SECONDS) {
      return false;
    }
    forget(cell);
    return true;
  }

  void forget(int cell) {
    baseVolts[cell] = Double.NaN;
    dropVolts[cell] = 0;
    apartBefore[cell] = 0;
    standingSeconds[cell] = 0;
    backSeconds[cell] = 0;
  }

  void save(FloatBuffer out) {
    for (int i = 0; i < dropVolts.length; i++) {
      out.put((float) dropVolts[i]).put((float) apartBefore[i]).put((float) standingSeconds[i]);
    }
  }

  void load(FloatBuffer in) {
    for (int i = 0; i < dropVolts.length; i++) {
      dropVolts[i] = in.get();
      apartBefore[i] = in.get();
      standingSeconds[i] = in.get();
    }
  }
}
