package bms.transport.sim.ata6870;

import bms.api.Absence;
import bms.api.Value;
import bms.api.transport.CurrentSensor;
import bms.transport.sim.cells.CellString;
import bms.transport.sim.world.SimulatedWorld;

/** The sensor for the current through a simulated string. It is exact, unless it is stuck. */
record StringCurrentSensor(
    String name, SimulatedWorld world, CellString battery, ActiveFaults faults)
    implements CurrentSensor {
  @Override
  public Value amperes() {
    return world.get(
        () -> {
          battery.advanceTo(world.nanos());
          if (world.isClosed()) {
            return Value.missing(Absence.NO_ANSWER);
          }
          StackFault stuck = faults.find(StackFault.Kind.STUCK_CURRENT_SENSOR, 0, 0);
          return stuck == null ? battery.amperes() : Value.of(stuck.amperes());
        });
  }

  @Override
  public boolean simulated() {
    return true;
  }
}
