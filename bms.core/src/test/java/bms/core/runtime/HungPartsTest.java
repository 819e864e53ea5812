package bms.core.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import bms.api.BadInputException;
import bms.api.Fault;
import bms.api.Named;
import bms.api.Value;
import bms.api.gauge.FuelGauge;
import bms.api.gauge.GaugeSetup;
import bms.api.gauge.Tracker;
import bms.api.transport.CurrentSensor;
import bms.api.transport.InputLine;
import bms.api.transport.OutputLine;
import bms.core.PackMode;
import bms.core.counter.CounterGauge;
import bms.core.runtime.calls.PartLookup;
import bms.core.runtime.calls.ThreadedCalls;
import bms.core.store.StateStore;
import bms.scheduler.EventScheduler;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A pack stays protected while one of its lines, its current sensor or its gauge hangs. */
@Timeout(60)
class HungPartsTest {
  private static final String KEYS =
      "autoConnect=true currentSensor=shunt maxChargeAmperes=9 maxDischargeAmperes=9"
          + " balanceWithoutPowerLine=true capacityAh=1 ";

  private final EventScheduler clock = new EventScheduler();
  private final FakeBalancingDevice chips = new FakeBalancingDevice(clock);
  private final Set<String> active = ConcurrentHashMap.newKeySet();
  private final Set<String> claimed = ConcurrentHashMap.newKeySet();
  private final SimulatedGate gate = new SimulatedGate(clock);
  private volatile String hanging = "";
  private RunningPack pack;

  private void start(String keys) throws Exception {
    List<Named> parts =
        List.of(
            chips,
            new Line("a"),
            new Line("b"),
            new Line("beat"),
            new Feedback(),
            new Shunt(),
            new Gauge(),
            new CounterGauge());
    pack =
        new RunningPack(
                TestPack.settings(KEYS + keys),
                new PackEnvironment(
                    new PartLookup(type -> parts, new ThreadedCalls("rack", clock)),
                    StateStore.inMemory(),
                    any -> {},
                    (level, line, thrown) -> {},
                    clock,
                    PackMode.IN_SERVICE),
                new DeviceOwners(),
                () -> {})
            .start();
  }

  @AfterEach
  void leavesNoJobAndNoClaim() throws Exception {
    gate.open();
    pack.stop();
    until(() -> clock.jobNames().isEmpty());
    assertThat(claimed).isEmpty();
  }

  private void called(String part) {
    if (hanging.equals(part)) {
      gate.pass();
    }
  }

  private void hang(String part) {
    gate.shut();
    hanging = part;
  }

  private void until(BooleanSupplier condition) {
    for (int steps = 0; !condition.getAsBoolean(); steps++) {
      assertThat(steps).as("hundredths of a second waited").isLessThan(3000);
      clock.advance(0.01);
    }
  }

  private boolean reports(String words) {
    return pack.snapshot().faults().stream().map(Fault::message).anyMatch(it -> it.contains(words));
  }

  @Test
  void aHungEnableOpensTheOtherAndComesBack() throws Exception {
    start("chargeLine=a dischargeLine=b");
    until(() -> active.containsAll(Set.of("a", "b")));
    hang("a");
    until(() -> reports("line a failed: it hangs") && !active.contains("b"));
    assertThat(pack.snapshot().mayDischarge()).isFalse();
    pack.controls().disconnect();
    gate.open();
    until(() -> !active.contains("a") && !reports("hangs"));
    pack.controls().connect();
    until(() -> active.containsAll(Set.of("a", "b")));
  }

  @Test
  void aLineThatGivesItsClaimTooLateIsFreedAgain() throws Exception {
    hang("a");
    start("chargeLine=a");
    until(() -> reports("line a failed: it hangs"));
    gate.open();
    until(() -> active.contains("a"));
  }

  @Test
  void hungFeedbackOpensTheContactor() throws Exception {
    start("mainLine=a feedbackLine=feedback prechargeTries=10");
    until(() -> active.contains("a"));
    hang("feedback");
    until(() -> reports("line feedback failed: it hangs") && !active.contains("a"));
    assertThat(pack.snapshot().mayCharge()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"beat", "gauge", "shunt"})
  void protectionAndTheEndOfBalancingOutliveAHung(String part) throws Exception {
    start("chargeLine=a heartbeatLine=beat gauge=gauge");
    until(() -> active.contains("a") && !chips.bled.isEmpty());
    hang(part);
    pack.configure(
        TestPack.settings(KEYS + "chargeLine=a heartbeatLine=beat gauge=gauge capacityAh=2"));
    until(gate::holdsAThread);
    chips.celsius = Value.of(70);
    until(() -> reports("70.0 °C") && !active.contains("a") && chips.bled.isEmpty());
    assertThat(pack.snapshot().mayCharge()).isFalse();
  }

  private final class Line implements OutputLine, OutputLine.Claim {
    private final String name;

    Line(String name) {
      this.name = name;
    }

    @Override
    public String name() {
      return name;
    }

    @Override
    public Claim claim(String owner) {
      called(name);
      if (!claimed.add(name)) {
        throw new IllegalStateException("it has an owner");
      }
      return this;
    }

    @Override
    public void set(boolean on) {
      called(name);
      if (on) {
        active.add(name);
      } else {
        active.remove(name);
      }
    }

    @Override
    public void close() {
      active.remove(name);
      claimed.remove(name);
    }
  }

  private final class Feedback implements InputLine {
    @Override
    public String name() {
      return "feedback";
    }

    @Override
    public boolean awaitActive(long timeoutNanos) {
      called(name());
      return active.contains("a");
    }
  }

  private final class Shunt implements CurrentSensor {
    @Override
    public String name() {
      return "shunt";
    }

    @Override
    public Value amperes() {
      called(name());
      return Value.of(0);
    }
  }

  private final class Gauge implements FuelGauge {
    @Override
    public String name() {
      return "gauge";
    }

    @Override
    public Tracker start(GaugeSetup setup) throws BadInputException {
      called(name());
      return new CounterGauge().start(setup);
    }
  }
}
