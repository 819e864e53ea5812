package bms.core.life;

import bms.api.Fault;
import bms.api.pack.Finding;
import bms.core.fault.ActiveFault;
import bms.core.fault.FaultTable;
import bms.core.state.PackState;
import bms.core.state.SavedState;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Keeps each cell that the gauge has named, with the time when it first did. */
final class FindingLog {
  private static final int MOST_FINDINGS = 200;

  private record Key(String kind, int cell) {}

  private final PackState state;

  /** When each finding was raised, on the monotonic clock, if the wall clock was not set then. */
  private final Map<Key, Long> undated = new HashMap<>();

  private Map<Key, Fault> lastStanding = Map.of();
  private List<Finding> lastFindings = List.of();

  FindingLog(PackState state) {
    this.state = state;
  }

  /** Takes the faults that stand, and returns all findings, the oldest first. */
  List<Finding> follow(List<ActiveFault> faults, long nanos, Instant wallTime) {
    SavedState battery = state.battery();
    Map<Key, Fault> standing = new LinkedHashMap<>();
    for (ActiveFault each : faults) {
      Fault fault = each.fault();
      // The gauge runs outside the lock, so its alarm may be from before an order to forget.
      if (FaultTable.isFinding(each) && !battery.gauge().isOutdated(fault.cell().getAsInt())) {
        standing.put(new Key(fault.kind(), fault.cell().getAsInt()), fault);
      }
    }
    if (!standing.equals(lastStanding)
        || !battery.findings.equals(lastFindings)
        || (!undated.isEmpty() && WallClockCheck.isSet(wallTime))) {
      lastStanding = Map.copyOf(standing);
      battery.findings = merged(battery.findings, standing, nanos, wallTime);
      lastFindings = battery.findings;
    }
    return battery.findings;
  }

  private List<Finding> merged(
      List<Finding> before, Map<Key, Fault> standing, long nanos, Instant wallTime) {
    List<Finding> findings = new ArrayList<>();
    for (Finding known : before) {
      Key key = new Key(known.kind(), known.cell());
      Fault now = standing.remove(key);
      Long raised = WallClockCheck.isSet(wallTime) ? undated.get(key) : null;
      findings.add(
          new Finding(
              known.kind(),
              known.cell(),
              raised == null ? known.first() : wallTime.minusNanos(nanos - raised),
              now == null ? known.message() : now.message(),
              now != null));
    }
    standing.forEach(
        (key, fault) -> {
          if (makeRoom(findings, fault)) {
            findings.add(new Finding(key.kind(), key.cell(), wallTime, fault.message(), true));
            if (!WallClockCheck.isSet(wallTime) && undated.size() < MOST_FINDINGS) {
              undated.put(key, nanos);
            }
          }
        });
    if (WallClockCheck.isSet(wallTime)) {
      undated.clear();
    }
    return List.copyOf(findings);
  }

  /** Only a list that grows is written at once, so that no gauge can wear the disk out. */
  private boolean makeRoom(List<Finding> findings, Fault fault) {
    if (findings.size() < MOST_FINDINGS) {
      state.saveNow();
      return true;
    }
    Predicate<Finding> noLeak = it -> !it.kind().equals(FaultTable.LEAKING_CELL.kind());
    return dropOldest(findings, noLeak.and(it -> !it.standing()))
        || dropOldest(findings, it -> !it.standing())
        || (fault.kind().equals(FaultTable.LEAKING_CELL.kind()) && dropOldest(findings, noLeak));
  }

  private static boolean dropOldest(List<Finding> findings, Predicate<Finding> which) {
    return findings.stream().filter(which).findFirst().map(findings::remove).orElse(false);
  }
}
