package bms.gateway.outlets;

import static org.assertj.core.api.Assertions.assertThat;

import bms.gateway.Broker;
import bms.gateway.Broker.Message;
import bms.gateway.GatewayFixture;
import bms.gateway.TestSite;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The demo's rack, as mbpoll and mosquitto see it. Addresses in model 802 count from 40070. */
class OutletsST extends GatewayFixture {
  private static final String RACK = "bms/hall%2F%231/rack/";

  private Broker broker;
  private TestSite.Running gateway;
  private Callable<List<Message>> heard;
  private String port;

  @BeforeEach
  void serve() throws Exception {
    broker =
        new Broker(
            site,
            "allow_anonymous true",
            "max_packet_size 65536",
            "persistence true",
            "autosave_interval 1",
            "autosave_on_changes true");
    heard = broker.subscribe("first");
    broker.publish("-t", RACK + "command", "-r", "-m", "disconnect");
    site.copyDemo();
    site.write(
        "site/bms.sim.ata6870-rack.cfg",
        "switches = contactors",
        "load = 0",
        "noiseVolts = 0",
        "contacts = estop");
    site.write(
        "site/bms.sunspec.cfg", "port = 0", "units = rack:1", "allowWrites = reset, connect");
    site.write(
        "site/bms.mqtt.cfg",
        "url = tcp://127.0.0.1:" + broker.port,
        "gateway = hall/#1",
        "periodSeconds = 0.5",
        "commands = true");
    gateway = site.serve("--config", "site", "--data", "data");
    port =
        Files.readString(gateway.err())
            .replaceFirst("(?s).*listens on 127.0.0.1, port (\\d+).*", "$1");
    awaitClosed("rack");
  }

  private TestSite.Result mbpoll(int address, String... rest) throws Exception {
    return site.launch(
            Stream.concat(
                    Stream.of(
                        "mbpoll",
                        "-0",
                        "-1",
                        "-q",
                        "-o",
                        "10",
                        "-a",
                        "1",
                        "-p",
                        port,
                        "-r",
                        "" + address),
                    Stream.of(rest))
                .toList())
        .end();
  }

  private List<Integer> read(int address, int count) throws Exception {
    return Pattern.compile("0x(\\p{XDigit}{4})")
        .matcher(mbpoll(address, "-t", "4:hex", "-c", "" + count, "127.0.0.1").ok())
        .results()
        .map(match -> Integer.parseInt(match.group(1), 16))
        .toList();
  }

  private List<Double> walkCells() throws Exception {
    assertThat(read(40_000, 2)).containsExactly(0x5375, 0x6E53);
    List<Double> cells = new ArrayList<>();
    List<Integer> models = new ArrayList<>();
    for (int at = 40_002; !models.contains(0xFFFF); ) {
      List<Integer> head = read(at, 2);
      models.add(head.get(0));
      if (head.get(0) == 805) {
        List<Integer> module = read(at, 2 + head.get(1));
        for (int cell = 44; cell < module.size(); cell += 4) {
          cells.add(
              module.get(cell) == 0xFFFF
                  ? null
                  : module.get(cell) / Math.pow(10, -module.get(42).shortValue()));
        }
      }
      at += 2 + head.get(1);
    }
    assertThat(models).hasSize(21).startsWith(1, 802, 803, 804, 805);
    return cells;
  }

  private List<Double> cellsOfStatus() throws Exception {
    return status("rack").getAsJsonArray("cells_V").asList().stream()
        .map(JsonElement::getAsDouble)
        .toList();
  }

