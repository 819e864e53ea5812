package bms.mqtt;

import bms.api.pack.JsonViews;
import bms.api.pack.ServiceLife;
import bms.api.pack.Snapshot;
import bms.api.time.Clock;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Keeps each pack's cell health retained, and clears it when the pack goes. One thread uses it. */
final class HealthPublisher {
  static final String LEAF = "health";

  private static final long PERIOD_NANOS = Clock.toNanos(900);

  /** A finding that comes and goes must not send a large message each time. */
  private static final long LEAST_GAP_NANOS = Clock.toNanos(10);

  /** A pack is also away while its bundle is swapped, and while the gateway stops. */
  private static final long GONE_NANOS = Clock.toNanos(30);

  /** The changes that are published without waiting a whole period. */
  private record Outline(int cells, List<String> findings, Optional<Instant> countedSince) {
    Outline(Snapshot pack) {
      this(
          pack.cellHealth().cells().size(),
          pack.findings().stream().map(it -> it.kind() + it.cell() + it.standing()).toList(),
          pack.serviceLife().flatMap(ServiceLife::countedSince));
    }
  }

  private record Sent(long nanos, Outline outline) {}

  private final MqttSettings settings;
  private final RetainedMessages retained;
  private final JsonViews views;
  private final Clock clock;
  private final Map<String, Sent> sent = new HashMap<>();
  private final Map<String, Long> seenNanos = new HashMap<>();

  HealthPublisher(MqttSettings settings, RetainedMessages retained, JsonViews views, Clock clock) {
    this.settings = settings;
    this.retained = retained;
    this.views = views;
    this.clock = clock;
  }

  void follow(List<Snapshot> packs) {
    long now = clock.nanos();
    for (Snapshot pack : packs) {
      seenNanos.put(pack.name(), now);
      if (settings.health() && hasHealth(pack) && isDue(pack)) {
        JsonObject json = JsonParser.parseString(views.health(pack)).getAsJsonObject();
        json.addProperty("time", clock.wallTime().truncatedTo(ChronoUnit.SECONDS).toString());
        put(pack.name(), json.toString());
        sent.put(pack.name(), new Sent(clock.nanos(), new Outline(pack)));
      }
    }
    seenNanos.values().removeIf(seen -> now - seen >= GONE_NANOS);
    for (String pack : List.copyOf(sent.keySet())) {
      if (!seenNanos.containsKey(pack)) {
        put(pack, "");
        sent.remove(pack);
      }
    }
  }

  /**
   * A bank has no cell health of its own. A starting pack must not replace the retained message.
   */
  private static boolean hasHealth(Snapshot pack) {
    return pack.serviceLife().isPresent() && pack.state() != Snapshot.State.STARTING;
  }

  private boolean isDue(Snapshot pack) {
    Sent last = sent.get(pack.name());
    if (last == null) {
      return true;
    }
    long age = clock.nanos() - last.nanos();
    return age >= PERIOD_NANOS
        || (age >= LEAST_GAP_NANOS && !last.outline().equals(new Outline(pack)));
  }

  private void put(String pack, String payload) {
    retained.put(RetainedMessages.Kind.HEALTH, settings.topics().of(pack, LEAF), payload);
  }
}
