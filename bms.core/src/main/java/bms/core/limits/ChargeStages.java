package bms.core.limits;

import bms.api.pack.Charging.Stage;
import bms.core.config.ChargeSettings;
import bms.core.state.ChargeState;
import java.util.Locale;
import java.util.Optional;

/** Moves a battery through bulk, absorption and float. A missing value changes no stage. */
final class ChargeStages {
  /** A cell this near to the charge voltage is at it: inverters measure to about half a percent. */
  private static final double TOP_VOLTS = 0.02;

  /** The same for float, where on LFP a few millivolts are much charge. */
  private static final double FLOAT_VOLTS = 0.005;

  /** A resting cell this far below float is not full, whatever has been counted. */
  private static final double SAG_VOLTS = 0.1;

  /** Under a day, so that tomorrow's sun finds the full charge due. */
  private static final double BALANCE_AGAIN_SECONDS = 20 * 3600;

  private static final double DAY_SECONDS = 86_400;

  private final SteadyCondition atTop = new SteadyCondition();
  private final SteadyCondition complete = new SteadyCondition();
  private final SteadyCondition sagging = new SteadyCondition();

  static boolean isFullChargeDue(ChargeState state, ChargeSettings settings) {
    return settings.fullChargeDays() > 0
        && state.sinceFullSeconds
            >= (state.balancingUnfinished
                ? BALANCE_AGAIN_SECONDS
                : settings.fullChargeDays() * DAY_SECONDS);
  }

  /** The voltage for each cell in float, which is on its way down at first. */
  static double floatCellVolts(ChargeState state, ChargeSettings settings) {
    double step = Math.max(0, state.stepFromCellVolts - settings.floatCellVolts());
    return settings.floatCellVolts() + step * (1 - state.steppedShare);
  }

  /** Returns why the stage has changed, if it has. */
  Optional<String> follow(
      ChargeState state, ChargeSettings settings, ChargeInput in, double seconds) {
    // A charge voltage that something else holds far below float is no absorption voltage.
    boolean top =
        in.mayCharge()
            && in.cellVolts() >= in.topCellVolts() - TOP_VOLTS
            && !(in.topCellVolts() < settings.floatCellVolts() - SAG_VOLTS);
    boolean reached = atTop.follow(top && state.stage == Stage.BULK, seconds);
    boolean done =
        complete.follow(top && state.stage == Stage.ABSORPTION && isFull(settings, in), seconds);
    boolean sagged =
        sagging.follow(
            state.stage != Stage.BULK
                && in.cellVolts()
                    < Math.min(settings.floatCellVolts(), in.topCellVolts()) - SAG_VOLTS
                && !in.discharges(settings.tailPercent()),
            seconds);
    countDrawn(state, in, top || isFloating(state, settings, in), seconds);

    if (state.stage == Stage.BULK) {
      state.absorbedSeconds = 0;
      return reached
          ? enter(state, Stage.ABSORPTION, "the charge voltage is reached")
          : Optional.empty();
    }
    Optional<String> rebulk = reasonForBulk(state, settings, in, sagged);
    if (rebulk.isPresent()) {
      return enter(state, Stage.BULK, rebulk.get());
    } else if (state.stage == Stage.FLOAT) {
      stepDown(state, settings, in, seconds);
      return Optional.empty();
    }
    state.absorbedSeconds += top ? seconds : 0;
    return done || (top && state.absorbedSeconds >= settings.absorptionSeconds())
        ? endAbsorption(state, settings, in, done)
        : Optional.empty();
  }

  private static boolean isFull(ChargeSettings settings, ChargeInput in) {
    return in.hasTapered(settings.tailPercent())
        && in.spreadVolts() <= settings.absorptionSpreadVolts()
        && !in.isBleeding();
  }

  private static boolean isFloating(ChargeState state, ChargeSettings settings, ChargeInput in) {
    return state.stage == Stage.FLOAT
        && in.cellVolts() >= settings.floatCellVolts() - FLOAT_VOLTS
        && in.hasTapered(settings.tailPercent());
  }

  /**
   * Charge drawn during the step down to the float voltage does not count towards a new bulk
   * charge.
   */
  private static void countDrawn(ChargeState state, ChargeInput in, boolean held, double seconds) {
    double charged = in.percentPerHour() * seconds / 3600;
    if (held) {
      state.drawnPercent = 0;
      state.heldSocPercent = in.socPercent();
    } else if (Double.isFinite(charged)) {
      state.drawnPercent = Math.max(0, state.drawnPercent - charged);
    }
  }

  /** The gauge also knows of charge that left while the gateway was down. */
  private static Optional<String> reasonForBulk(
      ChargeState state, ChargeSettings settings, ChargeInput in, boolean sagged) {
    if (state.drawnPercent >= settings.rebulkPercent()
        || state.heldSocPercent - in.socPercent() >= settings.rebulkPercent()) {
      return Optional.of(text("%.0f %% of the charge has been taken", settings.rebulkPercent()));
    } else if (sagged) {
      return Optional.of(text("the cells are down to %.3f V", in.cellVolts()));
    } else if (state.stage == Stage.FLOAT && isFullChargeDue(state, settings)) {
      return Optional.of(
          state.balancingUnfinished
              ? "balancing needs more time"
              : text("it was last full %.0f days ago", state.sinceFullSeconds / DAY_SECONDS));
    }
    return Optional.empty();
  }

  /**
   * Some inverters discharge a battery that is above the charge voltage. The step waits while one
   * does, which keeps that current near the tail current.
   */
  private static void stepDown(
      ChargeState state, ChargeSettings settings, ChargeInput in, double seconds) {
    boolean dumping =
        in.cellVolts() >= floatCellVolts(state, settings) - FLOAT_VOLTS
            && in.discharges(settings.tailPercent());
    if (settings.stepDownSeconds() == 0) {
      state.steppedShare = 1;
    } else if (!dumping && !Double.isNaN(in.cellVolts())) {
      state.steppedShare = Math.min(1, state.steppedShare + seconds / settings.stepDownSeconds());
    }
  }

  private static Optional<String> endAbsorption(
      ChargeState state, ChargeSettings settings, ChargeInput in, boolean done) {
    state.sinceFullSeconds = 0;
    state.balancingUnfinished =
        in.isBleeding() && in.spreadVolts() > settings.absorptionSpreadVolts();
    state.stepFromCellVolts = in.topCellVolts();
    state.steppedShare = 0;
    String minutes = text("%.0f min", state.absorbedSeconds / 60);
    String spread =
        in.spreadVolts() > 0 ? text(", with cells %.0f mV apart", 1000 * in.spreadVolts()) : "";
    return enter(
        state,
        Stage.FLOAT,
        (done ? "full after " : "absorption timed out after ") + minutes + spread);
  }

  private static Optional<String> enter(ChargeState state, Stage stage, String why) {
    state.stage = stage;
    return Optional.of(why);
  }

  private static String text(String format, double number) {
    return String.format(Locale.ROOT, format, number);
  }
}
