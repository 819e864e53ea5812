package bms.can.battery.inspect;

import static java.util.stream.Collectors.groupingBy;

import bms.api.transport.CanFrame;
import bms.can.battery.dbc.DbcFile;
import bms.can.battery.dbc.Signal;
import bms.can.battery.map.MappedSignal;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The signals of a DBC file: those that the user has named, or else all that come. */
final class SignalAnalysis implements FrameAnalysis {
  private final boolean named;
  private final List<SignalRecord> records;

  /** Sorted, for a search that boxes nothing. */
  private final int[] frameIds;

  private final SignalRecord[][] recordsByFrame;

  private SignalAnalysis(List<NamedSignal> signals, boolean named) {
    this.named = named;
    records = signals.stream().map(SignalRecord::new).toList();
    Map<Integer, List<SignalRecord>> byFrame =
        new TreeMap<>(records.stream().collect(groupingBy(it -> it.named().signal().frameId())));
    frameIds = byFrame.keySet().stream().mapToInt(Integer::intValue).toArray();
    recordsByFrame =
        byFrame.values().stream()
            .map(each -> each.toArray(SignalRecord[]::new))
            .toArray(SignalRecord[][]::new);
  }

  static SignalAnalysis of(List<NamedSignal> signals) {
    return new SignalAnalysis(signals, true);
  }

  static SignalAnalysis ofAll(DbcFile file) {
    return new SignalAnalysis(
        file.signals().stream()
            .map(it -> new NamedSignal(it.name(), 1, MappedSignal.of(it)))
            .toList(),
        false);
  }

  @Override
  public void accept(long nanos, CanFrame frame) {
    int index = Arrays.binarySearch(frameIds, frame.id());
    if (index >= 0) {
      for (SignalRecord each : recordsByFrame[index]) {
        each.accept(frame);
      }
    }
  }

  @Override
  public List<ReportBuilder> reports() {
    List<SignalRecord> heard = records.stream().filter(SignalRecord::heard).toList();
    if (heard.isEmpty()) {
      return List.of();
    }
    ReportBuilder report = new ReportBuilder("signals of a DBC file", heard.size());
    List<SignalRecord> single = heard.stream().filter(it -> !it.named().isListed()).toList();
    if (named) {
      records.forEach(each -> describe(each, report));
      describeLists(report);
    } else {
      heard.forEach(it -> report.line(it.named().name(), it.text(it.named().signal().unit())));
      report.json("signals", byName(heard, SignalRecord::last));
    }
    report.json("range", byName(single, it -> it.range().orElse(null)));
    report.json(
        "labels",
        byName(
            single.stream().filter(it -> it.label().isPresent()).toList(),
            it -> it.label().orElseThrow()));
    return List.of(report);
  }

  private static void describe(SignalRecord each, ReportBuilder report) {
    String name = each.named().name();
    Signal signal = each.named().signal();
    Double last = each.last();
    if (each.named().isListed()) {
      report.line(name + " " + each.named().place(), each.text(""));
    } else {
      report.add(name, last, name, each.text(""));
    }
    if (!each.heard()) {
      report.warn(
          "no frame carried %s, which belongs in %s%s"
              .formatted(
                  each.named().mapped().name(),
                  InterfaceTraffic.identifier(signal.frameId()),
                  signal.selector().map(it -> " and is selected by " + it.name()).orElse("")));
    } else if (each.hadAllOnes()) {
      report.warn(
          "a frame had every bit of " + signal.name() + " set, which often means \"not ready\"");
    }
    if (last != null && name.equals("soc_percent") && last > 110) {
      report.warn(name + " is over 100. If it counts in tenths, write " + signal.name() + "*0.1");
    }
  }

  private void describeLists(ReportBuilder report) {
    List<@Nullable Double> cells = values(NamedSignal.CELLS);
    if (!cells.isEmpty()) {
      report.json(NamedSignal.CELLS, cells);
    }
    List<@Nullable Double> temperatures = values(NamedSignal.TEMPERATURES);
    report.json(
        NamedSignal.TEMPERATURES,
        temperatures.isEmpty() ? values(NamedSignal.TEMPERATURE) : temperatures);
  }

  private List<@Nullable Double> values(String name) {
    return records.stream()
        .filter(it -> it.named().name().equals(name))
        .<@Nullable Double>map(SignalRecord::last)
        .toList();
  }

  private static Map<String, @Nullable Object> byName(
      List<SignalRecord> records, Function<SignalRecord, @Nullable Object> value) {
    Map<String, @Nullable Object> map = new LinkedHashMap<>();
    records.forEach(each -> map.put(each.named().name(), value.apply(each)));
    return map;
  }
}
