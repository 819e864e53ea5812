package bms.gateway.outlets;

import static org.assertj.core.api.Assertions.assertThat;

import bms.gateway.PageFixture;
import bms.gateway.TestSite;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.networknt.schema.InputFormat;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.Test;

class WebIT extends PageFixture {
  /** Forbids properties that the schema does not list, so that an undocumented one fails. */
  private static void close(JsonElement schema) {
    if (schema instanceof JsonObject object) {
      List.copyOf(object.asMap().values()).forEach(WebIT::close);
      if (object.has("properties")) {
        object.addProperty("additionalProperties", false);
      }
    }
  }

  private static void assertDescribed(
      JsonObject api, JsonObject responses, HttpResponse<String> reply) {
    JsonObject response =
        responses.has("" + reply.statusCode())
            ? responses.getAsJsonObject("" + reply.statusCode())
            : api.getAsJsonObject("components")
                .getAsJsonObject("responses")
                .getAsJsonObject("Refusal");
    String type = reply.headers().firstValue("Content-Type").orElse("").replaceFirst(";.*", "");
    assertThat(response.has("content") ? response.getAsJsonObject("content").keySet() : Set.of(""))
        .containsExactly(type);
    if (type.equals("application/json")) {
      JsonObject schema =
          response
              .getAsJsonObject("content")
              .getAsJsonObject(type)
              .getAsJsonObject("schema")
              .deepCopy();
      schema.add("components", api.get("components"));
      assertThat(
              SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
                  .getSchema(schema.toString(), InputFormat.JSON)
                  .validate(reply.body(), InputFormat.JSON))
          .as(reply.uri().toString())
          .isEmpty();
    }
  }

  @Test
  void everyOperationAnswersAsItsDescriptionSays() throws Exception {
    writeVan();
    site.write("site/bms.sim.can-can0.cfg");
    site.write("site/bms.inverter-house.cfg", "pack = van", "bus = can0", "protocol = victron");
    site.write("site/bms.sim.ata6870-wagon.cfg", "chips = 1", "load = 0", "switches = enables");
    site.write("site/bms.ata6870-wagon.cfg", "chips = 1", "powerLine = wagon.pd");
    site.write(
        "site/bms.pack-wagon.cfg",
        "chemistry = nmc",
        "chargeLine = wagon.charge",
        "dischargeLine = wagon.discharge",
        "autoConnect = true");
    servePage("commands = true");
    latchVan();
    awaitStatus("van", it -> it.get("current_A").getAsDouble() < 0);
    JsonObject api = get("api/openapi.json").getAsJsonObject();
    close(api);

    for (Map.Entry<String, JsonElement> path : api.getAsJsonObject("paths").entrySet()) {
      for (Map.Entry<String, JsonElement> method : path.getValue().getAsJsonObject().entrySet()) {
        JsonObject responses = method.getValue().getAsJsonObject().getAsJsonObject("responses");
        String verb =
            path.getKey().equals("/api/live") ? "HEAD" : method.getKey().toUpperCase(Locale.ROOT);
        HttpResponse<String> reply =
            send(
                verb,
                path.getKey()
                    .replace("{name}", "van")
                    .replace("{number}", "1")
                    .replace("/balance", "/balance?cells=off"),
                "Authorization",
                "Bearer " + token());
        assertThat(reply.statusCode()).as(path.getKey() + reply.body()).isIn(200, 204);
        assertThat(reply.body()).isNotEqualTo("[]");
        assertDescribed(api, responses, reply);
        if (path.getKey().contains("{")) {
          reply =
              send(
                  verb,
                  path.getKey().replaceAll("\\{.*}", "%3Cscript%3E"),
                  "Authorization",
                  "Bearer " + token());
          assertThat(reply).returns(404, HttpResponse::statusCode);
          assertThat(reply.body()).doesNotContain("<");
          assertDescribed(api, responses, reply);
        }
      }
    }
    assertThat(latches(status("van"))).isEmpty();
    JsonObject served = get("api/packs").getAsJsonArray().get(0).getAsJsonObject();
    assertThat(served.keySet()).containsExactlyElementsOf(status("van").keySet());
    assertThat(served.get("device")).isEqualTo(status("van").get("device"));
    assertThat(get("api/packs/van/events?level=warning%2Ctrip").toString()).contains("overcurrent");
    assertDownloadIsTheExport();
    aPacksBlackBoxIsListedAndItsDownloadsReplayExactly();
    badBalancingOrdersAreRefused();
    aLoopOfOrdersDoesNotKeepTheOutputsCycling();
  }

