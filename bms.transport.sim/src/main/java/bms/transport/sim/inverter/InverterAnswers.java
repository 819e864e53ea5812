package bms.transport.sim.inverter;

import bms.api.transport.CanBus.Received;
import bms.api.transport.CanFrame;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Supplier;

/** The frames that an inverter sends. Times are the clock's. Not safe on several threads. */
public final class InverterAnswers {
  private static final CanFrame ALIVE = new CanFrame(0x305, new byte[8]);
  private static final CanFrame NAME =
      new CanFrame(0x307, HexFormat.of().parseHex("1234567856494300"));
  private static final long SECOND_NANOS = 1_000_000_000;

  /** Users report pauses of over 5 s, but not how often they come, so the interval is a guess. */
  private static final int PAUSE_SECONDS = 6;

  private static final int PAUSE_EVERY_SECONDS = 600;
  private static final int MOST_KEPT = 100;

  private final InverterFamily family;
  private final long startNanos;
  private final Deque<Received> replies = new ArrayDeque<>();
  private long dueNanos;

  /** What it measures at its terminals. Positive current charges. */
  public record Measured(double volts, double amperes, double celsius, double socPercent) {}

  public InverterAnswers(InverterFamily family, long nanos) {
    this.family = family;
    startNanos = nanos;
    dueNanos = nanos + SECOND_NANOS;
  }

  public void hear(CanFrame frame, long nanos) {
    long second = (nanos - startNanos) / SECOND_NANOS % PAUSE_EVERY_SECONDS;
    if (family.has(Quirk.ANSWERS_ONLY)
        && frame.id() == 0x356
        && second < PAUSE_EVERY_SECONDS - PAUSE_SECONDS) {
      if (replies.size() == MOST_KEPT) {
        replies.removeFirst();
      }
      replies.add(new Received(nanos, ALIVE));
    }
  }

  /**
   * The frames sent since the last call, about 100 at most. With a long step, one comes in each
   * step.
   */
  public List<Received> take(long nanos, long stepNanos, Supplier<Measured> measured) {
    List<Received> frames = new ArrayList<>(replies);
    replies.clear();
    if (family.has(Quirk.ANSWERS_ONLY) || dueNanos > nanos) {
      return frames;
    }
    long period = Math.max(SECOND_NANOS, stepNanos);
    dueNanos += Math.max(0, (nanos - dueNanos) / period - MOST_KEPT) * period;
    CanFrame alive = family.has(Quirk.SENDS_MEASUREMENTS) ? frameOf(measured.get()) : ALIVE;
    for (; dueNanos <= nanos; dueNanos += period) {
      frames.add(new Received(dueNanos, alive));
      if (family.has(Quirk.SENDS_ITS_NAME)) {
        frames.add(new Received(dueNanos, NAME));
      }
    }
    return frames;
  }

  /** SMA counts a charging current as negative. */
  private static CanFrame frameOf(Measured now) {
    ByteBuffer data = ByteBuffer.allocate(8).order(ByteOrder.LITTLE_ENDIAN);
    for (double value : List.of(now.volts(), -now.amperes(), now.celsius(), now.socPercent())) {
      data.putShort((short) Math.round(10 * value));
    }
    return new CanFrame(ALIVE.id(), data.array());
  }
}
