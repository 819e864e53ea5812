package bms.transport.sim.can;

import bms.api.Named;
import bms.api.device.BusTrace;
import bms.api.time.Scheduler;
import bms.api.transport.CanBus;
import bms.api.transport.CanFrame;
import bms.api.transport.TransportException;
import bms.transport.sim.world.Simulation;
import bms.transport.sim.world.StateArchive;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * A CAN interface and its cable. At the other end are a played log and any {@link CanPeer}s, which
 * catch up with the clock whenever someone reads. Safe on any thread.
 */
public final class SimulatedCanBus implements Simulation, CanBus, BusTrace {
  private static final int MOST_TRACED = 10_000;
  private static final int MOST_WAITING = 64;

  private final CanSettings settings;
  private final Scheduler clock;
  private final @Nullable PlayedLog log;
  private final @Nullable FrameRecorder recorder;
  private final List<CanPeer> peers = new CopyOnWriteArrayList<>();
  private final List<ReaderQueue> readers = new ArrayList<>();
  private final AtomicLong sent = new AtomicLong();
  private final AtomicLong received = new AtomicLong();
  private final AtomicLong dropped = new AtomicLong();

  /** Unacknowledged frames. The first is in the controller, from where nothing recalls it. */
  private final List<Received> waiting = new ArrayList<>();

  private @Nullable List<Frame> trace;
  private boolean playing;
  private long logOriginNanos;
  private volatile boolean lost;
  private volatile boolean closed;

  SimulatedCanBus(CanSettings settings, Scheduler clock, @Nullable PlayedLog log) {
    this.settings = settings;
    this.clock = clock;
    this.log = log;
    recorder = settings.record().map(file -> new FrameRecorder(file, name(), clock)).orElse(null);
  }

  public CanSettings settings() {
    return settings;
  }

  @Override
  public String name() {
    return settings.name();
  }

  @Override
  public boolean simulated() {
    return true;
  }

  @Override
  public List<Named> parts() {
    return List.of(this);
  }

  public void attach(CanPeer peer) {
    peers.add(peer);
  }

  public void detach(CanPeer peer) {
    peers.remove(peer);
  }

  @Override
  public Reader open(List<Filter> filters) {
    catchUp();
    ReaderQueue reader = new ReaderQueue(this, filters);
    synchronized (this) {
      readers.add(reader);
      startLog();
    }
    return reader;
  }

  @Override
  public void send(CanFrame frame) throws TransportException {
    Received outgoing = new Received(clock.nanos(), frame);
    synchronized (this) {
      if (lost && !closed) {
        queue(outgoing);
        return;
      }
      requireWorking();
    }
    deliver(outgoing);
  }

  /** Pulls the cable. */
  public void lose() {
    catchUp();
    lost = true;
  }

  /** Plugs the cable in. The frame in the controller goes first, however old it is. */
  public void repair() {
    catchUp();
    List<Received> late;
    synchronized (this) {
      dropOverdue();
      late = List.copyOf(waiting);
      waiting.clear();
      lost = false;
    }
    late.forEach(this::deliver);
  }

  public List<CanFault> faults() {
    return lost ? List.of(CanFault.LOST_BUS) : List.of();
  }

  /** The frame that the controller repeats until a peer acknowledges it. */
  public synchronized Optional<CanFrame> frameInController() {
    return waiting.stream().findFirst().map(Received::frame);
  }

  /** Frames that were sent, received, dropped unsent, and left out of the record. */
  public Map<String, Long> counters() {
    return Map.of(
        "sent", sent.get(),
        "received", received.get(),
        "dropped", dropped.get(),
        "unrecorded", recorder == null ? 0 : recorder.lost());
  }

  /** How far the log is, in words. */
  public Optional<String> logState() {
    catchUp();
    synchronized (this) {
      if (log == null) {
        return Optional.empty();
      }
      String state = log.hasEnded() ? "ended" : settings.repeat() ? "repeating" : "playing once";
      return Optional.of(log.count() + " frames, " + (playing ? state : "waiting for a reader"));
    }
  }

  @Override
  public void startTrace() {
    catchUp();
    synchronized (this) {
      trace = new ArrayList<>();
      startLog();
    }
  }

  @Override
  public List<Frame> stopTrace() {
    catchUp();
    synchronized (this) {
      List<Frame> frames = trace == null ? List.of() : trace;
      trace = null;
      return frames.stream().sorted(Comparator.comparingLong(Frame::timeNanos)).toList();
    }
  }

