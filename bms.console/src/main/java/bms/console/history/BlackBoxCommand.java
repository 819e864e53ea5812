package bms.console.history;

import bms.api.BadInputException;
import bms.api.FailureException;
import bms.api.Named;
import bms.api.Value;
import bms.api.Words;
import bms.api.command.Call;
import bms.api.command.Command;
import bms.api.command.Screen;
import bms.api.command.Syntax;
import bms.api.device.Reading;
import bms.api.history.BlackBox;
import bms.api.history.History;
import bms.api.log.Tables;
import bms.api.pack.Event;
import bms.api.pack.Pack;
import bms.api.time.Clock;
import bms.console.gateway.PackFinder;
import bms.console.log.LogFile;
import bms.console.text.PackTitle;
import bms.console.text.Paragraph;
import bms.console.text.TextStyle;
import bms.views.gateway.Gateway;
import bms.views.json.Json;
import bms.views.json.Numbers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Lists, charts and exports the recordings around trips. */
@Component
public final class BlackBoxCommand implements Command {
  private static final String WHICH = "WHICH";

  private final Gateway gateway;

  @Activate
  public BlackBoxCommand(@Reference Gateway gateway) {
    this.gateway = gateway;
  }

  @Override
  public Syntax syntax() {
    return Syntax.of(
            "bms",
            "blackbox",
            "List the black boxes of trips, or chart or export one",
            "blackbox last --out trip.csv")
        .optional(WHICH, "A box's number, or 'last'; a pack's name lists only its boxes")
        .option(
            LogFile.OUT,
            Syntax.FILE,
            "Write it as a log for replay, with its limits in FILE.limits")
        .flag(Json.FLAG, "Write JSON");
  }

  @Override
  public void run(Call call) throws BadInputException, FailureException, InterruptedException {
    History history = HistoryLookup.history(gateway);
    List<History.Entry> trips = history.trips();
    HistoryLookup.warnOfTrouble(gateway, call);
    String which = call.text(WHICH).orElse("");
    if (!which.matches("\\d{1,18}|last")) {
      list(trips, which, call);
      return;
    }
    long number =
        which.equals("last")
            ? trips.stream().mapToLong(trip -> trip.blackBox().orElse(0)).max().orElse(0)
            : Long.parseLong(which);
    BlackBox box =
        history
            .blackBox(number)
            .orElseThrow(
                () ->
                    new BadInputException(
                        trips.isEmpty()
                            ? "no trip is recorded"
                            : "there is no black box " + number + "; 'blackbox' lists them"));
    Optional<Path> out = call.path(LogFile.OUT);
    if (out.isPresent()) {
      write(box, out.get());
    }
    if (call.flag(Json.FLAG)) {
      Json limits = new Json();
      box.settings().forEach(limits::put);
      HistoryLookup.json(box.trip())
          .put("complete", box.complete())
          .put("scans", box.scans().size())
          .put("limits", limits)
          .print(call.out());
    } else {
      Event trip = box.trip().event();
      call.out()
          .println(
              "Black box "
                  + number
                  + " of "
                  + PackTitle.of(trip.pack(), box.trip().simulated())
                  + ", "
                  + TimeRange.words(trip.wallTime())
                  + ", "
                  + Numbers.count(box.scans().size(), "scan")
                  + (box.complete() ? "" : ", not complete"));
      Paragraph.of("", trip.kind() + ": " + trip.message(), TextStyle.RED, call.screen())
          .forEach(call.out()::println);
      (out.isPresent()
              ? List.of(
                  Words.printable(
                      "Wrote "
                          + call.text(LogFile.OUT).orElseThrow()
                          + " and its .limits, for 'replay'."))
              : charts(box.scans(), call.screen()))
          .forEach(call.out()::println);
    }
  }

  private void list(List<History.Entry> trips, String pack, Call call)
      throws BadInputException, FailureException, InterruptedException {
    if (call.text(LogFile.OUT).isPresent()) {
      throw new BadInputException("blackbox: " + LogFile.OUT + " needs a box's number, or 'last'");
    }
    List<String> names = new ArrayList<>(List.of(pack));
    if (!pack.isEmpty() && !HistoryLookup.history(gateway).packs().contains(pack)) {
      new PackFinder(gateway).pack(pack, call);
    }
    // A bank's trips are those of its strings.
    Named.find(gateway.services(Pack.class), Pack.class, pack)
        .ifPresent(it -> it.snapshot().strings().forEach(each -> names.add(each.name())));
    HistoryLookup.list(
        trips.stream()
            .filter(trip -> pack.isEmpty() || names.contains(trip.event().pack()))
            .toList(),
        "No trip is recorded.",
        call);
  }

  private void write(BlackBox box, Path file) throws BadInputException, FailureException {
    Tables tables = gateway.require(Tables.class, "bms.logs");
    List<List<Value>> rows = box.rows();
    try (Tables.Writer writer = tables.write(file, box.columns())) {
      for (int i = 0; i < rows.size(); i++) {
        writer.write(Clock.toSeconds(box.scans().get(i).timeNanos()), rows.get(i));
      }
      tables.writeText(LogFile.limitsOf(file), box.settingsText());
      writer.commit();
    }
  }

  private static List<String> charts(List<Reading> scans, Screen screen) {
    double[] times =
        scans.stream().mapToDouble(scan -> Clock.toSeconds(scan.timeNanos())).toArray();
    double from = times[0];
    double length = Math.max(1e-3, times[times.length - 1] - from);
    int width = TextChart.width(screen);
    List<String> lines =
        ChartedQuantity.charts(
            quantity -> {
              TextChart chart = new TextChart(width);
              for (int i = 0; i < times.length; i++) {
                double place = (times[i] - from) / length;
                double next = (times[Math.min(i + 1, times.length - 1)] - from) / length;
                quantity.of(scans.get(i)).forEach(value -> chart.add(place, next, value));
              }
              return chart;
            },
            screen);
    lines.add(
        TextChart.axis(
            width, Numbers.fixed(from, 0) + " s", "+" + Numbers.fixed(from + length, 0) + " s"));
    lines.add(TextChart.mark(width, -from / length, "trip"));
    return lines;
  }
}
