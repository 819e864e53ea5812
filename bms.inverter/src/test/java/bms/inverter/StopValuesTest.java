package bms.inverter;

import static org.assertj.core.api.Assertions.assertThat;

import bms.api.Flow;
import bms.api.pack.Connection;
import bms.api.pack.FaultCategory;
import bms.api.pack.Snapshot;
import bms.inverter.OutletRig.Told;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** How each family is told to stop. */
class StopValuesTest {
  private static final String NO_ALARM = "35A#AAAAAA02";

  @ParameterizedTest
  @CsvSource({
    "PYLONTECH, 55.2, 0",
    "DEYE, 55.2, 0",
    "SMA, 55.2, 0",
    "VICTRON, 52.2, 0",
    "SOFAR, 0.1, 0.1"
  })
  void aPackThatCannotBePassedOnStopsTheInverter(Family family, double volts, double amperes) {
    List<Consumer<OutletRig>> causes =
        List.of(
            rig -> rig.pack.expiresNanos = 0,
            rig -> rig.packs.clear(),
            rig -> rig.pack.state = Snapshot.State.STARTING,
            rig -> rig.pack.chargeAmperes = Double.NaN,
            rig -> rig.pack.nominalVolts = 400);
    for (Consumer<OutletRig> cause : causes) {
      OutletRig rig = new OutletRig(family);
      assertThat(rig.told()).isEqualTo(new Told(55.2, 70, 100));
      cause.accept(rig);
      assertThat(rig.told()).isEqualTo(new Told(volts, amperes, amperes));
      assertThat(rig.round()).noneMatch(frame -> frame.matches("35C#[^0].*"));
      assertThat(rig.outlet.health().reason()).contains("It is told to stop, since storage");
      if (family == Family.SMA) {
        assertThat(rig.frame(0x35A).unsigned(0) & 3).as("the general alarm").isEqualTo(1);
      }
    }
  }

  @Test
  void aGapWithinTheStaleLimitStopsNothing() {
    OutletRig rig = new OutletRig(Family.SMA);
    rig.pack.state = Snapshot.State.OFFLINE;
    rig.pack.warn(FaultCategory.COMMUNICATION);
    assertThat(rig.told()).isEqualTo(new Told(55.2, 70, 100));
    assertThat(rig.frame(0x35A).toString()).startsWith(NO_ALARM);
  }

  @Test
  void noCurrentIsAllowedDuringThePrecharge() {
    OutletRig rig = new OutletRig(Family.SMA);
    rig.pack.connection = Connection.PRECHARGING;
    assertThat(rig.told()).isEqualTo(new Told(55.2, 0, 0));
    assertThat(rig.frame(0x35A).toString()).startsWith(NO_ALARM);
  }

  @Test
  void oneOldReadingOfACurrentIsNoReasonForStandby() {
    OutletRig rig = new OutletRig(Family.SMA);
    rig.pack.clock = () -> 0;
    rig.pack.chargeAmperes = 0;
    rig.pack.amperes = 30;
    rig.clock.advance(20);
    assertThat(rig.frame(0x35A).toString()).startsWith(NO_ALARM);
  }

  @Test
  void aPackThatWasNeverSeenGetsARealVoltageOrNone() {
    OutletRig deye = new OutletRig(Family.DEYE);
    deye.packs.clear();
    assertThat(deye.round()).contains("351#1C02000000009A01");

    OutletRig victron = new OutletRig(Family.VICTRON);
    victron.packs.clear();
    assertThat(victron.round()).isNotEmpty().noneMatch(frame -> frame.startsWith("351#"));
  }

  @ParameterizedTest
  @EnumSource(names = {"DEYE", "SMA", "PYLONTECH"})
  void aPackThatMayNotDischargeIsNotDrawnDownToItsChargeVoltage(Family family) {
    OutletRig rig = new OutletRig(family);
    rig.pack.volts = 55;
    rig.pack.chargeVolts = 54;
    // An SMA would discharge down to a lower charge voltage, and ignore the discharge limit.
    assertThat(rig.told())
        .isEqualTo(family == Family.SMA ? new Told(55.2, 0, 100) : new Told(54, 70, 100));
    rig.pack.trip(FaultCategory.OVERTEMPERATURE, Flow.DISCHARGE);
    assertThat(rig.told()).isEqualTo(new Told(55.2, 0, 0));
  }

