package bms.transport.sim.command;

import bms.api.BadInputException;
import bms.api.FailureException;
import bms.api.command.Call;
import bms.api.command.Command;
import bms.api.command.Syntax;
import bms.transport.sim.avr453.SimulatedBattery;
import bms.transport.sim.ps810.SimulatedPs810;

/** {@code sim:pack}. */
record PackCommand(Simulators simulators) implements Command {
  private static final String ACTION = "ACTION";

  @Override
  public Syntax syntax() {
    return Simulators.syntax(
            "pack", "Handle a simulated smart battery or PS810", "sim:pack laptop button")
        .required(
            ACTION,
            "Exchange inserts a new pack, and counterfeit a PS810 with a wrong key; restart cuts an"
                + " AVR453's power, and button shows its LED bar",
            "remove",
            "insert",
            "exchange",
            "counterfeit",
            "restart",
            "button");
  }

  @Override
  public void run(Call call) throws BadInputException, FailureException {
    String action = call.text(ACTION).orElseThrow();
    String outcome =
        simulators.simulation(call) instanceof SimulatedPs810 pack
            ? handle(call, action, pack)
            : handle(call, action, simulators.battery(call));
    call.out().println(Simulators.name(call) + ": " + outcome);
  }

  private String handle(Call call, String action, SimulatedBattery battery)
      throws BadInputException, FailureException {
    switch (action) {
      case "remove" -> battery.remove();
      case "insert" -> battery.insert();
      case "exchange" -> battery.exchange();
      case "restart" -> simulators.avr453(call).powerCycle();
      case "button" -> {
        return BatteryStateText.leds(simulators.avr453(call));
      }
      default ->
          throw new BadInputException(
              Simulators.name(call) + " is a smart battery, which has no key; try exchange");
    }
    return BatteryStateText.pack(battery);
  }

  private static String handle(Call call, String action, SimulatedPs810 pack)
      throws BadInputException {
    switch (action) {
      case "remove" -> pack.remove();
      case "insert" -> pack.insert();
      case "exchange" -> pack.exchange();
      case "counterfeit" -> pack.exchangeForCounterfeit();
      default ->
          throw new BadInputException(
              Simulators.name(call) + " is a PS810; try remove, insert, exchange or counterfeit");
    }
    return Ps810Commands.pack(pack);
  }
}
