package bms.tests.hunt;

import bms.api.Named;
import bms.api.config.Settings;
import bms.api.device.Device;
import bms.api.transport.Transport;
import bms.smbus.battery.BatteryComponent;
import bms.transport.sim.avr453.BatteryTransport;
import bms.transport.sim.avr453.SimulatedBattery;
import bms.transport.sim.cells.Cell;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** A smart battery behind two enables. It tells no cell voltages, so it is judged by their mean. */
final class SmartHardware implements Hardware {
  private final String name;
  private final SiteClock clock;
  private final BatteryTransport transport;
  private final SimulatedBattery battery;
  private boolean charge;
  private boolean discharge;
  private double demandAmperes;

  SmartHardware(StringSpec spec, SiteClock clock) {
    name = spec.name();
    this.clock = clock;
    transport = new BatteryTransport(name, clock, HOST);
    transport.configure(
        Settings.of("bms.sim.avr453", name, Map.of("load", "0", "serial", name.substring(1))));
    battery = transport.simulation().orElseThrow();
  }

  @Override
  public Optional<Transport> transport() {
    return Optional.of(transport);
  }

  @Override
  public List<Named> parts() {
    return battery.parts();
  }

  @Override
  public void drive(String job, boolean live) {
    charge = job.equals("charge") ? live : charge;
    discharge = job.equals("discharge") ? live : discharge;
    demand(demandAmperes);
  }

  @Override
  public void demand(double amperes) {
    demandAmperes = amperes;
    battery.load((amperes > 0 ? charge : discharge) ? amperes : 0);
  }

  @Override
  public Truth truth() {
    double volts = mean(battery.trueVolts());
    double celsius = mean(battery.cells(Cell::celsius));
    return new Truth(
        clock.seconds(),
        Truth.directions(charge, discharge),
        battery.trueAmperes().get(),
        volts,
        volts,
        celsius,
        celsius,
        volts,
        volts * battery.cellCount(),
        0,
        false,
        Set.of());
  }

  @Override
  public double trueAmperes() {
    return battery.trueAmperes().get();
  }

  private static double mean(List<Double> values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum / values.size();
  }

  @Override
  public boolean isReadable() {
    return battery.isInserted();
  }

  @Override
  public Device newDriver(ProcessScheduler process, Path data) {
    return new BatteryComponent(process, () -> data, Components.CONTEXT, driverFile(0, 0));
  }

  @Override
  public Map<String, Object> driverFile(int edition, int keptLines) {
    return Components.properties(
        "bms.smbus.battery",
        name,
        Stream.of("restAmperes=0.02" + edition % 10).limit(keptLines).toList());
  }
}
