package bms.core;

import bms.api.Fault;
import bms.api.Flow;
import bms.api.Level;
import bms.api.device.ChargeControl.Allowance;
import bms.api.device.Reading;
import bms.api.pack.Connection;
import bms.api.pack.Limits;
import bms.api.pack.Ratings;
import bms.api.pack.Snapshot;
import bms.core.balance.Balancer;
import bms.core.bank.BankView;
import bms.core.bank.JoinCheck;
import bms.core.config.OutputSettings;
import bms.core.config.PackSettings;
import bms.core.config.ReadTiming;
import bms.core.fault.ActiveFault;
import bms.core.fault.FaultTable;
import bms.core.life.ConditionMonitor;
import bms.core.limits.ChargeInput;
import bms.core.limits.ChargeOrder;
import bms.core.limits.OutsideLimits;
import bms.core.limits.SleepPolicy;
import bms.core.limits.WakeUpCharge;
import bms.core.measure.BatteryPresence;
import bms.core.measure.ChargeCounter;
import bms.core.measure.DeviceAbilities;
import bms.core.measure.Measurements;
import bms.core.measure.RawReadings;
import bms.core.protect.GuardChecks;
import bms.core.protect.LatchMessages;
import bms.core.protect.OutOfServiceCheck;
import bms.core.protect.Protection;
import bms.core.protect.Verdict;
import bms.core.snapshot.Circuit;
import bms.core.snapshot.EventJournal;
import bms.core.snapshot.PackRatings;
import bms.core.snapshot.PackSnapshot;
import bms.core.snapshot.RemainingTime;
import bms.core.state.PackState;
import bms.core.state.SavedState;
import bms.core.switching.LineStatus;
import bms.core.switching.OutputLevels;
import bms.core.switching.Switchgear;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A pack's decisions. {@link #run} is a calculation: it reads no clock, calls no plugin, touches no
 * file and never waits. One thread at a time uses it.
 */
public final class Cycle {
  /** Validated measurements, with what the gauge needs to complete them. */
  public record Validated(
      Measurements measurements, SavedState battery, Optional<ChargeCounter.Mark> mark) {}

  /** The latest cycle's input and verdict, on which operators' requests are judged too. */
  record LastRun(CycleInput input, Verdict verdict) {}

  private static final ActiveFault NO_CYCLE =
      FaultTable.STALE_DATA.raise("no cycle has come within the stale limit");

  final PackMode mode;
  public final PackState state;
  final EventJournal journal;
  final Switchgear switchgear;
  final GuardChecks guards;
  final Balancer balancer = new Balancer();
  final SleepPolicy sleepPolicy = new SleepPolicy();
  final WakeUpCharge wakeUp = new WakeUpCharge();
  BatteryChecks battery;
  @Nullable LastRun latest;

  private final OutsideLimits outsideLimits = new OutsideLimits();
  private final BatteryPresence presence = new BatteryPresence();
  private final JoinCheck join = new JoinCheck();
  private final ConditionMonitor condition;
  private Circuit circuit = Circuit.SWITCHED;
  private int exchanges;
  private Connection connection = Connection.NONE;
  private boolean simulated;

  public Cycle(PackSettings settings, PackState state, PackMode mode, long nanos) {
    this.mode = mode;
    this.state = state;
    journal = new EventJournal(settings.name());
    switchgear = new Switchgear(settings.outputs());
    guards = new GuardChecks(state);
    condition = new ConditionMonitor(state);
    battery = new BatteryChecks(state, mode, nanos);
  }

  /**
   * Prepares a cycle's measurements. The gauge is a plugin, so it runs between this and the cycle.
   */
  public Validated validate(RawReadings raw, long nanos) {
    // The first identity is no battery exchange: the readings before it still count.
    if (exchanges != state.exchanges() && presence.knowsABattery()) {
      battery = new BatteryChecks(state, mode, nanos);
    }
    exchanges = state.exchanges();
    presence.see(raw).ifPresent(change -> journal.tell(change.kind(), change.message()));
    Measurements measurements = battery.validation.of(raw, nanos);
    // A simulated pack stays marked as simulated while its driver is gone.
    simulated = raw.simulated() || (simulated && !measurements.delivering());
    state.count(battery.counter.count(measurements.reading(), raw));
    return new Validated(measurements, state.battery(), battery.counter.mark());
  }

