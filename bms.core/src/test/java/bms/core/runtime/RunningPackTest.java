package bms.core.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import bms.api.Absence;
import bms.api.FailureException;
import bms.api.Fault;
import bms.api.Health.Status;
import bms.api.Level;
import bms.api.Named;
import bms.api.Value;
import bms.api.bench.PackFactory;
import bms.api.config.Settings;
import bms.api.device.Balancing;
import bms.api.device.Device;
import bms.api.device.WakeTimer;
import bms.api.pack.Snapshot;
import bms.api.pack.Snapshot.State;
import bms.api.time.Clock;
import bms.core.PackMode;
import bms.core.config.PackSettings;
import bms.core.runtime.calls.PartLookup;
import bms.core.runtime.calls.ThreadedCalls;
import bms.core.store.StateStore;
import bms.scheduler.EventScheduler;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** When a running pack reads its device, who owns the device, and what a hung driver does. */
@Timeout(60)
class RunningPackTest {
  private final EventScheduler clock = new EventScheduler();
  private final FakeDevice device = new FakeDevice(clock);
  private final List<Named> devices = new CopyOnWriteArrayList<>(List.of(device));
  private final DeviceOwners owners = new DeviceOwners();
  private final List<RunningPack> packs = new ArrayList<>();
  private final SimulatedGate gate = new SimulatedGate(clock);
  private Consumer<Snapshot> listener = any -> {};

  @AfterEach
  void leavesNoJob() {
    gate.open();
    packs.forEach(RunningPack::stop);
    assertThat(clock.jobNames()).isEmpty();
  }

  private RunningPack start(String name, Map<String, String> keys) throws Exception {
    Map<String, String> all = new HashMap<>(keys);
    all.put("chemistry", "nmc");
    PackSettings plan = PackSettings.of(Settings.of(PackFactory.TYPE, name, all));
    RunningPack pack =
        new RunningPack(
            plan,
            new PackEnvironment(
                new PartLookup(type -> devices, new ThreadedCalls(name, clock)),
                StateStore.inMemory(),
                listener,
                (level, line, thrown) -> {},
                clock,
                PackMode.IN_SERVICE),
            owners,
            () -> {});
    packs.add(pack);
    pack.start();
    atOnce(() -> pack.snapshot().deviceHealth().status() != Status.STARTING);
    return pack;
  }

  private void atOnce(BooleanSupplier condition) {
    clock.advance(1e-9);
    assertThat(condition.getAsBoolean()).isTrue();
  }

  /** A trip outlasts its cause for a while, so time must pass. */
  private void recovers(RunningPack pack) {
    clock.advance(10);
    assertThat(pack.snapshot().state()).isEqualTo(State.OK);
  }

  private static boolean shows(RunningPack pack, double volts) {
    return pack.snapshot().reading().cellVolts().contains(Value.of(volts));
  }

  @Test
  void readsOncePerPeriodAndOnDemand() throws Exception {
    RunningPack pack = start("rack", Map.of());

    device.cells.set(0, Value.of(3.1));
    clock.advance(0.09);
    pack.use(Device.class, Device::name);
    pack.use(Device.class, Device::name);
    assertThat(shows(pack, 3.1)).isFalse();

    clock.advance(0.01);
    atOnce(() -> shows(pack, 3.1));

    device.cells.set(0, Value.of(3.2));
    pack.readNow();
    atOnce(() -> shows(pack, 3.2));
  }

  @Test
  void capabilitiesRunBetweenTwoReadings() throws Exception {
    RunningPack pack = start("rack", Map.of());
    List<String> calls = new ArrayList<>();
    device.change =
        reading -> {
          calls.add("a reading begins");
          clock.pause(Clock.toNanos(0.5));
          calls.add("it ends");
          return reading;
        };
    clock.advance(0.1);

    pack.use(Device.class, any -> calls.add("the capability"));

    assertThat(calls).startsWith("a reading begins", "it ends", "the capability");
    assertThatThrownBy(() -> pack.use(Balancing.class, any -> 0))
        .hasMessage("rack: device rack does not offer balancing");
    assertThatThrownBy(() -> pack.use(Device.class, any -> List.of().get(1)))
        .isInstanceOf(FailureException.class);

    devices.clear();
    assertThatThrownBy(() -> pack.use(Device.class, any -> 0)).hasMessageContaining("no driver");
  }

