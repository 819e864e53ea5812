package bms.console.replay;

import static bms.console.replay.FakeChain.ERROR_VOLTS;
import static org.assertj.core.api.Assertions.assertThat;

import bms.api.Absence;
import bms.api.Value;
import bms.api.log.LogRow;
import bms.console.CommandResult;
import bms.console.FakeGateway;
import bms.console.log.FakeLogs;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReplayTest {
  private static final Path OUT = CommandResult.DIRECTORY.resolve("out.csv");
  private static final Value HOLE = Value.missing(Absence.NOT_READ);

  private final FakeGateway gateway = new FakeGateway();
  private final FakeLogs logs = new FakeLogs();
  private final FakeChain chain = new FakeChain();

  @BeforeEach
  void startTheBundles() {
    gateway.services.add(logs);
    gateway.services.addAll(chain.services());
  }

  private void row(double seconds, double amperes, double... cells) {
    List<Value> volts =
        Arrays.stream(cells).mapToObj(v -> Double.isNaN(v) ? HOLE : Value.of(v)).toList();
    logs.rows.add(new LogRow(seconds, HOLE, Value.of(amperes), Value.of(25), volts));
  }

  private void discharge() {
    row(100, 0, 4.1, 4.0, 4.15);
    row(1900, -10, 3.7, 3.7, 3.75);
    row(3700, -20, 2.9, 3.2, 3.25);
    row(3760, 0, 3.4, 3.35, 3.45);
  }

  private CommandResult replay(String... options) {
    String[] words = Stream.concat(Stream.of("log.csv"), Stream.of(options)).toArray(String[]::new);
    return CommandResult.of(new ReplayCommand(gateway), words);
  }

  @Test
  void theTemperatureRangeIsThatOfTheSensorsAndAnOutputSaysThatItHasTheirMean() {
    discharge();
    logs.sensors = List.of(Value.of(10), Value.of(40));
    assertThat(replay("--out", "mean.csv").toString())
        .contains("10.0 to 40.0", "only the mean of the 2 temperatures");
  }

  @Test
  void theSummaryNamesTheCellThatLagsWhenThePackIsEmptiest() {
    discharge();
    assertThat(replay())
        .isEqualTo(
            CommandResult.success(
                """
                Replay of log.csv on 3 simulated cells
                Method       through simulated chips and their driver
                Rows         4, over 1 h 1 min 0 s
                Charge       -15.000 Ah net
                Current      -20.00 to 0.00 A
                Temperature  25.0 to 25.0 °C
                Lowest cell  2.902 V (cell 1 at 3700 s)
                Highest cell 4.152 V (cell 3 at 100 s)
                Deviation    at most 2.0 mV and 0.00 °C from the recording
                Weak cell    cell 1, 300 mV below the median when emptiest, at 3700 s
                Events       1

                  TIME  LEVEL    EVENT
                3700 s  warning  cell-undervoltage: cell 1 is low
                """));
  }

  @Test
  void jsonHasEventsAtTheLogsOwnTimes() {
    discharge();
    JsonObject json = replay("--json").json().getAsJsonObject();
    assertThat(json.get("events"))
        .isEqualTo(
            JsonParser.parseString(
                """
                [{"time_s": 3700, "kind": "cell-undervoltage", "level": "warning", "cell": 1,
                  "value": null, "message": "cell 1 is low"}]
                """));
    assertThat(json.get("weak_cell").getAsInt()).isEqualTo(1);
    assertThat(json.get("charge_Ah").getAsDouble()).isEqualTo(-15);
    assertThat(json.get("simulated").getAsBoolean()).isTrue();
  }

  @Test
  void aReplayRunsOnAClockOfItsOwn() {
    discharge();
    replay();
    assertThat(chain.cycleSeconds).containsExactly(0.0, 1800.0, 3600.0, 3660.0);
    assertThat(gateway.time.nanos()).isZero();
  }

  @Test
  void cellsThatKeepTogetherHaveNoWeakOne() {
    row(0, 0, 3.5, 3.485, 3.5);
    assertThat(replay().out()).contains("none lies 20 mV below the median");
    assertThat(replay("--json").json().getAsJsonObject().get("weak_cell").isJsonNull()).isTrue();
  }

  @Test
  void theOutputHoldsWhatWasMeasuredAndAHoleStaysAHole() {
    row(5, -1, 3.5, 3.5, 4);
    row(6, -2, 3.5, Double.NaN, 4);
    replay("--out", "out.csv");
    Value low = Value.of(3.5 + ERROR_VOLTS);
    Value high = Value.of(4 + ERROR_VOLTS);
    Value total = Value.of(11 + 3 * ERROR_VOLTS);
    assertThat(logs.files.get(OUT))
        .containsExactly(
            new LogRow(5, total, Value.of(-1), Value.of(25), List.of(low, low, high)),
            new LogRow(6, HOLE, Value.of(-2), Value.of(25), List.of(low, HOLE, high)));
  }

  @Test
  void aSingleCellIsCopiedToSixOrAsManyAsAsked() {
    logs.rows.add(new LogRow(0, Value.of(3.5), Value.NOT_OFFERED, Value.NOT_OFFERED, List.of()));
    assertThat(replay().out())
        .contains("on 6 simulated cells", "all are copies")
        .doesNotContain("Charge", "°C");
    replay("--cells", "96", "--out", "out.csv");
    assertThat(logs.files.get(OUT).get(0).cellVolts())
        .hasSize(96)
        .containsOnly(Value.of(3.5 + ERROR_VOLTS));
    assertThat(replay("--cells", "2000000000"))
        .isEqualTo(CommandResult.badInput("/home/user/log.csv: a chain takes up to 96 cells"));
  }

  @Test
  void cellsMayNotContradictTheLog() {
    discharge();
    assertThat(replay("--cells", "3").exit()).isZero();
    assertThat(replay("--cells", "6").err()).contains("the log has 3 cells, not 6");
  }

  @Test
  void aReplayThatFailsInAnyWayLeavesTheExistingFile() {
    discharge();
    List<LogRow> before = List.of(logs.rows.get(0));
    logs.files.put(OUT, before);

    Thread.currentThread().interrupt();
    assertThat(replay("--out", "out.csv")).isEqualTo(new CommandResult(130, "", ""));
    logs.endsBroken = true;
    assertThat(replay("--out", "out.csv"))
        .isEqualTo(CommandResult.badInput("/home/user/log.csv: the last row is broken"));
    logs.diskFull = true;
    assertThat(replay("--out", "out.csv"))
        .isEqualTo(CommandResult.failure(OUT + ": the disk is full"));

    assertThat(logs.files.get(OUT)).isSameAs(before);
    assertThat(logs.open).isZero();
  }

  @Test
  void theLogIsNotItsOwnOutputEvenThroughALink(@TempDir Path folder) throws Exception {
    Path log = Files.createFile(folder.resolve("log.csv"));
    Path link = Files.createSymbolicLink(folder.resolve("link.csv"), log);
    assertThat(
            CommandResult.of(new ReplayCommand(gateway), log.toString(), "--out", link.toString()))
        .isEqualTo(
            CommandResult.badInput(
                log + ": --out would overwrite the log itself; name another file"));
  }

  @Test
  void aSpanThatWouldOverflowTheClockIsRefused() {
    row(0, 0, 4, 4, 4);
    row(1.7e12, 0, 4, 4, 4);
    assertThat(replay().err()).contains("is time_s in seconds?");
  }

  @Test
  void aLongListOfEventsIsCutOnlyForPeople() {
    for (int second = 0; second < 45; second++) {
      row(second, 0, 2.5, 4, 4);
    }
    assertThat(replay().out()).endsWith("and 5 more, which --json lists\n");
    assertThat(replay("--json").json().getAsJsonObject().getAsJsonArray("events")).hasSize(45);
  }

  @Test
  void aStoppedBundleIsNamed() {
    discharge();
    gateway.services.remove(chain);
    assertThat(replay())
        .isEqualTo(
            CommandResult.failure(
                "this needs the bundle bms.transport.sim, which is not running; start it first"));
  }
}
