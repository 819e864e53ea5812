package bms.core.runtime;

import bms.api.FailureException;
import bms.api.Health;
import bms.api.Level;
import bms.api.device.Reading;
import bms.api.pack.Connection;
import bms.api.time.Clock;
import bms.core.Cycle;
import bms.core.CycleInput;
import bms.core.CycleResult;
import bms.core.DeviceOrders;
import bms.core.OperatorRequests;
import bms.core.PackMode;
import bms.core.bank.BankView;
import bms.core.config.PackSettings;
import bms.core.config.ReadTiming;
import bms.core.fault.ActiveFault;
import bms.core.fault.FaultTable;
import bms.core.measure.DeviceAbilities;
import bms.core.measure.Measurements;
import bms.core.measure.PluginAnswers;
import bms.core.measure.RawReadings;
import bms.core.runtime.device.DeviceOrderSender;
import bms.core.runtime.device.DeviceReader;
import bms.core.runtime.device.GaugeRunner;
import bms.core.runtime.output.OutputOwner;
import bms.core.runtime.plugin.PluginRunner;
import bms.core.runtime.publish.PackLog;
import bms.core.runtime.publish.SnapshotPublisher;
import bms.core.runtime.recording.RecordedCycle;
import bms.core.snapshot.PackSnapshot;
import bms.core.state.PackState;
import bms.core.state.SavedState;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gathers what a {@link Cycle} needs and carries out what it decides. Everything that can wait
 * happens here, outside the lock.
 */
final class CycleRunner {
  final DeviceReader deviceReader;
  final GaugeRunner gauge;
  final OutputOwner outputs;
  final SnapshotPublisher publisher;

  private final String name;
  private final Clock clock;
  private final PackLog log;
  private final boolean drivesOutputs;
  private final CycleLock lock = new CycleLock();
  private final PackState state;
  private final RecordedCycle cycle;
  private final StateAccess disk;
  private final PluginRunner plugins;
  private final BankRegistry.Member bank;
  private final DeviceOrderSender orderSender = new DeviceOrderSender();

  /** Who ordered it. Noted before the outputs open, so that no cycle can close them again. */
  private final NavigableSet<String> disconnectOrdered = new ConcurrentSkipListSet<>();

  private volatile CompletableFuture<?> falling = CompletableFuture.completedFuture(true);
  private volatile long overdueNanos;
  private volatile boolean urgent;
  private volatile List<Integer> balancingCandidates = List.of();
  private volatile boolean closed;
  private String logged = "";

  /** The settings of the device that last got orders, while this pack still owns it. */
  private @Nullable PackSettings commanded;

  CycleRunner(PackSettings settings, PackEnvironment environment) {
    name = settings.name();
    clock = environment.scheduler();
    long step = environment.scheduler().shortestPeriodNanos();
    log = environment.log();
    drivesOutputs = environment.mode() != PackMode.MONITOR_ONLY;
    long nanos = clock.nanos();
    deviceReader = new DeviceReader(environment.parts(), log, environment.scheduler());
    gauge = new GaugeRunner(environment.parts(), log);
    plugins = new PluginRunner(name, environment.parts(), clock, log);
    outputs = new OutputOwner(name, environment.parts(), environment.scheduler(), log);
    outputs.kept.expect(settings.outputs());
    state = new PackState(name, nanos);
    boolean simulatedTime = environment.scheduler().isSimulated();
    cycle = new RecordedCycle(settings, state, environment.mode(), nanos, simulatedTime);
    PackSnapshot first = PackSnapshot.unread(name, settings.device(), nanos);
    publisher = new SnapshotPublisher(first, cycle.forListeners(environment.listeners()), log);
    disk = new StateAccess(environment.store(), environment.parts().calls());
    bank = environment.banks().add(name, () -> publisher.latest().asOf(clock.nanos()));
    overdueNanos = nanos + ReadTiming.of(settings).noFasterThan(step).staleNanos();
  }

  /** See {@link CycleResult#urgent}. */
  boolean isUrgent() {
    return urgent;
  }

  /** When the stale limit has passed since the reader's last cycle. */
  long overdueNanos() {
    return overdueNanos;
  }

  /**
   * The reader's work after each reading. If any of it throws, the outputs open.
   *
   * @param ownsDevice false while the device belongs to another pack
   */
  void run(RawReadings raw, boolean ownsDevice, List<ActiveFault> notes) {
    commanded = ownsDevice ? raw.settings() : null;
    try {
      steps(raw, ownsDevice, notes);
    } catch (FailureException | RuntimeException | Error e) {
      fail(raw.settings(), raw.timing(), e);
    }
  }

