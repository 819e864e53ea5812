package bms.core.state;

import bms.api.gauge.CellHealth;
import bms.api.gauge.StringHealth;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * What a gauge knew.
 *
 * @param socPercent for another gauge to start from; NaN if there was none
 * @param countedAh the battery's {@link SavedState#netAh} at that time; NaN if it is not known
 * @param replaced the cells that the gauge is yet to forget, once it runs
 */
public record GaugeState(
    String gauge,
    Map<String, String> state,
    double socPercent,
    double countedAh,
    StringHealth health,
    Set<Integer> replaced) {

  /** A new object each time, since the pack's reader detects another thread's write by identity. */
  static GaugeState none() {
    return new GaugeState("", Map.of(), Double.NaN, Double.NaN, StringHealth.NONE, Set.of());
  }

  /** Whether what the gauge last said of this cell is about one that has since been replaced. */
  public boolean isOutdated(int cell) {
    return gauge.isEmpty() || replaced.contains(cell);
  }

  GaugeState without(Set<Integer> cells) {
    Set<Integer> all = new HashSet<>(replaced);
    all.addAll(cells);
    List<CellHealth> left =
        health.cells().stream()
            .map(it -> cells.contains(it.cell()) ? unknown(it.cell()) : it)
            .toList();
    return new GaugeState(
        gauge,
        state,
        socPercent,
        countedAh,
        new StringHealth(left, Optional.empty(), Optional.empty(), health.unknowns()),
        Set.copyOf(all));
  }

  private static CellHealth unknown(int cell) {
    return new CellHealth(
        cell, Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty());
  }
}
