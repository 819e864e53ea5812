package bms.core.life;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import bms.api.BadInputException;
import bms.api.Fault;
import bms.api.Level;
import bms.api.Value;
import bms.api.device.Reading;
import bms.api.device.WireTest;
import bms.api.gauge.StringHealth;
import bms.api.pack.Event;
import bms.api.pack.FaultCategory;
import bms.api.pack.Finding;
import bms.api.pack.Snapshot;
import bms.api.time.Clock;
import bms.core.runtime.FakeDevice;
import bms.core.runtime.TestPack;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a pack tells its gauge of the cells, and what it keeps of the answers. */
class CellHealthTest {
  private static final Instant NOON = Instant.parse("2026-05-04T12:00:00Z");
  private static final String KEYS = "gauge=scripted capacityAh=10";

  private final TestPack rig = new TestPack();
  private final ScriptedGauge gauge = new ScriptedGauge();
  @TempDir Path folder;

  /** A device whose open-wire test never confirms a wire as sound. */
  private static final class UnmendedDevice extends FakeDevice implements WireTest {
    UnmendedDevice(Clock clock) {
      super(clock);
    }

    @Override
    public Set<Integer> soundWires() {
      return Set.of();
    }
  }

  @BeforeEach
  void start() throws BadInputException {
    rig.clock.setWallTime(NOON);
    rig.parts.add(gauge);
    show(reading -> reading);
    rig.start("rack", KEYS, folder).after(1);
  }

  private void show(UnaryOperator<Reading.Builder> change) {
    rig.device.change = it -> change.apply(it.toBuilder().amperes(Value.of(-1))).build();
  }

  private Snapshot restart(String keys) throws BadInputException {
    rig.stop();
    return rig.start("rack", keys, folder).after(1);
  }

  @Test
  void theGaugeIsToldForHowLongEachCellWasBled() {
    show(reading -> reading.balancing(Set.of(2)));
    rig.after(7);
    show(reading -> reading.balancing(Set.of(2, 3)));
    rig.after(3);
    show(reading -> reading);
    rig.after(5);
    assertThat(gauge.bledSeconds).containsOnlyKeys(2, 3);
    assertThat(gauge.bledSeconds.get(2)).isCloseTo(10, within(1e-6));
    assertThat(gauge.bledSeconds.get(3)).isCloseTo(3, within(1e-6));
  }

  @Test
  void aReadingThatRepeatsBleedsNoLonger() {
    for (int second = 0; second < 10; second++) {
      long sampled = rig.clock.nanos();
      Set<Integer> bled = second % 2 == 1 ? Set.of(1) : Set.of();
      show(reading -> reading.time(sampled).balancing(bled));
      rig.after(1);
    }
    assertThat(gauge.bledSeconds.get(1)).isCloseTo(5, within(1e-6));
  }

  @Test
  void aGaugeThatWasAwayIsToldWhatWasBledMeanwhileAndNotWhatIsBledNow() {
    rig.parts.remove(gauge);
    show(reading -> reading.balancing(Set.of(1)));
    rig.after(100);
    show(reading -> reading.balancing(Set.of(3)));
    rig.parts.add(gauge);
    rig.after(1);
    assertThat(gauge.bledSeconds.get(1)).isCloseTo(100, within(1.5));
    assertThat(gauge.bledSeconds.get(3)).isLessThan(1.5);
  }

  @Test
  void theHealthIsAskedForOnceAMinute() {
    assertThat(rig.after(150).cellHealth()).isEqualTo(ScriptedGauge.HEALTH);
    assertThat(gauge.asked).isEqualTo(3);
  }

  @Test
  void theHealthOutlastsASilentDeviceAMissingGaugeAndARestart() throws BadInputException {
    Snapshot old = rig.after(1).asOf(Long.MAX_VALUE / 2);
    assertThat(old.state()).isEqualTo(Snapshot.State.OFFLINE);
    assertThat(old.cellHealth()).isEqualTo(ScriptedGauge.HEALTH);
    rig.parts.remove(gauge);
    assertThat(rig.after(5).cellHealth()).isEqualTo(ScriptedGauge.HEALTH);
    rig.parts.remove(rig.device);
    assertThat(rig.after(5).cellHealth()).isEqualTo(ScriptedGauge.HEALTH);
    assertThat(restart(KEYS).cellHealth()).isEqualTo(ScriptedGauge.HEALTH);
  }

