package bms.core.runtime.publish;

import bms.api.pack.Event;
import bms.core.snapshot.PackSnapshot;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;

/**
 * Hands one pack's snapshots to the listeners and the log, in the order of their cycles. Its lock
 * covers only queues that never wait.
 */
public final class SnapshotPublisher {

  private final Consumer<PackSnapshot> listeners;

  private final Deque<PackSnapshot> decided = new ArrayDeque<>();
  private final EventLog events;
  private volatile PackSnapshot latest;

  public SnapshotPublisher(PackSnapshot first, Consumer<PackSnapshot> listeners, PackLog log) {
    this.listeners = listeners;
    events = new EventLog(log);
    latest = first;
  }

  public PackSnapshot latest() {
    return latest;
  }

  /** Gives a snapshot its place. It goes out once the outputs have been set. */
  public synchronized void add(PackSnapshot snapshot) {
    decided.add(snapshot);
  }

  public synchronized void publish() {
    for (PackSnapshot snapshot = decided.poll(); snapshot != null; snapshot = decided.poll()) {
      events.add(snapshot.events());
      latest = snapshot;
      listeners.accept(snapshot);
    }
  }

  /** Oldest first. */
  public List<Event> events() {
    return events.all();
  }
}
