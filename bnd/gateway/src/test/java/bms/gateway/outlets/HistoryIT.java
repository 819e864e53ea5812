package bms.gateway.outlets;

import static org.assertj.core.api.Assertions.assertThat;

import bms.gateway.GatewayFixture;
import bms.gateway.TestSite;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class HistoryIT extends GatewayFixture {
  /** Queries the history's SQLite file directly, as another program would. */
  private List<String> query(String text) throws SQLException {
    List<String> values = new ArrayList<>();
    try (Connection database =
            DriverManager.getConnection("jdbc:sqlite:" + site.path("data/history.db"));
        ResultSet rows = database.createStatement().executeQuery(text)) {
      while (rows.next()) {
        values.add(rows.getString(1));
      }
    }
    return values;
  }

  /**
   * The contactors end the overcurrent in the very cycle of its trip, so it has no scan to spare.
   */
  @Test
  void aBlackBoxReplaysToItsOwnTripWithItsOwnLimits() throws Exception {
    writeVan();
    site.write(
        "site/bms.sim.ata6870-van.cfg",
        "chips = 2",
        "load = -10",
        "capacityAh = 100",
        "switches = contactors");
    writeVanPack(
        "mainLine = van.main",
        "autoConnect = true",
        "overvoltageTripVolts = 4.1",
        "dischargeHotTripCelsius = 40",
        "dischargeColdTripCelsius = 5");
    simulate("--config", "site");
    awaitClosed("van");
    Map<String, String> causes = new LinkedHashMap<>();
    causes.put("overcurrent", "sim:load van -30");
    causes.put("cell-overvoltage", "sim:cell van 7 --volts 4.15");
    causes.put("overtemperature", "sim:cell van 2 --celsius 41");
    causes.put("undertemperature", "sim:cell van 9 --celsius 4");
    int number = 0;
    for (Map.Entry<String, String> cause : causes.entrySet()) {
      tell(cause.getValue()).ok();
      await(() -> tell("blackbox van").ok(), list -> list.contains(cause.getKey()));
      tell("sleep 0.5", "blackbox " + ++number + " --out box.csv").ok();

      assertThat(tell("replay box.csv --json").json().getAsJsonObject().getAsJsonArray("events"))
          .map(JsonElement::getAsJsonObject)
          .filteredOn(
              event ->
                  text(event, "level").equals("trip") && text(event, "kind").equals(cause.getKey()))
          .singleElement()
          .satisfies(event -> assertThat(event.get("time_s").getAsDouble()).isZero());
    }
    Files.delete(site.path("box.csv.limits"));
    assertThat(tell("replay box.csv").ok()).doesNotContain(" trip ");
    assertThat(tell("blackbox last").ok()).contains("van (simulated)", "Temperatures", "▲ trip");
  }

  @Test
  void whatWasRecordedIsExportedAfterTheGatewayHasEnded() throws Exception {
    writeVan();
    simulate("--config", "site");
    tell("sleep 5", "swap bms.history", "disconnect van", "sleep 1").ok();
    stopSimulation();
    Files.createDirectory(site.path("none"));

    String out =
        site.pipe(
                "export van --out van.csv\n"
                    + "export van --out van.bdf.gz\n"
                    + "history van\n"
                    + "history van --events 9",
                "--config",
                "none",
                "--data",
                "data")
            .ok();

    assertThat(out)
        .contains("rows of van (simulated)", "Cells, V")
        .containsOnlyOnce("disconnected");
    assertThat(Files.readAllLines(site.path("van.csv")))
        .hasSizeGreaterThan(4)
        .first()
        .asString()
        .endsWith("cell12_V");
    for (String file : List.of("van.csv", "van.bdf.gz")) {
      JsonObject log = site.run("log", file, "--json").json().getAsJsonObject();
      assertThat(3600 * log.get("charge_Ah").getAsDouble() / log.get("duration_s").getAsDouble())
          .isBetween(-10.1, -9.9);
    }
    assertThat(
            site.run("--config", "none", "--data", "data", "export", "vna", "--out", "x.csv")
                .refusal())
        .contains("no pack is called");
  }

  @Test
  void aKillAtAnyMomentLeavesEveryCommittedEventAndAllButTheLastSamples() throws Exception {
    writeVan();
    site.write("site/bms.history.cfg", "flushSeconds = 1");
    Random random = new Random(9);
    double worst = 0;
    for (int round = 0; round < 10 * TestSite.SCALE; round++) {
      TestSite.Running gateway = site.start("--config", "site", "--data", "data");
      gateway.type(
          "status\nbalance van 3 --for "
              + (round + 1)
              + "\nhistory van --events 1\n"
              + "connect van\nsleep 0.05\ndisconnect van\n".repeat(200));
      TestSite.await(gateway::shown, shown -> shown.contains("PACK"));
      long firstSample = System.currentTimeMillis() / 1000 - 1;
      TestSite.await(gateway::shown, shown -> shown.contains("EVENT"));
      Thread.sleep(random.nextInt(round % 5 == 0 ? 6000 : 1500));
      List<String> committed = query("SELECT time_ms || message FROM events ORDER BY id");
      gateway.process().destroyForcibly();
      double killed = System.currentTimeMillis() / 1000.0;
      gateway.process().waitFor();

      assertThat(query("PRAGMA integrity_check")).containsExactly("ok");
      assertThat(query("SELECT time_ms || message FROM events ORDER BY id"))
          .startsWith(committed.toArray(String[]::new));
      assertThat(query("SELECT sum(scans) FROM samples_1"))
          .isEqualTo(query("SELECT sum(scans) FROM samples_86400"));
      // While no gateway ran, there were no samples to lose.
      long savedUntil = Long.parseLong(query("SELECT max(time) FROM samples_1").get(0)) + 1;
      worst = Math.max(worst, killed - Math.max(savedUntil, firstSample));
    }
    System.out.printf(
        Locale.ROOT, "%d kills lost at most %.1f s of whole samples%n", 10 * TestSite.SCALE, worst);
    assertThat(worst).as("flushSeconds and three more").isLessThan(4);
    assertThat(site.path("data")).isDirectoryNotContaining("glob:**damaged*");
    assertThat(site.path("data/run").toFile().list())
        .filteredOn(name -> name.endsWith(".so"))
        .hasSizeLessThan(2);
  }
}
