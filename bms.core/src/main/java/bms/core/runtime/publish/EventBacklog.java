package bms.core.runtime.publish;

import bms.api.pack.Snapshot;
import bms.api.time.Clock;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The latest snapshots with events, for a listener that starts after the packs or is swapped. */
final class EventBacklog {
  private static final int LEAST_ROOM = 256;

  /** Outlets start after all packs have, and each pack has a few cycles with events by then. */
  private static final int ROOM_PER_PACK = 8;

  private static final long OLDEST_NANOS = Clock.toNanos(60);

  /** A kept snapshot, with the names of the listeners that have received it. */
  private record Kept(Snapshot snapshot, Set<String> heardBy) {}

  private final Deque<Kept> kept = new ArrayDeque<>();
  private final Set<String> packs = new HashSet<>();

  void add(Snapshot snapshot) {
    if (!snapshot.events().isEmpty()) {
      kept.add(new Kept(snapshot, new HashSet<>()));
      kept.removeIf(old -> snapshot.timeNanos() - old.snapshot().timeNanos() >= OLDEST_NANOS);
      packs.add(snapshot.name());
      if (kept.size() > Math.max(LEAST_ROOM, ROOM_PER_PACK * packs.size())) {
        kept.remove(
            Collections.min(
                kept, Comparator.comparing(it -> SeverityQueue.levelOf(it.snapshot()))));
      }
    }
  }

  /** Notes that the listener has received all snapshots but these. */
  void left(String listener, List<Snapshot> undelivered) {
    kept.stream()
        .filter(each -> !undelivered.contains(each.snapshot()))
        .forEach(each -> each.heardBy().add(listener));
  }

  List<Snapshot> missedBy(String listener, long nanos) {
    return kept.stream()
        .filter(each -> !each.heardBy().contains(listener))
        .map(Kept::snapshot)
        .filter(snapshot -> nanos - snapshot.timeNanos() < OLDEST_NANOS)
        .toList();
  }
}
