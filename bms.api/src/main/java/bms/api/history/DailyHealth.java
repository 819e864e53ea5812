package bms.api.history;

import bms.api.Value;
import bms.api.gauge.CellHealth;
import bms.api.pack.ServiceLife;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * A pack's condition at the end of a day, or of several that were merged. What is learned or
 * counted is the last that was known in that time; the spread and the temperatures are its
 * extremes.
 *
 * @param time of its last scan; empty if the gateway's calendar was not set
 * @param seconds for how long the pack was recorded
 * @param change why it does not continue the one before, such as a replaced cell; mostly empty
 * @param resistancePercent over that of the gauge's profile
 * @param spreadVolts between the highest and the lowest cell of one scan
 */
public record DailyHealth(
    Optional<Instant> time,
    double seconds,
    boolean simulated,
    String change,
    Value capacityAh,
    Value sohPercent,
    Value resistancePercent,
    Value spreadVolts,
    Value lowestCelsius,
    Value highestCelsius,
    List<CellHealth> cells,
    Optional<ServiceLife> serviceLife) {
  public DailyHealth {
    cells = List.copyOf(cells);
  }
}
