package bms.transport.sim.serial;

import bms.api.time.Clock;
import bms.api.time.Scheduler;
import bms.api.transport.SerialBus;
import bms.api.transport.TransportException;
import bms.serial.bus.SerialWire;
import bms.transport.sim.serial.Framing.Request;
import bms.transport.sim.serial.ReplyFaults.Piece;
import bms.transport.sim.serial.SerialFault.Kind;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;

/**
 * An adapter, its cable and the played devices on it. Nothing runs by itself: a reply is put on the
 * cable, with its times, when the request is written. Its lock also guards its {@link ReplyFaults}.
 */
final class SimulatedWire implements SerialWire {
  private static final long UNASKED_PERIOD_NANOS = Clock.toNanos(1);

  /** A port's buffer of 4,096 bytes holds about this many seconds of a shunt's output. */
  private static final int BUFFERED_PERIODS = 16;

  private static final int MOST_LISTED = 32;
  private static final int MOST_SHOWN_CHARACTERS = 48;

  private final SerialSettings settings;
  private final Scheduler clock;
  private final ReplyFaults faults;
  private final Cable cable;
  private final List<PlayedDevice> devices;

  /** For each device, when its last reply ends. Until then it takes no request. */
  private final long[] busyUntilNanos;

  private final Map<String, Long> unrecordedRequests = new LinkedHashMap<>();
  private long requests;
  private long unrecorded;
  private long nextUnaskedNanos;

  SimulatedWire(
      SerialSettings settings, Scheduler clock, List<PlayedDevice> devices, ReplyFaults faults) {
    this.settings = settings;
    this.clock = clock;
    this.devices = new ArrayList<>(devices);
    this.faults = faults;
    cable = new Cable(settings.baud(), faults::randomByte);
    nextUnaskedNanos = clock.nanos() + UNASKED_PERIOD_NANOS / 2;
    busyUntilNanos = devices.stream().mapToLong(any -> Long.MIN_VALUE).toArray();
  }

  @Override
  public synchronized void write(byte[] bytes) throws TransportException {
    requirePlugged();
    long now = clock.nanos();
    long end = now + SerialBus.wireNanos(bytes.length, settings.baud());
    sendUnasked(end);
    requests++;
    if (!cable.send(now, bytes, settings.echo() || faults.has(Kind.ECHO))) {
      return;
    }
    Map<Framing, Optional<Request>> understood = new LinkedHashMap<>();
    boolean held = false;
    for (int i = 0; i < devices.size(); i++) {
      PlayedDevice device = devices.get(i);
      Request request =
          understood
              .computeIfAbsent(
                  device.framing(), it -> it.parse(bytes).filter(any -> it.isSound(bytes)))
              .orElse(null);
      byte[] reply = request == null ? null : device.reply(request).orElse(null);
      if (request != null && reply != null) {
        held = true;
        if (now >= busyUntilNanos[i]) {
          send(i, end + settings.replyNanos(), request.command(), reply);
        }
      }
    }
    if (!held) {
      countUnrecorded(bytes, understood);
    }
  }

  /** Returns a whole burst unless the deadline comes first, which saves a wait for each byte. */
  @Override
  public byte[] read(long deadlineNanos) throws TransportException, InterruptedException {
    while (true) {
      long wake;
      synchronized (this) {
        requirePlugged();
        long now = clock.nanos();
        sendUnasked(now);
        byte[] heard = cable.take(now);
        if (heard.length > 0 || now >= deadlineNanos) {
          return heard;
        }
        wake =
            cable.nextEnd(hasTalker() ? Math.min(deadlineNanos, nextUnaskedNanos) : deadlineNanos);
      }
      // Waits rather than sleeps: a simulation cannot end while a job sleeps, and on a busy bus one
      // always would.
      clock.await(new CompletableFuture<Void>(), wake);
    }
  }

  /** Lets the devices send what was due under the faults and captures that held until now. */
  synchronized void catchUp() {
    long now = clock.nanos();
    sendUnasked(now);
    if (faults.has(Kind.UNPLUGGED)) {
      cable.take(now);
    }
  }

  private boolean hasTalker() {
    return devices.stream().anyMatch(PlayedDevice::sendsUnasked);
  }

  private void sendUnasked(long untilNanos) {
    long overdue = (untilNanos - nextUnaskedNanos) / UNASKED_PERIOD_NANOS;
    if (overdue > BUFFERED_PERIODS) {
      nextUnaskedNanos += (overdue - BUFFERED_PERIODS) * UNASKED_PERIOD_NANOS;
      cable.take(nextUnaskedNanos);
    }
    for (; nextUnaskedNanos <= untilNanos; nextUnaskedNanos += UNASKED_PERIOD_NANOS) {
      for (int i = 0; i < devices.size(); i++) {
        byte[] block =
            nextUnaskedNanos < busyUntilNanos[i] ? null : devices.get(i).unasked().orElse(null);
        if (block != null) {
          send(i, nextUnaskedNanos, "", block);
        }
      }
    }
  }

  private void send(int index, long startNanos, String command, byte[] reply) {
    PlayedDevice device = devices.get(index);
    if (reply.length == 0 || !device.runsAt(settings.baud())) {
      return;
    }
    long nanos = startNanos;
    for (Piece piece : faults.apply(device, command, reply)) {
      nanos += piece.pauseNanos();
      cable.send(nanos, piece.bytes(), true);
      nanos += SerialBus.wireNanos(piece.bytes().length, settings.baud());
      busyUntilNanos[index] = nanos;
    }
  }

  private void countUnrecorded(byte[] bytes, Map<Framing, Optional<Request>> understood) {
    unrecorded++;
    String words = "bytes " + Framing.HEX.formatHex(bytes);
    for (Map.Entry<Framing, Optional<Request>> entry : understood.entrySet()) {
      Request request = entry.getValue().orElse(null);
      if (request != null && entry.getKey() != BinaryFraming.UNKNOWN) {
        String whom = entry.getKey().hasAddress(1) ? " to address " + request.address() : "";
        words = "command " + request.command() + whom;
      }
    }
    words = words.substring(0, Math.min(words.length(), MOST_SHOWN_CHARACTERS));
    if (unrecordedRequests.size() < MOST_LISTED || unrecordedRequests.containsKey(words)) {
      unrecordedRequests.merge(words, 1L, Long::sum);
    }
  }

  private void requirePlugged() throws TransportException {
    if (faults.has(Kind.UNPLUGGED)) {
      throw new TransportException(unpluggedAdvice());
    }
  }

  String unpluggedAdvice() {
    return "the simulated serial bus %s has the fault unplugged; try: sim:repair %1$s"
        .formatted(settings.name());
  }

  synchronized List<PlayedDevice> devices() {
    return List.copyOf(devices);
  }

  synchronized void replaceDevices(UnaryOperator<PlayedDevice> replacement) {
    catchUp();
    devices.replaceAll(replacement);
  }

  synchronized SerialTraffic traffic() {
    catchUp();
    return new SerialTraffic(
        requests,
        unrecorded,
        new LinkedHashMap<>(unrecordedRequests),
        cable.collisions(),
        cable.wireSeconds());
  }
}
