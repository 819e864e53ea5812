package bms.transport.sim.ps810.config;

import java.util.Optional;
import java.util.function.ToIntFunction;

/**
 * A trigger group. It stays set until its reset condition holds. Without a reset condition, it is
 * set only while its own condition holds.
 */
public record TriggerGroup(Condition set, Optional<Condition> reset) {
  /** Returns whether it is set now. If both conditions hold, it is. */
  public boolean next(boolean wasSet, ToIntFunction<String> values) {
    return set.holds(values) || (wasSet && reset.isPresent() && !reset.get().holds(values));
  }
}
