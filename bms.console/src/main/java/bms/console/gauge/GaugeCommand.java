package bms.console.gauge;

import bms.api.BadInputException;
import bms.api.FailureException;
import bms.api.Named;
import bms.api.Words;
import bms.api.command.Call;
import bms.api.command.Command;
import bms.api.command.Syntax;
import bms.api.device.Figure;
import bms.api.device.Reading;
import bms.api.gauge.FuelGauge;
import bms.api.gauge.GaugeSetup;
import bms.api.gauge.Tracker;
import bms.api.log.LogReader;
import bms.api.log.LogRow;
import bms.api.log.Logs;
import bms.api.log.Tables;
import bms.api.time.Clock;
import bms.console.command.CommandHeaders;
import bms.console.health.CellHealthView;
import bms.console.log.ChemistryOption;
import bms.console.log.LogFile;
import bms.console.log.LogSyntax;
import bms.console.text.ProgressReporter;
import bms.views.gateway.Gateway;
import bms.views.json.Json;
import bms.views.json.Numbers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.osgi.annotation.bundle.Header;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Runs a fuel gauge over a log. */
@Header(name = CommandHeaders.OFFLINE, value = "bms:gauge")
@Component
public final class GaugeCommand implements Command {
  private static final String PROFILE = "--profile";
  private static final String ALGORITHM = "--algorithm";
  private static final String SOC = "--soc";
  private static final String CAPACITY = "--capacity";
  private static final String CELLS = "--cells";
  private static final List<String> COLUMNS =
      List.of("time_s", "soc_percent", "soc_sigma_percent", "capacity_Ah");

  /** No cell has more; a log without cell columns that does is a string's. */
  private static final double HIGHEST_CELL_VOLTS = 5;

  private record Run(String algorithm, Tracker tracker) {}

  private final Gateway gateway;

  @Activate
  public GaugeCommand(@Reference Gateway gateway) {
    this.gateway = gateway;
  }

  @Override
  public Syntax syntax() {
    Syntax own =
        Syntax.of(
                "bms",
                "gauge",
                "Run a fuel gauge over a log",
                "gauge run.csv --profile nmc --capacity 2.9 --out soc.csv")
            .required(Syntax.LOG, LogFile.HELP)
            .option(
                PROFILE, Syntax.FILE, "A file from 'fit', a chemistry, or a shipped profile's name")
            .option(ALGORITHM, "NAME", "The gauge: model, or else one that takes the profile")
            .option(SOC, "PERCENT", "A guess at the state of charge at the start")
            .option(CAPACITY, "AH", "The design capacity, if the profile has none")
            .option(CELLS, "N", "The cells in series, if the log has only their total")
            .option(ChemistryOption.OPTION, "NAME", ChemistryOption.HELP, ChemistryOption.names())
            .option(LogFile.OUT, Syntax.FILE, "Write the estimate, a row for each row of the log")
            .flag(CellHealthView.ALL, CellHealthView.ALL_HELP)
            .flag(Json.FLAG, "Write the summary as JSON");
    return LogSyntax.withOptions(own);
  }

