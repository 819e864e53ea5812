package bms.console.replay;

import bms.api.BadInputException;
import bms.api.Chemistry;
import bms.api.FailureException;
import bms.api.Value;
import bms.api.Words;
import bms.api.bench.CycleRecordings;
import bms.api.bench.PackFactory;
import bms.api.command.Call;
import bms.api.command.Command;
import bms.api.command.Syntax;
import bms.api.config.Includes;
import bms.api.config.Settings;
import bms.api.gauge.FuelGauge;
import bms.api.log.LogReader;
import bms.api.log.LogRow;
import bms.api.log.LogWriter;
import bms.api.log.Logs;
import bms.api.pack.Snapshot;
import bms.api.time.Clock;
import bms.console.blackbox.BoxLimits;
import bms.console.blackbox.BoxReplay;
import bms.console.command.CommandHeaders;
import bms.console.log.ChemistryOption;
import bms.console.log.LogFile;
import bms.console.log.LogSyntax;
import bms.console.text.ProgressReporter;
import bms.views.gateway.Gateway;
import bms.views.json.Json;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import org.osgi.annotation.bundle.Header;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/**
 * Takes a log through simulated chips, their driver and a pack, in simulated time. A black box
 * needs no chips.
 */
@Header(name = CommandHeaders.OFFLINE, value = "bms:replay")
@Component
public final class ReplayCommand implements Command {
  private static final String CELLS = "--cells";
  private static final String LIMITS = "--limits";

  /**
   * A pack's whole file may be given. These keys are about its hardware, which a replay replaces.
   */
  private static final String OF_THE_HARDWARE =
      "(?i)device|cells|.*(line|sensor)|wakeByDevice|autoConnect|reclose.*"
          + "|(period|stale|openWait)Seconds|cellTrimMillivolts|balanc.*|guards|limitSources";

  private static final int DEFAULT_COPIES = 6;

  private final Gateway gateway;

  @Activate
  public ReplayCommand(@Reference Gateway gateway) {
    this.gateway = gateway;
  }

  @Override
  public Syntax syntax() {
    Syntax own =
        Syntax.of(
                "bms",
                "replay",
                "Play a log through simulated chips, a driver and a pack",
                "replay discharge.csv --out measured.csv")
            .required(Syntax.LOG, LogFile.HELP)
            .option(CELLS, "N", "How many cells a one-cell log is copied to; 6 by default")
            .option(ChemistryOption.OPTION, "NAME", ChemistryOption.HELP, ChemistryOption.names())
            .option(
                LIMITS,
                Syntax.FILE,
                "The keys of a pack's .cfg file; by default LOG.limits, if it exists")
            .option(
                LogFile.OUT,
                Syntax.FILE,
                "Write what the pack measured, as our CSV, .bdf or .bdf.gz")
            .flag(Json.FLAG, "Write the events and the summary as JSON");
    return LogSyntax.withOptions(own);
  }

  @Override
  public void run(Call call) throws BadInputException, FailureException, InterruptedException {
    LogFile log = LogFile.of(call);
    Optional<BoxReplay> box =
        LogSyntax.isDescribed(call)
            ? Optional.empty()
            : BoxReplay.of(log.path(), LogFile.limitsOf(log.path()));
    ReplaySummary summary =
        box.isPresent() ? replayBox(box.get(), log, call) : replayThroughChips(log, call);
    ReplayReport report = new ReplayReport(summary);
    if (call.flag(Json.FLAG)) {
      report.json().print(call.out());
    } else {
      report.lines(log.name(), call.screen()).forEach(call.out()::println);
      if (call.text(LIMITS).isEmpty() && Files.exists(LogFile.limitsOf(log.path()))) {
        call.out()
            .println(
                Words.printable("Limits       from " + LogFile.limitsOf(log.path()).getFileName()));
      }
    }
  }

