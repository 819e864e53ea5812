package bms.transport.sim.command;

import bms.api.BadInputException;
import bms.api.FailureException;
import bms.api.command.Call;
import bms.api.command.Command;
import bms.api.command.Syntax;
import bms.transport.sim.ata6870.config.StackSettings;
import bms.transport.sim.cells.Cell;
import bms.transport.sim.cells.CellControls;
import bms.transport.sim.ps810.SimulatedPs810;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.ObjDoubleConsumer;

/** {@code sim:cell}. */
record CellCommand(Simulators simulators) implements Command {
  private static final String CELL = "CELL";
  private static final String ALL = "all";
  private static final String RELEASE = "--release";
  private static final String COIN = "--coin";

  /**
   * The options that override what a cell shows. Unlike the model's, they also work while a log
   * plays.
   */
  private static final List<CellOption> PINS =
      List.of(
          new CellOption("--volts", "V", "Pin its voltage", 0, 5.5, Cell::pinVolts),
          new CellOption("--celsius", "C", "Pin its temperature", -60, 200, Cell::pinCelsius));

  private static final List<CellOption> MODEL =
      List.of(
          new CellOption(
              "--soc", "PERCENT", "Set its state of charge", 0, 100, Cell::setSocPercent),
          new CellOption("--capacity", "AH", "Set its capacity", 0.1, 10_000, Cell::setCapacityAh),
          new CellOption("--ohms", "OHMS", "Set its resistance", 0, 10, Cell::setOhms),
          new CellOption(
              "--leak",
              "AMPERES",
              "Set what it loses inside",
              0,
              StackSettings.MOST_LEAK_AMPERES,
              Cell::setLeakAmperes));

  private record CellOption(
      String option,
      String label,
      String help,
      double least,
      double most,
      ObjDoubleConsumer<Cell> turn) {}

  @Override
  public Syntax syntax() {
    Syntax syntax =
        Simulators.syntax("cell", "Change or show a simulated cell", "sim:cell rack 7 --volts 4.3")
            .required(CELL, "Its number, from 1 at the bottom, or '" + ALL + "'");
    for (List<CellOption> options : List.of(PINS, MODEL)) {
      for (CellOption option : options) {
        syntax = syntax.option(option.option(), option.label(), option.help());
      }
    }
    return syntax
        .option(COIN, "V", "For a PS810: set the voltage of its coin cell")
        .flag(RELEASE, "Let a pinned voltage and temperature go");
  }

  @Override
  public void run(Call call) throws BadInputException, FailureException {
    CellControls pack = simulators.cells(call);
    int cells = pack.cellCount();
    boolean all = call.text(CELL).orElseThrow().equalsIgnoreCase(ALL);
    int first = all ? 1 : call.whole(CELL, 1, cells).orElseThrow();
    int last = all ? cells : first;
    for (CellOption option : MODEL) {
      if (pack.playsLog() && call.text(option.option()).isPresent()) {
        throw new BadInputException(
            "%s plays a log, so %s has no effect; use --volts"
                .formatted(Simulators.name(call), option.option()));
      }
    }
    Consumer<Cell> release = call.flag(RELEASE) ? Cell::release : cell -> {};
    Consumer<Cell> change = release.andThen(change(call, PINS)).andThen(change(call, MODEL));
    OptionalDouble coin = call.number(COIN, 0, 5.5);
    if (pack instanceof SimulatedPs810 ps810) {
      coin.ifPresent(ps810::setCoinVolts);
    } else if (coin.isPresent()) {
      throw new BadInputException(Simulators.name(call) + " is no PS810, so it has no coin cell");
    }
    pack.changeCells(first, last, change);
    call.out().println(Simulators.name(call) + ": " + CellStateText.cells(pack, first, last));
  }

  private static Consumer<Cell> change(Call call, List<CellOption> options)
      throws BadInputException {
    Consumer<Cell> change = cell -> {};
    for (CellOption option : options) {
      OptionalDouble value = call.number(option.option(), option.least(), option.most());
      if (value.isPresent()) {
        change = change.andThen(cell -> option.turn().accept(cell, value.getAsDouble()));
      }
    }
    return change;
  }
}
