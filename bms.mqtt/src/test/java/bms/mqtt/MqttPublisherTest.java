package bms.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import bms.api.Health;
import bms.api.Level;
import bms.api.config.Settings;
import bms.api.pack.Event;
import bms.api.pack.Finding;
import bms.api.pack.JsonViews;
import bms.api.pack.Pack;
import bms.api.pack.Snapshot;
import bms.api.time.Clock;
import bms.testkit.ManualClock;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** The client at a broker, with a period of an hour, so that no state is sent by the period. */
@Timeout(60)
@Execution(ExecutionMode.CONCURRENT)
class MqttPublisherTest {
  private final FakePack rack = new FakePack("rack");
  private final FakePack van = new FakePack("van");
  private final FakePack bank = new FakePack("bank", rack);
  private final List<Pack> packs = new CopyOnWriteArrayList<>(List.of(rack, van, bank));
  private final ManualClock clock = new ManualClock();
  @TempDir Path folder;
  private FakeBroker broker;
  private MqttPublisher publisher;

  @BeforeEach
  void connect() throws Exception {
    broker = new FakeBroker();
    Map<String, ?> keys =
        Map.of("url", broker.url(), "gateway", "g", "periodSeconds", 3600, "commands", true);
    JsonViews views =
        FakePack.fake(
            JsonViews.class,
            (self, method, arguments) ->
                switch (method.getName()) {
                  case "status" -> ((Snapshot) arguments[0]).state().name();
                  case "health" -> "{about: '" + messages((Snapshot) arguments[0]) + "'}";
                  default -> "{}";
                });
    publisher =
        new MqttPublisher(
            MqttSettings.of(Settings.of("bms.mqtt", "", keys)),
            () -> packs,
            views,
            clock,
            folder,
            "1");
    await(() -> broker.heard.contains("bms/g/availability online"));
  }

  @AfterEach
  void close() throws Exception {
    publisher.close();
    broker.close();
  }

  private static void await(BooleanSupplier condition) throws InterruptedException {
    while (!condition.getAsBoolean()) {
      Thread.sleep(10);
    }
  }

  private static String messages(Snapshot pack) {
    return String.join("", pack.findings().stream().map(Finding::message).toList());
  }

  private void find(String message) {
    rack.findings.clear();
    rack.findings.add(new Finding("weak-cell", 1, Instant.EPOCH, message, true));
  }

  private void raiseEvent(int cell) {
    Event event =
        new Event(0, Instant.EPOCH, "rack", "cell-spread", Level.WARNING, OptionalInt.of(cell), "");
    publisher.accept(rack.snapshot(Snapshot.State.OK, List.of(event)));
  }

  private void assertStoppedSnapshotsAreNoticed() throws InterruptedException {
    rack.expiryNanos = clock.nanos() + Clock.toNanos(0.2);
    clock.advance(0.3);
    await(() -> broker.payloads("bms/g/rack/availability").size() == 2);
    assertThat(broker.payloads("bms/g/rack/availability")).containsExactly("online", "offline");
    assertThat(broker.payloads("bms/g/rack/state")).containsExactly("OK", "OFFLINE");
    assertThat(broker.payloads("bms/g/van/availability")).containsExactly("online");
  }

  @Test
  void aPackWhoseSnapshotsStopGoesOfflineAndComesBack() throws Exception {
    assertStoppedSnapshotsAreNoticed();

    rack.expiryNanos = Long.MAX_VALUE;
    await(() -> broker.payloads("bms/g/rack/availability").size() == 3);
    assertThat(broker.payloads("bms/g/rack/availability")).endsWith("online");
  }

  @Test
  void itGoesOfflineAlsoWhileTheDiskHangs() throws Exception {
    // Opening a pipe for writing waits until somebody reads it.
    String pipe = folder.resolve("mqtt-queue.new").toString();
    assertThat(new ProcessBuilder("mkfifo", pipe).start().waitFor()).isZero();
    Thread listener = new Thread(() -> raiseEvent(1));
    listener.start();
    try {
      await(() -> publisher.description().endsWith("events waiting: 1"));
      assertStoppedSnapshotsAreNoticed();
      assertThat(listener.isAlive()).isTrue();
    } finally {
      try (RandomAccessFile reader = new RandomAccessFile(pipe, "rw")) {
        listener.join();
        publisher.close();
      }
    }
  }

  @Test
  void aBurstOfEventsIsFollowedByOneState() throws Exception {
    for (int cell = 1; cell <= 20; cell++) {
      raiseEvent(cell);
      int sent = cell;
      await(() -> broker.payloads("bms/g/rack/event").size() == sent);
    }
    assertThat(broker.payloads("bms/g/rack/state")).hasSize(1);

    clock.advance(0.5);
    await(() -> broker.payloads("bms/g/bank/state").size() > 1);
    assertThat(broker.payloads("bms/g/rack/state")).hasSize(2);
  }