  /** Says what the next cycle needs of its bank. */
  public JoinCheck join() {
    return join;
  }

  /** The cells that the last cycle would have bled by itself, for a strategy to pick from. */
  public List<Integer> balancingCandidates() {
    return balancer.candidates();
  }

  /** One cycle. */
  public CycleResult run(CycleInput in) {
    Map<String, ActiveFault> faults = check(in);
    Verdict beforeSwitching = verdict(faults, in);
    boolean wakingUp =
        wakeUp.follow(in.measurements(), beforeSwitching, in.raw().abilities(), in.nanos());
    Set<String> activeLines = switchOutputs(in, beforeSwitching, wakingUp, faults);
    Verdict verdict = verdict(faults, in);
    Limits limits = limit(in, verdict, wakingUp);
    followCircuit(in, activeLines, limits);
    PackSnapshot snapshot = snapshot(in, verdict, limits, wakingUp);
    DeviceOrders orders = order(in, verdict, snapshot, wakingUp);
    latest = new LastRun(in, verdict);
    return new CycleResult(
        snapshot,
        levels(in, verdict, activeLines, wakingUp),
        orders,
        state.due(in.nanos()),
        isUrgent(verdict));
  }

  private boolean isUrgent(Verdict verdict) {
    return connection == Connection.PRECHARGING
        || join.wantsTurn()
        || switchgear.isOpening()
        || (!verdict.breached().isEmpty()
            && verdict.breached().stream().anyMatch(verdict::permits));
  }

  /** Runs the checks, and returns the faults that stand, without the latches. */
  private Map<String, ActiveFault> check(CycleInput in) {
    PackSettings settings = in.raw().settings();
    if (mode != PackMode.MONITOR_ONLY) {
      state.followWiring(settings.wiredKeys());
      state.followKeptLines(in.lines().keptNames());
      rememberBank(in.bank());
    }
    List<ActiveFault> notes = new ArrayList<>(in.notes());
    notes.addAll(OutOfServiceCheck.faults(settings, state, in.measurements(), simulated));
    outsideLimits.follow(in.raw(), in.plugins(), in.nanos()).ifPresent(notes::add);
    Balancer.strategyFault(settings, in.plugins()).ifPresent(notes::add);
    List<ActiveFault> objections = guards.judge(in.raw(), in.plugins(), in.nanos());
    boolean conducting = connection != Connection.OPEN && connection != Connection.WAITING;
    Map<String, ActiveFault> faults =
        battery.protection.judge(
            new Protection.Evidence(
                in.raw(), in.measurements(), notes, in.soundWires(), conducting),
            in.nanos());
    objections.forEach(fault -> faults.put(fault.key(), fault));
    return faults;
  }

  /** Replaces each live fault that has latched with its latch. */
  private Verdict verdict(Map<String, ActiveFault> live, CycleInput in) {
    Map<String, ActiveFault> all = new LinkedHashMap<>(live);
    for (ActiveFault latch : state.latches()) {
      all.put(
          latch.key(), LatchMessages.shown(latch, live.get(latch.key()), resetObstacle(latch, in)));
    }
    return Verdict.of(
        all,
        battery.isStarting(),
        guards.withThreatened(
            battery.protection.breached(in.measurements(), in.raw().settings().rules())));
  }

  /** Why a reset would not clear this latch. */
  Optional<String> resetObstacle(ActiveFault latch, CycleInput in) {
    if (latch.is(FaultTable.SAVED_STATE)) {
      return Optional.empty();
    } else if (latch.rule().isGuard()) {
      return guards.resetObstacle(latch);
    } else if (latch.is(FaultTable.WELDED_CONTACTOR) && mode == PackMode.MONITOR_ONLY) {
      return Optional.of("this gateway runs one command, and does not look at the contactors");
    }
    return Switchgear.raises(latch)
        ? switchgear.resetObstacle(latch, in.measurements(), in.nanos())
        : battery.protection.resetObstacle(latch, in.measurements(), in.raw().settings().rules());
  }

