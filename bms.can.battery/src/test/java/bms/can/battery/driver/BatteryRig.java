package bms.can.battery.driver;

import bms.api.BadInputException;
import bms.api.Fault;
import bms.api.Named;
import bms.api.Words;
import bms.api.config.Settings;
import bms.api.device.Reading;
import bms.api.protect.LimitSource.Ceilings;
import bms.testkit.FakeCanBus;
import bms.testkit.ManualClock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A driver on a bus whose battery is the test. */
final class BatteryRig {
  final ManualClock clock = new ManualClock();
  final List<Named> buses = new ArrayList<>();
  FakeCanBus bus = new FakeCanBus("house", clock);
  final CanBattery battery;

  /** Takes the lines of the driver's configuration file. */
  BatteryRig(String... lines) throws BadInputException {
    buses.add(bus);
    battery = new CanBattery(CanBatterySettings.of(settings(lines)), () -> buses, clock);
  }

  static Settings settings(String... lines) {
    Map<String, String> keys = new HashMap<>();
    for (String line : lines) {
      String[] sides = line.split(" = ", 2);
      keys.put(sides[0], sides[1]);
    }
    return Settings.of(CanBatterySettings.TYPE, "house", keys);
  }

  /** Sends these frames once a second, and reads half a second after each time. */
  Reading send(int seconds, String... frames) {
    Reading reading = battery.read();
    for (int i = 0; i < seconds; i++) {
      clock.advance(0.5);
      bus.receive(frames);
      clock.advance(0.5);
      reading = battery.read();
    }
    return reading;
  }

  Ceilings ceilings() {
    return battery.ceilings(battery.read());
  }

  /** Each as its kind, level and direction. */
  static List<String> alarms(Reading reading) {
    return reading.alarms().stream().map(BatteryRig::describe).toList();
  }

  private static String describe(Fault fault) {
    return fault.kind() + " " + Words.of(fault.level()) + " " + Words.of(fault.stops());
  }
}
