package bms.api.transport;

import bms.api.Named;
import java.util.OptionalLong;
import java.util.function.Predicate;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * A UART or an RS-485 line at 8N1, which any number of devices share by turns. It stays registered
 * while its port is unplugged, and recovers by itself. Any thread may ask for a turn.
 */
@ConsumerType
public interface SerialBus extends Named {
  /** A start bit, eight data bits and a stop bit. */
  int BITS_PER_BYTE = 10;

  /** When a device first falls silent, the bus may wait a second time-out, of at most this. */
  long LONGEST_LATE_WAIT_NANOS = 500_000_000;

  /**
   * A turn may begin exchanges for this long, or for three times their longest time-out if that is
   * more.
   */
  long TURN_NANOS = 5_000_000_000L;

  int baud();

  /**
   * Waits until the bus is free. Turns come in the order of asking, the urgent ones first, though
   * not so many in a row that the others starve.
   *
   * @throws TransportException if the transport has stopped, or its port hangs
   */
  Turn take(Priority priority) throws TransportException, InterruptedException;

  /** Whether a simulation is at the other end. */
  default boolean simulated() {
    return false;
  }

  /** How long these bytes take on the wire. */
  static long wireNanos(long bytes, int baud) {
    return bytes * BITS_PER_BYTE * 1_000_000_000L / baud;
  }

  /** Which turn comes next. */
  enum Priority {
    NORMAL,
    /** For an order to switch, which must not wait for a whole round. */
    URGENT
  }

  /**
   * The sole use of the bus, for a few exchanges on one thread. A turn that keeps others waiting by
   * lying idle or by going on for many seconds is taken away.
   */
  @ConsumerType
  interface Turn extends AutoCloseable {
    /**
     * Drops whatever has arrived, waits for a quiet line, sends, and listens.
     *
     * @param request empty, to listen to a device that sends by itself
     * @param complete is given all that has been heard so far, after each piece, and ends the wait.
     *     After a bare echo that is nothing
     * @return all that was heard, less the first copy of the request, which counts as the adapter's
     *     echo. It may hold stray bytes and others' late replies, and is empty or cut short after a
     *     time-out
     * @throws TransportException with the cause and advice, if the port fails or the turn is over
     */
    byte[] exchange(byte[] request, Timing timing, Predicate<byte[]> complete)
        throws TransportException, InterruptedException;

    /**
     * When this request first went without a reply since that time, in anybody's turn. A driver
     * that has just started learns from it how old a late reply can be.
     */
    default OptionalLong unansweredNanos(byte[] request, long sinceNanos) {
      return OptionalLong.empty();
    }

    /** Closing twice is harmless. */
    @Override
    void close();
  }

  /**
   * The times of one exchange.
   *
   * @param gapNanos how long the line must have been quiet before the request
   * @param timeoutNanos from the request's end until the reply must have begun
   * @param replyBytes the reply's usual length. One that has begun gets time for twice as many
   */
  record Timing(long gapNanos, long timeoutNanos, int replyBytes) {}

  /** What a transport's check {@link bms.api.config.Review#states states} about its bus. */
  record Rate(int baud) {}
}
