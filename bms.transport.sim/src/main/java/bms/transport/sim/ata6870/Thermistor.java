package bms.transport.sim.ata6870;

import bms.transport.sim.cells.Cell;
import bms.transport.sim.cells.CellString;
import bms.transport.sim.world.StateArchive;
import java.util.List;

/**
 * A 10 kilohm NTC under a 10 kilohm reference (7.5.3). The one on TEMP1 feels the chip's cell that
 * is furthest from ambient, so that heating or chilling any cell shows; that on TEMP2 their mean.
 */
final class Thermistor {
  private static final double BETA_KELVIN = 3435;
  private static final double ZERO_CELSIUS_KELVIN = 273.15;
  private static final double NOMINAL_KELVIN = ZERO_CELSIUS_KELVIN + 25;

  private final int chip;
  private final int input;
  private final List<Cell> cells;
  private final CellString battery;
  private double pinnedCelsius = Double.NaN;
  private boolean open;
  private boolean shorted;

  Thermistor(int chip, int input, List<Cell> cells, CellString battery) {
    this.chip = chip;
    this.input = input;
    this.cells = cells;
    this.battery = battery;
  }

  /** NaN lets it follow the cells again. */
  void pin(double celsius) {
    pinnedCelsius = celsius;
  }

  void applyFaults(List<StackFault> faults) {
    open = faults.contains(StackFault.openThermistor(chip, input));
    shorted = faults.contains(StackFault.shortedThermistor(chip, input));
  }

  /** Its share of TEMPREF, from 0 to 1. */
  double ratio() {
    if (open || shorted) {
      return shorted ? 0 : 1;
    }
    double kelvin = Math.max(1, celsius() + ZERO_CELSIUS_KELVIN);
    return 1 / (1 + Math.exp(BETA_KELVIN * (1 / NOMINAL_KELVIN - 1 / kelvin)));
  }

  void keep(StateArchive archive) {
    pinnedCelsius = archive.keep("temp" + input + "Celsius", pinnedCelsius);
  }

  private double celsius() {
    if (!Double.isNaN(pinnedCelsius)) {
      return pinnedCelsius;
    }
    double ambientCelsius = battery.surroundingsCelsius();
    double sum = 0;
    double furthest = 0;
    for (Cell cell : cells) {
      double rise = cell.celsius() - ambientCelsius;
      sum += rise;
      furthest = Math.abs(rise) > Math.abs(furthest) ? rise : furthest;
    }
    return ambientCelsius + (input == 1 ? furthest : sum / cells.size());
  }
}
