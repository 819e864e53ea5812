package bms.console.history;

import bms.api.BadInputException;
import bms.api.FailureException;
import bms.api.Words;
import bms.api.command.Call;
import bms.api.command.Command;
import bms.api.command.Syntax;
import bms.api.log.Tables;
import bms.api.pack.Pack;
import bms.api.pack.PackReports;
import bms.console.gateway.PackFinder;
import bms.console.log.LogFile;
import bms.console.text.PackTitle;
import bms.views.gateway.Gateway;
import java.nio.file.Path;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Writes a pack's printable report. */
@Component
public final class ReportCommand implements Command {
  private final Gateway gateway;

  @Activate
  public ReportCommand(@Reference Gateway gateway) {
    this.gateway = gateway;
  }

  @Override
  public Syntax syntax() {
    return Syntax.of(
            "bms",
            "report",
            "Write a printable report on a pack's condition and life",
            "report rack --out rack.html")
        .required(Syntax.PACK, "The pack or bank")
        .option(LogFile.OUT, Syntax.FILE, "The HTML file");
  }

  @Override
  public void run(Call call) throws BadInputException, FailureException, InterruptedException {
    Path out = OutputOption.required(call, syntax());
    if (out.toString().endsWith(".cfg")) {
      throw new BadInputException(
          "report: --out names a configuration; name a file like rack.html");
    }
    Pack pack = new PackFinder(gateway).pack(call);
    String html = gateway.require(PackReports.class, "bms.views").html(pack);
    gateway.require(Tables.class, "bms.logs").writeText(out, html);
    HistoryLookup.warnOfTrouble(gateway, call);
    if (OutputOption.allowsMessage(out)) {
      call.out()
          .println(
              Words.printable(
                  "Wrote the report on " + PackTitle.of(pack.snapshot()) + " to " + out));
    }
  }
}
