package bms.logs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import bms.api.Value;
import bms.api.log.LogRow;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The exports of other makers. In these logs a tilde ends a line. */
class FormatsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          Neware| DataPoint,Step Type,Time,Cumulative Time,Current(A),Voltage(V)~1,CC DChg,00:00:10,01:00:00,-4,3.7~2,CC DChg,00:01:40,01:01:30,-4,3.6
          Neware| Cycle Index,Chg. Cap.(Ah)~,Step Index,Step Type~,,DataPoint,Time,Total Time,Current(A),Voltage(V)~1,0,0.1,00:00:00,00:01:30,1,1,Rest~,,1,00:00:00,00:00:00,-4,3.7~,2,2,CC DChg,00:01:30,0.1~,,2,00:01:30,00:01:30,-4,3.6
          Maccor| Rec#\tTestTime\tAmps\tVolts\tState~1\t0d 00:00:1.2500000000000001\t4\t3.7\tD~2\t0d 00:01:31.2500000000000001\t4\t3.6\tD
          Gamry| EXPLAIN~CURVE\tTABLE\t2~\tPt\tT\tVf\tIm\tVu~\t#\ts\tV vs. Ref.\tA\tV~\t0\t1\t3.7E+00\t-4.0E+00\t0~\t1\t91\t3.6E+00\t-4.0E+00\t0
          ArduPilot| TimeUS,Inst,Volt,VoltR,Curr,CurrTot~5000000,0,3.7,3.8,4,0~95000000,0,3.6,3.7,4,100
          ArduPilot| Type,Time Us,Volt,Curr~BAT,5000000,3.7,4~BAT,95000000,3.6,4~Total,100000000,7.3,8
          PX4| timestamp,voltage_v,current_a,discharged_mah,cell_count~5000000,3.7,4,0,1~95000000,3.6,4,100,1
          CSV| timestamp,voltage_V,current_A,discharged_mAh~1706781600,3.7,-4,0~1706781690,3.6,-4,100
          Neware| ,DataPoint,Total Time,Current(A),Voltage(V)~0,1,00:00:00,-4,3.7~1,2,00:01:30,-4,3.6
          Neware| Data_Point,Total Time,Voltage,Current~1,0,3.7,-4~2,90,3.6,-4
          LeafSpy| Date/Time,Gids,Pack Volts,Pack Amps,epoch time~01/02/2024 10:00,99,3.7,4,1706781600~01/02/2024 10:01,98,3.6,4,1706781690
          Victron VRM| ,Solar Charger [0],Battery Monitor [1],Battery Monitor [1]~Asia/Tokyo (+09:00),Current,Voltage,Current~,A,V,A~2024-02-01 10:00:00,9,3.7,-4~2024-02-01 10:01:30,9,3.6,-4
          Battery Data Format| Test Time / s,Voltage / V,Current / A,Step Type / 1~0,3.7,4,discharge~90,3.6,4,discharge
          CSV| Title~"Run Time (h),Potential (V),Current (A)"~"0,3.7,-4"~"0.025,3.6,-4"
          CSV| "Run Time (h);Potential (V);Current (A)",,~"0;3,7;-4",,~"0,025;3,6;-4",,
          """)
  void aTenthOfAnAmpereHourLeavesInNinetySeconds(String format, String lines) throws Exception {
    ReadResult log = ReadResult.ofLines(folder, lines);
    assertThat(log.layout().format()).isEqualTo(format);
    assertThat(log.times()[1] - log.times()[0]).isEqualTo(90);
    assertThat(log.all(LogRow::volts)).containsExactly(3.7, 3.6);
    assertThat(log.ampereHours()).isCloseTo(-0.1, within(1e-9));
    assertThat(log.warnings()).isEmpty();
  }

  @Test
  void px4CountsCellsFromZeroAndFillsSpareOnesWithZero() throws Exception {
    String head = "timestamp,voltage_v,discharged_mah,";
    String cells = "voltage_cell_v[0],voltage_cell_v[1],voltage_cell_v[2]";
    assertThat(
            ReadResult.ofLines(folder, head + cells + "~1,7.5,0,3.7,3.8,0")
                .rows()
                .get(0)
                .cellVolts())
        .containsExactly(Value.of(3.7), Value.of(3.8));
  }

  @Test
  void px4WritesMinusOneForACurrentThatItDoesNotKnow() throws Exception {
    assertThat(
            ReadResult.ofLines(
                    folder,
                    "timestamp,voltage_v,current_a,discharged_mah,cell_count~1,3.7,-1,0,1~2,3.7,2,0,1")
                .rows())
        .extracting(row -> row.amperes().isValid())
        .containsExactly(false, true);
  }

  @Test
  void leafSpyMarksABalancingCellWithAMinus() throws Exception {
    String head = "epoch time,Pack Volts,Pack Amps,Pack T1 F,Pack T1 C,Pack T3 C,CP1,CP2";
    LogRow row =
        ReadResult.ofLines(folder, head + "~1706781600,7.5,1,68,20,none,3700,-3800").rows().get(0);
    assertThat(row.cellVolts()).containsExactly(Value.of(3.7), Value.of(3.8));
    assertThat(row.celsius()).isEqualTo(Value.of(20));
  }

  @Test
  void onlyALogThatMarksBledCellsTellsThem() throws Exception {
    String head = "epoch time,Pack Volts,Pack Amps,CP1,CP2";
    assertThat(
            ReadResult.ofLines(
                    folder, head + "~1706781600,7.5,1,3700,-3800~1706781601,7.5,1,3700,3800")
                .balancing())
        .containsExactly(Optional.of(Set.of(2)), Optional.of(Set.of()));
    assertThat(ReadResult.ofLines(folder, "time_s,cell1_V,cell2_V~0,3.7,3.8").balancing())
        .containsExactly(Optional.empty());
  }

  @Test
  void twoBatteriesOfAnAircraftAreNotMixed() throws Exception {
    ReadResult log = ReadResult.ofLines(folder, "TimeUS,Inst,Volt,Curr~1,0,16,2~2,1,8,9~3,0,16,2");
    assertThat(log.all(LogRow::volts)).containsExactly(16, 16);
    assertThat(log.warnings()).singleElement().asString().contains("only the first battery");
  }

  @Test
  void aRowForEachEntityIsRefusedWithAWayOut() {
    assertThatThrownBy(
            () ->
                ReadResult.ofLines(
                    folder, "entity_id,state,last_changed~sensor.v,53,2024-02-01T10:00:00Z"))
        .hasMessageContainingAll("one row for each entity", "pivot");
  }
}
