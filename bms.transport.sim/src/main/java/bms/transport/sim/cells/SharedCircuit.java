package bms.transport.sim.cells;

/**
 * A circuit that moves several strings on together, and decides their currents. Times are those of
 * the string that calls.
 */
public interface SharedCircuit {
  /** Advances to this time, unless the step would be too short to matter. */
  void keepUp(long nanos);

  /** Moves on to exactly this time, unless it has passed. */
  void advanceTo(long nanos);

  /** Shares the current anew, as a cell or a switch has changed. */
  void refresh();
}
