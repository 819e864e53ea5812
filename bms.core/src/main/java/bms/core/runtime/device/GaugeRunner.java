package bms.core.runtime.device;

import bms.api.Absence;
import bms.api.BadInputException;
import bms.api.Chemistry;
import bms.api.Level;
import bms.api.Value;
import bms.api.Words;
import bms.api.device.Figure;
import bms.api.device.Reading;
import bms.api.gauge.FuelGauge;
import bms.api.gauge.GaugeSetup;
import bms.api.gauge.StringHealth;
import bms.api.gauge.Tracker;
import bms.api.time.Clock;
import bms.core.config.PackSettings;
import bms.core.fault.ActiveFault;
import bms.core.fault.FaultTable;
import bms.core.measure.ChargeCounter.Mark;
import bms.core.measure.Measurements;
import bms.core.measure.RawReadings;
import bms.core.runtime.calls.PartLookup;
import bms.core.runtime.calls.TimedCalls;
import bms.core.runtime.publish.PackLog;
import bms.core.state.GaugeState;
import bms.core.state.SavedState;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs a pack's fuel gauge, for its reader. The gauge is fed from the pack's own count of charge,
 * so one that is swapped or fails goes on from its last saved state without losing any.
 */
public final class GaugeRunner {
  /** Protection uses these figures, so no gauge may change them. */
  private static final Set<Figure> MEASURED =
      Set.of(Figure.LOWEST_CELL_VOLTS, Figure.HIGHEST_CELL_VOLTS);

  /** The device's figures that are kept, unless the gauge has its own. */
  private static final Set<Figure> KEPT = Set.of(Figure.DESIGN_VOLTS, Figure.COIN_VOLTS);

  /** The profiles that have no capacity. */
  private static final List<String> GENERIC =
      Stream.concat(Stream.of("", "generic"), Stream.of(Chemistry.values()).map(Words::of))
          .toList();

  /** Further alarms are dropped, the least serious first. */
  private static final int MOST_ALARMS = 200;

  private static final long SOONEST_SAVE_NANOS = Clock.toNanos(1);
  private static final long LATEST_SAVE_NANOS = Clock.toNanos(10);
  private static final double MOST_UNSAVED_PERCENT = 0.005;

  /** Less is not worth setting the state of charge, which interrupts a measurement of capacity. */
  private static final double LEAST_MISSED_PERCENT = 0.2;

  private static final long RETRY_NANOS = Clock.toNanos(5);

  /** What a gauge is started for. If any of it changes, it is started again. */
  private record Job(FuelGauge gauge, GaugeSetup setup, SavedState stored) {}

  /** The reading with the gauge's estimate in it, and what the gauge has to say. */
  public record Outcome(Measurements measurements, List<ActiveFault> faults) {}

  private final PartLookup parts;
  private final PackLog log;
  private final AtomicReference<@Nullable Double> order = new AtomicReference<>();
  private final BleedTimes bleeding = new BleedTimes();
  private HealthPoller health = new HealthPoller();
  private volatile List<ActiveFault> findings = List.of();

  /** What the running gauge was started from, or has saved since. */
  private @Nullable GaugeState known;

  private @Nullable GaugeState toKeep;
  private @Nullable Job job;
  private volatile @Nullable Tracker tracker;
  private @Nullable SavedState stored;
  private @Nullable Mark fed;
  private @Nullable Mark saved;
  private boolean unsaved;
  private String failure = "";
  private long failedNanos;
  private boolean tellsCapacity;
  private double toldAh;

  public GaugeRunner(PartLookup parts, PackLog log) {
    this.log = log;
    this.parts = parts;
  }

  /**
   * The name of the gauge to run; empty if the device's own figures are used, or there are none.
   */
  static String gaugeOf(PackSettings settings, Reading reading) {
    boolean countable =
        !reading.socPercent().isOffered()
            && settings.gaugeSetup().capacityAh().isPresent()
            && reading.amperes().isOffered();
    return settings.gauge().isEmpty() && countable ? FuelGauge.DEFAULT : settings.gauge();
  }

  /** Any thread may call it. A gauge can run without an estimate, and be waiting for a start. */
  public boolean isRunning() {
    return tracker != null;
  }

  /** Any thread may call it. */
  public void setSocPercent(double percent) {
    order.set(percent);
  }

  /**
   * The cells that the gauge named last. The findings stay while the gauge cannot run, since a
   * silent device does not cure a cell. Any thread may call it.
   */
  public List<ActiveFault> findings() {
    return findings;
  }

