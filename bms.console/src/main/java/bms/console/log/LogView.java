package bms.console.log;

import bms.api.Value;
import bms.api.Words;
import bms.api.command.Screen;
import bms.api.log.LogLayout;
import bms.api.log.LogLayout.Column;
import bms.api.log.LogOptions.Content;
import bms.console.log.LogSummary.Range;
import bms.console.text.Durations;
import bms.console.text.TextStyle;
import bms.console.text.TextTable;
import bms.views.json.Json;
import bms.views.json.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What was understood of a log, as text or JSON. */
record LogView(LogSummary summary, int cells, Optional<LogLayout> layout, List<String> warnings) {
  private static final int MOST_IGNORED = 12;

  Json json() {
    Json json =
        new Json()
            .put("rows", summary.rows())
            .put("duration_s", Value.of(summary.durationSeconds()), 6)
            .put("charge_Ah", summary.netAmpereHours(), 9)
            .put("charge_in_Ah", summary.inAmpereHours(), 9)
            .put("charge_out_Ah", summary.outAmpereHours(), 9)
            .put("uncounted_s", Value.of(summary.uncountedSeconds()), 6);
    put(json, "voltage", "V", summary.volts);
    put(json, "current", "A", summary.amperes);
    put(json, "temperature", "C", summary.celsius);
    put(json.put("cells", cells), "cell", "V", summary.cellVolts);
    json.put("empty_values", summary.emptyValues());
    layout.ifPresent(
        file ->
            json.put("format", file.format())
                .put("gzip", file.gzipped())
                .put("encoding", file.encoding())
                .put("separator", separator(file))
                .put("decimal", file.decimal())
                .put("header_line", file.headerLine())
                .objects("columns", file.columns().stream().map(LogView::json).toList())
                .any("ignored_columns", file.ignored()));
    return json.any("warnings", warnings);
  }

  List<String> lines(String name, Screen screen) {
    List<String> lines = new ArrayList<>();
    lines.add(TextStyle.BOLD.on(screen, Words.printable(name)));
    layout.ifPresent(file -> lines.add(fact("Format", format(file))));
    lines.add(fact("Rows", summary.rows() + ", over " + Durations.text(summary.durationSeconds())));
    if (summary.netAmpereHours().isValid()) {
      String parts =
          Numbers.fixed(summary.inAmpereHours().get(), 4)
              + " in, "
              + Numbers.fixed(summary.outAmpereHours().get(), 4)
              + " out";
      lines.add(fact("Charge", Numbers.withUnit(summary.netAmpereHours(), 4, "Ah net: ") + parts));
    }
    if (summary.uncountedSeconds() > 0) {
      lines.add(
          fact("Uncounted", Durations.text(summary.uncountedSeconds()) + " without a current"));
    }
    lines.add(fact("Voltage", range(summary.volts, 3, "V")));
    if (cells > 0) {
      lines.add(fact("Cells", cells + ", " + range(summary.cellVolts, 3, "V")));
    }
    lines.add(fact("Current", range(summary.amperes, 3, "A")));
    lines.add(fact("Temperature", range(summary.celsius, 1, "°C")));
    if (summary.emptyValues() > 0) {
      lines.add(fact("Empty", Numbers.count(summary.emptyValues(), "value")));
    }
    layout.ifPresent(
        file -> {
          lines.add("");
          lines.addAll(columns(file).wrapped(screen));
        });
    return lines;
  }

  /** The cells share one row, since there may be hundreds. */
  private static TextTable columns(LogLayout file) {
    TextTable table = new TextTable("READ AS", "UNIT", "COLUMN");
    List<Column> cells = file.columns().stream().filter(c -> c.content() == Content.CELLS).toList();
    for (Column column : file.columns()) {
      int cell = cells.indexOf(column);
      if (cell <= 0) {
        String last =
            cell == 0 && cells.size() > 1 ? " to " + cells.get(cells.size() - 1).heading() : "";
        table.row().add(Words.of(column.content())).add(column.unit()).add(column.heading() + last);
      }
    }
    List<String> ignored = file.ignored();
    if (!ignored.isEmpty()) {
      int shown = Math.min(MOST_IGNORED, ignored.size());
      String more = shown < ignored.size() ? " and " + (ignored.size() - shown) + " more" : "";
      table.row().add("ignored").add("").add(String.join(", ", ignored.subList(0, shown)) + more);
    }
    return table;
  }

  private static String format(LogLayout file) {
    return "%s; %s%s, %ss, decimal %ss, %s"
        .formatted(
            file.format(),
            file.gzipped() ? "gzipped " : "",
            file.encoding(),
            separator(file),
            Words.of(file.decimal()),
            file.headerLine() > 0 ? "header in line " + file.headerLine() : "columns by number");
  }

  private static String separator(LogLayout file) {
    return file.separator() == '\t' ? "tab" : file.separator() == ';' ? "semicolon" : "comma";
  }

  private static String fact(String label, String text) {
    return "%-13s%s".formatted(label, text);
  }

  private static String range(Range range, int decimals, String unit) {
    return range.lowest().value().isValid()
        ? range.lowest().rangeTo(range.highest(), decimals, unit)
        : "none";
  }

  private static void put(Json json, String name, String unit, Range range) {
    json.put(name + "_min_" + unit, range.lowest().value(), 6)
        .put(name + "_max_" + unit, range.highest().value(), 6);
  }

  private static Json json(Column column) {
    return new Json()
        .put("content", column.content())
        .put("number", column.number())
        .put("heading", column.heading())
        .any("unit", column.unit().isEmpty() ? null : column.unit());
  }
}
