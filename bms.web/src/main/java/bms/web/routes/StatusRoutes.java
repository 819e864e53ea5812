package bms.web.routes;

import bms.api.FailureException;
import bms.api.Words;
import bms.api.pack.Snapshot;
import bms.web.access.HttpStatusException;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** The routes that tell how things stand now. */
record StatusRoutes(GatewayView gateway) {
  void packs(HttpExchange exchange) throws IOException {
    exchange.text(HttpExchange.JSON, gateway.statuses());
  }

  void pack(HttpExchange exchange) throws HttpStatusException, IOException {
    exchange.text(
        HttpExchange.JSON, gateway.views().status(gateway.now(gateway.pack(exchange.name()))));
  }

  void cellHealth(HttpExchange exchange) throws HttpStatusException, IOException {
    exchange.text(
        HttpExchange.JSON, gateway.views().health(gateway.now(gateway.pack(exchange.name()))));
  }

  void settings(HttpExchange exchange) throws HttpStatusException, IOException {
    Snapshot pack = gateway.now(gateway.pack(exchange.name()));
    exchange.json(
        Map.of(
            "settings",
            new TreeMap<>(pack.settings()),
            "strings",
            pack.strings().stream().map(Snapshot::name).toList()));
  }

  void system(HttpExchange exchange) throws FailureException, IOException {
    JsonObject system = new JsonObject();
    // A pack that starts or stops meanwhile is in one of the two lists, or among the devices.
    Set<String> packs = new TreeSet<>();
    gateway.running().get().forEach(pack -> packs.add(pack.name()));
    system.add("devices", JsonParser.parseString(gateway.views().devices()));
    gateway.running().get().forEach(pack -> packs.add(pack.name()));
    system.add("packs", JsonText.tree(packs));
    system.add("bundles", JsonText.tree(BundleEntry.of(gateway.bundles().get())));
    exchange.json(system);
  }

  /** A pack that has tripped is being watched, so it is no reason to restart the gateway. */
  void health(HttpExchange exchange) throws IOException {
    Map<String, String> states = new TreeMap<>();
    List<Snapshot> packs = gateway.snapshots();
    boolean watched = !packs.isEmpty();
    for (Snapshot pack : packs) {
      Snapshot.State state = pack.state();
      states.put(pack.name(), Words.of(state));
      watched &= state != Snapshot.State.OFFLINE && state != Snapshot.State.STARTING;
    }
    exchange.response().setStatus(watched ? 200 : 503);
    exchange.json(Map.of("status", watched ? "ok" : "unwatched", "packs", states));
  }
}
