package bms.web.routes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import bms.api.FailureException;
import bms.api.Level;
import bms.api.Value;
import bms.api.history.EventFilter;
import bms.api.history.History;
import bms.api.history.Period;
import bms.api.history.Timeline;
import bms.api.log.LogRow;
import bms.api.pack.Event;
import bms.api.pack.JsonViews;
import bms.api.pack.Pack;
import bms.api.pack.Snapshot;
import bms.api.time.Clock;
import bms.web.access.HttpStatusException;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.lang.reflect.Proxy;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The pack "van" runs. The bank "old" with the strings "a" and "b" was only recorded. */
class PastRoutesTest {
  private static final Instant NOW = Instant.ofEpochMilli(10_000_400);

  private interface Answers {
    Object to(String method, Object[] arguments) throws Exception;
  }

  private final List<Event> stored = new ArrayList<>();
  private final List<Event> remembered = new ArrayList<>();
  private final List<LogRow> rows = new ArrayList<>();
  private boolean hasHistory = true;
  private boolean exportFails;

  private static <T> T fake(Class<T> type, Answers answers) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (self, method, arguments) -> answers.to(method.getName(), arguments)));
  }

  private static Event event(String pack, int second, String kind, Level level, String message) {
    return new Event(
        0, Instant.ofEpochSecond(second), pack, kind, level, OptionalInt.empty(), message);
  }

  private static Period.Range range(double lowest) {
    return new Period.Range(Value.of(lowest), Value.of(lowest + 0.5), Value.NOT_OFFERED);
  }

  private List<History.Stored> select(EventFilter filter, long before, int most) {
    List<History.Stored> all =
        IntStream.range(0, stored.size())
            .filter(i -> i < before && filter.matches(stored.get(i)))
            .mapToObj(
                i ->
                    new History.Stored(
                        i, new History.Entry(stored.get(i), false, OptionalLong.empty())))
            .toList();
    return all.subList(Math.max(0, all.size() - most), all.size());
  }

  private Object history(String method, Object[] given) throws Exception {
    return switch (method) {
      case "packs" -> List.of("a", "b", "old");
      case "strings" -> given[0].equals("old") ? List.of("a", "b") : List.of();
      case "eventKinds" ->
          stored.stream().filter(it -> it.pack().equals(given[0])).map(Event::kind).toList();
      case "eventsAcross" -> select((EventFilter) given[0], Long.MAX_VALUE, (int) given[1]);
      case "events" ->
          given[0] instanceof EventFilter filter
              ? select(filter, (long) given[1], (int) given[2])
              : select(
                      new EventFilter(
                          Set.of((String) given[0]), Instant.EPOCH, NOW, Set.of(), Set.of()),
                      Long.MAX_VALUE,
                      (int) given[1])
                  .stream()
                  .map(History.Stored::entry)
                  .toList();
      case "timeline" -> timeline((Instant) given[1], (List<?>) given[4]);
      case "export" -> export((History.Sink) given[3]);
      default -> throw new UnsupportedOperationException(method);
    };
  }

  private static Timeline timeline(Instant from, List<?> cells) {
    Period period = new Period(from, 5, false, range(0), range(0), range(0), range(0), range(0));
    Map<Integer, Period.Range> picked = new HashMap<>();
    cells.forEach(cell -> picked.put((Integer) cell, range(10 * (Integer) cell)));
    return new Timeline(
        16,
        List.of(
            new Timeline.Column(
                period, true, range(1), range(2), range(3), range(4), range(5), range(6), picked)));
  }

  private boolean export(History.Sink sink) throws Exception {
    for (LogRow row : rows) {
      sink.take(row, false);
    }
    if (exportFails) {
      throw new FailureException("the history has stopped; try again");
    }
    return true;
  }

  private GatewayView gateway() {
    Snapshot snapshot =
        fake(Snapshot.class, (method, any) -> method.equals("strings") ? List.of() : false);
    Pack van =
        fake(
            Pack.class,
            (method, any) ->
                Map.of("name", "van", "snapshot", snapshot, "events", remembered).get(method));
    return new GatewayView(
        () -> List.of(van),
        () -> Optional.of(fake(History.class, this::history)).filter(any -> hasHistory),
        List::of,
        fake(
            JsonViews.class,
            (method, given) -> JsonText.of(Map.of("message", ((Event) given[0]).message()))),
        null,
        fake(Clock.class, (method, any) -> NOW),
        List::of);
  }

  private String get(String address) throws Exception {
    String[] parts = address.split("[?&]");
    Map<String, String> query = new HashMap<>();
    Stream.of(parts).skip(1).map(it -> it.split("=")).forEach(it -> query.put(it[0], it[1]));
    ResponseBody body = new ResponseBody();
    HttpServletResponse response = fake(HttpServletResponse.class, (method, any) -> body);
    HttpServletRequest request =
        fake(HttpServletRequest.class, (method, given) -> query.get((String) given[0]));
    RouteTable.Found found =
        new RouteTable(gateway(), null, new StatusStream(null, null))
            .find("GET", "/api/" + parts[0], response);
    found.route().handler().handle(new HttpExchange(request, response, null, found.name()));
    return body.text();
  }

  private List<String> each(String name, String address) throws Exception {
    return JsonParser.parseString(get(address)).getAsJsonArray().asList().stream()
        .map(event -> event.getAsJsonObject().get(name).getAsString())
        .toList();
  }

  private void recordTheOldBank() {
    stored.add(event("a", 9000, "overcurrent", Level.TRIP, "trip"));
    stored.add(event("old", 9001, "charge-forbidden", Level.WARNING, "warning"));
    stored.add(event("van", 9002, "open-wire", Level.TRIP, "of another pack"));
    stored.add(event("a", 9003, "setting", Level.INFO, "edit"));
    stored.add(event("b", 9003, "setting", Level.INFO, "edit"));
    stored.add(event("b", 9004, "reset", Level.INFO, "reset"));
  }

  @Test
  void aRemovedBanksEventsAreFilteredAndPagedWithItsStrings() throws Exception {
    recordTheOldBank();
    String cursor = each("cursor", "packs/old/events?last=2").get(0);

    assertThat(get("history")).isEqualTo("{\"packs\":[\"a\",\"b\",\"old\"]}");
    assertThat(each("message", "packs/old/events?before=" + cursor))
        .containsExactly("trip", "warning", "edit");
    assertThat(each("message", "packs/old/events?level=trip,Warning"))
        .containsExactly("trip", "warning");
    assertThat(each("message", "packs/b/events?kind=reset,overcurrent")).containsExactly("reset");
    assertThat(each("message", "packs/old/events?from_s=9001&to_s=9002"))
        .containsExactly("warning");
    assertThat(get("packs/old/event-kinds"))
        .isEqualTo("[\"charge-forbidden\",\"overcurrent\",\"reset\",\"setting\"]");
  }

  @Test
  void marksAreTheTripsAndEachEditOnce() throws Exception {
    recordTheOldBank();
    assertThat(each("message", "packs/old/marks")).containsExactly("trip", "edit");
    assertThat(each("message", "packs/old/marks?to_s=9010&last_s=9")).containsExactly("edit");
  }

  @Test
  void eventsThatWaitForTheDiskFollowTheStoredOnesAndComeOnceWhenTheyAreWritten() throws Exception {
    stored.add(event("van", 1, "reset", Level.INFO, "earlier run"));
    IntStream.range(0, 4)
        .forEach(i -> remembered.add(event("van", 5, "reset", Level.INFO, "" + i)));
    stored.add(remembered.get(0));
    assertThat(each("message", "packs/van/events"))
        .containsExactly("earlier run", "0", "1", "2", "3");
    assertThat(each("message", "packs/van/events?level=trip")).isEmpty();

    String older =
        "packs/van/events?last=3&before=" + each("cursor", "packs/van/events?last=2").get(0);
    assertThat(each("message", older)).containsExactly("earlier run", "0", "1");
    stored.addAll(remembered.subList(1, 4));
    assertThat(each("message", older)).containsExactly("earlier run", "0", "1");

    hasHistory = false;
    assertThat(each("message", older)).containsExactly("0", "1");
    assertThat(get("packs/van/event-kinds")).isEqualTo("[\"reset\"]");
  }

  @Test
  void aRangeEndsAfterThePresentScanAndHasEachQuantityUnderItsName() throws Exception {
    JsonObject reply =
        JsonParser.parseString(get("packs/old/history?last_s=60&cells=7,3")).getAsJsonObject();
    JsonObject period = reply.getAsJsonArray("periods").get(0).getAsJsonObject();

    assertThat(
            Stream.of("from_s", "to_s", "now_s", "cell_count")
                .map(reply::get)
                .map(JsonElement::getAsInt))
        .containsExactly(9941, 10_001, 10_001, 16);
    assertThat(
            Stream.of(
                    "power_W",
                    "spread_V",
                    "charge_limit_A",
                    "discharge_limit_A",
                    "charge_limit_V",
                    "discharge_limit_V")
                .map(name -> period.getAsJsonObject(name).get("min").getAsInt()))
        .containsExactly(1, 2, 3, 4, 5, 6);
    assertThat(period.getAsJsonObject("cells").keySet()).containsExactlyInAnyOrder("3", "7");
    assertThat(period.getAsJsonObject("cells").get("7"))
        .hasToString("{\"min\":70.0,\"mean\":70.5,\"max\":null}");
    assertThat(period.get("gap_before").getAsBoolean()).isTrue();
  }

  @Test
  void aDownloadThatBreaksOffSaysSo() throws Exception {
    assertThat(get("packs/old/history/log"))
        .isEqualTo("time_s,voltage_V,current_A,temperature_C\n");
    exportFails = true;
    assertThatThrownBy(() -> get("packs/old/history/log")).isInstanceOf(FailureException.class);

    rows.add(
        new LogRow(
            1.8e9, Value.of(50), Value.of(-0.0001), Value.NOT_OFFERED, List.of(Value.of(3.25))));
    assertThat(get("packs/old/history/log").lines())
        .containsExactly(
            "time_s,voltage_V,current_A,temperature_C,cell1_V",
            "1800000000,50,-0.0001,,3.25",
            "incomplete: the history has stopped; try again");
  }

  @ParameterizedTest
  @CsvSource({"history", "history/log", "events", "event-kinds", "marks", "health/history"})
  void aRemovedPacksPastNamesTheStoppedHistory(String route) {
    hasHistory = false;
    assertThatThrownBy(() -> get("packs/old/" + route))
        .isInstanceOf(FailureException.class)
        .hasMessageContaining("bms.history, which is not running");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "packs/none/events | 404 | no pack is called",
        "packs/none/marks | 404 | no pack is called",
        "packs/none/history/log | 404 | no pack is called",
        "packs/van/events?level=loud | 400 | is not info, warning or trip",
        "packs/van/events?before=x | 400 | is no event's cursor",
        "packs/van/history?cells=0 | 400 | they count from 1",
        "packs/van/history?cells=1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17 | 400 | at most 16",
        "packs/van/history/log?last_s=999999999 | 400 | last_s"
      })
  void badRequestsAreRefusedWithTheCause(String address, int status, String cause) {
    assertThatThrownBy(() -> get(address))
        .hasMessageContaining(cause)
        .isInstanceOfSatisfying(
            HttpStatusException.class, e -> assertThat(e.status).isEqualTo(status));
  }
}
