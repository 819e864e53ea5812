package bms.logs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In these logs a tilde ends a line. */
class UnobservedTimeTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Time (s),Volts,Amps~0,4,-6~60,4,-6~7260,4,-6~7320,4,-6",
        "Step,Cap. [Ah],Amps,Volts,Md,DPT Time~1,0,6,4,D,2024-02-01 10:00:00"
            + "~1,0.1,6,4,D,2024-02-01 10:01:00~1,0.1,6,4,D,2024-02-01 12:01:00"
            + "~1,0.2,6,4,D,2024-02-01 12:02:00"
      })
  void aStoppedLoggerOrASuspendedTestHasNoCurrent(String lines) throws Exception {
    ReadResult log = ReadResult.ofLines(folder, lines);
    assertThat(log.rows())
        .extracting(row -> row.amperes().isValid())
        .containsExactly(true, true, false, true);
    assertThat(log.warnings()).singleElement().asString().contains("line 4: nothing was", "7200 s");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Time (s),Volts,Amps,Capacity (Ah)~0,4,-6,0~60,4,-6,0.1~7260,4,-6,12.1",
        "Time (s),Step,Volts,Amps~0,1,4,-6~60,1,4,-6~7260,1,4,-6",
        "Time (s),Volts,Amps~0,4,-6~3630,4,-6~7260,4,-6"
      })
  void aLongIntervalCountsIfACounterACyclerOrTheLoggingRateVouchesForIt(String lines)
      throws Exception {
    ReadResult log = ReadResult.ofLines(folder, lines);
    assertThat(log.ampereHours()).isCloseTo(-12.1, within(1e-9));
    assertThat(log.warnings()).isEmpty();
  }

  /** A steady 6 A, with rows at these intervals. */
  private ReadResult steady(String header, long start, String intervals) throws Exception {
    StringBuilder lines = new StringBuilder(header + "~" + start + ",4,-6");
    long time = start;
    for (String interval : intervals.split(" ", -1)) {
      time += Long.parseLong(interval);
      lines.append('~').append(time).append(",4,-6");
    }
    return ReadResult.ofLines(folder, lines.toString());
  }

  @ParameterizedTest
  @CsvSource({
    "3600 10 10, 3600",
    "7200 7100 10 10 10, 14300",
    "10 10 7200 7200 10 10, 14400",
    "10 10 7200 7200 7200 10, 21600",
    "10 10 7200 7200, 14400",
    "10 900 10 900 10 900 10 900 10 900 10 900 10, 5400",
    "10 10 600 600 600 600, 0",
    "1 600 600 30 600 600 30 600 600 30 600, 0",
    "600 600 600 600 600 600 10 10 10, 0",
    "600 3600 3596 4, 0",
    "600 600 7200 600 600, 7200",
    "170 20 200 20 20, 0",
    "7200, 0"
  })
  void gapsAreToldFromALoggingRateUnderAnyHeadings(String intervals, double unobserved)
      throws Exception {
    for (String header : List.of("Time (s),Volts,Amps", "time_s,voltage_V,current_A")) {
      ReadResult log = steady(header, 0, intervals);
      assertThat(log.uncountedSeconds()).as(header).isEqualTo(unobserved);
      assertThat(log.warnings())
          .hasSize(unobserved > 0 ? 1 : 0)
          .allMatch(warning -> warning.contains("nothing was recorded"));
    }
  }

  @Test
  void anExportOfTheHistoryMayBeginWithAFewCoarseMeans() throws Exception {
    ReadResult log = steady("time_s,voltage_V,current_A", 1_800_000_000, "600 600 60 60 60 60");
    assertThat(log.ampereHours()).isCloseTo(-2.4, within(1e-9));
    assertThat(log.warnings()).isEmpty();
  }

  @Test
  void ourOwnLongRowBetweenTwoRestsIsAMeanAndIsTold() throws Exception {
    ReadResult log =
        ReadResult.ofLines(folder, "time_s,voltage_V,current_A~0,4,0~1,4,0~3601,4,-0.3~3602,4,0");
    assertThat(log.ampereHours()).isCloseTo(-0.3, within(1e-9));
    assertThat(log.warnings()).singleElement().asString().contains("mean over a long gap");
  }

  @Test
  void aLoadThatIsFoundRunningAfterAGapIsNoMean() throws Exception {
    ReadResult log =
        ReadResult.ofLines(folder, "time_s,voltage_V,current_A~0,4,0~1,4,0~3601,4,-6~3602,4,-6");
    assertThat(log.uncountedSeconds()).isEqualTo(3600);
    assertThat(log.warnings()).singleElement().asString().contains("line 4: nothing was");
  }

  @Test
  void aPulseCountsFromTheStartOfItsStep() throws Exception {
    String head = "Test Time (s),Step Time (s),Step,Volts,Amps";
    assertThat(
            ReadResult.ofLines(folder, head + "~0,0,1,4,0~1,0.1,2,4,36~1.9,1,2,4,36").ampereHours())
        .isCloseTo(0.01, within(1e-9));
  }

  @Test
  void aCounterThatDisagreesIsNamed() throws Exception {
    String log = "Time (s),Volts,Amps,Capacity (mAh)~0,4,6,0~60,4,6,200~120,4,6,400";
    assertThat(ReadResult.ofLines(folder, log).warnings())
        .singleElement()
        .asString()
        .contains("0.2000 Ah", "'Capacity (mAh)' 0.4000 Ah");
  }
}
