package bms.core.measure;

import bms.api.device.BalancingLimits;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * What a pack's device can do besides being read.
 *
 * @param balancing empty if it has no switches
 * @param instance differs between two drivers, and after a driver has started anew
 */
public record DeviceAbilities(
    Optional<BalancingLimits> balancing,
    boolean balancesSafely,
    boolean drainsCells,
    boolean wakesByCharge,
    boolean testsWires,
    boolean tellsCapacity,
    int instance) {
  public static final DeviceAbilities NONE =
      new DeviceAbilities(Optional.empty(), false, false, false, false, false, 0);

  /**
   * What devices in series can do together: each thing only if all can, within all their limits.
   */
  public static DeviceAbilities inSeries(List<DeviceAbilities> each) {
    return new DeviceAbilities(
        each.stream().allMatch(it -> it.balancing.isPresent())
            ? strictestBalancing(each)
            : Optional.empty(),
        each.stream().allMatch(DeviceAbilities::balancesSafely),
        each.stream().allMatch(DeviceAbilities::drainsCells),
        false,
        each.stream().allMatch(DeviceAbilities::testsWires),
        false,
        each.stream().map(DeviceAbilities::instance).toList().hashCode());
  }

  /** The advice comes from a device that is not fail-safe, if there is one. */
  private static Optional<BalancingLimits> strictestBalancing(List<DeviceAbilities> each) {
    return each.stream()
        .sorted(Comparator.comparing(DeviceAbilities::balancesSafely))
        .flatMap(it -> it.balancing.stream())
        .reduce(
            (first, next) ->
                new BalancingLimits(
                    Math.max(first.leastCellVolts(), next.leastCellVolts()),
                    Math.max(first.finestSpreadVolts(), next.finestSpreadVolts()),
                    first.failSafeAdvice()));
  }
}
