package bms.serial.battery.inspect;

import bms.api.log.SerialCapture.Exchange;
import bms.api.serial.Query;
import bms.api.serial.Query.Need;
import bms.api.serial.SerialProtocol;
import bms.api.serial.SerialProtocol.Decoder;
import bms.api.transport.TransportException;
import bms.serial.battery.inspect.BorrowedPort.Reply;
import java.util.ArrayList;
import java.util.List;

/**
 * One poll of one address, or of its stack.
 *
 * @param exchanges the sound ones, as they may be published
 */
record PortPoll(int address, List<FoundBattery> batteries, List<Exchange> exchanges) {
  private static final int TRIES = 3;

  /**
   * Polls one address. If an essential request fails, the protocol's fallback requests are tried.
   */
  static PortPoll of(BorrowedPort port, SearchAttempt attempt)
      throws TransportException, InterruptedException {
    SerialProtocol protocol = attempt.protocol();
    List<Query> fallbacks = protocol.fallbackQueries(attempt.address());
    Run run = new Run(port, attempt);
    if (!run.ask(protocol.queries(attempt.address()), !fallbacks.isEmpty())) {
      run.ask(fallbacks, true);
    }
    return run.result(false);
  }

  static PortPoll ofStack(BorrowedPort port, SearchAttempt attempt)
      throws TransportException, InterruptedException {
    Run run = new Run(port, attempt);
    run.ask(attempt.protocol().stackQueries(attempt.address()), false);
    return run.result(true);
  }

  private static final class Run {
    private final BorrowedPort port;
    private final SearchAttempt attempt;
    private final Decoder decoder;
    private final List<Exchange> exchanges = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();

    Run(BorrowedPort port, SearchAttempt attempt) {
      this.port = port;
      this.attempt = attempt;
      decoder = attempt.protocol().decoder();
    }

    /**
     * Returns whether each essential request was answered.
     *
     * @param persists whether to go on without a reply to the first
     */
    boolean ask(List<Query> queries, boolean persists)
        throws TransportException, InterruptedException {
      boolean whole = true;
      for (Query query : queries) {
        Reply reply = port.ask(attempt, query, decoder);
        for (int tried = 1; tried < tries(query, reply); tried++) {
          reply = port.ask(attempt, query, decoder);
        }
        if (reply.isTaken()) {
          byte[] shown = attempt.protocol().publishable(query.request(), reply.heard());
          exchanges.add(new Exchange(query.request(), shown));
        } else if (exchanges.isEmpty() && !persists) {
          return false;
        } else if (query.need() == Need.ESSENTIAL) {
          whole = false;
          warnings.add(
              "request %s: %s; the driver needs that reply"
                  .formatted(query.meaning(), reply.describe()));
        } else if (reply.heard().length > 0 && !reply.outcome().isFinal()) {
          warnings.add("request %s: %s".formatted(query.meaning(), reply.describe()));
        }
      }
      return whole;
    }

    PortPoll result(boolean stack) {
      return new PortPoll(
          attempt.address(),
          FoundBattery.of(attempt.address(), decoder.batteries(), warnings, stack),
          exchanges);
    }
  }

  /**
   * An optional request that gets no answer has one try less: many models ignore a command that
   * they lack.
   */
  private static int tries(Query query, Reply last) {
    if (last.outcome().isFinal()) {
      return 1;
    }
    return query.need() == Need.ESSENTIAL || last.heard().length > 0 ? TRIES : TRIES - 1;
  }
}
