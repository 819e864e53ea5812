package bms.serial.battery.driver;

import bms.api.Absence;
import bms.api.FailureException;
import bms.api.Flow;
import bms.api.Health;
import bms.api.Health.Status;
import bms.api.Value;
import bms.api.Words;
import bms.api.device.BusTrace;
import bms.api.device.Device;
import bms.api.device.Inspection;
import bms.api.device.OwnCapacity;
import bms.api.device.Reading;
import bms.api.device.Report;
import bms.api.protect.LimitSource;
import bms.api.protect.LimitSource.Ceilings;
import bms.api.serial.BatteryData;
import bms.api.time.Clock;
import bms.api.time.Scheduler;
import bms.serial.battery.inspect.BatteryReport;
import bms.serial.battery.poll.Poll;
import bms.serial.battery.poll.PollTarget;
import bms.serial.battery.poll.Poller;
import bms.serial.battery.poll.RoundPlan;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The device of one battery. It gives what its poller has, and never waits for the bus. */
final class SerialBattery implements Device, LimitSource, Inspection, BusTrace {
  /** A charge voltage below this is a way of saying "do not charge". */
  private static final double LEAST_CHARGE_VOLTS = 1;

  private final PollTarget target;
  private final Poller poller;
  private final Scheduler scheduler;
  private volatile double staleSeconds = Device.super.staleSeconds();

  /** A shunt only measures a battery, and has no capacity of its own. */
  volatile boolean shunt;

  SerialBattery(PollTarget target, Poller poller, Scheduler scheduler) {
    this.target = target;
    this.poller = poller;
    this.scheduler = scheduler;
  }

  /**
   * Gives polls up to the longest stale limit. The pack applies its own limit to the reading's
   * time.
   */
  @Override
  public Reading read() {
    return youngerThan(longestStaleSeconds())
        .map(Poll::reading)
        .or(() -> poller.latest().map(it -> it.reading().lost(scheduler.nanos(), Absence.STALE)))
        .orElseGet(() -> Reading.at(scheduler.nanos()).build());
  }

  /** The last good poll, unless it is older than this. */
  Optional<Poll> youngerThan(double seconds) {
    return poller.latest().filter(it -> !isOlder(it.reading().timeNanos(), seconds));
  }

  /** A simulation's long step stretches each limit, as it does the pack's. */
  private boolean isOlder(long nanos, double seconds) {
    long limit = Math.max(Clock.toNanos(seconds), 5 * scheduler.shortestPeriodNanos() / 2);
    return scheduler.nanos() - nanos > limit;
  }

  @Override
  public Ceilings ceilings(Reading reading) {
    Ceilings own = poller.latest().map(it -> it.data().limits()).orElse(Ceilings.NONE);
    if (youngerThan(longestStaleSeconds()).isEmpty()) {
      return new Ceilings(
          expired(own.chargeAmperes()),
          expired(own.dischargeAmperes()),
          expired(own.chargeVolts()),
          expired(own.dischargeVolts()));
    }
    // An inverter that was passed such a voltage would try to discharge the battery to it.
    return own.chargeVolts().orNaN() < LEAST_CHARGE_VOLTS
        ? new Ceilings(Value.of(0), own.dischargeAmperes(), Value.NOT_OFFERED, own.dischargeVolts())
        : own;
  }

  private static Value expired(Value value) {
    return value.isOffered() ? Value.missing(Absence.STALE) : value;
  }

  @Override
  public <C> Optional<C> capability(Class<C> type) {
    return type == OwnCapacity.class && !shunt
        ? Optional.of(type.cast(new OwnCapacity()))
        : Device.super.capability(type);
  }

  /** It shows the last poll, since a new one would hold up the pack's cycle. */
  @Override
  public Report inspect() throws FailureException {
    Poll poll =
        youngerThan(staleSeconds()).orElseThrow(() -> new FailureException(health().reason()));
    return BatteryReport.of(poll.protocol(), poll.address(), poll.data());
  }

  @Override
  public void startTrace() {
    poller.trace().start();
    poller.pollNow();
  }

  @Override
  public List<Frame> stopTrace() {
    return poller.trace().stop();
  }

  @Override
  public double periodSeconds() {
    return 0.25;
  }

  /**
   * The limit never shrinks: during a swap the other batteries leave the bus one by one, which
   * shortens the round only for a moment.
   */
  @Override
  public double staleSeconds() {
    double seconds = Math.max(staleSeconds, poller.staleSeconds());
    staleSeconds = seconds;
    return seconds;
  }

  @Override
  public double longestStaleSeconds() {
    return RoundPlan.LONGEST_STALE_SECONDS;
  }

  @Override
  public String name() {
    return target.name();
  }

  @Override
  public Health health() {
    Health last = poller.health();
    if (isOlder(poller.endedNanos(), longestStaleSeconds())) {
      return new Health(
          Status.FAILED,
          "its poll does not end: the bus is overfull, or protocol "
              + Words.printable(target.protocol())
              + " hangs. Run 'check', and restart the gateway");
    }
    boolean failed = last.status() != Status.OK && last.status() != Status.STARTING;
    return failed && youngerThan(staleSeconds()).isPresent()
        ? new Health(Status.DEGRADED, last.reason())
        : last;
  }

  @Override
  public String description() {
    return Words.printable(
        poller.title().orElse(target.protocol() + " battery")
            + (target.stackPosition() == 0 ? "" : ", position " + target.stackPosition() + ",")
            + " on serial bus "
            + target.bus()
            + youngerThan(staleSeconds()).map(it -> details(it.data())).orElse(""));
  }

  /** The identity, the MOSFETs' states and the temperatures that a reading leaves out. */
  private static String details(BatteryData data) {
    StringBuilder text = new StringBuilder();
    String identity = data.values().build().identity();
    text.append(identity.isEmpty() ? "" : "; " + identity);
    for (Flow mosfet : List.of(Flow.CHARGE, Flow.DISCHARGE)) {
      data.conducts(mosfet)
          .ifPresent(on -> text.append("; " + Words.of(mosfet) + " MOSFET " + (on ? "on" : "off")));
    }
    for (BatteryData.Temperature sensor : data.temperatures()) {
      if (sensor.place() != BatteryData.Place.CELL && sensor.celsius().isValid()) {
        String place =
            sensor.place() == BatteryData.Place.MOSFET ? "MOSFETs" : Words.of(sensor.place());
        text.append(String.format(Locale.ROOT, "; %s %.1f °C", place, sensor.celsius().get()));
      }
    }
    return text.toString();
  }

  @Override
  public boolean simulated() {
    return poller.simulated();
  }

  @Override
  public Map<String, Long> counters() {
    return poller.counters();
  }
}
