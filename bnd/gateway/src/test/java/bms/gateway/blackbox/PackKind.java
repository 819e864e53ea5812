package bms.gateway.blackbox;

import java.util.Map;
import java.util.function.Consumer;

/** One kind of pack on its simulator. Trips go by the keys of the fault table's rows. */
interface PackKind {
  /** What one cell, one sensor and the current come to. The others stay near 3.7 V and 25 °C. */
  record Condition(double volts, double celsius, double amperes) {
    static final Condition SOUND = new Condition(3.7, 25, 0);
  }

  String name();

  /** Writes a pack that is sound at first, and then in this condition. */
  void build(TripScenario scenario, Condition then);

  /** The trips that come about in a way of its own, each on top of a pack that stays sound. */
  Map<String, Consumer<TripScenario>> ownTrips();

  /** The trips that it cannot have, each with the reason. */
  Map<String, String> impossible();

  /** The simulated chain whose contactor and contact it uses. */
  default String switchboard(TripScenario scenario) {
    scenario.file("bms.sim.ata6870-NAME-board.cfg", "chips = 1", "load = 0");
    return "NAME-board";
  }
}