  @Test
  void aGaugeWhoseHealthIsNonsenseStillTellsTheCharge() {
    List<Supplier<StringHealth>> flaws =
        List.of(
            () -> null,
            () -> {
              throw new StackOverflowError();
            },
            () ->
                new StringHealth(
                    Collections.nCopies(100_000, ScriptedGauge.cell(1)),
                    Optional.empty(),
                    Optional.empty(),
                    List.of()));
    for (Supplier<StringHealth> flaw : flaws) {
      gauge.health = flaw;
      Snapshot snapshot = rig.after(61);
      assertThat(snapshot.cellHealth().cells()).isEmpty();
      assertThat(snapshot.cellHealth().unknowns()).singleElement().asString().contains("scripted");
      assertThat(snapshot.reading().socPercent().get()).isEqualTo(50);
    }
    List<String> flood = Collections.nCopies(1000, "\033[2J\n".repeat(1000));
    gauge.health = () -> new StringHealth(List.of(), null, null, flood);
    assertThat(rig.after(61).cellHealth().unknowns())
        .hasSize(10)
        .allMatch(text -> text.length() < 5000 && !text.contains("\033"));
  }

  @Test
  void aPackThatCannotLearnItSaysWhatWouldGiveIt() throws BadInputException {
    assertThat(advice("gauge=counter capacityAh=10")).contains("gauge = model");
    show(reading -> reading.socPercent(Value.of(40)));
    assertThat(advice("capacityAh=10")).contains("gauge = model").doesNotContain("capacityAh");
    assertThat(advice("")).contains("capacityAh and gauge = model");
    show(reading -> reading.amperes(Value.NOT_OFFERED));
    assertThat(advice("capacityAh=10")).contains("currentSensor");
    show(reading -> reading.cellVolts(List.of()).packVolts(Value.of(11)));
    assertThat(advice("cells=3")).contains("no single cells");
  }

  private String advice(String keys) throws BadInputException {
    StringHealth health = restart(keys).cellHealth();
    assertThat(health.cells()).isEmpty();
    return String.join(" ", health.unknowns());
  }

  @Test
  void aLeakIsOneWarningThatStopsNothingAndStandsThroughASilence() {
    gauge.alarms.add(new Fault("leaking-cell", Level.TRIP, OptionalInt.of(2), "replace it"));
    Snapshot snapshot = rig.after(1);
    Fault leak = snapshot.faults().get(0);
    assertThat(leak.level()).isEqualTo(Level.WARNING);
    assertThat(snapshot.category(leak)).isEqualTo(FaultCategory.CELL_IMBALANCE);
    assertThat(snapshot.mayCharge() && snapshot.mayDischarge()).isTrue();
    rig.parts.remove(rig.device);
    assertThat(rig.after(5).faults()).contains(leak);
    rig.parts.add(rig.device);
    rig.after(5);
    assertThat(rig.events).filteredOn(it -> it.kind().equals("leaking-cell")).hasSize(1);
  }

  @Test
  void aFindingKeepsItsFirstTimeThroughItsEndAndAPowerCut() throws BadInputException {
    gauge.name("weak-cell", 3);
    rig.after(10);
    gauge.alarms.clear();
    Instant first = NOON.plusMillis(1100);
    assertThat(rig.after(10).findings())
        .containsExactly(new Finding("weak-cell", 3, first, "replace cell 3", false));
    gauge.name("leaking-cell", 1);
    gauge.name("weak-cell", 3);
    gauge.name("weak-cell", 4);
    assertThat(rig.start("rack", KEYS, folder).after(1).findings())
        .extracting(Finding::cell, Finding::first, Finding::standing)
        .containsExactly(tuple(3, first, true), tuple(1, NOON.plusMillis(21_100), true));
  }

  @Test
  void aFindingFromBeforeTheCalendarWasSetGetsItsTrueTime() {
    rig.clock.setWallTime(Instant.EPOCH);
    gauge.name("weak-cell", 3);
    rig.after(30.1);
    rig.clock.setWallTime(NOON);
    assertThat(rig.after(1).findings().get(0).first()).isEqualTo(NOON.minusSeconds(30));
  }

  @Test
  void aFindingInBrokenUnicodeIsSavedAllTheSame() throws BadInputException {
    gauge.name("weak-" + Character.MIN_HIGH_SURROGATE, 2);
    rig.after(1);
    gauge.alarms.clear();
    assertThat(restart(KEYS).findings()).map(Finding::kind).containsExactly("weak-?");
  }

