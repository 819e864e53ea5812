package bms.can.battery.inspect;

import bms.api.device.Report;
import bms.api.device.Report.Fact;
import bms.api.log.Dump;
import bms.can.battery.decode.NumberText;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A report in the making. */
final class ReportBuilder {
  private static final Dump NO_DUMP = new Dump(Map.of(), Map.of());

  private final String kind;
  private final int rank;
  private final List<Fact> facts = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  /** Of several reports, that with the highest rank stands first. */
  ReportBuilder(String kind, int rank) {
    this.kind = kind;
    this.rank = rank;
  }

  int rank() {
    return rank;
  }

  /** The unit is the end of the name. What is no number is null in JSON, and has no line. */
  void number(String name, String label, double number) {
    if (Double.isFinite(number)) {
      String unit = name.substring(name.lastIndexOf('_') + 1);
      String symbol = Map.of("C", "°C", "percent", "%").getOrDefault(unit, unit);
      add(name, number, label, NumberText.number(number) + " " + symbol);
    } else {
      json(name, null);
    }
  }

  void text(String name, String label, @Nullable String text) {
    add(name, text, text == null ? "" : label, text == null ? "" : text);
  }

  void json(String name, @Nullable Object value) {
    add(name, value, "", "");
  }

  void line(String label, String text) {
    add("", null, label, text);
  }

  void add(String name, @Nullable Object value, String label, String text) {
    facts.add(new Fact(name, value, label, text));
  }

  void warn(String warning) {
    warnings.add(warning);
  }

  Report build() {
    return new Report(kind, List.copyOf(facts), List.copyOf(warnings), NO_DUMP);
  }
}
