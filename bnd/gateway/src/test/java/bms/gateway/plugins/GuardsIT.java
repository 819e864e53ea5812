package bms.gateway.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import bms.gateway.PageFixture;
import com.google.gson.JsonObject;
import java.io.DataInputStream;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;

/** On real threads, with guards from files and from a plugin. */
class GuardsIT extends PageFixture {
  private static final int SUNSPEC_EVENTS = 40_096;
  private static final int SUNSPEC_VENDOR_EVENTS = 40_100;

  private void writeSite() throws Exception {
    writeVan();
    site.write(
        "site/bms.sim.ata6870-van.cfg",
        "chips = 2",
        "load = -10",
        "switches = enables",
        "contacts = estop",
        "sensors = insulation:2000");
    site.write("site/bms.guard-estop.cfg", "line = van.estop");
    site.write("site/bms.guard-insulation.cfg", "sensor = van.insulation", "below = 100");
    site.write("site/bms.guard-surge.cfg", "sensor = van.current", "below = -15");
    writePack("estop, insulation, surge, smoke");
    site.write("site/bms.sunspec.cfg", "port = 0");
    site.bundle(
        "site/plugins/smoke.jar",
        "acme.smoke",
        List.of(SmokePlugin.class),
        "Bundle-Activator: " + SmokePlugin.class.getName(),
        "Import-Package: org.osgi.framework,bms.api,bms.api.device,bms.api.protect");
  }

  private void writePack(String guards) throws Exception {
    writeVanPack(
        "chargeLine = van.charge",
        "dischargeLine = van.discharge",
        "autoConnect = true",
        "staleSeconds = 5",
        "riseSeconds = 1",
        "limitSources = grid",
        "guards = " + guards);
  }

  @Test
  void aPluginsGuardIsSwappedWhileClosedAndTripsWhenItStaysAway() throws Exception {
    writeSite();
    servePage();
    awaitClosed("van");
    assertThat(tell("check").ok()).contains("no errors");
    awaitStatus("van", it -> it.toString().contains("\"grid\""));

    tell("swap acme.smoke", "stop acme.smoke", "sleep 0.5", "start acme.smoke").ok();
    awaitStatus("van", it -> text(it, "state").equals("ok"));
    assertThat(events("van"))
        .map(it -> text(it, "kind"))
        .contains("smoke")
        .doesNotContain("outputs-opened");

    tell("stop acme.smoke").ok();
    assertThat(text(awaitLatches("smoke"), "connection")).isNotEqualTo("closed");
    tell("start acme.smoke").ok();
    await(() -> tell("reset van").code(), code -> code == 0);
    awaitClosed("van");

    tell("sim:line van.estop off").ok();
    awaitLatches("estop");
    assertEveryOutletShowsTheEmergencyStop();
    assertOnlyThatLatchOutlastsItsFile();
  }

  private void assertEveryOutletShowsTheEmergencyStop() throws Exception {
    assertThat(get("/api/packs").toString()).contains("\"kind\":\"estop\"");
    assertThat(send("GET", "/metrics").body()).containsPattern("fault_active.*kind=\"estop\"");
    assertThat(sunSpecBits(SUNSPEC_EVENTS)).as("other alarm").isEqualTo(1 << 25);
    assertThat(sunSpecBits(SUNSPEC_VENDOR_EVENTS) & (1 << 5)).as("a guard's trip").isNotZero();
    await(() -> poll("blackbox").out(), boxes -> boxes.contains("estop"));
  }

  /** An orderly stop takes the lines away too, and must not latch their guards. */
  private void assertOnlyThatLatchOutlastsItsFile() throws Exception {
    gateway.process().destroy();
    gateway.end();
    Files.delete(site.path("site/bms.guard-estop.cfg"));
    writePack("insulation, surge, smoke");
    servePage();
    awaitLatches("estop");
    tell("reset van").ok();
    tell("connect van").ok();
    awaitClosed("van");
    tell("sim:sensor van.insulation 40").ok();
    awaitLatches("insulation");
  }

  /** From the page, since {@code status} exits with 2 while a pack names an absent plugin. */
  private JsonObject awaitLatches(String... kinds) throws Exception {
    return await(
        () -> get("/api/packs/van").getAsJsonObject(), it -> latches(it).equals(List.of(kinds)));
  }

  /** Function 3 on unit 1, for two registers. */
  private int sunSpecBits(int address) throws Exception {
    int port = Integer.parseInt(lastLogged("SunSpec listens on 127.0.0.1, port (\\d+)"));
    try (Socket socket = new Socket("127.0.0.1", port)) {
      ByteBuffer request =
          ByteBuffer.allocate(12).putInt(0).putChar((char) 6).putChar((char) 0x0103);
      socket.getOutputStream().write(request.putChar((char) address).putChar((char) 2).array());
      DataInputStream reply = new DataInputStream(socket.getInputStream());
      assertThat(reply.readNBytes(9)[7]).as("its function").isEqualTo((byte) 3);
      return reply.readInt();
    }
  }
}
