package bms.transport.sim.avr453.firmware;

import bms.transport.sim.avr453.config.BatterySettings;
import bms.transport.sim.cells.Cell;
import bms.transport.sim.cells.CellString;
import bms.transport.sim.world.StateArchive;
import java.util.DoubleSummaryStatistics;
import java.util.function.ToDoubleFunction;

/** What the two converters are wired to, with the errors that they have before calibration. */
public final class Sensors {
  private final BatterySettings settings;
  private final CellString battery;
  private double referenceVolts;
  private long flowedNanos = Long.MIN_VALUE / 2;

  Sensors(BatterySettings settings, CellString battery) {
    this.settings = settings;
    this.battery = battery;
  }

  double trueAmperes() {
    return battery.amperes().get();
  }

  double rawAmperes() {
    return trueAmperes() + settings.offsetAmperes();
  }

  /** The measured voltage divided by the true one, before calibration. */
  double rawGain() {
    return 1 + settings.voltageErrorPercent() / 100;
  }

  public DoubleSummaryStatistics cells(ToDoubleFunction<Cell> property) {
    DoubleSummaryStatistics all = new DoubleSummaryStatistics();
    for (int number = 1; number <= battery.size(); number++) {
      all.accept(property.applyAsDouble(battery.cell(number)));
    }
    return all;
  }

  /** What is on the calibration input; 0 if nothing is. */
  public double referenceVolts() {
    return referenceVolts;
  }

  public void connectReference(double volts) {
    referenceVolts = volts;
  }

  /** Notes whether the current that has flowed until now is more than an offset could explain. */
  public void watch(long nanos) {
    if (Math.abs(trueAmperes()) > Calibration.MOST_OFFSET_AMPERES) {
      flowedNanos = nanos;
    }
  }

  long flowedNanos() {
    return flowedNanos;
  }

  void keep(StateArchive archive) {
    referenceVolts = archive.keep("referenceVolts", referenceVolts);
    flowedNanos = archive.keep("flowedNanos", flowedNanos);
  }
}
