package bms.views.report;

import bms.api.FailureException;
import bms.api.Health;
import bms.api.Level;
import bms.api.Part;
import bms.api.history.DailyHealth;
import bms.api.history.History;
import bms.api.pack.Event;
import bms.api.pack.Snapshot;
import bms.views.gateway.Gateway;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;

/**
 * What is known of one pack's past.
 *
 * @param trips oldest first
 * @param eventsSince the time of the oldest event that was searched for trips
 * @param missing a sentence on what the history could not give; empty if it gave all
 */
record RecordedPast(
    List<DailyHealth> days,
    List<History.Entry> trips,
    Optional<Instant> eventsSince,
    String missing) {
  /** A printed chart cannot show more. */
  private static final int MOST_DAYS = 400;

  /** Twice as many as a history of the default size holds. */
  private static final int MOST_EVENTS = 50_000;

  /** The events that are still in memory stand in for what the history lacks. */
  static RecordedPast of(Snapshot pack, List<Event> inMemory, Gateway gateway) {
    List<DailyHealth> days = List.of();
    List<History.Entry> events = new ArrayList<>();
    List<History.Entry> boxes = List.of();
    String missing;
    try {
      History history = gateway.services(History.class).stream().findFirst().orElse(null);
      if (history == null) {
        missing = withoutHistory("is not running");
      } else {
        days = history.health(pack.name(), MOST_DAYS);
        events.addAll(history.events(pack.name(), MOST_EVENTS));
        boxes = history.trips();
        missing = trouble(gateway);
      }
    } catch (FailureException e) {
      missing = withoutHistory("cannot be read (" + e.getMessage() + ")");
    }
    inMemory.stream()
        .filter(event -> event.pack().equals(pack.name()))
        .forEach(it -> events.add(new History.Entry(it, pack.simulated(), OptionalLong.empty())));
    Optional<Instant> since = events.stream().findFirst().map(entry -> entry.event().wallTime());
    // A black box can outlast the event of its trip.
    events.addAll(0, boxes.stream().filter(it -> isOlder(it, pack.name(), events)).toList());
    return new RecordedPast(days, distinctTrips(events), since, missing);
  }

  boolean simulated() {
    return days.stream().anyMatch(DailyHealth::simulated)
        || trips.stream().anyMatch(History.Entry::simulated);
  }

  private static boolean isOlder(History.Entry box, String pack, List<History.Entry> events) {
    return box.event().pack().equals(pack)
        && events.stream()
            .noneMatch(
                it ->
                    it.blackBox().equals(box.blackBox())
                        && it.event().wallTime().equals(box.event().wallTime()));
  }

  /** A trip is told again after a restart, or for another cell, but then with the same box. */
  private static List<History.Entry> distinctTrips(List<History.Entry> events) {
    Set<List<Object>> seen = new HashSet<>();
    List<History.Entry> trips = new ArrayList<>();
    for (History.Entry entry : events) {
      Event event = entry.event();
      if (event.level() == Level.TRIP
          && seen.add(List.of(event.kind(), event.wallTime().toEpochMilli()))
          && (entry.blackBox().isEmpty() || seen.add(List.of(event.kind(), entry.blackBox())))) {
        trips.add(entry);
      }
    }
    return trips;
  }

  private static String withoutHistory(String why) {
    return "The history "
        + why
        + ", so trends are missing, and so are all trips but those among the pack's latest events.";
  }

  private static String trouble(Gateway gateway) {
    return gateway.outlets().stream()
        .filter(part -> part.name().equals("history"))
        .map(Part::health)
        .filter(health -> health.status() != Health.Status.OK)
        .map(health -> "Trends and trips may be incomplete: " + health.reason() + ".")
        .findFirst()
        .orElse("");
  }
}
