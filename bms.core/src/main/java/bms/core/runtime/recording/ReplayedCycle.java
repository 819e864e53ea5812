package bms.core.runtime.recording;

import bms.api.FailureException;
import bms.core.Cycle;
import bms.core.CycleInput;
import bms.core.CycleResult;
import bms.core.OperatorRequests;
import bms.core.config.PackSettings;
import bms.core.measure.RawReadings;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Does to a restored cycle what {@link RecordedCycle} did to the running one.
 *
 * @param limits those that replace the recorded ones, if any
 */
record ReplayedCycle(Cycle cycle, @Nullable PackSettings limits) {
  /** Returns what a cycle decided, if the step was one. */
  Optional<CycleResult> take(Step step) {
    try {
      if (step instanceof Step.Recall recall) {
        recall.applyTo(cycle.state);
      } else if (step instanceof Step.UnchangedRecall) {
        cycle.state.takeUnchanged();
      } else if (step instanceof Step.Follow follow) {
        follow.applyTo(cycle.state);
        cycle.state.due(follow.nanos());
      } else if (step instanceof Step.Validate validate) {
        cycle.validate(limited(validate.raw()), validate.nanos());
      } else if (step instanceof Step.Order order) {
        order.order().giveTo(new OperatorRequests(cycle, order.origin(), any -> {}));
      } else if (step instanceof Step.Run run) {
        return Optional.of(cycle.run(limited(run.input())));
      }
    } catch (FailureException | RuntimeException e) {
      // A running pack goes on too: it refuses the order, or its next step has cycle-failed.
    }
    return Optional.empty();
  }

  private CycleInput limited(CycleInput in) {
    return new CycleInput(
        in.nanos(),
        in.wallTime(),
        limited(in.raw()),
        in.measurements(),
        in.lines(),
        in.notes(),
        in.soundWires(),
        in.plugins(),
        in.bank());
  }

  private RawReadings limited(RawReadings raw) {
    return limits == null
        ? raw
        : new RawReadings(
            raw.settings().withLimitsOf(limits),
            raw.timing(),
            raw.reading(),
            raw.health(),
            raw.abilities(),
            raw.amperes(),
            raw.amperesNanos(),
            raw.linkVolts(),
            raw.simulated());
  }
}
