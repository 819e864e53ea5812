package bms.transport.sim.site;

import bms.transport.sim.ata6870.SimulatedStack;
import bms.transport.sim.ata6870.StringTerminals;
import bms.transport.sim.cells.CellString;
import bms.transport.sim.world.SimulatedWorld;

/** One stack on a site: a whole string, or a part of one. */
final class WiredStack {
  /** A cell weighs about 20 g for each ampere-hour, at 1 J per gram and kelvin. */
  private static final double JOULES_PER_KELVIN_AND_AMPERE_HOUR = 20;

  final String name;
  final StringTerminals terminals;
  final CellString cells;
  final double joulesPerKelvin;

  /** The stack's time less the site's. */
  final long leadNanos;

  WiredStack(SimulatedStack stack, SimulatedWorld site) {
    name = stack.settings().name();
    terminals = stack.terminals();
    cells = terminals.cells();
    leadNanos = terminals.world().leadNanos(site);
    joulesPerKelvin =
        JOULES_PER_KELVIN_AND_AMPERE_HOUR
            * stack.cellCount()
            * stack.settings().battery().capacityAh();
  }

  /** When a contactor next moves, in the site's time. */
  long dueNanos() {
    long due = terminals.dueNanos();
    return due == Long.MAX_VALUE ? due : due - leadNanos;
  }
}
