package bms.ps810.driver;

import bms.api.Absence;
import bms.api.FailureException;
import bms.api.Fault;
import bms.api.Flow;
import bms.api.Health;
import bms.api.Health.Status;
import bms.api.Level;
import bms.api.Named;
import bms.api.Value;
import bms.api.device.Authentication;
import bms.api.device.Counters;
import bms.api.device.Device;
import bms.api.device.Inspection;
import bms.api.device.PowerControl;
import bms.api.device.Reading;
import bms.api.device.Recorder;
import bms.api.device.RegisterAccess;
import bms.api.device.Report;
import bms.api.time.Clock;
import bms.api.transport.TransportException;
import bms.ps810.driver.protocol.BusFailure;
import bms.ps810.driver.protocol.Channel;
import bms.ps810.driver.protocol.ChipValues;
import bms.ps810.driver.protocol.DataFunction;
import bms.ps810.driver.protocol.Ps810Counter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The device for one PS810. It writes only challenges, and what a command tells it to. */
final class Ps810Device
    implements Device, Authentication, PowerControl, Inspection, RegisterAccess, AutoCloseable {
  /** A copy can take a genuine battery's serial number, so a pass does not last for ever. */
  private static final long PASS_NANOS = Clock.toNanos(60);

  private static final long RETRY_NANOS = Clock.toNanos(5);
  private static final long BLIND_NANOS = Clock.toNanos(3);

  /** A cell that was last seen this close to SleepVPack has probably reached it. */
  private static final double NEAR_SLEEP_VOLTS = 0.15;

  interface Work<R> {
    R run(ChipValues chip) throws BusFailure, TransportException, FailureException;
  }

  private final Ps810Settings settings;
  private final Channel.Context context;
  private final BusConnection connection;
  private final Authenticator authenticator;
  private @Nullable ChipValues current;
  private List<Fault> statusAlarms = List.of();
  private long statusNanos;
  private long challengeNanos;
  private String refusal = "";
  private double lastVolts = Double.NaN;
  private boolean shelved;
  private boolean closed;
  private volatile Health health = Health.STARTING;
  private volatile String batteryDescription = "";

  Ps810Device(Ps810Settings settings, Supplier<List<? extends Named>> parts, Clock clock) {
    this.settings = settings;
    context = new Channel.Context(clock, new Counters<>(Ps810Counter.class), new Recorder());
    connection = new BusConnection(settings, parts, context);
    authenticator = new Authenticator(settings, parts, clock);
  }

  @Override
  public synchronized Reading read() {
    long nanos = context.clock().nanos();
    try {
      Optional<ChipValues> found = closed || shelved ? Optional.empty() : look();
      if (found.isPresent()) {
        ChipValues chip = found.get();
        health = Health.OK;
        return ReadingMapper.of(chip, nanos).alarms(alarms(chip, nanos)).build();
      }
      health = absence();
    } catch (TransportException e) {
      connection.forget();
      health = new Health(Status.NO_TRANSPORT, String.valueOf(e.getMessage()));
    }
    batteryDescription = "";
    Value missing =
        Value.missing(health.status() == Status.NO_ANSWER ? Absence.NO_ANSWER : Absence.NOT_READ);
    return Reading.at(nanos)
        .cellVolts(List.of(missing))
        .amperes(missing)
        .socPercent(missing)
        .build();
  }

  private Optional<ChipValues> look() throws TransportException {
    Optional<ChipValues> found = connection.look();
    found.ifPresent(
        chip -> {
          if (!chip.equals(current)) {
            current = chip;
            challengeNanos = context.clock().nanos();
            refusal = "the battery has not been challenged yet";
          }
          Value volts = chip.value(DataFunction.VOLTAGE);
          lastVolts = volts.isValid() ? volts.get() : lastVolts;
          batteryDescription = "; " + chip.channel().words() + "; " + ReadingMapper.identity(chip);
        });
    return found;
  }

  /**
   * A sleeping chip is as silent as a missing one, so the last command and the last voltage decide.
   */
  private Health absence() {
    if (shelved) {
      return new Health(Status.ASLEEP, "in shelf sleep; 'power PACK on' wakes it");
    } else if (connection.wasSilent() && lastVolts < settings.sleepVolts() + NEAR_SLEEP_VOLTS) {
      String volts = String.format(Locale.ROOT, "%.2f", lastVolts);
      return new Health(
          Status.ASLEEP,
          "asleep, it seems, since its cell fell to "
              + volts
              + " V; it wakes when charged above 3.2 V");
    }
    return new Health(
        Status.NO_ANSWER,
        connection.whyAbsent()
            + (connection.wasSilent() ? ". It may be missing, or asleep on an empty cell" : ""));
  }

  private List<Fault> alarms(ChipValues chip, long nanos) throws TransportException {
    if (chip.status().isPresent()) {
      statusAlarms = ReadingMapper.alarms(chip, chip.status().getAsInt());
      statusNanos = nanos;
    }
    List<Fault> alarms = new ArrayList<>(statusAlarms);
    if (nanos - statusNanos >= BLIND_NANOS) {
      alarms.add(
          ReadingMapper.alarm(
              "alarms-unread", Level.TRIP, Flow.BOTH, "BatteryStatus cannot be read"));
    }
    if (settings.requireAuthentication()) {
      // One flipped bit must not trip a genuine battery, so a failure gets a second try.
      if (context.clock().nanos() - challengeNanos >= 0 && !challenge(chip)) {
        challenge(chip);
      }
      if (!refusal.isEmpty()) {
        alarms.add(ReadingMapper.alarm("authentication-failed", Level.TRIP, Flow.BOTH, refusal));
      }
    }
    return alarms;
  }

  private boolean challenge(ChipValues chip) throws TransportException {
    try {
      authenticator.authenticate(chip);
      refusal = "";
    } catch (FailureException e) {
      refusal = String.valueOf(e.getMessage());
    }
    challengeNanos = context.clock().nanos() + (refusal.isEmpty() ? PASS_NANOS : RETRY_NANOS);
    return refusal.isEmpty();
  }

  /** Runs a command's work on the chip, freshly read. */
  synchronized <R> R with(Work<R> work) throws FailureException {
    if (closed) {
      throw new FailureException("the driver has stopped");
    }
    try {
      Optional<ChipValues> found = shelved ? Optional.empty() : look();
      return work.run(found.orElseThrow(() -> new FailureException(absence().reason())));
    } catch (BusFailure | TransportException e) {
      throw new FailureException(String.valueOf(e.getMessage()), e);
    }
  }

  @Override
  public synchronized void authenticate() throws FailureException {
    if (!with(this::challenge)) {
      throw new FailureException(refusal);
    }
  }

  /**
   * Sends the chip to shelf sleep. The bus is then left alone, since any edge on it would wake the
   * chip.
   */
  @Override
  public synchronized void powerDown() throws FailureException {
    if (!shelved) {
      shelved =
          with(
              chip -> {
                chip.channel().shelve();
                return true;
              });
      connection.dropPullups();
      health = absence();
    }
  }

  /** The first transactions only wake the chip, which takes a period before it has values. */
  @Override
  public synchronized void powerUp() throws FailureException {
    shelved = false;
    for (int tried = 1; ; tried++) {
      try {
        with(chip -> chip);
        return;
      } catch (FailureException e) {
        if (tried == 4) {
          throw new FailureException("it does not wake: " + e.getMessage(), e);
        }
        context.clock().pause(Clock.toNanos(0.25));
      }
    }
  }

  @Override
  public Report inspect() throws FailureException {
    return with(chip -> InspectionReport.of(chip).report());
  }

  @Override
  public List<Entry> registers() throws FailureException {
    return with(chip -> InspectionReport.of(chip).registers());
  }

  @Override
  public <C> Optional<C> capability(Class<C> type) {
    return Stream.of(this, context.recorder(), new UserData(this))
        .filter(type::isInstance)
        .map(type::cast)
        .findFirst();
  }

  @Override
  public synchronized void close() {
    closed = true;
    connection.dropPullups();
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
    return "PS810 on bus "
        + settings.bus()
        + batteryDescription
        + (settings.requireAuthentication() ? "; must authenticate" : "");
  }

  @Override
  public boolean simulated() {
    return connection.simulated();
  }

  @Override
  public Map<String, Long> counters() {
    return context.counters().byName();
  }
}
