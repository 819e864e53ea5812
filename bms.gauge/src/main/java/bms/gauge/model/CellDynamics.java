package bms.gauge.model;

/**
 * What a cell remembers of its current: that current through three first-order lags, in amperes,
 * and its hysteresis, from -1 after a discharge to 1 after a charge.
 */
public record CellDynamics(double fast, double medium, double slow, double hysteresis) {
  public static final double FAST_SECONDS = 5;
  public static final double MEDIUM_SECONDS = 50;

  /**
   * A longer lag would fit better, but could not be told from the charge after an unknown start.
   */
  public static final double SLOW_SECONDS = 600;

  /** The share of the capacity that takes the hysteresis from its middle to either end. */
  public static final double HYSTERESIS_SHARE = 0.05;

  public static final CellDynamics RESTED = new CellDynamics(0, 0, 0, -1);

  public static CellDynamics discharging(double amperes) {
    return new CellDynamics(amperes, amperes, amperes, -1);
  }

  /** The two curves meet where a cell is full, and a discharge from there is the lower one. */
  public static double bounded(double hysteresis, double soc) {
    return Math.max(-1, Math.min(Math.min(1, 200 * (1 - soc) - 1), hysteresis));
  }

  public CellDynamics after(double amperes, double seconds, double capacityAh, double soc) {
    return new CellDynamics(
        amperes + (fast - amperes) * Math.exp(-seconds / FAST_SECONDS),
        amperes + (medium - amperes) * Math.exp(-seconds / MEDIUM_SECONDS),
        amperes + (slow - amperes) * Math.exp(-seconds / SLOW_SECONDS),
        bounded(hysteresis + amperes * seconds / 3600 / capacityAh / HYSTERESIS_SHARE, soc));
  }
}
