package bms.transport.socketcan;

import bms.api.Health;
import bms.api.device.BusTrace;
import bms.api.device.Recorder;
import bms.api.time.Clock;
import bms.api.time.Job;
import bms.api.time.Scheduler;
import bms.api.transport.CanBus;
import bms.api.transport.CanFrame;
import bms.api.transport.Transport;
import bms.api.transport.TransportException;
import bms.transport.linux.sys.Kernel;
import bms.transport.linux.sys.SystemException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** One interface. A job empties its socket into the readers' queues, and keeps the sender going. */
final class SocketcanBus implements CanBus, Transport, BusTrace, AutoCloseable {
  /**
   * A poll in the kernel notices neither a wake nor a stop of the job, so it returns this often.
   */
  private static final int WAIT_MILLIS = 50;

  /** On a busy bus, frames gather for this long, to spare a wake-up for each. */
  private static final long GATHER_NANOS = Clock.toNanos(0.002);

  private static final int MOST_FRAMES_IN_A_STEP = 1000;
  private static final long LOSS_SHOWN_NANOS = Clock.toNanos(60);
  private static final byte[] NO_BYTES = {};

  private record Loss(long timeNanos, String reason) {}

  private final SocketcanSettings settings;
  private final boolean maySend;
  private final Scheduler scheduler;
  private final FrameSender sender;
  private final CanLink link;
  private final ArrivalTimes arrivals;
  private final Job job;
  private final CompletableFuture<?> closed;
  private final Recorder recorder = new Recorder();
  private final List<FrameQueue> readers = new CopyOnWriteArrayList<>();
  private final AtomicLong received = new AtomicLong();
  private final AtomicLong lost = new AtomicLong();
  private final AtomicLong errorFrames = new AtomicLong();
  private volatile @Nullable Loss lastLoss;

  SocketcanBus(Kernel kernel, Scheduler scheduler, SocketcanSettings settings, boolean maySend) {
    this.settings = settings;
    this.maySend = maySend;
    this.scheduler = scheduler;
    sender = new FrameSender(scheduler);
    arrivals = new ArrivalTimes(scheduler);
    link = new CanLink(kernel, scheduler, new CanInterface(kernel, settings.device()), sender);
    link.check();
    job = scheduler.job("bms-can-" + settings.name(), it -> OptionalLong.of(step()));
    closed = job.ended().thenRun(() -> link.close("the transport was stopped or reconfigured"));
    job.wake();
  }

  /** Returns when the next step is due. */
  private long step() {
    Optional<CanSocket> open = link.check();
    if (open.isEmpty()) {
      return link.nextCheckNanos();
    }
    try {
      open.get().await(sender.isBlocked() ? 1 : WAIT_MILLIS);
      int frames = drain(open.get());
      sender.step(arrivals.readUpToNanos());
      boolean gather = frames > 0 && frames < MOST_FRAMES_IN_A_STEP && !sender.isSending();
      return scheduler.nanos() + (gather ? GATHER_NANOS : 0);
    } catch (SystemException e) {
      link.failed(e);
      return scheduler.nanos() + GATHER_NANOS;
    }
  }

  private int drain(CanSocket socket) throws SystemException {
    arrivals.beforeReading();
    int frames = 0;
    while (frames < MOST_FRAMES_IN_A_STEP && takeFrame(socket)) {
      frames++;
    }
    if (frames > 0) {
      countLoss(socket.takeDrops(), "the socket's buffer was full; raise net.core.rmem_max");
    }
    return frames;
  }

  private boolean takeFrame(CanSocket socket) throws SystemException {
    CanSocket.Kind kind = socket.receive();
    if (kind == CanSocket.Kind.NOTHING) {
      arrivals.foundEmpty();
      return false;
    }
    long nanos = arrivals.of(socket.wallNanos());
    switch (kind) {
      case DATA -> deliver(new Received(nanos, socket.frame()));
      case ECHO -> confirm(nanos, socket.frame());
      case ERROR -> noteError(nanos, socket.rawId(), socket.controllerStatus());
      default -> link.carriedFrame();
    }
    return true;
  }

