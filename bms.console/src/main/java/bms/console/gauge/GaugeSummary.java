package bms.console.gauge;

import bms.api.Fault;
import bms.api.Value;
import bms.api.Words;
import bms.api.command.Call;
import bms.api.device.Figure;
import bms.api.device.Reading;
import bms.api.gauge.StringHealth;
import bms.console.health.CellHealthView;
import bms.console.text.Paragraph;
import bms.console.text.TextStyle;
import bms.views.json.HealthJson;
import bms.views.json.Json;
import bms.views.json.Numbers;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** How a gauge's estimate began and ended, and what it learned of each cell. */
final class GaugeSummary {
  private final String algorithm;
  private final LogFindings findings = new LogFindings();
  private final List<String> notes = new ArrayList<>();
  private Reading first = Reading.at(0).build();
  private Reading last = first;
  private double startSeconds;
  private long rows;
  private boolean hasCharge;

  GaugeSummary(String algorithm) {
    this.algorithm = algorithm;
  }

  void add(double timeSeconds, Reading estimate) {
    findings.add(timeSeconds, estimate.alarms());
    startSeconds = rows == 0 ? timeSeconds : startSeconds;
    first = rows++ == 0 ? estimate : first;
    last = estimate;
    hasCharge |= estimate.socPercent().isValid();
  }

  void noteUnknownBalancing() {
    notes.add(
        "Balancing is unknown, since the log does not record it. Charge that a balancer took from a"
            + " cell counts as self-discharge.");
  }

  /** Whether any row got a state of charge. */
  boolean hasCharge() {
    return hasCharge;
  }

  void print(String log, StringHealth cells, Call call) {
    if (call.flag(Json.FLAG)) {
      Json json =
          new Json()
              .put("algorithm", algorithm)
              .put("rows", rows)
              .put("start_soc_percent", first.socPercent(), 2)
              .put("soc_percent", last.socPercent(), 2)
              .put("soh_percent", last.sohPercent(), 1);
      HealthJson.addCells(json.figures(last), cells, findings.all())
          .any(
              "notes",
              Stream.concat(last.alarms().stream().map(Fault::message), notes.stream()).toList())
          .print(call.out());
      return;
    }
    PrintWriter out = call.out();
    out.println(
        Words.printable("Gauge " + algorithm + " over " + log + ", " + Numbers.count(rows, "row")));
    out.println("State of charge  " + span(first.socPercent(), last.socPercent(), 1, "%"));
    out.println(
        "Remaining        "
            + span(first.figure(Figure.REMAINING_AH), last.figure(Figure.REMAINING_AH), 3, "Ah"));
    out.println(
        "Full capacity    "
            + span(first.figure(Figure.FULL_AH), last.figure(Figure.FULL_AH), 3, "Ah"));
    out.println("Health           " + span(first.sohPercent(), last.sohPercent(), 1, "%"));
    figure(out, "Sigma            ", Figure.SOC_SIGMA_PERCENT, 1, "points");
    figure(out, "Resistance       ", Figure.RESISTANCE_PERCENT, 0, "%");
    figure(out, "Cycles           ", Figure.CYCLES, 0, "");
    last.alarms().stream()
        .filter(alarm -> alarm.cell().isEmpty())
        .forEach(alarm -> out.println("At the end, " + Words.printable(alarm.message()) + "."));
    new CellHealthView(cells, findings.all(), this::time)
        .lines(call.flag(CellHealthView.ALL), call.screen())
        .forEach(out::println);
    for (String note : notes) {
      out.println();
      Paragraph.of("", note, TextStyle.NONE, call.screen()).forEach(out::println);
    }
  }

  /** Gives the log's own time, to find the row, and the day, for people. */
  private String time(double seconds) {
    long day = (long) ((seconds - startSeconds) / 86_400) + 1;
    return Numbers.fixed(seconds, 0) + " s (day " + day + ")";
  }

  private void figure(PrintWriter out, String label, Figure figure, int decimals, String unit) {
    if (last.figure(figure).isOffered()) {
      out.println(label + Numbers.withUnit(last.figure(figure), decimals, unit).strip());
    }
  }

  private static String span(Value start, Value end, int decimals, String unit) {
    return Numbers.withUnit(start, decimals, unit) + " to " + Numbers.withUnit(end, decimals, unit);
  }
}
