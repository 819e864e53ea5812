package bms.serial.battery.poll;

import bms.api.serial.Query;
import bms.api.serial.SerialProtocol.Decoder;
import bms.api.serial.SerialProtocol.Outcome;
import bms.api.serial.SerialProtocol.Status;
import bms.api.serial.SerialProtocol.Traits;
import bms.api.transport.SerialBus.Timing;
import bms.api.transport.SerialBus.Turn;
import bms.api.transport.TransportException;

/** What came back to one query. */
public final class QueryReply {
  private Outcome outcome = Outcome.INCOMPLETE;
  private byte[] heard = new byte[0];

  private QueryReply() {}

  /** Asks once. The decoder has the values if the reply was taken. */
  public static QueryReply to(Query query, Turn turn, Traits traits, Decoder decoder)
      throws TransportException, InterruptedException {
    return within(traits.timeoutNanos(), query, turn, traits, decoder);
  }

  /** The same, with another time-out than the protocol's. */
  public static QueryReply within(
      long timeoutNanos, Query query, Turn turn, Traits traits, Decoder decoder)
      throws TransportException, InterruptedException {
    QueryReply answer = new QueryReply();
    answer.heard =
        turn.exchange(
            query.request(),
            new Timing(traits.gapNanos(), timeoutNanos, query.replyBytes()),
            bytes -> {
              answer.outcome = decoder.take(query.request(), bytes);
              return answer.outcome.isFinal();
            });
    return answer;
  }

  public Outcome outcome() {
    return outcome;
  }

  public boolean isTaken() {
    return outcome.status() == Status.TAKEN;
  }

  /** It may hold a password, so only the protocol's {@code publishable} form may be shown. */
  public byte[] heard() {
    return heard;
  }
}