  private void assertDownloadIsTheExport() throws Exception {
    long to = get("api/packs/van/history").getAsJsonObject().get("now_s").getAsLong();
    // Waits until that second is recorded, or the log could grow between download and export.
    TestSite.await(
        () -> get("api/packs/van/history").getAsJsonObject().get("now_s").getAsLong(),
        now -> now > to + 2);
    String download = send("GET", "api/packs/van/history/log?last_s=600&to_s=" + to).body();
    tell("export van --last 600s --to " + to + " --out van.csv").ok();

    assertThat(download.lines()).hasSizeGreaterThan(1);
    assertThat(site.path("van.csv")).content().isEqualTo(download);
  }

  private void aPacksBlackBoxIsListedAndItsDownloadsReplayExactly() throws Exception {
    assertThat(get("api/blackboxes?pack=wagon").getAsJsonArray()).isEmpty();
    assertThat(get("api/blackboxes?pack=van").getAsJsonArray())
        .map(box -> text(box.getAsJsonObject(), "kind"))
        .contains("overcurrent");
    // A box that is still filling could grow between the two downloads.
    TestSite.await(
        () -> get("api/blackboxes/1").getAsJsonObject().get("complete").getAsBoolean(), it -> it);
    site.write("box.csv", send("GET", "api/blackboxes/1/log").body());
    site.write("box.csv.limits", send("GET", "api/blackboxes/1/limits").body());

    JsonObject replay = tell("replay box.csv --json").json().getAsJsonObject();
    assertThat(text(replay, "method")).isEqualTo("exact");
    assertThat(replay.getAsJsonArray("events"))
        .map(JsonElement::getAsJsonObject)
        .anyMatch(
            it -> text(it, "kind").equals("overcurrent") && it.get("time_s").getAsDouble() == 0);
  }

  private HttpResponse<String> order(String route) throws Exception {
    return send("POST", "api/packs/" + route, "Authorization", "Bearer " + token());
  }

  private void badBalancingOrdersAreRefused() throws Exception {
    for (String query : List.of("", "cells=0", "cells=9-3", "cells=3,", "cells=3&for_s=86401")) {
      assertThat(order("van/balance?" + query).statusCode()).as(query).isEqualTo(400);
    }
    assertThat(order("van/balance?cells=13"))
        .returns(409, HttpResponse::statusCode)
        .matches(reply -> reply.body().contains("there is no cell 13"));
  }

  /** Ten short closings are free, and the third beyond them latches. The start had one more. */
  private void aLoopOfOrdersDoesNotKeepTheOutputsCycling() throws Exception {
    for (int round = 0; round < 20; round++) {
      assertThat(order("wagon/disconnect").statusCode()).isEqualTo(204);
      TestSite.await(
          () -> get("api/packs/wagon").toString(), it -> it.contains("\"disconnected\""));
      if (order("wagon/connect").statusCode() == 204) {
        TestSite.await(
            () -> get("api/packs/wagon").toString(), it -> !it.contains("\"disconnected\""));
      }
    }
    assertThat(events("wagon"))
        .filteredOn(event -> text(event, "kind").equals("outputs-closed"))
        .hasSizeBetween(11, 14);
  }

