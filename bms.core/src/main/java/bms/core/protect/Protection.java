package bms.core.protect;

import bms.api.Fault;
import bms.api.Flow;
import bms.api.Health;
import bms.api.Level;
import bms.api.device.Reading;
import bms.core.config.ProtectionSettings;
import bms.core.config.ThresholdRule;
import bms.core.fault.ActiveFault;
import bms.core.fault.FaultRule;
import bms.core.fault.FaultTable;
import bms.core.measure.DeviceAbilities;
import bms.core.measure.Measurements;
import bms.core.measure.RawReadings;
import bms.core.measure.StalenessCheck;
import bms.core.state.PackState;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs every check on one battery, and latches what the fault table and the settings say. */
public final class Protection {
  /** A device's further alarms are dropped, the least serious first. */
  private static final int MOST_ALARMS = 200;

  private final Map<String, ThresholdMonitor> monitors = new LinkedHashMap<>();
  private final StalenessCheck staleness;
  private final OpenWireCheck wires = new OpenWireCheck();
  private final CurrentPlausibilityCheck current = new CurrentPlausibilityCheck();
  private final FaultTimers timers = new FaultTimers();
  private final PackState state;
  private Map<String, ActiveFault> raised = Map.of();

  /**
   * The checks' inputs for one cycle.
   *
   * @param notes the faults that were found outside the checks
   * @param soundWires the result of a wire test, if one was ordered
   * @param conducting whether the outputs let current flow
   */
  public record Evidence(
      RawReadings raw,
      Measurements measurements,
      List<ActiveFault> notes,
      Set<Integer> soundWires,
      boolean conducting) {}

  public Protection(PackState state, StalenessCheck staleness) {
    this.state = state;
    this.staleness = staleness;
    for (ThresholdRule rule : ThresholdRule.values()) {
      monitors.put(rule.row.key(), new ThresholdMonitor(rule));
    }
  }

  public StalenessCheck staleness() {
    return staleness;
  }

  /** Returns the faults that stand, by key, without the latches. */
  public Map<String, ActiveFault> judge(Evidence evidence, long nanos) {
    Measurements measurements = evidence.measurements();
    ProtectionSettings rules = evidence.raw().settings().rules();
    Map<String, ActiveFault> faults = new LinkedHashMap<>();
    Map<String, Fault> coming = new HashMap<>();
    for (ThresholdRule rule : ThresholdRule.values()) {
      ThresholdMonitor monitor = Objects.requireNonNull(monitors.get(rule.row.key()));
      Optional<ActiveFault> fault = monitor.judge(measurements, rules, nanos);
      fault.ifPresent(it -> faults.put(it.key(), it));
      if (rules.latches(rule.row)) {
        fault.filter(ActiveFault::isTrip).ifPresent(state::latchBattery);
        monitor.comingTrip().ifPresent(trip -> coming.put(rule.row.key(), trip));
      }
    }
    raised = findings(evidence, nanos);
    boolean asleep = measurements.health().status() == Health.Status.ASLEEP;
    for (ActiveFault fault :
        timers.judge(raised, wires::isFromBefore, measurements.delivering(), rules, nanos)) {
      faults.merge(fault.key(), fault, ActiveFault::merge);
      ActiveFault cause = raised.get(fault.key());
      if (cause != null && !asleep && rules.latches(fault.rule())) {
        if (fault.isTrip()) {
          state.latchBattery(fault);
        } else if (cause.isTrip() || !cause.rule().delay().isSettable()) {
          // A check that does its own timing only warns during the delay.
          coming.put(fault.key(), cause.at(Level.TRIP, Flow.BOTH).fault());
        }
      }
    }
    state.markComingLatches(coming, nanos);
    return faults;
  }

