package bms.transport.sim.command;

import bms.api.BadInputException;
import bms.api.Words;
import bms.api.command.Call;
import bms.api.command.Command;
import bms.api.command.Syntax;
import bms.transport.sim.ata6870.SimulatedStack;
import bms.transport.sim.ata6870.StackFault;
import bms.transport.sim.ata6870.SwitchState;
import bms.transport.sim.ata6870.config.Switches;
import bms.transport.sim.avr453.SimulatedBattery;
import bms.transport.sim.can.CanFault;
import bms.transport.sim.can.SimulatedCanBus;
import bms.transport.sim.cells.Cell;
import bms.transport.sim.cells.CellControls;
import bms.transport.sim.ps810.SimulatedPs810;
import bms.transport.sim.serial.SerialFault;
import bms.transport.sim.serial.SimulatedSerialBus;
import bms.transport.sim.site.InverterFault;
import bms.transport.sim.site.SimulatedSite;
import bms.transport.sim.site.SiteState;
import bms.transport.sim.smbus.BusControls;
import bms.transport.sim.smbus.BusFault;
import bms.transport.sim.smbus.SimulatedBus;
import bms.transport.sim.world.SimulatedOutput;
import bms.transport.sim.world.SimulatedTransport;
import bms.transport.sim.world.Simulation;
import com.google.gson.JsonArray;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** {@code sim:show}. */
record ShowCommand(Simulators simulators) implements Command {
  private static final String BREACHES = "--breaches";
  private static final String JSON = "--json";

  @Override
  public Syntax syntax() {
    return Syntax.of(
            Simulators.SCOPE, "show", "Show the true state of simulated packs", "sim:show rack")
        .optional(Syntax.PACK, Simulators.NAME_HELP + "; without it, all")
        .flag(BREACHES, "List what the driver did against the datasheet")
        .flag(JSON, "As JSON: one object, or without a name a list");
  }

  @Override
  public void run(Call call) throws BadInputException {
    Optional<String> name = call.text(Syntax.PACK);
    List<SimulatedTransport<?, ?>> transports =
        name.isPresent() ? List.of(simulators.named(name.get())) : simulators.all();
    if (call.flag(JSON)) {
      JsonArray all = TrueStateJson.array(transports, TrueStateJson::of);
      call.out().println(TrueStateJson.text(name.isPresent() ? all.get(0) : all));
      return;
    }
    for (SimulatedTransport<?, ?> transport : transports) {
      call.out().println(transport.name() + " (simulated)");
      String problem = transport.health().reason();
      row(call.out(), "problem", problem.isEmpty() ? List.of() : List.of(problem));
      Simulation simulation = transport.simulation().orElse(null);
      if (simulation instanceof SimulatedStack stack) {
        show(stack, call);
      } else if (simulation instanceof SimulatedBattery battery) {
        show(battery, call);
      } else if (simulation instanceof SimulatedPs810 pack) {
        show(pack, call);
      } else if (simulation instanceof SimulatedSite site) {
        show(site, call);
      } else if (simulation instanceof SimulatedCanBus bus) {
        show(bus, call.out());
      } else if (simulation instanceof SimulatedSerialBus bus) {
        show(bus, call.out());
      }
    }
  }

  private static void show(SimulatedSerialBus bus, PrintWriter out) {
    row(out, "devices", bus.devices().isEmpty() ? List.of("none") : bus.devices());
    row(out, "traffic", List.of(SerialCommands.traffic(bus)));
    row(out, "lacking", SerialCommands.unrecorded(bus));
    faults(out, bus.faults().stream().map(SerialFault::describe).toList());
  }

  private static void show(SimulatedCanBus bus, PrintWriter out) {
    row(out, "log", bus.logState().stream().toList());
    row(out, "frames", List.of(CanCommands.frames(bus)));
    faults(out, bus.faults().stream().map(CanFault::describe).toList());
  }

  private static void show(SimulatedSite site, Call call) {
    PrintWriter out = call.out();
    SiteState state = site.state();
    row(out, "demand", List.of(SiteCommands.demand(site)));
    row(out, "inverter", SiteCommands.inverter(site));
    row(out, "link", List.of(SiteCommands.link(state)));
    row(out, "strings", SiteCommands.strings(state));
    row(out, "weather", List.of(SiteCommands.weather(site)));
    row(out, "outputs", site.outputs().stream().map(ShowCommand::output).toList());
    row(out, "unserved", SiteCommands.unserved(site));
    faults(out, site.faults().stream().map(InverterFault::describe).toList());
    String frames = site.settings().bus().isPresent() ? " and frames" : "";
    breaches(call, site.breachCount(), "its contactors" + frames, site.breaches());
  }

