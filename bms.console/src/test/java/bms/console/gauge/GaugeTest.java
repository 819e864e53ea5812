package bms.console.gauge;

import static org.assertj.core.api.Assertions.assertThat;

import bms.api.BadInputException;
import bms.api.Chemistry;
import bms.api.Fault;
import bms.api.Level;
import bms.api.Value;
import bms.api.device.Figure;
import bms.api.device.Reading;
import bms.api.gauge.FuelGauge;
import bms.api.gauge.GaugeSetup;
import bms.api.gauge.Tracker;
import bms.api.log.LogRow;
import bms.api.time.Clock;
import bms.console.CommandResult;
import bms.console.FakeGateway;
import bms.console.log.FakeLogs;
import com.google.gson.JsonParser;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GaugeTest {
  private final FakeGateway gateway = new FakeGateway();
  private final FakeLogs logs = new FakeLogs();
  private final List<GaugeSetup> setups = new ArrayList<>();
  private final List<Reading> readings = new ArrayList<>();

  /**
   * It takes only the profile of its own name, and loses a percent with each second. It names each
   * cell that is below 3 V.
   */
  private final class Countdown implements FuelGauge, Tracker {
    private final String name;
    private double start = 50;

    Countdown(String name) {
      this.name = name;
    }

    @Override
    public String name() {
      return name;
    }

    @Override
    public Tracker start(GaugeSetup setup) throws BadInputException {
      if (!setup.profile().equals(name)) {
        throw new BadInputException("no profile of " + name);
      }
      setups.add(setup);
      return this;
    }

    @Override
    public Reading update(Reading reading) {
      readings.add(reading);
      List<Fault> alarms = new ArrayList<>();
      for (int cell = 1; cell <= reading.cellVolts().size(); cell++) {
        double volts = reading.cellVolts().get(cell - 1).get();
        if (volts < 3) {
          alarms.add(new Fault("weak-cell", Level.INFO, OptionalInt.of(cell), volts + " V"));
        }
      }
      return Reading.at(reading.timeNanos())
          .alarms(alarms)
          .socPercent(Value.of(start - Clock.toSeconds(reading.timeNanos())))
          .figure(Figure.FULL_AH, Value.of(2))
          .build();
    }

    @Override
    public void setSocPercent(double percent) {
      start = percent;
    }

    @Override
    public Map<String, String> save() {
      throw new AssertionError("a run over a log keeps no state");
    }

    @Override
    public void restore(Map<String, String> state) {
      throw new AssertionError("a run over a log keeps no state");
    }
  }

  @BeforeEach
  void startTwoGauges() {
    gateway.services.addAll(List.of(logs, new Countdown("one"), new Countdown("two")));
    rows(3.7, Value.of(-1));
  }

  private void rows(double volts, Value amperes) {
    logs.rows.clear();
    for (double seconds : new double[] {1000, 1010}) {
      logs.rows.add(new LogRow(seconds, Value.of(volts), amperes, Value.NOT_OFFERED, List.of()));
    }
  }

  private CommandResult gauge(String words) {
    return CommandResult.of(new GaugeCommand(gateway), ("run.csv " + words).split(" "));
  }

  @Test
  void theGaugeThatTakesTheProfileRunsFromTheGivenCharge() {
    assertThat(gauge("--profile two --soc 90").out())
        .startsWith("Gauge two over run.csv, 2 rows\nState of charge  90.0 % to 80.0 %\n")
        .contains("Full capacity    2.000 Ah to 2.000 Ah");
    assertThat(logs.open).isZero();
  }

  @Test
  void jsonHasNullForWhatTheGaugeDoesNotOffer() {
    assertThat(gauge("--profile one --json").json().toString())
        .contains("\"start_soc_percent\":50", "\"soc_percent\":40", "\"soh_percent\":null");
  }

  private void twoCells(double seconds, double lower, double upper) {
    List<Value> cells = List.of(Value.of(lower), Value.of(upper));
    logs.rows.add(new LogRow(seconds, Value.NOT_OFFERED, Value.of(-1), Value.NOT_OFFERED, cells));
  }

  @Test
  void eachFindingKeepsTheLogsTimeOfItsFirstRowAndItsLastWords() {
    logs.rows.clear();
    twoCells(1000, 3.3, 3.3);
    twoCells(1010.5, 3.3, 2.9);
    twoCells(100_000, 2.7, 3.3);
    twoCells(100_010, 3.3, 2.8);

    assertThat(gauge("--profile one --json").json().getAsJsonObject().get("findings"))
        .isEqualTo(
            JsonParser.parseString(
                """
                [{time_s: 1010.5, kind: "weak-cell", cell: 2, standing: true, message: "2.8 V"},
                 {time_s: 100000, kind: "weak-cell", cell: 1, standing: false, message: "2.7 V"}]
                """));
    assertThat(gauge("--profile one").out())
        .contains("Cell 1: weak-cell, first raised at 100000 s (day 2), now over");
  }

  @Test
  void bledCellsReachTheGaugeOrElseANoteSaysThatTheyAreUnknown() {
    String note = "Balancing is unknown";
    assertThat(gauge("--profile one").out()).doesNotContain(note);
    logs.rows.clear();
    twoCells(0, 3.3, 3.4);
    assertThat(gauge("--profile one").out()).contains(note);
    assertThat(gauge("--profile one --json").out()).contains(note);

    logs.balancing = Optional.of(Set.of(2));
    readings.clear();
    assertThat(gauge("--profile one").out()).doesNotContain(note);
    assertThat(readings).map(Reading::balancing).containsExactly(Set.of(2));
  }

  @Test
  void theGaugeIsToldWhatTheOptionsSayOfTheBattery() {
    rows(13.2, Value.of(-1));
    assertThat(gauge("--profile one --cells 4 --chemistry lfp --capacity 100").exit()).isZero();
    Path file = CommandResult.DIRECTORY.resolve("one");
    assertThat(setups)
        .containsExactly(
            new GaugeSetup("one", file, Optional.of(Chemistry.LFP), OptionalDouble.of(100), 4));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --soc 50                      | --profile is missing
          --profile one --soc 101       | --soc
          --profile one --algorithm two | no profile of two
          --profile three               | no profile of one; no profile of two
          --profile one --algorithm six | 'six' is not one of one, two
          """)
  void badUsageIsNamed(String words, String cause) {
    assertThat(gauge(words)).returns(2, CommandResult::exit).returns("", CommandResult::out);
    assertThat(gauge(words).err()).contains(cause);
  }

  @Test
  void aLogNeedsACurrentAndAStringItsNumberOfCells() {
    rows(3.7, Value.NOT_OFFERED);
    assertThat(gauge("--profile one"))
        .isEqualTo(
            CommandResult.badInput("/home/user/run.csv: it has no current_A, which a gauge needs"));
    rows(13.2, Value.of(-1));
    assertThat(gauge("--profile one"))
        .isEqualTo(
            CommandResult.badInput("/home/user/run.csv: 13.2 V is no single cell; give --cells"));
    assertThat(logs.open).isZero();
  }

  @Test
  void aRunThatNeverFindsAChargeIsNoSuccess() {
    Countdown lost = new Countdown("lost");
    lost.start = Double.NaN;
    gateway.services.add(lost);

    assertThat(gauge("--profile lost"))
        .returns(2, CommandResult::exit)
        .returns("", CommandResult::out);
    assertThat(gauge("--profile lost").err()).contains("run.csv: no row", "--cells");
    assertThat(logs.open).isZero();
  }

  @Test
  void anEmptyProfileDoesNotPickAGauge(@TempDir Path folder) throws Exception {
    String empty = Files.createFile(folder.resolve("cell.json")).toString();
    gateway.services.add(new Countdown(empty));

    assertThat(CommandResult.of(new GaugeCommand(gateway), "run.csv", "--profile", empty))
        .isEqualTo(CommandResult.badInput(empty + ": it is empty; 'fit' makes a profile"));
  }
}
