package bms.api.device;

/**
 * What a device's hardware allows balancing to do. A driver gives it by {@link Balancing#limits},
 * and its check by {@link bms.api.config.Review#states} under the device's name.
 *
 * @param leastCellVolts a cell below this cannot drive its switch
 * @param finestSpreadVolts the least spread that is more than the error of untrimmed readings
 * @param failSafeAdvice what the user can do if {@link Balancing#failsSafe} is false, as a clause
 *     such as "no line could stop it; wire one"
 */
public record BalancingLimits(
    double leastCellVolts, double finestSpreadVolts, String failSafeAdvice) {
  /** The limits of a driver that states none. */
  public static final BalancingLimits UNSTATED =
      new BalancingLimits(0, 0.02, "nothing could stop it if contact were lost");
}