  @Test
  void aRetainedOrRedeliveredCommandIsIgnored() throws Exception {
    broker.publish("bms/g/rack/command", "connect", FakeBroker.RETAIN);
    broker.publish("bms/g/rack/command", "connect", 0);
    broker.publish("bms/g/rack/command", "disconnect", 0);
    broker.publish("bms/g/rack/command", "connect", FakeBroker.DUP);
    broker.publish("bms/g/rack/command", "reset", 0);
    await(() -> rack.orders.contains("reset"));

    assertThat(rack.orders).containsExactly("connect", "disconnect", "reset");
    assertThat(publisher.counters()).containsEntry("ignored_commands", 2L);
  }

  @Test
  void aDisconnectOnAHungDiskDelaysOnlyCommandsForTheSameString() throws Exception {
    rack.disk = new CountDownLatch(1);
    broker.publish("bms/g/rack/command", "disconnect", 0);
    broker.publish("bms/g/bank/command", "connect", 0);
    broker.publish("bms/g/van/command", "disconnect", 0);
    await(() -> !broker.payloads("bms/g/van/reply").isEmpty());
    assertStoppedSnapshotsAreNoticed();
    assertThat(bank.orders).isEmpty();

    rack.disk.countDown();
    await(() -> !broker.payloads("bms/g/bank/reply").isEmpty());
    assertThat(broker.payloads("bms/g/rack/reply"))
        .singleElement()
        .asString()
        .contains("\"ok\":false", "not saved");
  }

  @Test
  void aDiscoveryThatTheBrokerRefusesStopsNothingElseAndIsNamed() throws Exception {
    String rackConfig = "homeassistant/device/bms_g_rack/config";
    broker.largestBytes = 16_384;
    van.cells = 4;
    rack.cells = 96;
    await(() -> publisher.health().status() == Health.Status.DEGRADED);
    assertThat(publisher.health().reason())
        .contains("discovery message of", "max_packet_size")
        .doesNotContain("another gateway");
    broker.heard.clear();
    raiseEvent(1);
    clock.advance(1);
    await(() -> !broker.payloads("bms/g/rack/event").isEmpty());
    await(() -> !broker.payloads("bms/g/rack/state").isEmpty());
    bank.cells = 8;
    await(() -> !broker.payloads("homeassistant/device/bms_g_bank/config").isEmpty());
    assertThat(broker.refusals).hasValue(2);

    broker.largestBytes = Integer.MAX_VALUE;
    broker.dropClient();
    await(() -> !broker.payloads(rackConfig).isEmpty());
    assertThat(publisher.health()).isEqualTo(Health.OK);
  }

  @Test
  void healthIsRetainedRenewedSlowlyOrForAFindingAndClearedWithItsPack() throws Exception {
    String topic = "bms/g/rack/health";
    rack.life = Optional.of(FakePack.LIFE);
    await(() -> broker.retained.containsKey(topic));
    assertThat(broker.retained.get(topic)).contains("\"time\":");

    find("first words");
    clock.advance(10);
    await(() -> broker.retained.get(topic).contains("first words"));

    clock.advance(899);
    // Once another pack's health is out, the rack has been looked at too.
    van.life = Optional.of(FakePack.LIFE);
    await(() -> broker.retained.containsKey("bms/g/van/health"));
    find("other words");
    clock.advance(1);
    await(() -> broker.retained.get(topic).contains("other words"));
    assertThat(broker.payloads(topic)).hasSize(3);

    assertThat(broker.payloads("bms/g/bank/health")).isEmpty();

    packs.remove(rack);
    bank.life = Optional.of(FakePack.LIFE);
    await(() -> broker.retained.containsKey("bms/g/bank/health"));
    assertThat(broker.retained).as("it may only be restarting").containsKey(topic);
    clock.advance(30);
    await(() -> !broker.retained.containsKey(topic));
  }

  @Test
  void healthThatTheBrokerRefusesIsHeldBackAlsoWhenItShrinksALittle() throws Exception {
    broker.largestBytes = 16_384;
    find("x".repeat(20_000));
    rack.life = Optional.of(FakePack.LIFE);
    await(() -> publisher.health().status() == Health.Status.DEGRADED);
    assertThat(publisher.health().reason()).contains("health message of", "health = false");

    find("x".repeat(19_990));
    clock.advance(900);
    for (FakePack other : List.of(van, bank)) {
      other.life = Optional.of(FakePack.LIFE);
      await(() -> broker.retained.containsKey("bms/g/" + other.name() + "/health"));
    }
    assertThat(broker.refusals).hasValue(2);
  }

  @Test
  void aStateFollowsTheDiscovery() throws Exception {
    clock.advance(1);
    rack.cells = 4;
    await(() -> broker.payloads("bms/g/rack/state").size() == 2);
    assertThat(broker.heard)
        .map(message -> message.split(" ")[0])
        .containsSubsequence("homeassistant/device/bms_g_rack/config", "bms/g/rack/state");
  }
}
