package bms.gateway.commands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import bms.gateway.FileCommandFixture;
import bms.gateway.TestSite;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The logs of the cases beside the public measurements give the figures of their expect.txt. */
class LogCasesIT extends FileCommandFixture {
  private static String path(String log) {
    return TestSite.measured("../cases/" + log).toString();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ardupilot-bat/log.csv        | duration_s=30 charge_Ah=-0.1 |
          gamry/log.dta                | duration_s=360 charge_Ah=0.002 |
          late-step-start/log.csv      | charge_Ah=0.00139 |
          leafspy/log.csv              | duration_s=120 charge_Ah=-1 temperature_min_C=15 temperature_max_C=15 cells=4 cell_min_V=3.9 cell_max_V=3.9 |
          logger-gap/log.csv           | charge_Ah=-6 uncounted_s=30000 | nothing was recorded
          maccor-long-fraction/log.txt | duration_s=120 charge_Ah=-0.03 |
          maccor-pause/log.txt         | charge_Ah=-1 | nothing was recorded
          neware-cumulative/log.csv    | duration_s=2400 charge_Ah=-0.6 |
          neware-layers/log.csv        | duration_s=2400 charge_Ah=-0.6 |
          px4-battery/log.csv          | duration_s=20 charge_Ah=-0.1 cells=4 |
          quoted-rows/log.csv          | charge_Ah=0.2 |
          step-type-sign/log.csv       | charge_Ah=-0.8 |
          surface-over-ambient/log.csv | temperature_min_C=24 temperature_max_C=44 |
          unfitted-probe/log.csv       | temperature_min_C=22.5 temperature_max_C=23.5 | Temp 3 (C)
          vrm-export/log.csv           | duration_s=3600 charge_Ah=-16 |
          workbook/log.xlsx            | duration_s=1800 charge_Ah=-1 |
          zero-probes/log.csv          | rows=25 | exactly 0 throughout
          """)
  void logGivesTheRightFigures(String log, String figures, String warning) throws Exception {
    TestSite.Result result = runShared("log", path(log), "--json");

    assertThat(result.code()).as(result.err()).isZero();
    JsonObject report = JsonParser.parseString(result.out()).getAsJsonObject();
    for (String figure : figures.split(" ", -1)) {
      String[] parts = figure.split("=", -1);
      assertThat(report.get(parts[0]).getAsDouble())
          .as(parts[0])
          .isCloseTo(Double.parseDouble(parts[1]), withinPercentage(0.5));
    }
    if (warning == null) {
      assertThat(report.getAsJsonArray("warnings")).isEmpty();
    } else {
      assertThat(result.err()).contains(warning);
    }
  }

  @Test
  void homeAssistantsHistoryIsRefusedWithAWayThatWorks() throws Exception {
    assertThat(runShared("log", path("home-assistant/log.csv")).refusal())
        .contains("one row for each entity", "Timestamp, voltage_V and current_A");
    site.write(
        "pivot.csv",
        "Timestamp,voltage_V,current_A",
        "2025-04-07T07:30:00.000Z,53.1,-6",
        "2025-04-07T07:40:00.000Z,53.1,-6",
        "2025-04-07T07:50:00.000Z,53.1,-6",
        "2025-04-07T08:00:00.000Z,53.1,-6");
    JsonObject report = runShared("log", "pivot.csv", "--json").json().getAsJsonObject();
    assertThat(report.get("charge_Ah").getAsDouble()).isCloseTo(-3, within(1e-6));
  }

  /** The probe passes 45 °C, the limit for charging, at 21 s. */
  @Test
  void oneSensorBeyondItsLimitTripsTheReplay() throws Exception {
    TestSite.Result result = runShared("replay", path("one-sensor-beyond/log.csv"), "--json");

    assertThat(result.code()).as(result.err()).isZero();
    JsonObject report = JsonParser.parseString(result.out()).getAsJsonObject();
    assertThat(report.get("temperature_max_C").getAsDouble()).isEqualTo(72);
    List<JsonObject> trips =
        report.getAsJsonArray("events").asList().stream()
            .map(JsonElement::getAsJsonObject)
            .filter(event -> event.get("level").getAsString().equals("trip"))
            .toList();
    assertThat(trips.get(0).get("kind").getAsString()).contains("overtemperature");
    assertThat(trips.get(0).get("time_s").getAsDouble()).isBetween(21.0, 36.0);
  }
}
