package bms.console.gauge;

import bms.api.BadInputException;
import bms.api.FailureException;
import bms.api.Value;
import bms.api.Words;
import bms.api.command.Call;
import bms.api.command.Command;
import bms.api.command.Syntax;
import bms.api.gauge.ProfileFitter;
import bms.api.log.LogReader;
import bms.api.log.Logs;
import bms.api.log.Tables;
import bms.console.command.CommandHeaders;
import bms.console.log.ChemistryOption;
import bms.console.log.LogFile;
import bms.console.log.LogSyntax;
import bms.console.text.Paragraph;
import bms.console.text.ProgressReporter;
import bms.console.text.TextStyle;
import bms.console.text.TextTable;
import bms.views.gateway.Gateway;
import bms.views.json.Json;
import bms.views.json.Numbers;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.osgi.annotation.bundle.Header;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Fits a cell profile to test logs. */
@Header(name = CommandHeaders.OFFLINE, value = "bms:fit")
@Component
public final class FitCommand implements Command {
  private static final String CREDIT = "--credit";

  /** Reading is about this share of the work. */
  private static final double READING = 0.2;

  private final Gateway gateway;

  @Activate
  public FitCommand(@Reference Gateway gateway) {
    this.gateway = gateway;
  }

  @Override
  public Syntax syntax() {
    return LogSyntax.withOptions(
        Syntax.of(
                "bms",
                "fit",
                "Fit a cell profile to test logs",
                "fit slow.csv pulses.csv drive.csv --out cell.json")
            .repeated(
                Syntax.LOG, "Slow discharges, pulse tests or drive cycles of one kind of cell")
            .option(LogFile.OUT, Syntax.FILE, "Where to write the profile")
            .option(
                ChemistryOption.OPTION,
                "NAME",
                "Of the cell; by default its voltages tell",
                ChemistryOption.names())
            .option(CREDIT, "TEXT", "Who measured the cell, to be kept in the profile")
            .flag(Json.FLAG, "Write the summary as JSON"));
  }

  @Override
  public void run(Call call) throws BadInputException, FailureException, InterruptedException {
    List<LogFile> files = LogFile.all(call);
    Path out =
        call.path(LogFile.OUT)
            .orElseThrow(
                () ->
                    new BadInputException(
                        "fit: " + LogFile.OUT + " is missing. Example: " + syntax().example()));
    Logs logs = gateway.require(Logs.class, "bms.logs");
    ProfileFitter.Fitting fitting = gateway.require(ProfileFitter.class, "bms.gauge").begin();
    refuseToReplaceALog(logs, out);
    ProfileFitter.Result result;
    try (ProgressReporter progress = new ProgressReporter("fit", call, gateway.clock())) {
      for (int i = 0; i < files.size(); i++) {
        try (LogReader reader = files.get(i).open(logs, call)) {
          fitting.add(files.get(i).name(), reader);
        }
        progress.update(READING * (i + 1) / files.size());
      }
      result =
          fitting.finish(
              ChemistryOption.of(call),
              call.text(CREDIT).orElse(""),
              done -> progress.update(READING + (1 - READING) * done));
    }
    gateway.require(Tables.class, "bms.logs").writeText(out, result.text());
    if (call.flag(Json.FLAG)) {
      json(result).print(call.out());
    } else {
      print(result, call);
    }
  }

  /** The shell expands {@code fit --out *.csv} so that the first log would be the output. */
  private static void refuseToReplaceALog(Logs logs, Path out) throws BadInputException {
    if (Files.isRegularFile(out) && isLog(logs, out)) {
      throw new BadInputException(
          Words.printable(
              out + ": it is a log, which " + LogFile.OUT + " would overwrite; name another file"));
    }
  }

  private static boolean isLog(Logs logs, Path file) {
    try (LogReader reader = logs.read(file)) {
      return reader.next().isPresent();
    } catch (BadInputException e) {
      return false;
    }
  }

  private static Json json(ProfileFitter.Result result) {
    return new Json()
        .put("chemistry", result.chemistry())
        .put("capacity_Ah", Value.of(result.capacityAh()), 4)
        .objects(
            "logs",
            result.tests().stream()
                .map(
                    test ->
                        new Json()
                            .put("name", test.name())
                            .put("kind", test.kind())
                            .put("temperature_C", Value.of(test.celsius()), 1)
                            .put("error_V", Value.of(test.errorVolts()), 4))
                .toList())
        .any("not_covered", result.gaps());
  }

  private static void print(ProfileFitter.Result result, Call call) {
    PrintWriter out = call.out();
    out.println(
        Words.printable(
            "Wrote "
                + call.text(LogFile.OUT).orElseThrow()
                + ": "
                + Words.of(result.chemistry())
                + ", "
                + Numbers.fixed(result.capacityAh(), 3)
                + " Ah"));
    TextTable table = new TextTable("LOG", "TAKEN FOR", ">TEMPERATURE", ">RMS ERROR");
    for (ProfileFitter.Test test : result.tests()) {
      table
          .row()
          .add(test.name())
          .add(test.kind())
          .add(Numbers.withUnit(Value.of(test.celsius()), 0, "°C"))
          .add(Numbers.withUnit(Value.of(1000 * test.errorVolts()), 1, "mV"));
    }
    table.lines(call.screen()).forEach(out::println);
    if (!result.gaps().isEmpty()) {
      out.println("Not covered:");
      result
          .gaps()
          .forEach(
              gap -> Paragraph.of("  ", gap, TextStyle.NONE, call.screen()).forEach(out::println));
    }
  }
}