  private void deliver(Received arrival) {
    CanFrame frame = arrival.frame();
    link.carriedFrame();
    sender.heardPeer(arrival.timeNanos());
    for (FrameQueue reader : readers) {
      reader.offer(arrival);
    }
    received.incrementAndGet();
    recorder.add(arrival.timeNanos(), NO_BYTES, frame.data(), frame::toString);
  }

  private void confirm(long nanos, CanFrame frame) {
    link.carriedFrame();
    sender.echoed(frame);
    recorder.add(nanos, frame.data(), NO_BYTES, frame::toString);
  }

  private void noteError(long nanos, int classes, int controllerStatus) {
    errorFrames.incrementAndGet();
    link.errorFrame(classes, controllerStatus);
    if ((classes & SocketcanAbi.ERROR_CONTROLLER) != 0
        && (controllerStatus & SocketcanAbi.CONTROLLER_RX_OVERFLOW) != 0) {
      countLoss(1, "the controller overran; raise its SPI clock, or use one with a deeper buffer");
    }
    recorder.add(nanos, NO_BYTES, NO_BYTES, () -> "error frame %08X".formatted(classes));
  }

  private void countLoss(long frames, String cause) {
    if (frames > 0) {
      lost.addAndGet(frames);
      readers.forEach(reader -> reader.missed(frames));
      lastLoss = new Loss(scheduler.nanos(), settings.device() + " has lost frames: " + cause);
    }
  }

  @Override
  public Reader open(List<Filter> filters) {
    FrameQueue reader = new FrameQueue(filters, link::failure, readers::remove);
    readers.add(reader);
    return reader;
  }

  @Override
  public void send(CanFrame frame) throws TransportException {
    if (!maySend) {
      throw new TransportException(settings.device() + " was opened only to listen");
    }
    boolean queued = sender.offer(frame);
    Health health = link.health();
    if (health.status() != Health.Status.OK && health.status() != Health.Status.DEGRADED) {
      throw new TransportException(health.reason());
    } else if (!queued) {
      throw new TransportException("more is sent than " + settings.device() + " can carry");
    }
  }

  @Override
  public String name() {
    return settings.name();
  }

  @Override
  public Health health() {
    Health health = link.health();
    Loss loss = lastLoss;
    return health.equals(Health.OK)
            && loss != null
            && scheduler.nanos() - loss.timeNanos() < LOSS_SHOWN_NANOS
        ? new Health(Health.Status.DEGRADED, loss.reason())
        : health;
  }

  @Override
  public String description() {
    return "CAN on " + settings.device();
  }

  @Override
  public boolean simulated() {
    return false;
  }

  @Override
  public Map<String, Long> counters() {
    Map<String, Long> counters = new LinkedHashMap<>();
    counters.put("frames_received", received.get());
    counters.put("frames_lost", lost.get());
    counters.put("frames_sent", sender.sent());
    counters.put("frames_dropped", sender.dropped());
    counters.put("error_frames", errorFrames.get());
    counters.put("bus_offs", link.busOffs());
    return counters;
  }

  @Override
  public void startTrace() {
    recorder.startTrace();
  }

  @Override
  public List<Frame> stopTrace() {
    return recorder.stopTrace();
  }

  /** What is queued leaves first: it may be what tells an inverter to stop. */
  @Override
  public void close() {
    long deadline = scheduler.nanos() + LONGEST_WAIT_NANOS;
    try {
      while (sender.isSending() && deadline - scheduler.nanos() > 0) {
        scheduler.sleepUntil(scheduler.nanos() + GATHER_NANOS);
      }
      job.stop();
      scheduler.await(closed, scheduler.nanos() + Clock.toNanos(1));
    } catch (InterruptedException e) {
      job.stop();
      Thread.currentThread().interrupt();
    }
  }
}
