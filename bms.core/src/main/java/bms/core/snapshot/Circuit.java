package bms.core.snapshot;

import bms.api.Flow;
import bms.api.pack.Limits;
import bms.api.pack.Limits.Limit;
import bms.core.config.OutputSettings;
import bms.core.protect.Verdict;
import bms.core.switching.KeptLine;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What a bank must know of a string besides its connection.
 *
 * @param unswitched the directions that no line of the pack can stop
 * @param blocked the directions whose enable line is inactive, and read back so if it can be
 * @param kept the directions whose switch keeps its state, and so conducts unless it is blocked
 * @param rampTargets for each current limit that is still rising from the time out of the circuit,
 *     where it will end
 */
public record Circuit(
    Set<Flow> unswitched, Set<Flow> blocked, Set<Flow> kept, Map<Flow, Limit> rampTargets) {
  /** Both directions go by the connection alone. */
  public static final Circuit SWITCHED = new Circuit(Set.of(), Set.of(), Set.of(), Map.of());

  public static Limit amperes(Limits limits, Flow direction) {
    return direction == Flow.CHARGE ? limits.chargeAmperes() : limits.dischargeAmperes();
  }

  /**
   * The circuit of the next cycle.
   *
   * @param wasClosed whether the outputs were closed in the cycle of this one
   * @param targets the limits without their ramp
   */
  public Circuit next(
      boolean wasClosed,
      OutputSettings outputs,
      Set<String> activeLines,
      List<KeptLine> keptLines,
      Limits limits,
      Limits targets) {
    Set<Flow> stopped = EnumSet.noneOf(Flow.class);
    Map<Flow, Limit> rising = new EnumMap<>(Flow.class);
    for (Flow way : Verdict.DIRECTIONS) {
      String line = outputs.enable(way);
      if (!line.isEmpty() && !activeLines.contains(line)) {
        stopped.add(way);
      }
      boolean wasOut = !unswitched.contains(way) && (!wasClosed || blocked.contains(way));
      Limit limit = amperes(limits, way);
      Limit target = amperes(targets, way);
      if ((wasOut || rampTargets.containsKey(way))
          && limit.rule().equals("rising")
          && limit.value().orNaN() < target.value().orNaN()) {
        rising.put(way, target);
      }
    }
    Set<Flow> keeping = EnumSet.noneOf(Flow.class);
    for (KeptLine line : keptLines) {
      keeping.add(line.direction());
      if (line.mayConduct()) {
        stopped.remove(line.direction());
      }
    }
    return new Circuit(outputs.unswitched(), stopped, keeping, rising);
  }

  /** This circuit once no switch is read back any more. */
  Circuit unseen() {
    Set<Flow> stopped = EnumSet.noneOf(Flow.class);
    stopped.addAll(blocked);
    stopped.removeAll(kept);
    return new Circuit(unswitched, stopped, kept, rampTargets);
  }
}
