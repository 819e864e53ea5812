package bms.web.routes;

import static org.assertj.core.api.Assertions.assertThat;

import bms.api.Absence;
import bms.api.Fault;
import bms.api.Level;
import bms.api.Value;
import bms.api.device.Reading;
import bms.api.gauge.StringHealth;
import bms.api.pack.Charging;
import bms.api.pack.Connection;
import bms.api.pack.JsonViews;
import bms.api.pack.Limits;
import bms.api.pack.Pack;
import bms.api.pack.Ratings;
import bms.api.pack.Snapshot;
import bms.api.pack.Totals;
import bms.api.time.Clock;
import bms.testkit.ManualClock;
import bms.web.access.AccessGuard;
import bms.web.access.AccessToken;
import bms.web.access.RequestSender;
import bms.web.access.Sessions;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.BiFunction;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A pack gives one snapshot and then no more. Its stale limit is 3 s. */
class StoppedSnapshotsTest {
  private final ManualClock clock = new ManualClock();
  private final long expiryNanos = clock.nanos() + Clock.toNanos(3);
  private final ResponseBody body = new ResponseBody();
  private double devicesSeconds;
  private Runnable whileGathering = () -> {};
  private double chargedAh = 5000;
  private Charging charging = Charging.NONE;
  private Limits.Limit dischargeVolts = Limits.Limit.NONE;
  private int status;
  private StatusStream statusStream;
  private RouteTable routes;

