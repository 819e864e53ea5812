package bms.ps810.gauge;

import static bms.ps810.gauge.GaugeParameter.AVGI_SCALE;
import static bms.ps810.gauge.GaugeParameter.CLR_FULLY_CHRG;
import static bms.ps810.gauge.GaugeParameter.CLR_FULLY_DISCHRG;
import static bms.ps810.gauge.GaugeParameter.DESIGN_CAPACITY;
import static bms.ps810.gauge.GaugeParameter.EOC_CUR_AVG;
import static bms.ps810.gauge.GaugeParameter.EOC_RECHECK;
import static bms.ps810.gauge.GaugeParameter.EOC_VOLT;
import static bms.ps810.gauge.GaugeParameter.EOD_CAP;
import static bms.ps810.gauge.GaugeParameter.EOD_RECHECK;
import static bms.ps810.gauge.GaugeParameter.NULL_CURR;
import static bms.ps810.gauge.GaugeParameter.N_CHANGE_STATE;
import static bms.ps810.gauge.GaugeParameter.PWR_CONSUMPTION;
import static bms.ps810.gauge.GaugeParameter.RELEARN_LIMIT;
import static bms.ps810.gauge.GaugeParameter.REM_CAP_DELTA;
import static bms.ps810.gauge.GaugeParameter.RL_CYCLES;
import static bms.ps810.gauge.GaugeParameter.STABLE_CURR;
import static bms.ps810.gauge.GaugeParameter.TAPER_C_RATE;
import static bms.ps810.gauge.GaugeParameter.TAPER_LOW;

import bms.api.BadInputException;
import java.util.Map;
import java.util.OptionalDouble;

/** The gauge, one measurement period at a time. It belongs to one thread. */
public final class GaugeAlgorithm {
  /** The length of a measurement period. */
  public static final long PERIOD_NANOS = 500_000_000;

  private static final double PERIOD_HOURS = 0.5 / 3600;

  /** The datasheet gives no model: 2 % of the charge in 30 days at 25 °C, doubling each 10 K. */
  private static final double SELF_DISCHARGE_PER_HOUR = 0.02 / (30 * 24);

  /** A top-up before this share has been drawn is still part of the full charge. */
  private static final double STILL_FULL = 0.01;

  /** At 1 C, a longer time without a current could hide over 1 % of the capacity. */
  private static final int MOST_BLIND_PERIODS = 72;

  private final GaugeProfile profile;
  private GaugeState state = new GaugeState();
  private double current;

  public GaugeAlgorithm(GaugeProfile profile) {
    this.profile = profile;
    state.full = profile.get(GaugeParameter.FULL_CAPACITY);
    state.cycles = (int) profile.get(GaugeParameter.CYCLES);
    load(Math.min(state.full, profile.get(GaugeParameter.INITIAL_CAP)));
  }

  /**
   * Runs one period. NaN stands for a value that is missing; it decides nothing.
   *
   * @param lowestMillivolts the cell that decides empty
   * @param highestMillivolts the cell that decides full; the same, if there is one cell
   * @param milliamperes the mean over the period, positive when charging
   */
  public void step(
      double lowestMillivolts, double highestMillivolts, double milliamperes, double celsius) {
    state.celsius = Double.isNaN(celsius) ? state.celsius : celsius;
    double losses = profile.get(PWR_CONSUMPTION) / 256 * PERIOD_HOURS + selfDischarge(PERIOD_HOURS);
    if (Double.isNaN(milliamperes)) {
      count(-losses);
      state.learning = state.learning && ++state.blindPeriods <= MOST_BLIND_PERIODS;
      return;
    }
    current = Math.abs(milliamperes) < profile.get(NULL_CURR) ? 0 : milliamperes;
    state.average +=
        (current - state.average) / (2 * Integer.highestOneBit((int) profile.get(AVGI_SCALE)));
    double flowed = followDirection();
    double before = state.charge;
    count(flowed - losses);
    countCycles(Math.max(0, -flowed));
    compensate(Math.max(0, before - state.charge));
    if (!Double.isNaN(highestMillivolts)) {
      watchForFull(highestMillivolts);
    }
    if (!Double.isNaN(lowestMillivolts)) {
      watchForEmpty(lowestMillivolts);
    }
    state.fullyCharged &= relativePercent() >= profile.get(CLR_FULLY_CHRG);
    state.fullyDischarged &= !state.charging || relativePercent() <= profile.get(CLR_FULLY_DISCHRG);
  }

