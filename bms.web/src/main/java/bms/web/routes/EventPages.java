package bms.web.routes;

import bms.api.FailureException;
import bms.api.history.EventFilter;
import bms.api.history.History;
import bms.api.pack.Event;
import bms.api.pack.Pack;
import bms.web.access.HttpStatusException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import org.slf4j.LoggerFactory;

/**
 * Pages through events in the order of storing. After the stored ones come those that only the
 * running pack's memory has, since the history is absent, is off, or cannot be written.
 */
record EventPages(GatewayView gateway, Optional<Pack> running, EventFilter filter) {
  /** More than one, since the history stores some events of its own that no pack remembers. */
  private static final int COMPARED_EVENTS = 20;

  /** A stored event's cursor is its position. Another's is its time, and a count within that. */
  record Item(String cursor, History.Entry entry) {
    static Item of(History.Stored stored) {
      return new Item(Long.toString(stored.position()), stored.entry());
    }

    private List<Object> key() {
      return EventPages.key(entry.event());
    }
  }

  /** Oldest first. The empty cursor gives the newest. */
  List<Item> before(String cursor, int most) throws HttpStatusException, FailureException {
    if (cursor.matches("\\d{1,18}")) {
      return stored(Long.parseLong(cursor), most);
    }
    List<Item> remembered = remembered();
    int end =
        cursor.isEmpty()
            ? remembered.size()
            : remembered.stream().map(Item::cursor).toList().indexOf(cursor);
    if (end < 0) {
      throw PastQuery.refusal("before", cursor, "is no event's cursor; start again without it");
    }
    List<Item> page = new ArrayList<>();
    List<Item> unstored = remembered.subList(0, end);
    try {
      unstored = unstored(remembered, end);
      // Events that earlier pages gave from memory may have been stored since.
      Set<List<Object>> given = keys(remembered.subList(end, remembered.size()));
      page.addAll(stored(Long.MAX_VALUE, most + remembered.size() - end));
      page.removeIf(item -> given.contains(item.key()));
    } catch (FailureException e) {
      if (running.isEmpty()) {
        throw e;
      }
      LoggerFactory.getLogger(EventPages.class).debug("Only the events in memory are shown", e);
    }
    Set<List<Object>> shown = keys(page);
    unstored.stream()
        .filter(item -> filter.matches(item.entry().event()) && !shown.contains(item.key()))
        .forEach(page::add);
    return page.subList(Math.max(0, page.size() - most), page.size());
  }

  private List<Item> stored(long before, int most) throws FailureException {
    return gateway.history().events(filter, before, most).stream().map(Item::of).toList();
  }

  private List<Item> remembered() {
    List<Item> items = new ArrayList<>();
    if (running.isPresent()) {
      boolean simulated = running.get().snapshot().simulated();
      Map<Long, Integer> counts = new HashMap<>();
      for (Event event : running.get().events()) {
        long millis = event.wallTime().toEpochMilli();
        items.add(
            new Item(
                "m" + millis + "_" + counts.merge(millis, 1, Integer::sum),
                new History.Entry(event, simulated, OptionalLong.empty())));
      }
    }
    return items;
  }

  /** The events before the end that are newer than their pack's last stored event. */
  private List<Item> unstored(List<Item> remembered, int end) throws FailureException {
    Set<List<Object>> stored = new HashSet<>();
    for (String pack : filter.packs()) {
      gateway.history().events(pack, COMPARED_EVENTS).forEach(it -> stored.add(key(it.event())));
    }
    Set<String> caughtUp = new HashSet<>();
    List<Item> unstored = new ArrayList<>();
    for (int i = remembered.size() - 1; i >= 0; i--) {
      Item item = remembered.get(i);
      String pack = item.entry().event().pack();
      if (stored.contains(item.key())) {
        caughtUp.add(pack);
      } else if (i < end && !caughtUp.contains(pack)) {
        unstored.add(item);
      }
    }
    Collections.reverse(unstored);
    return unstored;
  }

  private static Set<List<Object>> keys(List<Item> items) {
    return items.stream().map(Item::key).collect(Collectors.toSet());
  }

  private static List<Object> key(Event event) {
    return List.of(event.pack(), event.wallTime().toEpochMilli(), event.kind(), event.message());
  }
}
