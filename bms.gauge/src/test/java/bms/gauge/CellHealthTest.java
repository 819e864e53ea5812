package bms.gauge;

import static bms.gauge.TextbookString.DAY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import bms.api.BadInputException;
import bms.api.Level;
import bms.api.device.Figure;
import bms.api.gauge.CellHealth;
import bms.api.gauge.Estimate;
import bms.api.gauge.StringHealth;
import bms.gauge.TextbookString.Balancer;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CellHealthTest {
  /** The estimate is within two sigma of the truth, and its sigma is below the given bound. */
  private static void assertKnown(Optional<Estimate> figure, double truth, double mostSigma) {
    Estimate estimate = figure.orElseThrow();
    assertThat(estimate.sigma()).isLessThan(mostSigma);
    assertThat(estimate.value()).isCloseTo(truth, within(2 * estimate.sigma()));
  }

  private static double ah(TextbookString string, int cell) {
    return string.health(cell).capacityAh().orElseThrow().value();
  }

  private static TextbookString withFaults(String chemistry) throws BadInputException {
    TextbookString string = new TextbookString(chemistry, 8, 0.5);
    string.cell(2).capacityAh = 88;
    string.cell(5).jointOhms = 0.001;
    string.cell(6).ohms = 0.002;
    string.days(4, 2);
    return string;
  }

  @ParameterizedTest
  @ValueSource(strings = {"lfp", "nmc"})
  void eachFaultIsNamedOnceWithWhatToDo(String chemistry) throws Exception {
    TextbookString string = withFaults(chemistry);
    string.cell(7).leakPercentPerDay = 0.6;
    string.days(10, 7);

    assertThat(string.findings)
        .containsOnlyKeys("weak-cell 2", "resistive-cell 5", "resistive-cell 6", "leaking-cell 7");
    assertThat(string.changes).isLessThanOrEqualTo(4);
    assertThat(string.findings.get("leaking-cell 7")).isBetween(4 * DAY, 11 * DAY);
    assertThat(string.fault("leaking-cell").level()).isEqualTo(Level.WARNING);
    assertThat(string.estimate.alarms().get(1).message()).contains("Retighten");
    assertThat(string.estimate.alarms().get(2).message()).contains("no joint causes");
    assertKnown(string.health(2).capacityAh(), 88, 10);
    assertThat(ah(string, 2) / ah(string, 3))
        .isCloseTo(88 / string.cell(3).capacityAh, within(0.03));
    assertKnown(string.health(6).resistancePercent(), 200, 15);
    assertKnown(string.health(7).selfDischargePercentPerDay(), 0.6, 0.2);
    assertKnown(string.health(1).selfDischargePercentPerDay(), 0, 0.2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"lfp", "nmc"})
  void aCellThatWasKnownAsSoundAndLosesAThirdIsNamedWithinThreeDays(String chemistry)
      throws Exception {
    TextbookString string = new TextbookString(chemistry, 8, 0.5);
    string.days(5, 1);
    string.cell(3).capacityAh = 67;
    string.days(3, 1);

    assertThat(string.findings).containsOnlyKeys("weak-cell 3");
    assertThat(ah(string, 3) / ah(string, 1)).isCloseTo(0.67, within(0.07));
  }

  @Test
  void aFullChargeAloneTellsNoCapacity() throws Exception {
    TextbookString string = new TextbookString("lfp", 8, 0.96);
    string.chargeTo(1);
    string.hold(0, 7200);

    assertThat(string.gauge.cellHealth().cells()).allMatch(it -> it.capacityAh().isEmpty());
    assertThat(string.gauge.cellHealth().replacementGainAh()).isEmpty();
  }

  @Test
  void aGuessOfNearlyEmptyIsDroppedOnThePlateau() throws Exception {
    TextbookString string = new TextbookString("lfp", 8, 0.78);
    string.hold(0, 3600);
    string.gauge.setSocPercent(5);
    string.hold(0, 1200);

    double sigma = string.estimate.figure(Figure.SOC_SIGMA_PERCENT).get();
    assertThat(string.estimate.socPercent().get())
        .isGreaterThan(40)
        .isCloseTo(78, within(2 * sigma));
  }

  @Test
  void weeksOfTrickleChargeAtTheBottomMakeNoCellSeemToLeak() throws Exception {
    TextbookString string = new TextbookString("lfp", 8, 0.5);
    string.days(4, 1);
    string.dischargeTo(0.06);
    for (int day = 0; day < 40; day++) {
      string.hold(0.3, 6 * 3600);
      string.hold(-1.8, 3600);
      string.hold(0, 17 * 3600);
      for (int cell = 1; cell <= 8; cell++) {
        assertThat(
                string.health(cell).selfDischargePercentPerDay().map(Estimate::value).orElse(0.0))
            .isCloseTo(0, within(0.1));
      }
    }
    assertThat(string.findings).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"lfp, 2", "nmc, 6"})
  void balancingAndANewCellEachGetTheirShare(String chemistry, double behind) throws Exception {
    TextbookString string = new TextbookString(chemistry, 8, 1);
    string.cell(2).capacityAh = 90;
    string.cell(2).soc = 1 - behind / 100;
    string.days(6, 2);

    StringHealth health = string.gauge.cellHealth();
    assertKnown(string.health(2).chargeOffsetPercent(), -behind, 1.5);
    assertKnown(health.balancingGainAh(), 0.9 * behind, 3);
    assertKnown(health.replacementGainAh(), 9, 3);
  }

  @ParameterizedTest
  @CsvSource({"lfp, TOLD", "lfp, UNTOLD", "nmc, TOLD", "nmc, UNTOLD", "lfp, NONE"})
  void cellsThatAreBalancedOrMerelyApartAreSound(String chemistry, Balancer balancer)
      throws Exception {
    TextbookString string = new TextbookString(chemistry, 8, 0.5);
    string.balancer = balancer;
    string.cell(1).soc += 0.04;
    string.cell(1).jointOhms = 0.0002;
    string.cell(3).soc += 0.02;
    string.cell(8).soc -= 0.03;
    for (int week = 0; week < 2; week++) {
      string.days(7, 1);
      string.restart();
    }
    assertThat(string.findings).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"lfp, 0", "lfp, 5", "nmc, 0", "nmc, 5"})
  void aLeakThatBalancingHidesIsFoundWithinAWeek(String chemistry, int soundDays) throws Exception {
    TextbookString string = new TextbookString(chemistry, 8, 0.5);
    string.balancer = Balancer.TOLD;
    string.days(soundDays, 1);
    string.cell(4).leakPercentPerDay = 0.5;
    string.days(7, 1);
    assertThat(string.standing()).containsExactly("leaking-cell 4");

    string.days(7, 1);
    assertThat(string.cell(1).soc - string.cell(4).soc).isLessThan(0.03);
    assertThat(string.changes).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"lfp", "nmc"})
  void aBadJointShowsUnderACurrentThatNeverJumps(String chemistry) throws Exception {
    TextbookString string = new TextbookString(chemistry, 8, 0.3);
    string.cell(5).jointOhms = 0.0015;
    while (string.seconds < 5 * DAY) {
      string.pass(8 * Math.sin(2 * Math.PI * string.seconds / DAY));
    }

    assertThat(string.findings).containsOnlyKeys("resistive-cell 5");
    assertThat(string.fault("resistive-cell").message()).contains("Retighten");
    // A steady current also meets the slow drop, which adds half a milliohm to every cell.
    assertKnown(string.health(5).resistancePercent(), 200, 25);
    assertKnown(string.health(1).resistancePercent(), 100, 15);
  }

  @Test
  void aCellThatWasDrainedByHandDoesNotLeak() throws Exception {
    TextbookString string = new TextbookString("nmc", 8, 0.5);
    string.days(3, 2);
    string.gauge.update(TestRows.reading(string.seconds, Double.NaN, Double.NaN, 25));
    string.restart();
    string.cell(3).soc -= 0.05;
    string.days(4, 2);

    assertThat(string.findings).isEmpty();
    assertKnown(string.health(3).chargeOffsetPercent(), -5, 1.5);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 400})
  void twoCellsOrHundredsWithMissingVoltages(int count) throws Exception {
    TextbookString string = new TextbookString("nmc", count, 0.5);
    string.stepSeconds = 240;
    string.missingShare = 0.1;
    string.cell(1).capacityAh = 88;
    string.cell(2).leakPercentPerDay = 0.8;
    string.days(5, 2);
    assertThat(string.findings).containsOnlyKeys("weak-cell 1", "leaking-cell 2");
  }

  @Test
  void aFreshPackLooksFreshAndSaysWhatIsUnknown() throws Exception {
    TextbookString string = new TextbookString("lfp", 16, 0.96);
    string.stepSeconds = 1;
    string.hold(0, 10);
    assertThat(string.health(1))
        .extracting(
            CellHealth::capacityAh,
            CellHealth::resistancePercent,
            CellHealth::selfDischargePercentPerDay,
            CellHealth::chargeOffsetPercent)
        .containsOnly(Optional.empty());
    assertThat(string.gauge.cellHealth().unknowns())
        .hasSize(4)
        .allMatch(it -> it.contains("takes"));

    string.hold(20, 630);
    string.hold(0, 1200);
    assertThat(string.findings).isEmpty();
  }

  @Test
  void aForgottenCellStartsAnewAndTheOthersStay() throws Exception {
    TextbookString string = withFaults("nmc");
    CellHealth other = string.health(6);
    string.cell(2).capacityAh = 100;
    string.cell(2).soc += 0.15;
    string.gauge.forgetCells(Set.of(2));

    assertThat(string.health(2).capacityAh()).isEmpty();
    assertThat(string.health(6).resistancePercent()).isEqualTo(other.resistancePercent());
    string.findings.clear();
    string.days(3, 2);
    assertThat(string.findings).containsOnlyKeys("resistive-cell 5", "resistive-cell 6");
    assertThat(ah(string, 2) / ah(string, 3))
        .isCloseTo(100 / string.cell(3).capacityAh, within(0.02));
  }

  @Test
  void findingsOutliveARestartAndADamagedStateIsRefused() throws Exception {
    TextbookString string = withFaults("lfp");
    int changes = string.changes;
    string.restart();
    string.hold(0, 3600);
    assertThat(string.standing()).hasSize(3);
    assertThat(string.changes).isEqualTo(changes);

    Map<String, String> state = new HashMap<>(string.gauge.save());
    state.put("spreadCells", state.get("spreadCells").substring(16));
    assertThatThrownBy(() -> string.gauge.restore(state)).hasMessageContaining("damaged");
  }

  private static String text(double... numbers) {
    ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * numbers.length);
    bytes.asDoubleBuffer().put(numbers);
    return Base64.getEncoder().encodeToString(bytes.array());
  }

  @Test
  void whatVersion1KnewOfTheCellsCarriesOver() throws Exception {
    TextbookString string = new TextbookString("nmc", 3, 0.5);
    double[] filter = new double[11 * 12];
    filter[0] = 0.5;
    // After the shared mean and covariance, each cell has its lead, gain, resistance and offset.
    double[] spread = new double[4 * (5 + 3)];
    spread[4 * 5 + 1] = 0.15;
    spread[4 * 7 + 2] = 0.8;
    string.gauge.restore(
        Map.of(
            "version",
            "1",
            "cell",
            "nmc of 100.0 Ah as 100.0 Ah",
            "known",
            "true",
            "cells",
            "3",
            "filter",
            text(filter),
            "spread",
            text(spread),
            "capacity",
            text(100, 20, 0, 0, 0, 0),
            "pending",
            text(0, 0, 0)));
    string.pass(0);

    assertThat(string.standing()).containsExactly("weak-cell 1", "resistive-cell 3");
    assertThat(string.health(1).capacityAh().orElseThrow().value()).isCloseTo(87, within(0.5));
  }
}