  public Outcome run(
      Measurements measurements, RawReadings raw, SavedState battery, Optional<Mark> mark) {
    PackSettings settings = raw.settings();
    toKeep = null;
    tellsCapacity = raw.abilities().tellsCapacity();
    String name = gaugeOf(settings, measurements.reading());
    Optional<FuelGauge> gauge = parts.find(FuelGauge.class, name);
    if (!battery.equals(stored)) {
      stored = battery;
      saved = null;
      toldAh = 0;
      findings = List.of();
    }
    followForgetting(battery.gauge());
    if (measurements.delivering() && name.isEmpty()) {
      findings = List.of();
    } else if (measurements.delivering() && mark.isPresent()) {
      bleeding.see(
          measurements.reading().balancing(), mark.get().nanos(), mark.get().resumedNanos());
    }
    if (gauge.isEmpty()) {
      job = null;
      tracker = null;
      // At a start, the gauge's bundle may be as late as the driver's.
      return name.isEmpty() || !measurements.delivering()
          ? new Outcome(measurements, findings)
          : failed(measurements, "no gauge is called " + name + "; start its bundle");
    } else if (!measurements.delivering() || mark.isEmpty()) {
      job = job != null && job.gauge().equals(gauge.get()) ? job : null;
      tracker = job == null ? null : tracker;
      return measurements.delivering() && !measurements.reading().amperes().isOffered()
          ? failed(measurements, "gauge " + name + " needs a current")
          : new Outcome(unknown(measurements), findings);
    }
    GaugeSetup given = settings.gaugeSetup();
    Job next =
        new Job(
            gauge.get(),
            new GaugeSetup(
                given.profile(),
                given.file(),
                given.chemistry(),
                capacityAh(given, measurements.reading()),
                measurements.cells()),
            battery);
    try {
      if (!next.equals(job)
          || (tracker == null && mark.get().nanos() - failedNanos >= RETRY_NANOS)) {
        job = next;
        tracker = null;
        tracker = start(next, name, mark.get());
      }
      return tracker == null
          ? failed(measurements, failure)
          : feed(tracker, name, measurements, mark.get());
    } catch (BadInputException
        | RuntimeException
        | LinkageError
        | AssertionError
        | StackOverflowError e) {
      tracker = null;
      failedNanos = mark.get().nanos();
      failure =
          "gauge "
              + name
              + (e instanceof BadInputException
                  ? ": " + e.getMessage()
                  : " failed: " + TimedCalls.describe(e));
      return failed(measurements, failure);
    }
  }

  /** An order to forget changes what is stored, and the gauge is started again from that. */
  private void followForgetting(GaugeState now) {
    if (!isKnown(now)) {
      known = now;
      job = null;
      findings =
          findings.stream().filter(it -> !now.isOutdated(it.fault().cell().getAsInt())).toList();
    }
  }

  /**
   * A fitted profile has a capacity of its own. Of a battery's full capacity only the first counts,
   * since it drifts, and each change would start the gauge again.
   */
  private OptionalDouble capacityAh(GaugeSetup given, Reading reading) {
    if (!tellsCapacity
        || given.capacityAh().isPresent()
        || !GENERIC.contains(given.profile().toLowerCase(Locale.ROOT))) {
      return given.capacityAh();
    }
    double design = reading.figure(Figure.DESIGN_AH).orNaN();
    if (design > 0) {
      toldAh = design;
    } else if (!(toldAh > 0)) {
      toldAh = reading.figure(Figure.FULL_AH).orNaN();
    }
    return toldAh > 0 ? OptionalDouble.of(toldAh) : OptionalDouble.empty();
  }

  private Tracker start(Job next, String name, Mark now) throws BadInputException {
    Tracker fresh = TimedTracker.start(next.gauge(), next.setup(), parts.calls());
    GaugeState last = Objects.requireNonNull(known);
    boolean restored = last.gauge().equals(name);
    try {
      if (restored) {
        fresh.restore(last.state());
      }
    } catch (BadInputException e) {
      log.write(Level.WARNING, "Gauge " + name + " starts afresh: " + e.getMessage(), null);
      restored = false;
    }
    if (restored && !last.replaced().isEmpty()) {
      fresh.forgetCells(last.replaced());
    } else if (!restored && !Double.isNaN(last.socPercent())) {
      fresh.setSocPercent(last.socPercent());
    }
    health = new HealthPoller();
    unsaved = true;
    fed = Objects.requireNonNullElse(saved, now);
    fresh.update(Reading.at(fed.nanos()).build());
    return fresh;
  }

