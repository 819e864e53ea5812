package bms.serial.battery.driver;

import bms.api.Absence;
import bms.api.Value;
import bms.api.device.Reading;
import bms.api.time.Clock;
import bms.api.transport.CurrentSensor;
import bms.api.transport.VoltageSensor;
import java.util.function.Function;

/** A shunt's sensors. Each is of one type only, so that nobody takes a voltage for a current. */
final class ShuntSensors {
  /** A shunt sends each second, so this age allows for two lost blocks in a row. */
  private static final double OLDEST_SECONDS = 4;

  private ShuntSensors() {}

  /**
   * The current sensor has the shunt's name. The voltage sensor needs another, since guards and
   * rules find a sensor by its name alone.
   */
  static String voltmeterName(String shunt) {
    return shunt + ".voltage";
  }

  private static Value measure(SerialBattery shunt, Function<Reading, Value> quantity) {
    return shunt
        .youngerThan(OLDEST_SECONDS)
        .map(it -> quantity.apply(it.reading()))
        .orElse(Value.missing(Absence.NO_ANSWER));
  }

  record Ammeter(String name, SerialBattery shunt, Clock clock) implements CurrentSensor {
    @Override
    public long ageNanos() {
      long sampled = shunt.read().timeNanos();
      return clock.nanos() - sampled;
    }

    @Override
    public Value amperes() {
      return measure(shunt, Reading::amperes);
    }

    @Override
    public boolean simulated() {
      return shunt.simulated();
    }
  }

  record Voltmeter(String name, SerialBattery shunt) implements VoltageSensor {
    @Override
    public Value volts() {
      return measure(shunt, Reading::packVolts);
    }

    @Override
    public boolean simulated() {
      return shunt.simulated();
    }
  }
}
