package bms.core.runtime;

import bms.api.FailureException;
import bms.api.Health;
import bms.api.Part;
import bms.api.bench.PackFactory;
import bms.api.device.BalancingLimits;
import bms.api.device.Device;
import bms.api.device.WakeTimer;
import bms.api.pack.Controls;
import bms.api.pack.Event;
import bms.api.pack.Pack;
import bms.api.pack.Snapshot;
import bms.api.time.Clock;
import bms.api.time.Job;
import bms.api.time.Scheduler;
import bms.core.config.PackSettings;
import bms.core.config.ReadTiming;
import bms.core.fault.ActiveFault;
import bms.core.fault.FaultTable;
import bms.core.measure.DeviceAbilities;
import bms.core.measure.RawReadings;
import bms.core.runtime.calls.BusTaskQueue;
import bms.core.runtime.calls.TimedCalls;
import bms.core.runtime.device.DeviceReader;
import bms.core.runtime.output.OutputOwner;
import bms.scheduler.InterruptibleWait;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * A pack with its jobs. The reader owns the bus and runs a cycle after each reading. The watchdog
 * runs the cycles when the reader does not come back. A pack with lines has a third job, in its
 * {@link OutputOwner}. Lines, sensors and the gauge are called through {@link TimedCalls}.
 */
public final class RunningPack implements Pack, Part, PackFactory.PrivatePack {
  /** How soon a missing driver is looked for again, and how often a hung one is reported. */
  private static final long RETRY_NANOS = 100_000_000;

  private static final double STOP_SECONDS = 2;

  private final Scheduler clock;
  private final DeviceOwners owners;
  private final Runnable beforeReading;
  private final CycleRunner runner;
  private final DeviceReader deviceReader;
  private final PackControls controls;
  private final BusTaskQueue busTasks;
  private final TimedCalls calls;
  private final InterruptibleWait timerWait = new InterruptibleWait();
  private final AtomicBoolean readingWanted = new AtomicBoolean();
  private final Job reader;
  private final Job watchdog;

  private volatile PackSettings settings;
  private volatile ReadTiming timing;
  private volatile DeviceAbilities abilities = DeviceAbilities.NONE;
  private volatile boolean started;
  private volatile boolean stopped;
  private boolean recalled;
  private long dueNanos;
  private List<ActiveFault> timerFaults = List.of();

  public RunningPack(
      PackSettings settings,
      PackEnvironment environment,
      DeviceOwners owners,
      Runnable beforeReading) {
    this.settings = settings;
    this.owners = owners;
    this.beforeReading = beforeReading;
    String name = settings.name();
    clock = environment.scheduler();
    timing = ReadTiming.of(settings).noFasterThan(clock.shortestPeriodNanos());

    dueNanos = clock.nanos();
    calls = environment.parts().calls();
    runner = new CycleRunner(settings, environment);
    deviceReader = runner.deviceReader;
    controls = new PackControls(name, runner, this::readNow);
    busTasks = new BusTaskQueue(name, clock);
    reader = clock.job("bms-pack-" + name, this::read);
    watchdog = clock.job("bms-watchdog-" + name, this::watch);
  }

  /** From now on it is read at its period. Without this, only {@link #cycle} reads it. */
  public RunningPack start() {
    started = true;
    runner.outputs.startWatching();
    reader.wake();
    watchdog.wake();
    return this;
  }

  public void configure(PackSettings edited) {
    settings = edited;
    readNow();
  }

  /** What the device that it reads now allows balancing to do, if that is this one. */
  Optional<BalancingLimits> balancingLimits(String device) {
    return abilities.balancing().filter(any -> device.equals(settings.device()));
  }

  /** The longest stale limit of the device that it reads now, if that is this one. */
  Optional<Double> longestStaleSeconds(String device) {
    return Optional.of(timing.longestStaleSeconds())
        .filter(any -> device.equals(settings.device()) && abilities.instance() != 0);
  }

  /** A reading in flight ends by itself; only a reader that hangs is interrupted. */
  public void stop() {
    stopped = true;
    runner.close();
    watchdog.stop();
    wakeReader();
    if (started) {
      calls.await(reader.ended(), STOP_SECONDS);
      calls.await(watchdog.ended(), STOP_SECONDS);
    }
    calls.close();
    deviceReader.close();
    reader.interrupt();
    busTasks.refuse("the pack has stopped");
    owners.release(name());
  }

  @Override
  public String name() {
    return settings.name();
  }

  @Override
  public Health health() {
    return snapshot().deviceHealth();
  }

  @Override
  public String description() {
    return "the pack on device " + settings.device();
  }

  @Override
  public boolean simulated() {
    return snapshot().simulated();
  }

  @Override
  public Snapshot snapshot() {
    return runner.publisher.latest().asOf(clock.nanos());
  }

  @Override
  public void readNow() {
    readingWanted.set(true);
    wakeReader();
  }

  @Override
  public void expectSwap(Device device) {
    PackSettings now = settings;
    if (owners.conflict(now.devices(), now.name()).isEmpty()) {
      deviceReader.handovers.expectSwap(device, now.devices(), timing.staleNanos());
    }
  }

  private void wakeReader() {
    if (started) {
      timerWait.wake();
      reader.wake();
    }
  }

