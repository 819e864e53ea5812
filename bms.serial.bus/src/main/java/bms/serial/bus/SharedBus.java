package bms.serial.bus;

import bms.api.device.Counters;
import bms.api.time.Clock;
import bms.api.time.Scheduler;
import bms.api.transport.SerialBus;
import bms.api.transport.TransportException;
import bms.serial.bus.TurnQueue.Ticket;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Predicate;

/** Lets several devices share one port. It has no thread: each exchange runs on its caller's. */
public final class SharedBus implements SerialBus, AutoCloseable {
  /** A reply may pause this long. JBD boards pause for up to 150 ms. */
  static final long PAUSE_NANOS = Clock.toNanos(0.2);

  /** A line that has not fallen quiet by then never will, so the request goes out anyway. */
  static final long LONGEST_BUSY_NANOS = Clock.toNanos(0.5);

  private enum BusCounter {
    EXCHANGES,
    TIMEOUTS,
    ECHOES,
    DISCARDED_BYTES,
    BUSY_LINE,
    LOST_TURNS
  }

  private final String name;
  private final int baud;
  private final SerialWire wire;
  private final Scheduler scheduler;
  private final TurnQueue turns;
  private final Counters<BusCounter> counters = new Counters<>(BusCounter.class);
  private final LateReplies lateReplies = new LateReplies();
  private volatile long lastTrafficNanos;

  public SharedBus(String name, int baud, SerialWire wire, Scheduler scheduler) {
    this.name = name;
    this.baud = baud;
    this.wire = wire;
    this.scheduler = scheduler;
    turns = new TurnQueue(scheduler, () -> counters.add(BusCounter.LOST_TURNS));
    lastTrafficNanos = scheduler.nanos();
  }

  @Override
  public Turn take(Priority priority) throws TransportException, InterruptedException {
    Ticket ticket = turns.take(priority);
    return new Turn() {
      @Override
      public byte[] exchange(byte[] request, Timing timing, Predicate<byte[]> complete)
          throws TransportException, InterruptedException {
        turns.begin(ticket, timing.timeoutNanos());
        awaitQuiet(ticket, request, request.length == 0 ? 0 : timing.gapNanos());
        counters.add(BusCounter.EXCHANGES);
        long sent = request.length == 0 ? scheduler.nanos() : send(ticket, request, timing);
        return listen(ticket, request, sent + timing.timeoutNanos(), timing, complete);
      }

      @Override
      public OptionalLong unansweredNanos(byte[] request, long sinceNanos) {
        return lateReplies.unansweredNanos(request, sinceNanos);
      }

      @Override
      public void close() {
        turns.release(ticket);
      }
    };
  }

  /** Drops what arrives until the gap has passed. A late reply is given its pauses too. */
  private void awaitQuiet(Ticket ticket, byte[] request, long gapNanos)
      throws TransportException, InterruptedException {
    long now = scheduler.nanos();
    boolean asks = request.length > 0;
    long held = asks ? lateReplies.earliestNanos(request, now) : now;
    long earliest = held - now > 0 ? held + gapNanos : now;
    long latest = earliest + gapNanos + LONGEST_BUSY_NANOS;
    long quietNanos = gapNanos;
    while (true) {
      int dropped = read(ticket, later(earliest, lastTrafficNanos + quietNanos)).length;
      counters.add(BusCounter.DISCARDED_BYTES, dropped);
      if (dropped == 0) {
        return;
      } else if (scheduler.nanos() - latest >= 0) {
        counters.add(BusCounter.BUSY_LINE);
        return;
      } else if (asks && lateReplies.isOutstanding()) {
        quietNanos = Math.max(gapNanos, PAUSE_NANOS);
      }
    }
  }

  /** Returns when the last byte will have left. */
  private long send(Ticket ticket, byte[] request, Timing timing) throws TransportException {
    turns.enterPort(ticket, scheduler.nanos());
    try {
      long began = scheduler.nanos();
      wire.write(request);
      long end = scheduler.nanos() + SerialBus.wireNanos(request.length, baud);
      lastTrafficNanos = end;
      lateReplies.sent(request, began, end, timing.timeoutNanos());
      return end;
    } finally {
      turns.leavePort();
    }
  }

  private byte[] listen(
      Ticket ticket, byte[] request, long beginsBy, Timing timing, Predicate<byte[]> complete)
      throws TransportException, InterruptedException {
    long latest = beginsBy + SerialBus.wireNanos(2L * timing.replyBytes(), baud) + PAUSE_NANOS;
    long deadline = beginsBy;
    HeardBytes heard = new HeardBytes(request);
    boolean done = false;
    for (boolean last = false; !done && !last && !heard.isFull(); ) {
      // A thread that was held up still reads what has come meanwhile.
      last = scheduler.nanos() - latest >= 0;
      byte[] piece = read(ticket, deadline);
      last |= piece.length == 0;
      heard.add(piece);
      if (piece.length > 0) {
        done = complete.test(heard.bytes());
      }
      long paused = lastTrafficNanos + Math.min(PAUSE_NANOS, latest - lastTrafficNanos);
      deadline = heard.length() == 0 ? beginsBy : later(beginsBy, paused);
    }
    turns.keep(ticket);
    if (request.length > 0) {
      // Half a reply's length is a damaged reply rather than noise, so no other will come.
      lateReplies.ended(done || heard.length() > timing.replyBytes() / 2, scheduler.nanos());
    }
    counters.add(BusCounter.ECHOES, heard.hadEcho() ? 1 : 0);
    counters.add(BusCounter.TIMEOUTS, done ? 0 : 1);
    return heard.bytes();
  }

  private byte[] read(Ticket ticket, long deadlineNanos)
      throws TransportException, InterruptedException {
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    turns.enterPort(ticket, later(scheduler.nanos(), deadlineNanos));
    try {
      byte[] piece = wire.read(deadlineNanos);
      if (piece.length > 0) {
        lastTrafficNanos = scheduler.nanos();
      }
      return piece;
    } finally {
      turns.leavePort();
    }
  }

  private static long later(long oneNanos, long otherNanos) {
    return oneNanos - otherNanos > 0 ? oneNanos : otherNanos;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public int baud() {
    return baud;
  }

  public Map<String, Long> counters() {
    return counters.byName();
  }

  /** Ends every turn and every wait for one. The port is its owner's to close. */
  @Override
  public void close() {
    turns.close();
  }
}
