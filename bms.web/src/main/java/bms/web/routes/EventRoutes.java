package bms.web.routes;

import bms.api.FailureException;
import bms.api.Level;
import bms.api.Words;
import bms.api.history.EventFilter;
import bms.api.history.History;
import bms.api.pack.Event;
import bms.api.pack.Pack;
import bms.web.access.HttpStatusException;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/** The routes that tell what happened to a pack, or to a bank and its strings. */
record EventRoutes(GatewayView gateway) {
  private static final int MOST_EVENTS = 1000;

  /** The most trips that a reply marks. The same limit holds for changes. */
  private static final int MOST_MARKS = 250;

  /** The audit trail's kinds for an edit of a file, and of a device's parameter. */
  private static final Set<String> CHANGES = Set.of("setting", "param");

  void events(HttpExchange exchange) throws HttpStatusException, FailureException, IOException {
    PastQuery query = new PastQuery(gateway, exchange);
    EventFilter filter =
        new EventFilter(
            query.packAndStrings(),
            query.time("from_s", -PastQuery.LATEST),
            query.time("to_s", PastQuery.LATEST),
            levels(query),
            Set.copyOf(query.list("kind")));
    int most = (int) exchange.whole("last", 100, 1, MOST_EVENTS);
    String before = Objects.requireNonNullElse(exchange.request().getParameter("before"), "");
    exchange.json(
        new EventPages(gateway, query.running(), filter)
            .before(before, most).stream().map(this::json).toList());
  }

  private static Set<Level> levels(PastQuery query) throws HttpStatusException {
    Set<Level> levels = EnumSet.noneOf(Level.class);
    for (String text : query.list("level")) {
      levels.add(
          Stream.of(Level.values())
              .filter(level -> Words.of(level).equals(text.toLowerCase(Locale.ROOT)))
              .findFirst()
              .orElseThrow(() -> PastQuery.refusal("level", text, "is not info, warning or trip")));
    }
    return levels;
  }

  void kinds(HttpExchange exchange) throws HttpStatusException, FailureException, IOException {
    PastQuery query = new PastQuery(gateway, exchange);
    Set<String> packs = query.packAndStrings();
    Set<String> kinds = new TreeSet<>();
    query.running().map(Pack::events).orElse(List.of()).forEach(event -> kinds.add(event.kind()));
    try {
      for (String pack : packs) {
        kinds.addAll(gateway.history().eventKinds(pack));
      }
    } catch (FailureException e) {
      if (query.running().isEmpty()) {
        throw e;
      }
      LoggerFactory.getLogger(EventRoutes.class).debug("Only the kinds in memory are shown", e);
    }
    exchange.json(kinds);
  }

  /** Trips and changes have separate limits, so that many of one kind do not hide the other. */
  void marks(HttpExchange exchange) throws HttpStatusException, FailureException, IOException {
    PastQuery query = new PastQuery(gateway, exchange);
    Set<String> packs = query.packAndStrings();
    PastQuery.TimeRange range = query.range();
    EventFilter trips =
        new EventFilter(packs, range.from(), range.to(), Set.of(Level.TRIP), Set.of());
    EventFilter changes =
        new EventFilter(packs, range.from(), range.to(), Set.of(Level.INFO), CHANGES);
    List<History.Stored> marks = new ArrayList<>(gateway.history().eventsAcross(trips, MOST_MARKS));
    // One edit of a shared file is told to each string.
    Set<List<Object>> told = new HashSet<>();
    for (History.Stored change : gateway.history().eventsAcross(changes, MOST_MARKS)) {
      Event event = change.entry().event();
      if (told.add(List.of(event.wallTime().getEpochSecond(), event.message()))) {
        marks.add(change);
      }
    }
    marks.sort(Comparator.comparing(mark -> mark.entry().event().wallTime()));
    exchange.json(marks.stream().map(EventPages.Item::of).map(this::json).toList());
  }

  private JsonObject json(EventPages.Item item) {
    JsonObject json = HistoryJson.entry(gateway, item.entry());
    json.addProperty("cursor", item.cursor());
    return json;
  }
}
