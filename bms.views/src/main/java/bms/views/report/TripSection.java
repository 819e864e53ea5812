package bms.views.report;

import bms.api.history.History;
import bms.views.json.Numbers;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The trips: how many of each kind, and then one by one. */
final class TripSection {
  /** A long list is cut to this many trips from its beginning, and as many from its end. */
  private static final int EACH_END = 100;

  private TripSection() {}

  static void write(RecordedPast past, Html html) {
    List<History.Entry> trips = past.trips();
    html.element("h2", "Trips");
    html.element("p", trips.isEmpty() ? "None is on record." : counts(trips));
    html.note(
        past.eventsSince()
            .map(
                since ->
                    "The events that were searched begin on "
                        + Wording.time(since)
                        + ". An earlier trip shows only if its black box is still kept.")
            .orElse("No events are on record."));
    if (trips.isEmpty()) {
      return;
    }
    int leftOut = trips.size() - 2 * EACH_END;
    if (leftOut > 0) {
      html.note(
          "The first and the last "
              + EACH_END
              + " are listed; "
              + leftOut
              + " between are left out.");
    }
    html.table("text", List.of("Time", "Trip", "Box", "Message"));
    for (int i = 0; i < trips.size(); i++) {
      History.Entry trip = trips.get(i);
      if (i < EACH_END || i >= trips.size() - EACH_END) {
        html.row(
            false,
            List.of(
                Wording.time(trip.event().wallTime()),
                trip.event().kind(),
                trip.blackBox().isPresent() ? Long.toString(trip.blackBox().getAsLong()) : "none",
                trip.event().message() + (trip.simulated() ? " (simulated)" : "")));
      }
    }
    html.close("table");
  }

  private static String counts(List<History.Entry> trips) {
    return trips.stream()
        .collect(
            Collectors.groupingBy(it -> it.event().kind(), TreeMap::new, Collectors.counting()))
        .entrySet()
        .stream()
        .map(kind -> kind.getValue() + " " + kind.getKey())
        .collect(Collectors.joining(", ", Numbers.count(trips.size(), "trip") + ": ", "."));
  }
}
