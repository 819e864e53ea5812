package bms.core.protect;

import bms.api.Fault;
import bms.api.Flow;
import bms.api.Level;
import bms.api.Value;
import bms.api.device.Reading;
import bms.core.config.ProtectionSettings;
import bms.core.config.Threshold;
import bms.core.config.ThresholdRule;
import bms.core.config.ThresholdRule.Quantity;
import bms.core.fault.ActiveFault;
import bms.core.measure.Measurements;
import bms.core.measure.Measurements.Worst;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Follows one measurement through its warning and its trip, with hysteresis and a delay each way.
 */
final class ThresholdMonitor {
  /** By how much another cell or sensor must be worse for an event of its own. Noise is less. */
  private static final double CULPRIT_VOLTS = 0.01;

  private static final double CULPRIT_CELSIUS = 1;

  private final ThresholdRule rule;
  private final Stage warning = new Stage();
  private final Stage trip = new Stage();

  /** The cells or sensors that events have named since the fault reached its present level. */
  private final Set<Integer> named = new HashSet<>();

  /** True until the first good value. A breach before then is of unknown length. */
  private boolean unproven = true;

  private boolean charged;
  private @Nullable Worst breach;
  private @Nullable ActiveFault standing;
  private @Nullable Fault coming;

  ThresholdMonitor(ThresholdRule rule) {
    this.rule = rule;
  }

  Optional<ActiveFault> judge(Measurements measurements, ProtectionSettings rules, long nanos) {
    Threshold threshold = rules.of(rule);
    Worst worst = orLastBreach(worst(measurements), threshold);
    coming = null;
    if (!worst.value().isValid()) {
      return Optional.ofNullable(standing);
    }
    boolean breached = excess(worst, threshold.trip()) > 0;
    warning.active |= unproven && excess(worst, threshold.warning()) > 0;
    unproven &= breached || !worst.complete();
    long delayNanos = rules.delayNanos(rule.row);
    warning.follow(worst, threshold.warning(), threshold, delayNanos, nanos);
    trip.follow(worst, threshold.trip(), threshold, delayNanos, nanos);
    boolean charging =
        !measurements.reading().amperes().isOffered()
            || measurements.flows(Flow.CHARGE, rules.restAmperes());
    charged = trip.active && (charged || charging);
    // A pack that is too warm or cold to charge is not at fault while it is not being charged.
    boolean needsCharging = rule.quantity == Quantity.TEMPERATURE && stops() == Flow.CHARGE;
    if (breached && !trip.active && (charging || !needsCharging)) {
      coming = fault(Level.TRIP, stops(), worst, threshold);
    }
    if (trip.active && (charged || !needsCharging)) {
      stand(fault(Level.TRIP, stops(), worst, threshold), worst, measurements, threshold.trip());
    } else if (trip.active || (unproven && breached)) {
      stand(fault(Level.WARNING, stops(), worst, threshold), worst, measurements, threshold.trip());
    } else if (warning.active) {
      stand(
          fault(Level.WARNING, Flow.NONE, worst, threshold),
          worst,
          measurements,
          threshold.warning());
    } else {
      standing = null;
    }
    return Optional.ofNullable(standing);
  }

  /** The trip whose delay is running, if one is. */
  Optional<Fault> comingTrip() {
    return Optional.ofNullable(coming);
  }

  /** If the value goes missing during the delay, the delay keeps running. */
  private Worst orLastBreach(Worst seen, Threshold threshold) {
    if (seen.value().isValid() && excess(seen, threshold.trip()) > 0) {
      breach = seen;
    } else if (seen.complete()) {
      breach = null;
    }
    return breach == null ? seen : breach;
  }

  /** Whether it would stop this direction, and is beyond its trip level now, however briefly. */
  boolean isBreached(Flow direction, Measurements measurements, ProtectionSettings rules) {
    if (!stops().includes(direction)) {
      return false;
    }
    Worst worst = worst(measurements);
    return worst.value().isValid() && excess(worst, rules.of(rule).trip()) > 0;
  }

  /** Why the cause of a trip is not known to be over. A reset does not wait for the delay. */
  Optional<String> resetObstacle(Measurements measurements, ProtectionSettings rules) {
    Threshold threshold = rules.of(rule);
    Worst worst = worst(measurements);
    if (worst.value().isValid() && excess(worst, threshold.trip()) > -threshold.hysteresis()) {
      return Optional.of((rule.quantity == Quantity.CURRENT ? "it is " : "") + finding(worst));
    }
    return worst.complete() ? Optional.empty() : Optional.of("the pack is not read whole");
  }

