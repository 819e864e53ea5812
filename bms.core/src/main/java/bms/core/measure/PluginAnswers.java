package bms.core.measure;

import bms.api.protect.Guard;
import bms.api.protect.LimitSource.Ceilings;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The results of one cycle's calls to guards, limit sources and the balancing strategy. A name has
 * no entry if it was not asked, as in a cycle that stands in for a reader that hangs.
 *
 * @param ownCeilings the device's, if it has any and was read
 * @param picks the cells that the strategy lets be bled, if it was asked
 */
public record PluginAnswers(
    Map<String, PluginAnswer<GuardReport>> guards,
    Map<String, PluginAnswer<Ceilings>> ceilings,
    Optional<PluginAnswer<Ceilings>> ownCeilings,
    Optional<PluginAnswer<Set<Integer>>> picks) {
  public static final PluginAnswers NONE =
      new PluginAnswers(Map.of(), Map.of(), Optional.empty(), Optional.empty());

  /** All that a guard says. */
  public record GuardReport(Guard.Rule rule, Guard.Finding finding) {}
}
