package bms.can.battery.decode;

import bms.api.Fault;
import bms.api.Flow;
import bms.api.Value;
import java.util.List;

/**
 * A frame or a signal that carries alarms. Those that it raised last stand until it clears them.
 */
public final class AlarmSource {
  private final LatestValue latest;
  private final Flow guards;
  private List<Fault> raised = List.of();

  /**
   * {@code guards} are the directions that its alarms can stop, and that stop if it goes missing.
   */
  public AlarmSource(String source, boolean expected, Flow guards) {
    latest = new LatestValue(source, expected);
    this.guards = guards;
  }

  public void set(long nanos, List<Fault> faults) {
    raised = faults;
    latest.set(nanos, Value.of(faults.size()));
  }

  /** Its value is the number of alarms. */
  public LatestValue latest() {
    return latest;
  }

  public Flow guards() {
    return guards;
  }

  public List<Fault> raised() {
    return raised;
  }
}
