package bms.serial.battery.poll;

import bms.api.BadInputException;
import bms.api.device.Counters;
import bms.api.serial.BatteryData;
import bms.api.serial.Query;
import bms.api.serial.Query.Need;
import bms.api.serial.SerialProtocol;
import bms.api.serial.SerialProtocol.Decoder;
import bms.api.serial.SerialProtocol.Status;
import bms.api.serial.SerialProtocol.Traits;
import bms.api.time.Clock;
import bms.api.transport.SerialBus;
import bms.api.transport.SerialBus.Turn;
import bms.api.transport.TransportException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** Asks one address the queries of a poll, with retries. Only the holder of a turn runs it. */
final class PollSequence {
  /** After a silence this long, the battery may have been exchanged for another. */
  private static final long EXCHANGE_NANOS = Clock.toNanos(5);

  /** How long a block may have been on its way, beyond its time on the wire. */
  private static final long LATENCY_NANOS = Clock.toNanos(0.2);

  final SerialProtocol protocol;
  final Traits traits;
  final int address;
  final int baud;
  final PollCost cost;
  private final PollTarget target;
  private final List<Query> queries;
  private final List<QueryHistory> memories = new ArrayList<>();
  private final BusRounds.Member round;
  private final Clock clock;
  private final Counters<PollCounter> counters;
  private final PollTrace trace;
  private OptionalLong unansweredNanos = OptionalLong.empty();
  private OptionalLong silentSinceNanos = OptionalLong.empty();
  private boolean longSilent;
  private boolean hasRun;

  /**
   * Whether the last poll failed despite retries. The next then leaves the round's spare time to
   * other batteries.
   */
  private boolean retriedInVain;

  /** What a sequence shares with its poller, and with the sequence that replaces it. */
  record Context(
      PollTarget target,
      BusRounds.Member round,
      Clock clock,
      Counters<PollCounter> counters,
      PollTrace trace) {}

  PollSequence(Context context, SerialProtocol protocol, int baud) throws BadInputException {
    this.protocol = protocol;
    this.baud = baud;
    target = context.target();
    round = context.round();
    clock = context.clock();
    counters = context.counters();
    trace = context.trace();
    traits = protocol.traits();
    address = target.addressIn(protocol);
    queries = target.queriesIn(protocol);
    cost = PollCost.of(queries, traits, baud);
    queries.forEach(any -> memories.add(new QueryHistory()));
  }

  /** Whether the device sends by itself. */
  boolean onlyListens() {
    return queries.get(0).request().length == 0;
  }

  PollResult run(Turn turn) throws TransportException, InterruptedException {
    Run run = new Run(turn);
    String failure = run.measureInTurn();
    retriedInVain = !failure.isEmpty() && run.extraNanos > 0;
    boolean returned = failure.isEmpty() && longSilent;
    if (returned) {
      forgetTheBattery();
    }
    if (failure.isEmpty()) {
      run.identify();
    }
    followSilence(!failure.isEmpty() && !run.heard, run.startNanos);
    List<BatteryData> batteries = failure.isEmpty() ? run.decoder.batteries() : List.of();
    PollResult result = new PollResult(run.sampledNanos, batteries, failure, returned);
    round.polled(result, clock.nanos() - run.startNanos, run.extraNanos);
    return result;
  }

  /**
   * Forgets the identity and which queries went unanswered. An optional query that was answered
   * stays required, so that no alarm goes missing unnoticed.
   */
  private void forgetTheBattery() {
    longSilent = false;
    for (int i = 0; i < queries.size(); i++) {
      if (queries.get(i).need() == Need.IDENTITY || memories.get(i).reply().isEmpty()) {
        memories.set(i, new QueryHistory());
      }
    }
  }

  private void followSilence(boolean silent, long nanos) {
    silentSinceNanos =
        silent ? OptionalLong.of(silentSinceNanos.orElse(nanos)) : OptionalLong.empty();
    longSilent |= nanos - silentSinceNanos.orElse(nanos) >= EXCHANGE_NANOS;
  }

  /** One poll. */
  private final class Run {
    final Decoder decoder = round.decoder(protocol);
    final long startNanos = clock.nanos();
    long sampledNanos;

    /** Spent on requests beyond the usual ones. */
    long extraNanos;

    /** Whether the address has shown a sign of life. */
    boolean heard;

    private final Turn turn;

    /** Why the last request that failed did so. */
    private String lastFailure = "";

    Run(Turn turn) {
      this.turn = turn;
      // Most replies do not name their request, so the first may answer one of the last poll.
      long since = startNanos - cost.lateNanos() - lastPollNanos();
      long earlier = (hasRun ? unansweredNanos : leftByTheLastDriver(since)).orElse(startNanos);
      sampledNanos = earlier - since > 0 ? earlier : startNanos;
      unansweredNanos = OptionalLong.empty();
      hasRun = true;
    }

