package bms.console.history;

import bms.api.BadInputException;
import bms.api.FailureException;
import bms.api.Words;
import bms.api.command.Call;
import bms.api.command.Command;
import bms.api.command.Syntax;
import bms.api.log.LogRow;
import bms.api.log.LogWriter;
import bms.api.log.Logs;
import bms.console.log.LogFile;
import bms.console.text.PackTitle;
import bms.console.text.ProgressReporter;
import bms.views.gateway.Gateway;
import bms.views.json.Numbers;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Writes a pack's history as a log. */
@Component
public final class ExportCommand implements Command {
  private final Gateway gateway;

  @Activate
  public ExportCommand(@Reference Gateway gateway) {
    this.gateway = gateway;
  }

  @Override
  public Syntax syntax() {
    return TimeRange.withOptions(
        Syntax.of(
                "bms",
                "export",
                "Write a pack's history as a log, by default all of it",
                "export rack --last 24h --out rack.csv")
            .required(Syntax.PACK, "The pack")
            .option(LogFile.OUT, Syntax.FILE, "Our CSV, or .bdf; with .gz it is gzipped"));
  }

  @Override
  public void run(Call call) throws BadInputException, FailureException, InterruptedException {
    Path out = OutputOption.required(call, syntax());
    String pack = HistoryLookup.pack(gateway, call);
    TimeRange span = TimeRange.of(call, gateway.clock().wallTime(), Optional.empty());
    double end =
        (double) Math.min(span.to().getEpochSecond(), gateway.clock().wallTime().getEpochSecond());
    try (ProgressReporter progress = new ProgressReporter("export", call, gateway.clock());
        Output output = new Output(gateway.require(Logs.class, "bms.logs"), out)) {
      HistoryLookup.history(gateway)
          .export(
              pack,
              span.from(),
              span.to(),
              (row, simulated) -> {
                output.write(row, simulated);
                progress.update(
                    Math.min(1, (output.last - output.first) / Math.max(1, end - output.first)));
              });
      if (output.writer == null) {
        throw HistoryLookup.nothing(pack);
      }
      output.writer.commit();
      if (OutputOption.allowsMessage(out)) {
        call.out()
            .println(
                Words.printable(
                    "Wrote "
                        + Numbers.count(output.rows, "row")
                        + " of "
                        + PackTitle.of(pack, output.simulated)
                        + ", "
                        + TimeRange.words(Instant.ofEpochSecond((long) output.first))
                        + " to "
                        + TimeRange.words(Instant.ofEpochSecond((long) output.last))));
      }
    }
  }

  /** The file, begun at the first row, which tells how many cells there are. */
  private static final class Output implements AutoCloseable {
    private final Logs logs;
    private final Path file;
    private final boolean isBdf;
    private @Nullable LogWriter writer;
    private long rows;
    private double first;
    private double last;
    private boolean simulated;

    Output(Logs logs, Path file) {
      this.logs = logs;
      this.file = file;
      isBdf = file.toString().matches("(?is).*[.]bdf([.]csv)?([.]gz)?");
    }

    void write(LogRow row, boolean isSimulated) throws BadInputException, FailureException {
      if (writer == null) {
        writer = logs.write(file, row.cellVolts().size());
        first = row.timeSeconds();
      }
      last = row.timeSeconds();
      rows++;
      simulated |= isSimulated;
      // That format's time counts from the start of the test.
      writer.write(
          isBdf
              ? new LogRow(last - first, row.volts(), row.amperes(), row.celsius(), row.cellVolts())
              : row);
    }

    @Override
    public void close() {
      if (writer != null) {
        writer.close();
      }
    }
  }
}