  /** Books a time in which only self-discharge and this small drain are tracked (section 3.2.2). */
  public void idle(double hours, double milliamperes) {
    count(-selfDischarge(hours) - milliamperes * hours);
  }

  private double selfDischarge(double hours) {
    return profile.has(ConfigBit.NO_SELF_DISCHARGE)
        ? 0
        : Math.max(0, state.charge)
            * SELF_DISCHARGE_PER_HOUR
            * hours
            * Math.pow(2, (Math.min(state.celsius, 100) - 25) / 10);
  }

  /**
   * Returns the charge to count. Charge that flows against the present direction is held back for
   * NChangeState periods, and counted then.
   */
  private double followDirection() {
    state.pending += current * PERIOD_HOURS;
    if ((current > 0) != state.charging) {
      if (++state.contraryPeriods < profile.get(N_CHANGE_STATE)) {
        return 0;
      }
      state.charging = current > 0;
      if (state.charging) {
        beginCharge();
      }
    }
    state.contraryPeriods = 0;
    double flowed = state.pending;
    state.pending = 0;
    return flowed;
  }

  private void beginCharge() {
    state.learning &= state.drawn <= STILL_FULL * state.full;
    if (profile.has(ConfigBit.POSITIVE_ON_CHARGE)) {
      state.charge = Math.max(state.charge, state.residual);
    }
  }

  /** Equation 4-1, and the limits at both ends. */
  private void count(double change) {
    double floor = Math.min(state.charge, reserve());
    state.charge = Math.max(floor, state.charge + change);
    state.drawn = Math.max(0, state.drawn - change);
    if (profile.has(ConfigBit.LIMIT_TO_FULL)) {
      state.charge = Math.min(state.charge, state.full);
    }
  }

  /** The charge below which the count waits for the voltage to confirm the end. */
  private double reserve() {
    return profile.has(ConfigBit.HOLD_AT_RESERVE) && !state.fullyDischarged
        ? profile.get(EOD_CAP) + state.residual
        : Double.NEGATIVE_INFINITY;
  }

  private void countCycles(double discharged) {
    state.cycled += discharged;
    if (state.cycled >= state.full) {
      state.cycles += (int) Math.min(1000, state.cycled / state.full);
      state.cycled %= state.full;
    }
  }

  /** Moves the residual capacity towards that of the temperature, without a jump (4.4.1). */
  private void compensate(double discharged) {
    boolean allowed =
        current < 0
            || (current == 0
                ? profile.has(ConfigBit.COMPENSATE_AT_REST)
                : !profile.has(ConfigBit.COMPENSATE_ONLY_ON_DISCHARGE));
    if (!allowed || state.fullyCharged) {
      return;
    }
    double step = profile.get(REM_CAP_DELTA) / 4;
    double gap = residualShare() * state.full - state.residual;
    if (gap > 0) {
      state.residual += Math.min(Math.min(gap, step), Math.max(0, state.charge - reserve()));
    } else if (profile.has(ConfigBit.DECREASE_ONLY) && current <= 0) {
      state.residual -= Math.min(-gap, discharged);
    } else {
      state.residual -= Math.min(-gap, step);
    }
  }

  /** It moves in whole degrees, so that a flickering sensor does not move the gauge. */
  private double residualShare() {
    return profile.has(ConfigBit.COMPENSATE) ? profile.residualShare(Math.rint(state.celsius)) : 0;
  }

  /** Section 5.1. */
  private void watchForFull(double millivolts) {
    boolean taper =
        profile.has(ConfigBit.FULL_BY_TAPER)
            && current < profile.milliamperes(TAPER_C_RATE)
            && current > profile.milliamperes(TAPER_LOW)
            && Math.abs(state.average - current) < profile.get(STABLE_CURR);
    // Between two pulses no current flows. But a cell at rest, or under load, is not being charged.
    boolean pulse =
        profile.has(ConfigBit.FULL_BY_AVERAGE)
            && current >= 0
            && state.average > profile.get(NULL_CURR)
            && state.average < profile.get(EOC_CUR_AVG);
    boolean met = millivolts > profile.get(EOC_VOLT) && (taper || pulse);
    state.fullPeriods = met ? state.fullPeriods + 1 : 0;
    if (met && state.fullPeriods >= profile.get(EOC_RECHECK)) {
      state.fullPeriods = 0;
      state.residual = 0;
      load(state.full);
      state.fullyCharged = true;
      state.fullyDischarged = false;
      state.learning = true;
      state.blindPeriods = 0;
      state.anchored = true;
    }
  }

