package bms.transport.sim.ata6870;

import bms.api.Absence;
import bms.api.Value;
import bms.api.transport.VoltageSensor;
import bms.transport.sim.world.SimulatedWorld;

/** The sensor for the voltage behind the contactors. It is exact, unless it is stuck. */
record LinkVoltageSensor(String name, SimulatedWorld world, Chain chain, ActiveFaults faults)
    implements VoltageSensor {
  @Override
  public Value volts() {
    return world.get(
        () -> {
          if (world.isClosed()) {
            return Value.missing(Absence.NO_ANSWER);
          }
          double linkVolts = chain.switchState().linkVolts();
          boolean stuck = faults.has(StackFault.Kind.STUCK_LINK_SENSOR);
          return Value.of(stuck ? chain.switchgear().stringVolts() : linkVolts);
        });
  }

  @Override
  public boolean simulated() {
    return true;
  }
}