  private ReplaySummary replayBox(BoxReplay box, LogFile log, Call call)
      throws BadInputException, FailureException, InterruptedException {
    int cells = box.cells();
    OptionalInt asked = call.whole(CELLS, 1, Integer.MAX_VALUE);
    if (cells > 0 && asked.orElse(cells) != cells) {
      throw log.error("the box has " + cells + " cells, not " + asked.getAsInt());
    }
    ReplaySummary summary = new ReplaySummary(cells, cells == 1, box.startSeconds());
    List<LogRow> rows = new ArrayList<>();
    summary.outcome =
        box.play(
            new BoxReplay.Services(
                gateway.require(CycleRecordings.class, "bms.core"),
                gateway.require(PackFactory.class, "bms.core"),
                gateway.services(FuelGauge.class)),
            limits(call, log),
            asked,
            new BoxReplay.Output(
                scan -> {
                  LogRow row = RowConversions.of(scan, cells);
                  summary.add(row, row, scan.temperaturesCelsius(), List.of());
                  rows.add(row);
                },
                (nanos, event) -> summary.add(Clock.toSeconds(nanos), event)));
    Optional<Path> out = call.path(LogFile.OUT);
    if (out.isPresent()) {
      try (LogWriter writer = gateway.require(Logs.class, "bms.logs").write(out.get(), cells)) {
        for (LogRow row : rows) {
          writer.write(row);
        }
        writer.commit();
      }
    }
    return summary;
  }

  private ReplaySummary replayThroughChips(LogFile log, Call call)
      throws BadInputException, FailureException, InterruptedException {
    Optional<Path> out = call.path(LogFile.OUT);
    Logs logs = gateway.require(Logs.class, "bms.logs");
    ReplaySummary summary;
    try (LogReader reader = log.open(logs, call)) {
      int cells = cells(call, reader, log);
      LogRow first = reader.next().orElseThrow();
      ReplayPack replayPack =
          new ReplayPack(gateway, bench(cells, first, log), limits(call, log), first);
      summary = new ReplaySummary(cells, reader.cells() <= 1, first.timeSeconds());
      try (LogWriter writer = out.isPresent() ? logs.write(out.get(), cells) : null;
          ProgressReporter progress = new ProgressReporter("replay", call, gateway.clock())) {
        for (Optional<LogRow> row = Optional.of(first); row.isPresent(); row = reader.next()) {
          LogRow shown = RowConversions.spread(row.get(), cells);
          List<Value> sensors =
              reader.temperaturesCelsius().size() > 1 ? reader.temperaturesCelsius() : List.of();
          Snapshot snapshot = replayPack.play(shown, sensors, log.elapsedSeconds(first, shown));
          LogRow measured = RowConversions.measured(shown, snapshot.reading(), !sensors.isEmpty());
          summary.add(shown, measured, sensors, snapshot.events());
          if (Thread.interrupted()) {
            throw new InterruptedException();
          }
          if (writer != null) {
            writer.write(measured);
          }
          progress.update(reader.progress());
        }
        if (writer != null) {
          writer.commit();
          LogFile.warnOfMeanTemperature(reader, call);
        }
      }
    }
    return summary;
  }

  private static Map<String, Object> limits(Call call, LogFile log) throws BadInputException {
    Map<String, Object> keys = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    Optional<Path> file =
        call.path(LIMITS).or(() -> Optional.of(LogFile.limitsOf(log.path())).filter(Files::exists));
    if (file.isPresent()) {
      keys.putAll(
          Includes.read(
              file.get(), call.text(LIMITS).orElse(file.get().toString()), BoxLimits::keys));
      keys.keySet().removeIf(key -> key.matches(OF_THE_HARDWARE));
      keys.put(Settings.FILE, file.get().toUri().toString());
    }
    ChemistryOption.of(call).ifPresent(chemistry -> keys.put("chemistry", chemistry));
    keys.putIfAbsent("chemistry", Chemistry.NMC);
    keys.computeIfPresent("chemistry", (key, value) -> value.toString().toLowerCase(Locale.ROOT));
    return keys;
  }

  private ReplayPack.Hardware bench(int cells, LogRow first, LogFile log)
      throws BadInputException, FailureException {
    try {
      return ReplayPack.Hardware.of(gateway, cells, first);
    } catch (BadInputException e) {
      throw log.error(String.valueOf(e.getMessage()));
    }
  }

  private static int cells(Call call, LogReader reader, LogFile log) throws BadInputException {
    // Only the chips know how many cells they take.
    OptionalInt asked = call.whole(CELLS, Integer.MIN_VALUE, Integer.MAX_VALUE);
    if (reader.cells() <= 1) {
      return asked.orElse(DEFAULT_COPIES);
    }
    if (asked.orElse(reader.cells()) != reader.cells()) {
      String contradiction = "the log has " + reader.cells() + " cells, not " + asked.getAsInt();
      throw log.error(contradiction + "; " + CELLS + " is for the log of a single cell");
    }
    return reader.cells();
  }
}
