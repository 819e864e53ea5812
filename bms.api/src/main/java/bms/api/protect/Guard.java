package bms.api.protect;

import bms.api.Flow;
import bms.api.Level;
import bms.api.Named;
import bms.api.Value;
import bms.api.device.Reading;
import java.util.Objects;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * One more condition for a pack to run, for each pack that lists its name in {@code guards}. The
 * name is also the kind of its fault. The pack does the timing, the latching and the reporting.
 *
 * <p>Each such pack calls it once a cycle, on a thread of its own. A guard that throws, gives null
 * or takes over a second counts as {@link Finding#lost lost}. One that is not registered may stay
 * away for the pack's stale limit, so that it can be swapped.
 */
@ConsumerType
public interface Guard extends Named {
  /**
   * Judges the present, within milliseconds.
   *
   * @param reading the pack's last whole one within its stale limit; or else its latest, in which
   *     any value may be missing
   */
  Finding check(Reading reading);

  /** Its row of the fault table. */
  default Rule rule() {
    return Rule.DEFAULT;
  }

  /**
   * What follows from a finding that is not good.
   *
   * @param stops for a trip, at least one direction
   * @param delaySeconds how long a bad finding must last, up to {@link #LONGEST_DELAY_SECONDS}
   * @param latch whether the fault stays until a reset; only a trip can
   */
  record Rule(Level level, Flow stops, double delaySeconds, boolean latch) {
    public static final int LONGEST_DELAY_SECONDS = 600;

    /** Trips both directions at once, and latches. */
    public static final Rule DEFAULT = new Rule(Level.TRIP, Flow.BOTH, 0, true);

    public Rule {
      Objects.requireNonNull(level);
      Objects.requireNonNull(stops);
      if (!(delaySeconds >= 0 && delaySeconds <= LONGEST_DELAY_SECONDS)) {
        throw new IllegalArgumentException("a delay has 0 to " + LONGEST_DELAY_SECONDS + " s");
      } else if (level == Level.TRIP ? stops == Flow.NONE : latch) {
        throw new IllegalArgumentException("a trip must stop something, and only a trip latches");
      }
    }
  }

  /** The kinds of finding. */
  enum State {
    GOOD,
    BAD,
    /** The guard cannot tell. That counts as a bad finding, without the delay. */
    LOST
  }

  /**
   * What one check found.
   *
   * @param message one line for people; empty when all is well
   * @param value what was measured, if anything was
   */
  record Finding(State state, String message, Value value) {
    public static final Finding GOOD = new Finding(State.GOOD, "", Value.NOT_OFFERED);

    public Finding {
      Objects.requireNonNull(state);
      Objects.requireNonNull(message);
      Objects.requireNonNull(value);
    }

    public static Finding bad(String message) {
      return new Finding(State.BAD, message, Value.NOT_OFFERED);
    }

    public static Finding lost(String message) {
      return new Finding(State.LOST, message, Value.NOT_OFFERED);
    }
  }
}
