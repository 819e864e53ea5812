package bms.console.blackbox;

import bms.api.Absence;
import bms.api.Value;
import bms.api.device.Figure;
import bms.api.device.Reading;
import bms.api.history.BlackBox;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A log with the columns of a black box.
 *
 * @param rows without the time
 */
record BoxLog(List<String> columns, List<Long> nanos, List<List<Value>> rows) {
  private static final String HEADINGS =
      "time_s,voltage_V(,current_A)?(,temperature_C)?(,cell\\d+_V)*+(,sensor\\d+_C)*+"
          + "(,min_cell_V)?(,max_cell_V)?";
  private static final Value EMPTY = Value.missing(Absence.NOT_READ);
  private static final double LONGEST_SECONDS = 1e9;

  /** Empty if the file has another form. The reader of all logs then takes it, or says why not. */
  static Optional<BoxLog> of(Path file) {
    List<String> lines =
        BoxLimits.lines(file).orElse(List.of()).stream().filter(it -> !it.isBlank()).toList();
    if (lines.size() < 2 || !String.join(",", fields(lines.get(0))).matches(HEADINGS)) {
      return Optional.empty();
    }
    BoxLog log = new BoxLog(fields(lines.get(0)), new ArrayList<>(), new ArrayList<>());
    try {
      return Optional.of(log).filter(any -> lines.stream().skip(1).allMatch(log::add));
    } catch (NumberFormatException e) {
      return Optional.empty();
    }
  }

  /** A spreadsheet may save it with tabs, or with semicolons and decimal commas. */
  private static List<String> fields(String line) {
    boolean byCommas = !line.contains(";") && !line.contains("\t");
    return Stream.of(byCommas ? line.split(",", -1) : line.replace(',', '.').split("[;\t]", -1))
        .map(it -> it.replace("\"", "").strip())
        .toList();
  }

  /** Returns whether the row is whole, and in its order. */
  private boolean add(String line) {
    List<String> fields = fields(line);
    double seconds = Double.parseDouble(fields.get(0));
    if (fields.size() != columns.size() || !(Math.abs(seconds) < LONGEST_SECONDS)) {
      return false;
    }
    long time =
        BigDecimal.valueOf(seconds).movePointRight(9).setScale(0, RoundingMode.HALF_UP).longValue();
    nanos.add(time);
    rows.add(
        fields.stream()
            .skip(1)
            .map(field -> field.isEmpty() ? EMPTY : Value.of(Double.parseDouble(field)))
            .toList());
    return nanos.size() == 1 || nanos.get(nanos.size() - 2) <= time;
  }

  String checksum() {
    return BlackBox.checksum(columns, nanos, rows);
  }

  int cells() {
    return places("cell").size();
  }

  /**
   * Each row as a device would give it. A column without any value is one that it did not offer.
   */
  List<Reading> readings() {
    List<Integer> cells = places("cell");
    List<Integer> sensors = places("sensor").isEmpty() ? places("temperature") : places("sensor");
    List<Boolean> offered =
        IntStream.range(0, columns.size() - 1)
            .mapToObj(place -> rows.stream().anyMatch(row -> row.get(place).isValid()))
            .toList();
    List<Reading> readings = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      List<Value> row = rows.get(i);
      readings.add(
          Reading.at(nanos.get(i))
              .packVolts(offered.get(0) ? row.get(0) : Value.NOT_OFFERED)
              .amperes(value(row, "current_A"))
              .cellVolts(cells.stream().map(row::get).toList())
              .temperaturesCelsius(
                  sensors.stream()
                      .map(place -> offered.get(place) ? row.get(place) : Value.NOT_OFFERED)
                      .toList())
              .figure(Figure.LOWEST_CELL_VOLTS, value(row, Figure.LOWEST_CELL_VOLTS.key()))
              .figure(Figure.HIGHEST_CELL_VOLTS, value(row, Figure.HIGHEST_CELL_VOLTS.key()))
              .build());
    }
    return readings;
  }

  private Value value(List<Value> row, String column) {
    return columns.contains(column) ? row.get(columns.indexOf(column) - 1) : Value.NOT_OFFERED;
  }

  /** The indexes within a row of the columns whose heading starts with this text. */
  private List<Integer> places(String start) {
    return IntStream.range(0, columns.size() - 1)
        .filter(place -> columns.get(place + 1).startsWith(start))
        .boxed()
        .toList();
  }
}
