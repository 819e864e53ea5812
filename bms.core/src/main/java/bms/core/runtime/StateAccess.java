package bms.core.runtime;

import bms.api.time.Clock;
import bms.core.runtime.calls.TimedCalls;
import bms.core.state.SavedState;
import bms.core.store.StateStore;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;

/**
 * One pack's reads and writes of saved state. It waits for the disk once for each read, briefly.
 */
final class StateAccess {
  private static final long RETRY_NANOS = Clock.toNanos(10);
  private static final double SAVE_SECONDS = 2;

  private final StateStore store;
  private final TimedCalls calls;

  /** The writes that are not known to have succeeded. */
  private final Map<String, CompletableFuture<?>> writes = new ConcurrentHashMap<>();

  private List<String> asked = List.of();
  private List<CompletableFuture<SavedState>> reads = List.of();
  private long triedNanos;

  StateAccess(StateStore store, TimedCalls calls) {
    this.store = store;
    this.calls = calls;
  }

  /** Empty if none is named, or the disk has not answered yet. For the pack's reader. */
  Optional<List<SavedState>> read(List<String> names) {
    boolean fresh = !names.equals(asked);
    asked = names;
    if (names.isEmpty()) {
      return Optional.empty();
    }
    reads = fresh ? names.stream().map(store::read).toList() : reads;
    // Each timed wait on a hung read leaves a waiter behind, so later cycles only poll.
    if (fresh
        ? !calls.await(all(reads), TimedCalls.PATIENCE_SECONDS)
        : !reads.stream().allMatch(Future::isDone)) {
      return Optional.empty();
    }
    asked = List.of();
    return Optional.of(reads.stream().map(CompletableFuture::join).toList());
  }

  /** Only queues them. */
  void write(Map<String, Map<String, String>> states) {
    states.forEach((name, keys) -> writes.put(name, store.write(name, keys)));
  }

  /** Adds these holds to their records, whenever the disk gives those. */
  void hold(Map<String, SavedState> holds) {
    holds.forEach((name, own) -> writes.put(name, store.amend(name, it -> it.holdOpenLike(own))));
  }

  /** Why a state is not on the disk. A failed write is retried from time to time. */
  synchronized Optional<String> trouble(long nanos) {
    if (writes.isEmpty()) {
      triedNanos = nanos;
      return Optional.empty();
    }
    writes.forEach(
        (name, write) -> {
          if (write.isDone() && store.trouble(Set.of(name)).isEmpty()) {
            writes.remove(name, write);
          }
        });
    if (nanos - triedNanos >= RETRY_NANOS) {
      triedNanos = nanos;
      retry();
    }
    return store.trouble(new TreeSet<>(writes.keySet()));
  }

  private void retry() {
    writes.replaceAll((name, write) -> store.retry(name));
  }

  /** Waits briefly for what has been written, and says why it is not on the disk if it is not. */
  Optional<String> awaitSaved() {
    retry();
    Map<String, CompletableFuture<?>> waiting = new TreeMap<>(writes);

    return calls.await(all(waiting.values()), SAVE_SECONDS)
        ? store.trouble(waiting.keySet())
        : store.trouble(waiting.keySet()).or(() -> Optional.of("the disk does not answer"));
  }

  private static CompletableFuture<?> all(Collection<? extends CompletableFuture<?>> futures) {
    return CompletableFuture.allOf(futures.toArray(CompletableFuture<?>[]::new));
  }
}
