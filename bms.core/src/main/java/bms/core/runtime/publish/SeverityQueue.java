package bms.core.runtime.publish;

import bms.api.Level;
import bms.api.pack.Event;
import bms.api.pack.Snapshot;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/**
 * A bounded queue that never makes its producer wait. When it is full, the oldest of its least
 * serious items makes room, unless the new one is no more serious than that.
 */
final class SeverityQueue<T> {
  private record Item<T>(T value, Level level) {}

  private int room;
  private final Deque<Item<T>> items = new ArrayDeque<>();

  SeverityQueue(int room) {
    this.room = room;
  }

  synchronized int room() {
    return room;
  }

  synchronized void growTo(int items) {
    room = Math.max(room, items);
  }

  /** Returns the item that was dropped, which may be this one. */
  synchronized Optional<T> offer(T value, Level level) {
    Optional<T> dropped = Optional.empty();
    if (items.size() >= room) {
      Item<T> least = Collections.min(items, Comparator.comparing(Item::level));
      if (least.level().compareTo(level) >= 0) {
        return Optional.of(value);
      }
      items.remove(least);
      dropped = Optional.of(least.value());
    }
    items.add(new Item<>(value, level));

    return dropped;
  }

  synchronized Optional<T> poll() {
    return Optional.ofNullable(items.poll()).map(Item::value);
  }

  synchronized int size() {
    return items.size();
  }

  synchronized List<T> drain() {
    List<T> all = items.stream().map(Item::value).toList();
    items.clear();
    return all;
  }

  /** The level of a snapshot's most serious event. */
  static Level levelOf(Snapshot snapshot) {
    Level most = Level.INFO;
    for (Event event : snapshot.events()) {
      most = event.level().compareTo(most) > 0 ? event.level() : most;
    }
    return most;
  }
}