  private void steps(RawReadings raw, boolean ownsDevice, List<ActiveFault> notes)
      throws FailureException {
    PackSettings settings = raw.settings();
    readSavedState(settings, ownsDevice, raw.reading());
    long began = clock.nanos();
    Cycle.Validated valid = locked(() -> cycle.validate(raw, clock.nanos()));
    GaugeRunner.Outcome gauged =
        gauge.run(valid.measurements(), raw, valid.battery(), valid.mark());
    PluginAnswers answers =
        plugins.run(raw, deviceReader.device(settings), gauged.measurements(), balancingCandidates);
    outputs.kept.follow(settings, raw.abilities(), raw.timing().staleNanos());
    OutputOwner.Status status =
        drivesOutputs ? outputs.prepare(settings.outputs()) : outputs.unused();
    if (clock.nanos() - began >= raw.timing().staleNanos()) {
      // The gauge or a line hung for so long that the measurements are no longer the present.
      standIn(settings, raw.timing(), DeviceReader.hanging(settings));
      send(DeviceOrders.NONE, Set.of());
      return;
    }
    List<ActiveFault> all = new ArrayList<>(notes);
    all.addAll(gauged.faults());
    all.addAll(valid.measurements().delivering() ? orderSender.faults() : List.of());
    Set<Integer> soundWires = orderSender.takeSoundWires();
    CycleResult result =
        locked(
            () -> {
              overdueNanos = clock.nanos() + raw.timing().staleNanos();
              gauge.keep();
              return decide(raw, gauged.measurements(), status, all, soundWires, answers);
            });
    outputs.apply(result.levels(), status, settings.outputs());
    publisher.publish();
    send(result.orders(), valid.measurements().reading().balancing());
    // A driver that hangs holds PD_N, so only the watchdog can stop its cells' bleeding.
    if (drivesOutputs && !deviceReader.leavesADriverHanging()) {
      outputs.beat(settings.outputs(), raw.timing().periodNanos());
    }
  }

  /** Before the first reading, so that a driver which hangs in it holds up no order. */
  void recall(PackSettings settings, boolean ownsDevice) {
    try {
      readSavedState(settings, ownsDevice, null);
      outputs.kept.follow(settings, DeviceAbilities.NONE, ReadTiming.of(settings).staleNanos());
      if (drivesOutputs) {
        outputs.kept.adopt();
      }
    } catch (FailureException e) {
      // The first cycle meets the same, and reports it.
    }
  }

  /** One record can name the next: a pack's names its last battery. */
  private void readSavedState(PackSettings settings, boolean ownsDevice, @Nullable Reading reading)
      throws FailureException {
    List<String> devices = ownsDevice ? settings.devices() : List.of();
    String line = ownsDevice ? settings.outputs().switches().stream().findFirst().orElse("") : "";
    boolean diskIsSound = disk.trouble(clock.nanos()).isEmpty();
    Optional<List<SavedState>> read = Optional.empty();
    do {
      Optional<List<SavedState>> arrived = read;
      List<String> unread =
          locked(
              () -> {
                arrived.ifPresent(states -> cycle.recall(states, clock.nanos()));
                cycle.follow(line, devices, reading, diskIsSound, clock.nanos());
                outputs.kept.recall(state.keptLines());
                disk.write(state.due(clock.nanos()));
                return state.unread();
              });
      read = disk.read(unread);
    } while (read.isPresent());
  }

  /** For a caller that holds the lock. */
  private CycleResult decide(
      RawReadings raw,
      Measurements measurements,
      OutputOwner.Status status,
      List<ActiveFault> notes,
      Set<Integer> soundWires,
      PluginAnswers answers) {
    long nanos = clock.nanos();
    List<ActiveFault> all = new ArrayList<>(notes);
    status.stop().ifPresent(all::add);
    disk.trouble(nanos)
        .filter(any -> state.latches().stream().noneMatch(it -> it.is(FaultTable.SAVED_STATE)))
        .ifPresent(why -> all.add(FaultTable.STATE_UNSAVED.raise(why)));
    BankView view = bank.look(state.bank(), cycle.join().wantsTurn(), nanos);
    CycleResult result =
        cycle.run(
            new CycleInput(
                nanos,
                clock.wallTime(),
                raw,
                measurements,
                status.lines(),
                all,
                soundWires,
                answers,
                view));
    bank.setWaiting(cycle.join().isWaiting());
    urgent = result.urgent();
    balancingCandidates = cycle.balancingCandidates();
    disk.write(result.toSave());
    publisher.add(result.snapshot());
    return result;
  }

  private void send(DeviceOrders orders, Set<Integer> bled) {
    if (commanded != null) {
      deviceReader
          .device(commanded)
          .ifPresent(device -> orderSender.carryOut(device, orders, bled));
    }
  }

  /** Before each reading: a device that an edit has taken away is left with nothing to do. */
  void leaveDeviceUnless(String device) {
    if (commanded != null && !commanded.device().equals(device)) {
      send(DeviceOrders.NONE, Set.of());
      commanded = null;
    }
  }