  private String signIn() throws Exception {
    return send("POST", "api/session", "Authorization", "Bearer " + token())
        .headers()
        .firstValue("Set-Cookie")
        .orElseThrow()
        .split(";")[0];
  }

  private void signingOutEndsOneSessionAndItsStream() throws Exception {
    String leaving = signIn();
    String staying = signIn();
    String origin = "http://" + page.getAuthority();
    assertThat(send("POST", "api/session", "Cookie", leaving, "Origin", origin).headers().map())
        .as("a cookie opens no further session")
        .doesNotContainKey("set-cookie");
    String headers = "localhost:" + page.getPort() + "\r\nConnection: close\r\nCookie: " + leaving;
    try (Socket stream = ask("/api/live", headers)) {
      assertThat(statusOf(stream)).isEqualTo("200");
      send("DELETE", "api/session", "Cookie", leaving, "Origin", origin);
      assertThat(stream.getInputStream().readNBytes(50_000)).hasSizeLessThan(50_000);
    }
    assertThat(send("POST", "api/packs/van/reset", "Cookie", leaving, "Origin", origin))
        .returns(401, HttpResponse::statusCode);
    assertThat(send("GET", "api/packs", "Cookie", staying, "Via", "1.1 proxy"))
        .returns(200, HttpResponse::statusCode);
  }

  private Socket ask(String path, String host) throws IOException {
    Socket socket = new Socket(page.getHost(), page.getPort());
    socket.setSoTimeout(60_000);
    socket
        .getOutputStream()
        .write(
            ("GET " + path + " HTTP/1.1\r\nHost: " + host + "\r\n\r\n")
                .getBytes(StandardCharsets.UTF_8));
    return socket;
  }

  private static String statusOf(Socket socket) throws IOException {
    return new String(socket.getInputStream().readNBytes(12), StandardCharsets.UTF_8).substring(9);
  }

  @Test
  void changesNeedTheTokenAndRequestsAreBounded() throws Exception {
    writeVan();
    servePage();
    latchVan();

    assertThat(send("POST", "api/packs/van/reset").statusCode()).isEqualTo(401);
    assertThat(send("POST", "api/packs/van/reset?token=" + token()).statusCode()).isEqualTo(401);
    assertThat(send("GET", "api/packs/van/reset").statusCode()).isEqualTo(405);
    assertThat(send("GET", "metrics", "X-Forwarded-For", "192.0.2.1").statusCode()).isEqualTo(401);
    assertThat(send("GET", "api/packs/van/history?last_s=999999999").statusCode()).isEqualTo(400);
    assertThat(send("GET", "api/packs", "Big", "x".repeat(10_000)).statusCode()).isEqualTo(431);
    assertThat(send("GET", "").headers().firstValue("Content-Security-Policy"))
        .get()
        .asString()
        .startsWith("default-src 'none'");
    try (Socket rebound = ask("/api/packs", "other.example")) {
      assertThat(statusOf(rebound)).isEqualTo("403");
    }
    String cookie =
        send("POST", "api/session", "Authorization", "Bearer " + token())
            .headers()
            .firstValue("Set-Cookie")
            .orElseThrow();
    assertThat(cookie).contains("HttpOnly", "SameSite=Strict").doesNotContain(token());
    assertThat(
            send(
                    "POST",
                    "api/packs/van/reset",
                    "Cookie",
                    cookie.split(";")[0],
                    "Origin",
                    "http://other.example")
                .statusCode())
        .isEqualTo(403);
    assertThat(latches(status("van"))).containsExactly("overcurrent");
    assertThat(Files.readString(gateway.err()) + tell("devices").ok()).doesNotContain(token());

    for (String route : List.of("connect", "disconnect", "balance?cells=3")) {
      assertThat(order("van/" + route))
          .returns(403, HttpResponse::statusCode)
          .matches(reply -> reply.body().contains("in bms.web.cfg"));
    }
    signingOutEndsOneSessionAndItsStream();

    String old = token();
    Files.delete(site.path("data/web-token"));
    Files.delete(site.path("site/bms.pack-van.cfg"));
    TestSite.await(() -> Files.exists(site.path("data/web-token")), exists -> exists);
    assertThat(token()).isNotEqualTo(old);
    assertThat(
            TestSite.await(() -> send("GET", "health"), reply -> !reply.body().contains("van"))
                .statusCode())
        .isEqualTo(503);
  }

