package bms.can.battery.driver;

import bms.api.Absence;
import bms.api.Fault;
import bms.api.Flow;
import bms.api.Health;
import bms.api.Health.Status;
import bms.api.Level;
import bms.api.Value;
import bms.api.device.Figure;
import bms.api.device.Reading;
import bms.api.pack.Charging;
import bms.api.time.Clock;
import bms.api.transport.CanBus.Received;
import bms.can.battery.decode.AlarmSource;
import bms.can.battery.decode.BatteryDecoder;
import bms.can.battery.decode.LatestValue;
import bms.can.battery.decode.NumberText;
import bms.can.battery.decode.Quantity;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;

/** Judges the age of what a battery has sent, and makes readings of what is still current. */
final class BatteryMonitor {
  /** A reading, and the health that goes with it. */
  record Outcome(Reading reading, Health health) {}

  private static final int MOST_NAMED = 3;
  private static final Set<String> REQUESTS =
      Set.of(Charging.REQUEST_KIND, Charging.FULL_CHARGE_KIND);
  private static final Map<Figure, Quantity> FIGURES =
      Map.of(
          Figure.LOWEST_CELL_VOLTS, Quantity.LOWEST_CELL_VOLTS,
          Figure.HIGHEST_CELL_VOLTS, Quantity.HIGHEST_CELL_VOLTS,
          Figure.DESIGN_AH, Quantity.DESIGN_AH,
          Figure.FULL_AH, Quantity.FULL_AH,
          Figure.REMAINING_AH, Quantity.REMAINING_AH);

  private final CanBatterySettings settings;
  private final BatteryDecoder decoder;
  private final long timeoutNanos;

  /** Since when the bus has worked. */
  private long listeningNanos;

  private boolean heard;
  private boolean heardAll;
  private long firstNanos;
  private long lastNanos;

  /** The time of the first frame after a pause. */
  private long resumedNanos;

  BatteryMonitor(CanBatterySettings settings, BatteryDecoder decoder, long startNanos) {
    this.settings = settings;
    this.decoder = decoder;
    listeningNanos = startNanos;
    timeoutNanos = Clock.toNanos(settings.timeoutSeconds());
  }

  void accept(Received received) {
    long nanos = received.timeNanos();
    if (decoder.accept(nanos, received.frame())) {
      firstNanos = heard ? firstNanos : nanos;
      resumedNanos = heard && nanos - lastNanos < timeoutNanos / 2 ? resumedNanos : nanos;
      lastNanos = nanos;
      heard = true;
    }
  }

  Outcome judge(long nanos) {
    long earliest = nanos - timeoutNanos;
    List<ExpectedSignal> expected = ExpectedSignal.of(decoder);
    if (!heard || hasFallenSilent(expected, earliest)) {
      return without(
          nanos,
          earliest - listeningNanos < 0
              ? new Health(Status.STARTING, "no frame has come yet")
              : new Health(Status.NO_ANSWER, silence()));
    }
    List<ExpectedSignal> lost =
        expected.stream().filter(it -> !it.latest().validSince(earliest)).toList();
    heardAll |= decoder.hasHeardAll(nanos - firstNanos, nanos - lastNanos);
    // Values without the alarms and limits that belong to them would permit too much.
    boolean resuming = earliest - resumedNanos < 0;
    if (!heardAll || (resuming && lost.stream().anyMatch(ExpectedSignal::essential))) {
      String reason = lost.isEmpty() ? "more frames may follow" : troubles(lost, earliest);
      return without(nanos, new Health(Status.STARTING, reason));
    }
    List<Fault> alarms = raisedAlarms(earliest);
    signalLoss(lost, earliest, alarms);
    Reading reading =
        values(oldestNanos(expected, earliest, nanos), earliest)
            .identity(decoder.identity())
            .alarms(alarms)
            .build();
    List<ExpectedSignal> due = expected.stream().filter(it -> !resuming || it.essential()).toList();
    return new Outcome(reading, health(due, earliest));
  }

  Outcome withoutBus(long nanos, String reason) {
    listeningNanos = nanos;
    return without(nanos, new Health(Status.NO_TRANSPORT, reason));
  }

  /** A reading in which everything is missing. Alarms stand until the battery takes them back. */
  private Outcome without(long nanos, Health health) {
    Absence why = health.status() == Status.NO_ANSWER ? Absence.NO_ANSWER : Absence.NOT_READ;
    Reading shape = values(nanos, nanos).build();
    List<Fault> alarms = raisedAlarms(nanos - timeoutNanos);
    return new Outcome(shape.lost(nanos, why).toBuilder().alarms(alarms).build(), health);
  }

  /** A quantity as it stands at this time. */
  Value current(Quantity quantity, long nanos) {
    return value(quantity, nanos - timeoutNanos);
  }