  @Test
  void bothShowTheCellsATripAndALostDriver() throws Exception {
    TestSite.await(
        () -> List.of(walkCells(), cellsOfStatus()),
        both -> both.get(0).size() == 96 && both.get(0).equals(both.get(1)));
    assertThat(Broker.await(heard, RACK + "state", any -> true).json().keySet())
        .isEqualTo(status("rack").keySet());
    assertThat(read(40_070 + 22, 6)).startsWith(3).endsWith(0, 0);
    assertThat(Broker.await(heard, RACK + "health", any -> true).json().keySet())
        .contains("time", "cell_health", "findings", "service_life");

    tell("sim:cell rack 7 --volts 4.3").ok();
    Broker.await(heard, RACK + "state", message -> text(message.json(), "state").equals("fault"));
    TestSite.await(
        () -> Broker.on(RACK + "event", heard.call()),
        all ->
            all.stream()
                .anyMatch(
                    it ->
                        it.qos() == 1
                            && it.payload()
                                .contains(
                                    "\"kind\":\"cell-overvoltage\",\"level\":\"trip\",\"cell\":7")));
    assertThat(read(40_070 + 27, 1).get(0) & 1 << 9).isPositive();
    assertThat(read(40_070 + 45, 2)).as("it may only discharge").containsExactly(0, 8000);
    assertThat(mbpoll(40_070 + 50, "127.0.0.1", "1").code()).isZero();
    assertThat(status("rack").get("may_charge").getAsBoolean()).isFalse();

    tell("sim:cell rack 7 --release", "stop bms.ata6870").ok();
    Broker.await(heard, RACK + "availability", message -> message.payload().equals("offline"));
    assertThat(
            Broker.await(
                    heard,
                    RACK + "state",
                    message -> text(message.json(), "state").equals("offline"))
                .json()
                .getAsJsonArray("cells_V"))
        .hasSize(96)
        .allMatch(JsonElement::isJsonNull);
    assertThat(walkCells()).hasSize(96).containsOnlyNulls();
    assertThat(read(40_070 + 34, 1)).containsExactly(0xFFFF);
    tell("start bms.ata6870").ok();
    Broker.await(heard, RACK + "availability", message -> message.payload().equals("online"));

    assertDiscovered(Broker.on("homeassistant/device/.*_rack/config", heard.call()));
  }

  /**
   * The discovery message comes once and is complete, whatever the driver did. The classes and
   * units are Home Assistant's.
   */
  private static void assertDiscovered(List<Message> configs) {
    assertThat(configs).hasSize(1);
    JsonObject entities = configs.get(0).json().getAsJsonObject("components");
    assertThat(entities.asMap().values())
        .map(JsonElement::getAsJsonObject)
        .filteredOn(it -> it.has("device_class") && it.has("unit_of_measurement"))
        .map(
            it ->
                text(it, "device_class")
                    + " "
                    + text(it, "unit_of_measurement")
                    + " "
                    + text(it, "state_class"))
        .containsOnly(
            "voltage V measurement",
            "current A measurement",
            "power W measurement",
            "battery % measurement",
            "duration s measurement",
            "temperature °C measurement",
            "energy Wh total_increasing");
    assertThat(entities.asMap().values())
        .map(it -> text(it.getAsJsonObject(), "unique_id"))
        .doesNotHaveDuplicates();
    assertThat(entities.getAsJsonObject("cell_96").toString())
        .contains("\"enabled_by_default\":false", "cells_V[95]")
        .doesNotContain("availability", "state_topic");
    JsonObject shared = configs.get(0).json();
    assertThat(text(shared, "state_topic")).isEqualTo(RACK + "state");
    assertThat(text(shared, "availability_mode")).isEqualTo("all");
    assertThat(shared.get("availability").toString()).contains(RACK + "availability");
    assertThat(entities.getAsJsonObject("problem").get("availability").toString())
        .doesNotContain(RACK);
    assertThat(configs.get(0).payload()).hasSizeLessThan(50_000);
  }

