package bms.core.protect;

import bms.api.Value;
import bms.api.time.Clock;
import bms.core.config.ProtectionSettings;
import bms.core.config.ThresholdRule;
import bms.core.fault.ActiveFault;
import bms.core.fault.FaultTable;
import bms.core.measure.Measurements;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * Finds a current sensor that is stuck: its reading stays the same while the cells' voltage moves
 * faster than that current, or the relaxation after an earlier one, can move it. It goes by the
 * median cell, so that one bad cell proves nothing.
 */
final class CurrentPlausibilityCheck {
  /** How far the voltage must be beyond what the reading explains. */
  private static final double PLAIN_VOLTS = 0.05;

  private static final long LASTING_NANOS = Clock.toNanos(2);

  /** Temperature, self-discharge and a current below the rest level. */
  private static final double RESTING_VOLTS_PER_SECOND = 0.0005;

  /** The knee at the end of a fast discharge. */
  private static final double LOADED_VOLTS_PER_SECOND = 0.05;

  /**
   * Relaxation slows down: it moves at most this far while the time since the change grows e-fold.
   */
  private static final double RELAXING_VOLTS = 0.2;

  private static final double RELAXING_HEAD_START_SECONDS = 0.5;

  /** A cold cell steps by a volt when its current changes, and then relaxes by a like amount. */
  private static final double RELAXING_SHARE_OF_STEP = 0.5;

  /** The voltage may be sampled this much later than the current. */
  private static final long STEP_NANOS = Clock.toNanos(1);

  /** After this long without a current in one direction, little relaxation from it is left. */
  private static final long MEMORY_NANOS = Clock.toNanos(1800);

  private final Debounce contradiction = new Debounce();
  private double steadyAmperes = Double.NaN;
  private long steadyNanos;
  private long chargedNanos;
  private long dischargedNanos;
  private long lastNanos;
  private double lastVolts = Double.NaN;

  /** The voltage before the current last changed, and how far it stepped then. */
  private double formerVolts = Double.NaN;

  private double stepVolts;

  /** The highest and the lowest voltage that the reading explains. */
  private double ceiling;

  private double floor;

  /** The last voltage that was explained. */
  private double plausibleVolts;

  private boolean contradicted;

  /** Open outputs let no current flow, so nothing is judged then. */
  Optional<ActiveFault> judge(
      Measurements measurements, boolean conducting, ProtectionSettings rules) {
    if (!measurements.isWhole() || !measurements.reading().amperes().isValid()) {
      return Optional.empty();
    }
    double amperes = measurements.reading().amperes().get();
    double volts = medianCellVolts(measurements);
    long nanos = measurements.reading().timeNanos();
    double restAmperes = rules.restAmperes();
    boolean first = Double.isNaN(steadyAmperes);
    chargedNanos = first || amperes > restAmperes ? nanos : chargedNanos;
    dischargedNanos = first || amperes < -restAmperes ? nanos : dischargedNanos;
    boolean changed = first || Math.abs(amperes - steadyAmperes) > restAmperes / 2;
    if (changed) {
      steadyAmperes = amperes;
      steadyNanos = nanos;
      formerVolts = lastVolts;
    }
    boolean stepping = nanos - steadyNanos < STEP_NANOS && !Double.isNaN(formerVolts);
    stepVolts = stepping ? Math.abs(volts - formerVolts) : stepVolts;
    if (volts > rules.of(ThresholdRule.OVERVOLTAGE).trip()
        || volts < rules.of(ThresholdRule.UNDERVOLTAGE).trip()) {
      // Outside its normal range a cell's voltage is unpredictable, and raises a fault of its own.
      forget();
    } else if (changed
        || stepping
        || !conducting
        || (contradicted && Math.abs(volts - plausibleVolts) < PLAIN_VOLTS / 2)) {
      forget();
      ceiling = volts;
      floor = volts;
      plausibleVolts = volts;
    } else if (!contradicted) {
      follow(volts, Math.abs(amperes) > restAmperes, nanos);
    }
    lastNanos = nanos;
    lastVolts = volts;
    return contradicted ? Optional.of(fault(amperes, volts)) : Optional.empty();
  }

  private void follow(double volts, boolean loaded, long nanos) {
    double drift =
        (loaded ? LOADED_VOLTS_PER_SECOND : RESTING_VOLTS_PER_SECOND)
            * Clock.toSeconds(nanos - lastNanos);
    double relaxing =
        (RELAXING_VOLTS + RELAXING_SHARE_OF_STEP * stepVolts)
            * Math.log(age(nanos) / age(lastNanos));
    boolean mayRise = loaded || nanos - dischargedNanos < MEMORY_NANOS;
    boolean mayFall = loaded || nanos - chargedNanos < MEMORY_NANOS;
    ceiling = Math.min(volts, ceiling + drift + (mayRise ? relaxing : 0));
    floor = Math.max(volts, floor - drift - (mayFall ? relaxing : 0));
    boolean beyond = Math.max(volts - ceiling, floor - volts) > PLAIN_VOLTS;
    plausibleVolts = beyond ? plausibleVolts : volts > ceiling ? ceiling : floor;
    contradicted = contradiction.lasts(beyond, nanos, LASTING_NANOS);
  }

  private double age(long nanos) {
    return RELAXING_HEAD_START_SECONDS + Math.max(0, Clock.toSeconds(nanos - steadyNanos));
  }

  /** Takes the present voltage as explained. */
  void forget() {
    contradicted = false;
    contradiction.clear();
    ceiling = Double.MAX_VALUE;
    floor = -Double.MAX_VALUE;
  }

  private static double medianCellVolts(Measurements measurements) {
    List<Value> cells = measurements.reading().cellVolts();
    if (cells.isEmpty()) {
      return measurements.cell(1).value().orNaN();
    }
    double[] sorted = new double[cells.size()];
    Arrays.setAll(sorted, i -> cells.get(i).orNaN());
    Arrays.sort(sorted);
    return sorted[sorted.length / 2];
  }

  private ActiveFault fault(double amperes, double volts) {
    return FaultTable.CURRENT_IMPLAUSIBLE.raise(
        String.format(
            Locale.ROOT,
            "the current stays at %.2f A, but the cells have gone from %.3f to %.3f V; check the"
                + " current sensor",
            amperes,
            plausibleVolts,
            volts));
  }
}
