package bms.core.protect;

import bms.api.Fault;
import bms.api.Level;
import bms.core.fault.ActiveFault;
import bms.core.fault.FaultRule;
import bms.core.fault.FaultTable;
import bms.core.state.SavedState;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The message of a latch: what happened, and whether a reset would work. */
public final class LatchMessages {
  private LatchMessages() {}

  /**
   * The latch as a snapshot shows it. It takes the place of the live fault, whose new culprits stay
   * events.
   *
   * @param obstacle why a reset would be refused now
   */
  public static ActiveFault shown(
      ActiveFault latch, @Nullable ActiveFault live, Optional<String> obstacle) {
    Fault saved = latch.fault();
    String cause = SavedState.unlatched(saved.message());
    String past =
        (latch.rule().release() == FaultRule.Release.HYSTERESIS
                ? ThresholdMonitor.inThePast(cause)
                : latch.is(FaultTable.SAVED_STATE) ? cause : "at the trip: " + cause)
            + SavedState.LATCHED;
    String reset =
        obstacle.map(why -> ", which is refused while " + why).orElse(", which would work now");
    Fault shown =
        new Fault(
            saved.kind(), Level.TRIP, saved.cell(), past + reset, saved.stops(), saved.value());
    ActiveFault alone =
        new ActiveFault(latch.key(), latch.rule(), shown, saved, 0, obstacle.isEmpty());
    if (live == null) {
      return alone;
    } else if (live.culprit() == 0 || !live.isTrip()) {
      return alone.merge(live);
    }
    Fault announced =
        saved.message().startsWith(live.announced().message()) ? saved : live.announced();
    return new ActiveFault(
        latch.key(), latch.rule(), shown, announced, live.culprit(), obstacle.isEmpty());
  }
}
