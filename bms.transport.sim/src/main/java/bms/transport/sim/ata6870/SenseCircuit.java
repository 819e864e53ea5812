package bms.transport.sim.ata6870;

import bms.transport.sim.ata6870.chip.RcFilter;
import bms.transport.sim.ata6870.chip.RegisterBits;
import bms.transport.sim.cells.Cell;
import bms.transport.sim.cells.CellString;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What lies between one chip and its cells: sense wires, their filters, and discharge resistors
 * (7.2, 7.5.2). Within it, cell {@code i} counts from 0 and lies between taps {@code i} and {@code
 * i + 1}.
 */
final class SenseCircuit {
  /** The limits of table 7-2. */
  private static final double AWAKE_AMPERES = 15e-3;

  private static final double ASLEEP_AMPERES = 10e-6;

  /** What the bleed current drops in the sense wires. */
  private static final double SAG_VOLTS = 0.020;

  private static final double DRIVEN_NANOS = 0.3e6;

  /** A loose tap has only the input's 2 megohms to move its 100 nF. */
  private static final double FLOATING_NANOS = 200e6;

  private static final int NO_TAP = -1;

  private final CellString battery;
  private final int firstCell;
  private final String inputs;
  private final double bleedSiemens;
  private final List<Cell> cells;
  private final RcFilter[] sags;
  private final RcFilter[] tapErrors;
  private int openTaps;
  private int switches;
  private boolean awake;

  SenseCircuit(CellString battery, int firstCell, String inputs, double bleedOhms) {
    this.battery = battery;
    this.firstCell = firstCell;
    this.inputs = inputs;
    this.bleedSiemens = 1 / bleedOhms;
    cells = IntStream.range(0, inputs.length()).mapToObj(i -> battery.cell(firstCell + i)).toList();
    sags = new RcFilter[cells.size()];
    tapErrors = new RcFilter[cells.size() + 1];
    Arrays.setAll(sags, i -> new RcFilter());
    Arrays.setAll(tapErrors, i -> new RcFilter());
    rewire(0);
  }

  CellString battery() {
    return battery;
  }

  List<Cell> cells() {
    return cells;
  }

  double supplyVolts() {
    double sum = 0;
    for (Cell cell : cells) {
      sum += cell.volts();
    }
    return sum;
  }

  /** Takes the chip's state: whether it runs, and its ChannelDischSel. */
  void drive(long now, boolean running, int dischargeBits) {
    if (awake != running || switches != dischargeBits) {
      awake = running;
      switches = dischargeBits;
      rewire(now);
    }
  }

  void applyFaults(long now, List<StackFault> faults) {
    openTaps = 0;
    for (int i = 0; i < cells.size(); i++) {
      openTaps |= faults.contains(StackFault.openWireBelow(firstCell + i)) ? 1 << i : 0;
      openTaps |= faults.contains(StackFault.openWire(firstCell + i)) ? 2 << i : 0;
    }
    rewire(now);
  }

  /** An incremental converter measures the mean over its conversion, which starts now. */
  void beginSampling(long now) {
    aimTaps(now);
    for (RcFilter sag : sags) {
      sag.beginAverage(now);
    }
    for (RcFilter error : tapErrors) {
      error.beginAverage(now);
    }
  }

  /** Puts the mean voltages of inputs 1 to 6 into the array. Unused inputs are shorted (7.3). */
  void endSampling(long now, double[] volts) {
    battery.advanceTo(now);
    Arrays.fill(volts, 0);
    double errorBelow = tapErrors[0].average(now);
    for (int i = 0; i < cells.size(); i++) {
      double errorAbove = tapErrors[i + 1].average(now);
      volts[channel(i)] = cells.get(i).volts() - sags[i].average(now) + errorAbove - errorBelow;
      errorBelow = errorAbove;
    }
  }

  private void rewire(long now) {
    battery.advanceTo(now);
    for (int i = 0; i < cells.size(); i++) {
      boolean bled = isSwitchedOn(i) && anchorBelow(i) != NO_TAP && anchorAbove(i + 1) != NO_TAP;
      cells.get(i).drain(awake ? AWAKE_AMPERES : ASLEEP_AMPERES, bled ? bleedSiemens : 0);
      sags[i].aim(now, bled ? SAG_VOLTS : 0, DRIVEN_NANOS);
    }
    aimTaps(now);
  }

  /** Discharge resistors pull a loose tap to a connected one, or divide between two. */
  private void aimTaps(long now) {
    for (int tap = 0; tap < tapErrors.length; tap++) {
      int below = anchorBelow(tap);
      int above = anchorAbove(tap);
      if (below == above) {
        tapErrors[tap].aim(now, 0, isOpen(tap) ? FLOATING_NANOS : DRIVEN_NANOS);
        continue;
      }
      double volts = tapVolts(below == NO_TAP ? above : below);
      if (below != NO_TAP && above != NO_TAP) {
        volts += (tapVolts(above) - volts) * (tap - below) / (above - below);
      }
      tapErrors[tap].aim(now, volts - tapVolts(tap), DRIVEN_NANOS);
    }
  }

  /** The nearest connected tap that closed switches lead down to: this one, unless it is open. */
  private int anchorBelow(int tap) {
    if (!isOpen(tap)) {
      return tap;
    }
    return tap > 0 && isSwitchedOn(tap - 1) ? anchorBelow(tap - 1) : NO_TAP;
  }

  private int anchorAbove(int tap) {
    if (!isOpen(tap)) {
      return tap;
    }
    return tap < cells.size() && isSwitchedOn(tap) ? anchorAbove(tap + 1) : NO_TAP;
  }

  private double tapVolts(int tap) {
    return cells.stream().limit(tap).mapToDouble(Cell::volts).sum();
  }

  private boolean isOpen(int tap) {
    return RegisterBits.any(openTaps, 1 << tap);
  }

  private boolean isSwitchedOn(int cell) {
    return RegisterBits.any(switches, 1 << channel(cell));
  }

  private int channel(int cell) {
    return inputs.charAt(cell) - '1';
  }
}
