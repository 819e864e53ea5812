package bms.transport.sim.command;

import bms.api.BadInputException;
import bms.api.FailureException;
import bms.api.Words;
import bms.api.command.Call;
import bms.api.command.Command;
import bms.api.command.Syntax;
import bms.transport.sim.ata6870.SimulatedStack;
import bms.transport.sim.avr453.SimulatedBattery;
import bms.transport.sim.can.SimulatedCanBus;
import bms.transport.sim.cells.Cell;
import bms.transport.sim.cells.CellControls;
import bms.transport.sim.ps810.SimulatedPs810;
import bms.transport.sim.serial.SimulatedSerialBus;
import bms.transport.sim.site.SimulatedSite;
import bms.transport.sim.world.Simulation;
import java.util.ArrayList;
import java.util.List;

/** {@code sim:repair}. */
record RepairCommand(Simulators simulators) implements Command {
  @Override
  public Syntax syntax() {
    return Simulators.syntax("repair", "Undo the faults of a simulated pack", "sim:repair rack")
        .optional(
            FaultArguments.FAULT,
            "Only this kind; without it every fault goes, and pinned cells are released",
            FaultArguments.choices())
        .optional(FaultArguments.WHERE, "Only at this chip, cell, command or address");
  }

  @Override
  public void run(Call call) throws BadInputException, FailureException {
    Simulation simulation = simulators.simulation(call);
    boolean everything = call.text(FaultArguments.FAULT).isEmpty();
    List<String> done = new ArrayList<>();
    repair(call, simulation).forEach(fault -> done.add("repaired: " + fault));
    if (everything && simulation instanceof CellControls pack) {
      List<Integer> pinned = pack.cellsThat(Cell::isPinned);
      pinned.forEach(pack::release);
      if (!pinned.isEmpty()) {
        done.add(
            (pinned.size() == 1 ? "released cell " : "released cells ") + Words.ranges(pinned));
      }
    }
    if (done.isEmpty()) {
      done.add(everything ? "nothing to repair" : "there is no such fault to repair");
    }
    done.forEach(line -> call.out().println(Simulators.name(call) + ": " + line));
  }

  /** Returns the descriptions of the repaired faults. */
  private static List<String> repair(Call call, Simulation simulation) throws BadInputException {
    if (simulation instanceof SimulatedBattery battery) {
      return BusFaultArguments.repair(call, BusFaultArguments.kind(call), battery.bus());
    } else if (simulation instanceof SimulatedPs810 pack) {
      return Ps810Commands.repair(call, pack);
    } else if (simulation instanceof SimulatedSite site) {
      return SiteCommands.repair(call, site);
    } else if (simulation instanceof SimulatedCanBus bus) {
      return CanCommands.repair(call, bus);
    } else if (simulation instanceof SimulatedSerialBus bus) {
      return SerialCommands.repair(call, bus);
    }
    return StackCommands.repair(call, (SimulatedStack) simulation);
  }
}
