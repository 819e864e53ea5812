package bms.web.routes;

import bms.api.FailureException;
import bms.web.access.AccessGuard;
import bms.web.access.HttpStatusException;
import bms.web.metrics.PrometheusMetrics;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Every address that answers, as the OpenAPI description has them. */
final class RouteTable {
  private static final Pattern NAMED = Pattern.compile("(/api/(?:packs|blackboxes)/)([^/]+)(.*)");

  /** Answers a request. */
  interface Handler {
    void handle(HttpExchange exchange) throws HttpStatusException, FailureException, IOException;
  }

  /** An open route needs no token, and reveals nothing about a pack. */
  record Route(String method, String path, boolean open, Handler handler) {}

  record Found(Route route, String name) {}

  private final List<Route> routes = new ArrayList<>();

  RouteTable(GatewayView gateway, AccessGuard guard, StatusStream statusStream) {
    StatusRoutes status = new StatusRoutes(gateway);
    HistoryRoutes history = new HistoryRoutes(gateway);
    EventRoutes events = new EventRoutes(gateway);
    BlackBoxRoutes boxes = new BlackBoxRoutes(gateway);
    OrderRoutes orders = new OrderRoutes(gateway, guard);
    SessionRoutes session = new SessionRoutes(guard);
    get("/api/packs", status::packs);
    get("/api/packs/{name}", status::pack);
    get("/api/packs/{name}/settings", status::settings);
    get("/api/packs/{name}/health", status::cellHealth);
    ConditionRoutes condition = new ConditionRoutes(gateway);
    get("/api/packs/{name}/health/history", condition::healthHistory);
    get("/api/packs/{name}/inverters", condition::inverters);
    get("/api/packs/{name}/report", condition::report);
    get("/api/packs/{name}/events", events::events);
    get("/api/packs/{name}/event-kinds", events::kinds);
    get("/api/packs/{name}/marks", events::marks);
    get("/api/packs/{name}/history/log", history::log);
    get("/api/history", history::packs);
    get("/api/packs/{name}/history", history::history);
    routes.add(new Route("POST", "/api/packs/{name}/reset", false, orders::reset));
    routes.add(new Route("POST", "/api/packs/{name}/connect", false, orders::connect));
    routes.add(new Route("POST", "/api/packs/{name}/disconnect", false, orders::disconnect));
    routes.add(new Route("POST", "/api/packs/{name}/balance", false, orders::balance));
    get("/api/blackboxes", boxes::trips);
    get("/api/blackboxes/{number}", boxes::blackBox);
    get("/api/blackboxes/{number}/log", boxes::log);
    get("/api/blackboxes/{number}/limits", boxes::limits);
    get("/api/system", status::system);
    get("/api/live", statusStream::stream);
    get("/health", status::health);
    PrometheusMetrics.Scraper metrics = new PrometheusMetrics.Scraper();
    get(
        "/metrics",
        exchange ->
            exchange.bytes(
                PrometheusMetrics.TYPE, metrics.scrape(gateway.views(), gateway::snapshots)));
    routes.add(new Route("GET", "/api/session", true, session::show));
    routes.add(new Route("POST", "/api/session", false, session::open));
    routes.add(new Route("DELETE", "/api/session", false, session::close));
    routes.add(new Route("GET", "/", true, StaticFiles.file("page/index.html")));
    routes.add(new Route("GET", "/api/openapi.json", true, StaticFiles.file("openapi.json")));
  }

  private void get(String path, Handler handler) {
    routes.add(new Route("GET", path, false, handler));
  }

  List<Route> all() {
    return List.copyOf(routes);
  }

  Found find(String method, String path, HttpServletResponse response) throws HttpStatusException {
    Matcher named = NAMED.matcher(path);
    boolean hasName = named.matches();
    String pattern =
        hasName
            ? named.group(1)
                + (path.startsWith("/api/packs") ? "{name}" : "{number}")
                + named.group(3)
            : path;
    List<Route> here =
        StaticFiles.at(path)
            .map(file -> List.of(new Route("GET", path, true, file)))
            .orElseGet(() -> routes.stream().filter(it -> it.path().equals(pattern)).toList());
    for (Route route : here) {
      if (route.method().equals(method.equals("HEAD") ? "GET" : method)) {
        return new Found(route, hasName ? named.group(2) : "");
      }
    }
    if (here.isEmpty()) {
      throw new HttpStatusException(
          404, "there is nothing at this address; /api/openapi.json lists what there is");
    }
    String allowed = here.stream().map(Route::method).collect(Collectors.joining(", "));
    response.setHeader("Allow", allowed);
    throw new HttpStatusException(405, "this address takes only " + allowed);
  }
}
