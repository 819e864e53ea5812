package bms.api.history;

import bms.api.Absence;
import bms.api.Value;
import bms.api.device.Figure;
import bms.api.device.Reading;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.zip.CRC32;

/**
 * Every scan around a trip.
 *
 * @param complete false until the time after the trip is over, and for good if the gateway was
 *     killed
 * @param settings as in {@link bms.api.pack.Snapshot#settings}, at the trip
 * @param scans their times count from the trip
 * @param recording what a {@link bms.api.pack.CycleRecorder} gave, in Base64; empty if the box has
 *     none
 */
public record BlackBox(
    History.Entry trip,
    boolean complete,
    Map<String, String> settings,
    List<Reading> scans,
    String recording) {
  private static final List<Figure> EXTREMES =
      List.of(Figure.LOWEST_CELL_VOLTS, Figure.HIGHEST_CELL_VOLTS);
  private static final int LINE_LENGTH = 96;

  /** A black box without a recording. */
  public BlackBox(
      History.Entry trip, boolean complete, Map<String, String> settings, List<Reading> scans) {
    this(trip, complete, settings, scans, "");
  }

  /** The headings of a log: that of the time, and then those of {@link #rows}. */
  public List<String> columns() {
    List<String> columns = new ArrayList<>(List.of("time_s", "voltage_V"));
    if (hasCurrent()) {
      columns.add("current_A");
    }
    if (count(Reading::temperaturesCelsius) > 0) {
      columns.add("temperature_C");
    }
    IntStream.rangeClosed(1, count(Reading::cellVolts))
        .forEach(n -> columns.add("cell" + n + "_V"));
    IntStream.rangeClosed(1, count(Reading::temperaturesCelsius))
        .forEach(n -> columns.add("sensor" + n + "_C"));
    extremes().forEach(figure -> columns.add(figure.key()));
    return columns;
  }

  /**
   * The values of each scan. A log has only one temperature: the coldest sensor's if the trip was
   * for cold, and otherwise the hottest sensor's.
   */
  public List<List<Value>> rows() {
    boolean current = hasCurrent();
    int cells = count(Reading::cellVolts);
    int sensors = count(Reading::temperaturesCelsius);
    List<Figure> extremes = extremes();
    int sign = trip.event().kind().equals("undertemperature") ? -1 : 1;
    List<List<Value>> rows = new ArrayList<>();
    for (Reading scan : scans) {
      List<Value> row = new ArrayList<>(List.of(scan.packVolts()));
      if (current) {
        row.add(scan.amperes());
      }
      if (sensors > 0) {
        row.add(
            scan.temperaturesCelsius().stream()
                .filter(Value::isValid)
                .max(Comparator.comparingDouble(value -> sign * value.get()))
                .orElse(Value.missing(Absence.NOT_READ)));
      }
      row.addAll(padded(scan.cellVolts(), cells));
      row.addAll(padded(scan.temperaturesCelsius(), sensors));
      extremes.forEach(figure -> row.add(scan.figure(figure)));
      row.replaceAll(value -> value.isValid() ? Value.of(millionths(value) / 1e6) : value);
      rows.add(row);
    }
    return rows;
  }

  /** The settings as a file for {@code replay --limits}. Its last comments hold the recording. */
  public String settingsText() {
    StringBuilder text = new StringBuilder("# The limits that were in force at the trip.\n");
    Map<String, String> keys = new TreeMap<>(settings);
    cellsOfTheMean().ifPresent(cells -> keys.putIfAbsent("cells", cells.toString()));
    keys.forEach((key, value) -> text.append(key + " = " + value + "\n"));
    if (!recording.isEmpty()) {
      text.append("\n# What the pack's cycles were given, for an exact replay. Do not edit it.\n");
      text.append(
          "#:log "
              + checksum(columns(), scans.stream().map(Reading::timeNanos).toList(), rows())
              + "\n");
      for (int i = 0; i < recording.length(); i += LINE_LENGTH) {
        text.append("#:")
            .append(recording, i, Math.min(i + LINE_LENGTH, recording.length()))
            .append('\n');
      }
    }
    return text.toString();
  }

  /** Tells whether a log still has the numbers of its box, however it was saved. */
  public static String checksum(List<String> columns, List<Long> nanos, List<List<Value>> rows) {
    CRC32 crc = new CRC32();
    crc.update(String.join(",", columns).getBytes(StandardCharsets.UTF_8));
    for (int i = 0; i < rows.size(); i++) {
      ByteBuffer row = ByteBuffer.allocate(Long.BYTES * (1 + rows.get(i).size()));
      row.putLong(nanos.get(i));
      rows.get(i).forEach(it -> row.putLong(it.isValid() ? millionths(it) : Long.MIN_VALUE));
      crc.update(row.array());
    }
    return Long.toHexString(crc.getValue());
  }

  /**
   * A battery that reports only its total voltage trips on the mean cell voltage, so the trip's
   * value gives the number of cells.
   */
  private Optional<Long> cellsOfTheMean() {
    Value mean = trip.event().value();
    return scans.stream()
        .filter(any -> mean.orNaN() > 0 && trip.event().message().startsWith("the mean cell"))
        .filter(scan -> scan.timeNanos() == 0 && scan.packVolts().isValid())
        .map(scan -> Math.round(scan.packVolts().get() / mean.get()))
        .findFirst();
  }

  private static long millionths(Value value) {
    return Math.round(value.get() * 1e6);
  }

  private List<Figure> extremes() {
    return EXTREMES.stream()
        .filter(figure -> scans.stream().anyMatch(scan -> scan.figure(figure).isValid()))
        .toList();
  }

  private boolean hasCurrent() {
    return scans.stream().anyMatch(scan -> scan.amperes().isValid());
  }

  private int count(Function<Reading, List<Value>> which) {
    return scans.stream().map(which).mapToInt(List::size).max().orElse(0);
  }

  private static List<Value> padded(List<Value> values, int count) {
    List<Value> all = new ArrayList<>(values);
    all.addAll(Collections.nCopies(count - values.size(), Value.missing(Absence.NOT_READ)));
    return all;
  }
}
