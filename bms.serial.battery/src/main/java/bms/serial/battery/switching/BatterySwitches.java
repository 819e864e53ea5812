package bms.serial.battery.switching;

import bms.api.Flow;
import bms.api.Words;
import bms.api.serial.BatteryData;
import bms.api.serial.Query;
import bms.api.serial.SerialProtocol;
import bms.api.serial.SerialProtocol.Decoder;
import bms.api.serial.SerialProtocol.Outcome;
import bms.api.time.Clock;
import bms.api.time.Job;
import bms.api.time.Scheduler;
import bms.api.transport.OutputLine;
import bms.api.transport.SerialBus;
import bms.api.transport.SerialBus.Priority;
import bms.api.transport.SerialBus.Turn;
import bms.api.transport.TransportException;
import bms.serial.battery.poll.Poll;
import bms.serial.battery.poll.Poller;
import bms.serial.battery.poll.QueryReply;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The MOSFET lines of one battery, and the job that carries out their orders. Each order goes out
 * in an urgent turn, which ends with a read-back.
 */
public final class BatterySwitches implements AutoCloseable {
  /** How soon a bus that is missing or has failed is tried again. */
  private static final long RETRY_NANOS = Clock.toNanos(0.5);

  /** The longest that an order waits for the reply to an optional request before it. */
  private static final long PREPARATION_NANOS = Clock.toNanos(0.5);

  /** One for each MOSFET. */
  private static final int WRITES_PER_TURN = 2;

  private static final List<Flow> DIRECTIONS = List.of(Flow.CHARGE, Flow.DISCHARGE);

  private final String battery;
  private final SerialProtocol protocol;
  private final Supplier<Optional<SerialBus>> bus;
  private final Clock clock;
  private final Poller poller;
  private final Consumer<String> warnings;
  private final MosfetPair pair;
  private final List<MosfetLine> lines;
  private final Job job;

  /** The queries of a read-back: all at first, and then those that have told of the MOSFETs. */
  private List<Query> readBackQueries;

  private boolean narrowed;
  private boolean failureLogged;
  private volatile boolean closed;

  /** The protocol must have {@link SerialProtocol#switching}. */
  public BatterySwitches(
      String battery,
      SerialProtocol protocol,
      int address,
      Supplier<Optional<SerialBus>> bus,
      Scheduler scheduler,
      Poller poller,
      Consumer<String> warnings) {
    this.battery = battery;
    this.protocol = protocol;
    this.bus = bus;
    this.poller = poller;
    this.warnings = warnings;
    clock = scheduler;
    pair = new MosfetPair(protocol.switching().orElseThrow(), address);
    readBackQueries =
        protocol.queries(address).stream().filter(it -> it.need() != Query.Need.IDENTITY).toList();
    job = scheduler.job("bms-switching-" + battery, this::step);
    lines = DIRECTIONS.stream().map(way -> new MosfetLine(battery, way, pair, job::wake)).toList();
  }

  public static String lineName(String battery, Flow direction) {
    return battery + "." + Words.of(direction);
  }

  public List<OutputLine> lines() {
    return List.copyOf(lines);
  }

  /** Takes what an ordinary poll has read of the MOSFETs. */
  public void observe(Poll poll) {
    pair.observe(poll.data(), poll.reading());
    pair.observeCurrent(poll.reading().amperes());
    if (pair.dueNanos(clock.nanos()).isPresent()) {
      job.wake();
    }
  }

  private OptionalLong step(Job own) {
    long nanos = clock.nanos();
    OptionalLong due = pair.dueNanos(nanos);
    if (due.isEmpty() || due.getAsLong() != nanos) {
      return due;
    }
    try {
      Optional<SerialBus> present = bus.get();
      if (present.isPresent()) {
        takeTurn(present.get());
        return pair.dueNanos(clock.nanos());
      }
    } catch (TransportException e) {
      // The polls meet the same failure, and the battery's health tells it.
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
      // A plugin's failure must not end the job, which no later order could then wake.
      if (!failureLogged) {
        failureLogged = true;
        // The message may quote a reply, and so a password.
        warnings.accept(battery + ": an order to its MOSFETs failed: " + e.getClass().getName());
      }
    }
    return OptionalLong.of(clock.nanos() + RETRY_NANOS);
  }

