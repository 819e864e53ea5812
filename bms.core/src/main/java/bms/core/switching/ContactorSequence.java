package bms.core.switching;

import bms.api.Value;
import bms.api.time.Clock;
import bms.core.config.OutputSettings;
import bms.core.fault.ActiveFault;
import bms.core.fault.FaultTable;
import bms.core.protect.Debounce;
import java.util.Locale;
import java.util.Optional;

/**
 * The negative contactor if there is one, then the precharge, then the main contactor. They open
 * together, so that a welded pole leaves the other to break. One path carries both directions.
 */
public final class ContactorSequence {
  /** The shortest precharge, even if the sensor shows the link charged: the sensor may be stuck. */
  private static final long LEAST_PRECHARGE_NANOS = Clock.toNanos(0.5);

  /** It lets the precharge resistor cool. */
  private static final long PAUSE_NANOS = Clock.toNanos(5);

  /** After the contactor has stayed closed for this long, the count of tries starts again. */
  private static final long PROVEN_NANOS = Clock.toNanos(60);

  private enum Phase {
    OPEN,
    /** The negative contactor alone is ordered to close. */
    NEGATIVE,
    PRECHARGING,
    /** The main contactor is ordered to close, and the precharge still carries. */
    CLOSING,
    CLOSED
  }

  /**
   * The contactors' inputs for one cycle.
   *
   * @param feedback empty if no line gives it
   * @param negativeFeedback empty if there is no negative contactor
   * @param current whether one flows, either way
   * @param sound whether every cell is read, and none is about to trip
   */
  record Signs(
      Optional<Boolean> feedback,
      Optional<Boolean> negativeFeedback,
      Value packVolts,
      Value linkVolts,
      boolean current,
      boolean sound) {}

  private final Debounce weld = new Debounce();
  private Phase phase = Phase.OPEN;
  private long sinceNanos;
  private int failures;
  private boolean pausing;
  private boolean weldSigns;
  private String weldSign = "";

  /**
   * Whether the link has differed from the pack since the contactor last was, or looked, closed.
   */
  private boolean linkWasApart;

  /** The first sign of a weld may be from before the contactor was ordered open. */
  private boolean weldSuspected;

  private String failure = "";

  boolean main() {
    return phase == Phase.CLOSING || phase == Phase.CLOSED;
  }

  boolean precharge() {
    return phase == Phase.PRECHARGING || phase == Phase.CLOSING;
  }

  boolean negative() {
    return phase != Phase.OPEN;
  }

  /** Whether it is on its way from open to closed. */
  boolean isClosing() {
    return !isOpen() && !isClosed();
  }

  boolean isClosed() {
    return phase == Phase.CLOSED;
  }

  boolean isOpen() {
    return phase == Phase.OPEN;
  }

  /**
   * Why the contactor is not known to be open. A live link alone is no fault, since another string
   * or an inverter may hold the link, but it does not prove the contactor open either.
   */
  Optional<String> weldDoubt(OutputSettings settings) {
    if (weldSigns) {
      return Optional.of("it still looks closed");
    }
    return settings.feedback().isEmpty() && !settings.linkSensor().isEmpty() && !linkWasApart
        ? Optional.of("the link has not been seen to differ from the pack's voltage")
        : Optional.empty();
  }

  /** Why the last try failed, while another is to come. */
  Optional<String> failure() {
    return Optional.of(failure).filter(why -> failures > 0 && phase != Phase.CLOSED);
  }

  void open() {
    phase = Phase.OPEN;
  }

  void reset() {
    failures = 0;
    weld.clear();
  }

  /** Moves towards closed if that is wanted. Returns a fault that must latch. */
  Optional<ActiveFault> step(boolean close, Signs signs, OutputSettings settings, long nanos) {
    if (!close) {
      open();
    }
    boolean before = weldSigns;
    weldSign = weldSign(signs);
    weldSigns = !weldSign.isEmpty();
    weldSuspected = before && weldSigns;
    linkWasApart = !main() && !weldSigns && (linkWasApart || isApart(signs, settings));
    if (weld.lasts(weldSigns, nanos, settings.feedbackNanos())) {
      open();
      return Optional.of(weld());
    }
    Optional<String> setback = close ? advance(signs, settings, nanos) : Optional.empty();
    if (setback.isEmpty()) {
      return Optional.empty();
    }
    failure = setback.get();
    pausing = true;
    enter(Phase.OPEN, nanos);
    return ++failures < settings.tries()
        ? Optional.empty()
        : Optional.of(FaultTable.PRECHARGE_FAILED.raise(failure + "; tries: " + failures));
  }

