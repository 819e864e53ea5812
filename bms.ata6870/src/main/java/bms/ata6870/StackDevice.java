package bms.ata6870;

import bms.api.Absence;
import bms.api.FailureException;
import bms.api.Fault;
import bms.api.Health;
import bms.api.Health.Status;
import bms.api.Value;
import bms.api.device.Balancing;
import bms.api.device.BalancingLimits;
import bms.api.device.ChannelAccess;
import bms.api.device.Device;
import bms.api.device.Handover;
import bms.api.device.PowerControl;
import bms.api.device.Reading;
import bms.api.device.Recorder;
import bms.api.device.RegisterAccess;
import bms.api.device.SelfTest;
import bms.api.device.WakeTimer;
import bms.api.device.WireTest;
import bms.api.time.Clock;
import bms.api.transport.InputLine;
import bms.api.transport.TransportException;
import bms.ata6870.chain.BalancingSwitches;
import bms.ata6870.chain.ChainAccess;
import bms.ata6870.chain.ChainConnection;
import bms.ata6870.chain.Chip;
import bms.ata6870.chain.FrameTrace;
import bms.ata6870.chain.StackCounter;
import bms.ata6870.config.StackSettings;
import bms.ata6870.config.TransportLookup;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One chain of chips as a device. Its lock keeps {@link #close} out of a running transaction. */
final class StackDevice
    implements Device,
        Balancing,
        ChannelAccess,
        Handover,
        PowerControl,
        RegisterAccess,
        SelfTest,
        WakeTimer,
        WireTest,
        AutoCloseable {
  static final double PERIOD_SECONDS = 0.1;
  static final double STALE_SECONDS = 2;

  private static final Health ASLEEP = new Health(Status.ASLEEP, "powered down through PD_N");
  private static final Health STOPPED = new Health(Status.NO_DRIVER, "the driver has stopped");

  /** Something to do with chips that are set up and calibrated. */
  private interface Job<T> {
    T run() throws TransportException, InterruptedException, FailureException;
  }

  private final Recorder trace = new Recorder();
  private final ChainAccess access;
  private final ChainConnection connection;
  private final CellScanner scanner;
  private final OpenWireDetector openWires;
  private final WakeUpTimer wakeUp;
  private volatile Health health = Health.STARTING;
  private volatile String description;
  private volatile @Nullable Keeper keeper;
  private boolean closed;

  StackDevice(StackSettings settings, TransportLookup transports, Clock clock) {
    access = ChainAccess.of(settings, transports, clock, new FrameTrace(trace));
    connection = new ChainConnection(access, transports);
    scanner = new CellScanner(access);
    openWires = new OpenWireDetector(access);
    wakeUp = new WakeUpTimer(access);
    description = HealthDiagnosis.description(access);
  }

  @Override
  public String name() {
    return access.settings().name();
  }

  @Override
  public Health health() {
    return health;
  }

  @Override
  public String description() {
    return description;
  }

  @Override
  public boolean simulated() {
    return connection.simulated();
  }

  @Override
  public Map<String, Long> counters() {
    return access.counters().byName();
  }

  @Override
  public double periodSeconds() {
    return PERIOD_SECONDS;
  }

  @Override
  public double staleSeconds() {
    return STALE_SECONDS;
  }

  @Override
  public <C> Optional<C> capability(Class<C> type) {
    return type.isInstance(trace) ? Optional.of(type.cast(trace)) : Device.super.capability(type);
  }

  @Override
  public synchronized Reading read() {
    List<Fault> alarms = new ArrayList<>();
    Reading.Builder reading;
    try {
      reading = onBus(() -> scan(alarms));
    } catch (FailureException healthSaysWhy) {
      reading = nothing();
    }
    if (access.switches().bleeding().isEmpty()) {
      reading.balancing(Set.of());
    }
    description = HealthDiagnosis.description(access);
    alarms.addAll(openWires.alarms());
    alarms.addAll(connection.alarms());
    HealthDiagnosis.strayCells(access.settings(), access.chain()).ifPresent(alarms::add);
    return reading.alarms(alarms).build();
  }

  private Reading.Builder scan(List<Fault> alarms) throws TransportException, InterruptedException {
    if (access.chain().tooLong()) {
      health = HealthDiagnosis.of(access);
      return nothing();
    }
    if (openWires.due()) {
      openWires.run();
    }
    Reading.Builder reading = scanner.scan(alarms);
    health = HealthDiagnosis.of(access);
    return reading;
  }

  private Reading.Builder nothing() {
    long now = access.clock().nanos();
    return scanner.values(now).build().lost(now, Absence.NOT_READ).toBuilder();
  }

  @Override
  public synchronized Set<Integer> balance(Set<Integer> cells) throws FailureException {
    if (cells.isEmpty()) {
      access.switches().want(cells);
    }
    return onBus(
        () -> {
          int most = access.chain().cells();
          for (int cell : cells) {
            if (cell < 1 || cell > most) {
              throw new FailureException("there is no cell " + cell + " among " + most);
            }
          }
          access.switches().want(cells);
          access.switches().resume();
          connection.rescueStranded();
          return access.switches().bleeding();
        });
  }

  @Override
  public Value cellVolts(int cell) throws FailureException {
    return onBus(() -> new ChannelProbe(access).cellVolts(cell));
  }

  @Override
  public Value temperatureCelsius(int sensor) throws FailureException {
    return onBus(() -> new ChannelProbe(access).celsius(sensor));
  }

  @Override
  public List<Entry> registers() throws FailureException {
    return onBus(
        () -> {
          if (access.chain().chips(Chip::ready).isEmpty()) {
            throw new FailureException(HealthDiagnosis.ofChips(access.settings(), access.chain()));
          }
          return new ChannelProbe(access).registers();
        });
  }

  @Override
  public List<Result> selfTest() throws FailureException {
    return onBus(() -> new SelfTestRunner(access, scanner, openWires).run());
  }

  @Override
  public Set<Integer> soundWires() throws FailureException {
    return onBus(openWires::run);
  }

  @Override
  public BalancingLimits limits() {
    return BalancingSwitches.LIMITS;
  }

  @Override
  public boolean failsSafe() {
    return !access.settings().powerLine().isEmpty();
  }

  @Override
  public boolean drainsCells() {
    return !access.settings().powerLine().isEmpty();
  }

  @Override
  public synchronized void powerDown() throws FailureException {
    if (closed) {
      throw new FailureException(STOPPED.reason());
    }
    connection.sleep();
    health = ASLEEP;
  }

  @Override
  public synchronized void powerUp() throws FailureException {
    connection.wake();
    onBus(() -> scan(new ArrayList<>()));
  }

  /** The wait itself is outside the lock, so that the driver can stop meanwhile. */
  @Override
  public void awaitTimer(double periodSeconds) throws FailureException {
    InputLine line = wakeUp.line();
    long timeout = onBus(() -> wakeUp.arm(periodSeconds));
    boolean active = false;
    String failure = "the timer of chip 1 did not wake the host";
    try {
      active = line.awaitActive(timeout);
    } catch (TransportException e) {
      failure = String.valueOf(e.getMessage());
    }
    boolean interrupted = Thread.interrupted();
    try {
      boolean elapsed = onBus(wakeUp::disarm);
      if (!interrupted && !(active && elapsed)) {
        wakeUp.distrust();
        throw new FailureException(failure);
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  @Override
  public void expectSwap(Keeper next) {
    keeper = next;
  }

  @Override
  public void offer(Kept kept) {
    connection.offer(kept);
  }

  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      Keeper swap = health.status() == Status.OK && !wakeUp.isRunning() ? keeper : null;
      health = STOPPED;
      if (swap == null || !connection.handOver(swap)) {
        connection.end();
      }
    }
  }

  /** Runs a job. Even if the job fails, no unwanted balancing switch is left on. */
  private synchronized <T> T onBus(Job<T> job) throws FailureException {
    if (closed || connection.asleep()) {
      throw new FailureException(health.reason());
    }
    try {
      connection.establish();
      try {
        scanner.calibrate();
        return job.run();
      } finally {
        access.switches().resume();
      }
    } catch (TransportException e) {
      if (health.status() != Status.NO_TRANSPORT && health.status() != Status.STARTING) {
        access.counters().add(StackCounter.TRANSPORT_ERRORS);
      }
      access.chain().loseAll();
      health = new Health(Status.NO_TRANSPORT, String.valueOf(e.getMessage()));
      throw new FailureException(health.reason(), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new FailureException("interrupted", e);
    } finally {
      connection.rescueStranded();
    }
  }
}
