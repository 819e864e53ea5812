package bms.core.runtime.recording;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The steps from one checkpoint to the next. Nearly every block is dropped unread, so a short one
 * may keep its steps as objects, and make its bytes only for a black box. That saves time and costs
 * memory. The bytes are the same either way.
 */
final class StepBlock {
  final Step.Checkpoint start;

  private final int mostUnwritten;
  private final List<Step> unwritten = new ArrayList<>();
  private @Nullable ValueWriter writer;
  private byte @Nullable [] compressed;

  StepBlock(Step.Checkpoint start, int mostUnwritten) {
    this.start = start;
    this.mostUnwritten = mostUnwritten;
  }

  void add(Step step) {
    if (writer != null) {
      writer.add(step);
      return;
    }
    unwritten.add(step);
    if (unwritten.size() > mostUnwritten) {
      writer = write(unwritten);
      unwritten.clear();
    }
  }

  /** After its last step. */
  void close() {
    if (writer != null) {
      compressed = Recording.compressed(writer.written());
      writer = null;
    }
  }

  /** Its steps so far, compressed. The supplier works on any thread, and at any later time. */
  Supplier<byte[]> bytes() {
    byte[] whole = compressed;
    if (whole != null) {
      return () -> whole;
    } else if (writer != null) {
      ByteBuffer written = writer.written();
      return () -> Recording.compressed(written);
    }
    List<Step> steps = List.copyOf(unwritten);
    return () -> Recording.compressed(write(steps).written());
  }

  private static ValueWriter write(List<Step> steps) {
    ValueWriter writer = new ValueWriter();
    steps.forEach(writer::add);
    return writer;
  }
}