  /** The weld whose delay is running, if one is. */
  Optional<ActiveFault> comingWeld() {
    return weldSuspected ? Optional.of(weld()) : Optional.empty();
  }

  private ActiveFault weld() {
    return FaultTable.WELDED_CONTACTOR.raise(weldSign);
  }

  /** What shows a pole closed that is ordered open; empty if nothing does. */
  private String weldSign(Signs signs) {
    boolean positive = !main() && signs.feedback().orElse(isOpen() && signs.current());
    boolean negative = !negative() && signs.negativeFeedback().orElse(false);
    if (positive && negative) {
      return "both contactors report closed, though they are ordered open";
    } else if (negative) {
      return "the negative contactor reports closed, though it is ordered open";
    } else if (positive) {
      return (signs.feedback().isEmpty() ? "current flows" : "the main contactor reports closed")
          + ", though it is ordered open";
    }
    // Contacts that the feedback does not show, such as those of the precharge.
    return phase == Phase.NEGATIVE && signs.negativeFeedback().orElse(false) && signs.current()
        ? "current flows through the positive pole, though it is ordered open"
        : "";
  }

  private Optional<String> advance(Signs signs, OutputSettings settings, long nanos) {
    long elapsed = nanos - sinceNanos;
    boolean negativeClosed = signs.negativeFeedback().orElse(true);
    if (!negativeClosed && (precharge() || main())) {
      return Optional.of("the negative contactor dropped out");
    }
    switch (phase) {
      case OPEN -> {
        pausing &= elapsed < PAUSE_NANOS;
        if (signs.sound() && !pausing && !weldSigns) {
          linkWasApart = isApart(signs, settings);
          enter(settings.negative().isEmpty() ? Phase.PRECHARGING : Phase.NEGATIVE, nanos);
        }
      }
      case NEGATIVE -> {
        if (negativeClosed && !weldSigns) {
          enter(Phase.PRECHARGING, nanos);
        } else if (!negativeClosed && elapsed >= settings.feedbackNanos()) {
          return Optional.of("the negative contactor did not close");
        }
      }
      case PRECHARGING -> {
        boolean done =
            (settings.linkSensor().isEmpty() || isLevel(signs, settings))
                && elapsed >= leastNanos(settings);
        // Once the main contactor is ordered closed, its weld can no longer be seen.
        if (done && signs.sound() && !weldSigns) {
          enter(Phase.CLOSING, nanos);
        } else if (elapsed >= settings.prechargeNanos() + (done ? settings.feedbackNanos() : 0)) {
          return Optional.of(
              done ? "the pack was not read whole at the end of the precharge" : shortfall(signs));
        }
      }
      case CLOSING -> {
        if (signs.feedback().orElse(elapsed >= settings.feedbackNanos())) {
          enter(Phase.CLOSED, nanos);
        } else if (elapsed >= settings.feedbackNanos()) {
          return Optional.of("the main contactor did not close");
        }
      }
      case CLOSED -> {
        failures = elapsed >= PROVEN_NANOS ? 0 : failures;
        if (!signs.feedback().orElse(true)) {
          return Optional.of("the main contactor dropped out");
        }
      }
    }
    return Optional.empty();
  }

  /**
   * A sensor that never showed the link differing from the pack may be stuck, so it does not
   * shorten the precharge.
   */
  private long leastNanos(OutputSettings settings) {
    if (settings.precharge().isEmpty()) {
      return 0;
    }
    return linkWasApart
        ? Math.min(LEAST_PRECHARGE_NANOS, settings.prechargeNanos())
        : settings.prechargeNanos();
  }

  private static boolean isApart(Signs signs, OutputSettings settings) {
    return signs.packVolts().isValid() && signs.linkVolts().isValid() && !isLevel(signs, settings);
  }

  /** A link above the pack, as behind another string, is no safer to close on than one below. */
  private static boolean isLevel(Signs signs, OutputSettings settings) {
    return signs.packVolts().isValid()
        && signs.linkVolts().isValid()
        && Math.abs(signs.packVolts().get() - signs.linkVolts().get())
            <= (1 - settings.prechargeShare()) * signs.packVolts().get();
  }

  private static String shortfall(Signs signs) {
    return signs.packVolts().isValid() && signs.linkVolts().isValid()
        ? String.format(
            Locale.ROOT,
            "the precharge timed out with the link at %.1f V and the pack at %.1f V",
            signs.linkVolts().get(),
            signs.packVolts().get())
        : "the precharge timed out without a reading of the link or the pack";
  }

  private void enter(Phase next, long nanos) {
    phase = next;
    sinceNanos = nanos;
  }
}