  /** For a pack that is not started, whose caller takes the reader's place. */
  @Override
  public Snapshot cycle() {
    readOnce();
    return runner.publisher.latest();
  }

  @Override
  public List<Event> events() {
    return runner.publisher.events();
  }

  @Override
  public Controls controls() {
    return controls;
  }

  @Override
  public <C, R> R use(Class<C> capability, Work<C, R> work)
      throws FailureException, InterruptedException {
    return busTasks.submit(() -> withCapability(capability, work), this::wakeReader);
  }

  @Override
  public <C, R> R use(String device, Class<C> capability, Work<C, R> work)
      throws FailureException, InterruptedException {
    return busTasks.submit(
        () -> deviceReader.use(ownedSettings(), device, capability, work), this::wakeReader);
  }

  private <C, R> R withCapability(Class<C> type, Work<C, R> work) throws FailureException {
    return deviceReader.use(ownedSettings(), type, work);
  }

  /** The settings, if the devices that they name are this pack's. */
  private PackSettings ownedSettings() throws FailureException {
    PackSettings now = settings;
    runner.leaveDeviceUnless(now.device());
    Health refusal = ownership(now);
    if (refusal.status() != Health.Status.OK) {
      throw new FailureException(refusal.reason());
    }
    return now;
  }

  private Health ownership(PackSettings now) {
    // A reader that comes back from a hang after the stop must not take the device again.
    return (stopped
            ? owners.conflict(now.devices(), now.name())
            : owners.take(now.devices(), now.name()))
        .map(why -> new Health(Health.Status.BAD_CONFIGURATION, now.source() + ": device: " + why))
        .orElse(Health.OK);
  }

  /** Takes a reading if one is due, and then at most one bus task, so that neither starves. */
  private OptionalLong read(Job job) {
    if (stopped) {
      job.stop();
      if (ownership(settings).status() == Health.Status.OK) {
        runner.withdraw(settings);
      }
      deviceReader.close();
      return OptionalLong.empty();
    }
    try {
      boolean byDevice = (readingWanted.get() || clock.nanos() - dueNanos >= 0) && readOnce();
      busTasks.runOne();
      if (byDevice && awaitDeviceTimer()) {
        readingWanted.set(true);
      }
    } catch (RuntimeException | Error e) {
      runner.fail(settings, timing, e);
      clock.pause(retryNanos());
    }
    return OptionalLong.of(needed() ? clock.nanos() : dueNanos);
  }

  /** Reads and runs the cycle. Returns whether the device's timer is to give the next reading. */
  private boolean readOnce() {
    beforeReading.run();
    readingWanted.set(false);
    long began = clock.nanos();
    PackSettings now = settings;
    runner.leaveDeviceUnless(now.device());
    Health refusal = ownership(now);
    boolean owned = refusal.status() == Health.Status.OK;
    if (!recalled) {
      recalled = true;
      runner.recall(now, owned);
    }
    RawReadings raw = owned ? deviceReader.read(now) : RawReadings.none(now, timing, refusal);
    // A plugin may leave an interrupt behind, which would cut every later wait short.
    Thread.interrupted();
    abilities = raw.abilities();
    runner.run(raw, owned, now.wakeByDevice() ? timerFaults : List.of());
    Thread.interrupted();
    if (!stopped) {
      busTasks.accept();
    }
    if (!raw.timing().equals(timing)) {
      timing = raw.timing();
      if (started) {
        watchdog.wake();
      }
    }
    long usual = runner.isUrgent() ? timing.ownPeriodNanos() : timing.periodNanos();
    long period = raw.reading() == null ? Math.min(usual, retryNanos()) : usual;
    // Keep to the period, unless this reading was ahead of it or a whole period behind.
    dueNanos = (began - dueNanos >= 0 && began - dueNanos < period ? dueNanos : began) + period;
    return now.wakeByDevice() && raw.reading() != null;
  }

  private boolean awaitDeviceTimer() {
    double seconds = Clock.toSeconds(timing.periodNanos());
    Work<WakeTimer, Boolean> await =
        timer -> {
          timer.awaitTimer(seconds);
          return true;
        };
    List<ActiveFault> failures = new ArrayList<>();
    InterruptibleWait.Wait wait =
        () -> {
          try {
            withCapability(WakeTimer.class, await);
          } catch (FailureException e) {
            failures.add(
                FaultTable.WAKE_TIMER.raise(
                    e.getMessage() + "; the host's clock wakes the pack instead"));
          }
        };
    if (!timerWait.take(this::needed, wait)) {
      return false;
    }
    timerFaults = failures;
    return failures.isEmpty();
  }

  private boolean needed() {
    return stopped || readingWanted.get() || !busTasks.isEmpty();
  }

  private OptionalLong watch(Job job) {
    long overdue = runner.overdueNanos();
    long nanos = clock.nanos();
    if (stopped) {
      return OptionalLong.empty();
    } else if (nanos - overdue < 0) {
      return OptionalLong.of(overdue);
    }
    ActiveFault hanging = DeviceReader.hanging(settings);
    busTasks.refuse(hanging.fault().message());
    runner.standIn(settings, timing, hanging);
    return OptionalLong.of(nanos + retryNanos());
  }

  private long retryNanos() {
    return Math.max(RETRY_NANOS, clock.shortestPeriodNanos());
  }
}