  private Map<String, ActiveFault> findings(Evidence evidence, long nanos) {
    Measurements measurements = evidence.measurements();
    RawReadings raw = evidence.raw();
    List<ActiveFault> found = new ArrayList<>();
    staleness.judge(measurements, nanos, raw.timing().staleNanos()).ifPresent(found::add);
    List<Fault> openWires = new ArrayList<>();
    for (ActiveFault alarm : alarms(measurements.reading())) {
      if (alarm.is(FaultTable.OPEN_WIRE)) {
        openWires.add(alarm.fault());
      } else {
        found.add(alarm);
      }
    }
    found.addAll(
        wires.judge(openWires, evidence.soundWires(), measurements, raw.abilities(), state));
    current
        .judge(measurements, evidence.conducting(), raw.settings().rules())
        .ifPresent(found::add);
    found.addAll(evidence.notes());
    Map<String, ActiveFault> byKey = new LinkedHashMap<>();
    found.forEach(fault -> byKey.merge(fault.key(), fault, ActiveFault::merge));
    return byKey;
  }

  private static List<ActiveFault> alarms(Reading reading) {
    if (reading.alarms().isEmpty()) {
      return List.of();
    }
    Stream<ActiveFault> alarms = reading.alarms().stream().map(FaultTable::deviceAlarm);
    return reading.alarms().size() <= MOST_ALARMS
        ? alarms.toList()
        : alarms
            .map(it -> it.is(FaultTable.OPEN_WIRE) ? it.at(Level.TRIP, Flow.BOTH) : it)
            .collect(
                Collectors.toMap(
                    ActiveFault::key, it -> it, ActiveFault::merge, LinkedHashMap::new))
            .values()
            .stream()
            .sorted(Comparator.comparing(ActiveFault::fault, ActiveFault.MOST_SERIOUS_FIRST))
            .limit(MOST_ALARMS)
            .toList();
  }

  /** The directions in which a value is beyond a trip level, if only for a moment. */
  public Set<Flow> breached(Measurements measurements, ProtectionSettings rules) {
    Set<Flow> breached = EnumSet.noneOf(Flow.class);
    for (ThresholdMonitor monitor : monitors.values()) {
      for (Flow direction : Verdict.DIRECTIONS) {
        if (monitor.isBreached(direction, measurements, rules)) {
          breached.add(direction);
        }
      }
    }
    return breached;
  }

  /** Whether a value is beyond a trip level, and trips if that lasts for its delay. */
  public boolean isTripComing() {
    for (ThresholdMonitor monitor : monitors.values()) {
      if (monitor.comingTrip().isPresent()) {
        return true;
      }
    }
    return false;
  }

  public boolean wantsWireTest(Measurements measurements, DeviceAbilities device, long nanos) {
    return wires.wantsTest(measurements, device, state, nanos);
  }

  /** Why the cause of this latch is not known to be over. */
  public Optional<String> resetObstacle(
      ActiveFault latch, Measurements measurements, ProtectionSettings rules) {
    ThresholdMonitor monitor = monitors.get(latch.key());
    if (monitor != null && latch.rule().release() == FaultRule.Release.HYSTERESIS) {
      return monitor.resetObstacle(measurements, rules);
    } else if (raised.containsKey(latch.key())) {
      return Optional.of("its cause lasts");
    }
    return measurements.isWhole() ? Optional.empty() : Optional.of("the pack is not read whole");
  }

  /** Ends the trip behind a latch, without waiting for its release. */
  public void reset(ActiveFault latch) {
    Optional.ofNullable(monitors.get(latch.key())).ifPresent(ThresholdMonitor::reset);
    timers.forget(latch.key());
  }

  /** Ends the findings that only an operator's reset can end, and returns them. */
  public List<Fault> resetFindings(Measurements measurements, DeviceAbilities device) {
    List<ActiveFault> cleared = new ArrayList<>(wires.resetUntestable(measurements, device, state));
    Optional.ofNullable(raised.get(FaultTable.CURRENT_IMPLAUSIBLE.key())).ifPresent(cleared::add);
    current.forget();
    cleared.forEach(fault -> timers.forget(fault.key()));
    return cleared.stream().map(ActiveFault::fault).toList();
  }
}
