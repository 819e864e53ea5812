package bms.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import bms.gateway.TestSite.Result;
import com.google.gson.JsonObject;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The demo, a CAN and a serial battery in real time, with clients on every outlet, and swaps. */
class SoakST extends PageFixture {
  private static final int MINUTES = 3 * TestSite.SCALE;
  private static final int MEGABYTE = 1_000_000;
  private static final List<String> BELOW_THE_PACKS =
      List.of(
          "bms.ata6870",
          "bms.smbus.battery",
          "bms.ps810",
          "bms.transport.sim",
          "bms.gauge",
          "bms.can.battery",
          "bms.serial.battery");
  private static final List<String> THE_REST =
      List.of("bms.core", "bms.history", "bms.web", "bms.sunspec", "bms.mqtt");

  private final Random random = new Random(11);
  private final AtomicLong streamed = new AtomicLong();
  private CompletableFuture<?> stream = CompletableFuture.completedFuture(null);
  private Broker broker;
  private long startNanos;
  private int swaps;

  @Test
  void heapThreadsDescriptorsAndDiskStayBounded() throws Exception {
    broker = new Broker(site, "allow_anonymous true");
    site.copyDemo();
    new BusBatteries(site).playSound();
    site.write("site/bms.history.cfg", "sizeMegabytes = 16");
    site.write("site/bms.sunspec.cfg", "port = 0", "units = rack:1");
    site.write(
        "site/bms.mqtt.cfg",
        "url = tcp://127.0.0.1:" + broker.port,
        "gateway = hall",
        "periodSeconds = 1");
    servePage();
    awaitClosed("rack");

    startNanos = System.nanoTime();
    runMinute(0);
    ProcessFootprint first = ProcessFootprint.of(gateway, site);
    long firstBytes = bytesBesideTheHistory();
    report(0, first);
    for (int minute = 1; minute < MINUTES; minute++) {
      runMinute(minute);
      // Pools grow and shrink, and a bundle's classes go only at a later collection.
      report(
          minute,
          TestSite.await(
              () -> ProcessFootprint.of(gateway, site),
              now ->
                  now.heapBytes() <= first.heapBytes() + 4 * MEGABYTE
                      && now.classLoaders() <= first.classLoaders() + 1
                      && now.threads() <= first.threads() + 6
                      && now.descriptors() <= first.descriptors() + 6));
      assertThat(bytesBesideTheHistory()).isLessThan(firstBytes + MEGABYTE / 2);
      assertThat(historyBytes()).isLessThan(16 * MEGABYTE);
    }

    awaitClosed("rack");
    assertThat(tell("devices").ok()).doesNotContainPattern("breaches=[1-9]");
    assertThat(Files.readAllLines(gateway.err())).noneMatch(line -> line.startsWith("ERROR"));
  }

  /** A swap would hide what an outlet or the core piles up, so the middle third spares them. */
  private void runMinute(int minute) throws Exception {
    List<String> bundles = new ArrayList<>(BELOW_THE_PACKS);
    bundles.addAll(3 * minute / MINUTES == 1 ? BELOW_THE_PACKS : THE_REST);
    Collections.shuffle(bundles, random);
    long end = startNanos + TimeUnit.MINUTES.toNanos(minute + 1);
    for (int i = 0; i < bundles.size(); i++) {
      long left = end - System.nanoTime();
      if (left < 0 && i > 0) {
        // A busy machine does fewer swaps, rather than a longer run.
        break;
      }
      long next = System.nanoTime() + left / (bundles.size() - i);
      String bundle = bundles.get(i);
      Result swap = tell("swap " + bundle + " --timeout 60");
      assertThat(swap.code()).as(swap.err()).isZero();
      swaps++;
      do {
        Thread.sleep(1000);
        poll();
      } while (next - System.nanoTime() > TimeUnit.SECONDS.toNanos(1));
      long events = streamed.get();
      assertThat(broker.next("bms/hall/rack/state")).contains("cells_V");
      TestSite.await(this::eventsOfTheStream, count -> count > events);
      assertThat(get("api/packs/rack/history").toString()).contains("voltage_V");
      TimeUnit.NANOSECONDS.sleep(next - System.nanoTime());
    }
    assertInService(BusBatteries.GARAGE, -BusBatteries.GARAGE_AMPERES);
    assertInService(BusBatteries.SHED, BusBatteries.SHED_AMPERES);
  }

  private void assertInService(String pack, double amperes) throws Exception {
    JsonObject status =
        awaitStatus(
            pack,
            it -> it.get("may_charge").getAsBoolean() && it.get("may_discharge").getAsBoolean());
    assertThat(status.get("current_A").getAsDouble()).isEqualTo(amperes);
    assertThat(latches(status)).isEmpty();
    assertThat(broker.next("bms/hall/" + pack + "/state")).contains("current_A");
    assertThat(get("api/packs/" + pack + "/history").toString()).contains("voltage_V");
  }

  private void poll() throws Exception {
    findPage();
    eventsOfTheStream();
    assertThat(send("GET", "metrics").body()).contains("cell_voltage_volts");
    String port = lastLogged("listens on 127.0.0.1, port (\\d+)");
    String mbpoll = "mbpoll -0 -1 -q -o 10 -a 1 -r 40000 -c 125 -t 4:hex -p " + port + " 127.0.0.1";
    assertThat(site.launch(List.of(mbpoll.split(" "))).end().ok()).contains("0x5375");
  }

  /** Opens the stream again if it has ended, as a browser does. */
  private long eventsOfTheStream() {
    if (stream.isDone()) {
      stream =
          client
              .sendAsync(
                  HttpRequest.newBuilder(page.resolve("api/live"))
                      .version(HttpClient.Version.HTTP_1_1)
                      .build(),
                  HttpResponse.BodyHandlers.ofLines())
              .thenAcceptAsync(reply -> count(reply.body()), task -> new Thread(task).start());
    }
    return streamed.get();
  }

  private void count(Stream<String> lines) {
    lines.filter(line -> line.startsWith("data:")).forEach(line -> streamed.incrementAndGet());
  }

  private long historyBytes() {
    return Stream.of("", "-wal", "-shm")
        .mapToLong(suffix -> ProcessFootprint.bytes(site.path("data/history.db" + suffix).toFile()))
        .sum();
  }

  private long bytesBesideTheHistory() {
    return Stream.of(site.path("data").toFile().listFiles())
        .filter(file -> !file.getName().matches("history\\.db(-wal|-shm)?"))
        .mapToLong(ProcessFootprint::bytes)
        .sum();
  }

  private void report(int minute, ProcessFootprint footprint) {
    System.out.printf(
        Locale.ROOT,
        "Minute %d: %d swaps, %s, %d bytes of history, %d of other files%n",
        minute + 1,
        swaps,
        footprint,
        historyBytes(),
        bytesBesideTheHistory());
  }
}
