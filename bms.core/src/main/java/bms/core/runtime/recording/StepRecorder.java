package bms.core.runtime.recording;

import bms.api.pack.CycleRecorder;
import bms.api.pack.Snapshot;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Keeps a pack's latest steps as bytes. It works on its caller's thread, never the cycle's. */
final class StepRecorder implements CycleRecorder {
  /** The steps from one checkpoint to the next, compressed. */
  private record Block(Step.Checkpoint start, Supplier<byte[]> steps) {}

  private final StepQueue queue;
  private final List<Block> closed = new ArrayList<>();
  private Step.@Nullable Checkpoint start;
  private @Nullable ValueWriter open;
  private long lastNanos;

  StepRecorder(StepQueue queue) {
    this.queue = queue;
  }

  @Override
  public synchronized void keepFrom(long nanos) {
    try {
      queue.drainTo(this::add);
    } catch (RuntimeException e) {
      // The block now ends within a step. The next checkpoint begins anew.
      closed.clear();
      open = null;
      throw e;
    }
    while (!closed.isEmpty() && startOfBlock(1).nanos() - nanos < 0) {
      closed.remove(0);
    }
  }

  private Step.Checkpoint startOfBlock(int index) {
    return index < closed.size() || start == null ? closed.get(index).start() : start;
  }

  private void add(Step step) {
    if (step instanceof Step.Checkpoint next) {
      if (next.continues() && start != null && open != null) {
        byte[] steps = Recording.compressed(open.written());
        closed.add(new Block(start, () -> steps));
      } else {
        closed.clear();
      }
      start = next;
      open = new ValueWriter();
    } else if (open != null) {
      open.add(step);
      if (step instanceof Step.Run run) {
        lastNanos = run.input().nanos();
      } else if (step instanceof Step.Failure failure) {
        lastNanos = failure.nanos();
      }
    }
  }

  @Override
  public synchronized Optional<Supplier<byte[]>> around(
      Snapshot trip, long fromNanos, long toNanos) {
    long tripNanos = trip.timeNanos();
    if (start == null
        || open == null
        || startOfBlock(0).nanos() - tripNanos > 0
        || lastNanos - tripNanos < 0) {
      return Optional.empty();
    }
    ByteBuffer latest = open.written();
    List<Block> blocks = new ArrayList<>(closed);
    blocks.add(new Block(start, () -> Recording.compressed(latest)));
    while (blocks.size() > 1 && blocks.get(1).start().nanos() - fromNanos < 0) {
      blocks.remove(0);
    }
    Recording.Heading heading =
        new Recording.Heading(trip.name(), fromNanos, tripNanos, toNanos, trip.settings());
    return Optional.of(() -> bytes(heading, blocks));
  }

  private static byte[] bytes(Recording.Heading heading, List<Block> blocks) {
    ValueWriter first = new ValueWriter().add(heading).add(blocks.get(0).start().cycle());
    List<byte[]> all = new ArrayList<>(List.of(Recording.compressed(first.written())));
    blocks.forEach(block -> all.add(block.steps().get()));
    return new Recording(all).bytes();
  }
}