  /**
   * Whether the whole battery is silent. Its signals reach the time-out one by one, which must
   * count as one fault. So it is also silent if one signal is too old, and the last frame came
   * within half a time-out of that signal.
   */
  private boolean hasFallenSilent(List<ExpectedSignal> expected, long earliest) {
    return lastNanos - earliest < 0
        || expected.stream()
            .map(ExpectedSignal::latest)
            .filter(it -> it.heard() && it.nanos() - earliest < 0)
            .anyMatch(it -> lastNanos - it.nanos() < timeoutNanos / 2);
  }

  private String silence() {
    return "no frame of the battery has come on bus %s for %s s. Check the cable, its terminators and the bit rate; %s"
        .formatted(
            settings.address().bus(),
            NumberText.number(settings.timeoutSeconds()),
            settings.map().isPresent()
                ? "a vehicle's pack may need frames that wake it"
                : "some batteries wait for an inverter's frame 305");
  }

  /** A reading gets the time of its oldest signal, so that no value seems newer than it is. */
  private static long oldestNanos(List<ExpectedSignal> expected, long earliest, long nanos) {
    long oldest = nanos;
    for (ExpectedSignal signal : expected) {
      LatestValue latest = signal.latest();
      if (latest.validSince(earliest) && latest.validNanos() - oldest < 0) {
        oldest = latest.validNanos();
      }
    }
    return oldest;
  }

  private Reading.Builder values(long nanos, long earliest) {
    Reading.Builder reading =
        Reading.at(nanos)
            .cellVolts(decoder.cells().stream().map(it -> it.since(earliest)).toList())
            .temperaturesCelsius(
                decoder.temperatures().stream().map(it -> it.since(earliest)).toList())
            .packVolts(value(Quantity.VOLTS, earliest))
            .amperes(value(Quantity.AMPERES, earliest))
            .socPercent(charge(earliest))
            .sohPercent(value(Quantity.SOH, earliest));
    FIGURES.forEach((figure, quantity) -> reading.figure(figure, value(quantity, earliest)));
    return reading;
  }

  private Value charge(long earliest) {
    Value depth = value(Quantity.DEPTH_OF_DISCHARGE, earliest);
    if (depth.isOffered()) {
      return depth.isValid() ? Value.of(100 - depth.get()) : depth;
    }
    Value fine = value(Quantity.FINE_SOC, earliest);
    return fine.isValid() ? fine : value(Quantity.SOC, earliest);
  }

  private Value value(Quantity quantity, long earliest) {
    LatestValue latest = decoder.quantities().get(quantity);
    return latest == null ? Value.NOT_OFFERED : latest.since(earliest);
  }

  /**
   * A charge request ends when its signal does, or an inverter would charge from the grid for good.
   * Other alarms stay.
   */
  private List<Fault> raisedAlarms(long earliest) {
    List<Fault> alarms = new ArrayList<>();
    for (AlarmSource source : decoder.alarms()) {
      boolean current = source.latest().validSince(earliest);
      source.raised().stream()
          .filter(it -> current || !REQUESTS.contains(it.kind()))
          .forEach(alarms::add);
    }
    return alarms;
  }

  /** A lost limit or alarm signal trips the directions that it could have stopped. */
  private static void signalLoss(List<ExpectedSignal> lost, long earliest, List<Fault> alarms) {
    List<ExpectedSignal> guards = lost.stream().filter(it -> it.guards() != Flow.NONE).toList();
    if (!guards.isEmpty()) {
      Flow first = guards.get(0).guards();
      alarms.add(
          new Fault(
              "signal-lost",
              Level.TRIP,
              OptionalInt.empty(),
              "a limit or an alarm of the battery is unknown: " + troubles(guards, earliest),
              guards.stream().allMatch(it -> it.guards() == first) ? first : Flow.BOTH));
    }
  }

  private Health health(List<ExpectedSignal> expected, long earliest) {
    List<ExpectedSignal> invalid =
        expected.stream().filter(it -> !it.latest().since(earliest).isValid()).toList();
    List<String> reasons = new ArrayList<>(decoder.doubts());
    if (!invalid.isEmpty()) {
      reasons.add(0, troubles(invalid, earliest));
    }
    return reasons.isEmpty() ? Health.OK : new Health(Status.DEGRADED, String.join("; ", reasons));
  }

  private static String troubles(List<ExpectedSignal> signals, long earliest) {
    List<String> all = signals.stream().map(it -> it.trouble(earliest)).distinct().toList();
    return all.size() <= MOST_NAMED
        ? String.join(", ", all)
        : String.join(", ", all.subList(0, MOST_NAMED))
            + ", and "
            + (all.size() - MOST_NAMED)
            + " more";
  }
}
