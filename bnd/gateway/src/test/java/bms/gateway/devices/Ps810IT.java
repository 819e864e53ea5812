package bms.gateway.devices;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import bms.gateway.FileCommandFixture;
import bms.gateway.TestSite;
import bms.gateway.TestSite.Result;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class Ps810IT extends FileCommandFixture {
  /** The simulator's default key, so that no file but the key file needs to contain it. */
  private static final String KEY = "5CEC6701B79FD949";

  /** The rows of a CSV file, with NaN for an empty field. */
  private static List<double[]> rows(Path file) throws IOException {
    return Files.readAllLines(file).stream()
        .skip(1)
        .map(line -> Stream.of(line.split(",", -1)))
        .map(row -> row.mapToDouble(it -> it.isEmpty() ? Double.NaN : Double.parseDouble(it)))
        .map(DoubleStream::toArray)
        .toList();
  }

  private List<double[]> gauge(Path log, String options, String... profile) throws Exception {
    site.write("cell.properties", profile);
    List<String> words = new ArrayList<>(List.of("gauge", log.toString(), "--out", "out.csv"));
    words.addAll(List.of(("--algorithm ps810 --profile cell.properties " + options).split(" ")));
    assertThat(runShared(words.toArray(String[]::new))).returns(0, Result::code);
    assertThat(site.path("out.csv"))
        .content()
        .startsWith("time_s,soc_percent,soc_sigma_percent,capacity_Ah\n");
    List<double[]> estimates = rows(site.path("out.csv"));
    assertThat(estimates.stream().map(row -> row[0]).toList())
        .isEqualTo(rows(log).stream().map(row -> row[0]).toList());
    return estimates;
  }

  private String await(String command, String... wanted) throws Exception {
    return await(() -> poll(command).out(), out -> Stream.of(wanted).allMatch(out::contains));
  }

  private void order(String command) throws Exception {
    tell(command).ok();
  }

  @Test
  void theDemosHandheldIsGenuineUntilItCheats() throws Exception {
    assertThat(site.run("authenticate", "handheld").ok())
        .isEqualTo("handheld (simulated): authenticated\n");
    simulate();
    for (String fault : List.of("wrong-key", "replayed-answer", "zero-answer")) {
      order("sim:fault handheld " + fault);
      Result result = tell("authenticate handheld");
      assertThat(result).returns(1, Result::code).returns("", Result::out);
      assertThat(result.err()).startsWith("handheld: authentication failed: ").hasLineCount(1);
      tell("sim:repair handheld", "authenticate handheld").ok();
    }
  }

  @Test
  void aCounterfeitOnSpsTripsAndTheKeyIsWrittenNowhere() throws Exception {
    site.write("site/bms.sim.ps810-radio.cfg", "bus = sps");
    site.write(
        "site/bms.ps810-radio.cfg",
        "protocol = sps",
        "keyFile = radio.key",
        "requireAuthentication = true");
    site.write("site/bms.pack-radio.cfg", "chemistry = nmc");
    Path key = site.write("site/radio.key", KEY);
    Files.setPosixFilePermissions(key, PosixFilePermissions.fromString("rw-r--r--"));
    assertThat(site.run("--config", "site", "check").refusal()).contains("radio.key", "chmod 600");
    Files.setPosixFilePermissions(key, PosixFilePermissions.fromString("rw-------"));

    // In real time, for the sake of the log and the files that a service writes.
    site.serve("--config", "site", "--data", "data");
    await("status --json", "\"state\": \"ok\"");
    order("sim:pack radio counterfeit");
    await("status --json", "authentication-failed", "\"may_discharge\": false");
    for (String command : List.of("devices", "events", "trace radio", "registers radio")) {
      order(command);
    }

    // The site keeps every output and log in a file.
    try (Stream<Path> files = Files.walk(site.path(""))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        if (!file.equals(key)) {
          assertThat(Files.readString(file, StandardCharsets.ISO_8859_1).contains(KEY))
              .as("%s holds the key", file)
              .isFalse();
        }
      }
    }
  }

  @Test
  void inspectKnowsAPs810AndItsDump() throws Exception {
    JsonObject live = site.pipe("inspect handheld --json --save h.json").json().getAsJsonObject();
    JsonObject saved = site.run("inspect", "h.json", "--json").json().getAsJsonObject();
    assertThat(live.remove("simulated").getAsBoolean()).isTrue();
    saved.remove("simulated");
    assertThat(saved).isEqualTo(live);
    assertThat(saved.get("kind").getAsString()).isEqualTo("PS810");
    assertThat(saved.get("design_capacity_Ah").getAsDouble()).isEqualTo(2.2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"b0005", "b0006"})
  void theCapacityOfARealAgeingCellIsLearntWithin3Percent(String cell) throws Exception {
    String profile =
        "DesignCapacity=2000 FullCapacity=2000 VEODOffset=2700 VEOD=0 FCCP=0 EODCap=0 AgeFactor=0";
    NavigableMap<Double, Double> learnt = new TreeMap<>();
    gauge(TestSite.measured("ageing/" + cell + ".csv"), "", profile.split(" "))
        .forEach(row -> learnt.put(row[0], row[3]));
    List<double[]> discharges = rows(TestSite.measured("ageing/" + cell + "-capacity.csv"));
    long close =
        discharges.stream()
            .filter(row -> Math.abs(learnt.floorEntry(row[2]).getValue() / row[3] - 1) <= 0.03)
            .count();
    assertThat(discharges).hasSize(168);
    assertThat(close / 168.0).isGreaterThanOrEqualTo(0.95);
  }

  @Test
  void aLeafModulesRemainingCapacityFallsByWhatWasDrawn() throws Exception {
    Path log = TestSite.measured("packs/leaf-1c.csv");
    List<double[]> estimates = gauge(log, "--soc 100", "DesignCapacity=65000");
    List<double[]> measured = rows(log);
    for (int i = 0; i < measured.size(); i++) {
      assertThat(estimates.get(i)[1] / 100 * estimates.get(i)[3])
          .isCloseTo(65 + measured.get(i)[4], within(0.01));
    }
    assertThat(measured.get(measured.size() - 1)[4]).isLessThan(-55);
  }

  @Test
  void aStringIsFilledByItsHighestCellAndEmptiedByItsLowest() throws Exception {
    Path log =
        site.write(
            "string.csv",
            "time_s,current_A,cell1_V,cell2_V",
            "0,0,3.9,4.0",
            "600,3,4.0,4.2",
            "4200,-40,3.6,3.7",
            "7796,-40,3.2,3.5",
            "7800,-40,2.9,3.4");
    List<double[]> estimates =
        gauge(log, "", "DesignCapacity=100000", "EODCap=0", "PwrConsumption=0", "ConfigCAP=0xE5");
    assertThat(estimates.stream().map(row -> Math.rint(row[1])))
        .containsExactly(20.0, 100.0, 60.0, 20.0, 0.0);
    assertThat(estimates.stream().map(row -> row[3]))
        .containsExactly(100.0, 100.0, 100.0, 100.0, 80.0);
  }

  @Test
  void aBadProfileIsRefusedAndNoInputIsOverwritten() throws Exception {
    site.write("run.csv", "time_s,voltage_V,current_A", "0,3.7,0");
    site.write("bad", "EODCup=0");
    Path good = site.write("good", "EODCap=0");
    assertThat(runShared("gauge", "run.csv", "--profile", "bad").refusal())
        .contains("bad: EODCup", "the nearest is EODCap");
    assertThat(runShared("gauge", "run.csv", "--algorithm", "ps810", "--profile", "none").refusal())
        .contains("no such file", "typical");
    assertThat(runShared("gauge", "run.csv", "--profile", "good", "--out", "good").refusal())
        .contains("overwrite the profile");
    assertThat(good).hasContent("EODCap=0");
  }

  private void van(String line) throws IOException {
    site.write("site/bms.sim.ata6870-van.cfg", "chips = 1", "outputs = fan");
    site.write("site/bms.ata6870-van.cfg", "chips = 1", "powerLine = van.pd");
    site.write("site/bms.pack-van.cfg", "chemistry = nmc");
    site.write(
        "site/bms.ps810.rule-cooling.cfg",
        "pack = van",
        "line = " + line,
        "trigger = Temperature > 40",
        "reset = Temperature < 35");
  }

  @Test
  void aRuleDrivesItsLineAndLeavesItSafeWithoutItsBundleOrItsPack() throws Exception {
    van("van.fan");
    assertThat(site.run("--config", "site", "devices").ok()).contains("drives no line");
    simulate("--config", "site");
    await("sim:show van", "van.fan inactive, held by the rule cooling");
    order("sim:cell van all --celsius 45");
    await("sim:show van", "van.fan active");

    order("stop bms.rules");
    await("sim:show van", "van.fan inactive, free");
    order("start bms.rules");
    await("sim:show van", "van.fan active");

    order("stop bms.ata6870");
    await("devices", "in its safe state: Temperature of pack van");
    await("sim:show van", "van.fan inactive");
  }

  @Test
  void aRuleCannotTakePowerDownEvenWhileItsDriverIsStopped() throws Exception {
    van("van.pd");
    assertThat(site.run("--config", "site", "check").refusal()).contains("already belongs");
    site.serve("--config", "site", "--data", "data");
    order("stop bms.ata6870");
    order("stop bms.rules");
    order("start bms.rules");
    await("devices", "line van.pd belongs to bms.ata6870-van.cfg");
    assertThat(await("sim:show van", "van.pd")).contains("van.pd inactive, free");
    order("start bms.ata6870");
    await("sim:show van", "van.pd active, held by bms.ata6870-van.cfg");
  }
}
