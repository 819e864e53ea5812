package bms.core.limits;

/** Tells whether a condition has held for a minute, so that a cloud or a load surge is ignored. */
final class SteadyCondition {
  private static final double SECONDS = 60;

  private double heldSeconds = Double.NaN;

  /** Takes the time since the last call. */
  boolean follow(boolean holds, double seconds) {
    heldSeconds = !holds ? Double.NaN : Double.isNaN(heldSeconds) ? 0 : heldSeconds + seconds;
    return heldSeconds >= SECONDS;
  }
}