  @Override
  public synchronized Map<String, String> save() {
    Map<String, String> saved = new HashMap<>();
    keep(StateArchive.savingTo(saved));
    return saved;
  }

  @Override
  public synchronized boolean restore(Map<String, String> saved) {
    keep(StateArchive.restoringFrom(saved));
    return true;
  }

  @Override
  public void close() {
    closed = true;
    if (recorder != null) {
      recorder.close();
    }
  }

  Optional<String> recordProblem() {
    return recorder == null ? Optional.empty() : recorder.problem();
  }

  String lossAdvice() {
    return "nothing answers on the simulated CAN bus %s, as it has the fault lost-bus; try: sim:repair %1$s"
        .formatted(name());
  }

  void requireWorking() throws TransportException {
    if (closed) {
      throw new TransportException(
          "the simulated CAN bus " + name() + " is closed: it was stopped or reconfigured");
    } else if (lost) {
      throw new TransportException(lossAdvice());
    }
  }

  synchronized void remove(ReaderQueue reader) {
    readers.remove(reader);
  }

  /** Delivers every frame that the log and the peers have sent by now. */
  void catchUp() {
    List<Received> due = new ArrayList<>();
    peers.forEach(peer -> due.addAll(peer.takeSent()));
    due.sort(Comparator.comparingLong(Received::timeNanos));
    Collections.reverse(due);
    synchronized (this) {
      if (log != null && playing) {
        long logNanos = clock.nanos() - logOriginNanos;
        if (lost || closed || (readers.isEmpty() && trace == null)) {
          log.skipTo(logNanos);
        }
        log.playTo(
            logNanos,
            (frame, nanos) -> {
              arriveUpTo(due, logOriginNanos + nanos);
              arrive(new Received(logOriginNanos + nanos, frame));
            });
      }
      arriveUpTo(due, Long.MAX_VALUE);
    }
  }

  private void arriveUpTo(List<Received> newestFirst, long nanos) {
    for (int i = newestFirst.size() - 1; i >= 0 && newestFirst.get(i).timeNanos() <= nanos; i--) {
      arrive(newestFirst.remove(i));
    }
  }

  private void arrive(Received incoming) {
    if (!lost && !closed) {
      received.incrementAndGet();
      readers.forEach(reader -> reader.offer(incoming));
      if (trace != null && trace.size() < MOST_TRACED) {
        trace.add(
            new Frame(incoming.timeNanos(), "", incoming.frame().toString(), "from the other end"));
      }
    }
  }

  private void deliver(Received outgoing) {
    sent.incrementAndGet();
    synchronized (this) {
      if (recorder != null) {
        recorder.add(outgoing.frame());
      }
      if (trace != null && trace.size() < MOST_TRACED) {
        trace.add(new Frame(clock.nanos(), outgoing.frame().toString(), "", "from the gateway"));
      }
    }
    peers.forEach(peer -> peer.receive(outgoing.frame(), outgoing.timeNanos()));
  }

  /**
   * Queues a frame while the cable is off. The sender gets an error only once a frame is overdue.
   */
  private void queue(Received outgoing) throws TransportException {
    dropOverdue();
    if (waiting.size() == MOST_WAITING || (!waiting.isEmpty() && isOverdue(waiting.get(0)))) {
      dropped.incrementAndGet();
      throw new TransportException(lossAdvice());
    }
    waiting.add(outgoing);
  }

  private void dropOverdue() {
    while (waiting.size() > 1 && isOverdue(waiting.get(1))) {
      waiting.remove(1);
      dropped.incrementAndGet();
    }
  }

  private boolean isOverdue(Received outgoing) {
    return clock.nanos() - outgoing.timeNanos() >= LONGEST_WAIT_NANOS;
  }

  /**
   * Starts the log with the first reader. A short log would else be over before the gateway has
   * started.
   */
  private void startLog() {
    if (!playing) {
      playing = true;
      logOriginNanos = clock.nanos();
    }
  }

  private void keep(StateArchive archive) {
    lost = archive.keep("lost", lost);
    List<CanFrame> stuck =
        archive.keep(
            "controller",
            frameInController().stream().toList(),
            frame -> frame.id() + " " + HexFormat.of().formatHex(frame.data()),
            SimulatedCanBus::decode);
    if (archive.restoring()) {
      stuck.forEach(frame -> waiting.add(new Received(clock.nanos() - LONGEST_WAIT_NANOS, frame)));
    }
  }

  private static CanFrame decode(String text) {
    String[] words = (text + " ").split(" ", -1);
    return new CanFrame(Integer.parseInt(words[0]), HexFormat.of().parseHex(words[1]));
  }
}