  @Test
  void sofarGetsATenthForALimitThatRoundsToZero() {
    OutletRig rig = new OutletRig(Family.SOFAR);
    rig.pack.dischargeAmperes = 0.05;
    assertThat(rig.told()).isEqualTo(new Told(55.2, 70, 0.1));
  }

  @Test
  void victronsChargersAreHeldByTheVoltage() {
    OutletRig rig = new OutletRig(Family.VICTRON);
    rig.pack.trip(FaultCategory.UNDERTEMPERATURE, Flow.CHARGE);
    assertThat(rig.told()).isEqualTo(new Told(52.2, 0, 100));

    rig.pack.volts = 51.5;
    rig.pack.amperes = -30;
    assertThat(rig.told().chargeVolts()).as("a load does not drag it down").isEqualTo(52.2);
    rig.pack.volts = 52;
    rig.pack.amperes = 20;
    assertThat(rig.told().chargeVolts()).as("the sun charges").isEqualTo(51.9);
    rig.pack.amperes = 0;
    assertThat(rig.told().chargeVolts()).isEqualTo(51.9);
    rig.pack.volts = 52.33;
    rig.pack.amperes = -10;
    assertThat(rig.told().chargeVolts()).as("it discharges to the voltage").isEqualTo(52.3);
    rig.pack.recover();
    assertThat(rig.told()).isEqualTo(new Told(55.2, 70, 100));
  }

  @Test
  void smaGetsNothingThatItWouldDrop() {
    OutletRig rig = new OutletRig(Family.SMA);
    rig.pack.dischargeAmperes = 1500;
    rig.pack.volts = 40;
    rig.pack.chargeVolts = 40;
    rig.pack.dischargeVolts = Double.NaN;
    assertThat(rig.told()).isEqualTo(new Told(41, 0, 1200));
    assertThat(OutletRig.word(rig.frame(0x351), 3)).isEqualTo(410);
  }

  @Test
  void aDischargeVoltageAboveSmasRangeIsEnforcedByTheCurrent() {
    OutletRig rig = new OutletRig(Family.SMA);
    rig.pack.dischargeVolts = 49.5;
    assertThat(OutletRig.word(rig.frame(0x351), 3)).isEqualTo(480);
    assertThat(rig.told().dischargeAmperes()).isEqualTo(100);
    for (double volts : new double[] {49.4, 50}) {
      rig.pack.volts = volts;
      assertThat(rig.told().dischargeAmperes()).isZero();
    }
    rig.pack.volts = 50.6;
    assertThat(rig.told().dischargeAmperes()).isEqualTo(100);
  }

  @Test
  void anSmaMayChargeAnEmptyPackAndStandsByOnlyIfItKeepsDischarging() {
    OutletRig rig = new OutletRig(Family.SMA);
    rig.pack.trip(FaultCategory.UNDERVOLTAGE, Flow.DISCHARGE);
    rig.pack.amperes = 30;
    rig.clock.advance(60);
    assertThat(rig.round()).contains(NO_ALARM + "9AAAAA02");

    rig.pack.amperes = -30;
    rig.clock.advance(3);
    assertThat(rig.frame(0x35A).toString()).startsWith(NO_ALARM);
    rig.clock.advance(1);
    rig.pack.amperes = 0;
    rig.clock.advance(290);
    assertThat(rig.frame(0x35A)).hasToString("35A#99AAAA02AAAAAA02");
    rig.clock.advance(10);
    assertThat(rig.frame(0x35A).toString()).startsWith(NO_ALARM);
  }

  @Test
  void theDischargeVoltageIsNeverBelowThePacksTrip() {
    OutletRig rig = new OutletRig(Family.DEYE);
    rig.pack.dischargeVolts = 38;
    assertThat(OutletRig.word(rig.frame(0x351), 3)).isEqualTo(400);
  }
}