  @Test
  void ordersAreTakenButNotARetainedOneAndTheTrailIsPublished() throws Exception {
    TestSite.await(() -> poll("devices").ok(), text -> text.contains("ignored_commands=1"));
    assertThat(text(status("rack"), "connection")).isEqualTo("closed");

    assertThat(mbpoll(40_070 + 50, "127.0.0.1", "2").code()).isZero();
    awaitStatus("rack", it -> text(it, "connection").equals("open"));
    broker.publish("-t", RACK + "command", "-m", "connect");
    awaitClosed("rack");
    Broker.await(heard, RACK + "reply", message -> message.json().get("ok").getAsBoolean());
    assertThat(mbpoll(40_070 + 45, "127.0.0.1", "9999").err()).contains("Illegal data address");

    awaitEvent("gateway-start", "the gateway started");
    awaitEvent("disconnect", "the Modbus client 127.0.0.1 asked");
    awaitEvent("connect", "an MQTT client asked");
    assertANewGuardIsPublished();
    gateway.process().destroy();
    awaitEvent("gateway-stop", "the gateway is stopping");
  }

  private void assertANewGuardIsPublished() throws Exception {
    site.write("site/bms.guard-estop.cfg", "line = rack.estop");
    awaitEvent("setting", "bms.guard-estop.cfg was added, with line = rack.estop");
    site.write(
        "site/bms.pack-rack.cfg",
        Files.readString(site.path("site/bms.pack-rack.cfg")),
        "guards = estop");
    awaitEvent("setting", "guards changed from (not set) to estop");

    tell("sim:line rack.estop off").ok();
    assertThat(text(awaitEvent("estop", "rack.estop"), "level")).isEqualTo("trip");
    Broker.await(heard, RACK + "state", it -> latches(it.json()).equals(List.of("estop")));
  }

  private JsonObject awaitEvent(String kind, String words) throws Exception {
    return TestSite.await(
            () ->
                Broker.on(RACK + "event", heard.call()).stream()
                    .map(Message::json)
                    .filter(it -> text(it, "kind").equals(kind))
                    .filter(it -> text(it, "message").contains(words))
                    .toList(),
            found -> !found.isEmpty())
        .get(0);
  }

  @Test
  void anOutageLosesNoEventAndAKilledGatewayShowsAsOffline() throws Exception {
    Broker.await(heard, "bms/[^/]*/availability", message -> message.payload().equals("online"));
    broker.kill();
    for (int i = 1; i <= 6; i++) {
      tell("balance rack 3 --for " + (100 + i), "sleep 0.3").ok();
      if (i == 3) {
        assertThat(events("rack")).extracting(it -> text(it, "level")).containsOnly("info");
        TestSite.await(
            () -> Files.readString(site.path("data/mqtt-queue")),
            queue -> queue.contains("for 103 s"));
        gateway.process().destroyForcibly().waitFor();
        gateway = site.serve("--config", "site", "--data", "data");
      }
    }
    double clock = status("rack").get("clock_s").getAsDouble();
    int before = heard.call().size();
    broker.start();

    List<Message> all =
        TestSite.await(
            heard,
            it ->
                Broker.on(RACK + "event", it).toString().contains("for 106 s")
                    && !Broker.on(RACK + "state", it.subList(before, it.size())).isEmpty());
    assertThat(
            Broker.on(RACK + "event", all).stream()
                .map(it -> text(it.json(), "message"))
                .filter(it -> it.contains("by hand"))
                .map(it -> it.replaceFirst(", as the local user .+ asked$", ""))
                .distinct())
        .containsExactlyElementsOf(
            IntStream.rangeClosed(101, 106)
                .mapToObj(i -> "cells 3 by hand, for " + i + " s")
                .toList());
    assertThat(Broker.on(RACK + "state", all.subList(before, all.size())))
        .allMatch(it -> it.json().get("clock_s").getAsDouble() >= clock);
    assertThat(Files.readAllLines(gateway.err()))
        .filteredOn(line -> line.startsWith("WARN"))
        .singleElement()
        .asString()
        .contains("cannot be reached");

    gateway.process().destroyForcibly();
    Broker.await(heard, "bms/[^/]*/availability", message -> message.payload().equals("offline"));
    Callable<List<Message>> late = broker.subscribe("late");
    assertThat(Broker.await(late, "bms/[^/]*/availability", Message::retained).payload())
        .isEqualTo("offline");
    assertThat(Broker.on(".*/state", late.call())).isEmpty();
  }
}
