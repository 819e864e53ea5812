package bms.web.routes;

import bms.api.FailureException;
import bms.web.access.AccessGuard;
import bms.web.access.RequestSender;
import bms.web.access.Sessions;
import java.io.IOException;
import java.util.Map;

/** Trades the token for a cookie, since a page cannot put a header on a stream or a download. */
record SessionRoutes(AccessGuard guard) {
  void show(HttpExchange exchange) throws FailureException, IOException {
    exchange.json(
        Map.of(
            "signed_in",
            guard.isKnown(exchange.sender()),
            "may_read",
            guard.mayRead(exchange.sender()),
            "commands",
            guard.commands()));
  }

  /** Only the token opens a session. Otherwise a copied cookie could open one that outlasts it. */
  void open(HttpExchange exchange) throws FailureException {
    if (exchange.sender().bearer().isEmpty()) {
      exchange.response().setStatus(204);
    } else {
      guard.sessions().close(exchange.sender().cookie());
      setCookie(exchange, guard.sessions().open(), Sessions.LIFE_SECONDS);
    }
  }

  void close(HttpExchange exchange) {
    guard.sessions().close(exchange.sender().cookie());
    setCookie(exchange, "", 0);
  }

  /**
   * Without a path it holds for the folder of this address, which is the API wherever that is
   * mounted.
   */
  private static void setCookie(HttpExchange exchange, String value, int seconds) {
    boolean secure = exchange.sender().secure() || exchange.sender().origin().startsWith("https:");
    exchange
        .response()
        .setHeader(
            "Set-Cookie",
            RequestSender.cookieName(exchange.request())
                + "="
                + value
                + "; Max-Age="
                + seconds
                + "; HttpOnly; SameSite=Strict"
                + (secure ? "; Secure" : ""));
    exchange.response().setStatus(204);
  }
}
