package bms.core.switching;

import bms.api.Flow;
import bms.api.Words;
import bms.api.time.Clock;
import bms.core.config.OutputSettings;
import bms.core.fault.ActiveFault;
import bms.core.fault.FaultTable;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * Decides when contactors that opened for a trip in one direction may close again for the other,
 * without an operator. The tries are counted, and each doubles the pause before the next.
 */
final class AutoReclose {
  /** Contactors that stay closed for this long get their tries back. */
  private static final long PROVEN_NANOS = Clock.toNanos(3600);

  private static final double LONGEST_PAUSE_SECONDS = 3600;

  private int tries;
  private boolean trying;
  private OptionalLong openSinceNanos = OptionalLong.empty();
  private long lastOpenNanos;
  private Optional<ActiveFault> warning = Optional.empty();

  /**
   * Returns whether a try begins now.
   *
   * @param permitted the one direction that closing would serve, if only a try can close them
   * @param unsafe whether a small current the barred way has shown, or would go unseen
   */
  boolean isDue(
      boolean open, Optional<Flow> permitted, boolean unsafe, OutputSettings settings, long nanos) {
    warning = Optional.empty();
    if (!open) {
      openSinceNanos = OptionalLong.empty();
      tries = nanos - lastOpenNanos >= PROVEN_NANOS ? 0 : tries;
      return false;
    }
    lastOpenNanos = nanos;
    if (openSinceNanos.isEmpty()) {
      openSinceNanos = OptionalLong.of(nanos);
      trying = false;
    }
    if (permitted.isEmpty() || settings.recloseTries() == 0) {
      return false;
    }
    String purpose = "to " + Words.of(permitted.get());
    if (unsafe) {
      warning =
          Optional.of(
              FaultTable.RECLOSE_EXHAUSTED.raise(
                  "it does not close again "
                      + purpose
                      + ": a cell has gone further beyond its limit, or the current sensor is in"
                      + " doubt. Find the cause, and connect"));
      return false;
    }
    if (tries >= settings.recloseTries()) {
      warning =
          Optional.of(
              FaultTable.RECLOSE_EXHAUSTED.raise(
                  "it has used all %s tries to close again %s; find what ignores its limits, and connect"
                      .formatted(tries, purpose)));
      return false;
    }
    double pause = Math.min(LONGEST_PAUSE_SECONDS, settings.recloseSeconds() * Math.pow(2, tries));
    if (nanos - openSinceNanos.getAsLong() < Clock.toNanos(pause)) {
      warning =
          Optional.of(
              FaultTable.RECLOSE_PENDING.raise(
                  "it closes again %s after a pause of %s s; try %s of %s"
                      .formatted(purpose, Math.round(pause), tries + 1, settings.recloseTries())));
      return false;
    }
    tries++;
    trying = true;
    openSinceNanos = OptionalLong.of(nanos);
    return true;
  }

  /** Whether the present closing is one of its tries. */
  boolean isTrying() {
    return trying;
  }

  /** Counts a closing that a trip has cut short as a try. Returns false if none was left for it. */
  boolean countCutShort(OutputSettings settings) {
    return trying || tries++ < settings.recloseTries();
  }

  /** The warning that another try will follow, or that no try is left. */
  Optional<ActiveFault> warning() {
    return warning;
  }

  /** An operator has looked after the pack. */
  void reset() {
    tries = 0;
    trying = false;
  }
}
