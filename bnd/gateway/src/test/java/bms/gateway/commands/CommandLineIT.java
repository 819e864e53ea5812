package bms.gateway.commands;

import static org.assertj.core.api.Assertions.assertThat;

import bms.gateway.GatewayFixture;
import bms.gateway.TestSite;
import bms.gateway.TestSite.Result;
import bms.gateway.TestSite.Running;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class CommandLineIT extends GatewayFixture {
  @Test
  void theDemoHasARackOf96SimulatedCells() throws Exception {
    assertThat(site.run("status").ok())
        .contains("rack (simulated)", "96 cells")
        .doesNotContain("\033");
    JsonObject rack =
        site.run("status", "rack", "--json").json().getAsJsonArray().get(0).getAsJsonObject();
    assertThat(rack.get("state").getAsString()).isEqualTo("ok");
    assertThat(rack.getAsJsonArray("cells_V").asList())
        .hasSize(96)
        .extracting(JsonElement::getAsDouble)
        .allMatch(volts -> volts > 3.5 && volts < 4);
  }

  @Test
  void anEmptyFolderIsAGatewayWithoutPacks() throws Exception {
    Files.createDirectory(site.path("empty"));
    assertThat(site.run("--config", "empty", "status", "--json").json().getAsJsonArray()).isEmpty();
    assertThat(site.path("empty")).isEmptyDirectory();
  }

  @Test
  void badUsageIsOneLine() throws Exception {
    assertThat(site.run("--config", "nowhere", "status").refusal()).contains("nowhere: no such");
    assertThat(site.run("statsu").refusal()).contains("'statsu'", "the nearest is status");
    assertThat(site.run("cells", "a $b; *").refusal()).contains("'a $b; *'");
  }

  @Test
  void aBadSettingIsNamedWhileTheOtherPacksGoOn() throws Exception {
    site.pack("site", "good");
    site.pack("site", "bad");
    site.write("site/bms.ata6870-bad.cfg", "chps = 1");

    Result status = site.run("--config", "site", "status");

    assertThat(status.refusal()).contains("bms.ata6870-bad.cfg", "chps", "chips");
    assertThat(status.out()).containsPattern("good \\(simulated\\) +ok");
  }

  @Test
  void aConfigurationMayComeFromWindowsAndLieInAnOddFolder() throws Exception {
    String odd = "my packs, ${new}";
    site.pack(odd, "van");
    Files.writeString(
        site.path(odd + "/bms.pack-van.cfg"), "chemistry=NMC \r\n", StandardCharsets.UTF_16);
    assertThat(site.run("--config", odd, "status").ok()).containsPattern("van \\(simulated\\) +ok");

    site.write(odd + "/bms.pack-car.cfg.txt", "chemistry = nmc");
    assertThat(site.run("--config", odd, "check").refusal()).contains("bms.pack-car.cfg.txt");
  }

  @Test
  void checkAndHelpLeaveNothingBehind() throws Exception {
    assertThat(site.run("check").ok()).contains("no errors");
    assertThat(site.run("--help").ok()).contains("serve", "replay", "sim:fault");
    assertThat(site.run("--version").ok()).matches("bms \\d+\\.\\d+\\.\\d+\n");
    assertThat(site.path("state")).doesNotExist();
  }

  @Test
  void pipedCommandsStopAtTheFirstFailureWithItsCode() throws Exception {
    Result result = site.pipe("\uFEFFecho one\r\n# remark\n\ncells none\necho two\n");
    assertThat(result.refusal()).contains("'none'");
    assertThat(result.out()).isEqualTo("one\n");
  }

  @Test
  void aFailureAtTheHeadOfAPipeStopsAScript() throws Exception {
    Result result = site.pipe("echo one | grep one\ncells none | grep V\necho two\n");
    assertThat(result.refusal()).contains("'none'");
    assertThat(result.out()).isEqualTo("one\n");
  }

  @Test
  void aScriptMayUseTheHomeFolderAndChooseItsExitCode() throws Exception {
    site.write("J Doe's (1)/log.csv", "time_s,voltage_V", "0,3.7");
    String home = "HOME=" + site.path("J Doe's (1)");
    Running script = site.launch(List.of("env", home, TestSite.BMS));
    script.type("replay ~/log.csv\nexit 3\necho unreached\n");
    assertThat(script.end()).returns(3, Result::code).returns("", Result::err);
    assertThat(script.shown()).startsWith("Replay of log.csv").doesNotContain("unreached");
  }

  @Test
  void onlyAGatewayForOneCommandIsMarkedAsMonitoring() throws Exception {
    String question = "$.context getProperty bms.monitorOnly";
    assertThat(site.pipe(question).ok()).isEqualTo("false\n");

    Running watcher = site.start("watch", "rack");
    TestSite.await(watcher::shown, text -> text.contains("rack"));
    assertThat(site.pipe(question).ok()).isEqualTo("true\n");
    watcher.process().destroy();
    watcher.end();

    site.serve();
    assertThat(site.pipe(question).ok()).isEqualTo("false\n");
  }

  @Test
  void devicesSaysWhyReadingsAreLostAndTheyComeBack() throws Exception {
    site.serve("--data", "data");
    for (String bundle : List.of("bms.ata6870", "bms.transport.sim")) {
      tell("stop " + bundle).ok();
      await(() -> poll("status rack").out(), text -> text.contains("may not charge"));
      assertThat(tell("devices").out()).contains("the bundle " + bundle + " is stopped");
      tell("start " + bundle).ok();
      await(() -> poll("status rack").out(), text -> text.contains(" may charge"));
    }
    assertThat(tell("devices").ok()).contains("breaches=0");
  }

  @Test
  void commandsThatStartTogetherAllSucceed() throws Exception {
    List<Running> all = new ArrayList<>();
    for (int i = 0; i < 5; i++) {
      all.add(site.start("status", "rack"));
    }
    for (Running each : all) {
      assertThat(each.end().ok()).contains("96 cells");
    }
  }

  @Test
  void resultsThatCannotBeWrittenAreAFailure() throws Exception {
    Result result =
        site.launch(List.of("sh", "-c", "\"$0\" status >/dev/full", TestSite.BMS)).end();
    assertThat(result.code()).isEqualTo(1);
    assertThat(result.err()).startsWith("the results cannot be written");
  }
}
