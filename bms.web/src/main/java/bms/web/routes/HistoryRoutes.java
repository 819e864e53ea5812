package bms.web.routes;

import bms.api.FailureException;
import bms.api.history.Period;
import bms.api.history.Timeline;
import bms.web.access.HttpStatusException;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The routes that give a pack's values over time. */
record HistoryRoutes(GatewayView gateway) {
  private static final int WIDEST = 2000;
  private static final int MOST_CELLS = 16;

  void packs(HttpExchange exchange) throws FailureException, IOException {
    exchange.json(Map.of("packs", gateway.history().packs()));
  }

  void history(HttpExchange exchange) throws HttpStatusException, FailureException, IOException {
    PastQuery query = new PastQuery(gateway, exchange);
    String pack = query.pack();
    PastQuery.TimeRange range = query.range();
    int width = (int) exchange.whole("width", 500, 2, WIDEST);
    Timeline timeline =
        gateway.history().timeline(pack, range.from(), range.to(), width, cells(query));
    exchange.json(
        Map.of(
            "from_s", range.from().getEpochSecond(),
            "to_s", range.to().getEpochSecond(),
            "now_s", query.now(),
            "cell_count", timeline.cellCount(),
            "periods", timeline.columns().stream().map(HistoryRoutes::json).toList()));
  }

  void log(HttpExchange exchange) throws HttpStatusException, FailureException, IOException {
    PastQuery query = new PastQuery(gateway, exchange);
    new HistoryDownload(exchange, query.pack(), query.range()).send(gateway.history());
  }

  private static List<Integer> cells(PastQuery query) throws HttpStatusException {
    List<Integer> cells = new ArrayList<>();
    for (String text : query.list("cells")) {
      if (!text.matches("[1-9]\\d{0,4}")) {
        throw PastQuery.refusal("cells", text, "is no cell's number; they count from 1");
      }
      cells.add(Integer.valueOf(text));
    }
    if (cells.size() > MOST_CELLS) {
      throw new HttpStatusException(400, "cells: ask for at most " + MOST_CELLS + " at a time");
    }
    return cells;
  }

  private static JsonObject json(Timeline.Column column) {
    Period period = column.period();
    JsonObject json = new JsonObject();
    json.addProperty("time", period.start().toString());
    json.addProperty("duration_s", period.seconds());
    json.addProperty("simulated", period.simulated());
    json.addProperty("gap_before", column.gapBefore());
    json.add("cell_V", json(period.cellVolts()));
    json.add("voltage_V", json(period.volts()));
    json.add("current_A", json(period.amperes()));
    json.add("temperature_C", json(period.celsius()));
    json.add("soc_percent", json(period.socPercent()));
    json.add("power_W", json(column.watts()));
    json.add("spread_V", json(column.spreadVolts()));
    json.add("charge_limit_A", json(column.chargeLimitAmperes()));
    json.add("discharge_limit_A", json(column.dischargeLimitAmperes()));
    json.add("charge_limit_V", json(column.chargeLimitVolts()));
    json.add("discharge_limit_V", json(column.dischargeLimitVolts()));
    JsonObject cells = new JsonObject();
    column.cells().forEach((number, range) -> cells.add(number.toString(), json(range)));
    json.add("cells", cells);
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