  /** Returns the lines that are to be active, and adds the outputs' own faults. */
  private Set<String> switchOutputs(
      CycleInput in, Verdict verdict, boolean wakingUp, Map<String, ActiveFault> faults) {
    if (mode == PackMode.MONITOR_ONLY) {
      return Set.of();
    }

    JoinCheck.Evidence bus =
        new JoinCheck.Evidence(in.bank(), in.raw(), in.measurements(), in.nanos());
    Switchgear.Decision decision =
        switchgear.decide(
            new Switchgear.Demand(
                in.lines(),
                in.raw(),
                in.measurements(),
                verdict,
                battery.protection.isTripComing(),
                !state.latches().isEmpty(),
                guards.isAnyAwaited(),
                wakingUp,
                join.permits(bus)),
            in.nanos());
    join.follow(bus, switchgear.isHeldBack(), switchgear.connection(), decision.active())
        .forEach(fault -> faults.put(fault.key(), fault));
    for (ActiveFault fault : decision.faults()) {
      if (in.raw().settings().rules().latches(fault.rule())) {
        state.latchPack(fault);
      } else if (!verdict.starting()) {
        // At a start the transport of the lines may come a moment after the pack.
        faults.put(fault.key(), fault);
      }
    }
    switchgear.comingLatch().ifPresent(weld -> state.markComingPackLatch(weld, in.nanos()));
    if (wakingUp) {
      faults.put(wakeUp.fault().key(), wakeUp.fault());
    }
    return decision.active();
  }

  /** So that the string goes on obeying {@code joinVolts} while its bank does not run. */
  private void rememberBank(BankView view) {
    if (view instanceof BankView.Member bank) {
      state.followBank(Double.isNaN(bank.joinVolts()) ? "" : bank.bank());
    } else if (view instanceof BankView.Alone) {
      state.leaveBank();
    }
  }

  private void followCircuit(CycleInput in, Set<String> activeLines, Limits limits) {
    circuit =
        circuit.next(
            connection == Connection.CLOSED,
            in.raw().settings().outputs(),
            activeLines,
            in.lines().kept(),
            limits,
            battery.derating.targets());
  }

  /** If a value is missing already, it is for that fault that the levels fall at their deadline. */
  private OutputLevels levels(
      CycleInput in, Verdict verdict, Set<String> active, boolean wakingUp) {
    ActiveFault missing = verdict.asFound().get(FaultTable.SENSOR_FAULT.key());
    missing = missing != null ? missing : verdict.asFound().get(FaultTable.STALE_DATA.key());
    return switchgear.levels(
        active,
        deadline(in, wakingUp),
        missing == null || wakingUp ? NO_CYCLE : missing.at(Level.TRIP, Flow.BOTH));
  }

  /** Two periods of grace let a cycle that still runs be the one to trip on a missing value. */
  private long deadline(CycleInput in, boolean wakingUp) {
    ReadTiming timing = in.raw().timing();
    long unseen =
        in.nanos() - battery.protection.staleness().oldestNanos() - 2 * timing.periodNanos();
    return in.nanos() + timing.staleNanos() - (wakingUp ? 0 : Math.max(0, unseen));
  }

  private Limits limit(CycleInput in, Verdict verdict, boolean wakingUp) {
    Limits limits =
        battery.derating.of(
            in.measurements(), verdict, in.raw().settings(), outsideLimits, in.nanos());
    Limits staged = followCharge(in, verdict, limits).applied(limits);
    return wakingUp ? wakeUp.applied(staged, outsideLimits) : staged;
  }

  private ChargeOrder followCharge(CycleInput in, Verdict verdict, Limits limits) {
    PackSettings settings = in.raw().settings();
    Measurements seen = in.measurements();
    return battery.charge.run(
        state.battery(),
        settings.charge(),
        () ->
            ChargeInput.ofPack(
                new ChargeInput.Member(seen.reading(), PackRatings.of(settings, seen)),
                limits,
                verdict.permits(Flow.CHARGE),
                in.nanos(),
                in.wallTime()),
        (kind, message) -> {
          journal.tell(kind, message);
          state.saveNow();
        });
  }

