package bms.inverter;

import bms.api.Health;
import bms.api.Health.Status;
import bms.api.Named;
import bms.api.Part;
import bms.api.Words;
import bms.api.device.Counters;
import bms.api.pack.Inverter;
import bms.api.pack.Pack;
import bms.api.pack.Snapshot;
import bms.api.time.Clock;
import bms.api.time.Job;
import bms.api.time.Scheduler;
import bms.api.transport.CanBus;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Version;
import org.slf4j.LoggerFactory;

/**
 * Sends one pack's frames each second, and at once when a limit falls. It asks the pack instead of
 * listening to it, since a pack that hangs or has gone publishes nothing.
 */
final class InverterOutlet implements Part {
  private static final long PERIOD_NANOS = Clock.toNanos(1);

  private static final long POLL_NANOS = Clock.toNanos(0.05);

  /** The last frames go out twice, since the transport may drop one. */
  private static final int LAST_ROUNDS = 2;

  /** How soon frames that may not have arrived are repeated. No family needs a longer pause. */
  private static final long REPEAT_NANOS = Clock.toNanos(0.21);

  /**
   * What an outlet has from its gateway.
   *
   * @param senders by the bus's name, the one outlet that may send on it
   * @param beforeStep runs without the outlet's lock
   */
  record Environment(
      Scheduler clock,
      Supplier<List<Pack>> packs,
      Supplier<List<CanBus>> buses,
      ConcurrentMap<String, InverterOutlet> senders,
      FrameTrace trace,
      Version version,
      Runnable beforeStep) {}

  private final Environment environment;
  private final Scheduler clock;
  private final Counters<InverterLink.Count> counters = new Counters<>(InverterLink.Count.class);
  private final InverterLink link;
  private final Job job;
  private final CompletableFuture<Boolean> stopSent = new CompletableFuture<>();
  private volatile InverterSettings settings;
  private volatile Health health = new Health(Status.STARTING, "nothing is sent yet");
  private volatile boolean simulated;
  private volatile boolean answers;
  private volatile Optional<Inverter.Told> told = Optional.empty();
  private OrderPolicy policy;
  private @Nullable Orders lastOrders;
  private long sentNanos;
  private boolean overdue = true;
  private boolean leaving;
  private int stopRounds;
  private boolean closing;
  private boolean ended;

  InverterOutlet(InverterSettings settings, Environment environment) {
    this.settings = settings;
    this.environment = environment;
    clock = environment.clock();
    link =
        new InverterLink(settings.bus(), environment.buses(), clock, counters, environment.trace());
    policy = new OrderPolicy(settings.family());
    // The outlet before a swap may have sent just now.
    sentNanos = clock.nanos();
    job = clock.job("bms-inverter-" + settings.name(), own -> step());
  }

  InverterOutlet start() {
    job.wake();
    return this;
  }

  /** Takes another pack or protocol without a pause. Another bus needs another outlet. */
  synchronized boolean edit(InverterSettings edited) {
    if (!edited.bus().equals(settings.bus())) {
      return false;
    }
    settings = edited;
    policy = new OrderPolicy(edited.family());
    overdue = true;
    job.wake();
    return true;
  }

  /** In a simulation with a long step, each cycle of the pack wakes the outlet. */
  void published(Snapshot pack) {
    if (clock.shortestPeriodNanos() > POLL_NANOS && pack.name().equals(settings.pack())) {
      job.wake();
    }
  }

  private OptionalLong step() {
    try {
      environment.beforeStep().run();
      return advance(true);
    } catch (RuntimeException | LinkageError e) {
      if (health.status() != Status.FAILED) {
        LoggerFactory.getLogger(InverterOutlet.class).warn("{}: its step failed", name(), e);
      }
      health = new Health(Status.FAILED, Words.printable("its step failed: " + e));
      return stopAfterFailure();
    }
  }

  /** Still sends a stop, since some inverters keep their last limits for good if the frames end. */
  private OptionalLong stopAfterFailure() {
    try {
      return advance(false);
    } catch (RuntimeException | LinkageError e) {
      return OptionalLong.of(clock.nanos() + Math.max(POLL_NANOS, clock.shortestPeriodNanos()));
    }
  }

