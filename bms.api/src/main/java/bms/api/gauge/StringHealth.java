package bms.api.gauge;

import java.util.List;
import java.util.Optional;

/**
 * What a gauge has learned of a string's cells. Those that stand out are named by its alarms.
 *
 * @param cells cell 1 first
 * @param balancingGainAh how much more the string would hold if it were balanced
 * @param replacementGainAh how much more than that, if each weak cell were like the median one
 * @param unknowns a sentence for each thing that is not known yet, which says what would teach it
 */
public record StringHealth(
    List<CellHealth> cells,
    Optional<Estimate> balancingGainAh,
    Optional<Estimate> replacementGainAh,
    List<String> unknowns) {
  /** The result of a gauge that follows no single cells. */
  public static final StringHealth NONE =
      new StringHealth(List.of(), Optional.empty(), Optional.empty(), List.of());

  public StringHealth {
    cells = List.copyOf(cells);
    unknowns = List.copyOf(unknowns);
  }
}
