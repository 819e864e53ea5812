package bms.can.battery.inspect;

import static java.util.stream.Collectors.joining;

import bms.api.BadInputException;
import bms.api.Words;
import bms.api.device.Report;
import bms.api.transport.CanBus;
import bms.can.battery.dbc.DbcFile;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What is looked for in a source, and what has been found on each of its interfaces. */
final class TrafficAnalyser {
  private static final int MOST_INTERFACES = 32;
  private static final int MOST_INTERFACES_LISTED = 3;
  private static final String SENSOR_PROTOCOL = "ivt-s";
  private static final List<String> PROTOCOLS =
      List.of("pylontech", "sma", "victron", "deye", "sofar", SENSOR_PROTOCOL);

  private final Supplier<List<FrameAnalysis>> analyses;
  private final String advice;
  private final Map<String, InterfaceTraffic> buses = new LinkedHashMap<>();
  private @Nullable InterfaceTraffic latest;

  private TrafficAnalyser(Supplier<List<FrameAnalysis>> analyses, String advice) {
    this.analyses = analyses;
    this.advice = advice;
  }

  /**
   * Looks for the named protocol. Without a name, it looks for each, and demands plausible frames.
   */
  static TrafficAnalyser ofProtocol(Optional<String> name) throws BadInputException {
    if (name.isEmpty()) {
      return new TrafficAnalyser(
          () -> List.of(new LowVoltageAnalysis(false), new IvtAnalysis(false)),
          "They are neither the 48 V protocol nor an IVT-S. Give the battery's DBC file with --dbc"
              + " FILE, or insist with --protocol pylontech");
    }
    String protocol =
        PROTOCOLS.stream()
            .filter(name.get()::equalsIgnoreCase)
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "inspect: --protocol: %s is not one of %s"
                            .formatted(Words.quote(name.get()), String.join(", ", PROTOCOLS))));
    return new TrafficAnalyser(
        () ->
            List.of(
                protocol.equals(SENSOR_PROTOCOL)
                    ? new IvtAnalysis(true)
                    : new LowVoltageAnalysis(true)),
        "None belongs to the protocol " + protocol + ". Try --dbc FILE");
  }

  /** Looks for the signals that {@code --signal} names, or without any for all of the file's. */
  static TrafficAnalyser ofSignals(DbcFile file, List<String> words) throws BadInputException {
    if (words.isEmpty()) {
      return new TrafficAnalyser(
          () -> List.of(SignalAnalysis.ofAll(file)),
          "The DBC file describes none of them. Is it meant for another bus?");
    }
    List<NamedSignal> signals = NamedSignal.parse(words, file);
    return new TrafficAnalyser(
        () -> List.of(SignalAnalysis.of(signals)),
        "None carries a signal that you named. Leave out --signal to list those that they carry");
  }

  /** The same identifier means different things on different buses, so each is kept apart. */
  void accept(String interfaceName, CanBus.Received received) throws BadInputException {
    if (latest == null || !latest.name().equals(interfaceName)) {
      latest =
          buses.computeIfAbsent(interfaceName, name -> new InterfaceTraffic(name, analyses.get()));
      if (buses.size() > MOST_INTERFACES) {
        throw new BadInputException(
            "inspect: a log may name " + MOST_INTERFACES + " interfaces at most");
      }
    }
    latest.accept(received.timeNanos(), received.frame());
  }

  boolean sawFrames() {
    return !buses.isEmpty();
  }

  /** Empty if nothing was found. The first gets what concerns the whole source. */
  List<Report> reports(Map<String, Long> skipped, List<String> warnings) {
    List<ReportBuilder> reports =
        buses.values().stream()
            .flatMap(bus -> bus.reports().stream())
            .sorted(Comparator.comparingInt(ReportBuilder::rank).reversed())
            .toList();
    if (!reports.isEmpty()) {
      reports.get(0).add("skipped", skipped, skipped.isEmpty() ? "" : "Skipped", counts(skipped));
      warnings.forEach(reports.get(0)::warn);
    }
    return reports.stream().map(ReportBuilder::build).toList();
  }

  static String counts(Map<String, Long> skipped) {
    return skipped.entrySet().stream()
        .map(each -> each.getKey() + ": " + each.getValue())
        .collect(joining(", "));
  }

  /** What came, and what to try, when there is no report. */
  String explanation() {
    String seen =
        buses.values().stream()
            .limit(MOST_INTERFACES_LISTED)
            .map(InterfaceTraffic::summary)
            .collect(joining(" and "));
    return "saw "
        + seen
        + ". "
        + (buses.values().stream().allMatch(InterfaceTraffic::hasOnlyAnInverter)
            ? "That looks like an inverter whose battery is silent. Check the battery's cable, and"
                + " that it is on and set to CAN"
            : advice);
  }
}
