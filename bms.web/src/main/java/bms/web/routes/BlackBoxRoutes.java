package bms.web.routes;

import bms.api.FailureException;
import bms.api.Value;
import bms.api.Words;
import bms.api.history.BlackBox;
import bms.api.time.Clock;
import bms.web.access.HttpStatusException;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The routes that list, show and download black boxes. */
record BlackBoxRoutes(GatewayView gateway) {
  /** A bank's trips are those of its strings. */
  void trips(HttpExchange exchange) throws HttpStatusException, FailureException, IOException {
    Optional<String> pack = Optional.ofNullable(exchange.request().getParameter("pack"));
    Set<String> names = pack.isEmpty() ? Set.of() : PastQuery.withStrings(gateway, pack.get());
    exchange.json(
        gateway.history().trips().stream()
            .filter(trip -> pack.isEmpty() || names.contains(trip.event().pack()))
            .map(trip -> HistoryJson.entry(gateway, trip))
            .toList());
  }

  void blackBox(HttpExchange exchange) throws HttpStatusException, FailureException, IOException {
    BlackBox box = box(exchange);
    JsonObject json = HistoryJson.entry(gateway, box.trip());
    json.addProperty("complete", box.complete());
    json.add("limits", JsonText.tree(box.settings()));
    json.add("columns", JsonText.tree(box.columns()));
    json.add(
        "rows", JsonText.tree(rows(box).map(row -> row.map(HistoryJson::value).toList()).toList()));
    exchange.json(json);
  }

  /** It holds only numbers and our own headings, so nothing in it needs quoting. */
  void log(HttpExchange exchange) throws HttpStatusException, FailureException, IOException {
    BlackBox box = box(exchange);
    String rows =
        rows(box)
            .map(
                row ->
                    row.map(
                            value ->
                                value.isValid()
                                    ? BigDecimal.valueOf(value.get()).toPlainString()
                                    : "")
                        .collect(Collectors.joining(",", "", "\n")))
            .collect(Collectors.joining());
    download(exchange, "text/csv", "", String.join(",", box.columns()) + "\n" + rows);
  }

  void limits(HttpExchange exchange) throws HttpStatusException, FailureException, IOException {
    download(exchange, "application/octet-stream", ".limits", box(exchange).settingsText());
  }

  private static void download(HttpExchange exchange, String type, String ending, String text)
      throws IOException {
    exchange
        .response()
        .setHeader(
            "Content-Disposition",
            "attachment; filename=\"black-box-" + exchange.name() + ".csv" + ending + "\"");
    exchange.text(type, text);
  }

  private static Stream<Stream<Value>> rows(BlackBox box) {
    List<List<Value>> rows = box.rows();
    return IntStream.range(0, rows.size())
        .mapToObj(
            i ->
                Stream.concat(
                    Stream.of(Value.of(Clock.toSeconds(box.scans().get(i).timeNanos()))),
                    rows.get(i).stream()));
  }

  private BlackBox box(HttpExchange exchange) throws HttpStatusException, FailureException {
    long number = exchange.name().matches("\\d{1,18}") ? Long.parseLong(exchange.name()) : 0;
    return gateway
        .history()
        .blackBox(number)
        .orElseThrow(
            () ->
                new HttpStatusException(
                    404, "there is no black box " + Words.quote(exchange.name())));
  }
}
