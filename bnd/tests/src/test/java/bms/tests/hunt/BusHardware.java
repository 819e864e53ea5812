package bms.tests.hunt;

import bms.api.Named;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * A battery of four cells with a BMS of its own, which the gateway reads over CAN or a serial line.
 * Its cells stay where a script puts them. It takes the simulators' commands itself.
 */
abstract class BusHardware implements Hardware {
  static final String HIGH_ALARM = "overvoltage-alarm";
  static final String LOW_ALARM = "undervoltage-alarm";
  static final String INTERNAL_ALARM = "internal-alarm";
  private static final double AMBIENT_CELSIUS = 25;

  final StringSpec spec;
  final SiteClock clock;
  final Set<String> faults = new HashSet<>();
  double volts;
  double celsius = AMBIENT_CELSIUS;
  double demandAmperes;

  private final Set<String> liveWires = new HashSet<>();

  BusHardware(StringSpec spec, SiteClock clock) {
    this.spec = spec;
    this.clock = clock;
    volts = spec.restVolts();
  }

  /** Takes {@code sim:fault}, {@code sim:repair} or {@code sim:cell}. */
  void simulate(List<String> words) {
    switch (words.get(0)) {
      case "sim:fault" -> faults.add(words.get(2));
      case "sim:repair" -> faults.removeIf(it -> words.size() == 2 || it.equals(words.get(2)));
      case "sim:cell" -> {
        switch (words.get(3)) {
          case "--volts" -> volts = Double.parseDouble(words.get(4));
          case "--celsius" -> celsius = Double.parseDouble(words.get(4));
          default -> {
            volts = spec.restVolts();
            celsius = AMBIENT_CELSIUS;
          }
        }
      }
      default -> throw new IllegalArgumentException(spec.name() + " takes no " + words.get(0));
    }
  }

  @Override
  public List<Named> parts() {
    return List.of();
  }

  @Override
  public void drive(String job, boolean live) {
    if (live) {
      liveWires.add(job);
    } else {
      liveWires.remove(job);
    }
  }

  @Override
  public void demand(double amperes) {
    demandAmperes = amperes;
  }

  boolean conducts(boolean charge) {
    if (spec.has("contactors")) {
      return faults.contains("welded-contactor")
          || (liveWires.contains("main") && !faults.contains("stuck-open-contactor"));
    }
    return liveWires.contains(charge ? "charge" : "discharge");
  }

  @Override
  public double trueAmperes() {
    return conducts(demandAmperes > 0) ? demandAmperes : 0;
  }

  /** That of its other cells, which is the same unless the battery tells its extremes alone. */
  double otherVolts() {
    return volts;
  }

  final double stringVolts() {
    return volts + (spec.cells() - 1) * otherVolts();
  }

  @Override
  public Truth truth() {
    return new Truth(
        clock.seconds(),
        Truth.directions(conducts(true), conducts(false)),
        trueAmperes(),
        Math.max(volts, otherVolts()),
        Math.min(volts, otherVolts()),
        celsius,
        celsius,
        otherVolts(),
        stringVolts(),
        0,
        false,
        Set.copyOf(faults));
  }

  /** The time of the last sample tells more than whether it can be read now. */
  @Override
  public boolean isReadable() {
    return true;
  }
}
