package bms.core.protect;

import bms.api.Flow;
import bms.core.fault.ActiveFault;
import bms.core.measure.PluginAnswer;
import bms.core.measure.PluginAnswers;
import bms.core.measure.PluginAnswers.GuardReport;
import bms.core.measure.RawReadings;
import bms.core.state.PackState;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The guards that a pack lists. Their latches stay with the pack when its battery leaves. */
public final class GuardChecks {
  private final Map<String, GuardMonitor> monitors = new LinkedHashMap<>();
  private final PackState state;
  private boolean started;

  public GuardChecks(PackState state) {
    this.state = state;
  }

  /** Returns the faults that stand, without the latches. */
  public List<ActiveFault> judge(RawReadings raw, PluginAnswers answers, long nanos) {
    List<String> listed = raw.settings().plugins().guards();
    monitors.keySet().retainAll(listed);
    List<ActiveFault> faults = new ArrayList<>();
    for (String name : listed) {
      GuardMonitor monitor =
          monitors.computeIfAbsent(name, any -> new GuardMonitor(name, started, nanos));
      PluginAnswer<GuardReport> answer = answers.guards().get(name);
      if (answer == null) {
        monitor.skip();
      } else {
        monitor.follow(answer, raw, state, nanos);
      }
      monitor.standing().ifPresent(faults::add);
    }
    started = true;
    return faults;
  }

  /**
   * Adds the directions that a guard may be about to stop, since its delay runs or it is awaited.
   * Nothing closes meanwhile.
   */
  public Set<Flow> withThreatened(Set<Flow> breached) {
    Set<Flow> all = EnumSet.noneOf(Flow.class);
    all.addAll(breached);
    for (GuardMonitor monitor : monitors.values()) {
      Verdict.DIRECTIONS.stream().filter(monitor::threatens).forEach(all::add);
    }
    return all;
  }

  /** Whether a guard's answer is still to come. */
  public boolean isAnyAwaited() {
    return !monitors.isEmpty() && monitors.values().stream().anyMatch(GuardMonitor::isAwaited);
  }

  /**
   * Why a reset would not clear this guard's latch. A guard that is no longer listed is not asked.
   */
  public Optional<String> resetObstacle(ActiveFault latch) {
    return monitorOf(latch).flatMap(GuardMonitor::resetObstacle);
  }

  public void reset(ActiveFault latch) {
    monitorOf(latch).ifPresent(GuardMonitor::reset);
  }

  private Optional<GuardMonitor> monitorOf(ActiveFault latch) {
    return Optional.ofNullable(latch.rule().isGuard() ? monitors.get(latch.rule().kind()) : null);
  }
}
