package bms.web.routes;

import bms.api.FailureException;
import bms.api.Fault;
import bms.api.Words;
import bms.api.pack.Controls;
import bms.api.pack.Pack;
import bms.api.pack.Snapshot;
import bms.web.access.AccessGuard;
import bms.web.access.HttpStatusException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The routes that change a pack. The pack judges each order, and limits how often it closes. */
record OrderRoutes(GatewayView gateway, AccessGuard guard) {
  private static final Pattern CELL_RUN = Pattern.compile("([1-9]\\d{0,3})(?:-([1-9]\\d{0,3}))?");

  private interface Order {
    void give(Controls controls) throws FailureException;
  }

  /** What a reset did to one pack or string, by kinds of fault. */
  private record Reset(String name, List<String> cleared, List<String> remaining) {}

  void connect(HttpExchange exchange) throws HttpStatusException {
    give(exchange, commanded(exchange), Controls::connect);
  }

  void disconnect(HttpExchange exchange) throws HttpStatusException {
    give(exchange, commanded(exchange), Controls::disconnect);
  }

  void balance(HttpExchange exchange) throws HttpStatusException {
    // Asking for a parameter would wait for all of a form's body.
    if (exchange.request().getContentLengthLong() > 0
        || exchange.request().getHeader("Transfer-Encoding") != null) {
      throw new HttpStatusException(400, "give cells and for_s in the query, and no body");
    }
    Pack pack = commanded(exchange);
    String text =
        Objects.requireNonNullElse(exchange.request().getParameter("cells"), "")
            .toLowerCase(Locale.ROOT);
    double seconds = (double) exchange.whole("for_s", 600, 1, 86_400);
    if (text.equals("auto")) {
      give(exchange, pack, Controls::balanceAutomatically);
    } else {
      Set<Integer> cells = text.equals("off") ? Set.of() : cells(text);
      give(exchange, pack, controls -> controls.balance(cells, seconds));
    }
  }

  private static Set<Integer> cells(String text) throws HttpStatusException {
    Set<Integer> cells = new TreeSet<>();
    for (String part : text.split(",", -1)) {
      Matcher run = CELL_RUN.matcher(part.strip());
      int first = run.matches() ? Integer.parseInt(run.group(1)) : 0;
      int last = first == 0 || run.group(2) == null ? first : Integer.parseInt(run.group(2));
      if (first == 0 || last < first) {
        throw new HttpStatusException(
            400, "cells: " + Words.quote(text) + " is not off, auto, or cells such as 3,7-9");
      }
      IntStream.rangeClosed(first, last).forEach(cells::add);
    }
    return cells;
  }

  private Pack commanded(HttpExchange exchange) throws HttpStatusException {
    if (!guard.commands()) {
      throw new HttpStatusException(
          403, "a reset is the only change allowed here; set commands = true in bms.web.cfg");
    }
    return gateway.pack(exchange.name());
  }

  private static void give(HttpExchange exchange, Pack pack, Order order)
      throws HttpStatusException {
    try {
      order.give(controls(exchange, pack));
      exchange.response().setStatus(204);
    } catch (FailureException e) {
      throw new HttpStatusException(409, String.valueOf(e.getMessage()));
    }
  }

  private static Controls controls(HttpExchange exchange, Pack pack) throws FailureException {
    return pack.controls()
        .from("the page at " + Words.shortened(exchange.request().getRemoteAddr()));
  }

  /** A bank's strings are asked one by one, so that the reply can tell them apart. */
  void reset(HttpExchange exchange) throws HttpStatusException, IOException {
    Snapshot pack = gateway.now(gateway.pack(exchange.name()));
    boolean bank = !pack.strings().isEmpty();
    List<String> refusals = new ArrayList<>();
    List<Reset> resets = new ArrayList<>();
    for (Snapshot part : bank ? pack.strings() : List.of(pack)) {
      List<String> cleared = new ArrayList<>();
      List<String> remaining = new ArrayList<>();
      try {
        controls(exchange, running(part.name())).reset(fault -> cleared.add(fault.kind()));
      } catch (FailureException e) {
        refusals.add(String.valueOf(e.getMessage()));
        part.latches().stream().map(Fault::kind).forEach(remaining::add);
        cleared.forEach(remaining::remove);
      }
      resets.add(new Reset(part.name(), cleared, remaining));
    }
    Map<String, Object> reply = new LinkedHashMap<>();
    if (!refusals.isEmpty()) {
      exchange.response().setStatus(409);
      reply.put("error", Words.printable(String.join("; ", refusals)));
    }
    reply.put("cleared", all(resets, Reset::cleared));
    reply.put("remaining", all(resets, Reset::remaining));
    reply.put("strings", bank ? resets : List.of());
    exchange.json(reply);
  }

  private Pack running(String name) throws FailureException {
    return gateway
        .find(name)
        .orElseThrow(() -> new FailureException(name + ": no such string runs"));
  }

  private static List<String> all(List<Reset> resets, Function<Reset, List<String>> kinds) {
    return resets.stream().map(kinds).flatMap(List::stream).toList();
  }
}
