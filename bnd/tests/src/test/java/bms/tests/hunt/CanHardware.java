package bms.tests.hunt;

import bms.api.Named;
import bms.api.device.Device;
import bms.api.time.Clock;
import bms.can.battery.driver.CanBatteryComponent;
import bms.testkit.FakeCanBus;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** A battery that sends the frames of the 48 V protocol once a second. Only one cell moves. */
final class CanHardware extends BusHardware {
  private static final long PERIOD_NANOS = Clock.toNanos(1);
  private static final int ZERO_CELSIUS_KELVIN = 273;

  private final OwnLimits limits;
  private @Nullable FakeCanBus bus;
  private @Nullable Ports ports;
  private double totalsSeconds = BatteryString.NEVER;
  private double extremesSeconds = BatteryString.NEVER;

  CanHardware(StringSpec spec, SiteClock clock, OwnLimits limits) {
    super(spec, clock);
    this.limits = limits;
    clock.events.job("battery-" + spec.name(), job -> broadcast()).wake();
  }

  @Override
  public List<Named> openBuses(Ports opened) {
    ports = opened;
    bus = new FakeCanBus(spec.name(), clock);
    return List.of(bus);
  }

  @Override
  void simulate(List<String> words) {
    super.simulate(words);
    followCable();
  }

  private boolean followCable() {
    boolean works = ports != null && ports.isOpen() && !faults.contains("lost-bus");
    if (bus != null && works) {
      bus.repair();
    } else if (bus != null) {
      bus.fail("the bus is lost");
    }
    return works;
  }

  private OptionalLong broadcast() {
    if (followCable()) {
      if (!limits.missing) {
        double decivolts = Math.floor(10 * limits.cellVolts * spec.cells());
        send("351", decivolts, 10 * limits.chargeAmperes, 10 * limits.dischargeAmperes, 40);
      }
      send("355", 55, 100);
      if (send("356", 100 * stringVolts(), 10 * trueAmperes(), 10 * celsius)) {
        totalsSeconds = clock.seconds();
      }
      send("359", alarm(HIGH_ALARM, 1) | alarm(LOW_ALARM, 2) | alarm(INTERNAL_ALARM, 11), 0);
      send("35C", 0xC0);
      double kelvin = ZERO_CELSIUS_KELVIN + celsius;
      double lowest = 1000 * Math.min(volts, otherVolts());
      if (send("373", lowest, 1000 * Math.max(volts, otherVolts()), kelvin, kelvin)) {
        extremesSeconds = clock.seconds();
      }
      if (faults.contains("foreign-frames") && bus != null) {
        // Extended identifiers with the same numbers tell of a sound battery without alarms.
        bus.receive("00000356#28050000FA00", "00000359#00000000", "00000373#E40CE40C2A012A01");
      }
    }
    return OptionalLong.of(clock.nanos() + PERIOD_NANOS);
  }

  private int alarm(String fault, int bit) {
    return faults.contains(fault) ? 1 << bit : 0;
  }

  /** The fields are little-endian words. Returns whether the frame went out whole. */
  private boolean send(String id, double... fields) {
    if (bus == null || faults.contains("silent") || faults.contains("lost-" + id)) {
      return false;
    }
    StringBuilder data = new StringBuilder();
    for (double field : fields) {
      data.append(HexFormat.of().toHexDigits(Short.reverseBytes((short) Math.round(field))));
    }
    boolean cut = faults.contains("cut-" + id);
    bus.receive(id + "#" + (cut ? data.substring(0, 2) : data));
    return !cut;
  }

  @Override
  double otherVolts() {
    return spec.restVolts();
  }

  @Override
  public double sampledSeconds(double now) {
    return Math.max(totalsSeconds, extremesSeconds);
  }

  @Override
  public double wholeSeconds(double now) {
    return Math.min(totalsSeconds, extremesSeconds);
  }

  @Override
  public Device newDriver(ProcessScheduler process, Path data) {
    return new CanBatteryComponent(process, driverFile(0, 0));
  }

  /** No cut takes requiredFrames, without which a new driver may forget a lost frame. */
  @Override
  public Map<String, Object> driverFile(int edition, int keptLines) {
    String timeout = "timeoutSeconds=" + (keptLines > 0 ? 3 - 0.1 * (edition % 2) : 3);
    return Components.properties(
        "bms.can.battery", spec.name(), List.of("requiredFrames=359,35C,373", timeout));
  }
}