  @Test
  void aFloodOfFindingsIsBoundedAndDisplacesNoLeak() {
    gauge.name("leaking-cell", 1);
    rig.after(1);
    for (int kind = 0; kind < 300; kind++) {
      gauge.alarms.clear();
      gauge.name("kind-" + kind, 2);
      rig.after(0.1);
    }
    assertThat(rig.after(1).findings())
        .hasSize(200)
        .map(Finding::kind)
        .startsWith("leaking-cell")
        .endsWith("kind-299");
  }

  @Test
  void aCellThatIsForgottenWhileTheGaugeIsAwayIsForgottenAfterARestart() throws Exception {
    gauge.name("weak-cell", 2);
    gauge.name("weak-cell", 3);
    rig.after(1);
    rig.parts.remove(gauge);
    rig.controls().from("anna").forgetCells(Set.of(2));
    Snapshot snapshot = rig.after(1);
    assertThat(snapshot.findings()).map(Finding::cell).containsExactly(3);
    assertThat(snapshot.faults()).noneMatch(it -> it.cell().equals(OptionalInt.of(2)));
    assertThat(snapshot.cellHealth().cells())
        .map(it -> it.capacityAh().isPresent())
        .containsExactly(true, false, true);
    assertThat(rig.events).map(Event::message).contains("anna asked to forget cell 2");

    rig.parts.add(gauge);
    rig.start("rack", KEYS, folder).after(5);
    assertThat(restart(KEYS).findings()).map(Finding::cell).containsExactly(3);
    assertThat(gauge.forgotten).containsExactly(Set.of(2));
  }

  @Test
  void anOrderThatComesWhileTheGaugeRunsIsNotLost() {
    gauge.name("weak-cell", 2);
    gauge.health =
        () -> {
          gauge.health = () -> ScriptedGauge.HEALTH;
          assertThatCode(() -> rig.controls().forgetCells(Set.of(2))).doesNotThrowAnyException();
          return ScriptedGauge.HEALTH;
        };
    assertThat(rig.after(3).findings()).isEmpty();
    assertThat(gauge.forgotten).containsExactly(Set.of(2));
  }

  @Test
  void aCellThatIsNotThereIsRefused() {
    assertThatThrownBy(() -> rig.controls().forgetCells(Set.of(1, 4)))
        .hasMessage("rack: there is no cell 4 among its 3");
    rig.after(1);
    assertThat(gauge.forgotten).isEmpty();
  }

  @Test
  void forgettingTheBatteryEndsNoLatchNoOpenWireAndNoDisconnect() throws Exception {
    gauge.name("leaking-cell", 2);
    FakeDevice device = new UnmendedDevice(rig.clock);
    device.change = rig.device.change;
    rig.parts.set(0, device);
    device.cells.set(1, Value.of(1.5));
    device.alarms = List.of(new Fault("open-wire", Level.TRIP, OptionalInt.of(1), "open"));
    rig.controls().disconnect();
    assertThat(rig.after(40).totals().dischargedAh()).isGreaterThan(0.01);
    device.cells.set(1, Value.of(3.7));
    device.alarms = List.of();
    gauge.alarms.clear();
    rig.controls().forgetCells(Set.of(1, 2, 3));
    rig.controls().forgetBattery();
    rig.after(1);
    assertThat(gauge.restores).isZero();

    Snapshot fresh = restart(KEYS);
    assertThat(fresh.findings()).isEmpty();
    assertThat(fresh.totals().dischargedAh()).isLessThan(0.001);
    assertThat(fresh.serviceLife().orElseThrow().deepDischarges()).isZero();
    assertThat(fresh.faults())
        .map(Fault::kind)
        .contains("deep-discharge", "open-wire", "disconnected");
  }

  @Test
  void aBatteryWithAnIdentityTakesItsFindingsAlongAndIsForgottenAlone() throws Exception {
    show(reading -> reading.identity("ACME X no. 1"));
    gauge.name("weak-cell", 2);
    rig.after(1);
    gauge.alarms.clear();
    show(reading -> reading.identity("ACME X no. 2"));
    assertThat(rig.after(1).findings()).isEmpty();
    rig.controls().forgetBattery();
    rig.after(1);
    show(reading -> reading.identity("ACME X no. 1"));
    assertThat(rig.after(1).findings()).map(Finding::cell).containsExactly(2);
  }
}
