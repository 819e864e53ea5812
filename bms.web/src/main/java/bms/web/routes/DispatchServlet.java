package bms.web.routes;

import bms.api.FailureException;
import bms.api.Words;
import bms.api.device.Counters;
import bms.web.access.AccessGuard;
import bms.web.access.HttpStatusException;
import bms.web.access.RequestSender;
import jakarta.servlet.GenericServlet;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Takes every request: it judges, limits and routes it. */
@SuppressWarnings("serial") // No container stores a whiteboard servlet.
public final class DispatchServlet extends GenericServlet {
  private static final int MOST_REQUESTS = 32;

  /**
   * No other client may keep these waiting: the check of health, and a disconnect with the sign-in
   * that it needs. Their replies are small. Streams have slots of their own.
   */
  private static final Set<String> WITHOUT_SLOT =
      Set.of("/health", "/api/packs/{name}/disconnect", "/api/session", "/api/live");

  private static final int LONGEST_QUERY = 1000;
  private static final int LONGEST_BODY = 1024;
  private static final Map<String, String> HEADERS =
      Map.of(
          "Content-Security-Policy",
          "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src"
              + " 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
          "X-Content-Type-Options",
          "nosniff",
          "Cross-Origin-Resource-Policy",
          "same-origin",
          "Referrer-Policy",
          "same-origin",
          "Cache-Control",
          "no-store");

  enum WebCounter {
    REQUESTS,
    REFUSED,
    FAILURES
  }

  private final Counters<WebCounter> counters = new Counters<>(WebCounter.class);
  private final Semaphore requests = new Semaphore(MOST_REQUESTS);
  private final AccessGuard guard;
  private final StatusStream statusStream;
  private final RouteTable routes;

  public DispatchServlet(GatewayView gateway, AccessGuard guard) {
    this.guard = guard;
    statusStream = new StatusStream(gateway, guard);
    routes = new RouteTable(gateway, guard, statusStream);
  }

  @Override
  public void service(ServletRequest anyRequest, ServletResponse anyResponse) throws IOException {
    HttpServletRequest request = (HttpServletRequest) anyRequest;
    HttpServletResponse response = (HttpServletResponse) anyResponse;
    HttpExchange exchange = new HttpExchange(request, response, RequestSender.of(request), "");
    counters.add(WebCounter.REQUESTS);
    HEADERS.forEach(response::setHeader);
    try {
      answer(exchange);
    } catch (HttpStatusException e) {
      refuse(exchange, WebCounter.REFUSED, e.status, e.getMessage());
    } catch (FailureException e) {
      refuse(exchange, WebCounter.FAILURES, 503, e.getMessage());
    } catch (IOException e) {
      LoggerFactory.getLogger(DispatchServlet.class).debug("A client has gone", e);
    } catch (RuntimeException e) {
      LoggerFactory.getLogger(DispatchServlet.class)
          .warn("A request failed with {}", Words.printable(e.toString()));
      refuse(
          exchange,
          WebCounter.FAILURES,
          500,
          "the request failed; the gateway's log has the cause");
    }
  }

  private void answer(HttpExchange exchange)
      throws HttpStatusException, FailureException, IOException {
    HttpServletRequest request = exchange.request();
    guard.admit(exchange.sender());
    requireSmall(request);
    if (request.getPathInfo() == null && !request.getRequestURI().endsWith("/")) {
      exchange.response().setStatus(301);
      exchange
          .response()
          .setHeader("Location", request.getContextPath() + request.getServletPath() + "/");
      return;
    }
    RouteTable.Found found =
        routes.find(
            request.getMethod(),
            Objects.requireNonNullElse(request.getPathInfo(), "/"),
            exchange.response());
    if (!found.route().open()) {
      guard.authorise(exchange.sender());
    }
    boolean needsSlot = !WITHOUT_SLOT.contains(found.route().path());
    if (needsSlot && !requests.tryAcquire()) {
      throw new HttpStatusException(429, "too many requests are open; try again");
    }
    try {
      found
          .route()
          .handler()
          .handle(new HttpExchange(request, exchange.response(), exchange.sender(), found.name()));
    } finally {
      if (needsSlot) {
        requests.release();
      }
    }
  }

  /** No route reads a body. */
  private static void requireSmall(HttpServletRequest request) throws HttpStatusException {
    String query = Objects.requireNonNullElse(request.getQueryString(), "");
    if (request.getContentLengthLong() > LONGEST_BODY) {
      throw new HttpStatusException(413, "no request here takes a body");
    } else if (query.length() > LONGEST_QUERY
        || !query.replace("%2C", ",").matches("[\\w=&.,+-]*")) {
      throw new HttpStatusException(
          400, "the query is too long, or holds more than names and numbers");
    }
  }

  private void refuse(HttpExchange exchange, WebCounter count, int status, @Nullable String message)
      throws IOException {
    counters.add(count);
    if (!exchange.response().isCommitted()) {
      exchange.response().setStatus(status);
      if (status == 401) {
        exchange.response().setHeader("WWW-Authenticate", "Bearer");
      }
      exchange.json(Map.of("error", String.valueOf(message)));
    }
  }

  public Map<String, Long> counters() {
    return counters.byName();
  }

  /** Ends the streams while the packs still run, so that the page keeps all their last values. */
  public void gatewayStops() {
    statusStream.end("The gateway was stopped.");
  }

  public void close() {
    statusStream.close();
  }
}