  @Test
  void clientsThatNeitherReadNorWriteCostOnlyThemselves() throws Exception {
    writeVan();
    servePage();
    List<Socket> sockets = new ArrayList<>();
    List<String> statuses = new ArrayList<>();
    for (int i = 0; i < 34; i++) {
      sockets.add(ask("/api/live", "localhost"));
      statuses.add(statusOf(sockets.get(i)));
    }
    assertThat(statuses.subList(31, 34)).containsExactly("200", "429", "429");
    for (int i = 0; i < 120; i++) {
      sockets.add(new Socket(page.getHost(), page.getPort()));
    }

    assertThat(send("GET", "health").statusCode()).isEqualTo(200);
    assertThat(get("api/packs").getAsJsonArray()).hasSize(1);
    assertThat(sockets.get(40).getInputStream().read())
        .as("an idle connection made room")
        .isEqualTo(-1);
    assertThat(events("van")).extracting(it -> text(it, "level")).doesNotContain("trip");
    for (Socket socket : sockets) {
      socket.close();
    }
  }

  @Test
  void aBusyPortIsOneWarningAndIsTakenOnceItIsFree() throws Exception {
    writeVan();
    try (ServerSocket other = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      site.write("site/bms.web.cfg", "port = " + other.getLocalPort());
      page = URI.create("http://127.0.0.1:" + other.getLocalPort() + "/");
      assertThat(site.run("--config", "site", "--data", "data", "devices").ok())
          .containsPattern("web +asleep");
      gateway = site.serve("--config", "site", "--data", "data");
      assertThat(text(status("van"), "state")).isEqualTo("ok");
    }
    TestSite.await(() -> poll("devices").ok(), text -> text.contains(page.toString()));
    assertThat(Files.readAllLines(gateway.err()))
        .filteredOn(line -> !line.startsWith("INFO"))
        .singleElement()
        .asString()
        .contains("WARN", "cannot listen");

    tell("stop bms.ata6870").ok();
    TestSite.await(() -> send("GET", "health").statusCode(), status -> status == 503);
    assertThat(send("GET", "metrics").body())
        .contains("state=\"offline\"} 1")
        .doesNotContain("bms_cell_voltage_volts{");
  }

  @Test
  void withAKeyStoreItSpeaksTls() throws Exception {
    writeVan();
    TestSite.Result made =
        site.launch(
                List.of(
                    Path.of(System.getProperty("java.home"), "bin/keytool").toString(),
                    "-genkeypair",
                    "-keyalg",
                    "EC",
                    "-dname",
                    "CN=test",
                    "-ext",
                    "san=ip:127.0.0.1",
                    "-keystore",
                    "site/web.p12",
                    "-storepass",
                    "open sesame"))
            .end();
    assertThat(made.code()).isZero();
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(
        KeyStore.getInstance(site.path("site/web.p12").toFile(), "open sesame".toCharArray()));
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(null, trust.getTrustManagers(), null);
    client = HttpClient.newBuilder().sslContext(tls).build();
    servePage("keyStore = web.p12", "keyStorePassword = open sesame");

    assertThat(page).hasScheme("https");
    assertThat(
            send("POST", "api/session", "Authorization", "Bearer " + token())
                .headers()
                .firstValue("Set-Cookie"))
        .get()
        .asString()
        .endsWith("; Secure");
    site.write("site/bms.web.cfg", "keyStore = web.p12", "keyStorePassword = not this");
    assertThat(tell("check").refusal())
        .contains("keyStorePassword: it does not open")
        .doesNotContain("not this");
  }
}
