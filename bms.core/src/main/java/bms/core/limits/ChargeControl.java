package bms.core.limits;

import bms.api.Value;
import bms.api.Words;
import bms.api.pack.Charging;
import bms.api.pack.Charging.Stage;
import bms.api.pack.Limits.Limit;
import bms.api.time.Clock;
import bms.core.config.ChargeSettings;
import bms.core.state.ChargeState;
import bms.core.state.SavedState;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The charge stage, the window for the state of charge and the request, of a pack or a bank. */
public final class ChargeControl {
  /** How long a current takes to return once the window lets it. */
  private static final double RISE_SECONDS = 10;

  private @Nullable ChargeState followed;
  private ChargeStages stages = new ChargeStages();
  private ChargeRequest request = new ChargeRequest();
  private Downtime downtime = new Downtime(Double.NaN);
  private ChargeOrder last = ChargeOrder.NONE;
  private long lastNanos;

  /**
   * One step.
   *
   * @param saved whose charge state this changes; another is another battery's, or was just read
   * @param events takes the kind and the message of each change, after which the state is worth
   *     saving at once
   */
  public ChargeOrder run(
      SavedState saved,
      ChargeSettings settings,
      Supplier<ChargeInput> input,
      BiConsumer<String, String> events) {
    if (!settings.isOn()) {
      // If charge stages are turned on again, they must not resume an old stage.
      saved.charge = Double.isNaN(saved.charge.wallSeconds) ? saved.charge : new ChargeState();
      last = ChargeOrder.NONE;
      return last;
    }
    ChargeState state = saved.charge;
    ChargeInput in = input.get();
    if (!state.equals(followed)) {
      followed = state;
      stages = new ChargeStages();
      request = new ChargeRequest();
      downtime = new Downtime(state.wallSeconds);
      lastNanos = in.nanos();
    }
    double seconds = Math.max(0, Clock.toSeconds(in.nanos() - lastNanos));
    lastNanos = in.nanos();
    boolean due = followStage(state, settings, in, seconds, events);
    followWindow(state, settings, in, due, events);
    boolean requested = state.requested;
    request.follow(state, settings, in, seconds);
    if (requested != state.requested) {
      events.accept(
          "charge-request", (requested ? "no longer: " : "") + "nearly empty, and asks for charge");
    }
    last =
        new ChargeOrder(
            new Charging(
                settings.hasStages() ? Optional.of(state.stage) : Optional.empty(),
                state.requested,
                due),
            state.aboveWindow ? 0 : Math.min(1, last.chargeShare() + seconds / RISE_SECONDS),
            state.belowWindow ? 0 : Math.min(1, last.dischargeShare() + seconds / RISE_SECONDS),
            volts(state, settings, in, seconds));
    return last;
  }

  /** The order of the last step. */
  public ChargeOrder order() {
    return last;
  }

  /** Returns whether a full charge is due. */
  private boolean followStage(
      ChargeState state,
      ChargeSettings settings,
      ChargeInput in,
      double seconds,
      BiConsumer<String, String> events) {
    state.wallSeconds = in.wallTime().toEpochMilli() / 1e3;
    state.sinceFullSeconds += seconds + downtime.follow(state.wallSeconds, seconds);
    if (!settings.followsFullCharges()) {
      state.stage = Stage.BULK;
      return false;
    }
    Optional<String> change = stages.follow(state, settings, in, seconds);
    if (change.isPresent() && settings.hasStages()) {
      events.accept("charge-stage", Words.of(state.stage) + ": " + change.get());
    } else if (change.isPresent() && state.stage == Stage.FLOAT) {
      events.accept("full-charge", change.get());
    }
    return ChargeStages.isFullChargeDue(state, settings);
  }

  /** A state of charge that is missing changes nothing. Without a gauge there is no window. */
  private static void followWindow(
      ChargeState state,
      ChargeSettings settings,
      ChargeInput in,
      boolean fullChargeDue,
      BiConsumer<String, String> events) {
    double soc = in.socPercent();
    boolean gauged = in.mayHaveGauge();
    double max = settings.maxSocPercent();
    double min = settings.minSocPercent();
    boolean above = gauged && max < 100 && !fullChargeDue && isBeyond(soc - max, state.aboveWindow);
    boolean below = gauged && min > 0 && isBeyond(min - soc, state.belowWindow);
    if (above != state.aboveWindow) {
      events.accept(
          "soc-window",
          above
              ? "charging stops at maxSocPercent"
              : "charging may go on" + (fullChargeDue ? ", since a full charge is due" : ""));
    }
    if (below != state.belowWindow) {
      events.accept(
          "soc-window", below ? "discharging stops at minSocPercent" : "discharging may go on");
    }
    state.aboveWindow = above;
    state.belowWindow = below;
  }

  private static boolean isBeyond(double excessPercent, boolean before) {
    return before
        ? !(excessPercent <= -ChargeSettings.WINDOW_HYSTERESIS_PERCENT)
        : excessPercent >= 0;
  }

  /** After float it rises as any charge voltage does, until the pack's own is the lower one. */
  private Limit volts(ChargeState state, ChargeSettings settings, ChargeInput in, double seconds) {
    if (in.cells() == 0) {
      return last.volts();
    } else if (settings.hasStages() && state.stage == Stage.FLOAT) {
      double volts = in.cells() * ChargeStages.floatCellVolts(state, settings);
      return new Limit(Value.of(volts), "float", OptionalInt.empty());
    }
    double risen = last.volts().value().orNaN() + seconds * in.cells() * Derating.VOLTS_PER_SECOND;
    return risen < in.limits().chargeVolts().value().orNaN()
        ? new Limit(Value.of(risen), "rising", OptionalInt.empty())
        : Limit.NONE;
  }
}
