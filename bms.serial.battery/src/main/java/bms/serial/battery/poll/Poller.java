package bms.serial.battery.poll;

import bms.api.BadInputException;
import bms.api.FailureException;
import bms.api.Health;
import bms.api.Health.Status;
import bms.api.Named;
import bms.api.Words;
import bms.api.device.Counters;
import bms.api.serial.BatteryData;
import bms.api.serial.SerialProtocol;
import bms.api.serial.SerialProtocol.Decoder;
import bms.api.time.Clock;
import bms.api.time.Job;
import bms.api.time.Scheduler;
import bms.api.transport.SerialBus;
import bms.api.transport.SerialBus.Priority;
import bms.api.transport.SerialBus.Turn;
import bms.api.transport.TransportException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Polls one battery again and again, in a job of its own. Only its jobs call the bus and the codec,
 * so its methods return at once, on any thread.
 */
public final class Poller implements AutoCloseable {
  /** How soon a missing or failing bus or codec is tried again. */
  private static final long RETRY_NANOS = Clock.toNanos(0.25);

  /** Between two turns of a device that sends by itself. */
  private static final long LISTENING_PAUSE_NANOS = Clock.toNanos(0.01);

  private final PollTarget target;
  private final Supplier<List<? extends Named>> buses;
  private final Supplier<List<? extends Named>> protocols;
  private final Scheduler scheduler;
  private final BusRounds.Member round;
  private final Counters<PollCounter> counters = new Counters<>(PollCounter.class);
  private final PollTrace trace = new PollTrace();
  private final PollValidator judge;
  private final List<Consumer<Poll>> listeners = new CopyOnWriteArrayList<>();
  private final Job regular;
  private final Job urgent;
  private volatile Consumer<SerialProtocol> whenBound = any -> {};
  private volatile @Nullable PollSequence sequence;
  private volatile @Nullable SerialProtocol lastProtocol;
  private volatile @Nullable SerialBus lastBus;
  private volatile @Nullable Poll latest;
  private volatile Health health = Health.STARTING;
  private volatile long endedNanos;
  private volatile boolean simulated;

  /** Bus and protocol are looked up by name for each poll. */
  public Poller(
      PollTarget target,
      Supplier<List<? extends Named>> buses,
      Supplier<List<? extends Named>> protocols,
      BusRounds rounds,
      Scheduler scheduler) {
    this.target = target;
    this.buses = buses;
    this.protocols = protocols;
    this.scheduler = scheduler;
    round = rounds.join(target);
    judge = new PollValidator(target);
    endedNanos = scheduler.nanos();
    regular = scheduler.job("bms-poll-" + target.name(), any -> OptionalLong.of(step()));
    urgent =
        scheduler.job(
            "bms-poll-now-" + target.name(),
            any -> {
              tryToPoll(Priority.URGENT);
              return OptionalLong.empty();
            });
  }

  /** Starts to poll. The consumer learns of each codec that fits, also while there is no bus. */
  public void start(Consumer<SerialProtocol> bound) {
    whenBound = bound;
    regular.wake();
  }

  /** Asks for one more poll, ahead of the batteries that wait for their turn. */
  public void pollNow() {
    urgent.wake();
  }

  /**
   * The listener sees each poll with sound replies, in a job of the poller. That includes one whose
   * cell count is wrong, which still tells how the MOSFETs stand. It must not wait.
   */
  public void onPoll(Consumer<Poll> listener) {
    listeners.add(listener);
  }

  /** The last good poll, however old. */
  public Optional<Poll> latest() {
    return Optional.ofNullable(latest);
  }

  /**
   * The health after the last attempt. On each new bus it is STARTING until the first poll has
   * ended.
   */
  public Health health() {
    return health;
  }

  /** When the last attempt ended, well or not. */
  public long endedNanos() {
    return endedNanos;
  }

  /** The stale limit that fits the polling round of its bus. Zero until that is known. */
  public double staleSeconds() {
    return round.staleSeconds();
  }

  /** Such as {@code PACE battery at address 2}, once the codec is known. */
  public Optional<String> title() {
    return Optional.ofNullable(sequence)
        .map(
            it ->
                it.traits.title()
                    + (it.traits.addresses().isEmpty() ? "" : " at address " + it.address));
  }

  public boolean simulated() {
    return simulated;
  }

