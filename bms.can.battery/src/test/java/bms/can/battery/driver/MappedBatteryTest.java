package bms.can.battery.driver;

import static bms.can.battery.driver.BatteryRig.alarms;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import bms.api.Absence;
import bms.api.BadInputException;
import bms.api.Health;
import bms.api.Value;
import bms.api.device.Reading;
import bms.api.time.Clock;
import bms.can.battery.decode.NumberText;
import bms.testkit.FakeReview;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MappedBatteryTest {
  static final String DBC = "dbc = src/test/resources/rack.dbc";
  static final String VOLTS = "voltage_V = Pack.Volts missing 0xFFFF missing ..100";

  /** 400 V, 12.5 A, 30 % and 300 K. */
  static final String PACK = "100#A00F7D001E2C0100";

  @Test
  void appliesSignFactorOffsetAndDepthOfDischarge() throws Exception {
    Reading reading =
        new BatteryRig(
                DBC,
                VOLTS,
                "current_A = Pack.Amperes * -1",
                "depth_of_discharge_percent = Pack.Depth",
                "temperature_C = Pack.Kelvin-273.15, Slow.Health*0.5+1")
            .send(1, PACK, "103#28");

    assertThat(reading.packVolts()).isEqualTo(Value.of(400));
    assertThat(reading.amperes()).isEqualTo(Value.of(-12.5));
    assertThat(reading.socPercent()).isEqualTo(Value.of(70));
    assertThat(words(reading.temperaturesCelsius())).containsExactly("26.85", "21");
    assertThat(reading.sohPercent()).isEqualTo(Value.NOT_OFFERED);
  }

  @Test
  void oneSignalCannotBeBothExtremes() {
    assertThatThrownBy(
            () -> new BatteryRig(DBC, VOLTS, "min_cell_V = Module1.V1", "max_cell_V = Module1.V1"))
        .hasMessageContaining("the same signal as min_cell_V");
  }

  @Test
  void ordersCellsByMessageThenIndexThenSignal() throws Exception {
    BatteryRig rig =
        new BatteryRig(DBC, "cells_V = Module{1..2}.V{1..2}[Index=0..1]*0.001, Cells.Cell{10..09}");
    String[] others = {
      "202#01BF0BC00B", "202#00BD0BBE0B", "201#00B90BBA0B", "18FF0200#01C10B", "18FF0200#00C20B"
    };
    rig.send(4, others);
    rig.bus.receive("201#01BB0BBC0B");
    assertThat(String.join(" ", words(rig.send(1, others).cellVolts())))
        .isEqualTo("3.001 3.002 3.003 3.004 3.005 3.006 3.007 3.008 3.009 3.01");

    assertThat(String.join(" ", words(rig.send(3, others).cellVolts())))
        .isEqualTo("3.001 3.002 stale stale 3.005 3.006 3.007 3.008 3.009 3.01");
    assertThat(rig.battery.health().reason()).startsWith("Module1.V1[Index=1] no longer comes");
  }

  @ParameterizedTest
  @CsvSource({"100#FFFF7D001E2C0100", "100#03007D001E2C0100"})
  void aCodeIsMissingAndSpoilsNothingElse(String frame) throws Exception {
    BatteryRig rig = new BatteryRig(DBC, VOLTS, "current_A = Pack.Amperes");
    assertThat(rig.send(1, frame).hasValues()).as("while it wakes").isFalse();
    rig.send(4, PACK);
    Reading reading = rig.send(1, frame);

    assertThat(reading.packVolts()).isEqualTo(Value.missing(Absence.NOT_READ));
    assertThat(reading.amperes()).isEqualTo(Value.of(12.5));
    assertThat(rig.battery.health().reason()).isEqualTo("Pack.Volts is not ready");
  }

  @Test
  void aReadingIsAsOldAsItsOldestSignal() throws Exception {
    BatteryRig rig = new BatteryRig(DBC, VOLTS, "soh_percent = Slow.Health");
    assertThat(rig.send(1, PACK).hasValues()).as("it does not wait for the health").isTrue();
    assertThat(rig.battery.health()).isEqualTo(Health.OK);
    long sent = rig.send(1, PACK, "103#5A").timeNanos();

    Reading reading = rig.send(2, PACK);
    assertThat(reading.sohPercent()).isEqualTo(Value.of(90));
    assertThat(reading.timeNanos()).isEqualTo(sent);
    reading = rig.send(1, PACK);
    assertThat(reading.sohPercent()).isEqualTo(Value.missing(Absence.STALE));
    assertThat(reading.timeNanos()).isEqualTo(sent + Clock.toNanos(3));
  }

  @Test
  void theLowerOfPowerAndCurrentLimitsAndANegativeOneIsLost() throws Exception {
    BatteryRig rig =
        new BatteryRig(
            DBC,
            VOLTS,
            "charge_power_limit_kW = Limits.Power",
            "charge_current_limit_A = Limits.Amperes");
    rig.send(1, PACK, "101#0A64");
    assertThat(rig.ceilings().chargeAmperes()).isEqualTo(Value.of(25));
    assertThat(rig.ceilings().dischargeAmperes()).isEqualTo(Value.NOT_OFFERED);
    rig.send(1, PACK, "101#0A14");
    assertThat(rig.ceilings().chargeAmperes()).isEqualTo(Value.of(20));

    assertThat(alarms(rig.send(3, PACK, "101#0AEC"))).containsExactly("signal-lost trip charge");
    assertThat(rig.ceilings().chargeAmperes()).isEqualTo(Value.missing(Absence.OUT_OF_RANGE));
  }

  @Test
  void alarmsFollowTheirCodesAndHoldWhileNotReady() throws Exception {
    BatteryRig rig =
        new BatteryRig(
            DBC,
            VOLTS,
            "alarms = Flags.IsoError missing 3,"
                + " Flags.MayCharge when 0 kind full level info stops charge");
    assertThat(rig.send(4, PACK, "102#04").alarms()).isEmpty();
    Reading reading = rig.send(1, PACK, "102#02");
    assertThat(alarms(reading)).containsExactly("iso-error trip both", "full info charge");
    assertThat(reading.alarms().get(0).message())
        .isEqualTo("the battery sends Flags.IsoError = 2, 'failed'");

    assertThat(alarms(rig.send(1, PACK, "102#07"))).containsExactly("iso-error trip both");
    assertThat(alarms(rig.send(2, PACK, "102#07"))).contains("signal-lost trip both");
  }

  @Test
  void anAlarmThatNeverComesNeverPermitsAnything() throws Exception {
    BatteryRig rig = new BatteryRig(DBC, VOLTS, "alarms = Flags.IsoError");
    for (int second = 0; second < 3; second++) {
      assertThat(rig.send(1, PACK).hasValues()).isFalse();
    }
    assertThat(alarms(rig.send(1, PACK))).containsExactly("signal-lost trip both");
  }

  @Test
  void underRandomLossNoSignalSeemsNewerThanItIs() throws Exception {
    BatteryRig rig =
        new BatteryRig(DBC, VOLTS, "soh_percent = Slow.Health", "alarms = Flags.IsoError");
    Random random = new Random(18);
    Map<String, Long> sent = new HashMap<>();
    long previous = rig.clock.nanos();
    int permitted = 0;
    for (int step = 0; step < 20_000; step++) {
      for (String frame : List.of(PACK, "103#5A", "102#00")) {
        if (random.nextInt(8) == 0) {
          rig.bus.receive(frame);
          sent.put(frame, rig.clock.nanos());
        }
      }
      rig.clock.advance(0.2);
      Reading reading = rig.battery.read();
      if (reading.hasValues()) {
        long time = reading.timeNanos();
        assertThat(time).isBetween(rig.clock.nanos() - Clock.toNanos(3), sent.get(PACK));
        assertThat(time).isGreaterThanOrEqualTo(previous);
        previous = time;
        assertThat(reading.sohPercent().isValid() ? sent.get("103#5A") : time)
            .isGreaterThanOrEqualTo(time);
        if (reading.alarms().isEmpty()) {
          assertThat(sent.get("102#00")).isGreaterThanOrEqualTo(time);
          permitted++;
        }
      }
    }
    assertThat(permitted).isBetween(5_000, 19_000);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          current_A = Pack.Ampere                      | the nearest is Pack.Amperes
          current_A = Amperes                          | the nearest is
          curent_A = Pack.Amperes                      | unknown key; the nearest is current_A
          current_A = Pack.Amperes*                    | is not of the form
          current_A = Pack.Amperes*0                   | a factor of 0
          current_A = Pack.Amperes missing             | a value must follow missing
          current_A = Pack.Amperes missing 0x1FFFF     | does not fit into the 16 bits
          current_A = Pack.Amperes missing 5..1        | write the lower end first
          current_A = Module1.V{1..2}                  | it takes one signal, not 2
          cells_V = Module1.V1 Module1.V2              | Put commas between signals
          cells_V = Module1.V{1..3}                    | no signal 'Module1.V3'
          cells_V = Module1.V1, Module1.V{1..2}        | it names Module1.V1 twice
          cells_V = Module1.V1[Index=0..16]            | does not fit into the 4 bits
          cells_V = Module1.V1[Index]                  | is no index
          cells_V = Module{1..999}.V{1..999999999}     | more than 1000 signals
          min_cell_V = Module1.V1                      | set both extremes
          current_A = Pack.Amperes missing 70000       | can never be 70000
          alarms = Flags.IsoError when 4..             | can never be 4..
          requiredFrames = 35A                         | are for the 48 V protocol
          alarms = Flags.IsoError stops none           | a trip must stop something
          alarms = Flags.IsoError level fatal          | is not one of info, warning, trip
          currentMultiplier = -1                       | are for the 48 V protocol
          dbc = absent.dbc                             | no such file
          timeoutSeconds = 9                           | is not between 0.1 and 8
          """)
  void checkRefusesABadMap(String line, String message) {
    assertThatThrownBy(() -> check(DBC, VOLTS, line))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("bms.can.battery~house: ")
        .hasMessageContaining(message);
  }

  @Test
  void checkWantsAFileAndAVoltageAndWarnsOfUnits() throws Exception {
    assertThatThrownBy(() -> check(VOLTS)).hasMessageContaining("it must name the DBC file");
    assertThatThrownBy(() -> check(DBC)).hasMessageContaining("needs this key or cells_V");
    assertThat(check(DBC, "cells_V = Module1.V{1..2}"))
        .containsExactly(
            "provides Device house",
            "bus uses CanBus house",
            "cells_V warns: the DBC file gives Module1.V1 in mV; if that is true, write *0.001"
                + " after it");
    assertThat(check("bus = can0")).contains("bus owns CanBus can0");
  }

  @Test
  void theSameFilesGiveEqualSettings() throws Exception {
    assertThat(CanBatterySettings.of(BatteryRig.settings(DBC, "cells_V = Cells.Cell09")))
        .isEqualTo(CanBatterySettings.of(BatteryRig.settings(DBC, "cells_V = Cells.Cell09")))
        .isNotEqualTo(CanBatterySettings.of(BatteryRig.settings(DBC, "cells_V = Cells.Cell10")));
  }

  private static List<String> check(String... lines) throws BadInputException {
    FakeReview review = new FakeReview();
    new CanBatteryCheck().check(BatteryRig.settings(lines), review);
    return review.notes();
  }

  private static List<String> words(List<Value> values) {
    return values.stream().map(NumberText::of).toList();
  }
}
