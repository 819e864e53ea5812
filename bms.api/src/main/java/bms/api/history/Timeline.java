package bms.api.history;

import java.util.List;
import java.util.Map;

/**
 * All that a chart of a pack's past needs.
 *
 * @param cellCount the most cells that the pack had on the days of this time
 * @param columns in order; a time without samples has none
 */
public record Timeline(int cellCount, List<Column> columns) {
  /**
   * One period. A range is missing where the release that recorded it did not keep that quantity.
   *
   * @param gapBefore whether no line may join it to the one before, since readings or recording
   *     came back in it after an interruption of at least half the length that was asked for
   * @param watts voltage times current of each scan
   * @param spreadVolts highest minus lowest cell of each scan; a bank's is that of its widest
   *     string
   * @param cells those that were asked for, by their numbers from 1
   */
  public record Column(
      Period period,
      boolean gapBefore,
      Period.Range watts,
      Period.Range spreadVolts,
      Period.Range chargeLimitAmperes,
      Period.Range dischargeLimitAmperes,
      Period.Range chargeLimitVolts,
      Period.Range dischargeLimitVolts,
      Map<Integer, Period.Range> cells) {}
}
