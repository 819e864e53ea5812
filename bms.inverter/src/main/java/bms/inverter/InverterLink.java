package bms.inverter;

import bms.api.Health;
import bms.api.Health.Status;
import bms.api.Named;
import bms.api.Words;
import bms.api.device.Counters;
import bms.api.time.Clock;
import bms.api.time.Scheduler;
import bms.api.transport.CanBus;
import bms.api.transport.CanFrame;
import bms.api.transport.TransportException;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An outlet's use of its bus: what it sends, and who is heard there. For one thread at a time. */
final class InverterLink {
  static final CanFrame VICTRON = new CanFrame(0x307, HexFormat.of().parseHex("1234567856494300"));

  private static final int ANSWER = 0x305;
  private static final List<CanBus.Filter> FILTERS =
      List.of(
          CanBus.Filter.only(ANSWER),
          CanBus.Filter.only(VICTRON.id()),
          CanBus.Filter.only(Message.LIMITS.id));

  /** A Deye can pause for over 5 s. */
  private static final long SILENCE_NANOS = Clock.toNanos(15);

  enum Count {
    FRAMES_SENT,
    SEND_FAILURES,
    ANSWERS
  }

  private final String busName;
  private final Supplier<List<CanBus>> buses;
  private final Scheduler clock;
  private final Counters<Count> counters;
  private final FrameTrace trace;
  private final long startNanos;
  private @Nullable CanBus bus;
  private CanBus.@Nullable Reader reader;
  private String failure = "";
  private OptionalLong answerNanos = OptionalLong.empty();
  private OptionalLong victronNanos = OptionalLong.empty();
  private OptionalLong batteryNanos = OptionalLong.empty();

  InverterLink(
      String busName,
      Supplier<List<CanBus>> buses,
      Scheduler clock,
      Counters<Count> counters,
      FrameTrace trace) {
    this.busName = busName;
    this.buses = buses;
    this.clock = clock;
    this.counters = counters;
    this.trace = trace;
    startNanos = clock.nanos();
  }

  String busName() {
    return busName;
  }

  /** Follows a swap of the transport, and says whether there is a new bus. */
  boolean lookUp() {
    CanBus found = Named.find(buses.get(), CanBus.class, busName).orElse(null);
    if (found == null ? bus == null : found.equals(bus)) {
      return false;
    }
    close();
    bus = found;
    reader = found == null ? null : found.open(FILTERS);
    return found != null;
  }

  /** Returns whether the bus took them all. */
  boolean send(List<CanFrame> frames) {
    if (bus == null) {
      return false;
    }
    failure = "";
    for (CanFrame frame : frames) {
      try {
        bus.send(frame);
        counters.add(Count.FRAMES_SENT);
        trace.sent(clock.nanos(), frame);
      } catch (TransportException e) {
        counters.add(Count.SEND_FAILURES);
        failure = String.valueOf(e.getMessage());
      }
    }
    return !fails();
  }

  void listen() {
    try {
      for (CanBus.Received each : reader == null ? List.<CanBus.Received>of() : reader.poll()) {
        trace.received(each);
        OptionalLong nanos = OptionalLong.of(each.timeNanos());
        if (each.frame().id() == Message.LIMITS.id) {
          batteryNanos = nanos;
        } else {
          counters.add(Count.ANSWERS);
          answerNanos = nanos;
          victronNanos = each.frame().equals(VICTRON) ? nanos : victronNanos;
        }
      }
    } catch (TransportException e) {
      failure = String.valueOf(e.getMessage());
    }
  }

  /** What keeps the frames from having their effect, apart from a silent inverter. */
  Health busHealth(Family family) {
    if (bus == null) {
      return new Health(
          Status.NO_TRANSPORT,
          "no CAN bus is called " + Words.quote(busName) + ", so the inverter is told nothing");
    } else if (!failure.isEmpty()) {
      return new Health(Status.NO_TRANSPORT, Words.printable(failure));
    } else if (isRecent(batteryNanos)) {
      return new Health(
          Status.DEGRADED,
          "another battery sends limits on this bus, and the inverter may follow either; give"
              + " the inverter a bus of its own");
    } else if (isRecent(victronNanos) && family != Family.VICTRON) {
      return new Health(
          Status.DEGRADED,
          "a Victron answers, and may override these limits; set protocol = victron");
    }
    return Health.OK;
  }

  Health answerHealth() {
    if (isRecent(answerNanos)) {
      return Health.OK;
    } else if (isRecent(OptionalLong.of(startNanos))) {
      return new Health(Status.STARTING, "the inverter has not answered yet");
    }
    return new Health(
        Status.NO_ANSWER,
        (answerNanos.isEmpty() ? "the inverter does not answer" : "the inverter no longer answers")
            + "; check the cable, 500 kbit/s, and the battery type that is set in the inverter");
  }

  private boolean isRecent(OptionalLong nanos) {
    return nanos.isPresent()
        && clock.nanos() - nanos.getAsLong() <= SILENCE_NANOS + 2 * clock.shortestPeriodNanos();
  }

  boolean fails() {
    return !failure.isEmpty();
  }

  boolean simulated() {
    return bus != null && bus.simulated();
  }

  void close() {
    if (reader != null) {
      reader.close();
    }
    reader = null;
    bus = null;
    failure = "";
  }
}
