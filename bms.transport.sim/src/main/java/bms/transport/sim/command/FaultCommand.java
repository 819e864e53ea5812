package bms.transport.sim.command;

import bms.api.BadInputException;
import bms.api.FailureException;
import bms.api.Words;
import bms.api.command.Call;
import bms.api.command.Command;
import bms.api.command.Syntax;
import bms.transport.sim.ata6870.SimulatedStack;
import bms.transport.sim.ata6870.StackFault.Kind;
import bms.transport.sim.avr453.SimulatedBattery;
import bms.transport.sim.can.SimulatedCanBus;
import bms.transport.sim.ps810.SimulatedPs810;
import bms.transport.sim.serial.SimulatedSerialBus;
import bms.transport.sim.site.SimulatedSite;
import bms.transport.sim.smbus.BusFault;
import bms.transport.sim.world.Simulation;

/** {@code sim:fault}. */
record FaultCommand(Simulators simulators) implements Command {

  @Override
  public Syntax syntax() {
    return Simulators.syntax(
            "fault", "Make something go wrong in a simulated pack", "sim:fault rack broken-chain 8")
        .required(FaultArguments.FAULT, "What goes wrong", FaultArguments.choices())
        .optional(FaultArguments.WHERE, FaultArguments.WHERE_HELP)
        .option(
            FaultArguments.INPUT, "N", "For a thermistor: TEMP1, the default, or TEMP2", "1", "2")
        .option(
            FaultArguments.BIT,
            "N",
            "For a flipped bit or an odd pulse: which one, from 0 in wire order")
        .option(
            FaultArguments.AMPERES, "A", "For stuck-current-sensor: what it reads, by default 0")
        .option(
            BusFaultArguments.VALUE,
            "N",
            "For wrong-word and wrong-count: what is sent, by default all ones")
        .option(BusFaultArguments.TIMES, "N", "For a bus: strike only so many transactions")
        .option(BusFaultArguments.AFTER, "N", "For a bus: let so many pass first")
        .option(
            SerialCommands.SECONDS, "S", "For late-reply: how late; for pieces: the longest pause")
        .flag(BusFaultArguments.CHARGER, "For a smart battery: strike its charger instead");
  }

  @Override
  public void run(Call call) throws BadInputException, FailureException {
    Simulation simulation = simulators.simulation(call);
    String word = call.text(FaultArguments.FAULT).orElseThrow();
    if (call.text(FaultArguments.AMPERES).isPresent()
        && !word.equals(Words.of(Kind.STUCK_CURRENT_SENSOR))) {
      throw new BadInputException(FaultArguments.AMPERES + " does not apply to " + word);
    }
    if (call.text(SerialCommands.SECONDS).isPresent()
        && !(simulation instanceof SimulatedSerialBus)) {
      throw new BadInputException(SerialCommands.SECONDS + " applies only to a serial bus");
    }
    call.out().println(Simulators.name(call) + ": " + inject(call, simulation));
  }

  /** Returns the fault's description. */
  private static String inject(Call call, Simulation simulation) throws BadInputException {
    if (simulation instanceof SimulatedBattery battery) {
      BusFault fault = BusFaultArguments.fault(call, BusFaultArguments.kind(call).orElseThrow());
      battery.bus().inject(fault);
      return fault.describe();
    } else if (simulation instanceof SimulatedPs810 pack) {
      return Ps810Commands.inject(call, pack);
    } else if (simulation instanceof SimulatedSite site) {
      return SiteCommands.inject(call, site);
    } else if (simulation instanceof SimulatedCanBus bus) {
      return CanCommands.inject(call, bus);
    } else if (simulation instanceof SimulatedSerialBus bus) {
      return SerialCommands.inject(call, bus);
    }
    return StackCommands.inject(call, (SimulatedStack) simulation);
  }
}
