package bms.transport.sim.avr453.firmware;

import bms.transport.sim.avr453.config.BatterySettings;
import bms.transport.sim.cells.Cell;
import bms.transport.sim.world.StateArchive;
import java.util.DoubleSummaryStatistics;

/** What the application makes of each second's scan: alarms, full and empty, and its requests. */
final class ChargeControl {
  static final int OVER_CHARGED = 0x8000;
  static final int TERMINATE_CHARGE = 0x4000;
  static final int OVER_TEMPERATURE = 0x1000;
  static final int TERMINATE_DISCHARGE = 0x0800;
  static final int DISCHARGING = 0x0040;
  static final int FULLY_CHARGED = 0x0020;
  static final int FULLY_DISCHARGED = 0x0010;

  /** A smaller current counts as rest. */
  static final double LEAST_AMPERES = 0.0005;

  private static final double OVER_VOLTS = 4.25;
  private static final double CHARGE_VOLTS = 4.2;
  private static final double TAPER_VOLTS = 4.18;
  private static final double NEARLY_FULL_VOLTS = 4.1;
  private static final double EMPTY_VOLTS = 3.0;
  private static final double RECOVERED_VOLTS = 3.1;
  private static final double HOT_CELSIUS = 60;
  private static final double COOLED_CELSIUS = 55;
  private static final double MOST_REQUEST_AMPERES = 4;

  private final BatterySettings settings;
  private final Sensors sensors;
  private final Calibration calibration;
  private final CoulombCounter counter;
  private boolean overcharged;
  private boolean hot;
  private boolean low;
  private boolean full;
  private boolean empty;

  /** Atmel's code sets OVER_CHARGED at a normal end of charge, and only a new charge clears it. */
  private boolean chargeEnded;

  ChargeControl(
      BatterySettings settings, Sensors sensors, Calibration calibration, CoulombCounter counter) {
    this.settings = settings;
    this.sensors = sensors;
    this.calibration = calibration;
    this.counter = counter;
  }

  void scan() {
    DoubleSummaryStatistics volts = sensors.cells(cell -> cell.volts() * calibration.gain());
    double amperes = calibration.amperes();
    overcharged = volts.getMax() >= (overcharged ? CHARGE_VOLTS : OVER_VOLTS);
    hot = celsius() >= (hot ? COOLED_CELSIUS : HOT_CELSIUS);
    low = volts.getMin() <= (low ? RECOVERED_VOLTS : EMPTY_VOLTS);
    boolean tapered = amperes <= settings.trickleAmperes() && volts.getMax() >= TAPER_VOLTS;
    if (isCharging() && volts.getMin() >= NEARLY_FULL_VOLTS && (tapered || overcharged)) {
      counter.reachFull();
      full = true;
    } else if (volts.getMin() <= EMPTY_VOLTS && amperes < -LEAST_AMPERES) {
      counter.reachEmpty();
      empty = true;
    }
    full &= counter.percent() >= 95;
    empty &= counter.percent() <= 20;
    if (isCharging()) {
      chargeEnded = full && settings.applicationFaults();
    }
  }

  /** The sensor is on the chip, which is taken to be as warm as the warmest cell. */
  double celsius() {
    return sensors.cells(Cell::celsius).getMax();
  }

  double volts() {
    return sensors.cells(Cell::volts).getSum() * calibration.gain();
  }

  boolean isLow() {
    return low;
  }

  boolean forbidsCharge() {
    return overcharged || hot;
  }

  double requestedAmperes() {
    if (full || forbidsCharge()) {
      return 0;
    }
    return low
        ? settings.trickleAmperes()
        : Math.min(settings.capacityAh() / 2, MOST_REQUEST_AMPERES);
  }

  double requestedVolts() {
    return full || forbidsCharge() ? 0 : settings.cells() * CHARGE_VOLTS;
  }

  /** Its bits of BatteryStatus. */
  int status() {
    return (overcharged || chargeEnded ? OVER_CHARGED : 0)
        | (forbidsCharge() || (full && isCharging()) ? TERMINATE_CHARGE : 0)
        | (hot ? OVER_TEMPERATURE : 0)
        | (low ? TERMINATE_DISCHARGE : 0)
        | (isCharging() ? 0 : DISCHARGING)
        | (full ? FULLY_CHARGED : 0)
        | (empty ? FULLY_DISCHARGED : 0);
  }

  void keep(StateArchive archive) {
    overcharged = archive.keep("overcharged", overcharged);
    hot = archive.keep("hot", hot);
    low = archive.keep("low", low);
    full = archive.keep("full", full);
    empty = archive.keep("empty", empty);
    if (!archive.lacks("chargeEnded")) {
      chargeEnded = archive.keep("chargeEnded", chargeEnded);
    }
  }

  private boolean isCharging() {
    return calibration.amperes() > LEAST_AMPERES;
  }
}
