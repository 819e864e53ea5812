package bms.mqtt;

import bms.api.device.Counters;
import bms.api.pack.JsonViews;
import bms.api.pack.Pack;
import bms.api.pack.Snapshot;
import bms.api.time.Clock;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.eclipse.paho.client.mqttv3.MqttException;

/** Publishes the packs' present states. A state is never queued for later. */
final class StatePublisher {
  /** How often it looks at the packs by itself, and the least time between states after events. */
  static final long LOOK_NANOS = Clock.toNanos(0.5);

  /** What a receiver must learn at once, whatever the period. */
  private record Permissions(Snapshot.State state, boolean mayCharge, boolean mayDischarge) {
    Permissions(Snapshot pack) {
      this(pack.state(), pack.mayCharge(), pack.mayDischarge());
    }
  }

  private final Clock clock;
  private final MqttSettings settings;
  private final Supplier<List<Pack>> packs;
  private final JsonViews views;
  private final Counters<MqttCounter> counters;

  /** What this connection has been told of each pack. */
  private final Map<String, String> availability = new HashMap<>();

  private final Map<String, Permissions> published = new HashMap<>();
  private volatile boolean wantedSoon;
  private long publishedNanos;
  private long dueNanos;

  StatePublisher(
      MqttSettings settings,
      Supplier<List<Pack>> packs,
      JsonViews views,
      Clock clock,
      Counters<MqttCounter> counters) {
    this.settings = settings;
    this.packs = packs;
    this.views = views;
    this.clock = clock;
    this.counters = counters;
  }

  /** A broker that has restarted may have lost what it retained. */
  void begin(BrokerConnection connection) throws MqttException {
    availability.replaceAll((pack, told) -> "");
    publish(connection);
    dueNanos = clock.nanos() + Clock.toNanos(settings.periodSeconds());
  }

  /** Has the states sent before their period is over. Any thread may call it. */
  void publishSoon() {
    wantedSoon = true;
  }

  /**
   * A pack whose snapshots have stopped sends no notice, so each snapshot is judged at the present
   * time.
   */
  void publishIfDue(BrokerConnection connection) throws MqttException {
    long late = clock.nanos() - dueNanos;
    if (late >= 0) {
      long period = Clock.toNanos(settings.periodSeconds());
      dueNanos += (late / period + 1) * period;
    }
    if (late >= 0
        || (wantedSoon && clock.nanos() - publishedNanos >= LOOK_NANOS)
        || havePermissionsChanged()) {
      publish(connection);
    }
  }

  long nanosToNextLook() {
    return Math.min(LOOK_NANOS, dueNanos - clock.nanos());
  }

  private boolean havePermissionsChanged() {
    Map<String, Permissions> present = new HashMap<>();
    packs.get().forEach(pack -> present.put(pack.name(), new Permissions(now(pack))));
    return !present.equals(published);
  }

  private Snapshot now(Pack pack) {
    return pack.snapshot().asOf(clock.nanos());
  }

  private void publish(BrokerConnection connection) throws MqttException {
    wantedSoon = false;
    publishedNanos = clock.nanos();
    published.clear();
    Set<String> gone = new HashSet<>(availability.keySet());
    for (Pack pack : packs.get()) {
      gone.remove(pack.name());
      Snapshot snapshot = now(pack);
      published.put(pack.name(), new Permissions(snapshot));
      boolean read =
          snapshot.state() != Snapshot.State.OFFLINE && snapshot.state() != Snapshot.State.STARTING;
      connection.publish(
          settings.topics().of(pack.name(), "state"), views.status(snapshot), 0, false);
      counters.add(MqttCounter.STATES);
      tell(connection, pack.name(), read ? BrokerConnection.ONLINE : BrokerConnection.OFFLINE);
    }
    for (String pack : gone) {
      tell(connection, pack, BrokerConnection.OFFLINE);
    }
  }

  private void tell(BrokerConnection connection, String pack, String word) throws MqttException {
    if (!word.equals(availability.put(pack, word))) {
      connection.publish(settings.topics().of(pack, "availability"), word, 1, true);
    }
  }
}
