package bms.transport.sim.command;

import bms.api.BadInputException;
import bms.api.FailureException;
import bms.api.Named;
import bms.api.Words;
import bms.api.command.Call;
import bms.api.command.Command;
import bms.api.command.Syntax;
import bms.api.transport.Transport;
import bms.transport.sim.ata6870.SimulatedStack;
import bms.transport.sim.ata6870.config.StackSettings;
import bms.transport.sim.avr453.Avr453Controls;
import bms.transport.sim.avr453.SimulatedBattery;
import bms.transport.sim.avr453.config.BatterySettings;
import bms.transport.sim.can.SimulatedCanBus;
import bms.transport.sim.cells.CellControls;
import bms.transport.sim.ps810.SimulatedPs810;
import bms.transport.sim.serial.SimulatedSerialBus;
import bms.transport.sim.site.SimulatedSite;
import bms.transport.sim.world.ManualInputs;
import bms.transport.sim.world.SimulatedTransport;
import bms.transport.sim.world.Simulation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The simulators among a gateway's transports, and the commands that act on them. */
public final class Simulators {
  static final String SCOPE = "sim";
  static final String NAME_HELP = "The simulator: NAME in bms.sim.CHIP-NAME.cfg";

  private final List<Transport> transports;

  /** The list may change at any time. */
  public Simulators(List<Transport> transports) {
    this.transports = transports;
  }

  public List<Command> commands() {
    return List.of(
        new LoadCommand(this),
        new CellCommand(this),
        new FaultCommand(this),
        new RepairCommand(this),
        new PackCommand(this),
        new ChargerCommand(this),
        new ReferenceCommand(this),
        new WeatherCommand(this),
        new LineCommand(this),
        new SensorCommand(this),
        new CaptureCommand(this),
        new ShowCommand(this));
  }

  /** A command whose first word names a simulator. */
  static Syntax syntax(String name, String summary, String example) {
    return Syntax.of(SCOPE, name, summary, example).required(Syntax.PACK, NAME_HELP);
  }

  static String name(Call call) {
    return call.text(Syntax.PACK).orElseThrow();
  }

  /** All simulators, in the order of their names. It is an error if there is none. */
  List<SimulatedTransport<?, ?>> all() throws BadInputException {
    List<SimulatedTransport<?, ?>> all =
        transports.stream()
            .filter(SimulatedTransport.class::isInstance)
            .<SimulatedTransport<?, ?>>map(transport -> (SimulatedTransport<?, ?>) transport)
            .sorted(Comparator.comparing(Named::name))
            .toList();
    if (all.isEmpty()) {
      throw new BadInputException(
          "no simulator is configured; add a file %s-NAME.cfg, %s-NAME.cfg or %s-NAME.cfg"
              .formatted(StackSettings.TYPE, BatterySettings.TYPE, SimulatedPs810.TYPE));
    }
    return all;
  }

  SimulatedTransport<?, ?> named(String name) throws BadInputException {
    List<SimulatedTransport<?, ?>> all = all();
    for (SimulatedTransport<?, ?> transport : all) {
      if (transport.name().equals(name)) {
        return transport;
      }
    }
    throw new BadInputException(
        "no simulator is called %s; try %s"
            .formatted(
                Words.quote(name), String.join(", ", all.stream().map(Named::name).toList())));
  }

  /** The running simulation that a call names. */
  Simulation simulation(Call call) throws BadInputException, FailureException {
    SimulatedTransport<?, ?> transport = named(name(call));
    return transport
        .simulation()
        .orElseThrow(
            () ->
                new FailureException(
                    transport.name() + " does not run: " + transport.health().reason()));
  }

  /**
   * The manual inputs of the stack that has this line or sensor. The key, {@code contacts} or
   * {@code sensors}, is for the error.
   */
  ManualInputs inputsWith(Class<? extends Named> type, String name, String key)
      throws BadInputException {
    List<String> names = new ArrayList<>();
    for (SimulatedTransport<?, ?> transport : all()) {
      if (transport.simulation().orElse(null) instanceof SimulatedStack stack) {
        stack.manualInputs().parts().stream()
            .filter(type::isInstance)
            .forEach(part -> names.add(part.name()));
        if (names.contains(name)) {
          return stack.manualInputs();
        }
      }
    }
    throw new BadInputException(
        "none of the simulated %s is called %s; %s"
            .formatted(
                key,
                Words.quote(name),
                names.isEmpty()
                    ? "add one with the key " + key + " in " + StackSettings.TYPE + "-NAME.cfg"
                    : "try " + String.join(", ", names)));
  }

  CellControls cells(Call call) throws BadInputException, FailureException {
    Simulation simulation = simulation(call);
    if (simulation instanceof SimulatedBattery battery) {
      refuseDump(battery);
    } else if (simulation instanceof SimulatedSite site) {
      throw new BadInputException(
          name(call)
              + " is a site; name one of its strings: "
              + Words.printable(String.join(", ", site.settings().stacks())));
    } else if (simulation instanceof SimulatedCanBus) {
      throw new BadInputException(name(call) + " is a CAN bus, which has no cells and no load");
    } else if (simulation instanceof SimulatedSerialBus) {
      throw new BadInputException(
          name(call) + " plays captures, which set its cells and its load; try sim:capture");
    }
    return (CellControls) simulation;
  }

  SimulatedBattery battery(Call call) throws BadInputException, FailureException {
    if (simulation(call) instanceof SimulatedBattery battery) {
      return battery;
    }
    throw new BadInputException(
        name(call) + " is no smart battery; those come from " + BatterySettings.TYPE + "-NAME.cfg");
  }

  Avr453Controls avr453(Call call) throws BadInputException, FailureException {
    SimulatedBattery battery = battery(call);
    refuseDump(battery);
    return battery.avr453();
  }

  private static void refuseDump(SimulatedBattery battery) throws BadInputException {
    if (battery.servesDump()) {
      throw new BadInputException(
          "%s serves a dump, which has no cells and no chip; to change an answer, try: sim:fault %1$s wrong-word 0x09 --value 12000"
              .formatted(battery.settings().name()));
    }
  }
}