  private void takeTurn(SerialBus present) throws TransportException, InterruptedException {
    try (Turn turn = present.take(Priority.URGENT)) {
      long began = clock.nanos();
      boolean read = pair.needsReadFirst() && readBack(turn);
      int writes = 0;
      while (writes < WRITES_PER_TURN
          && (writes == 0 || hasTimeLeft(began))
          && writeNext(turn, read, writes == 0)) {
        writes++;
      }
      if (writes > 0) {
        readBack(turn);
      }
    }
  }

  /** Whether the turn has time for another exchange. If not, that waits for the next turn. */
  private boolean hasTimeLeft(long beganNanos) {
    return clock.nanos() - beganNanos < SerialBus.TURN_NANOS;
  }

  private boolean writeNext(Turn turn, boolean mayRelease, boolean first)
      throws TransportException, InterruptedException {
    Optional<MosfetPair.Write> write =
        closed ? Optional.empty() : pair.begin(mayRelease, first, clock.nanos());
    if (write.isEmpty()) {
      return false;
    }
    Outcome outcome = Outcome.INCOMPLETE;
    try {
      // Only the last reply counts. Earlier requests prepare the board, which may not answer them.
      Outcome last = outcome;
      for (Query query : write.get().queries()) {
        long most = query.need() == Query.Need.OPTIONAL ? PREPARATION_NANOS : Long.MAX_VALUE;
        last = ask(query, turn, poller.decoder(protocol), most).outcome();
      }
      outcome = last;
    } finally {
      pair.end(write.get(), outcome, clock.nanos());
    }
    return true;
  }

  /** Returns whether the battery has told how its MOSFETs stand. */
  private boolean readBack(Turn turn) throws TransportException, InterruptedException {
    long began = clock.nanos();
    Decoder decoder = poller.decoder(protocol);
    List<Query> telling = new ArrayList<>();
    for (Query query : readBackQueries) {
      long known = facts(decoder);
      QueryReply answer = ask(query, turn, decoder);
      if (!answer.outcome().isFinal() && !pair.isSilent() && hasTimeLeft(began)) {
        // As in a poll, the repeat also takes a late reply to the first request.
        answer = ask(query, turn, decoder);
      }
      if (!answer.isTaken() && (narrowed || query.need() == Query.Need.ESSENTIAL)) {
        pair.observeSilence();
        return false;
      } else if (facts(decoder) > known) {
        telling.add(query);
      }
    }
    if (telling.isEmpty()) {
      pair.observeSilence();
      return false;
    } else if (!narrowed) {
      narrowed = true;
      readBackQueries = telling;
    }
    BatteryData data = decoder.batteries().get(0);
    pair.observe(data, data.reading(began));
    return true;
  }

  private QueryReply ask(Query query, Turn turn, Decoder decoder)
      throws TransportException, InterruptedException {
    return ask(query, turn, decoder, Long.MAX_VALUE);
  }

  private QueryReply ask(Query query, Turn turn, Decoder decoder, long mostNanos)
      throws TransportException, InterruptedException {
    long began = clock.nanos();
    long timeout = Math.min(mostNanos, protocol.traits().timeoutNanos());
    QueryReply answer = QueryReply.within(timeout, query, turn, protocol.traits(), decoder);
    poller.trace().add(began, protocol, query, answer);
    return answer;
  }

  /** How much the decoder knows of the MOSFETs. States and settings may come in two replies. */
  private static long facts(Decoder decoder) {
    return decoder.batteries().stream()
        .limit(1)
        .flatMap(
            it -> DIRECTIONS.stream().flatMap(way -> Stream.of(it.conducts(way), it.enabled(way))))
        .filter(Optional::isPresent)
        .count();
  }

  /** Writes nothing more. A pack that goes on running gives its orders to the next driver. */
  @Override
  public void close() {
    closed = true;
    lines.forEach(MosfetLine::close);
    job.stop();
    for (Flow direction : pair.unblocked()) {
      warnings.accept(
          battery
              + ": its driver stops while "
              + lineName(battery, direction)
              + " is to block, and is not read back as blocked");
    }
  }
}