    /** The bus outlives a swap or an edit of the driver. */
    private OptionalLong leftByTheLastDriver(long sinceNanos) {
      return queries.stream()
          .filter(it -> it.need() != Need.IDENTITY)
          .flatMapToLong(it -> turn.unansweredNanos(it.request(), sinceNanos + 1).stream())
          .min();
    }

    /**
     * Extra time for a battery that is alone on its bus, whose next poll follows a time-out at
     * once.
     */
    private long lastPollNanos() {
      return round.isAlone() ? cost.silenceNanos() : 0;
    }

    /** If bad replies have used up the turn, their failure is reported, and not the lost turn. */
    String measureInTurn() throws TransportException, InterruptedException {
      try {
        return measure();
      } catch (TransportException e) {
        if (lastFailure.isEmpty() || clock.nanos() - startNanos < SerialBus.TURN_NANOS) {
          throw e;
        }
        return lastFailure;
      }
    }

    /** Returns why there is no reading, if there is none. */
    private String measure() throws TransportException, InterruptedException {
      for (int i = 0; i < queries.size(); i++) {
        Query query = queries.get(i);
        QueryHistory memory = memories.get(i);
        if (query.need() == Need.IDENTITY) {
          continue;
        }
        if (query.need() == Need.ESSENTIAL || memory.reply().isPresent()) {
          QueryReply answer = askWithRetry(query);
          if (!answer.isTaken()) {
            return FailureText.of(query, answer, target, traits, baud);
          }
        } else if (memory.isUntried()) {
          memory.note(askWithRetry(query), clock.nanos());
        } else {
          askIfThereIsRoom(query, memory);
        }
      }
      if (onlyListens()) {
        long block = SerialBus.wireNanos(2L * queries.get(0).replyBytes(), baud) + LATENCY_NANOS;
        sampledNanos = startNanos + Math.max(0, clock.nanos() - block - startNanos);
      }
      return "";
    }

    /**
     * Asks for the identity until it is answered. From then on the stored reply goes to each
     * decoder.
     */
    void identify() throws TransportException, InterruptedException {
      for (int i = 0; i < queries.size(); i++) {
        Query query = queries.get(i);
        Optional<byte[]> known = memories.get(i).reply();
        if (query.need() == Need.IDENTITY && known.isPresent()) {
          decoder.take(query.request(), known.get());
        } else if (query.need() == Need.IDENTITY) {
          askIfThereIsRoom(query, memories.get(i));
        }
      }
    }

    private void askIfThereIsRoom(Query query, QueryHistory memory)
        throws TransportException, InterruptedException {
      long began = clock.nanos();
      if (memory.isDue(began) && round.hasRoom(extraNanos)) {
        memory.note(ask(query), began);
        extraNanos += clock.nanos() - began;
      }
    }

    /**
     * Asks again if the round has room. A silent battery is asked twice only if it is alone on its
     * bus, since the first request may wake it.
     */
    private QueryReply askWithRetry(Query query) throws TransportException, InterruptedException {
      long began = clock.nanos();
      QueryReply answer = ask(query);
      // Stray bytes are not silence: a neighbour's late reply may have collided with this exchange.
      boolean silent = !heard && answer.heard().length == 0 && silentSinceNanos.isPresent();
      boolean hopeless = (silent || retriedInVain) && !round.isAlone();
      if (answer.outcome().isFinal() || hopeless || !round.hasRoom(extraNanos)) {
        return answer;
      }
      counters.add(PollCounter.RETRIES);
      QueryReply second = ask(query);
      long usual = PollCost.answeredNanos(query, traits, baud);
      extraNanos += Math.max(0, clock.nanos() - began - usual);
      return second.heard().length == 0 ? answer : second;
    }

    private QueryReply ask(Query query) throws TransportException, InterruptedException {
      long began = clock.nanos();
      QueryReply answer = QueryReply.to(query, turn, traits, decoder);
      trace.add(began, protocol, query, answer);
      Status status = answer.outcome().status();
      heard |= status != Status.INCOMPLETE && status != Status.FOREIGN;
      if (!answer.outcome().isFinal() && query.need() != Need.IDENTITY) {
        unansweredNanos = OptionalLong.of(unansweredNanos.orElse(began));
        lastFailure = FailureText.of(query, answer, target, traits, baud);
      }
      switch (status) {
        case REFUSED -> counters.add(PollCounter.REFUSALS);
        case INCOMPLETE -> counters.add(PollCounter.TIMEOUTS);
        case CORRUPT -> counters.add(PollCounter.CORRUPT_REPLIES);
        case FOREIGN -> counters.add(PollCounter.FOREIGN_REPLIES);
        default -> {}
      }
      return answer;
    }
  }
}
