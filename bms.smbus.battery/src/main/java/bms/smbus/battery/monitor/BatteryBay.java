package bms.smbus.battery.monitor;

import bms.api.FailureException;
import bms.api.Named;
import bms.api.device.Counters;
import bms.api.device.Recorder;
import bms.api.time.Clock;
import bms.api.transport.SmBus;
import bms.api.transport.SmBusException;
import bms.api.transport.TransportException;
import bms.smbus.battery.config.BatterySettings;
import bms.smbus.battery.monitor.BatteryDetection.Objection;
import bms.smbus.battery.protocol.BatteryCounter;
import bms.smbus.battery.protocol.BatteryLink;
import bms.smbus.battery.protocol.BatteryValues;
import bms.smbus.battery.protocol.CommandReply.Missing;
import bms.smbus.battery.protocol.SbsCommand;
import bms.smbus.battery.protocol.SmBusPort;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The slot that may hold a battery. It finds the bus and the battery, and gives access to one user
 * at a time.
 */
public final class BatteryBay {
  private static final Logger LOG = LoggerFactory.getLogger(BatteryBay.class);

  /** Something to do on the bus. */
  public interface Work<R> {
    R run() throws TransportException, FailureException;
  }

  /** Tells a battery that waits in its boot loader from an empty bay. It only reads. */
  public interface BootLoaderCheck {
    boolean isInBootLoader(SmBusPort port) throws SmBusException;
  }

  private final BatterySettings settings;
  private final Supplier<List<? extends Named>> buses;
  private final Clock clock;
  private final BootLoaderCheck bootLoader;
  private final Counters<BatteryCounter> counters = new Counters<>(BatteryCounter.class);
  private final Recorder recorder = new Recorder();
  private final AtomicReference<@Nullable Object> update = new AtomicReference<>();
  private @Nullable SmBusPort port;
  private @Nullable InsertedBattery inserted;

  /** All that was ever read of the last battery's identity. */
  private @Nullable BatteryIdentity learnt;

  private String whyAbsent = "";
  private boolean closed;

  public BatteryBay(
      BatterySettings settings,
      Supplier<List<? extends Named>> buses,
      Clock clock,
      BootLoaderCheck bootLoader) {
    this.settings = settings;
    this.buses = buses;
    this.clock = clock;
    this.bootLoader = bootLoader;
  }

  public BatterySettings settings() {
    return settings;
  }

  public Clock clock() {
    return clock;
  }

  public Counters<BatteryCounter> counters() {
    return counters;
  }

  public Recorder recorder() {
    return recorder;
  }

  /**
   * The port. Its bus is looked up for each use, and on a new bus the battery is recognised anew.
   */
  public SmBusPort port() throws TransportException {
    SmBus bus =
        Named.find(buses.get(), SmBus.class, settings.bus())
            .orElseThrow(
                () ->
                    TransportException.missing(
                        "SMBus " + settings.bus(), "bus", settings.source()));
    if (port == null || !port.bus().equals(bus)) {
      port = new SmBusPort(bus, settings.address(), clock, counters, recorder);
      inserted = null;
    }
    return port;
  }

  /** Reads the battery that is there. Empty if none is; {@link #whyAbsent} then says why. */
  public Optional<InsertedBattery> look() throws TransportException {
    SmBusPort present = port();
    if (inserted != null && inserted.refresh(clock.nanos())) {
      return Optional.of(inserted);
    }
    InsertedBattery before = inserted;
    inserted = null;
    BatteryValues values =
        new BatteryValues(new BatteryLink(present, settings.pec()), settings.multipliers());
    Optional<Objection> objection = BatteryDetection.of(values, false);
    if (objection.isPresent()) {
      whyAbsent = explain(objection.get(), present);
      return Optional.empty();
    }
    BatteryIdentity identity = BatteryIdentity.of(values);
    boolean known = learnt != null && learnt.agreesWith(identity);
    if (before == null || !known) {
      counters.add(BatteryCounter.INSERTIONS);
      logUnreadNames(values);
    }
    learnt = known && learnt != null ? learnt.completedBy(identity) : identity;
    InsertedBattery found = new InsertedBattery(settings, values, learnt, clock.nanos());
    whyAbsent =
        "the battery at " + present.where() + " gives neither steady values nor a steady identity";
    inserted = found.refresh(clock.nanos()) ? found : null;
    return Optional.ofNullable(inserted);
  }

  private String explain(Objection objection, SmBusPort present) throws SmBusException {
    // An adapter that waits out the boot loader's stalls reads all ones instead of silence.
    if (bootLoader.isInBootLoader(present)) {
      return "the battery waits in its boot loader; 'firmware' finishes the update";
    }
    return objection.why() + (objection.silent() ? ". Is one inserted, and awake?" : "");
  }

  private void logUnreadNames(BatteryValues values) {
    for (SbsCommand command : BatteryIdentity.CODES) {
      if (values.answer(command) instanceof Missing missing) {
        LOG.warn("{}: {} cannot be read: {}", settings.name(), command.title, missing.why());
      }
    }
  }

  public String whyAbsent() {
    return whyAbsent;
  }

  /** The battery's answers, fresh, for a command that needs one to be there. */
  public BatteryValues battery() throws TransportException, FailureException {
    return look().orElseThrow(() -> new FailureException(whyAbsent)).values();
  }

  public void forget() {
    inserted = null;
  }

  /** Runs a command's work, unless a firmware update has the battery. */
  public <R> R use(Work<R> work) throws FailureException {
    return use(this, work);
  }

  /** Runs work for a user that may hold the {@linkplain #reserve reservation}. */
  public synchronized <R> R use(Object user, Work<R> work) throws FailureException {
    Object holder = update.get();
    if (closed) {
      throw new FailureException("the driver has stopped");
    } else if (holder != null && !holder.equals(user)) {
      throw new FailureException("the battery's firmware is being updated");
    }
    try {
      return work.run();
    } catch (TransportException e) {
      throw new FailureException(String.valueOf(e.getMessage()), e);
    }
  }

  /** Keeps everyone else, monitoring too, away from the battery. */
  public void reserve(Object user) {
    update.set(user);
    inserted = null;
  }

  public void release(Object user) {
    update.compareAndSet(user, null);
  }

  public boolean isReserved() {
    return update.get() != null;
  }

  public synchronized void close() {
    closed = true;
  }

  public boolean isClosed() {
    return closed;
  }
}
