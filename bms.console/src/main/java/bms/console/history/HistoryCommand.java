package bms.console.history;

import bms.api.BadInputException;
import bms.api.FailureException;
import bms.api.command.Call;
import bms.api.command.Command;
import bms.api.command.Screen;
import bms.api.command.Syntax;
import bms.api.history.History;
import bms.api.history.Period;
import bms.console.text.PackTitle;
import bms.views.gateway.Gateway;
import bms.views.json.Json;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Charts what was recorded of a pack. */
@Component
public final class HistoryCommand implements Command {
  private static final String EVENTS = "--events";

  private final Gateway gateway;

  @Activate
  public HistoryCommand(@Reference Gateway gateway) {
    this.gateway = gateway;
  }

  @Override
  public Syntax syntax() {
    return TimeRange.withOptions(
            Syntax.of(
                    "bms",
                    "history",
                    "Chart a pack's past, by default the last hour",
                    "history rack --last 24h")
                .required(Syntax.PACK, "The pack"))
        .option(EVENTS, "N", "List its newest N events instead, also those before a restart")
        .flag(Json.FLAG, "Write JSON");
  }

  @Override
  public void run(Call call) throws BadInputException, FailureException, InterruptedException {
    String pack = HistoryLookup.pack(gateway, call);
    TimeRange span =
        TimeRange.of(call, gateway.clock().wallTime(), Optional.of(Duration.ofHours(1)));
    History history = HistoryLookup.history(gateway);
    OptionalInt events = call.whole(EVENTS, 1, 100_000);
    if (events.isPresent() && TimeRange.isGiven(call)) {
      throw new BadInputException("history: " + EVENTS + " lists the newest, and takes no time");
    } else if (events.isPresent()) {
      HistoryLookup.list(history.events(pack, events.getAsInt()), "No event is recorded.", call);
      return;
    }
    int width = TextChart.width(call.screen());
    List<Period> periods = history.periods(pack, span.from(), span.to(), width);
    if (!periods.isEmpty() && periods.get(0).start().isAfter(span.from())) {
      // A short history is stretched to the whole width.
      periods = history.periods(pack, periods.get(0).start(), span.to(), 10 * width);
      periods =
          history.periods(
              pack, periods.isEmpty() ? span.from() : periods.get(0).start(), span.to(), width);
    }
    if (call.flag(Json.FLAG)) {
      Json.printAll(periods.stream().map(HistoryCommand::json).toList(), call.out());
    } else if (periods.isEmpty()) {
      call.out().println(HistoryLookup.nothing(pack).getMessage() + ".");
    } else {
      lines(pack, periods, call.screen()).forEach(call.out()::println);
    }
  }

  private static List<String> lines(String pack, List<Period> periods, Screen screen) {
    Period last = periods.get(periods.size() - 1);
    Instant from = periods.get(0).start();
    Instant to = last.start().plusSeconds(last.seconds());
    double length = (double) Duration.between(from, to).toSeconds();
    int width = TextChart.width(screen);
    List<String> lines = new ArrayList<>();
    lines.add(
        PackTitle.of(pack, periods.stream().anyMatch(Period::simulated))
            + ", lowest to highest of each "
            + last.seconds()
            + " s");
    lines.addAll(
        ChartedQuantity.charts(
            quantity -> {
              TextChart chart = new TextChart(width);
              for (Period period : periods) {
                double place = Duration.between(from, period.start()).toSeconds() / length;
                chart.add(place, place + period.seconds() / length, quantity.of(period).lowest());
                chart.add(place, place + period.seconds() / length, quantity.of(period).highest());
              }
              return chart;
            },
            screen));
    lines.add(TextChart.axis(width, TimeRange.words(from), TimeRange.words(to)));
    return lines;
  }

  private static Json json(Period period) {
    Json json =
        new Json()
            .put("time", TimeRange.words(period.start()))
            .put("duration_s", period.seconds())
            .put("simulated", period.simulated());
    for (ChartedQuantity quantity : ChartedQuantity.values()) {
      Period.Range range = quantity.of(period);
      json.put(
          quantity.key,
          new Json()
              .put("min", range.lowest(), 4)
              .put("mean", range.mean(), 4)
              .put("max", range.highest(), 4));
    }
    return json;
  }
}
