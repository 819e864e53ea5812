package bms.console.monitor;

import bms.api.Fault;
import bms.api.Level;
import bms.api.Value;
import bms.api.Words;
import bms.api.command.Screen;
import bms.api.device.Figure;
import bms.api.device.Reading;
import bms.api.pack.Connection;
import bms.api.pack.Snapshot;
import bms.console.monitor.PackProblems.Problem;
import bms.console.text.PackTitle;
import bms.console.text.Paragraph;
import bms.console.text.TextStyle;
import bms.console.text.TextTable;
import bms.views.json.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;

/** Packs as a table with a row each. */
final class StatusView {
  private StatusView() {}

  static List<String> lines(List<Snapshot> packs, Screen screen) {
    if (packs.isEmpty()) {
      return List.of(
          "No pack is running. A file bms.pack-NAME.cfg in the configuration makes one.");
    }
    TextTable table =
        new TextTable("PACK", "STATE", ">VOLTAGE", ">CURRENT", ">SOC", ">CELLS", ">TEMPERATURE");
    for (Snapshot pack : packs) {
      Reading reading = pack.reading();
      table
          .row()
          .add(PackTitle.of(pack))
          .add(Words.of(pack.state()), TextStyle.of(pack.state()))
          .add(Numbers.withUnit(reading.packVolts(), 2, "V"))
          .add(Numbers.withUnit(reading.amperes(), 2, "A"))
          .add(Numbers.withUnit(reading.socPercent(), 0, "%"))
          .add(MinMax.range(reading.cellVoltsAndExtremes(), 3, "V"))
          .add(MinMax.range(reading.temperaturesCelsius(), 1, "°C"));
    }
    List<String> rows = table.lines(screen);
    List<String> lines = new ArrayList<>(rows.subList(0, 1));
    for (int i = 0; i < packs.size(); i++) {
      lines.add(rows.get(i + 1));
      for (Problem note : notes(packs.get(i))) {
        lines.addAll(Paragraph.of("  ", note.text(), note.style(), screen));
      }
    }
    return lines;
  }

  private static List<Problem> notes(Snapshot pack) {
    Reading reading = pack.reading();
    List<Problem> notes = new ArrayList<>();
    notes.add(new Problem(outline(pack), TextStyle.NONE));
    LimitsView.line(pack).ifPresent(line -> notes.add(new Problem(line, TextStyle.NONE)));
    LimitsView.line(pack.charging())
        .ifPresent(line -> notes.add(new Problem(line, TextStyle.NONE)));
    notes.addAll(PackProblems.of(pack));
    connectAdvice(pack).ifPresent(line -> notes.add(new Problem(line, TextStyle.NONE)));
    if (reading.cellVolts().stream().anyMatch(Value::isValid)) {
      notes.addAll(PackProblems.missing(pack, "cell", Reading::cellVolts));
    }
    if (reading.temperaturesCelsius().stream().anyMatch(Value::isValid)) {
      notes.addAll(PackProblems.missing(pack, "temperature sensor", Reading::temperaturesCelsius));
    }
    return notes;
  }

  private static Optional<String> connectAdvice(Snapshot pack) {
    String latches = pack.latches().isEmpty() ? "" : ", after a reset";
    return Optional.of("it needs 'connect " + Words.printable(pack.name()) + "'" + latches)
        .filter(any -> pack.needsConnect());
  }

  private static Optional<String> time(Value seconds) {
    return seconds.isValid() ? Optional.of(Numbers.duration(seconds.get())) : Optional.empty();
  }

  /** A tripped pack is still meant to close, but "waiting" would suggest that it soon does. */
  static String connection(Connection connection, List<Fault> faults) {
    boolean tripped = faults.stream().anyMatch(fault -> fault.level() == Level.TRIP);
    return connection == Connection.WAITING && tripped ? "open after a trip" : Words.of(connection);
  }

  private static String outline(Snapshot pack) {
    Reading reading = pack.reading();
    StringJoiner outline = new StringJoiner(", ");
    if (!reading.cellVolts().isEmpty()) {
      outline.add(Numbers.count(reading.cellVolts().size(), "cell"));
    }
    if (reading.sohPercent().isValid()) {
      outline.add("health " + Numbers.withUnit(reading.sohPercent(), 0, "%"));
    }
    if (!reading.balancing().isEmpty()) {
      outline.add(reading.balancing().size() + " balancing");
    }
    if (pack.connection() != Connection.NONE) {
      outline.add("outputs " + connection(pack.connection(), pack.faults()));
    }
    time(reading.figure(Figure.SECONDS_TO_EMPTY))
        .ifPresent(text -> outline.add("empty in " + text));
    time(reading.figure(Figure.SECONDS_TO_FULL)).ifPresent(text -> outline.add("full in " + text));
    outline.add(pack.mayCharge() ? "may charge" : "may not charge");
    outline.add(pack.mayDischarge() ? "may discharge" : "may not discharge");
    return outline.toString();
  }
}
