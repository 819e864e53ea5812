package bms.can.battery.sensor;

import bms.api.Absence;
import bms.api.Health;
import bms.api.Health.Status;
import bms.api.Named;
import bms.api.Value;
import bms.api.Words;
import bms.api.device.BusTrace;
import bms.api.time.Clock;
import bms.api.transport.CanBus;
import bms.api.transport.CanFrame;
import bms.api.transport.Transport;
import bms.api.transport.TransportException;
import bms.can.battery.decode.BusListener;
import bms.can.battery.decode.LatestValue;
import bms.can.battery.decode.NumberText;
import bms.can.battery.map.MappedSignal;
import bms.can.battery.sensor.CanSensorSettings.Kind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Supplier;

/** Follows one signal. Any thread may ask for it, which takes the frames that have come. */
final class CanSensor implements Transport, BusTrace, AutoCloseable {
  /** A value, and why it is missing if it is. A line's is 1 while it is active. */
  record Measurement(Value value, Health health) {}

  private record Followed(MappedSignal signal, boolean state, LatestValue latest) {
    Followed(MappedSignal signal, boolean state) {
      this(signal, state, new LatestValue(signal.name(), true));
    }

    Value decode(CanFrame frame) {
      return state ? signal.state(frame) : signal.value(frame);
    }
  }

  private final Clock clock;
  private final long startNanos;
  private final List<CanBus.Filter> filters;
  private final BusListener listener;

  /**
   * The last frame of each signal by its name, from which edited settings take their first values.
   */
  private final Map<String, CanBus.Received> lastFrames = new HashMap<>();

  private volatile CanSensorSettings settings;

  /** The measured signal, and then its errors. */
  private volatile List<Followed> all;

  CanSensor(CanSensorSettings settings, Supplier<List<? extends Named>> buses, Clock clock) {
    this.settings = settings;
    this.clock = clock;
    startNanos = clock.nanos();
    all = followed(settings.source());
    filters = filters(all);
    listener = new BusListener(settings.address(), buses, filters, this::meaning);
  }

  private static List<Followed> followed(CanSensorSettings.Source source) {
    List<Followed> signals = new ArrayList<>();
    signals.add(new Followed(source.signal(), source.kind() == Kind.LINE));
    source.errors().forEach(error -> signals.add(new Followed(error, true)));
    return signals;
  }

  private static List<CanBus.Filter> filters(List<Followed> signals) {
    return signals.stream()
        .map(it -> CanBus.Filter.only(it.signal().signal().frameId()))
        .distinct()
        .toList();
  }

  /**
   * Takes settings without a gap in its value, unless they need other frames or another service.
   */
  synchronized boolean edit(CanSensorSettings next) {
    List<Followed> signals = followed(next.source());
    if (!next.address().equals(settings.address())
        || next.source().kind() != settings.source().kind()
        || !next.source().unit().equals(settings.source().unit())
        || !filters.containsAll(filters(signals))) {
      return false;
    }
    List<CanBus.Received> known =
        lastFrames.values().stream()
            .sorted(Comparator.comparingLong(CanBus.Received::timeNanos))
            .toList();
    lastFrames.clear();
    settings = next;
    all = signals;
    known.forEach(this::accept);
    return true;
  }

  /** The age of the oldest signal that the value depends on. */
  synchronized long ageNanos() {
    measure();
    long nanos = clock.nanos();
    return lastFrames.values().stream().mapToLong(it -> nanos - it.timeNanos()).max().orElse(0);
  }

  synchronized Measurement measure() {
    try {
      listener.poll().forEach(this::accept);
    } catch (TransportException e) {
      return missing(Absence.NOT_READ, Status.NO_TRANSPORT, String.valueOf(e.getMessage()));
    }
    Followed measured = all.get(0);
    long earliest = clock.nanos() - Clock.toNanos(settings.timeoutSeconds());
    for (Followed each : all) {
      LatestValue latest = each.latest();
      Value value = latest.since(earliest);
      if (!latest.heard() && earliest - startNanos < 0) {
        return missing(Absence.NOT_READ, Status.STARTING, latest.source() + " has not come yet");
      } else if (!latest.heard() || latest.nanos() - earliest < 0) {
        return new Measurement(value, new Health(Status.NO_ANSWER, silence(latest)));
      } else if (!value.isValid()) {
        String reason = latest.source() + " is " + NumberText.of(value);
        return new Measurement(value, new Health(Status.DEGRADED, reason));
      } else if (!each.equals(measured) && value.get() != 0) {
        return missing(Absence.CORRUPT, Status.DEGRADED, latest.source() + " reports an error");
      }
    }
    return new Measurement(measured.latest().value(), Health.OK);
  }

  private void accept(CanBus.Received received) {
    for (Followed each : all) {
      if (each.signal().carriedBy(received.frame())) {
        each.latest().set(received.timeNanos(), each.decode(received.frame()));
        lastFrames.put(each.latest().source(), received);
      }
    }
  }

  private static Measurement missing(Absence why, Status status, String reason) {
    return new Measurement(Value.missing(why), new Health(status, reason));
  }

  private String silence(LatestValue latest) {
    return Words.printable(
        "%s has not come on bus %s for %s s. Check the cable and the bit rate, or raise timeoutSeconds in %s"
            .formatted(
                latest.source(),
                settings.address().bus(),
                NumberText.number(settings.timeoutSeconds()),
                settings.address().source()));
  }

  private String meaning(CanFrame frame) {
    StringJoiner words = new StringJoiner(", ").setEmptyValue("no signal of the sensor");
    List<Followed> signals = all;
    for (Followed each : signals) {
      if (each.signal().carriedBy(frame)
          && (each.equals(signals.get(0)) || each.decode(frame).orNaN() != 0)) {
        words.add(each.signal().name() + ": " + NumberText.of(each.decode(frame)));
      }
    }
    return words.toString();
  }

  @Override
  public void startTrace() {
    measure();
    listener.startTrace();
  }

  @Override
  public List<Frame> stopTrace() {
    measure();
    return listener.stopTrace();
  }

  /**
   * Reads the queued frames first, which never waits. So the health is current even if nothing uses
   * the sensor.
   */
  @Override
  public Health health() {
    return measure().health();
  }

  @Override
  public String name() {
    return settings.name();
  }

  @Override
  public String description() {
    return Words.printable(
        "%s from %s on CAN bus %s"
            .formatted(
                settings.source().kind().noun,
                settings.source().signal().name(),
                settings.address().bus()));
  }

  @Override
  public boolean simulated() {
    return listener.simulated();
  }

  @Override
  public Map<String, Long> counters() {
    return listener.counters();
  }

  @Override
  public void close() {
    listener.close();
  }
}
