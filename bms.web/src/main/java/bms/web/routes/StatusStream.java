package bms.web.routes;

import bms.api.FailureException;
import bms.api.time.Clock;
import bms.web.access.AccessGuard;
import bms.web.access.HttpStatusException;
import bms.web.access.RequestSender;
import java.io.IOException;
import java.nio.charset.StandardCharsets;

/**
 * Server-sent events. Each stream takes the latest snapshots on its own thread, so a slow client
 * has no queue, and misses only its own updates.
 */
final class StatusStream {
  private static final long PERIOD_NANOS = Clock.toNanos(0.5);

  private final GatewayView gateway;
  private final AccessGuard guard;
  private final StreamSlots slots = new StreamSlots();
  private volatile boolean closed;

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
    try {
      while (!closed && !head && slots.isHeld(slot) && (known ? guard.isKnown(sender) : guard.mayRead(sender))) {
        exchange
            .response()
            .getOutputStream()
            .write(("data: " + gateway.statuses() + "\n\n").getBytes(StandardCharsets.UTF_8));
        exchange.response().flushBuffer();
        gateway.clock().sleepUntil(gateway.clock().nanos() + PERIOD_NANOS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  void close() {
    closed = true;
  }
}
