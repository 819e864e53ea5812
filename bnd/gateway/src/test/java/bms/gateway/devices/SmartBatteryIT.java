package bms.gateway.devices;

import static org.assertj.core.api.Assertions.assertThat;

import bms.gateway.FileCommandFixture;
import bms.gateway.TestSite;
import bms.gateway.TestSite.Result;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SmartBatteryIT extends FileCommandFixture {
  @Test
  void inspectGivesWhatTheOriginalToolsPrintedForEveryRealPack() throws Exception {
    List<Path> files;
    try (Stream<Path> all = Files.list(TestSite.measured("batteries"))) {
      files = all.toList();
    }
    assertThat(files).hasSizeGreaterThanOrEqualTo(15);
    simulate();
    Map<String, String> warnings = new HashMap<>();
    for (Path file : files) {
      JsonObject report = tell("inspect '" + file + "' --json").json().getAsJsonObject();
      JsonElement expect =
          JsonParser.parseString(Files.readString(file)).getAsJsonObject().get("expect");
      assertThat(report.asMap())
          .as("%s", file)
          .containsAllEntriesOf(expect.getAsJsonObject().asMap());
      warnings.put(file.getFileName().toString(), report.get("warnings").toString());
    }
    assertThat(warnings.get("sn8765-corrupt-gauge.json")).contains("corrupt");
    assertThat(warnings.get("dell-9t48v-ffff-cells.json")).contains("read as mAh");
    assertThat(warnings.get("3dr-solo-a.json")).isEqualTo("[]");
  }

  @Test
  void aSavedDumpTellsTheSameAsItsBattery() throws Exception {
    JsonObject live =
        site.pipe("inspect laptop --json --save 'my pack.json'").json().getAsJsonObject();
    JsonObject saved = site.run("inspect", "my pack.json", "--json").json().getAsJsonObject();
    assertThat(live.remove("simulated").getAsBoolean()).isTrue();
    saved.remove("simulated");
    assertThat(saved).isEqualTo(live);
    assertThat(saved.get("device_name").getAsString()).isEqualTo("SB100");
  }

  @Test
  void aPartialDumpIsReadAsMilliampereHoursAndItsTextStaysText() throws Exception {
    site.write(
        "a.json",
        "{\"words\": {\"0x09\": 12212, \"0x18\": 6600}, \"blocks\": {\"0x20\": \"47 57 1B 5B 32"
            + " 4A\"}}");
    assertThat(runShared("inspect", "a.json").ok())
        .contains("GW?[2J", "12.212 V", "6.600 Ah", "read as mAh");
  }

  @Test
  void whatIsNoBatteryIsRefusedWithTheCause() throws Exception {
    site.write("ones.json", "{\"words\": {\"0x08\": 65535, \"0x09\": 65535, \"0x1A\": 65535}}");
    assertThat(runShared("inspect", "ones.json").refusal()).contains("ones.json", "0xFF");
    site.write("few.json", "{\"words\": {\"0x18\": 4400}}");
    assertThat(runShared("inspect", "few.json").refusal()).contains("few.json", "Voltage, 0x09");
    assertThat(runShared("inspect", "none.json").refusal()).contains("none.json", "no such file");
    assertThat(site.run("inspect", "laptop").refusal()).contains("inspect starts no pack");
  }

  @Test
  void theDemosFirmwareIsUpdatedOnlyWithConsentAndFromASoundFile() throws Exception {
    site.write("good.hex", ":020000000C945E", ":00000001FF");
    site.write("bad.hex", ":020000000C945E", ":0100020001FD", ":00000001FF");
    assertThat(site.run("firmware", "laptop", "bad.hex", "--yes").refusal())
        .contains("bad.hex: line 2");
    assertThat(site.run("firmware", "laptop", "good.hex").refusal()).contains("--yes");
    assertThat(site.run("firmware", "laptop", "good.hex", "--dry-run").ok())
        .contains("nothing was written");

    Result update = site.run("firmware", "laptop", "good.hex", "--yes");

    assertThat(update.code()).isZero();
    assertThat(update.out()).contains("laptop (simulated)", "Written and verified");
  }

  @Test
  void questionsThresholdsAndCalibrationWorkFromTheShell() throws Exception {
    site.serve();
    assertThat(site.run("atrate", "laptop", "-2").ok()).containsPattern("empty in 1 h \\d+ min");
    assertThat(site.run("param", "laptop", "time_alarm_min", "15").ok())
        .containsPattern("time_alarm_min +15");
    assertThat(site.run("param", "laptop", "manufacturer_access", "0x10").refusal())
        .contains("--yes");
    assertThat(site.run("param", "laptop", "time_alarm_min", "1.5").refusal()).contains("whole");
    assertThat(site.run("calibrate", "laptop", "voltage").refusal()).contains("4.096 V", "--yes");
    assertThat(site.run("calibrate", "laptop", "voltage", "--yes").code()).isEqualTo(1);
    site.run("calibrate", "laptop", "current", "--yes").ok();
    assertThat(site.run("calibrate", "laptop").ok())
        .contains("voltage: failed", "current: calibrated");
  }

  @Test
  void aRestartedGatewayDoesNotCalibrateTheCurrentAgainTooSoon() throws Exception {
    site.run("calibrate", "laptop", "current", "--yes").ok();
    var again = site.run("calibrate", "laptop", "current", "--yes");
    assertThat(again.code()).isEqualTo(1);
    assertThat(again.err()).contains("less than 256 s ago", "try again in");
  }

  @Test
  void oneCommandLeavesTheChargerAloneAndTheShellControlsIt() throws Exception {
    site.write("site/bms.sim.avr453-van.cfg", "charger = level-2", "mains = true");
    site.write(
        "site/bms.smbus.battery-van.cfg",
        "charger = true",
        "chargerMaxVolts = 16.4",
        "chargerMaxAmperes = 1");
    site.write("site/bms.pack-van.cfg", "chemistry = nmc");
    assertThat(site.run("--config", "site", "devices").ok()).contains("charger left alone");
    assertThat(site.pipe("status\nsleep 1\ndevices", "--config", "site").ok())
        .contains("set to 16.400 V and 1.000 A");
  }
}
