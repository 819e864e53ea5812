package bms.serial.bus;

import bms.api.transport.SerialBus;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.OptionalLong;
import java.util.Set;

/**
 * Holds a request back while the reply to another may still come, since many replies do not say
 * what they answer. Only a request that was answered the last time is waited for, so a device that
 * stays silent, or a search through addresses, costs nothing further.
 */
final class LateReplies {
  /** A reply is waited for through a second time-out, but no longer than this. */
  static final long LONGEST_WAIT_NANOS = SerialBus.LONGEST_LATE_WAIT_NANOS;

  /** Sixteen requests to each of sixteen devices. */
  private static final int REMEMBERED = 256;

  private record Sent(ByteBuffer request, long nanos) {}

  private final Set<ByteBuffer> answered = new LinkedHashSet<>();

  /** The latest requests whose own reply may not have come, oldest first. */
  private final Deque<Sent> unanswered = new ArrayDeque<>();

  private ByteBuffer last = ByteBuffer.allocate(0);
  private boolean outstanding;
  private boolean repeated;
  private boolean expected;
  private long waitNanos;
  private long untilNanos;

  /** When this request may go. A repeat need not wait: either reply answers it. */
  synchronized long earliestNanos(byte[] request, long now) {
    return outstanding && expected && !last.equals(ByteBuffer.wrap(request)) ? untilNanos : now;
  }

  /** Whether bytes that come unasked may be a reply. */
  synchronized boolean isOutstanding() {
    return outstanding;
  }

  synchronized OptionalLong unansweredNanos(byte[] request, long sinceNanos) {
    return unanswered.stream()
        .filter(it -> it.nanos() - sinceNanos >= 0 && it.request().equals(ByteBuffer.wrap(request)))
        .mapToLong(Sent::nanos)
        .findFirst();
  }

  /** The request is outstanding from now on, also if its exchange is interrupted. */
  synchronized void sent(byte[] request, long beginNanos, long endNanos, long timeoutNanos) {
    ByteBuffer next = ByteBuffer.wrap(request.clone());
    repeated = outstanding && next.equals(last) && endNanos - untilNanos < 0;
    expected = answered.remove(next) || (repeated && expected);
    last = next;
    unanswered.add(new Sent(next, beginNanos));
    if (unanswered.size() > REMEMBERED) {
      unanswered.remove();
    }
    outstanding = true;
    waitNanos = Math.min(timeoutNanos, LONGEST_WAIT_NANOS);
    untilNanos = endNanos + waitNanos;
  }

  /**
   * After a repeated request one more reply may follow, since the one that came may have answered
   * the first.
   */
  synchronized void ended(boolean replied, long now) {
    untilNanos = now + waitNanos;
    if (replied) {
      outstanding = repeated;
      if (!repeated) {
        unanswered.removeIf(it -> it.request().equals(last));
      }
      expected = true;
      answered.add(last);
      if (answered.size() > REMEMBERED) {
        answered.remove(answered.iterator().next());
      }
    }
  }
}
