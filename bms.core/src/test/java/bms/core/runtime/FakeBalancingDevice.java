package bms.core.runtime;

import bms.api.device.Balancing;
import bms.api.time.Clock;
import java.util.Set;

/** A {@link FakeDevice} that bleeds every cell that it is asked to. */
final class FakeBalancingDevice extends FakeDevice implements Balancing {
  volatile Set<Integer> bled = Set.of();

  FakeBalancingDevice(Clock clock) {
    super(clock);
  }

  @Override
  public Set<Integer> balance(Set<Integer> wanted) {
    bled = Set.copyOf(wanted);
    return bled;
  }
}
