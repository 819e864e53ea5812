package bms.web.routes;

import bms.api.FailureException;
import bms.api.Named;
import bms.api.Words;
import bms.api.history.History;
import bms.api.pack.Inverter;
import bms.api.pack.JsonViews;
import bms.api.pack.Pack;
import bms.api.pack.PackReports;
import bms.api.pack.Snapshot;
import bms.api.time.Clock;
import bms.web.access.HttpStatusException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** The gateway as the page sees it. Packs and the history may come and go between two calls. */
public record GatewayView(
    Supplier<List<Pack>> running,
    Supplier<Optional<History>> recorder,
    Supplier<List<Inverter>> inverters,
    JsonViews views,
    PackReports reports,
    Clock clock,
    Supplier<List<BundleStatus>> bundles) {
  /** A bundle, and whether it runs. */
  public record BundleStatus(String name, String version, boolean active) {}

  /** Every pack as of now, by name. */
  List<Snapshot> snapshots() {
    return running.get().stream().sorted(Comparator.comparing(Pack::name)).map(this::now).toList();
  }

  /** All that is shown as the present comes through here, so no value outlives its stale limit. */
  Snapshot now(Pack pack) {
    return pack.snapshot().asOf(clock.nanos());
  }

  Optional<Pack> find(String name) {
    return Named.find(running.get(), Pack.class, name);
  }

  Pack pack(String name) throws HttpStatusException {
    return find(name)
        .orElseThrow(() -> new HttpStatusException(404, "no pack is called " + Words.quote(name)));
  }

  History history() throws FailureException {
    return recorder
        .get()
        .orElseThrow(
            () -> new FailureException("this needs the bundle bms.history, which is not running"));
  }

  /** Why the page's server is closing, as far as the bundles tell. */
  String closingReason() {
    return bundles.get().stream().anyMatch(it -> it.name().equals("bms.core") && !it.active())
        ? "The bundle bms.core, which runs the packs, was stopped."
        : "The page's server was stopped.";
  }

  String statuses() {
    return snapshots().stream().map(views::status).collect(Collectors.joining(",", "[", "]"));
  }
}
