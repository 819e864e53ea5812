package bms.gauge.fit;

import bms.gauge.fit.TestLog.Row;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** A stretch of a log that takes charge out. */
record DischargeSegment(List<Row> rows) {
  /**
   * The discharge that gives the capacity. Of those that are deep and steady, it prefers a slow one
   * near 25 °C.
   */
  static Optional<DischargeSegment> reference(List<TestLog> logs, double deepestAh) {
    return logs.stream()
        .flatMap(log -> unbroken(log).stream())
        .filter(it -> it.ah() > 0.8 * deepestAh && it.isSteady())
        .min(
            Comparator.comparingDouble(
                it -> Math.abs(it.celsius() - 25) / 10 - Math.log(it.seconds())));
  }

  private static List<DischargeSegment> unbroken(TestLog log) {
    List<DischargeSegment> all = new ArrayList<>();
    double rest =
        0.02
            * log.rows().stream()
                .mapToDouble(row -> -row.amperes())
                .filter(it -> it > 0)
                .average()
                .orElse(0);
    int from = 0;
    for (int i = 0; i <= log.rows().size(); i++) {
      if (i == log.rows().size() || log.rows().get(i).amperes() >= -rest) {
        if (i - from >= 10) {
          all.add(new DischargeSegment(log.rows().subList(from, i)));
        }
        from = i + 1;
      }
    }
    return all;
  }

  /** The furthest that a log falls from an earlier peak of charge. */
  static double deepestAh(TestLog log) {
    double depth = 0;
    double deepest = 0;
    for (Row row : log.rows()) {
      depth = Math.max(0, depth - row.ah());
      deepest = Math.max(deepest, depth);
    }
    return deepest;
  }

  double ah() {
    return -rows.stream().mapToDouble(Row::ah).sum();
  }

  double seconds() {
    return rows.stream().mapToDouble(Row::seconds).sum();
  }

  double celsius() {
    return rows.get(rows.size() / 2).celsius();
  }

  private boolean isSteady() {
    double mean = -3600 * ah() / seconds();
    return rows.stream()
            .mapToDouble(row -> row.seconds() * Math.abs(row.amperes() / mean - 1))
            .sum()
        < 0.15 * seconds();
  }
}
