package bms.tests.hunt;

import bms.api.Named;
import bms.api.Value;
import bms.api.Words;
import bms.api.config.Settings;
import bms.api.device.Device;
import bms.api.device.Reading;
import bms.api.transport.OutputLine;
import bms.api.transport.Transport;
import bms.api.transport.TransportException;
import bms.ata6870.StackComponent;
import bms.transport.sim.ata6870.Breach;
import bms.transport.sim.ata6870.SimulatedStack;
import bms.transport.sim.ata6870.StackFault;
import bms.transport.sim.ata6870.StackTransport;
import bms.transport.sim.ata6870.SwitchState;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A string of cells on ATA6870s. */
final class StackHardware implements Hardware {
  private static final double AMBIENT_CELSIUS = 25;
  private static final Set<String> BLINDING =
      Set.of("miso-high", "miso-low", "mosi-high", "mosi-low");

  private final StringSpec spec;
  private final SiteSpec site;
  private final SiteClock clock;
  private final StackTransport transport;
  private final SimulatedStack stack;
  private final Map<String, OutputLine.Claim> coils = new HashMap<>();
  private List<StackFault> faults = List.of();
  private Set<String> faultWords = Set.of();

  private int stuckCell;
  private int stuckChip;
  private Value stuckVolts = Value.NOT_OFFERED;

  private record CellState(double volts, double celsius, boolean bled) {}

  StackHardware(StringSpec spec, SiteSpec site, SiteClock clock) throws TransportException {
    this.spec = spec;
    this.site = site;
    this.clock = clock;
    transport = new StackTransport(spec.name(), clock, HOST);
    transport.configure(
        Settings.of(
            "bms.sim.ata6870",
            spec.name(),
            Map.of(
                "contacts",
                "estop",
                "load",
                "0",
                "chips",
                "" + spec.chips(),
                "chemistry",
                spec.chemistry(),
                "powerLine",
                "" + spec.has("pd"),
                "switches",
                spec.has("both-poles")
                    ? "both-poles"
                    : spec.has("contactors") ? "contactors" : "enables")));
    stack = transport.stack().orElseThrow();
    for (OutputLine line : stack.outputs()) {
      coils.put(line.name().substring(spec.name().length() + 1), line.claim("its wire"));
    }
  }

  @Override
  public Optional<Transport> transport() {
    return Optional.of(transport);
  }

  @Override
  public List<Named> parts() {
    return stack.parts();
  }

  @Override
  public void drive(String job, boolean live) {
    try {
      Objects.requireNonNull(coils.get(job)).set(live);
    } catch (TransportException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public void demand(double amperes) {
    stack.load(amperes);
  }

  @Override
  public Truth truth() {
    SwitchState switches = stack.switchState();
    List<CellState> cells = stack.cells(it -> new CellState(it.volts(), it.celsius(), it.isBled()));
    DoubleSummaryStatistics volts = new DoubleSummaryStatistics();
    DoubleSummaryStatistics felt = new DoubleSummaryStatistics();
    boolean bleeding = false;
    double[] sorted = new double[cells.size()];
    double sum = 0;
    for (int chip = 0; chip < spec.chips(); chip++) {
      // A chip's thermistor sits on its cell that is furthest from ambient.
      double rise = 0;
      for (int i = 6 * chip; i < 6 * chip + 6; i++) {
        CellState cell = cells.get(i);
        sorted[i] = cell.volts();
        sum += cell.volts();
        if (i + 1 != stuckCell) {
          volts.accept(cell.volts());
        }
        bleeding |= cell.bled();
        double own = cell.celsius() - AMBIENT_CELSIUS;
        rise = Math.abs(own) > Math.abs(rise) ? own : rise;
      }
      felt.accept(AMBIENT_CELSIUS + (chip + 1 == stuckChip ? 0 : rise));
    }
    Arrays.sort(sorted);
    return new Truth(
        clock.seconds(),
        Truth.directions(switches.conductsCharge(), switches.conductsDischarge()),
        stack.trueAmperes().get(),
        volts.getMax(),
        volts.getMin(),
        felt.getMax(),
        felt.getMin(),
        sorted[sorted.length / 2],
        sum,
        switches.linkVolts(),
        bleeding,
        faultWords());
  }

  @Override
  public double trueAmperes() {
    return stack.trueAmperes().get();
  }

  @Override
  public List<String> takeInrushes() {
    if (stack.breachCount() == 0) {
      return List.of();
    }
    List<Breach> breaches = stack.breaches();
    stack.clearBreaches();
    return breaches.stream()
        .filter(it -> it.rule() == Breach.Rule.INRUSH)
        .map(Breach::message)
        .toList();
  }

  @Override
  public void stick(String what, int number) {
    if (what.equals("cell")) {
      stuckCell = number;
      stuckVolts = Value.NOT_OFFERED;
      return;
    }
    stuckChip = number;
    for (int chip = 1; chip <= spec.chips(); chip++) {
      stack.pinThermistor(chip, 1, chip == number ? AMBIENT_CELSIUS : Double.NaN);
      stack.pinThermistor(chip, 2, chip == number ? AMBIENT_CELSIUS : Double.NaN);
    }
  }

  @Override
  public Reading distorted(Reading reading) {
    if (stuckCell == 0
        || stuckCell > reading.cellVolts().size()
        || !reading.cellVolts().get(stuckCell - 1).isValid()) {
      return reading;
    }
    List<Value> volts = new ArrayList<>(reading.cellVolts());
    stuckVolts = stuckVolts.isValid() ? stuckVolts : volts.get(stuckCell - 1);
    volts.set(stuckCell - 1, stuckVolts);
    return reading.toBuilder().cellVolts(volts).build();
  }

  private Set<String> faultWords() {
    List<StackFault> now = stack.faults();
    if (!now.equals(faults)) {
      faults = now;
      faultWords = now.stream().map(it -> Words.of(it.kind())).collect(Collectors.toSet());
    }
    if (stuckCell > 0) {
      return Stream.concat(faultWords.stream(), Stream.of("stuck-cell"))
          .collect(Collectors.toSet());
    }
    return faultWords;
  }

  @Override
  public boolean isReadable() {
    return stack.reachableChips() == spec.chips() && Collections.disjoint(BLINDING, faultWords());
  }

  @Override
  public Device newDriver(ProcessScheduler process, Path data) {
    return new StackComponent(process, driverFile(0, 1));
  }

  @Override
  public Map<String, Object> driverFile(int edition, int keptLines) {
    List<String> lines = new ArrayList<>();
    lines.add("chips=" + spec.chips());
    lines.add("calibrationSeconds=" + (600 + edition));
    if (spec.has("pd")) {
      lines.add("powerLine=" + spec.name() + ".pd");
    }
    if (spec.has("irq")) {
      lines.add("irqLine=" + spec.name() + ".irq");
    }
    if (spec.has("wire-test")) {
      lines.add("openWireSeconds=" + Math.max(10, 20 * site.periodSeconds()));
    }
    return Components.properties(
        "bms.ata6870", spec.name(), lines.stream().limit(keptLines).toList());
  }
}
