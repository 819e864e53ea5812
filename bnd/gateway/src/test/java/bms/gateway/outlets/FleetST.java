package bms.gateway.outlets;

import static org.assertj.core.api.Assertions.assertThat;

import bms.gateway.Broker;
import bms.gateway.Broker.Message;
import bms.gateway.GatewayFixture;
import bms.gateway.TestSite;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Logins, TLS, many gateways on one broker, and the manual's alert rules. */
class FleetST extends GatewayFixture {
  private void shell(String line) throws Exception {
    TestSite.Result result = site.launch(List.of("sh", "-ec", line)).end();
    assertThat(result.code()).as(result.err()).isZero();
  }

  @Test
  void eachWrongCredentialIsToldOnceAndTheRightOnesConnect() throws Exception {
    writeVan();
    shell(
        """
        new='openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes'
        for name in ca other; do $new -subj /CN=$name -keyout site/$name.key -out site/$name.pem; done
        for name in broker client; do
          $new -subj /CN=$name -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE \\
            -CA site/ca.pem -CAkey site/ca.key -keyout site/$name.key -out site/$name.pem
        done
        mosquitto_passwd -b -c passwords van open-sesame
        echo open-sesame >site/password
        """);
    Broker broker =
        new Broker(
            site,
            "cafile site/ca.pem",
            "certfile site/broker.pem",
            "keyfile site/broker.key",
            "require_certificate true",
            "password_file passwords");
    String good =
        "url = ssl://127.0.0.1:"
            + broker.port
            + "\n"
            + "user = van\n"
            + "passwordFile = password\n"
            + "caFile = ca.pem\n"
            + "certFile = client.pem\n"
            + "keyFile = client.key";
    Map<String, String> causes = new LinkedHashMap<>();
    causes.put(
        good.replace("passwordFile = password", "password = not-sesame"), "refuses the login");
    causes.put(good.replace("ca.pem", "other.pem"), "its certificate is not accepted");
    causes.put(good.replace("client.", "other."), "certFile and keyFile");
    causes.put(good.replace("127.0.0.1", "localhost"), "localhost found");
    TestSite.Running gateway = site.serve("--config", "site", "--data", "data");
    for (Map.Entry<String, String> cause : causes.entrySet()) {
      site.write("site/bms.mqtt.cfg", cause.getKey());
      TestSite.await(
          () -> poll("devices").ok(),
          text ->
              text.matches(
                  "(?s).*" + cause.getValue() + "[^\n]*\n[^\n]*\n[^\n]* failures=[3-9] .*"));
    }
    site.write("site/bms.mqtt.cfg", good);
    String devices =
        TestSite.await(
            () -> poll("devices").ok(), text -> text.matches("(?s).*mqtt +ok.* states=[1-9].*"));

    assertThat(Files.readAllLines(gateway.err()))
        .filteredOn(line -> !line.startsWith("INFO"))
        .zipSatisfy(causes.values(), (line, cause) -> assertThat(line).contains(cause));
    assertThat(Files.readString(gateway.err()) + devices + tell("check").ok())
        .doesNotContain("sesame");
  }

  @Test
  void eventsReachABrokerThatRefusesTheDiscovery() throws Exception {
    Broker broker = new Broker(site, "allow_anonymous true", "max_packet_size 16384");
    Callable<List<Message>> heard = broker.subscribe("watcher");
    site.copyDemo();
    site.write("site/bms.mqtt.cfg", "url = tcp://127.0.0.1:" + broker.port);
    TestSite.Running gateway = site.serve("--config", "site", "--data", "data");
    TestSite.await(
        () -> poll("devices").ok(),
        text -> text.matches("(?s).*mqtt +degraded.*max_packet_size.*"));

    tell("balance rack 3 --for 100").ok();
    Broker.await(heard, "bms/[^/]+/rack/event", event -> event.payload().contains("for 100 s"));
    assertThat(Files.readString(gateway.err()))
        .containsOnlyOnce("max_packet_size")
        .doesNotContain("another gateway");
  }

  /** The names differ only in what a careless escape would fold together. */
  @Test
  void gatewaysWithDistinctNamesDoNotCollide() throws Exception {
    Broker broker = new Broker(site, "allow_anonymous true");
    Callable<List<Message>> heard = broker.subscribe("watcher");
    List<String> marks = List.of("/", "+", "#", "_", "-", ".", "%2F", "-2F", " ", "é");
    int count = 2 * TestSite.SCALE;
    for (int i = 0; i < count; i++) {
      site.pack("site" + i, "rack");
      site.write(
          "site" + i + "/bms.mqtt.cfg",
          "url = tcp://127.0.0.1:" + broker.port,
          "periodSeconds = 1",
          "gateway = hall" + marks.get(i % marks.size()) + i / marks.size());
      site.serve("--config", "site" + i, "--data", "data" + i);
    }

    for (String topic :
        List.of(
            "bms/[^/]+/rack/state",
            "bms/[^/]+/availability",
            "homeassistant/device/[\\w-]+/config")) {
      TestSite.await(
          () -> Broker.on(topic, heard.call()).stream().map(Message::topic).distinct().count(),
          distinct -> distinct == count);
    }
    assertThat(Broker.on("bms/[^/]+/availability", heard.call()))
        .hasSize(count)
        .allMatch(it -> it.payload().equals("online"));
    assertThat(broker.log()).doesNotContain("already connected");
  }

  @Test
  void theManualsAlertRulesAreSoundAndUseMetricsThatItLists() throws Exception {
    Path rules = TestSite.HOME.resolve("examples/prometheus/alerts.yml");
    assertThat(site.launch(List.of("promtool", "check", "rules", rules.toString())).end().ok())
        .contains("SUCCESS");
    assertThat(Files.readString(Path.of("../../docs/http-api.md")))
        .contains(
            Pattern.compile("bms_(\\w+)")
                .matcher(Files.readString(rules))
                .results()
                .map(it -> "`" + it.group(1) + "`")
                .toList());
  }
}
