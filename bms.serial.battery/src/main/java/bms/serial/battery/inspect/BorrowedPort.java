package bms.serial.battery.inspect;

import bms.api.bench.SerialBusOpener;
import bms.api.bench.SerialBusOpener.Loan;
import bms.api.serial.Query;
import bms.api.serial.SerialProtocol.Decoder;
import bms.api.serial.SerialProtocol.Outcome;
import bms.api.serial.SerialProtocol.Status;
import bms.api.time.Clock;
import bms.api.transport.SerialBus;
import bms.api.transport.SerialBus.Priority;
import bms.api.transport.SerialBus.Timing;
import bms.api.transport.SerialBus.Turn;
import bms.api.transport.TransportException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A port that is asked at changing rates, and given back at the end. */
final class BorrowedPort implements AutoCloseable {
  /** What came back to one request. */
  static final class Reply {
    private Outcome outcome = Outcome.INCOMPLETE;
    private byte[] heard = new byte[0];
    private boolean anyPiece;
    private long delayNanos;

    Outcome outcome() {
      return outcome;
    }

    boolean isTaken() {
      return outcome.status() == Status.TAKEN;
    }

    /** It may hold a password. */
    byte[] heard() {
      return heard;
    }

    /** Whether bytes arrived, but were all the adapter's echo of the request. */
    boolean isOnlyEcho() {
      return anyPiece && heard.length == 0;
    }

    /** How long it took, apart from the time on the wire. */
    long delayNanos() {
      return delayNanos;
    }

    String describe() {
      return OutcomeText.describe(outcome, heard.length);
    }
  }

  private final SerialBusOpener opener;
  private final Path device;
  private final Clock clock;
  private @Nullable Loan loan;

  BorrowedPort(SerialBusOpener opener, Path device, Clock clock) {
    this.opener = opener;
    this.device = device;
    this.clock = clock;
  }

  /** Asks with the attempt's baud rate and time-out. The decoder gets the values, if any. */
  Reply ask(SearchAttempt attempt, Query query, Decoder decoder)
      throws TransportException, InterruptedException {
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    Timing timing =
        new Timing(
            attempt.protocol().traits().gapNanos(), attempt.timeoutNanos(), query.replyBytes());
    Reply reply = new Reply();
    try (Turn turn = bus(attempt.baud()).take(Priority.NORMAL)) {
      long start = clock.nanos();
      reply.heard =
          turn.exchange(
              query.request(),
              timing,
              bytes -> {
                reply.anyPiece = true;
                reply.outcome = decoder.take(query.request(), bytes);
                return reply.outcome.isFinal();
              });
      long wire = SerialBus.wireNanos(query.request().length + reply.heard.length, attempt.baud());
      reply.delayNanos = clock.nanos() - start - wire;
    }
    return reply;
  }

  private SerialBus bus(int baud) throws TransportException {
    Loan open = loan;
    if (open == null || open.bus().baud() != baud) {
      close();
      open = open(baud);
      loan = open;
    }
    return open.bus();
  }

  /** If a writable port cannot be opened, a running gateway most likely holds it. */
  private Loan open(int baud) throws TransportException {
    try {
      return opener.open(device, baud);
    } catch (TransportException e) {
      if (!Files.isWritable(device)) {
        throw e;
      }
      throw new TransportException(
          e.getMessage() + ". If a gateway runs on it, use 'inspect PACK', or stop the gateway", e);
    }
  }

  @Override
  public void close() {
    Loan open = loan;
    loan = null;
    if (open != null) {
      open.close();
    }
  }
}
