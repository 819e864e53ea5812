package bms.gauge.fit;

import bms.gauge.fit.ClassifiedLog.Sample;
import bms.gauge.model.Curve;
import bms.gauge.model.Profile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresBuilder;
import org.apache.commons.math3.fitting.leastsquares.LevenbergMarquardtOptimizer;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.util.Pair;

/**
 * One robust least-squares fit over all logs. Its unknowns are tables of departures from the
 * initial estimate, which are kept small and smooth, so that what no log covers stays typical.
 */
final class LeastSquaresFit {
  private static final int SAMPLES = 6000;
  private static final int ROUNDS = 16;
  private static final double STEP = 1e-5;

  /** An error counts by its square up to here, and in proportion beyond. */
  private static final double ROBUST_VOLTS = 0.008;

  /** The factor on the cost of a departure that no log can show. */
  private static final double HELD_STIFFNESS = 100;

  private static final double[] CURVE_SOC = {
    0, 0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.98, 1
  };
  private static final double[] FACTOR_SOC = {0, 0.1, 0.2, 0.35, 0.5, 0.7, 0.9, 1};

  /** Some of the unknowns. The stiffness says what a departure, and a step in it, cost in volts. */
  @SuppressWarnings("ArrayRecordComponent") // Tables are never compared.
  private record Table(int offset, double[] xs, double level, double slope) {
    Curve of(double[] unknowns) {
      return new Curve(xs, Arrays.copyOfRange(unknowns, offset, offset + xs.length));
    }
  }

  private final Profile initial;
  private final List<Table> tables = new ArrayList<>();
  private final List<Sample> samples = new ArrayList<>();
  private final double[] weights;
  private int unknowns;
  private int evaluations;

  LeastSquaresFit(Profile initial, List<ClassifiedLog> tests) {
    this.initial = initial;
    add(CURVE_SOC, 0.005, 0.02);
    add(FACTOR_SOC, 0.0001, 0.0003);
    double stiffness = showResistances(tests) ? 1 : HELD_STIFFNESS;
    add(FACTOR_SOC, 0.0001 * stiffness, 0.0003);
    add(FACTOR_SOC, 0.0001 * stiffness, 0.0003);
    initial.logarithms().forEach(curve -> add(curve.xs(), 0.00005 * stiffness, 0.001));
    double total = tests.stream().mapToDouble(test -> test.kind().weight).sum();
    DoubleStream.Builder each = DoubleStream.builder();
    for (ClassifiedLog test : tests) {
      double share = test.kind().weight / total;
      int count = Math.min(test.samples().size(), (int) Math.ceil(SAMPLES * share));
      for (int i = 0; i < count; i++) {
        Sample sample = test.samples().get((int) ((i + 0.5) * test.samples().size() / count));
        samples.add(sample);
        each.add(Math.sqrt(share / count / Math.hypot(1, steepness(sample.soc()))));
      }
    }
    weights = each.build().toArray();
  }

  /**
   * Whether the logs show the resistances. Slow tests at one temperature do not: left free, the
   * resistances would grow to explain how an empty cell recovers, and be far too high for a real
   * load.
   */
  private static boolean showResistances(List<ClassifiedLog> tests) {
    double celsius = tests.get(0).log().celsius();
    return tests.stream()
        .anyMatch(
            it ->
                it.kind() != ClassifiedLog.Kind.SLOW_TEST
                    || Math.abs(it.log().celsius() - celsius) > 8);
  }

  /** Where the curve is steep, a small error in the counted charge makes a large one in volts. */
  private double steepness(double soc) {
    Curve open = initial.openVolts();
    return (open.extended(soc + 0.01) - open.extended(soc - 0.01)) / 0.03;
  }

  private void add(double[] xs, double level, double slope) {
    tables.add(new Table(unknowns, xs, level, slope));
    unknowns += xs.length;
  }

