package bms.mqtt;

import bms.api.Health;
import bms.api.Part;
import bms.api.device.Counters;
import bms.api.pack.Event;
import bms.api.pack.JsonViews;
import bms.api.pack.Pack;
import bms.api.pack.Snapshot;
import bms.api.time.Clock;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps a connection on a thread of its own, and sends what is due. No pack ever waits for it. */
final class MqttPublisher implements Part, AutoCloseable {
  static final String NAME = "mqtt";
  private static final Logger LOG = LoggerFactory.getLogger(MqttPublisher.class);
  private static final double LONGEST_PAUSE_SECONDS = 30;

  /**
   * A connection must last this long to end the back-off, or two gateways of one name would race.
   */
  private static final long STEADY_NANOS = Clock.toNanos(10);

  /** A long queue is interrupted after this many events, to see whether to stop. */
  private static final int BURST = 50;

  private static final long STOP_MILLIS = 3000;

  private final MqttSettings settings;
  private final Supplier<List<Pack>> packs;
  private final Clock clock;
  private final JsonViews views;
  private final Counters<MqttCounter> counters = new Counters<>(MqttCounter.class);
  private final EventQueue queue;
  private final StatePublisher statePublisher;
  private final RetainedMessages retained;
  private final DiscoveryAnnouncer announcer;
  private final HealthPublisher healthPublisher;
  private final CommandHandler commands;
  private final Semaphore newEvents = new Semaphore(0);
  private final Semaphore newState = new Semaphore(0);
  private final CountDownLatch stop = new CountDownLatch(1);
  private final Thread thread = new Thread(this::run, "bms-mqtt");
  private final Map<String, Snapshot.State> states = new HashMap<>();
  private final Set<String> told = new HashSet<>();
  private volatile Health health = new Health(Health.Status.STARTING, "it is connecting");

  MqttPublisher(
      MqttSettings settings,
      Supplier<List<Pack>> packs,
      JsonViews views,
      Clock clock,
      Path data,
      String version) {
    this.settings = settings;
    this.packs = packs;
    this.clock = clock;
    this.views = views;
    queue = new EventQueue(data.resolve("mqtt-queue"), settings.queueEvents(), counters);
    statePublisher = new StatePublisher(settings, packs, views, clock, counters);
    retained = new RetainedMessages(settings);
    announcer = new DiscoveryAnnouncer(settings, retained, version);
    healthPublisher = new HealthPublisher(settings, retained, views, clock);
    commands = new CommandHandler(settings.topics(), packs, counters);
    thread.setDaemon(true);
    thread.start();
  }

  /** On the listener's thread. The id lets a receiver drop an event that comes twice. */
  void accept(Snapshot snapshot) {
    List<EventQueue.QueuedEvent> pending = new ArrayList<>();
    for (Event event : snapshot.events()) {
      JsonObject json =
          JsonParser.parseString(views.event(event, snapshot.simulated())).getAsJsonObject();
      json.addProperty("id", UUID.randomUUID().toString());
      pending.add(new EventQueue.QueuedEvent(event.pack(), json.toString()));
    }
    if (!pending.isEmpty()) {
      statePublisher.publishSoon();
    }
    if (states.put(snapshot.name(), snapshot.state()) != snapshot.state() || !pending.isEmpty()) {
      wake(newState);
    }
    if (!pending.isEmpty()) {
      queue.add(pending);
      wake(newEvents);
    }
  }

  private static void wake(Semaphore sleeper) {
    sleeper.drainPermits();
    sleeper.release();
  }

  private void run() {
    double pause = 0;
    try {
      do {
        pause = attempt() ? 1 : Math.min(LONGEST_PAUSE_SECONDS, Math.max(1, 2 * pause));
        // The delay is random, so that many gateways do not reconnect at once.
      } while (!stop.await(
          Clock.toNanos(pause * ThreadLocalRandom.current().nextDouble(0.5, 1)),
          TimeUnit.NANOSECONDS));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Returns whether the connection was steady. */
  private boolean attempt() throws InterruptedException {
    OptionalLong since = OptionalLong.empty();
    try (BrokerConnection connection = new BrokerConnection(settings)) {
      connection.connect();
      since = OptionalLong.of(clock.nanos());
      counters.add(MqttCounter.CONNECTIONS);
      serve(connection);
    } catch (MqttException | GeneralSecurityException | IOException | RuntimeException e) {
      boolean steady = since.isPresent() && clock.nanos() - since.getAsLong() > STEADY_NANOS;
      if (steady) {
        told.clear();
      }
      counters.add(MqttCounter.FAILURES);
      health =
          new Health(
              Health.Status.NO_ANSWER,
              retained.noteFailure()
                  ? retained.refusal()
                  : ConnectionFailures.of(e, settings, since.isPresent()));
      if (stop.getCount() > 0 && told.add(health.reason())) {
        LOG.warn("{}", health.reason());
      }
      return steady;
    }
    return true;
  }

  private void serve(BrokerConnection connection) throws MqttException, InterruptedException {
    boolean subscriptionRefused = settings.commands() && !connection.listen(commands);
    statePublisher.begin(connection);
    connection.publish(settings.topics().availability(), BrokerConnection.ONLINE, 1, true);
    health =
        subscriptionRefused
            ? new Health(
                Health.Status.DEGRADED,
                "the broker does not let it subscribe to " + settings.topics().commands())
            : retained.isHoldingBack()
                ? new Health(Health.Status.DEGRADED, retained.refusal())
                : Health.OK;
    try (StateTimer timer = new StateTimer(statePublisher, connection, newState)) {
      if (told.add("connected")) {
        LOG.info("MQTT broker {}: connected as {}", settings.url(), settings.topics().clientId());
      }
      while (stop.getCount() > 0) {
        if (queue.size() > 0
            || newEvents.tryAcquire(StatePublisher.LOOK_NANOS, TimeUnit.NANOSECONDS)) {
          deliver(connection);
        }
        connection.requireOpen();
        timer.requireRunning();
        List<Snapshot> present =
            packs.get().stream().map(pack -> pack.snapshot().asOf(clock.nanos())).toList();
        announcer.follow(present);
        healthPublisher.follow(present);
        if (retained.advance(connection)) {
          // No state is retained, so the new entities have none yet.
          statePublisher.publishSoon();
        }
      }
      deliver(connection);
    }
  }

  /** One at a time, which keeps their order across any failure. */
  private void deliver(BrokerConnection connection) throws MqttException {
    for (int i = 0; i < BURST; i++) {
      Optional<EventQueue.QueuedEvent> queued = queue.first();
      if (queued.isEmpty()) {
        return;
      }
      connection.publish(
          settings.topics().of(queued.get().pack(), "event"), queued.get().payload(), 1, false);
      queue.remove(queued.get());
      counters.add(MqttCounter.EVENTS);
    }
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Health health() {
    return health.equals(Health.OK) && !queue.failure().isEmpty()
        ? new Health(Health.Status.DEGRADED, queue.failure())
        : health;
  }

  @Override
  public String description() {
    return "publishes to "
        + settings.url()
        + " as "
        + settings.topics().clientId()
        + "; events waiting: "
        + queue.size();
  }

  @Override
  public boolean simulated() {
    return false;
  }

  @Override
  public Map<String, Long> counters() {
    return counters.byName();
  }

  /** A thread that still waits for the broker ends by itself, when that times out. */
  @Override
  public void close() {
    stop.countDown();
    newEvents.release();
    commands.close();
    try {
      thread.join(STOP_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    queue.close();
  }
}
