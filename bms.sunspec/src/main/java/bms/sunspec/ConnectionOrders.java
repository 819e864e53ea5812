package bms.sunspec;

import bms.api.FailureException;
import bms.api.Named;
import bms.api.pack.Event;
import bms.api.pack.Pack;
import bms.api.pack.Snapshot;
import bms.api.time.Clock;
import bms.sunspec.model.PackCondition;
import bms.sunspec.model.SnapshotValues;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/**
 * Turns one unit's SetOp into connect and disconnect. Controllers write their set points in every
 * cycle, so only a change from 2 to 1 has the force of an operator's connect. Any other 1 connects
 * just the strings that are sound, and that nobody else has disconnected.
 */
final class ConnectionOrders {
  /** The kind of the event by which a pack tells of each order to disconnect. */
  private static final String DISCONNECT_EVENT = "disconnect";

  /** An event later than this after our order is not about that order. */
  private static final long EVENT_NANOS = Clock.toNanos(10);

  private final LastOrders lastOrders;
  private final Supplier<List<Pack>> packs;
  private final Clock clock;

  /** When this unit last disconnected each string that it has not connected since. */
  private final Map<String, Long> ownDisconnectNanos = new ConcurrentHashMap<>();

  /** The strings that a repeated 1 has connected while one direction was barred. */
  private final Set<String> connectedWhileBarred = new HashSet<>();

  /** Whether the controller's 1 has yet to take effect. Until then it gets an exception. */
  private volatile boolean unfulfilled = true;

  ConnectionOrders(LastOrders lastOrders, Supplier<List<Pack>> packs, Clock clock) {
    this.lastOrders = lastOrders;
    this.packs = packs;
    this.clock = clock;
  }

  /**
   * SetOp = 2. Each order is a write to the disk, so one that already holds is not given again. The
   * snapshot alone cannot tell, since it shows an order only after the next cycle.
   */
  synchronized void disconnect(Pack pack, String origin) throws FailureException {
    Snapshot now = pack.snapshot().asOf(clock.nanos());
    if (lastOrders.noteDisconnect(pack.name())
        || !new PackCondition(now).isDisconnected()
        || !pack.controls().isDisconnected()) {
      disconnectAsOurs(pack, now, origin);
    }
  }

  /** It waits for no write of SetOp. */
  void disconnectForLostHeartbeat(Pack pack) throws FailureException {
    unfulfilled = true;
    disconnectAsOurs(
        pack, pack.snapshot().asOf(clock.nanos()), "the check of the Modbus heartbeat");
  }

  /**
   * A string that somebody else has disconnected is left alone, so that no repeated 1 can connect
   * it.
   */
  private void disconnectAsOurs(Pack pack, Snapshot now, String origin) throws FailureException {
    for (Snapshot string : SnapshotValues.strings(now)) {
      if (isDisconnectedByOthers(string)) {
        ownDisconnectNanos.remove(string.name());
      } else {
        ownDisconnectNanos.put(string.name(), clock.nanos());
      }
    }
    pack.controls().from(origin).disconnect();
  }

  /**
   * SetOp = 1. A refused change from 2 to 1 is not retried, or each repeated 1 would try to connect
   * over the trip.
   */
  synchronized void connect(Pack pack, boolean heartbeatForbids, String origin)
      throws FailureException {
    boolean changed = lastOrders.noteConnect(pack.name());
    unfulfilled |= changed;
    if (heartbeatForbids) {
      throw new FailureException("the controller's heartbeat is lost");
    } else if (changed) {
      pack.controls().from(origin).connect();
      ownDisconnectNanos.clear();
    } else {
      boolean all = true;
      for (Snapshot string : SnapshotValues.strings(pack.snapshot().asOf(clock.nanos()))) {
        all &= connectIfSound(string, origin);
      }
      if (unfulfilled && !all) {
        throw new FailureException("only a change from 2 to 1 connects it now");
      }
    }
    unfulfilled = false;
  }

  /**
   * Returns whether the string is connected or on its way. A string that is full or cold opens
   * again if the barred current flows, so that is tried once.
   */
  private boolean connectIfSound(Snapshot string, String origin) {
    PackCondition condition = new PackCondition(string);
    if (!condition.hasBarredDirection()) {
      connectedWhileBarred.remove(string.name());
    }
    Optional<Pack> pack = find(string);
    if (condition.isWanted()) {
      return true;
    } else if (pack.isEmpty()
        || condition.isTripped()
        || isDisconnectedByOthers(string)
        || connectedWhileBarred.contains(string.name())) {
      return false;
    }
    try {
      pack.get().controls().from(origin).connect();
    } catch (FailureException e) {
      unfulfilled = true;
      return false;
    }
    ownDisconnectNanos.remove(string.name());
    if (condition.hasBarredDirection()) {
      connectedWhileBarred.add(string.name());
    }
    return true;
  }

  /** A disconnect is ours only if the string's events show our order, and none after it. */
  private boolean isDisconnectedByOthers(Snapshot string) {
    PackCondition condition = new PackCondition(string);
    if (!condition.isDisconnected()) {
      return false;
    }
    Long own = ownDisconnectNanos.get(string.name());
    if (own == null || condition.hasDisconnectedItself()) {
      return true;
    }
    List<Event> since =
        find(string).map(Pack::events).orElse(List.of()).stream()
            .filter(event -> event.kind().equals(DISCONNECT_EVENT) && event.timeNanos() - own >= 0)
            .toList();
    return since.size() != 1 || since.get(0).timeNanos() - own > EVENT_NANOS;
  }

  private Optional<Pack> find(Snapshot string) {
    return Named.find(packs.get(), Pack.class, string.name());
  }
}
