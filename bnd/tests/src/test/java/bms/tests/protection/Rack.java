package bms.tests.protection;

import static org.assertj.core.api.Assertions.assertThat;

import bms.api.BadInputException;
import bms.api.Fault;
import bms.api.Level;
import bms.api.Named;
import bms.api.bench.PackFactory;
import bms.api.config.Settings;
import bms.api.device.Device;
import bms.api.pack.Controls;
import bms.api.pack.Event;
import bms.api.pack.Snapshot;
import bms.api.time.Clock;
import bms.ata6870.StackFactory;
import bms.core.PackMode;
import bms.core.config.PackSettings;
import bms.core.counter.CounterGauge;
import bms.core.runtime.DeviceOwners;
import bms.core.runtime.PackEnvironment;
import bms.core.runtime.RunningPack;
import bms.core.runtime.calls.BoundedWait;
import bms.core.runtime.calls.InlineCalls;
import bms.core.runtime.calls.PartLookup;
import bms.core.store.StateStore;
import bms.scheduler.EventScheduler;
import bms.transport.sim.ata6870.SimulatedStack;
import bms.transport.sim.ata6870.SwitchState;
import bms.transport.sim.cells.Cell;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** A simulated string with switches, the real driver and a real pack, in simulated time. */
final class Rack {
  static final String ENABLES =
      "chargeLine=rack.charge dischargeLine=rack.discharge autoConnect=true ";
  static final String CONTACTORS =
      "mainLine=rack.main prechargeLine=rack.precharge feedbackLine=rack.feedback"
          + " linkSensor=rack.link ";

  private static final String RATED =
      "chemistry=nmc currentSensor=rack.current maxChargeAmperes=40 maxDischargeAmperes=94 ";

  final EventScheduler clock = new EventScheduler();
  final List<Named> parts = new ArrayList<>(List.of(new CounterGauge()));
  final List<Event> events = new ArrayList<>();
  SimulatedStack sim;
  Device driver;
  Snapshot last;
  Consumer<Snapshot> listener = any -> {};

  private final Settings hardware;
  private final Settings driverKeys;
  private final StateStore store = StateStore.inMemory();
  private PackSettings packSettings;
  private RunningPack pack;
  private ProcessScheduler process = new ProcessScheduler(clock);
  private CompletableFuture<Snapshot> next = new CompletableFuture<>();
  private double periodSeconds = 0.1;
  private Map<String, String> world = Map.of();

  Rack(int chips, String simKeys, String driverKeys, String packKeys) throws BadInputException {
    hardware = settings("bms.sim.ata6870", "load=0 chips=" + chips + " " + simKeys);
    this.driverKeys =
        settings(
            "bms.ata6870", "irqLine=rack.irq powerLine=rack.pd chips=" + chips + " " + driverKeys);
    startTransport();
    startDriver();
    packSettings = PackSettings.of(settings(PackFactory.TYPE, RATED + packKeys));
    killAndRestartPack();
  }

  /** Replaces the pack's keys. */
  void edit(String packKeys) throws BadInputException {
    packSettings = PackSettings.of(settings(PackFactory.TYPE, RATED + packKeys));
    pack.configure(packSettings);
  }

  void restartPack() {
    pack.stop();
    killAndRestartPack();
  }

  /** The lines stay claimed by the dead pack, unless the transport is restarted too. */
  void killAndRestartPack() {
    process.kill();
    process = new ProcessScheduler(clock);
    PackEnvironment environment =
        new PackEnvironment(
            new PartLookup(type -> parts, new InlineCalls(clock)),
            store,
            this::take,
            (level, line, thrown) -> {},
            process,
            PackMode.IN_SERVICE);
    pack = new RunningPack(packSettings, environment, new DeviceOwners(), () -> {}).start();
  }

  private void take(Snapshot snapshot) {
    last = snapshot;
    events.addAll(snapshot.events());
    listener.accept(snapshot);
    next.complete(snapshot);
  }

  /** Sets the cycle period, so that a long scenario needs fewer cycles. */
  void step(double seconds) {
    periodSeconds = seconds;
    clock.setShortestPeriodNanos(Clock.toNanos(seconds));
  }

  void restartDriver() throws Exception {
    stopDriver();
    startDriver();
  }

  /** Runs for this long, and returns how often the main contactor closed meanwhile. */
  int closingsIn(double seconds) {
    int closings = 0;
    for (long i = Math.round(seconds / periodSeconds); i > 0; i--) {
      boolean before = switches().mainClosed();
      after(periodSeconds);
      closings += !before && switches().mainClosed() ? 1 : 0;
    }
    return closings;
  }

  /** Twelve cells behind charge and discharge enables, connected. */
  static Rack enabled(String packKeys) throws BadInputException {
    Rack rack = new Rack(2, "switches=enables", "", ENABLES + packKeys);
    rack.after(1);
    return rack;
  }

  /** Twelve cells behind contactors, read but open unless the keys say otherwise. */
  static Rack contactors(String packKeys) throws BadInputException {
    Rack rack = new Rack(2, "switches=contactors", "", CONTACTORS + packKeys);
    rack.after(0.1);
    return rack;
  }

  /** An empty value takes a key away again. */
  private static Settings settings(String type, String pairs) {
    Map<String, String> values = new HashMap<>();
    for (String pair : pairs.strip().split(" +")) {
      values.put(pair.split("=", 2)[0], pair.split("=", 2)[1]);
    }
    values.values().removeIf(String::isEmpty);
    return Settings.of(type, "rack", values);
  }

  void startDriver() throws BadInputException {
    driver = new StackFactory().create(driverKeys, parts, clock);
    parts.add(driver);
  }

  void expectSwap() {
    pack.expectSwap(driver);
  }

  void stopDriver() throws Exception {
    parts.remove(driver);
    ((AutoCloseable) driver).close();
  }

  void startTransport() throws BadInputException {
    sim = new SimulatedStack(hardware, clock);
    sim.restore(world);
    parts.addAll(sim.parts());
  }

  void stopTransport() {
    parts.removeAll(sim.parts());
    sim.close();
    world = sim.save();
  }

  Controls operator() {
    return pack.controls();
  }

  void cell(int number, Consumer<Cell> change) {
    sim.changeCells(number, number, change);
  }

  void cells(Consumer<Cell> change) {
    sim.changeCells(1, sim.cellCount(), change);
  }

  SwitchState switches() {
    return sim.switchState();
  }

  /** Runs until the end of the cycle that is nearest to this time. */
  Snapshot after(double seconds) {
    long end = clock.nanos() + Clock.toNanos(seconds - periodSeconds / 2);
    if (seconds > 2 * periodSeconds) {
      clock.advance(seconds - 2 * periodSeconds);
    }
    while (clock.nanos() < end) {
      next = new CompletableFuture<>();
      assertThat(BoundedWait.await(clock, next, 20 + periodSeconds))
          .as("a snapshot comes")
          .isTrue();
    }
    return last;
  }

  List<Event> trips() {
    return events.stream().filter(event -> event.level() == Level.TRIP).toList();
  }

  List<String> faults() {
    return last.faults().stream().map(Fault::kind).toList();
  }
}
