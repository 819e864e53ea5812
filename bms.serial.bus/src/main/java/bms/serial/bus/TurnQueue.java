package bms.serial.bus;

import bms.api.time.Clock;
import bms.api.time.Scheduler;
import bms.api.transport.SerialBus;
import bms.api.transport.SerialBus.Priority;
import bms.api.transport.TransportException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Decides who has the bus. Those who wait take it from a holder that has overstayed. */
final class TurnQueue {
  /** How long a holder may do nothing, or overrun an exchange, while others wait. */
  static final long IDLE_NANOS = Clock.toNanos(1);

  /**
   * A turn may last this many time-outs: enough for a retry, or for a read, an unlocking and a
   * write.
   */
  private static final int TIMEOUTS_PER_TURN = 3;

  /** How long a call to the port may overrun before those who wait give up. */
  static final long HUNG_PORT_NANOS = Clock.toNanos(5);

  /**
   * After this many urgent turns a normal one comes, so that orders to silent devices cannot stop
   * all polling.
   */
  static final int MOST_URGENT_IN_A_ROW = 4;

  /** One request for the bus. */
  static final class Ticket {
    private final CompletableFuture<Boolean> granted = new CompletableFuture<>();
    private long allowedNanos = SerialBus.TURN_NANOS;
  }

  private final Scheduler scheduler;
  private final Runnable onLostTurn;
  private final Deque<Ticket> urgent = new ArrayDeque<>();
  private final Deque<Ticket> normal = new ArrayDeque<>();
  private @Nullable Ticket holder;
  private long grantedNanos;
  private long expiryNanos;
  private int urgentInARow;
  private boolean inPort;
  private boolean closed;

  TurnQueue(Scheduler scheduler, Runnable onLostTurn) {
    this.scheduler = scheduler;
    this.onLostTurn = onLostTurn;
  }

  Ticket take(Priority priority) throws TransportException, InterruptedException {
    Ticket ticket = new Ticket();
    synchronized (this) {
      requireOpen();
      (priority == Priority.URGENT ? urgent : normal).add(ticket);
    }
    try {
      for (long next = review(ticket); !ticket.granted.isDone(); next = review(ticket)) {
        scheduler.await(ticket.granted, next);
      }
    } catch (InterruptedException | TransportException e) {
      release(ticket);
      throw e;
    }
    requireOpen();
    return ticket;
  }

  /**
   * Returns when to check again. That is within the idle time, before which no new holder can be
   * overdue.
   */
  private synchronized long review(Ticket waiting) throws TransportException {
    advance();
    long now = scheduler.nanos();
    if (inPort && now - expiryNanos >= 0 && !waiting.granted.isDone()) {
      throw new TransportException("the port hangs; unplug the adapter, and plug it in again");
    }
    return now + Math.min(expiryNanos - now, IDLE_NANOS);
  }

  /** Hands the bus on if it is free or overdue, but never during a call to the port. */
  private void advance() {
    long now = scheduler.nanos();
    if (inPort || !isAwaited() || (holder != null && now - expiryNanos < 0)) {
      return;
    } else if (holder != null) {
      onLostTurn.run();
    }
    boolean normalsTurn =
        !normal.isEmpty() && (urgent.isEmpty() || urgentInARow == MOST_URGENT_IN_A_ROW);
    urgentInARow = normalsTurn || normal.isEmpty() ? 0 : urgentInARow + 1;
    Ticket next = normalsTurn ? normal.remove() : urgent.remove();
    holder = next;
    grantedNanos = now;
    expiryNanos = now + IDLE_NANOS;
    next.granted.complete(true);
  }

  private boolean isAwaited() {
    return !urgent.isEmpty() || !normal.isEmpty();
  }

  /** Lets the holder begin an exchange with this time-out. */
  synchronized void begin(Ticket ticket, long timeoutNanos) throws TransportException {
    ticket.allowedNanos = Math.max(ticket.allowedNanos, TIMEOUTS_PER_TURN * timeoutNanos);
    if (holder == ticket && isAwaited() && scheduler.nanos() - grantedNanos > ticket.allowedNanos) {
      onLostTurn.run();
      release(ticket);
    }
    keep(ticket);
  }

  /** Starts the holder's idle time anew. */
  synchronized void keep(Ticket ticket) throws TransportException {
    requireOpen();
    if (holder != ticket) {
      throw new TransportException("its turn on the bus took too long, and has gone to the next");
    }
    expiryNanos = scheduler.nanos() + IDLE_NANOS;
  }

  /** Lets the holder call the port until then. Nobody else gets it before {@link #leavePort}. */
  synchronized void enterPort(Ticket ticket, long untilNanos) throws TransportException {
    keep(ticket);
    inPort = true;
    expiryNanos = untilNanos + HUNG_PORT_NANOS;
  }

  synchronized void leavePort() {
    inPort = false;
    expiryNanos = scheduler.nanos() + IDLE_NANOS;
    advance();
  }

  synchronized void release(Ticket ticket) {
    urgent.remove(ticket);
    normal.remove(ticket);
    if (holder == ticket) {
      holder = null;
      advance();
    }
  }

  synchronized void close() {
    closed = true;
    urgent.forEach(it -> it.granted.complete(false));
    normal.forEach(it -> it.granted.complete(false));
    urgent.clear();
    normal.clear();
  }

  private synchronized void requireOpen() throws TransportException {
    if (closed) {
      throw new TransportException("the transport was stopped or reconfigured");
    }
  }
}