  private PackSnapshot snapshot(CycleInput in, Verdict verdict, Limits limits, boolean wakingUp) {
    PackSettings settings = in.raw().settings();
    Measurements measurements = in.measurements();
    Optional<Fault> switched = followConnection(settings.outputs(), in.lines());
    Ratings ratings = PackRatings.of(settings, measurements);
    return new PackSnapshot(
        settings.name(),
        verdict.state(measurements.delivering()),
        simulated,
        RemainingTime.of(measurements.reading(), settings.rules().restAmperes()),
        settings.device(),
        measurements.health(),
        wakingUp || verdict.permits(Flow.CHARGE),
        verdict.permits(Flow.DISCHARGE),
        limits,
        connection,
        verdict.asksForConnect()
            || (connection == Connection.OPEN && mode != PackMode.MONITOR_ONLY),
        circuit,
        state.totals(),
        verdict.latched(state.latches()),
        verdict.faults(),
        journal.note(verdict.asFound(), switched, in.nanos(), in.wallTime()),
        in.nanos(),
        OptionalLong.of(expiry(in, verdict)),
        settings.inForce(),
        settings.plugins().guards(),
        ratings,
        battery.charge.order().charging(verdict.permits(Flow.CHARGE), measurements.reading()),
        condition.follow(
            in.raw(), measurements, verdict.faults(), ratings, in.nanos(), in.wallTime()),
        Optional.empty());
  }

  /**
   * A snapshot's values last for the stale limit, and its permissions no longer than the levels.
   */
  private long expiry(CycleInput in, Verdict verdict) {
    Measurements measurements = in.measurements();
    // A sensor's current ages even while the device is silent.
    long sensedNanos = in.raw().amperes().isValid() ? in.raw().amperesNanos() : in.nanos();
    Reading reading = measurements.reading();
    long lag = reading.amperes().isValid() ? measurements.currentLagNanos() : 0;
    long seenNanos = measurements.delivering() ? reading.timeNanos() - lag : sensedNanos;
    long values = seenNanos + in.raw().timing().staleNanos();
    long levels = deadline(in, false);
    boolean permits = verdict.permits(Flow.CHARGE) || verdict.permits(Flow.DISCHARGE);
    return permits && levels - values < 0 ? levels : values;
  }

  /** Returns the event, if the outputs have opened or closed. */
  private Optional<Fault> followConnection(OutputSettings outputs, LineStatus lines) {
    boolean wasClosed = connection == Connection.CLOSED;
    boolean disconnected = state.isDisconnected() && !switchgear.isOpening();
    connection =
        (mode == PackMode.MONITOR_ONLY || disconnected) && !outputs.switches().isEmpty()
            ? (lines.keptMayConduct() ? Connection.CLOSED : Connection.OPEN)
            : switchgear.connection();
    if (wasClosed == (connection == Connection.CLOSED)) {
      return Optional.empty();
    }
    String kind = wasClosed ? "outputs-opened" : "outputs-closed";
    return Optional.of(
        new Fault(kind, Level.INFO, OptionalInt.empty(), String.join(", ", outputs.switches())));
  }

  private DeviceOrders order(CycleInput in, Verdict verdict, Snapshot snapshot, boolean wakingUp) {
    if (mode == PackMode.MONITOR_ONLY) {
      return DeviceOrders.NONE;
    }
    DeviceAbilities device = in.raw().abilities();
    Limits limits = snapshot.limits();
    return new DeviceOrders(
        balancer.choose(
            in.measurements(), verdict, device, in.raw().settings(), in.plugins(), in.nanos()),
        sleepPolicy.wanted(in.measurements(), verdict, device, in.raw().settings(), in.nanos()),
        battery.protection.wantsWireTest(in.measurements(), device, in.nanos()),
        new Allowance(
            snapshot.mayCharge(),
            limits.chargeVolts().value(),
            limits.chargeAmperes().value(),
            wakingUp));
  }
}