  /** A new decoder. If the bus has other batteries, it refuses their replies. */
  public Decoder decoder(SerialProtocol protocol) {
    return round.decoder(protocol);
  }

  public PollTrace trace() {
    return trace;
  }

  public Map<String, Long> counters() {
    return counters.byName();
  }

  /** Returns when the next poll is due. */
  private long step() {
    long began = scheduler.nanos();
    boolean reachedTheBus = tryToPoll(Priority.NORMAL);
    long now = scheduler.nanos();
    PollSequence known = sequence;
    long due = began + RoundPlan.PERIOD_NANOS;
    if (!reachedTheBus) {
      due = now + RETRY_NANOS;
    } else if (known != null && known.onlyListens()) {
      due = now + LISTENING_PAUSE_NANOS;
    }
    return began + Math.max(due - began, scheduler.shortestPeriodNanos());
  }

  private boolean tryToPoll(Priority priority) {
    try {
      poll(priority);
      return true;
    } catch (BadInputException e) {
      end(Status.BAD_CONFIGURATION, e.getMessage());
    } catch (TransportException e) {
      end(Status.NO_TRANSPORT, e.getMessage());
    } catch (InterruptedException e) {
      end(Status.FAILED, "its poll was interrupted");
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
      // The message may quote a reply, and so a password.
      end(
          Status.FAILED,
          "protocol " + target.protocol() + " or its bus failed: " + e.getClass().getName());
    }
    return false;
  }

  private void poll(Priority priority)
      throws BadInputException, TransportException, InterruptedException {
    SerialProtocol protocol =
        Named.find(protocols.get(), SerialProtocol.class, target.protocol())
            .orElseThrow(() -> target.unknownAmong(protocols.get()));
    if (!protocol.equals(lastProtocol)) {
      target.queriesIn(protocol);
      lastProtocol = protocol;
      whenBound.accept(protocol);
    }
    SerialBus bus =
        Named.find(buses.get(), SerialBus.class, target.bus())
            .orElseThrow(
                () ->
                    TransportException.missing(
                        "serial bus " + target.bus(), "bus", target.source()));
    simulated = bus.simulated();
    if (!bus.equals(lastBus)) {
      lastBus = bus;
      health = Health.STARTING;
    }
    PollSequence asking = sequenceFor(protocol, bus.baud());
    try (Turn turn = bus.take(priority)) {
      Optional<PollResult> offered = round.takeOffered().filter(any -> priority == Priority.NORMAL);
      judge(offered.isPresent() ? offered.get() : asking.run(turn), asking);
    }
  }

  private PollSequence sequenceFor(SerialProtocol protocol, int baud) throws BadInputException {
    PollSequence known = sequence;
    if (known != null && known.protocol.equals(protocol) && known.baud == baud) {
      return known;
    }
    PollSequence next =
        new PollSequence(
            new PollSequence.Context(target, round, scheduler, counters, trace), protocol, baud);
    round.plan(next.address, next.cost);
    sequence = next;
    return next;
  }

  private void judge(PollResult result, PollSequence asked) {
    counters.add(PollCounter.POLLS);
    try {
      Poll poll = judge.accept(result, asked);
      Poll before = latest;
      // A poll whose codec hung may end after a later one.
      if (before == null || result.sampledNanos() - before.reading().timeNanos() >= 0) {
        latest = poll;
        listeners.forEach(it -> it.accept(poll));
      }
      Health told = judge.health(poll.data());
      end(told.status(), told.reason());
    } catch (FailureException e) {
      counters.add(PollCounter.FAILED_POLLS);
      if (target.stackPosition() == 0 && !result.batteries().isEmpty()) {
        BatteryData data = result.batteries().get(0);
        Poll refused =
            new Poll(asked.protocol, asked.address, data, data.reading(result.sampledNanos()));
        listeners.forEach(it -> it.accept(refused));
      }
      end(Status.NO_ANSWER, e.getMessage());
    }
  }

  private void end(Status status, @Nullable String reason) {
    health = new Health(status, Words.printable(String.valueOf(reason)));
    endedNanos = scheduler.nanos();
  }

  /** It does not wait, and a poll that waits for its turn gives that up. */
  @Override
  public void close() {
    for (Job job : List.of(regular, urgent)) {
      job.stop();
      job.interrupt();
    }
    round.leave();
  }
}
