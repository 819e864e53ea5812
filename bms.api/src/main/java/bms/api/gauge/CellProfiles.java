package bms.api.gauge;

import bms.api.BadInputException;
import bms.api.Chemistry;
import java.util.List;
import org.osgi.annotation.versioning.ProviderType;

/** The service that lends cell profiles to simulators, as plain numbers. Safe on any thread. */
@ProviderType
public interface CellProfiles {
  /** Finds the profile as the gauge would, and scales it to the capacity if one is given. */
  Sketch sketch(GaugeSetup setup) throws BadInputException;

  /**
   * A simplified model of a cell.
   *
   * @param restingVolts after a discharge, in even steps from empty to full
   * @param resistances from cold to hot
   */
  record Sketch(Chemistry chemistry, List<Double> restingVolts, List<Resistance> resistances) {}

  /**
   * The resistance of a half-full cell at its one-hour rate.
   *
   * @param promptOhms what shows within seconds
   * @param laterOhms what is added within minutes
   */
  record Resistance(double celsius, double promptOhms, double laterOhms) {}
}
