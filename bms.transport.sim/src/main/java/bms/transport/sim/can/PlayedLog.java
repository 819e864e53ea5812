package bms.transport.sim.can;

import bms.api.BadInputException;
import bms.api.Words;
import bms.api.log.CanLogs;
import bms.api.transport.CanBus.Received;
import bms.api.transport.CanFrame;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.ObjLongConsumer;

/** A candump log, packed in memory so that playing it never waits for a disk. */
final class PlayedLog {
  static final int MOST_FRAMES = 1_000_000;

  /** A frame is its time, its identifier, its length and eight bytes. */
  private static final int FRAME_BYTES = 21;

  private static final int ID_AT = 8;
  private static final int LENGTH_AT = 12;
  private static final int DATA_AT = 13;
  private static final long USUAL_PERIOD_NANOS = 1_000_000_000;
  private static final long LEAST_GAP_NANOS = 1_000_000;

  private final ByteBuffer frames;
  private final int count;
  private final boolean repeat;
  private final long lapNanos;

  /** The number of the next frame. It goes on counting when the log repeats. */
  private long next;

  private PlayedLog(ByteBuffer frames, boolean repeat) {
    this.frames = frames;
    this.repeat = repeat;
    count = frames.position() / FRAME_BYTES;
    lapNanos = lapNanos();
  }

  static PlayedLog read(CanLogs logs, Path file, boolean repeat) throws BadInputException {
    String name = Words.printable(file.toString());
    ByteBuffer packed = ByteBuffer.allocate(1000 * FRAME_BYTES);
    try (CanLogs.Frames log = logs.open(file)) {
      for (Optional<Received> it = log.next(); it.isPresent(); it = log.next()) {
        if (packed.position() == MOST_FRAMES * FRAME_BYTES) {
          throw new BadInputException(
              name + " has over " + MOST_FRAMES + " frames; cut it, or filter it with grep");
        } else if (!packed.hasRemaining()) {
          packed = ByteBuffer.allocate(packed.capacity() * 2).put(packed.flip());
        }
        CanFrame frame = it.get().frame();
        packed.putLong(it.get().timeNanos()).putInt(frame.id()).put((byte) frame.length());
        packed.put(frame.data()).position(packed.position() + CanFrame.LONGEST - frame.length());
      }
    }
    if (packed.position() == 0) {
      throw new BadInputException(name + " has no data frame; record one with candump -L");
    }
    return new PlayedLog(packed, repeat);
  }

  int count() {
    return count;
  }

  boolean hasEnded() {
    return !repeat && next >= count;
  }

  /** Hands over each frame up to this time of the log, with its own time. */
  void playTo(long nanos, ObjLongConsumer<CanFrame> receiver) {
    for (; !hasEnded() && dueNanos() <= nanos; next++) {
      int at = (int) (next % count) * FRAME_BYTES;
      byte[] data = new byte[frames.get(at + LENGTH_AT)];
      frames.get(at + DATA_AT, data);
      receiver.accept(new CanFrame(frames.getInt(at + ID_AT), data), dueNanos());
    }
  }

  /** Passes over the frames that nobody hears. */
  void skipTo(long nanos) {
    next = Math.max(next, nanos / lapNanos * count);
    while (!hasEnded() && dueNanos() <= nanos) {
      next++;
    }
  }

  private long dueNanos() {
    return next / count * lapNanos + nanosOf((int) (next % count));
  }

  private long nanosOf(int index) {
    return frames.getLong(index * FRAME_BYTES);
  }

  /** The next lap begins when the first frame's identifier would have come again. */
  private long lapNanos() {
    int repeats = 0;
    long latest = 0;
    for (int i = 1; i < count; i++) {
      if (frames.getInt(i * FRAME_BYTES + ID_AT) == frames.getInt(ID_AT)) {
        repeats++;
        latest = nanosOf(i);
      }
    }
    long period = latest == 0 ? USUAL_PERIOD_NANOS : latest / repeats;
    return Math.max(latest + period, nanosOf(count - 1) + LEAST_GAP_NANOS);
  }
}