  private static <T> T fake(Class<T> type, BiFunction<String, Object[], Object> answers) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (self, method, arguments) -> answers.apply(method.getName(), arguments)));
  }

  private Snapshot snapshot(boolean fresh) {
    Reading reading = Reading.at(clock.nanos()).cellVolts(List.of(Value.of(3.7))).build();
    Limits.Limit limit = new Limits.Limit(Value.of(fresh ? 40 : 0), "", OptionalInt.empty());
    Fault stale = new Fault("stale-data", Level.TRIP, OptionalInt.empty(), "");
    return fake(
        Snapshot.class,
        (method, arguments) ->
            switch (method) {
              case "name" -> "rack";
              case "state" -> fresh ? Snapshot.State.OK : Snapshot.State.OFFLINE;
              case "reading" -> fresh ? reading : reading.lost(0, Absence.STALE);
              case "mayCharge", "mayDischarge" -> fresh;
              case "limits" -> new Limits(limit, limit, Limits.Limit.NONE, dischargeVolts);
              case "faults" -> fresh ? List.of() : List.of(stale);
              case "simulated" -> true;
              case "strings", "findings" -> List.of();
              case "cellHealth" -> StringHealth.NONE;
              case "serviceLife" -> Optional.empty();
              case "connection" -> Connection.NONE;
              case "totals" -> new Totals(chargedAh, 0, 0, 0);
              case "ratings" -> Ratings.UNKNOWN;
              case "asOf" -> snapshot((long) arguments[0] < expiryNanos);
              case "charging" -> charging;
              default -> throw new UnsupportedOperationException(method);
            });
  }

  @BeforeEach
  void serve(@TempDir Path folder) throws Exception {
    Pack pack = fake(Pack.class, (method, any) -> method.equals("name") ? "rack" : snapshot(true));
    JsonViews views =
        fake(
            JsonViews.class,
            (method, arguments) -> {
              if (method.equals("devices")) {
                clock.advance(devicesSeconds);
                return "[]";
              }
              whileGathering.run();
              String state = ((Snapshot) arguments[0]).state().name();
              return method.equals("health") ? "health, " + state : state;
            });
    GatewayView gateway =
        new GatewayView(
            () -> List.of(pack), Optional::empty, List::of, views, Pack::name, clock, List::of);
    AccessGuard guard =
        new AccessGuard(
            Set.of(), false, false, new Sessions(new AccessToken(folder.resolve("token")), clock));
    statusStream = new StatusStream(gateway, guard);
    routes = new RouteTable(gateway, guard, statusStream);
  }

  /** A stream is ended after its first message about an offline pack, or a minute. */
  private String get(String path) throws Exception {
    body.reset();
    HttpServletResponse response =
        fake(
            HttpServletResponse.class,
            (method, arguments) -> {
              if (method.equals("setStatus")) {
                status = (int) arguments[0];
              } else if (body.text().contains("OFFLINE")
                  || clock.nanos() - expiryNanos > Clock.toNanos(60)) {
                statusStream.close();
              }
              return method.equals("getOutputStream") ? body : null;
            });
    RouteTable.Found found = routes.find("GET", path, response);
    found
        .route()
        .handler()
        .handle(
            new HttpExchange(
                fake(HttpServletRequest.class, (method, any) -> "GET"),
                response,
                new RequestSender(false, true, false, false, "localhost", "", "", ""),
                found.name()));
    return body.text();
  }

  @Test
  void healthFails() throws Exception {
    get("/health");
    assertThat(status).isEqualTo(200);
    clock.advance(3);
    assertThat(get("/health")).contains("\"rack\":\"offline\"");
    assertThat(status).isEqualTo(503);
  }

  @Test
  void theApiShowsThePackOffline() throws Exception {
    assertThat(List.of(get("/api/packs"), get("/api/packs/rack"))).containsExactly("[OK]", "OK");
    clock.advance(3);
    assertThat(List.of(get("/api/packs"), get("/api/packs/rack")))
        .containsExactly("[OFFLINE]", "OFFLINE");
    assertThat(get("/api/packs/rack/health")).isEqualTo("health, OFFLINE");
  }

  @Test
  void anOpenStreamTellsOfItAtTheLimit() throws Exception {
    assertThat(get("/api/live"))
        .isEqualTo(
            "data: [OK]\n\n".repeat(6)
                + "data: [OFFLINE]\n\n"
                + "event: closing\ndata: The page's server was stopped.\n\n");
  }

  @Test
  void packsThatWereGatheredDuringAShutdownAreNotSent() throws Exception {
    whileGathering = () -> statusStream.end("The gateway was stopped.");
    assertThat(get("/api/live")).isEqualTo("event: closing\ndata: The gateway was stopped.\n\n");
  }

  @Test
  void metricsDropTheValuesAlsoIfTheyExpireDuringTheScrape() throws Exception {
    assertThat(get("/metrics"))
        .contains("bms_cell_voltage_volts{", "bms_charge_permitted{pack=\"rack\"} 1");
    devicesSeconds = 3;
    assertThat(get("/metrics"))
        .doesNotContain("bms_cell_voltage_volts")
        .contains(
            "bms_charge_permitted{pack=\"rack\"} 0",
            "bms_charge_limit_amperes{pack=\"rack\"} 0",
            "bms_fault_active{kind=\"stale-data\",level=\"trip\",pack=\"rack\"} 1");
  }

  @Test
  void aCounterStartsFromZeroAndStaysWhenThePackIsLost() throws Exception {
    String counter = "bms_charged_coulombs_total{pack=\"rack\"} ";
    assertThat(get("/metrics")).contains(counter + "0.0\n");
    clock.advance(2);
    chargedAh += 0.125;
    assertThat(get("/metrics")).contains(counter + "450.0\n");
    clock.advance(2);
    chargedAh = 0;
    assertThat(get("/metrics")).contains(counter + "450.0\n");
  }

  @Test
  void metricsHaveAStageAndADischargeVoltageOnlyWhereThePackDoes() throws Exception {
    assertThat(get("/metrics"))
        .doesNotContain("bms_charge_stage", "bms_discharge_limit_volts")
        .contains("bms_charge_requested{pack=\"rack\"} 0", "bms_full_charge_due{pack=\"rack\"} 0");

    charging = new Charging(Optional.of(Charging.Stage.ABSORPTION), false, true);
    dischargeVolts = new Limits.Limit(Value.of(48), "rating", OptionalInt.empty());
    assertThat(get("/metrics"))
        .contains(
            "bms_charge_stage{pack=\"rack\",stage=\"bulk\"} 0",
            "bms_charge_stage{pack=\"rack\",stage=\"absorption\"} 1",
            "bms_charge_stage{pack=\"rack\",stage=\"float\"} 0",
            "bms_discharge_limit_volts{pack=\"rack\"} 48",
            "bms_charge_requested{pack=\"rack\"} 0",
            "bms_full_charge_due{pack=\"rack\"} 1");

    charging = new Charging(Optional.empty(), true, false);
    assertThat(get("/metrics")).contains("bms_charge_requested{pack=\"rack\"} 1");
  }
}
