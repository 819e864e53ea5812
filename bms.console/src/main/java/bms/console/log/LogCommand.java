package bms.console.log;

import bms.api.BadInputException;
import bms.api.FailureException;
import bms.api.command.Call;
import bms.api.command.Command;
import bms.api.command.Syntax;
import bms.api.log.LogReader;
import bms.api.log.LogRow;
import bms.api.log.LogWriter;
import bms.api.log.Logs;
import bms.console.command.CommandHeaders;
import bms.console.text.ProgressReporter;
import bms.views.gateway.Gateway;
import bms.views.json.Json;
import java.nio.file.Path;
import java.util.Optional;
import org.osgi.annotation.bundle.Header;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Reads a log to its end, and shows what was understood. */
@Header(name = CommandHeaders.OFFLINE, value = "bms:log")
@Component
public final class LogCommand implements Command {
  private final Gateway gateway;

  @Activate
  public LogCommand(@Reference Gateway gateway) {
    this.gateway = gateway;
  }

  @Override
  public Syntax syntax() {
    return LogSyntax.withOptions(
        Syntax.of("bms", "log", "Show what is understood of a log", "log run.csv --units mV,mA")
            .required(Syntax.LOG, LogFile.HELP)
            .option(LogFile.OUT, Syntax.FILE, "Write it again as our CSV, or as .bdf or .bdf.gz")
            .flag(Json.FLAG, "Write the summary as JSON"));
  }

  @Override
  public void run(Call call) throws BadInputException, FailureException, InterruptedException {
    LogFile log = LogFile.of(call);
    Optional<Path> out = call.path(LogFile.OUT);
    Logs logs = gateway.require(Logs.class, "bms.logs");
    LogSummary summary = new LogSummary();
    LogView view;
    try (LogReader reader = log.open(logs, call);
        LogWriter writer = out.isPresent() ? logs.write(out.get(), reader.cells()) : null;
        ProgressReporter progress = new ProgressReporter("log", call, gateway.clock())) {
      LogRow first = reader.next().orElseThrow();
      for (Optional<LogRow> row = Optional.of(first); row.isPresent(); row = reader.next()) {
        summary.add(row.get(), reader.temperaturesCelsius(), log.elapsedSeconds(first, row.get()));
        if (Thread.interrupted()) {
          throw new InterruptedException();
        } else if (writer != null) {
          writer.write(row.get());
        }
        progress.update(reader.progress());
      }
      if (writer != null) {
        writer.commit();
        LogFile.warnOfMeanTemperature(reader, call);
      }
      view = new LogView(summary, reader.cells(), reader.layout(), reader.warnings());
    }
    if (call.flag(Json.FLAG)) {
      view.json().print(call.out());
    } else {
      view.lines(log.name(), call.screen()).forEach(call.out()::println);
    }
  }
}
