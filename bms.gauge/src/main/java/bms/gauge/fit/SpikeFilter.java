package bms.gauge.fit;

import bms.gauge.fit.TestLog.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Finds outliers. In a real cell neither voltage nor current jumps without the other. */
final class SpikeFilter {
  private static final double JUMP_VOLTS = 0.1;

  /** A current is suspect at this many times the highest that lasts for two rows. */
  private static final double WILD_FACTOR = 5;

  private SpikeFilter() {}

  /** Replaces each outlier with a neighbour's value. */
  static List<Row> without(List<Row> rows) {
    double lasting =
        IntStream.range(1, rows.size())
            .mapToDouble(
                i -> Math.min(Math.abs(rows.get(i - 1).amperes()), Math.abs(rows.get(i).amperes())))
            .max()
            .orElse(0);
    List<Row> sound = new ArrayList<>(rows);
    for (int i = 1; i + 1 < rows.size(); i++) {
      Row before = rows.get(i - 1);
      Row row = rows.get(i);
      Row after = rows.get(i + 1);
      double middle =
          Math.max(
              Math.min(before.volts(), after.volts()),
              Math.min(Math.max(before.volts(), after.volts()), row.volts()));
      if (Math.abs(row.volts() - middle) > JUMP_VOLTS) {
        if (hasSameCurrent(row, before) && hasSameCurrent(row, after)) {
          sound.set(i, new Row(row.seconds(), middle, row.amperes(), row.celsius()));
        }
      } else if (lasting > 0
          && Math.abs(row.amperes()) > WILD_FACTOR * lasting
          && Math.abs(row.volts() - middle) < JUMP_VOLTS / 20) {
        sound.set(i, new Row(row.seconds(), row.volts(), after.amperes(), row.celsius()));
      }
    }
    return sound;
  }

  private static boolean hasSameCurrent(Row row, Row other) {
    return Math.abs(row.amperes() - other.amperes()) <= 0.05 * Math.abs(row.amperes());
  }
}
