package bms.core.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import bms.api.BadInputException;
import bms.api.Fault;
import bms.api.Level;
import bms.api.Value;
import bms.api.device.Reading;
import bms.api.gauge.FuelGauge;
import bms.api.gauge.GaugeSetup;
import bms.api.gauge.Tracker;
import bms.api.pack.Snapshot;
import bms.api.pack.Snapshot.State;
import bms.core.counter.CounterGauge;
import bms.core.store.StateStore;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GaugeTest {
  private final TestPack rig = new TestPack().draw(-3.6);
  private final StateStore store = StateStore.inMemory();
  private int saves;

  /** The counter under another name, with something done to each estimate. */
  private FuelGauge gauge(UnaryOperator<Reading> change) {
    return new FuelGauge() {
      @Override
      public String name() {
        return "plugin";
      }

      @Override
      public Tracker start(GaugeSetup setup) throws BadInputException {
        Tracker inner = new CounterGauge().start(setup);
        return new Tracker() {
          @Override
          public Reading update(Reading reading) {
            return change.apply(inner.update(reading));
          }

          @Override
          public void setSocPercent(double percent) {
            inner.setSocPercent(percent);
          }

          @Override
          public Map<String, String> save() {
            saves++;
            return inner.save();
          }

          @Override
          public void restore(Map<String, String> state) throws BadInputException {
            inner.restore(state);
          }
        };
      }
    };
  }

  @BeforeEach
  void startAtNinety() throws Exception {
    rig.parts.add(gauge(estimate -> estimate));
    rig.start("gauge=plugin capacityAh=1", store).after(0.1);
    rig.pack.controls().setSocPercent(90);
    rig.after(0.1);
  }

  @Test
  void aGaugeThatIsSwappedLosesNoCharge() {
    rig.after(10.3);
    rig.parts.remove(1);
    Snapshot without = rig.after(30);
    assertThat(without.reading().socPercent().isValid()).isFalse();
    assertThat(without)
        .returns(State.WARNING, Snapshot::state)
        .returns(true, Snapshot::mayDischarge);
    rig.parts.add(gauge(estimate -> estimate));
    assertThat(rig.after(9.7).reading().socPercent().get()).isCloseTo(85, within(1e-6));
  }

  /** On 1 Ah, each 0.036 A move the charge by 0.001 % a second. */
  @ParameterizedTest
  @CsvSource({"-3.6, 60", "-0.04, 13", "0, 6"})
  void aGaugeIsSavedAsOftenAsItsChargeMoves(double amperes, int savesInAMinute) {
    rig.draw(amperes).after(10);
    saves = 0;
    rig.after(60);
    assertThat(saves).isCloseTo(savesInAMinute, within(1));
  }

  @Test
  void aGaugeThatShowsWholePercentIsSavedByTheChargeThatFlows() {
    rig.parts.set(
        1,
        gauge(it -> it.toBuilder().socPercent(Value.of(Math.rint(it.socPercent().get()))).build()));
    rig.after(10);
    saves = 0;
    rig.after(60);
    assertThat(saves).isCloseTo(60, within(1));
  }

  @Test
  void aSwapLosesNoChargeThatFlowedSinceTheLastSave() {
    double before = rig.draw(-0.0036).after(11).reading().socPercent().get();
    rig.after(8);
    rig.parts.set(1, gauge(estimate -> estimate));
    assertThat(rig.after(2).reading().socPercent().get()).isCloseTo(before - 0.001, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(strings = {"plugin", "counter"})
  void chargeThatFlowedWithoutAGaugeOutlastsRestarts(String nextGauge) throws Exception {
    rig.parts.remove(1);
    rig.after(100);
    restart("plugin").after(100);
    rig.parts.add(gauge(estimate -> estimate));
    assertThat(restart(nextGauge).after(100).reading().socPercent().get())
        .isCloseTo(60, within(0.05));
    assertThat(restart(nextGauge).after(100).reading().socPercent().get())
        .isCloseTo(50, within(0.2));
  }

  private TestPack restart(String gauge) throws BadInputException {
    rig.stop();
    return rig.start("capacityAh=1 gauge=" + gauge, store);
  }

  @Test
  void aGaugeThatThrowsOrTalksNonsenseIsNamedAndStopsNothing() {
    List<UnaryOperator<Reading>> changes =
        List.of(
            estimate -> null,
            estimate -> estimate.toBuilder().socPercent(Value.of(Double.NaN)).build(),
            estimate -> estimate.toBuilder().socPercent(Value.of(140)).build());
    for (UnaryOperator<Reading> change : changes) {
      rig.parts.set(1, gauge(change));
      Snapshot snapshot = rig.after(10);
      assertThat(snapshot.faults())
          .singleElement()
          .returns("gauge-failed", Fault::kind)
          .satisfies(fault -> assertThat(fault.message()).contains("plugin"));
      assertThat(snapshot.mayDischarge()).isTrue();
    }
    rig.parts.set(1, gauge(estimate -> estimate));
    assertThat(rig.after(10).reading().socPercent().get()).isCloseTo(86, within(1e-6));
  }

  @Test
  void aGaugeCannotTripAPack() {
    Fault trip = new Fault("doom", Level.TRIP, OptionalInt.empty(), "");
    rig.parts.set(1, gauge(estimate -> estimate.toBuilder().alarms(List.of(trip)).build()));
    assertThat(rig.after(1).mayCharge()).isTrue();
  }
}
