package bms.console.replay;

import bms.api.Value;
import bms.api.Words;
import bms.api.command.Screen;
import bms.api.pack.Event;
import bms.console.log.RunningExtreme;
import bms.console.replay.ReplaySummary.TimedEvent;
import bms.console.text.Durations;
import bms.console.text.TextStyle;
import bms.console.text.TextTable;
import bms.views.json.Json;
import bms.views.json.Numbers;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A replay's summary, for people or as JSON. */
final class ReplayReport {
  private static final int MOST_EVENTS = 40;
  private static final int LABEL_WIDTH = 13;

  private final ReplaySummary summary;

  ReplayReport(ReplaySummary summary) {
    this.summary = summary;
  }

  Json json() {
    Optional<WeakCell> weak = summary.weakCell();
    return new Json()
        .objects("events", summary.events().stream().map(ReplayReport::json).toList())
        .put("simulated", true)
        .put("method", summary.outcome.method())
        .any("raised_outside", List.copyOf(summary.outcome.given()))
        .put("rows", summary.rows())
        .put("cells", summary.cells)
        .put("duration_s", Value.of(summary.durationSeconds()), 6)
        .put("charge_Ah", summary.ampereHours(), 6)
        .put("cell_min_V", summary.lowestCell.value(), 4)
        .put("cell_max_V", summary.highestCell.value(), 4)
        .put("current_min_A", summary.lowestAmperes.value(), 4)
        .put("current_max_A", summary.highestAmperes.value(), 4)
        .put("temperature_min_C", summary.lowestCelsius.value(), 2)
        .put("temperature_max_C", summary.highestCelsius.value(), 2)
        .put("cell_deviation_max_V", summary.cellDeviation.value(), 6)
        .put("temperature_deviation_max_C", summary.celsiusDeviation.value(), 3)
        .put("unmeasured_values", summary.unmeasured())
        .put("weak_cell", weak.stream().mapToInt(WeakCell::cell).findFirst())
        .put("weak_cell_lag_V", weak.map(w -> Value.of(w.lagVolts())).orElse(Value.NOT_OFFERED), 4);
  }

  List<String> lines(String log, Screen screen) {
    List<String> lines = new ArrayList<>();
    String cells =
        summary.isThroughChips() ? " on " + Numbers.count(summary.cells, "simulated cell") : "";
    lines.add(TextStyle.BOLD.on(screen, "Replay of " + Words.printable(log) + cells));
    facts()
        .forEach(
            (label, text) -> lines.add(label + " ".repeat(LABEL_WIDTH - label.length()) + text));
    List<TimedEvent> events = summary.events();
    if (!events.isEmpty()) {
      TextTable table = new TextTable(">TIME", "LEVEL", "EVENT");
      for (TimedEvent each : events.subList(0, Math.min(MOST_EVENTS, events.size()))) {
        Event event = each.event();
        table.row().add(seconds(each.timeSeconds()) + " s");
        table.add(Words.of(event.level()), TextStyle.of(event.level()));
        table.add(event.kind() + ": " + event.message());
      }
      lines.add("");
      lines.addAll(table.wrapped(screen));
    }
    if (events.size() > MOST_EVENTS) {
      lines.add("and " + (events.size() - MOST_EVENTS) + " more, which " + Json.FLAG + " lists");
    }
    return lines;
  }

  private Map<String, String> facts() {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("Method", summary.outcome.explanation());
    if (!summary.outcome.given().isEmpty()) {
      facts.put(
          "As recorded", String.join(", ", summary.outcome.given()) + ", raised outside the cycle");
    }
    facts.put("Rows", summary.rows() + ", over " + Durations.text(summary.durationSeconds()));
    if (summary.ampereHours().isValid()) {
      facts.put("Charge", Numbers.withUnit(summary.ampereHours(), 3, "Ah") + " net");
      facts.put("Current", summary.lowestAmperes.rangeTo(summary.highestAmperes, 2, "A"));
    }
    if (summary.lowestCelsius.value().isValid()) {
      facts.put("Temperature", summary.lowestCelsius.rangeTo(summary.highestCelsius, 1, "°C"));
    }
    if (summary.lowestCell.value().isValid()) {
      facts.put("Lowest cell", located(summary.lowestCell));
      facts.put("Highest cell", located(summary.highestCell));
    }
    if (summary.lowestCell.value().isValid() && summary.isThroughChips()) {
      facts.put("Deviation", deviation());
    }
    if (summary.unmeasured() > 0) {
      facts.put("Unmeasured", Numbers.count(summary.unmeasured(), "value") + " that the log has");
    }
    facts.put(
        "Weak cell", summary.weakCell().map(ReplayReport::weak).orElseGet(this::whyNoneIsWeak));
    facts.put("Events", summary.events().isEmpty() ? "none" : "" + summary.events().size());
    return facts;
  }

  private String deviation() {
    Value celsius = summary.celsiusDeviation.value();
    return "at most "
        + Numbers.fixed(summary.cellDeviation.value().get() * 1000, 1)
        + " mV"
        + (celsius.isValid() ? " and " + Numbers.withUnit(celsius, 2, "°C") : "")
        + " from the recording";
  }

  private String whyNoneIsWeak() {
    if (summary.cells <= 1 && !summary.isThroughChips()) {
      return "unknown: the box has no cells to compare";
    } else if (summary.copied) {
      return "none: the log has one cell, and all are copies of it";
    }
    return summary.compared()
        ? "none lies " + millivolts(WeakCell.LEAST_LAG_VOLTS) + " below the median when emptiest"
        : "unknown: no row has every cell";
  }

  private static String weak(WeakCell weak) {
    return "cell "
        + weak.cell()
        + ", "
        + millivolts(weak.lagVolts())
        + " below the median when emptiest, at "
        + seconds(weak.timeSeconds())
        + " s";
  }

  private static String millivolts(double volts) {
    return Numbers.fixed(volts * 1000, 0) + " mV";
  }

  private static String located(RunningExtreme peak) {
    return Numbers.withUnit(peak.value(), 3, "V")
        + " (cell "
        + peak.cell().orElseThrow()
        + " at "
        + seconds(peak.timeSeconds())
        + " s)";
  }

  private static Json json(TimedEvent timedEvent) {
    Event event = timedEvent.event();
    return new Json()
        .exact("time_s", timedEvent.timeSeconds())
        .put("kind", event.kind())
        .put("level", event.level())
        .put("cell", event.cell())
        .put("value", event.value(), 4)
        .put("message", event.message());
  }

  private static String seconds(double seconds) {
    return Numbers.plain(Math.rint(1000 * seconds) / 1000);
  }
}