  /**
   * One step. After a failure {@code sound} is false: the pack then counts as gone, and the health
   * stays FAILED.
   */
  private synchronized OptionalLong advance(boolean sound) {
    if (ended) {
      return OptionalLong.empty();
    }
    long now = clock.nanos();
    long step = clock.shortestPeriodNanos();
    long next = now + (step > POLL_NANOS && !leaving ? step + step / 4 : POLL_NANOS);
    InverterOutlet sender = sender();
    if (!sender.equals(this)) {
      health =
          new Health(
              Status.BAD_CONFIGURATION,
              "the outlet %s already sends on the bus %s, so this one sends nothing"
                  .formatted(sender.name(), Words.quote(link.busName())));
      return OptionalLong.of(next);
    }
    // An outlet that is closing has lost its references, and keeps the bus that it had.
    overdue |= !closing && link.lookUp();
    link.listen();
    answers = link.answerHealth().equals(Health.OK);
    Optional<Snapshot> pack = sound ? snapshot(now) : Optional.empty();
    Orders orders = policy.orders(pack, leaving, now);
    overdue |= lastOrders != null && orders.isTighterThan(lastOrders);
    if (now - dueNanos() >= 0) {
      send(orders, pack);
    }
    health = sound ? judge(pack) : health;
    simulated = link.simulated() || pack.filter(Snapshot::simulated).isPresent();
    if (stopRounds >= LAST_ROUNDS) {
      stopSent.complete(true);
      if (closing) {
        end();
      }
    }
    boolean timed = overdue || step < PERIOD_NANOS;
    return OptionalLong.of(timed && dueNanos() - next < 0 ? dueNanos() : next);
  }

  /** The one outlet that may send on its bus, which is this one if the bus was free. */
  private InverterOutlet sender() {
    return environment.senders().computeIfAbsent(link.busName(), any -> this);
  }

  private long dueNanos() {
    if (overdue) {
      return sentNanos + settings.family().paceNanos;
    }
    boolean repeat = link.fails() || (leaving && stopRounds < LAST_ROUNDS);
    return sentNanos + (repeat ? REPEAT_NANOS : PERIOD_NANOS);
  }

  private Optional<Snapshot> snapshot(long now) {
    return Named.find(environment.packs().get(), Pack.class, settings.pack())
        .map(pack -> pack.snapshot().asOf(now));
  }

  private void send(Orders orders, Optional<Snapshot> pack) {
    Version version = environment.version();
    boolean taken =
        link.send(
            new FrameEncoder(settings.family(), version.getMajor(), version.getMinor())
                .frames(orders, pack.map(Readings::of).orElse(Readings.NONE)));
    sentNanos = clock.nanos();
    if (taken && !Double.isNaN(orders.chargeVolts())) {
      told =
          Optional.of(
              new Inverter.Told(
                  sentNanos,
                  orders.chargeVolts(),
                  orders.chargeAmperes(),
                  orders.dischargeAmperes()));
    }
    lastOrders = orders;
    overdue = false;
    stopRounds += leaving ? 1 : 0;
  }

  private Health judge(Optional<Snapshot> pack) {
    Health bus = link.busHealth(settings.family());
    if (!bus.equals(Health.OK)) {
      return bus;
    }
    Health answer = link.answerHealth();
    return policy
        .obstacle(pack)
        .map(
            why ->
                new Health(
                    answer.equals(Health.OK) ? Status.DEGRADED : answer.status(),
                    (answer.equals(Health.OK) ? "the inverter answers" : answer.reason())
                        + ". It is told to stop, since "
                        + Words.printable(settings.pack())
                        + " "
                        + why))
        .orElse(answer);
  }

  /** Tells the inverter to stop from now on. The result completes once that has been sent. */
  synchronized CompletableFuture<?> leave() {
    if (ended || !equals(sender())) {
      stopSent.complete(true);
    } else if (lastOrders == null) {
      // It leaves before its first step, and the inverter may still have an earlier run's limits.
      link.lookUp();
    }
    overdue |= !leaving;
    leaving = true;
    job.wake();
    return stopSent;
  }

  /** Tells the inverter to stop, and then ends by itself. */
  synchronized void closeSoon() {
    closing = true;
    if (leave().isDone()) {
      end();
    }
  }

  /** Ends with fresh frames and no stop, so that a successor has the inverter's whole time-out. */
  synchronized void handOver() {
    overdue = true;
    try {
      advance(true);
    } finally {
      end();
    }
  }

  synchronized void end() {
    ended = true;
    job.stop();
    link.close();
    environment.senders().remove(link.busName(), this);
  }

  Inverter.Link link() {
    InverterSettings now = settings;
    return new Inverter.Link(now.pack(), Words.of(now.family()), answers, told);
  }

  @Override
  public String name() {
    return settings.name();
  }

  @Override
  public Health health() {
    return health;
  }

  @Override
  public String description() {
    InverterSettings now = settings;
    return Words.printable(
        "%s to a %s inverter on %s%s"
            .formatted(
                now.pack(),
                Words.of(now.family()),
                now.bus(),
                health.equals(Health.OK) ? ", which answers" : ""));
  }

  @Override
  public boolean simulated() {
    return simulated;
  }

  @Override
  public Map<String, Long> counters() {
    return counters.byName();
  }
}