  void reset() {
    trip.set(false);
    standing = null;
  }

  /** Puts a message of this class into the past tense. Any release may have saved the message. */
  static String inThePast(String message) {
    return message.startsWith("charging at") || message.startsWith("discharging at")
        ? "it was " + message
        : message.replace(" is at ", " was at ").replace(" makes a ", " made a ");
  }

  private Flow stops() {
    return rule.row.stops();
  }

  private Worst worst(Measurements measurements) {
    return switch (rule.quantity) {
      case CELL -> measurements.cell(rule.sign);
      case SPREAD -> measurements.spread();
      case TEMPERATURE -> measurements.temperature(rule.sign);
      case CURRENT -> measurements.current(stops());
    };
  }

  /** How far beyond the level; NaN if that is off. */
  private double excess(Worst worst, double level) {
    return rule.sign * (worst.value().get() - level);
  }

  /**
   * The fault shows the present value. Only a new level or a new worst cell or sensor is a new
   * event.
   */
  private void stand(Fault now, Worst worst, Measurements measurements, double level) {
    ActiveFault before = standing;
    boolean same =
        before != null
            && before.fault().level() == now.level()
            && before.fault().stops() == now.stops();
    if (!same) {
      named.clear();
    }
    if (before != null
        && same
        && !(excess(worst, level) > 0
            && takesOver(worst, before.culprit(), measurements.reading()))) {
      standing =
          new ActiveFault(rule.row.key(), rule.row, now, before.announced(), before.culprit());
    } else {
      named.add(worst.number());
      standing = new ActiveFault(rule.row.key(), rule.row, now, now, worst.number());
    }
  }

  private boolean takesOver(Worst worst, int culprit, Reading reading) {
    boolean temperature = rule.quantity == Quantity.TEMPERATURE;
    List<Value> values = temperature ? reading.temperaturesCelsius() : reading.cellVolts();
    if (worst.number() <= 0 || worst.number() > values.size() || named.contains(worst.number())) {
      return false;
    }
    double former =
        culprit > 0 && culprit <= values.size() ? values.get(culprit - 1).orNaN() : Double.NaN;
    double lead = Math.abs(values.get(worst.number() - 1).orNaN() - former);
    return Double.isNaN(lead) || lead > (temperature ? CULPRIT_CELSIUS : CULPRIT_VOLTS);
  }

  private Fault fault(Level level, Flow stops, Worst worst, Threshold threshold) {
    double limit = stops == Flow.NONE ? threshold.warning() : threshold.trip();
    String message =
        finding(worst)
            + (stops == Flow.NONE ? "; the warning level" : "; the limit")
            + (rule.quantity == Quantity.TEMPERATURE ? " for " + direction() : "")
            + " is "
            + rule.quantity.format(limit);
    if (excess(worst, limit) <= 0) {
      message +=
          (rule.sign > 0 ? ", and it must stay below " : ", and it must stay above ")
              + rule.quantity.format(limit - rule.sign * threshold.hysteresis())
              + " for this to end";
    }
    OptionalInt cell = rule.quantity == Quantity.TEMPERATURE ? OptionalInt.empty() : worst.cell();
    return new Fault(rule.row.kind(), level, cell, message, stops, worst.value());
  }

  private String finding(Worst worst) {
    String subject =
        switch (rule.quantity) {
          case CELL -> cell(worst) + " is at ";
          case SPREAD ->
              (worst.number() > 0 ? cell(worst) : "an extreme cell") + " makes a spread of ";
          case TEMPERATURE -> "sensor " + worst.number() + " is at ";
          case CURRENT -> direction() + " at ";
        };
    return subject + rule.quantity.format(worst.value().get());
  }

  private String cell(Worst worst) {
    if (worst.number() == Worst.UNNAMED) {
      return rule.sign > 0 ? "the highest cell" : "the lowest cell";
    }
    return worst.number() == 0 ? "the mean cell" : "cell " + worst.number();
  }

  private String direction() {
    return stops() == Flow.CHARGE ? "charging" : "discharging";
  }

  /** One level. A missing value neither ends a breach nor stops its delay from running. */
  private final class Stage {
    private final Debounce change = new Debounce();
    private boolean active;

    void follow(Worst worst, double level, Threshold threshold, long delayNanos, long nanos) {
      boolean bad = excess(worst, level) > (active ? -threshold.hysteresis() : 0);
      if ((bad || worst.complete()) && change.lasts(bad != active, nanos, delayNanos)) {
        set(bad);
      }
    }

    void set(boolean now) {
      active = now;
      change.clear();
    }
  }
}