  @Override
  public void run(Call call) throws BadInputException, FailureException, InterruptedException {
    LogFile log = LogFile.of(call);
    OptionalInt cells = call.whole(CELLS, 1, 1000);
    Run run = start(call, cells.orElse(1));
    call.number(SOC, 0, 100).ifPresent(run.tracker()::setSocPercent);
    Optional<Path> out = call.path(LogFile.OUT);
    if (out.isPresent() && LogFile.isSame(call.path(PROFILE).orElseThrow(), out.get())) {
      throw new BadInputException(
          "gauge: " + LogFile.OUT + " would overwrite the profile; name another file");
    }
    GaugeSummary summary = new GaugeSummary(run.algorithm());
    try (LogReader reader = log.open(gateway.require(Logs.class, "bms.logs"), call);
        Tables.Writer writer =
            out.isPresent()
                ? gateway.require(Tables.class, "bms.logs").write(out.get(), COLUMNS)
                : null;
        ProgressReporter progress = new ProgressReporter("gauge", call, gateway.clock())) {
      LogRow first = reader.next().orElseThrow();
      if (!first.amperes().isOffered()) {
        throw log.error("it has no current_A, which a gauge needs");
      } else if (first.cellVolts().isEmpty()
          && cells.isEmpty()
          && first.volts().isValid()
          && first.volts().get() > HIGHEST_CELL_VOLTS) {
        throw log.error(Numbers.plain(first.volts().get()) + " V is no single cell; give " + CELLS);
      }
      for (Optional<LogRow> next = Optional.of(first); next.isPresent(); next = reader.next()) {
        LogRow row = next.get();
        Set<Integer> bled = reader.balancing().orElse(Set.of());
        Reading estimate = run.tracker().update(reading(row, bled, log.elapsedSeconds(first, row)));
        summary.add(row.timeSeconds(), estimate);
        if (Thread.interrupted()) {
          throw new InterruptedException();
        } else if (writer != null) {
          writer.write(
              row.timeSeconds(),
              List.of(
                  estimate.socPercent(),
                  estimate.figure(Figure.SOC_SIGMA_PERCENT),
                  estimate.figure(Figure.FULL_AH)));
        }
        progress.update(reader.progress());
      }
      if (!summary.hasCharge()) {
        throw log.error(
            "no row has a current and a voltage that suit the profile; check "
                + PROFILE
                + ", "
                + CAPACITY
                + " and "
                + CELLS);
      } else if (writer != null) {
        writer.commit();
      }
      if (first.cellVolts().size() > 1 && reader.balancing().isEmpty()) {
        summary.noteUnknownBalancing();
      }
    }
    summary.print(log.name(), run.tracker().cellHealth(), call);
  }

  private static Reading reading(LogRow row, Set<Integer> bled, double seconds) {
    return Reading.at(Clock.toNanos(seconds))
        .cellVolts(row.cellVolts())
        .balancing(bled)
        .packVolts(row.volts())
        .amperes(row.amperes())
        .temperaturesCelsius(List.of(row.celsius()))
        .build();
  }

  private Run start(Call call, int cells) throws BadInputException, FailureException {
    String profile =
        call.text(PROFILE)
            .orElseThrow(
                () ->
                    new BadInputException(
                        "gauge: " + PROFILE + " is missing. Example: " + syntax().example()));
    GaugeSetup setup =
        new GaugeSetup(
            profile,
            call.path(PROFILE).orElseThrow(),
            ChemistryOption.of(call),
            call.number(CAPACITY, 0.001, 1e6),
            cells);
    gateway.require(FuelGauge.class, "bms.gauge");
    List<FuelGauge> gauges =
        gateway.services(FuelGauge.class).stream()
            .sorted(
                Comparator.comparing((FuelGauge it) -> !it.name().equals(FuelGauge.DEFAULT))
                    .thenComparing(Named::name))
            .toList();
    Optional<String> wanted = call.text(ALGORITHM);
    if (wanted.isEmpty()
        && Files.isRegularFile(setup.file())
        && setup.file().toFile().length() == 0) {
      // A gauge whose keys all have defaults would accept the file, and run on the defaults.
      throw new BadInputException(
          Words.printable(profile + ": it is empty; 'fit' makes a profile"));
    }
    List<String> refusals = new ArrayList<>();
    for (FuelGauge gauge : gauges) {
      try {
        if (wanted.orElse(gauge.name()).equalsIgnoreCase(gauge.name())) {
          return new Run(gauge.name(), gauge.start(setup));
        }
      } catch (BadInputException e) {
        refusals.add(e.getMessage());
      }
    }
    // A file may be meant for any gauge, but a name is most likely one of the default's.
    if (refusals.size() > 1
        && gauges.get(0).name().equals(FuelGauge.DEFAULT)
        && Files.notExists(setup.file())) {
      throw new BadInputException(refusals.get(0) + " (" + ALGORITHM + " picks another gauge)");
    }
    String names = String.join(", ", gauges.stream().map(Named::name).toList());
    throw new BadInputException(
        Words.printable(
            refusals.isEmpty()
                ? "gauge: "
                    + ALGORITHM
                    + ": "
                    + Words.quote(wanted.orElse(""))
                    + " is not one of "
                    + names
                : String.join("; ", refusals.stream().distinct().toList())));
  }
}
