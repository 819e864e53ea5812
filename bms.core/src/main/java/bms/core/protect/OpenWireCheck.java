package bms.core.protect;

import bms.api.Fault;
import bms.api.time.Clock;
import bms.core.fault.ActiveFault;
import bms.core.fault.FaultTable;
import bms.core.measure.DeviceAbilities;
import bms.core.measure.Measurements;
import bms.core.state.PackState;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;

/**
 * Keeps each open wire that a driver has found in the battery's saved state. Only a test ends the
 * fault, since a new driver reports nothing until it has tested the wires.
 */
final class OpenWireCheck {
  /** Stands for a finding that names no cell. */
  private static final int UNKNOWN_CELL = 0;

  private static final long RETEST_NANOS = Clock.toNanos(5);

  /** For each wire that was found in this run, the driver that last reported it. */
  private final Map<Integer, Integer> reporters = new HashMap<>();

  private Set<Integer> reported = Set.of();
  private OptionalLong testedNanos = OptionalLong.empty();
  private Survey survey = Survey.NOT_NEEDED;

  /** The one test that looks for the open wires that a lost saved state may have held. */
  private enum Survey {
    NOT_NEEDED,
    NEEDED,
    ORDERED,
    DONE
  }

  /**
   * Returns a fault for each wire that is not known to be sound.
   *
   * @param alarms the device's {@code open-wire} alarms in this reading
   * @param soundCells the result of the test that was ordered in the last cycle, if any
   */
  List<ActiveFault> judge(
      List<Fault> alarms,
      Set<Integer> soundCells,
      Measurements measurements,
      DeviceAbilities device,
      PackState state) {
    if (alarms.isEmpty() && state.openWires().isEmpty()) {
      reported = Set.of();
      return List.of();
    }
    reported = new HashSet<>();
    for (Fault alarm : alarms) {
      int cell = alarm.cell().orElse(UNKNOWN_CELL);
      reported.add(cell);
      reporters.put(cell, device.instance());
      state.openWire(cell, alarm.message());
    }
    List<ActiveFault> faults = new ArrayList<>();
    state
        .openWires()
        .forEach(
            (cell, message) -> {
              if (!reported.contains(cell)
                  && isShownSound(cell, soundCells, measurements, device)) {
                state.soundWire(cell);
                reporters.remove(cell);
              } else {
                faults.add(fault(cell, message, measurements, device));
              }
            });
    return faults;
  }

  /** A driver that offers no test on demand is believed when it takes back its own alarm. */
  private boolean isShownSound(
      int cell, Set<Integer> soundCells, Measurements measurements, DeviceAbilities device) {
    if (!device.testsWires()) {
      return measurements.isWhole() && Objects.equals(reporters.get(cell), device.instance());
    }
    return cell == UNKNOWN_CELL
        ? !soundCells.isEmpty() && soundCells.size() >= measurements.cells()
        : soundCells.contains(cell);
  }

  private ActiveFault fault(
      int cell, String message, Measurements measurements, DeviceAbilities device) {
    String ending =
        reported.contains(cell)
            ? ""
            : isUntestable(cell, measurements, device)
                ? "; the device cannot test it, so check it and then reset"
                : "; no test has shown it sound since";
    OptionalInt place = cell == UNKNOWN_CELL ? OptionalInt.empty() : OptionalInt.of(cell);
    ActiveFault found = FaultTable.OPEN_WIRE.raise(place, message);
    Fault shown = FaultTable.OPEN_WIRE.raise(place, message + ending).fault();
    return new ActiveFault(found.key(), found.rule(), shown, found.fault(), 0);
  }

  private static boolean isUntestable(int cell, Measurements measurements, DeviceAbilities device) {
    return measurements.isWhole() && (!device.testsWires() || cell > measurements.cells());
  }

  /** Whether it was found before this run, so that its delay is long over. */
  boolean isFromBefore(ActiveFault fault) {
    return fault.is(FaultTable.OPEN_WIRE)
        && (survey == Survey.ORDERED
            || !reporters.containsKey(fault.fault().cell().orElse(UNKNOWN_CELL)));
  }

  /**
   * Whether to order a test now. No test is needed while the driver still reports the open wire.
   */
  boolean wantsTest(
      Measurements measurements, DeviceAbilities device, PackState state, long nanos) {
    if (survey == Survey.ORDERED) {
      survey = measurements.isWhole() ? Survey.DONE : Survey.NEEDED;
    } else if (survey == Survey.NOT_NEEDED
        && state.latches().stream().anyMatch(it -> it.is(FaultTable.SAVED_STATE))) {
      survey = Survey.NEEDED;
    }
    if (survey == Survey.NEEDED && device.testsWires() && measurements.isWhole()) {
      survey = Survey.ORDERED;
      return true;
    }
    boolean wanted =
        device.testsWires()
            && measurements.delivering()
            && !reported.containsAll(state.openWires().keySet())
            && (testedNanos.isEmpty() || nanos - testedNanos.getAsLong() >= RETEST_NANOS);
    testedNanos = wanted ? OptionalLong.of(nanos) : testedNanos;
    return wanted;
  }

  /** Clears, on an operator's reset, the wires that no test can reach. Returns those wires. */
  List<ActiveFault> resetUntestable(
      Measurements measurements, DeviceAbilities device, PackState state) {
    List<ActiveFault> cleared = new ArrayList<>();
    state
        .openWires()
        .forEach(
            (cell, message) -> {
              if (!reported.contains(cell) && isUntestable(cell, measurements, device)) {
                cleared.add(fault(cell, message, measurements, device));
                state.soundWire(cell);
              }
            });
    return cleared;
  }
}
