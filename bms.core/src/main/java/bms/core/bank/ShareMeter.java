package bms.core.bank;

import bms.api.Flow;
import bms.api.pack.Snapshot;
import bms.api.time.Clock;
import bms.core.fault.FaultTable;
import bms.core.snapshot.Circuit;
import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Measures the {@link CurrentShares} at steps of the load. A step shows the strings' resistances,
 * whatever current circulates between them.
 */
final class ShareMeter {
  /** Samples are at least this far apart, and readings this close count as simultaneous. */
  private static final long SAMPLE_NANOS = Clock.toNanos(1);

  /** A load that has not settled by then is measured as it is. */
  private static final long SETTLING_NANOS = Clock.toNanos(10);

  /** Over a longer time the strings' charges drift apart, which is no share of the step. */
  private static final long OLDEST_NANOS = Clock.toNanos(120);

  // Changes of the current, as parts of the strings' rating.
  private static final double SETTLED = 0.02;
  private static final double LEAST_STEP = 0.1;
  private static final double CONCLUSIVE_STEP = 0.3;

  /** A string that takes less of what was expected has a current that the step does not explain. */
  private static final double LEAST_RATIO = 0.1;

  /** A factor this near to 1 is 1, so that noise does not move the limits of equal strings. */
  private static final double NOISE = 0.03;

  private static final double LEAST_FACTOR = 0.1;
  private static final double MOST_FACTOR = 10;

  private record Sample(List<Double> amperes, long firstNanos, long lastNanos) {
    double total() {
      return amperes.stream().mapToDouble(it -> it).sum();
    }

    boolean isSimultaneous() {
      return lastNanos - firstNanos <= SAMPLE_NANOS;
    }
  }

  private String measured = "";
  private @Nullable Sample previous;
  private @Nullable Sample beforeStep;

  /** Follows the strings that conduct both ways, and changes their factors. */
  void follow(List<Snapshot> strings, Map<String, Double> factors) {
    if (strings.size() < 2 || !strings.stream().allMatch(ShareMeter::isMeasurable)) {
      measured = "";
      return;
    }
    LongSummaryStatistics times =
        strings.stream().mapToLong(it -> it.reading().timeNanos()).summaryStatistics();
    Sample now =
        new Sample(
            strings.stream().map(it -> it.reading().amperes().get()).toList(),
            times.getMin(),
            times.getMax());
    Sample last = previous;
    if (last == null || !measured.equals(Strings.names(strings))) {
      // A string that has just closed was read while still open, so this sample starts no step.
      measured = Strings.names(strings);
      previous = now;
      beforeStep = null;
    } else if (now.firstNanos() - last.lastNanos() > 0
        && now.lastNanos() - last.lastNanos() >= SAMPLE_NANOS) {
      previous = now;
      follow(strings, last, now, factors);
    }
    // Wrong shares can make the limit swing, and then the load would never settle.
    if (now.isSimultaneous() && strings.stream().anyMatch(ShareMeter::isOverloaded)) {
      measureStep(strings, now, factors);
    }
  }

  private void follow(
      List<Snapshot> strings, Sample last, Sample now, Map<String, Double> factors) {
    Sample before = beforeStep;
    long age = now.lastNanos() - (before == null ? last : before).lastNanos();
    boolean settled = Math.abs(now.total() - last.total()) < SETTLED * rating(strings);
    if (settled || (age >= SETTLING_NANOS && now.isSimultaneous())) {
      measureStep(strings, now, factors);
      beforeStep = now;
    }
  }

  private void measureStep(List<Snapshot> strings, Sample now, Map<String, Double> factors) {
    Sample before = beforeStep;
    if (before != null && now.lastNanos() - before.lastNanos() <= OLDEST_NANOS) {
      double step = Math.abs(now.total() - before.total()) / rating(strings);
      if (step >= LEAST_STEP) {
        learn(strings, before, now, Math.min(1, step / CONCLUSIVE_STEP), factors);
      }
    }
  }

  private static void learn(
      List<Snapshot> strings,
      Sample before,
      Sample now,
      double trust,
      Map<String, Double> factors) {
    CurrentShares known = new CurrentShares(Map.copyOf(factors));
    double[] weights = known.weights(strings);
    double perWeight = (now.total() - before.total()) / Arrays.stream(weights).sum();
    double[] ratios =
        IntStream.range(0, weights.length)
            .mapToDouble(
                i -> (now.amperes().get(i) - before.amperes().get(i)) / (perWeight * weights[i]))
            .toArray();
    if (Arrays.stream(ratios).allMatch(ratio -> ratio >= LEAST_RATIO)) {
      for (int i = 0; i < ratios.length; i++) {
        double factor = known.factor(strings.get(i)) * (1 + trust * (ratios[i] - 1));
        factors.put(
            strings.get(i).name(),
            Math.abs(factor - 1) < NOISE
                ? 1
                : Math.max(LEAST_FACTOR, Math.min(MOST_FACTOR, factor)));
      }
    }
  }

  private static boolean isMeasurable(Snapshot string) {
    return string.reading().amperes().isValid()
        && rating(string) > 0
        && !Strings.has(string, FaultTable.CURRENT_IMPLAUSIBLE.kind());
  }

  private static boolean isOverloaded(Snapshot string) {
    double amperes = string.reading().amperes().get();
    Flow way = amperes > 0 ? Flow.CHARGE : Flow.DISCHARGE;
    return Math.abs(amperes) > (1 + NOISE) * Circuit.amperes(string.limits(), way).value().orNaN();
  }

  private static double rating(List<Snapshot> strings) {
    return strings.stream().mapToDouble(ShareMeter::rating).sum();
  }

  private static double rating(Snapshot string) {
    return Math.min(
        string.ratings().chargeAmperes().orNaN(), string.ratings().dischargeAmperes().orNaN());
  }
}
