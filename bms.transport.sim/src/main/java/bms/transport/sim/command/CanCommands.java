package bms.transport.sim.command;

import bms.api.BadInputException;
import bms.api.command.Call;
import bms.transport.sim.can.CanFault;
import bms.transport.sim.can.SimulatedCanBus;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What the {@code sim} commands do to a CAN bus, and their output for it. */
final class CanCommands {
  private CanCommands() {}

  static String inject(Call call, SimulatedCanBus bus) throws BadInputException {
    CanFault fault = named(call).orElseThrow();
    FaultArguments.refuseOptions(call, fault);
    bus.lose();
    return fault.describe();
  }

  static List<String> repair(Call call, SimulatedCanBus bus) throws BadInputException {
    named(call);
    List<String> repaired = bus.faults().stream().map(CanFault::describe).toList();
    bus.repair();
    return repaired;
  }

  static String frames(SimulatedCanBus bus) {
    Map<String, Long> counts = bus.counters();
    return "%s sent, %s received, %s dropped"
            .formatted(counts.get("sent"), counts.get("received"), counts.get("dropped"))
        + bus.frameInController().map(frame -> "; " + frame + " is in the controller").orElse("");
  }

  private static Optional<CanFault> named(Call call) throws BadInputException {
    Optional<CanFault> fault = FaultArguments.among(List.of(CanFault.values()), call, "a CAN bus");
    if (call.text(FaultArguments.WHERE).isPresent()) {
      throw new BadInputException("a fault strikes the whole bus; leave out the number");
    }
    return fault;
  }
}
