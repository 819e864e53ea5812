package bms.gateway.protection;

import static org.assertj.core.api.Assertions.assertThat;

import bms.gateway.GatewayFixture;
import bms.gateway.TestSite;
import bms.gateway.TestSite.Result;
import bms.gateway.TestSite.Running;
import com.google.gson.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A string with contactors and autoConnect, through edits, kills and a frozen process. */
class StaysOpenIT extends GatewayFixture {
  private static final String LINES =
      """
      autoConnect = true
      mainLine = van.main
      prechargeLine = van.precharge
      feedbackLine = van.feedback
      linkSensor = van.link\
      """;

  private Running gateway;

  @BeforeEach
  void writeString() throws Exception {
    writeVan();
    site.write("site/bms.sim.ata6870-van.cfg", "chips = 2", "load = -10", "switches = contactors");
    site.write(
        "site/bms.ata6870-van.cfg", "chips = 2", "powerLine = van.pd", "openWireSeconds = 5");
    writeVanPack(LINES);
  }

  private void serveClosed() throws Exception {
    serve();
    awaitClosed("van");
  }

  private void serve() throws Exception {
    gateway = site.serve("--config", "site", "--data", "data");
  }

  private void signal(String name) throws Exception {
    site.launch(List.of("kill", name, Long.toString(gateway.process().pid()))).end().ok();
  }

  private void awaitLog(String words) throws Exception {
    TestSite.await(() -> Files.readString(gateway.err()), log -> log.contains(words));
  }

  private List<String> eventKinds() throws Exception {
    return events("van").stream().map(event -> text(event, "kind")).toList();
  }

  private void staysOpen() throws Exception {
    assertThat(tell("sleep 2", "sim:show van").ok()).doesNotContain("main closed");
  }

  @Test
  void aSlipInTheNameOfALineOrASensorIsABadEdit() throws Exception {
    serveClosed();
    for (String slip : List.of("van.mian", "\"van.main\"", "van.main # the big one")) {
      writeVanPack(LINES.replace("van.main", slip));
      awaitLog("mainLine: nothing of that kind is called '" + slip + "'; the nearest is van.main");
      assertThat(tell("check").refusal()).contains("mainLine");
    }
    writeVanPack(LINES.replace("van.link", "van.lnik"));
    awaitLog("linkSensor: nothing");
    writeVanPack(LINES, "balanceSpreadVolts = 0.01");
    awaitLog("would chase the chips' own error");
    assertThat(tell("check").refusal()).contains("balanceSpreadVolts", "cellTrimMillivolts");
    assertThat(tell("sim:show van").ok()).contains("main closed");
    assertThat(eventKinds()).doesNotContain("outputs-opened");
  }

  @Test
  void aFileThatIsCutShortOrRenamedClosesNothing() throws Exception {
    serveClosed();
    writeVanPack(LINES.substring(0, LINES.indexOf("prechargeLine")));
    awaitStatus("van", it -> it.toString().contains("wiring-removed"));
    staysOpen();
    writeVanPack(LINES, "device = van");
    assertThat(tell("sleep 2", "connect van").ok()).contains("connected");

    latchVan();
    tell("disconnect van").ok();
    Path file = site.path("site/bms.pack-van.cfg");
    Files.move(file, file.resolveSibling("bms.pack-lorry.cfg"));
    TestSite.await(() -> poll("status lorry --json").out(), json -> json.contains("overcurrent"));
    JsonObject lorry = awaitStatus("lorry", it -> text(it, "state").equals("fault"));
    assertThat(lorry.toString()).contains("disconnected");
    staysOpen();
  }

  @Test
  void anOpenWireOutlastsSwapsOfTheDriverAndTheCore() throws Exception {
    simulate("--config", "site");
    awaitClosed("van");
    tell("sim:fault van open-wire 3").ok();
    awaitStatus(
        "van", it -> it.toString().contains("open-wire") && text(it, "state").equals("fault"));
    for (String bundle : List.of("bms.ata6870", "bms.core")) {
      assertThat(tell("swap " + bundle).code()).isZero();
      staysOpen();
      assertThat(status("van").toString()).contains("open-wire");
    }
    tell("sim:repair van").ok();
    awaitClosed("van");
  }

  @Test
  void aKillAtTheTripsLogLineLosesNoLatchAndASoundPackComesBack() throws Exception {
    serveClosed();
    for (int round = 0; round < TestSite.SCALE; round++) {
      tell("sim:load van 30").ok();
      for (int tries = 0;
          !Files.readString(gateway.err()).contains("latched until reset");
          tries++) {
        assertThat(tries).isLessThan(60_000);
        Thread.sleep(1);
      }
      gateway.process().destroyForcibly().waitFor();
      serve();
      assertThat(latches(status("van"))).containsExactly("overcurrent");
      tell("reset van").ok();
      awaitClosed("van");
      gateway.process().destroyForcibly().waitFor();
      serve();
      awaitClosed("van");
    }
  }

  @Test
  void aProcessThatWasFrozenForTwiceTheStaleLimitTrips() throws Exception {
    serveClosed();
    signal("-STOP");
    Thread.sleep(4000);
    signal("-CONT");
    assertThat(TestSite.await(this::eventKinds, kinds -> kinds.contains("outputs-opened")))
        .contains("stale-data");
    awaitClosed("van");
  }

  @Test
  void onAFullDiskAnEditAppliesAndADisconnectFailsButHolds() throws Exception {
    serveClosed();
    site.launch(List.of("prlimit", "--fsize=0", "--pid", Long.toString(gateway.process().pid())))
        .end()
        .ok();
    writeVanPack(LINES, "overvoltageTripVolts = 3.6");
    awaitStatus("van", it -> it.toString().contains("cell-overvoltage"));
    writeVanPack(LINES);
    assertThat(tell("disconnect van"))
        .returns(1, Result::code)
        .satisfies(it -> assertThat(it.err()).contains("may not last a restart").hasLineCount(1));
    gateway.process().destroyForcibly().waitFor();
    serve();
    staysOpen();
  }
}
