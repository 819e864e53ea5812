package bms.gateway.protection;

import static bms.gateway.BusBatteries.GARAGE;
import static bms.gateway.BusBatteries.GARAGE_LATCH;
import static bms.gateway.BusBatteries.SHED;
import static bms.gateway.BusBatteries.SHED_LATCH;
import static org.assertj.core.api.Assertions.assertThat;

import bms.gateway.BusBatteries;
import bms.gateway.GatewayFixture;
import bms.gateway.TestSite;
import bms.gateway.TestSite.Result;
import bms.gateway.TestSite.Running;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Kills and bad disks. A simulated load is back to normal after each start, and trips nothing. */
class KillsAndBadDisksIT extends GatewayFixture {
  private static final int ROUNDS = Boolean.getBoolean("long") ? 20 : 1;

  private Running gateway;

  private void start() throws Exception {
    gateway = site.start("--config", "site", "--data", "data");
  }

  private void kill() throws Exception {
    gateway.process().destroyForcibly().waitFor();
  }

  /** Asks the gateway's own shell, which spares a process for each question. */
  private JsonObject ask(String pack) throws Exception {
    int before = gateway.shown().length();
    gateway.type("status " + pack + " --json\necho done\n");
    String shown =
        TestSite.await(() -> gateway.shown().substring(before), text -> text.endsWith("done\n"));
    return JsonParser.parseString(shown.substring(shown.indexOf('['), shown.lastIndexOf(']') + 1))
        .getAsJsonArray()
        .get(0)
        .getAsJsonObject();
  }

  private void trip() throws Exception {
    gateway.type("sim:load van 30\n");
    awaitLatch("van", "overcurrent");
  }

  private void awaitLatch(String pack, String kind) throws Exception {
    TestSite.await(() -> ask(pack), it -> latches(it).contains(kind));
  }

  /** A reset works only once the pack has seen that the cause is over. */
  private JsonObject reset(String pack) throws Exception {
    gateway.type("reset " + pack + "\n");
    return ask(pack);
  }

  private void run(String... command) throws Exception {
    site.launch(List.of(command)).end().ok();
  }

  @Test
  void aKillWhileItStartsOrWritesLosesNoLatchAndDamagesNothing() throws Exception {
    writeVan();
    BusBatteries batteries = new BusBatteries(site);
    batteries.playBreaches();
    Random random = new Random(11);
    start();
    ask("van");
    for (int round = 0; round < ROUNDS; round++) {
      if (round > 0) {
        batteries.playBreaches();
      }
      trip();
      awaitVansLatchOnDisk();
      awaitLatch(GARAGE, GARAGE_LATCH);
      awaitLatch(SHED, SHED_LATCH);
      batteries.awaitLatchesOnDisk();
      // The counts move on, so each of these writes the state again.
      gateway.type("disconnect van\ndisconnect garage\ndisconnect shed\nsleep 0.01\n".repeat(200));
      Thread.sleep(random.nextInt(500));
      kill();
      batteries.playSound();
      start();
      Thread.sleep(random.nextInt(1500));
      kill();

      start();
      assertThat(latches(ask("van"))).as("round %d", round).contains("overcurrent");
      assertThat(latches(ask(GARAGE))).as("round %d", round).containsExactly(GARAGE_LATCH);
      assertThat(latches(ask(SHED))).as("round %d", round).containsExactly(SHED_LATCH);
      for (String pack : List.of("van", GARAGE, SHED)) {
        TestSite.await(() -> reset(pack), it -> latches(it).isEmpty());
      }
    }
    assertThat(site.path("data")).isDirectoryNotContaining("glob:**damaged*");
    assertThat(site.path("data/packs")).isDirectoryNotContaining("glob:**damaged*");
  }

  @Test
  void aLatchOutlastsAFullDiskAndThenAReadOnlyFolder() throws Exception {
    writeVan();
    gateway = site.serve("--config", "site", "--data", "data");
    // Files can still be made, but none takes a byte.
    run("prlimit", "--fsize=0", "--pid", Long.toString(gateway.process().pid()));
    tell("sim:load van 30").ok();
    awaitStatus("van", it -> it.toString().contains("state-unsaved") && !latches(it).isEmpty());
    kill();

    try {
      run("chmod", "-R", "a-w", "data");
      assertThat(statusWithoutPrivilege())
          .returns(1, Result::code)
          .satisfies(it -> assertThat(it.err()).contains("permission denied").hasLineCount(1));
      run("chmod", "-R", "u+w", "data/run");
      assertThat(statusWithoutPrivilege().out()).contains("saved-state", "may not discharge");
    } finally {
      run("chmod", "-R", "u+w", "data");
    }

    start();
    assertThat(latches(ask("van"))).containsExactly("saved-state");
  }

  /** Permissions bind root only once it has given up the right to ignore them. */
  private Result statusWithoutPrivilege() throws Exception {
    List<String> command = new ArrayList<>();
    if (Files.isWritable(site.path("data"))) {
      command.addAll(
          List.of("setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"));
    }
    command.addAll(List.of(TestSite.BMS, "--config", "site", "--data", "data", "status", "van"));
    return site.launch(command).end();
  }
}
