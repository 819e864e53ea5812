package bms.web.routes;

import bms.api.FailureException;
import bms.api.Value;
import bms.api.Words;
import bms.api.gauge.CellHealth;
import bms.api.gauge.Estimate;
import bms.api.history.DailyHealth;
import bms.api.pack.Inverter;
import bms.api.time.Clock;
import bms.web.access.HttpStatusException;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What a pack's page shows besides its status: its inverters, its ageing and its report. */
record ConditionRoutes(GatewayView gateway) {
  /** A report carries its own style sheet. It needs nothing else. */
  private static final String REPORT_POLICY =
      "default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none';"
          + " frame-ancestors 'none'";

  private static final MathContext DIGITS = new MathContext(5);

  void report(HttpExchange exchange) throws HttpStatusException, FailureException, IOException {
    String html = gateway.reports().html(gateway.pack(exchange.name()));
    exchange.response().setHeader("Content-Security-Policy", REPORT_POLICY);
    exchange.text("text/html", html);
  }

  void inverters(HttpExchange exchange) throws HttpStatusException, IOException {
    String pack = gateway.pack(exchange.name()).name();
    JsonArray all = new JsonArray();
    for (Inverter inverter :
        gateway.inverters().get().stream().sorted(Comparator.comparing(Inverter::name)).toList()) {
      inverter
          .link()
          .filter(link -> link.pack().equals(pack))
          .ifPresent(link -> all.add(json(inverter, link)));
    }
    exchange.json(all);
  }

  private JsonObject json(Inverter inverter, Inverter.Link link) {
    JsonObject json = new JsonObject();
    json.addProperty("name", Words.printable(inverter.name()));
    json.addProperty("protocol", Words.printable(link.protocol()));
    json.addProperty("status", Words.of(inverter.health().status()));
    json.addProperty("reason", Words.printable(inverter.health().reason()));
    json.addProperty("answers", link.answers());
    json.add("told", link.told().map(this::json).orElse(null));
    return json;
  }

  private JsonObject json(Inverter.Told told) {
    double age = Clock.toSeconds(gateway.clock().nanos() - told.timeNanos());
    JsonObject json = new JsonObject();
    json.addProperty("age_s", number(Value.of(age)));
    json.addProperty("charge_voltage_V", number(Value.of(told.chargeVolts())));
    json.addProperty("charge_current_A", number(Value.of(told.chargeAmperes())));
    json.addProperty("discharge_current_A", number(Value.of(told.dischargeAmperes())));
    return json;
  }

  /** A pack that no longer runs is known by its recorded days. */
  void healthHistory(HttpExchange exchange)
      throws HttpStatusException, FailureException, IOException {
    int most = (int) exchange.whole("most", 30, 3, 120);
    List<DailyHealth> days = gateway.history().health(exchange.name(), most);
    String name = days.isEmpty() ? gateway.pack(exchange.name()).name() : exchange.name();
    exchange.json(Map.of("name", name, "days", days.stream().map(ConditionRoutes::json).toList()));
  }

  private static JsonObject json(DailyHealth day) {
    JsonObject json = new JsonObject();
    json.addProperty("time", day.time().map(Instant::toString).orElse(null));
    json.addProperty("duration_s", Math.round(day.seconds()));
    json.addProperty("simulated", day.simulated());
    json.addProperty("change", day.change());
    json.addProperty("capacity_Ah", number(day.capacityAh()));
    json.addProperty("soh_percent", number(day.sohPercent()));
    json.addProperty("resistance_percent", number(day.resistancePercent()));
    JsonObject cells = new JsonObject();
    cells.add("capacity_Ah", each(day, CellHealth::capacityAh));
    cells.add("resistance_percent", each(day, CellHealth::resistancePercent));
    cells.add("self_discharge_percent_per_day", each(day, CellHealth::selfDischargePercentPerDay));
    cells.add("charge_offset_percent", each(day, CellHealth::chargeOffsetPercent));
    json.add("cells", cells);
    return json;
  }

  /** Bare numbers, cell 1 first, since a reply can hold those of 1,000 cells for each day. */
  private static JsonArray each(DailyHealth day, Function<CellHealth, Optional<Estimate>> figure) {
    JsonArray values = new JsonArray();
    for (CellHealth cell : day.cells()) {
      values.add(
          number(figure.apply(cell).map(it -> Value.of(it.value())).orElse(Value.NOT_OFFERED)));
    }
    return values;
  }

  private static @Nullable Double number(Value value) {
    return value.isValid() ? BigDecimal.valueOf(value.get()).round(DIGITS).doubleValue() : null;
  }
}
