package bms.core.runtime.recording;

import bms.api.pack.CycleRecorder;
import bms.api.pack.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Keeps a pack's latest steps. It works on its caller's thread, never the cycle's. */
final class StepRecorder implements CycleRecorder {
  /** Enough for a whole block at a simulation's step of 0.4 s or more. */
  private static final int MOST_UNWRITTEN_IN_SIMULATION = 310;

  private final StepQueue queue;
  private final int mostUnwritten;

  /** Oldest first, without a gap. The last one takes the steps. */
  private final List<StepBlock> blocks = new ArrayList<>();

  private long lastNanos;

  /** A simulation is short of time, and a gateway is short of memory. */
  StepRecorder(StepQueue queue, boolean simulatedTime) {
    this.queue = queue;
    mostUnwritten = simulatedTime ? MOST_UNWRITTEN_IN_SIMULATION : 0;
  }

  @Override
  public synchronized void keepFrom(long nanos) {
    try {
      queue.drainTo(this::add);
    } catch (RuntimeException e) {
      // The block now ends within a step. The next checkpoint begins anew.
      blocks.clear();
      throw e;
    }
    dropBefore(nanos, blocks);
  }

  private static void dropBefore(long nanos, List<StepBlock> blocks) {
    while (blocks.size() > 1 && blocks.get(1).start.nanos() - nanos < 0) {
      blocks.remove(0);
    }
  }

  private void add(Step step) {
    if (step instanceof Step.Checkpoint next) {
      if (next.continues() && !blocks.isEmpty()) {
        blocks.get(blocks.size() - 1).close();
      } else {
        blocks.clear();
      }
      blocks.add(new StepBlock(next, mostUnwritten));
    } else if (!blocks.isEmpty()) {
      blocks.get(blocks.size() - 1).add(step);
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
    if (blocks.isEmpty()
        || blocks.get(0).start.nanos() - tripNanos > 0
        || lastNanos - tripNanos < 0) {
      return Optional.empty();
    }
    List<StepBlock> needed = new ArrayList<>(blocks);
    dropBefore(fromNanos, needed);
    StateCopy state = needed.get(0).start.cycle();
    List<Supplier<byte[]>> steps = needed.stream().map(StepBlock::bytes).toList();
    Recording.Heading heading =
        new Recording.Heading(trip.name(), fromNanos, tripNanos, toNanos, trip.settings());
    return Optional.of(() -> bytes(heading, state, steps));
  }

  private static byte[] bytes(
      Recording.Heading heading, StateCopy state, List<Supplier<byte[]>> steps) {
    ValueWriter first = new ValueWriter().add(heading).add(state);
    List<byte[]> all = new ArrayList<>(List.of(Recording.compressed(first.written())));
    steps.forEach(block -> all.add(block.get()));
    return new Recording(all).bytes();
  }
}
