package bms.web.routes;

import bms.api.FailureException;
import bms.api.history.History;
import bms.api.history.Period;
import bms.api.pack.Event;
import bms.api.pack.Pack;
import bms.api.pack.Snapshot;
import bms.web.access.HttpStatusException;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/** The routes that tell what happened. */
record HistoryRoutes(GatewayView gateway) {
  private static final long YEAR_SECONDS = 366 * 86_400;
  private static final long LONGEST_SECONDS = 5 * YEAR_SECONDS;
  private static final long LATEST = 1000 * YEAR_SECONDS;
  private static final int WIDEST = 2000;
  private static final int MOST_EVENTS = 1000;

  /** The pack's own memory fills in for a history that is absent or cannot be written. */
  void events(HttpExchange exchange) throws HttpStatusException, IOException {
    Pack pack = gateway.pack(exchange.name());
    Snapshot now = gateway.now(pack);
    int most = (int) exchange.whole("last", 100, 1, MOST_EVENTS);
    List<Event> remembered = pack.events();
    Map<List<Object>, History.Entry> all = new LinkedHashMap<>();
    try {
      for (Snapshot each : Stream.concat(Stream.of(now), now.strings().stream()).toList()) {
        gateway
            .history()
            .events(each.name(), most)
            .forEach(entry -> all.put(key(entry.event()), entry));
      }
    } catch (FailureException e) {
      LoggerFactory.getLogger(HistoryRoutes.class).debug("Only the events in memory are shown", e);
    }
    remembered.forEach(
        event ->
            all.putIfAbsent(
                key(event), new History.Entry(event, now.simulated(), OptionalLong.empty())));
    exchange.json(
        all.values().stream()
            .sorted(Comparator.comparingLong(entry -> entry.event().wallTime().toEpochMilli()))
            .skip(Math.max(0, all.size() - most))
            .map(entry -> HistoryJson.entry(gateway, entry))
            .toList());
  }

  private static List<Object> key(Event event) {
    return List.of(event.pack(), event.wallTime().toEpochMilli(), event.kind(), event.message());
  }

  void history(HttpExchange exchange) throws HttpStatusException, FailureException, IOException {
    if (!gateway.history().packs().contains(exchange.name())) {
      gateway.pack(exchange.name());
    }
    long to = exchange.whole("to_s", gateway.clock().wallTime().getEpochSecond(), -LATEST, LATEST);
    long from = to - exchange.whole("last_s", 3600, 1, LONGEST_SECONDS);
    int width = (int) exchange.whole("width", 500, 2, WIDEST);
    List<Period> periods =
        gateway
            .history()
            .periods(
                exchange.name(), Instant.ofEpochSecond(from), Instant.ofEpochSecond(to), width);
    exchange.json(
        Map.of(
            "from_s",
            from,
            "to_s",
            to,
            "periods",
            periods.stream().map(HistoryRoutes::json).toList()));
  }

  private static JsonObject json(Period period) {
    JsonObject json = new JsonObject();
    json.addProperty("time", period.start().toString());
    json.addProperty("duration_s", period.seconds());
    json.addProperty("simulated", period.simulated());
    json.add("cell_V", json(period.cellVolts()));
    json.add("voltage_V", json(period.volts()));
    json.add("current_A", json(period.amperes()));
    json.add("temperature_C", json(period.celsius()));
    json.add("soc_percent", json(period.socPercent()));
    return json;
  }

  private static JsonObject json(Period.Range range) {
    JsonObject json = new JsonObject();
    json.add("min", HistoryJson.value(range.lowest()));
    json.add("mean", HistoryJson.value(range.mean()));
    json.add("max", HistoryJson.value(range.highest()));
    return json;
  }
}
