package bms.web.routes;

import bms.api.FailureException;
import bms.api.Words;
import bms.api.pack.Pack;
import bms.api.pack.Snapshot;
import bms.web.access.HttpStatusException;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** What a request for a pack's past asks for. The pack need not run any more. */
record PastQuery(GatewayView gateway, HttpExchange exchange) {
  private static final long YEAR_SECONDS = 366 * 86_400;
  private static final long LONGEST_SECONDS = 5 * YEAR_SECONDS;
  static final long LATEST = 1000 * YEAR_SECONDS;

  /** Whole seconds. */
  record TimeRange(Instant from, Instant to) {}

  Optional<Pack> running() {
    return gateway.find(exchange.name());
  }

  /** The name, if it is that of a pack which runs or was recorded. */
  String pack() throws HttpStatusException, FailureException {
    if (running().isEmpty() && !gateway.history().packs().contains(exchange.name())) {
      gateway.pack(exchange.name());
    }
    return exchange.name();
  }

  /** The pack, and a bank's strings. */
  Set<String> packAndStrings() throws HttpStatusException, FailureException {
    return withStrings(gateway, pack());
  }

  static Set<String> withStrings(GatewayView gateway, String pack) throws FailureException {
    Set<String> names = new LinkedHashSet<>(List.of(pack));
    Optional<Pack> running = gateway.find(pack);
    names.addAll(
        running.isPresent()
            ? running.get().snapshot().strings().stream().map(Snapshot::name).toList()
            : gateway.history().strings(pack));
    return names;
  }

  /** The end of the present second, so that a range up to it holds the newest scan. */
  long now() {
    return gateway.clock().wallTime().getEpochSecond() + 1;
  }

  TimeRange range() throws HttpStatusException {
    Instant to = time("to_s", now());
    return new TimeRange(to.minusSeconds(exchange.whole("last_s", 3600, 1, LONGEST_SECONDS)), to);
  }

  Instant time(String parameter, long usual) throws HttpStatusException {
    return Instant.ofEpochSecond(exchange.whole(parameter, usual, -LATEST, LATEST));
  }

  /** The distinct items of a list with commas. */
  List<String> list(String parameter) {
    String text = exchange.request().getParameter(parameter);
    return text == null
        ? List.of()
        : Stream.of(text.split(","))
            .map(String::strip)
            .filter(it -> !it.isEmpty())
            .distinct()
            .toList();
  }

  static HttpStatusException refusal(String parameter, String text, String complaint) {
    return new HttpStatusException(400, parameter + ": " + Words.quote(text) + " " + complaint);
  }
}
