package bms.gauge.cells;

import java.util.Set;

/**
 * One step of a string.
 *
 * @param moved by how much the counted state of charge has changed
 * @param rate the current when the voltages were taken, in capacities per hour
 * @param volts of each cell; NaN where it is missing
 * @param bled the cells that balancing has bled, from 1
 * @param designAh of the battery, whatever the size of the profile's cell
 */
@SuppressWarnings("ArrayRecordComponent") // Steps are never compared.
public record StringStep(
    double seconds,
    double moved,
    double rate,
    double[] volts,
    Set<Integer> bled,
    double designAh,
    Model model) {
  /**
   * The gauge's model of the median cell.
   *
   * @param surfaceLead how far the charge at the electrodes' surface runs ahead
   * @param promptVolts the profile's voltage drop that follows the current within seconds
   * @param slowVolts the rest of that drop
   */
  public record Model(
      double soc, double socSigma, double surfaceLead, double promptVolts, double slowVolts) {}

  /** Whether a cell's channel carries a bleed current. It shares a wire with each neighbour. */
  boolean isDisturbed(int cell) {
    return !bled.isEmpty()
        && (bled.contains(cell) || bled.contains(cell + 1) || bled.contains(cell + 2));
  }
}
