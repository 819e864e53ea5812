package bms.transport.linux.serial;

import bms.api.Health;
import bms.api.Words;
import bms.api.time.Clock;
import bms.api.time.Job;
import bms.api.time.Scheduler;
import bms.api.transport.SerialBus;
import bms.api.transport.Transport;
import bms.api.transport.TransportException;
import bms.serial.bus.SerialWire;
import bms.serial.bus.SharedBus;
import bms.transport.linux.tty.PortNames;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * A bus that survives the unplugging of its adapter. A job reopens the port, so no exchange waits
 * for that.
 */
final class SerialLine implements Transport, SerialWire, AutoCloseable {
  private static final long CHECK_NANOS = Clock.toNanos(0.5);

  private final SerialSettings settings;
  private final PortNames names;
  private final Scheduler scheduler;
  private final SharedBus bus;
  private final Job upkeep;
  private final AtomicLong openings = new AtomicLong();
  private volatile @Nullable PortWire port;

  /** Why there is no open port. */
  private volatile String failure = "";

  private boolean closed;

  SerialLine(SerialSettings settings, PortNames names, Scheduler scheduler) {
    this.settings = settings;
    this.names = names;
    this.scheduler = scheduler;
    bus = new SharedBus(settings.name(), settings.baud(), this, scheduler);
    keepOpen();
    upkeep =
        scheduler.job(
            "bms-serial-" + settings.name(),
            job -> {
              keepOpen();
              return OptionalLong.of(scheduler.nanos() + CHECK_NANOS);
            });
    upkeep.wake();
  }

  private synchronized void keepOpen() {
    PortWire present = port;
    try {
      if (present != null && present.isOpen()) {
        present.verify();
      } else if (!closed) {
        port = new PortWire(settings, names, scheduler);
        openings.incrementAndGet();
      }
    } catch (TransportException e) {
      failure = String.valueOf(e.getMessage());
      port = null;
    }
  }

  SerialBus bus() {
    return bus;
  }

  @Override
  public void write(byte[] bytes) throws TransportException {
    port().write(bytes);
  }

  @Override
  public byte[] read(long deadlineNanos) throws TransportException, InterruptedException {
    return port().read(deadlineNanos);
  }

  private PortWire port() throws TransportException {
    PortWire present = port;
    if (present == null) {
      throw new TransportException(failure);
    }
    present.requireOpen();
    return present;
  }

  @Override
  public synchronized void close() {
    closed = true;
    upkeep.stop();
    bus.close();
    PortWire present = port;
    if (present != null) {
      present.close("the transport was stopped or reconfigured");
    }
  }

  @Override
  public String name() {
    return settings.name();
  }

  @Override
  public Health health() {
    try {
      port();
      return Health.OK;
    } catch (TransportException e) {
      return new Health(Health.Status.NO_TRANSPORT, String.valueOf(e.getMessage()));
    }
  }

  @Override
  public String description() {
    return Words.printable("a serial line at " + settings.baud() + " baud on " + settings.device());
  }

  @Override
  public boolean simulated() {
    return false;
  }

  @Override
  public Map<String, Long> counters() {
    Map<String, Long> all = new LinkedHashMap<>(bus.counters());
    all.put("openings", openings.get());
    return all;
  }
}
