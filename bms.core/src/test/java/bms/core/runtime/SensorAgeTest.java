package bms.core.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import bms.api.Absence;
import bms.api.Fault;
import bms.api.Value;
import bms.api.pack.Snapshot;
import bms.api.time.Clock;
import bms.api.transport.CurrentSensor;
import bms.core.store.StateStore;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SensorAgeTest {
  /** A sensor that falls silent at {@code lastNanos}, and repeats its current until the timeout. */
  private record Shunt(String name, Clock clock, long lastNanos, double timeoutSeconds)
      implements CurrentSensor {
    @Override
    public long ageNanos() {
      return Math.max(0, clock.nanos() - lastNanos);
    }

    @Override
    public Value amperes() {
      return ageNanos() > Clock.toNanos(timeoutSeconds)
          ? Value.missing(Absence.STALE)
          : Value.of(-1);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 10})
  void theStaleLimitCountsFromWhenTheSensorMeasured(double timeoutSeconds) throws Exception {
    TestPack rig = new TestPack();
    long lastNanos = rig.clock.nanos() + Clock.toNanos(5);
    rig.parts.add(new Shunt("shunt", rig.clock, lastNanos, timeoutSeconds));
    rig.start(
        "currentSensor=shunt maxChargeAmperes=9 maxDischargeAmperes=9 staleSeconds=2",
        StateStore.inMemory());

    Snapshot held = rig.after(5.4);
    assertThat(held.reading().amperes().isValid()).isTrue();
    assertThat(held.asOf(lastNanos + Clock.toNanos(2.1)).reading().amperes().isValid()).isFalse();
    assertThat(rig.after(1.5).mayDischarge()).isTrue();

    Snapshot late = rig.after(0.1);
    assertThat(late.mayCharge() || late.mayDischarge()).isFalse();
    assertThat(late.reading().amperes().isValid()).isFalse();
    assertThat(late.faults()).map(Fault::kind).containsExactly("sensor-fault");
  }
}
