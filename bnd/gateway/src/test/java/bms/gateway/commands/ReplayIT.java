package bms.gateway.commands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import bms.gateway.FileCommandFixture;
import bms.gateway.TestSite;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReplayIT extends FileCommandFixture {
  private static double[] column(Path log, String name) throws IOException {
    List<String> lines = Files.readAllLines(log);
    int index = List.of(lines.get(0).split(",")).indexOf(name);
    return lines.stream()
        .skip(1)
        .mapToDouble(l -> Double.parseDouble(l.split(",")[index]))
        .toArray();
  }

  private void assertMeasuredAsRecorded(Path log) throws IOException {
    Path out = site.path("out.csv");
    assertThat(column(out, "time_s")).containsExactly(column(log, "time_s"));
    assertThat(column(out, "temperature_C"))
        .containsExactly(column(log, "temperature_C"), within(0.5));
    for (int cell = 1; cell <= 6; cell++) {
      String name = "cell" + cell + "_V";
      assertThat(column(out, name)).containsExactly(column(log, name), within(0.003));
    }
  }

  @Test
  void aRealLeafDischargeComesThroughTheChipsAndItsWeakCellIsNamed() throws Exception {
    Path log = TestSite.measured("packs/leaf-1c.csv");
    assertThat(site.run("replay", log.toString(), "--out", "out.csv").ok())
        .containsPattern("Weak cell +cell 1,");
    assertMeasuredAsRecorded(log);
  }

  @Test
  void aMadeUpDischargeDoesTooWithAnotherWeakCell() throws Exception {
    String head = "time_s,current_A,temperature_C,cell1_V,cell2_V,cell3_V,cell4_V,cell5_V,cell6_V";
    String row = "%d,-10,%.1f,%3$.3f,%3$.3f,%3$.3f,%4$.3f,%3$.3f,%3$.3f";
    Stream<String> rows =
        IntStream.range(0, 500)
            .mapToObj(
                t ->
                    String.format(
                        Locale.ROOT, row, t, t * 0.08, 4.1 - t * 0.0015, 4.1 - t * 0.002));
    Path log =
        site.write("made up.csv", Stream.concat(Stream.of(head), rows).toArray(String[]::new));
    assertThat(site.run("replay", "made up.csv", "--out", "out.csv").ok())
        .containsPattern("Weak cell +cell 4,");
    assertMeasuredAsRecorded(log);
  }

  @Test
  void oneHotProbeAmongThreeTripsThePack() throws Exception {
    Stream<String> rows =
        IntStream.range(0, 30)
            .mapToObj(t -> t + ",3.8,1," + (20 + t % 2) + "," + (21 + t % 2) + "," + (41 + t));
    String head = "time_s,voltage_V,current_A,T1 (C),T2 (C),T3 (C)";
    site.write("hot.csv", Stream.concat(Stream.of(head), rows).toArray(String[]::new));
    assertThat(runShared("replay", "hot.csv").ok())
        .contains("20.0 to 70.0")
        .containsPattern("trip +\\S*overtemperature");
  }

  @Test
  void aNumberedProbeTripsThePackBesideACoolSurface() throws Exception {
    Stream<String> rows = IntStream.range(0, 30).mapToObj(t -> t + ",3.8,1,25," + (41 + t));
    String head = "time_s,voltage_V,current_A,Cell Surface Temperature (C),Temp 1 (C)";
    site.write("hot.csv", Stream.concat(Stream.of(head), rows).toArray(String[]::new));
    assertThat(runShared("replay", "hot.csv").out())
        .contains("25.0 to 70.0")
        .containsPattern("trip +\\S*overtemperature");
  }

  /** 36 A for twice 50 s are 1 Ah. */
  @Test
  void aGapIsToldTripsThePackAndCountsNoCharge() throws Exception {
    Stream<String> rows =
        IntStream.concat(IntStream.rangeClosed(0, 50), IntStream.rangeClosed(7250, 7300))
            .mapToObj(t -> t + ",3.8,-36");
    site.write(
        "gap.csv",
        Stream.concat(Stream.of("time_s,voltage_V,current_A"), rows).toArray(String[]::new));

    TestSite.Result result = runShared("replay", "gap.csv", "--json", "--out", "out.csv");

    assertThat(result.code()).isZero();
    assertThat(result.err()).contains("line 53: nothing was recorded", "7200 s");
    JsonObject report = JsonParser.parseString(result.out()).getAsJsonObject();
    assertThat(report.get("charge_Ah").getAsDouble()).isCloseTo(-1, within(0.005));
    JsonObject first = report.getAsJsonArray("events").get(0).getAsJsonObject();
    assertThat(first.get("kind").getAsString()).isEqualTo("sensor-fault");
    assertThat(first.get("time_s").getAsDouble()).isEqualTo(7250);
    JsonObject written = runShared("log", "out.csv", "--json").json().getAsJsonObject();
    assertThat(written.get("uncounted_s").getAsDouble()).isEqualTo(7200);
  }

  @Test
  void aBrokenLogIsNamedAndLeavesAnExistingFileAsItWas() throws Exception {
    site.write("out.csv", "precious");
    site.write("back.csv", "time_s,voltage_V,current_A", "0,3.7,0", "5,3.7,0", "4,3.7,0");
    assertThat(runShared("replay", "back.csv", "--out", "out.csv").refusal())
        .contains("back.csv", "line 4");
    assertThat(runShared("replay", "none.csv", "--out", "out.csv").refusal()).contains("none.csv");
    assertThat(site.path("out.csv")).hasContent("precious");
  }

  @Test
  void aForeignLogIsReplayedIntoTheBatteryDataFormatAndItsSignIsDoubted() throws Exception {
    site.write("de.txt", "Zeit;Pegel;Strom [mA]", "0;4,1;1500", "30;3,9;1500", "60;3,7;1500");
    String[] replay = {
      "replay", "de.txt", "--columns=voltage=Pegel", "--units=min,V", "--out=out.bdf.gz"
    };
    assertThat(runShared(replay).err()).contains("warning: ", "--positive discharge");
    JsonObject log =
        runShared("log", "out.bdf.gz", "--positive=discharge", "--json").json().getAsJsonObject();
    assertThat(log.get("format").getAsString()).isEqualTo("Battery Data Format");
    assertThat(log.get("cells").getAsInt()).isEqualTo(6);
    assertThat(log.get("charge_Ah").getAsDouble()).isCloseTo(-1.5, within(0.01));
  }

  private static List<JsonObject> trips(TestSite.Result replay) {
    return replay.json().getAsJsonObject().getAsJsonArray("events").asList().stream()
        .map(JsonElement::getAsJsonObject)
        .filter(event -> event.get("level").getAsString().equals("trip"))
        .toList();
  }

  /** Cell 5 rises by 1 mV a second, from 4.1 to 4.5 V. */
  private void writeRamp() throws IOException {
    Stream<String> rows =
        IntStream.rangeClosed(0, 400)
            .mapToObj(
                t ->
                    String.format(
                        Locale.ROOT, "%d,5,4.1,4.1,4.1,4.1,%.3f,4.1", t, 4.1 + t / 1000.0));
    String head = "time_s,current_A,cell1_V,cell2_V,cell3_V,cell4_V,cell5_V,cell6_V";
    site.write("ramp.csv", Stream.concat(Stream.of(head), rows).toArray(String[]::new));
  }

  @ParameterizedTest
  @ValueSource(strings = {"leaf-0.3c.csv", "leaf-1c.csv"})
  void theLeafLogsReplayWithoutATrip(String name) throws Exception {
    assertThat(trips(runShared("replay", TestSite.measured("packs/" + name).toString(), "--json")))
        .isEmpty();
  }

  @Test
  void aRampTripsOnceOnItsCellAndChangesNothingInTheDemo() throws Exception {
    writeRamp();
    site.serve("--data", "data");
    TestSite.await(() -> poll("status").ok(), text -> text.contains("outputs closed"));
    String events = site.run("--data", "data", "events").ok();

    List<JsonObject> trips = trips(site.run("--data", "data", "replay", "ramp.csv", "--json"));

    assertThat(trips).hasSize(1);
    assertThat(trips.get(0).get("kind").getAsString()).isEqualTo("cell-overvoltage");
    assertThat(trips.get(0).get("cell").getAsInt()).isEqualTo(5);
    assertThat(trips.get(0).get("time_s").getAsDouble()).isCloseTo(152, within(3.0));
    assertThat(site.run("--data", "data", "events").ok())
        .hasLineCount((int) events.lines().count());
    assertThat(site.run("--data", "data", "status").ok())
        .contains("outputs closed")
        .doesNotContain("may not", "replay");
  }

  @Test
  void limitsAndChemistryCanBeTriedOnALog() throws Exception {
    writeRamp();
    site.write("limits.cfg", "overvoltageTripVolts = 4.4", "maxChargeAmperes = 4");
    assertThat(trips(runShared("replay", "ramp.csv", "--limits", "limits.cfg", "--json")))
        .extracting(
            trip ->
                trip.get("kind").getAsString() + " " + (trip.get("time_s").getAsInt() + 50) / 100)
        .containsExactly("overcurrent 0", "cell-overvoltage 3");
    assertThat(
            trips(runShared("replay", "ramp.csv", "--chemistry", "lfp", "--json"))
                .get(0)
                .get("time_s")
                .getAsInt())
        .isBetween(2, 3);
    site.write("limits.cfg", "overvoltageTripVolts = 4,2");
    assertThat(runShared("replay", "ramp.csv", "--limits", "limits.cfg").refusal())
        .contains("limits.cfg: overvoltageTripVolts", "decimal point");
  }

  /** Six cells below 1.15 V could not supply a real chip. */
  @Test
  void aLogOfLowCellsIsMeasuredToItsEndAndJudgedByItsChemistry() throws Exception {
    Stream<String> rows =
        IntStream.range(0, 900).mapToObj(t -> t + (t < 10 ? ",1.25,-1" : ",0.9,0"));
    site.write(
        "nimh.csv",
        Stream.concat(Stream.of("time_s,voltage_V,current_A"), rows).toArray(String[]::new));
    JsonObject report =
        runShared("replay", "nimh.csv", "--chemistry", "nimh", "--json").json().getAsJsonObject();
    assertThat(report.get("unmeasured_values").getAsInt()).isZero();
    assertThat(report.getAsJsonArray("events"))
        .extracting(event -> event.getAsJsonObject().get("kind").getAsString())
        .containsExactly("cell-undervoltage");
  }
}
