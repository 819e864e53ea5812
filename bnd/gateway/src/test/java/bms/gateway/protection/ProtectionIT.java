package bms.gateway.protection;

import static org.assertj.core.api.Assertions.assertThat;

import bms.gateway.GatewayFixture;
import bms.gateway.TestSite;
import bms.gateway.TestSite.Result;
import bms.gateway.TestSite.Running;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class ProtectionIT extends GatewayFixture {
  private Running serve() throws Exception {
    return site.serve("--config", "site", "--data", "data");
  }

  @Test
  void anOperatorTakesTheDemoThroughATripAndBack() throws Exception {
    assertThat(site.run("status", "rack").ok()).contains("outputs open");
    assertThat(site.run("connect", "rack").err()).contains("only monitors");
    simulate();
    awaitClosed("rack");

    tell("sim:cell rack 7 --volts 1.9").ok();
    awaitStatus("rack", it -> latches(it).contains("deep-discharge"));
    assertThat(tell("sleep 0.1", "sim:show rack").ok()).doesNotContain("main closed");
    assertThat(tell("reset rack"))
        .returns(1, Result::code)
        .extracting(Result::err)
        .asString()
        .contains("deep-discharge lasts");
    assertThat(tell("connect rack").code()).isEqualTo(1);

    tell("sim:cell rack 7 --release", "sleep 3").ok();
    assertThat(tell("reset rack").ok()).contains("reset deep-discharge");
    assertThat(tell("connect rack").ok()).contains("connected");
    assertThat(tell("balance rack 3,7-9 --for 60").ok()).contains("bleeding 3, 7-9");
    assertThat(tell("disconnect rack", "status rack").ok())
        .contains("outputs open", "may not charge");
  }

  @Test
  void aLatchSurvivesAKillAndADamagedFileMakesThePackWait() throws Exception {
    writeVan();
    Running gateway = serve();
    latchVan();
    awaitVansLatchOnDisk();
    gateway.process().destroyForcibly().waitFor();
    assertThat(site.run("--config", "site", "--data", "data", "status").ok())
        .contains("overcurrent", "latched");

    Path file = site.path("data/packs/van.state");
    Files.writeString(file, Files.readString(file).replace("CHARGE", "NONE"));
    serve();
    assertThat(latches(status("van"))).containsExactlyInAnyOrder("saved-state", "overcurrent");
    assertThat(site.path("data/packs/van.state.damaged-1")).content().contains("overcurrent");
    assertThat(tell("reset van", "status van").ok()).contains("may charge, may discharge");
  }

  @Test
  void editsFromWindowsApplyWhileItRunsAndKeepTheLatch() throws Exception {
    writeVan();
    serve();
    latchVan();
    Path file = site.path("site/bms.pack-van.cfg");
    String edited =
        Files.readString(file).replace("\n", "  \r\n") + "overvoltageTripVolts = 3.6\r\n";
    Files.writeString(file, "\uFEFF" + edited, StandardCharsets.UTF_16LE);

    JsonObject tripped = awaitStatus("van", it -> it.toString().contains("cell-overvoltage"));
    assertThat(latches(tripped)).containsExactly("overcurrent");

    writeVanPack("overvoltageTripVolts = 4,2");
    assertThat(tell("check").refusal()).contains("overvoltageTripVolts", "decimal point");
  }

  @Test
  void aBankShowsItsStringsAsOnePackWithTheWeakestsLimits() throws Exception {
    writeVan();
    site.write("site/bms.sim.ata6870-car.cfg", "chips = 2", "load = -5");
    site.write("site/bms.ata6870-car.cfg", "chips = 2", "powerLine = car.pd");
    site.write(
        "site/bms.pack-car.cfg",
        "chemistry = nmc",
        "currentSensor = car.current",
        "maxChargeAmperes = 8",
        "maxDischargeAmperes = 30");
    site.write("site/bms.bank-both.cfg", "packs = van, car");
    serve();

    JsonObject bank = status("both");

    assertThat(bank.getAsJsonArray("cells_V")).hasSize(24);
    assertThat(bank.get("current_A").getAsDouble()).isEqualTo(-15);
    // The van carries two thirds of the load, and may give 20 A.
    assertThat(tell("status both").ok()).contains("charge 16.0 A", "discharge 30.0 A (sharing)");

    Files.delete(site.path("site/bms.pack-van.cfg"));
    String lamed =
        TestSite.await(
            () -> poll("status both --json").out(), json -> json.contains("no such string"));
    assertThat(
            JsonParser.parseString(lamed)
                .getAsJsonArray()
                .get(0)
                .getAsJsonObject()
                .getAsJsonArray("cells_V"))
        .map(JsonElement::isJsonNull)
        .hasSize(24)
        .startsWith(true)
        .endsWith(false);
  }
}