  private void hangInTheNextReading() {
    gate.shut();
    device.change =
        reading -> {
          gate.pass();
          return reading;
        };
  }

  @Test
  void timeSpentOnListenersCountsTowardsTheStaleLimit() throws Exception {
    AtomicBoolean first = new AtomicBoolean(true);
    listener =
        any -> {
          if (first.getAndSet(false)) {
            hangInTheNextReading();
            clock.pause(Clock.toNanos(0.1));
          }
        };
    RunningPack pack = start("rack", Map.of());
    atOnce(gate::holdsAThread);

    clock.advance(1.9);

    atOnce(() -> pack.snapshot().state() == State.OFFLINE);

    assertThat(pack.snapshot().mayCharge()).isFalse();
  }

  @Test
  void aHungDriverGoesStaleAndFreesItsCallers() throws Exception {
    RunningPack pack = start("rack", Map.of());
    hangInTheNextReading();
    clock.advance(0.1);
    atOnce(gate::holdsAThread);

    clock.advance(1.9);

    atOnce(() -> pack.snapshot().state() == State.OFFLINE);

    assertThat(pack.snapshot().reading().cellVolts()).containsOnly(Value.missing(Absence.STALE));
    assertThat(pack.snapshot().mayCharge()).isFalse();
    assertThatThrownBy(() -> pack.use(Device.class, any -> 0)).hasMessageContaining("hangs");

    gate.open();
    recovers(pack);
  }

  @Test
  void aDeviceHasOnePack() throws Exception {
    RunningPack first = start("rack", Map.of());
    RunningPack second = start("other", Map.of("device", "rack"));

    assertThat(second.snapshot().deviceHealth().reason()).endsWith("rack belongs to pack rack");

    first.stop();
    second.readNow();
    recovers(second);
  }

  @Test
  void aPackThatWasStoppedWhileItHungLeavesItsDeviceFree() throws Exception {
    RunningPack first = start("rack", Map.of());
    hangInTheNextReading();
    clock.advance(0.1);
    atOnce(gate::holdsAThread);

    first.stop();
    gate.open();
    atOnce(() -> clock.jobNames().isEmpty());
    assertThat(owners.conflict(List.of("rack"), "another")).isEmpty();
  }

  @Test
  void theDevicesTimerWakesThePackAndTheClockTakesOverIfItFails() throws Exception {
    TimedDevice timed = new TimedDevice();
    timed.cells.set(2, Value.of(3.7));
    devices.set(0, timed);
    RunningPack pack = start("rack", Map.of("wakeByDevice", "true", "periodSeconds", "1"));

    timed.cells.set(0, Value.of(3.65));
    timed.tick.complete(true);
    atOnce(() -> shows(pack, 3.65));

    timed.broken = true;
    timed.tick.complete(true);
    clock.advance(0.5);
    timed.cells.set(0, Value.of(3.66));
    clock.advance(1);

    assertThat(shows(pack, 3.66)).isTrue();
    assertThat(timerFaults(pack)).map(Fault::level).containsExactly(Level.WARNING);
  }

  private static List<Fault> timerFaults(RunningPack pack) {
    return pack.snapshot().faults().stream().filter(it -> it.kind().equals("wake-timer")).toList();
  }

  private final class TimedDevice extends FakeDevice implements WakeTimer {
    CompletableFuture<Boolean> tick = new CompletableFuture<>();
    volatile boolean broken;

    TimedDevice() {
      super(clock);
    }

    @Override
    public void awaitTimer(double periodSeconds) throws FailureException {
      try {
        clock.await(tick, clock.nanos() + Clock.toNanos(broken ? 0 : 3600));
        tick = new CompletableFuture<>();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
      if (broken) {
        throw new FailureException("no tick");
      }
    }
  }
}
