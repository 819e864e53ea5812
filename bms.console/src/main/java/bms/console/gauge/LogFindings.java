package bms.console.gauge;

import bms.api.Fault;
import bms.views.json.TimedFinding;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Each cell that a gauge has named in the course of a log, once for each kind of finding. */
final class LogFindings {
  private record Key(String kind, int cell) {}

  private record Raised(double firstSeconds, long lastRow, String message) {}

  private final Map<Key, Raised> raised = new LinkedHashMap<>();
  private long row;

  /** Takes the alarms of the next row's estimate. */
  void add(double timeSeconds, List<Fault> alarms) {
    row++;
    for (Fault alarm : alarms) {
      if (alarm.cell().isPresent()) {
        raised.merge(
            new Key(alarm.kind(), alarm.cell().getAsInt()),
            new Raised(timeSeconds, row, alarm.message()),
            (old, now) -> new Raised(old.firstSeconds(), now.lastRow(), now.message()));
      }
    }
  }

  /** The oldest first, each in the gauge's latest words. */
  List<TimedFinding> all() {
    return raised.entrySet().stream().map(it -> finding(it.getKey(), it.getValue())).toList();
  }

  private TimedFinding finding(Key key, Raised when) {
    return new TimedFinding(
        key.kind(), key.cell(), when.firstSeconds(), when.message(), when.lastRow() == row);
  }
}
