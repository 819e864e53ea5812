package bms.core.runtime.publish;

import bms.api.Health;
import bms.api.Health.Status;
import bms.api.Part;
import bms.api.Words;
import bms.api.device.Counters;
import bms.api.pack.PackListener;
import bms.api.pack.Snapshot;
import bms.api.time.Job;
import bms.api.time.Scheduler;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** One listener behind its bounded queue and in a job of its own. */
final class ListenerQueue implements Part {
  private static final int LEAST_ROOM = 256;

  /** At 10 Hz, a listener may then be 3 s behind without a loss, however many packs there are. */
  private static final int ROOM_PER_PACK = 64;

  private enum Count {
    DELIVERED,
    LOST_SNAPSHOTS,
    LOST_EVENTS,
    FAILURES
  }

  private final PackListener listener;
  private final String name;
  private final SeverityQueue<Snapshot> queue = new SeverityQueue<>(LEAST_ROOM);
  private final Set<String> packs = ConcurrentHashMap.newKeySet();
  private final boolean wantsBanks;
  private final Counters<Count> counters = new Counters<>(Count.class);
  private final Job job;
  private volatile String failure = "";

  ListenerQueue(PackListener listener, Scheduler scheduler) {
    wantsBanks = listener.wantsBanks();
    this.listener = listener;
    name = Words.printable(listener.name());
    job = scheduler.job("bms-listener-" + name, this::deliver);
  }

  /** Half of the room is kept for snapshots that carry events, and trips are the last to go. */
  void post(Snapshot snapshot) {
    if (!wantsBanks && !snapshot.strings().isEmpty()) {
      return;
    }
    if (packs.add(snapshot.name())) {
      queue.growTo(ROOM_PER_PACK * packs.size());
    }
    Optional<Snapshot> lost =
        snapshot.events().isEmpty() && isBehind()
            ? Optional.of(snapshot)
            : queue.offer(snapshot, SeverityQueue.levelOf(snapshot));
    if (lost.isPresent()) {
      counters.add(Count.LOST_SNAPSHOTS);
      counters.add(Count.LOST_EVENTS, lost.get().events().size());
    }
    job.wake();
  }

  private boolean isBehind() {
    return queue.size() >= queue.room() / 2;
  }

  private OptionalLong deliver(Job own) {
    for (Optional<Snapshot> next = queue.poll(); next.isPresent(); next = queue.poll()) {
      try {
        listener.accept(next.get());
        counters.add(Count.DELIVERED);
        failure = "";

      } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
        counters.add(Count.FAILURES);
        failure = Words.printable("it failed with " + e);
      }
      // The listener may have left an interrupt behind.
      Thread.interrupted();
    }
    return OptionalLong.empty();
  }

  /** Returns what it had not delivered yet. */
  List<Snapshot> close() {
    job.stop();
    List<Snapshot> left = queue.drain();
    job.interrupt();
    return left;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Health health() {
    if (isBehind()) {
      return new Health(Status.FAILED, "it hangs, or cannot keep up, and loses snapshots");
    }
    return failure.isEmpty() ? Health.OK : new Health(Status.FAILED, failure);
  }

  @Override
  public String description() {
    return "listens to every pack";
  }

  @Override
  public boolean simulated() {
    return false;
  }

  @Override
  public Map<String, Long> counters() {
    return counters.byName();
  }
}
