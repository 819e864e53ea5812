package bms.api.history;

import bms.api.Level;
import bms.api.pack.Event;
import java.time.Instant;
import java.util.Set;

/**
 * Which events are wanted. Both times count as within, to the millisecond.
 *
 * @param levels empty for any
 * @param kinds empty for any
 */
public record EventFilter(
    Set<String> packs, Instant from, Instant to, Set<Level> levels, Set<String> kinds) {
  /** Whether the history would return this event if it had stored the event. */
  public boolean matches(Event event) {
    long millis = event.wallTime().toEpochMilli();
    return packs.contains(event.pack())
        && millis >= from.toEpochMilli()
        && millis <= to.toEpochMilli()
        && (levels.isEmpty() || levels.contains(event.level()))
        && (kinds.isEmpty() || kinds.contains(event.kind()));
  }
}
