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
  /** As many as a listener's queue takes. Outlets start after all packs have. */
  private static final int MOST = 256;

  private static final long OLDEST_NANOS = Clock.toNanos(60);

  /** A kept snapshot, with the names of the listeners that have received it. */
  private record Kept(Snapshot snapshot, Set<String> heardBy) {}

  private final Deque<Kept> kept = new ArrayDeque<>();

  void add(Snapshot snapshot) {
    if (!snapshot.events().isEmpty()) {
      kept.add(new Kept(snapshot, new HashSet<>()));
      kept.removeIf(old -> snapshot.timeNanos() - old.snapshot().timeNanos() >= OLDEST_NANOS);
      if (kept.size() > MOST) {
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