  private static void show(SimulatedStack stack, Call call) {
    PrintWriter out = call.out();
    row(out, "chips", List.of(chips(stack)));
    cells(out, stack);
    row(out, "outputs", stack.outputs().stream().map(ShowCommand::output).toList());
    if (stack.settings().switches().hasContactors()) {
      row(out, "switches", List.of(negativePole(stack) + contactors(stack.switchState())));
    }
    faults(out, stack.faults().stream().map(StackFault::describe).toList());
    breaches(call, stack.breachCount(), stack.frameCount() + " frames", stack.breaches());
  }

  private static void show(SimulatedBattery battery, Call call) {
    PrintWriter out = call.out();
    row(out, "pack", List.of(BatteryStateText.pack(battery)));
    if (!battery.servesDump()) {
      cells(out, battery);
      row(out, "bar", List.of(BatteryStateText.leds(battery.avr453())));
      row(out, "reference", List.of(BatteryStateText.reference(battery.avr453())));
    }
    row(out, "charger", List.of(BatteryStateText.charger(battery)));
    SimulatedBus bus = battery.bus();
    faults(out, bus.faults().stream().map(BusFault::describe).toList());
    breaches(call, bus.breachCount(), bus.transactionCount() + " transactions", bus.breaches());
  }

  private static void show(SimulatedPs810 pack, Call call) {
    PrintWriter out = call.out();
    row(out, "pack", List.of(Ps810Commands.pack(pack)));
    cells(out, pack);
    row(out, "gauge", List.of(Ps810Commands.gauge(pack)));
    row(out, "pins", Ps810Commands.pins(pack));
    row(out, "outputs", pack.pullup().stream().map(ShowCommand::output).toList());
    faults(out, Ps810Commands.faults(pack));
    BusControls bus = pack.bus();
    breaches(call, bus.breachCount(), bus.transactionCount() + " transactions", bus.breaches());
  }

  private static String negativePole(SimulatedStack stack) {
    return stack.settings().switches() != Switches.BOTH_POLES
        ? ""
        : stack.isNegativeClosed() ? "negative closed, " : "negative open, ";
  }

  private static String contactors(SwitchState state) {
    return String.format(
        Locale.ROOT,
        "main %s, precharge %s, link at %.1f V",
        state.mainClosed() ? "closed" : "open",
        state.prechargeClosed() ? "closed" : "open",
        state.linkVolts());
  }

  private static void cells(PrintWriter out, CellControls pack) {
    row(out, "string", List.of(CellStateText.cells(pack, 1, pack.cellCount())));
    row(out, "load", List.of(CellStateText.load(pack)));
    row(out, "bled", ranges(pack.cellsThat(Cell::isBled)));
    row(out, "leaking", ranges(pack.cellsThat(cell -> cell.leakAmperes() > 0)));
    row(out, "pinned", ranges(pack.cellsThat(Cell::isPinned)));
  }

  private static void faults(PrintWriter out, List<String> faults) {
    row(out, "faults", faults.isEmpty() ? List.of("none") : faults);
  }

  private static void breaches(Call call, long count, String traffic, List<?> kept) {
    boolean listed = call.flag(BREACHES);
    String hint = count > 0 && !listed ? "; " + BREACHES + " lists them" : "";
    row(call.out(), "breaches", List.of(count + " in " + traffic + hint));
    if (listed) {
      row(call.out(), "", kept.stream().map(Object::toString).toList());
    }
  }

  private static String chips(SimulatedStack stack) {
    return stack.settings().chips()
        + " ATA6870, "
        + (stack.isAwake() ? "awake, " + stack.reachableChips() + " in reach" : "powered down");
  }

  private static String output(SimulatedOutput line) {
    return line.name()
        + (line.isActive() ? " active" : " inactive")
        + line.owner().map(owner -> ", held by " + Words.printable(owner)).orElse(", free");
  }

  private static List<String> ranges(List<Integer> cells) {
    return cells.isEmpty() ? List.of() : List.of(Words.ranges(cells));
  }

  private static void row(PrintWriter out, String heading, List<String> lines) {
    for (int i = 0; i < lines.size(); i++) {
      out.println("  %-9s %s".formatted(i == 0 ? heading : "", lines.get(i)));
    }
  }
}