  private Outcome feed(Tracker running, String name, Measurements measurements, Mark now) {
    Mark from = Objects.requireNonNullElse(fed, now);
    long since = from.nanos();
    if (now.resumedNanos() - since > 0) {
      since = now.resumedNanos();
      running.update(Reading.at(since).amperes(Value.missing(Absence.NOT_READ)).build());
    }
    Reading reading = measurements.reading();
    boolean moved = now.nanos() != since;
    Value amperes =
        moved
            ? Value.of((now.netAh() - from.netAh()) * 3600 / Clock.toSeconds(now.nanos() - since))
            : reading.amperes();
    Reading sample =
        Reading.at(now.nanos())
            .cellVolts(reading.cellVolts())
            .packVolts(reading.packVolts())
            .temperaturesCelsius(reading.temperaturesCelsius())
            .amperes(amperes)
            .balancing(bleeding.take())
            .build();
    Reading estimate = running.update(sample);
    Double ordered = order.getAndSet(null);
    if (ordered == null && saved == null) {
      ordered = afterMissedCharge(estimate);
    }
    if (ordered != null) {
      running.setSocPercent(ordered);
      estimate = running.update(sample);
    }
    fed = new Mark(now.nanos(), moved ? now.netAh() : from.netAh(), now.resumedNanos());
    Value soc = estimate.socPercent();
    if (soc.isValid()
        ? soc.get() < 0 || soc.get() > 100
        : soc.absence().orElseThrow() == Absence.OUT_OF_RANGE) {
      throw new IllegalStateException("its state of charge is nonsense");
    }
    List<ActiveFault> alarms = alarms(estimate, measurements.cells());
    if (unsaved || ordered != null || isSaveDue(now, estimate, alarms.size())) {
      StringHealth cells =
          health.poll(running, name, measurements.cells(), alarms.size(), now.nanos());
      double counted = Objects.requireNonNull(stored).netAh();
      toKeep =
          new GaugeState(name, Map.copyOf(running.save()), soc.orNaN(), counted, cells, Set.of());
    }
    findings = alarms.isEmpty() ? alarms : alarms.stream().filter(FaultTable::isFinding).toList();
    Reading.Builder merged = reading.toBuilder().socPercent(soc).sohPercent(estimate.sohPercent());
    for (Figure figure : Figure.values()) {
      boolean kept = KEPT.contains(figure) || (tellsCapacity && figure == Figure.CYCLES);
      if (!MEASURED.contains(figure) && (estimate.figure(figure).isOffered() || !kept)) {
        merged.figure(figure, estimate.figure(figure));
      }
    }
    return new Outcome(measurements.with(merged.build()), alarms);
  }

  /**
   * The state of charge, if the pack went on counting after the gauge's last save and has been
   * restarted since. When that charge flowed is no longer known, so it cannot be fed as a current.
   */
  private @Nullable Double afterMissedCharge(Reading estimate) {
    GaugeState last = Objects.requireNonNull(known);
    double missed = percentOf(Objects.requireNonNull(stored).netAh() - last.countedAh(), estimate);
    double percent = Math.max(0, Math.min(100, last.socPercent() + missed));
    return Math.abs(missed) >= LEAST_MISSED_PERCENT && !Double.isNaN(percent) ? percent : null;
  }

  /** NaN for a gauge that tells no capacity. */
  private static double percentOf(double ah, Reading estimate) {
    return 100 * ah / estimate.figure(Figure.FULL_AH).orNaN();
  }

  /** A save costs as much as the gauge's own work, but a restart loses all since the last one. */
  private boolean isSaveDue(Mark now, Reading estimate, int alarms) {
    if (saved == null || known == null) {
      return true;
    }
    boolean steady =
        Math.abs(percentOf(now.netAh() - saved.netAh(), estimate)) < MOST_UNSAVED_PERCENT
            && Math.abs(estimate.socPercent().orNaN() - known.socPercent()) < MOST_UNSAVED_PERCENT
            && now.resumedNanos() == saved.resumedNanos()
            && !health.isOutdated(alarms);
    return now.nanos() - saved.nanos() >= (steady ? LATEST_SAVE_NANOS : SOONEST_SAVE_NANOS);
  }

  /** Without those that name a cell which the pack does not have. */
  private static List<ActiveFault> alarms(Reading estimate, int cells) {
    if (estimate.alarms().isEmpty()) {
      return List.of();
    }
    return estimate.alarms().stream()
        .map(FaultTable::gaugeAlarm)
        .filter(it -> it.fault().cell().stream().allMatch(cell -> cell >= 1 && cell <= cells))
        .sorted(Comparator.comparing(ActiveFault::fault, ActiveFault.MOST_SERIOUS_FIRST))
        .limit(MOST_ALARMS)
        .toList();
  }

  /**
   * Stores what the last {@link #run} has saved, unless an order to forget came meanwhile. For the
   * reader, while it holds the pack's lock.
   */
  public void keep() {
    if (toKeep != null && stored != null && isKnown(stored.gauge())) {
      stored.setGauge(toKeep);
      known = toKeep;
      saved = fed;
      unsaved = false;
    }
  }

  @SuppressWarnings("ReferenceEquality") // An order to forget always stores a new object.
  private boolean isKnown(GaugeState state) {
    return state == known;
  }

  private Outcome failed(Measurements measurements, String why) {
    return new Outcome(
        unknown(measurements),
        Stream.concat(Stream.of(FaultTable.GAUGE_FAILED.raise(why)), findings.stream()).toList());
  }

  private static Measurements unknown(Measurements measurements) {
    return measurements.with(
        measurements.reading().toBuilder().socPercent(Value.missing(Absence.NOT_READ)).build());
  }
}
