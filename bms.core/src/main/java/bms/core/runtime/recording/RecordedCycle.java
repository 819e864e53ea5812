package bms.core.runtime.recording;

import bms.api.device.Reading;
import bms.api.pack.CycleRecorder;
import bms.api.pack.Snapshot;
import bms.core.Cycle;
import bms.core.CycleInput;
import bms.core.CycleResult;
import bms.core.OperatorRequests;
import bms.core.PackMode;
import bms.core.bank.JoinCheck;
import bms.core.config.PackSettings;
import bms.core.fault.ActiveFault;
import bms.core.measure.RawReadings;
import bms.core.snapshot.PackSnapshot;
import bms.core.state.PackState;
import bms.core.state.SavedState;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The only way to a running pack's {@link Cycle}, so that all which it is given is recorded. The
 * caller holds the cycle's lock, except for {@link #failed}.
 */
public final class RecordedCycle {
  private final Cycle cycle;
  private final StepQueue steps;
  private final CycleRecorder recorder;

  public RecordedCycle(
      PackSettings settings, PackState state, PackMode mode, long nanos, boolean simulatedTime) {
    cycle = new Cycle(settings, state, mode, nanos);
    steps = new StepQueue(cycle, settings.name(), mode != PackMode.ON_DEMAND);
    recorder = new StepRecorder(steps, simulatedTime);
  }

  /** Gives each snapshot the recorder on its way to the listeners. */
  public Consumer<PackSnapshot> forListeners(Consumer<Snapshot> listeners) {
    return snapshot -> listeners.accept(snapshot.recordedBy(recorder));
  }

  /** See {@link PackState#take}. */
  public void recall(List<SavedState> read, long nanos) {
    steps.add(
        () ->
            cycle.state.findsUnchanged(read)
                ? new Step.UnchangedRecall()
                : new Step.Recall(read.stream().map(StateCopy::of).toList()),
        nanos);
    cycle.state.take(read);
  }

  /** See {@link PackState#followLine} and {@link PackState#follow}. */
  public void follow(
      String line,
      List<String> devices,
      @Nullable Reading reading,
      boolean diskIsSound,
      long nanos) {
    Step.Follow step = new Step.Follow(line, devices, reading, diskIsSound, nanos);
    steps.add(() -> step, nanos);
    step.applyTo(cycle.state);
  }

  public Cycle.Validated validate(RawReadings raw, long nanos) {
    steps.add(() -> new Step.Validate(raw, nanos), nanos);
    return cycle.validate(raw, nanos);
  }

  public CycleResult run(CycleInput input) {
    steps.add(() -> new Step.Run(input), input.nanos());
    return cycle.run(input);
  }

  public OperatorRequests requests(String origin, long nanos) {
    return new OperatorRequests(
        cycle, origin, order -> steps.add(() -> new Step.Order(order, origin), nanos));
  }

  /** See {@link PackSnapshot#failed}. */
  public PackSnapshot failed(PackSnapshot last, ActiveFault fault, long nanos, Instant wallTime) {
    steps.addUnlocked(new Step.Failure(fault, nanos));
    return last.failed(fault, nanos, wallTime);
  }

  public JoinCheck join() {
    return cycle.join();
  }

  public List<Integer> balancingCandidates() {
    return cycle.balancingCandidates();
  }
}
