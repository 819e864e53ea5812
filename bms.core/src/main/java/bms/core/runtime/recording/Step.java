package bms.core.runtime.recording;

import bms.api.device.Reading;
import bms.core.CycleInput;
import bms.core.OperatorOrder;
import bms.core.fault.ActiveFault;
import bms.core.measure.RawReadings;
import bms.core.state.PackState;
import bms.core.state.SavedState;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One thing that is done to a pack's cycle. Nothing else changes what the cycle decides. */
sealed interface Step {
  /**
   * Where a replay can start.
   *
   * @param cycle a {@link StateCopy} of the cycle, with the pack's state
   * @param continues whether the steps before it were all recorded
   */
  record Checkpoint(StateCopy cycle, long nanos, boolean continues) implements Step {}

  /** Saved states from the disk. Each is a {@link StateCopy} until it is read back. */
  record Recall(List<?> states) implements Step {
    void applyTo(PackState state) {
      state.take(states.stream().map(SavedState.class::cast).toList());
    }
  }

  /** A battery has returned, and no other pack has changed its saved state. */
  record UnchangedRecall() implements Step {}

  /** Which line, devices and battery the pack has now. */
  record Follow(
      String line, List<String> devices, @Nullable Reading reading, boolean diskIsSound, long nanos)
      implements Step {
    void applyTo(PackState state) {
      state.followLine(line);
      state.follow(devices, reading, diskIsSound, nanos);
    }
  }

  record Validate(RawReadings raw, long nanos) implements Step {}

  record Run(CycleInput input) implements Step {}

  record Order(OperatorOrder order, String origin) implements Step {}

  /** No cycle could run, and the pack published this fault by itself. */
  record Failure(ActiveFault fault, long nanos) implements Step {}
}