  /** Section 4.2. */
  private void watchForEmpty(double millivolts) {
    boolean met =
        !state.charging
            && !(state.fullyDischarged && profile.has(ConfigBit.ONE_END_OF_DISCHARGE))
            && millivolts < profile.emptyMillivolts(state.celsius, current, state.cycles);
    state.emptyPeriods = met ? state.emptyPeriods + 1 : 0;
    if (met && state.emptyPeriods >= profile.get(EOD_RECHECK)) {
      state.emptyPeriods = 0;
      if (profile.has(ConfigBit.LEARN_UNCONDITIONALLY)
          || (profile.has(ConfigBit.LEARN) && state.learning)) {
        relearn();
      }
      if (profile.has(ConfigBit.RESERVE_AT_END)) {
        state.residual = residualShare() * state.full;
        load(profile.get(EOD_CAP));
        state.anchored = true;
      }
      state.learning = false;
      state.fullyCharged = false;
      state.fullyDischarged = true;
    }
  }

  /** Section 4.3. The reserve and what the cold withholds are still in the cell. */
  private void relearn() {
    double learnt = (state.drawn + profile.get(EOD_CAP)) / Math.max(0.1, 1 - residualShare());
    if (state.cycles >= profile.get(RL_CYCLES)) {
      double limit = profile.get(RELEARN_LIMIT);
      learnt = Math.max(state.full - limit, Math.min(state.full + limit, learnt));
    }
    state.full = Math.max(learnt, designMah() / 100);
  }

  private void load(double remaining) {
    state.charge = remaining + state.residual;
    state.drawn = Math.max(0, state.full - state.charge);
    state.pending = 0;
  }

  /** Takes the state of charge from outside. No capacity is learnt from a start like that. */
  public void setRelativePercent(double percent) {
    state.residual = Math.min(state.residual, state.full * (1 - percent / 100));
    load(state.full * percent / 100);
    state.fullyCharged = percent >= 100;
    state.fullyDischarged = false;
    state.learning = false;
    state.anchored = true;
  }

  public double remainingMah() {
    return Math.max(0, state.charge - state.residual);
  }

  public double fullMah() {
    return state.full;
  }

  public double designMah() {
    return profile.get(DESIGN_CAPACITY);
  }

  /** It passes 100 only if ConfigEOCD lets the count pass the full capacity. */
  public double relativePercent() {
    return 100 * remainingMah() / state.full;
  }

  /** The last current, with the zero zone applied. */
  public double milliamperes() {
    return current;
  }

  public double averageMilliamperes() {
    return state.average;
  }

  /** Empty unless the average current discharges. */
  public OptionalDouble minutesToEmpty() {
    return -state.average > Math.max(0.5, profile.get(NULL_CURR))
        ? OptionalDouble.of(60 * remainingMah() / -state.average)
        : OptionalDouble.empty();
  }

  public int cycles() {
    return state.cycles;
  }

  /** Whether the state is "capacity increasing". */
  public boolean isCharging() {
    return state.charging;
  }

  public boolean isFullyCharged() {
    return state.fullyCharged;
  }

  public boolean isFullyDischarged() {
    return state.fullyDischarged;
  }

  /** Whether the count has started from a known point, and not just from InitialCap. */
  public boolean isAnchored() {
    return state.anchored;
  }

  /** Section 5.2. */
  public boolean isTooHot(double celsius) {
    return GaugeProfile.coded(celsius) > profile.get(GaugeParameter.HIGH_TEMP_AL);
  }

  public Map<String, String> save() {
    return state.save(designMah());
  }

  /** If it throws, nothing has changed. */
  public void restore(Map<String, String> saved) throws BadInputException {
    state = GaugeState.restore(saved, designMah());
  }
}
