package bms.console.log;

import static org.assertj.core.api.Assertions.assertThat;

import bms.api.Absence;
import bms.api.Value;
import bms.api.log.LogLayout;
import bms.api.log.LogLayout.Column;
import bms.api.log.LogOptions;
import bms.api.log.LogOptions.Content;
import bms.api.log.LogRow;
import bms.console.CommandResult;
import bms.console.FakeGateway;
import com.google.gson.JsonObject;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LogTest {
  private final FakeGateway gateway = new FakeGateway();
  private final FakeLogs logs = new FakeLogs();

  @BeforeEach
  void recordACycle() {
    gateway.services.add(logs);
    row(100, Value.of(9), 4.0);
    row(1900, Value.of(-4), 3.0);
    row(2000, Value.missing(Absence.NOT_READ), 3.25);
    row(5600, Value.of(0.5), 3.5);
    List<Column> columns =
        List.of(
            new Column(Content.TIME, 1, "Zeit", "min"),
            new Column(Content.CURRENT, 2, "I\033[2J", "mA"),
            new Column(Content.CELLS, 4, "Cell 1", "V"),
            new Column(Content.CELLS, 3, "Cell 2", "V"));
    logs.layout =
        Optional.of(
            new LogLayout(
                "CSV", true, "UTF-8", ';', LogOptions.Decimal.COMMA, 3, columns, List.of("Ah")));
  }

  private void row(double seconds, Value amperes, double cell) {
    List<Value> cells = List.of(Value.of(cell), Value.of(cell + 0.125));
    logs.rows.add(new LogRow(seconds, Value.NOT_OFFERED, amperes, Value.NOT_OFFERED, cells));
  }

  private CommandResult log(String... options) {
    String[] words = Stream.concat(Stream.of("run.csv"), Stream.of(options)).toArray(String[]::new);
    return CommandResult.of(new LogCommand(gateway), words);
  }

  @Test
  void itShowsTheFiguresAndHowEachColumnWasRead() {
    assertThat(log())
        .isEqualTo(
            CommandResult.success(
                """
                run.csv
                Format       CSV; gzipped UTF-8, semicolons, decimal commas, header in line 3
                Rows         4, over 1 h 31 min 40 s
                Charge       -1.5000 Ah net: 0.5000 in, 2.0000 out
                Uncounted    1 min 40 s without a current
                Voltage      6.125 to 8.125 V
                Cells        2, 3.000 to 4.125 V
                Current      -4.000 to 9.000 A
                Temperature  none
                Empty        1 value

                READ AS  UNIT  COLUMN
                time     min   Zeit
                current  mA    I?[2J
                cells    V     Cell 1 to Cell 2
                ignored        Ah
                """));
    assertThat(logs.open).isZero();
  }

  @Test
  void jsonHasTheAgreedNames() {
    JsonObject json = log("--json").json().getAsJsonObject();
    assertThat(
            Stream.of("rows", "duration_s", "charge_Ah", "voltage_min_V", "voltage_max_V")
                .map(name -> json.get(name).getAsDouble()))
        .containsExactly(4.0, 5500.0, -1.5, 6.125, 8.125);
    assertThat(json.get("temperature_min_C").isJsonNull()).isTrue();
    assertThat(json.getAsJsonArray("columns").get(0).toString())
        .isEqualTo("{\"content\":\"time\",\"number\":1,\"heading\":\"Zeit\",\"unit\":\"min\"}");
  }

  @Test
  void warningsGoToStandardErrorUnlessThereIsAnError() {
    logs.warnings.add("run.csv: the sign is odd");
    CommandResult result = log("--json");
    assertThat(result.err()).isEqualTo("warning: run.csv: the sign is odd\n");
    assertThat(result.json().getAsJsonObject().getAsJsonArray("warnings")).hasSize(1);
    logs.endsBroken = true;
    assertThat(log())
        .isEqualTo(CommandResult.badInput("/home/user/run.csv: the last row is broken"));
  }

  @Test
  void aShortGapInTheCurrentIsBridgedAndALongOneIsTold() {
    row(5660, Value.missing(Absence.NOT_READ), 3.5);
    row(5720, Value.of(30), 3.5);
    row(5730, Value.missing(Absence.NOT_READ), 3.5);
    JsonObject json = log("--json").json().getAsJsonObject();
    assertThat(json.get("charge_in_Ah").getAsDouble()).isEqualTo(1.5);
    assertThat(json.get("uncounted_s").getAsDouble()).isEqualTo(110);
  }

  @Test
  void itConvertsALog() {
    assertThat(log("--out", "run.bdf").exit()).isZero();
    assertThat(logs.files).containsEntry(CommandResult.DIRECTORY.resolve("run.bdf"), logs.rows);
  }

  @Test
  void theOptionsReachTheReader() {
    log(
        "--columns=time=Total Time, S, Step-Time=3",
        "--units=mV,K",
        "--positive=discharge",
        "--dates=DMY",
        "--decimal=comma");
    assertThat(logs.options)
        .isEqualTo(
            new LogOptions(
                Map.of(Content.TIME, "Total Time, S", Content.STEP_TIME, "3"),
                List.of("mV", "K"),
                Optional.of(LogOptions.Positive.DISCHARGE),
                Optional.of(LogOptions.Dates.DMY),
                Optional.of(LogOptions.Decimal.COMMA)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          Zeit| 'Zeit' is not KEY=HEADING
          volts=U| 'volts' is not one of time, voltage,
          time=a,time=b| time is given twice
          """)
  void aBadListOfColumnsIsNamed(String list, String cause) {
    CommandResult result = log("--columns", list);
    assertThat(result.exit()).isEqualTo(2);
    assertThat(result.err()).startsWith("--columns: " + cause);
  }
}