  /** An interrupt ends it early, and is left pending. */
  Profile solve(DoubleConsumer progress) {
    double[] start = new double[unknowns];
    Profile fitted =
        profile(
            new LevenbergMarquardtOptimizer()
                .withInitialStepBoundFactor(0.01)
                .withCostRelativeTolerance(1e-4)
                .optimize(
                    new LeastSquaresBuilder()
                        .start(start)
                        .target(new double[residuals(start).length])
                        .model(point -> linearised(point, progress))
                        .checker(
                            (round, before, now) ->
                                evaluations >= ROUNDS || Thread.currentThread().isInterrupted())
                        .maxEvaluations(Integer.MAX_VALUE)
                        .maxIterations(Integer.MAX_VALUE)
                        .build())
                .getPoint()
                .toArray());
    return new Profile(
        fitted.ratings(),
        InitialEstimate.rising(fitted.openVolts()),
        fitted.hysteresisVolts(),
        fitted.fastFactor(),
        fitted.slowFactor(),
        fitted.logarithms(),
        fitted.uncertainty());
  }

  private Pair<RealVector, RealMatrix> linearised(RealVector point, DoubleConsumer progress) {
    double[] at = point.toArray();
    double[] values = residuals(at);
    double[][] slopes = new double[values.length][unknowns];
    for (int column = 0; column < unknowns; column++) {
      at[column] += STEP;
      double[] moved = residuals(at);
      at[column] -= STEP;
      for (int row = 0; row < values.length; row++) {
        slopes[row][column] = (moved[row] - values[row]) / STEP;
      }
    }
    progress.accept(Math.min(1, (double) ++evaluations / ROUNDS));
    return new Pair<>(new ArrayRealVector(values, false), new Array2DRowRealMatrix(slopes, false));
  }

  private double[] residuals(double[] at) {
    Profile profile = profile(at);
    double[] residuals = new double[samples.size() + 2 * unknowns + InitialEstimate.SOC.length - 1];
    int row = 0;
    for (; row < samples.size(); row++) {
      double error = samples.get(row).error(profile) / ROBUST_VOLTS;
      residuals[row] =
          weights[row] * ROBUST_VOLTS * error * Math.sqrt(2 / (1 + Math.sqrt(1 + error * error)));
    }
    for (Table table : tables) {
      for (int i = table.offset; i < table.offset + table.xs.length; i++) {
        residuals[row++] = table.level * at[i];
        residuals[row++] = i == table.offset ? 0 : table.slope * (at[i] - at[i - 1]);
      }
    }
    for (int i = 1; i < InitialEstimate.SOC.length; i++) {
      Curve open = profile.openVolts();
      residuals[row++] =
          Math.min(0, open.at(InitialEstimate.SOC[i]) - open.at(InitialEstimate.SOC[i - 1]));
    }
    return residuals;
  }

  private Profile profile(double[] at) {
    List<Curve> curves = tables.stream().map(table -> table.of(at)).toList();
    List<Curve> logarithms = new ArrayList<>();
    for (Curve typical : initial.logarithms()) {
      Curve departure = curves.get(4 + logarithms.size());
      logarithms.add(
          Curve.of(typical.xs(), celsius -> typical.at(celsius) + bounded(departure.at(celsius))));
    }
    return new Profile(
        initial.ratings(),
        Curve.of(InitialEstimate.SOC, soc -> initial.openVolts().at(soc) + curves.get(0).at(soc)),
        Curve.of(
            FACTOR_SOC,
            soc -> initial.hysteresisVolts().at(soc) * Math.exp(bounded(curves.get(1).at(soc)))),
        Curve.of(FACTOR_SOC, soc -> Math.exp(bounded(curves.get(2).at(soc)))),
        Curve.of(FACTOR_SOC, soc -> Math.exp(bounded(curves.get(3).at(soc)))),
        logarithms,
        initial.uncertainty());
  }

  /** A trial step must not overflow. */
  private static double bounded(double logarithm) {
    return Math.max(-6, Math.min(6, logarithm));
  }
}