  /** Opens the outputs and stops the device's charger and balancing. For the pack's reader. */
  void fail(PackSettings settings, ReadTiming timing, Throwable thrown) {
    if (closed) {
      return;
    }
    ActiveFault fault = FaultTable.CYCLE_FAILED.raise("its cycle failed: " + describe(thrown));
    overdueNanos = clock.nanos() + timing.staleNanos();
    standIn(settings, timing, fault);
    if (!logged.equals(thrown.getClass().getName())) {
      logged = thrown.getClass().getName();
      log.write(Level.WARNING, name + ": " + fault.fault().message(), thrown);
    }

    send(DeviceOrders.NONE, Set.of());
  }

  /**
   * Opens the outputs and runs a cycle without a reading, so that the pack's faults, latches and
   * events go on while its reader cannot. If even that fails, the last snapshot is withdrawn.
   */
  void standIn(PackSettings settings, ReadTiming timing, ActiveFault why) {
    outputs.open(Optional.of(why));
    RawReadings none =
        RawReadings.none(settings, timing, new Health(Health.Status.FAILED, why.fault().message()));
    try {
      OutputOwner.Status status =
          drivesOutputs ? outputs.look(settings.outputs()) : outputs.unused();

      locked(
          () ->
              decide(
                  none,
                  cycle.validate(none, clock.nanos()).measurements(),
                  status,
                  Stream.concat(Stream.of(why), gauge.findings().stream()).toList(),
                  Set.of(),
                  PluginAnswers.NONE));
    } catch (FailureException | RuntimeException | Error e) {
      if (!closed) {
        publisher.publish();
        ActiveFault fault = FaultTable.CYCLE_FAILED.raise("no cycle can run: " + describe(e));
        publisher.add(cycle.failed(publisher.latest(), fault, clock.nanos(), clock.wallTime()));
      }
    }
    publisher.publish();
  }

  private static String describe(Throwable thrown) {
    return thrown instanceof FailureException
        ? String.valueOf(thrown.getMessage())
        : thrown.toString();
  }

  private <R> R locked(CycleLock.Calculation<R> calculation) throws FailureException {
    return lock.with(
        () -> {
          if (closed) {
            throw new FailureException("the pack has stopped");
          }
          takeDisconnect();
          return calculation.run();
        });
  }

  private void takeDisconnect() {
    for (String by = disconnectOrdered.pollFirst();
        by != null;
        by = disconnectOrdered.pollFirst()) {
      cycle.requests(by, clock.nanos()).disconnect();
    }
  }

  /** An operator's request, for {@link #request}. */
  interface Request<R> {
    R run(OperatorRequests requests, long nanos) throws FailureException;
  }

  /** Runs a request between two cycles, and queues what it changes for the disk. */
  <R> R request(String origin, Request<R> request) throws FailureException {
    return locked(
        () -> {
          try {
            return request.run(cycle.requests(origin, clock.nanos()), clock.nanos());
          } finally {
            disk.write(state.due(clock.nanos()));
          }
        });
  }

  /** Opens the outputs without waiting for anything. {@link #confirmDisconnect} must follow. */
  void openForDisconnect(String origin) {
    disconnectOrdered.add(origin);
    falling = outputs.startOpeningOnOrder();
  }

  /** Says why the order may not outlast a restart, if it may not. */
  Optional<String> confirmDisconnect() {
    outputs.awaitFall(falling);
    try {
      return request(
              OperatorRequests.ANYONE,
              (requests, nanos) -> {
                disk.hold(state.holdsForUnreadRecords());
                return state.isWritable();
              })
          ? disk.awaitSaved()
          : Optional.of("the disk has not given its saved state yet");
    } catch (FailureException e) {
      return Optional.of(String.valueOf(e.getMessage()));
    }
  }

  /** Says why current may still pass a switch that keeps its state, if it may. */
  Optional<String> confirmBlocked(Runnable readNow) {
    return drivesOutputs
        ? outputs.kept.awaitBlocked(
            readNow, () -> publisher.latest().connection() != Connection.CLOSED)
        : outputs.kept.unblocked().map(why -> "a gateway for one command writes nothing: " + why);
  }

  /** The last step of the reader job. */
  void withdraw(PackSettings settings) {
    deviceReader.device(settings).ifPresent(orderSender::withdraw);
  }

  /** Opens the outputs first, and then saves. */
  void close() {
    outputs.close();
    bank.remove();
    try {
      locked(
          () -> {
            closed = true;
            disk.write(state.last());
            disk.hold(state.holdsForUnreadRecords());
            return true;
          });
    } catch (FailureException e) {
      if (!closed) {
        closed = true;
        log.write(
            Level.WARNING, name + ": its latest counts are not saved: " + e.getMessage(), null);
      }
    }
  }
}
