package bms.serial.battery.poll;

import bms.api.serial.SerialProtocol.Status;
import bms.api.time.Clock;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What one battery has made of one query that is optional, or that asks for its identity. */
final class QueryHistory {
  private static final int MOST_MISSES = 3;
  private static final long RARELY_NANOS = Clock.toNanos(600);

  private byte @Nullable [] reply;
  private int misses;
  private long askedNanos;

  /** The last reply that was taken. It may hold a secret. */
  Optional<byte[]> reply() {
    return Optional.ofNullable(reply);
  }

  boolean isUntried() {
    return reply == null && misses == 0;
  }

  /** Whether an unanswered query is worth another try. */
  boolean isDue(long nanos) {
    return misses < MOST_MISSES || nanos - askedNanos >= RARELY_NANOS;
  }

  void note(QueryReply answer, long nanos) {
    askedNanos = nanos;
    if (answer.isTaken()) {
      reply = answer.heard();
    } else {
      boolean refused = answer.outcome().status() == Status.REFUSED;
      misses = refused ? MOST_MISSES : Math.min(MOST_MISSES, misses + 1);
    }
  }
}
