package bms.core;

/** How far a pack controls its hardware. */
public enum PackMode {
  /** The pack is read all the time, and drives its outputs. */
  IN_SERVICE,
  /** In a gateway that was started for one command. It closes nothing and orders nothing. */
  MONITOR_ONLY,
  /**
   * The caller decides when the pack is read, as in a replay, so a gap between readings is no
   * fault.
   */
  ON_DEMAND
}
