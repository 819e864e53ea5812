package bms.web.routes;

import bms.api.FailureException;
import bms.api.time.Clock;
import bms.web.access.AccessGuard;
import bms.web.access.HttpStatusException;
import bms.web.access.RequestSender;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/**
 * Server-sent events. Each stream takes the latest snapshots on its own thread, so a slow client
 * has no queue, and misses only its own updates.
 */
final class StatusStream {
  private static final long PAUSE_NANOS = Clock.toNanos(0.1);
  private static final int PAUSES_PER_MESSAGE = 5;

  private final GatewayView gateway;
  private final AccessGuard guard;
  private final StreamSlots slots = new StreamSlots();

  /** Each stream holds the read lock, so the write lock is free once all have ended. */
  private final ReadWriteLock open = new ReentrantReadWriteLock();

  private volatile String closingReason = "";

  StatusStream(GatewayView gateway, AccessGuard guard) {
    this.gateway = gateway;
    this.guard = guard;
  }

  void stream(HttpExchange exchange) throws HttpStatusException, FailureException, IOException {
    Object slot = slots.take(gateway.clock().nanos());
    try {
      send(exchange, slot);
    } finally {
      slots.release(slot);
    }
  }

  /** A stream ends with the session or token that it began with, even where reading needs none. */
  private void send(HttpExchange exchange, Object slot) throws FailureException, IOException {
    RequestSender sender = exchange.sender();
    boolean known = guard.isKnown(sender);
    exchange.response().setContentType("text/event-stream; charset=utf-8");
    exchange.response().setHeader("X-Accel-Buffering", "no");
    boolean head = exchange.request().getMethod().equals("HEAD");
    open.readLock().lock();
    try {
      while (closingReason.isEmpty()
          && !head
          && slots.isHeld(slot)
          && (known ? guard.isKnown(sender) : guard.mayRead(sender))) {
        String statuses = gateway.statuses();
        // Packs may have stopped while these were gathered.
        if (closingReason.isEmpty()) {
          write(exchange, "data: " + statuses);
        }
        for (int i = 0; i < PAUSES_PER_MESSAGE && closingReason.isEmpty(); i++) {
          gateway.clock().sleepUntil(gateway.clock().nanos() + PAUSE_NANOS);
        }
      }
      if (!closingReason.isEmpty() && !head) {
        write(exchange, "event: closing\ndata: " + closingReason);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      open.readLock().unlock();
    }
  }

  private static void write(HttpExchange exchange, String event) throws IOException {
    exchange.response().getOutputStream().write((event + "\n\n").getBytes(StandardCharsets.UTF_8));
    exchange.response().flushBuffer();
  }

  /** No stream sends packs after this. It waits for nothing, since outputs are about to open. */
  void end(String reason) {
    closingReason = reason;
  }

  /** Gives the streams a moment to say why they end. One that has stalled is not waited for. */
  void close() {
    if (closingReason.isEmpty()) {
      end(gateway.closingReason());
    }
    try {
      if (open.writeLock().tryLock(3 * PAUSE_NANOS, TimeUnit.NANOSECONDS)) {
        open.writeLock().unlock();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
