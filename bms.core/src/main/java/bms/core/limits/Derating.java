package bms.core.limits;

import bms.api.Fault;
import bms.api.Flow;
import bms.api.Value;
import bms.api.pack.Limits;
import bms.api.pack.Limits.Limit;
import bms.api.time.Clock;
import bms.core.config.CurrentTable;
import bms.core.config.LimitSettings;
import bms.core.config.PackSettings;
import bms.core.config.ProtectionSettings;
import bms.core.config.ThresholdRule;
import bms.core.measure.Measurements;
import bms.core.measure.Measurements.Worst;
import bms.core.protect.Verdict;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.Stream;

/** Works out the limits. Each cause gives its own, and the smallest wins. */
public final class Derating {
  /** How fast the charge voltage may rise, for each cell. */
  static final double VOLTS_PER_SECOND = 0.01;

  private final TableLimits tables = new TableLimits();
  private Limits last = Limits.UNKNOWN;
  private Limits targets = Limits.UNKNOWN;
  private long lastNanos;

  public Limits of(
      Measurements measurements,
      Verdict verdict,
      PackSettings settings,
      OutsideLimits outside,
      long nanos) {
    ProtectionSettings rules = settings.rules();
    LimitSettings datasheet = settings.limits();
    tables.follow(measurements);
    // A value that is missing may be the worst one, so nothing rises without it.
    double seconds = measurements.isWhole() ? Clock.toSeconds(nanos - lastNanos) : 0;
    lastNanos = nanos;
    targets =
        new Limits(
            outside.charge(
                current(Flow.CHARGE, measurements, verdict, rules, datasheet.chargeTables())),
            outside.discharge(
                current(Flow.DISCHARGE, measurements, verdict, rules, datasheet.dischargeTables())),
            outside.chargeVolts(volts(measurements, rules)),
            outside.dischargeVolts(dischargeVolts(measurements, settings)));
    last =
        new Limits(
            eased(
                last.chargeAmperes(),
                targets.chargeAmperes(),
                seconds * rules.maxChargeAmperes() / rules.riseSeconds()),
            eased(
                last.dischargeAmperes(),
                targets.dischargeAmperes(),
                seconds * rules.maxDischargeAmperes() / rules.riseSeconds()),
            eased(
                last.chargeVolts(),
                targets.chargeVolts(),
                seconds * measurements.cells() * VOLTS_PER_SECOND),
            targets.dischargeVolts());
    return last;
  }

  /** The last limits before their ramp. */
  public Limits targets() {
    return targets;
  }

  /** A pack that has just started needs no ramp. Without a rating the step is NaN. */
  private static Limit eased(Limit before, Limit target, double step) {
    if (!before.value().isValid()
        || !target.value().isValid()
        || before.rule().equals("starting")
        || !(target.value().get() > before.value().get() + step)) {
      return target;
    }
    return step == 0
        ? before
        : new Limit(Value.of(before.value().get() + step), "rising", OptionalInt.empty());
  }

  private Limit current(
      Flow direction,
      Measurements measurements,
      Verdict verdict,
      ProtectionSettings rules,
      List<CurrentTable> datasheet) {
    Optional<Fault> obstacle = verdict.obstacle(direction);
    boolean charging = direction == Flow.CHARGE;
    double rating = charging ? rules.maxChargeAmperes() : rules.maxDischargeAmperes();
    if (obstacle.isPresent()) {
      return new Limit(Value.of(0), obstacle.get().kind(), obstacle.get().cell());
    } else if (verdict.starting()) {
      return Limit.stopped("starting");
    } else if (Double.isNaN(rating)) {
      return Limit.NONE;
    }
    ThresholdRule voltage = charging ? ThresholdRule.OVERVOLTAGE : ThresholdRule.UNDERVOLTAGE;
    Worst cell = measurements.cell(voltage.sign);
    double hot = rules.of(charging ? ThresholdRule.CHARGE_HOT : ThresholdRule.DISCHARGE_HOT).trip();
    double cold =
        rules.of(charging ? ThresholdRule.CHARGE_COLD : ThresholdRule.DISCHARGE_COLD).trip();
    double warmth =
        Math.min(
            share(measurements.temperature(1), 1, hot, rules.taperCelsius()),
            share(measurements.temperature(-1), -1, cold, rules.taperCelsius()));
    return Stream.of(
            new Limit(Value.of(rating), "rating", OptionalInt.empty()),
            new Limit(
                Value.of(
                    rating
                        * share(
                            cell, voltage.sign, rules.of(voltage).warning(), rules.taperVolts())),
                "cell-voltage",
                cell.cell()),
            new Limit(Value.of(rating * warmth), "temperature", OptionalInt.empty()),
            new Limit(
                Value.of(Math.min(rating, tables.amperes(datasheet))),
                "table",
                OptionalInt.empty()))
        .reduce((least, next) -> next.value().get() < least.value().get() ? next : least)
        .orElseThrow();
  }

  /** Falls from 1 to 0 over the last stretch before the end. */
  private static double share(Worst worst, int sign, double end, double stretch) {
    return worst.value().isValid()
        ? Math.max(0, Math.min(1, sign * (end - worst.value().get()) / stretch))
        : 1;
  }

  /** The string may rise only by what its highest cell has left, as if all rose alike. */
  private Limit volts(Measurements measurements, ProtectionSettings rules) {
    Worst highest = measurements.cell(1);
    Value total = measurements.reading().packVolts();
    if (measurements.cells() == 0 || !total.isValid() || !highest.value().isValid()) {
      return last.chargeVolts();
    }
    double rated = measurements.cells() * rules.chargeCellVolts();
    double room = rules.chargeCellVolts() - highest.value().get();
    double bound = total.get() + measurements.cells() * room;
    return room < rules.taperVolts() && bound < rated - 1e-9
        ? new Limit(Value.of(Math.max(0, bound)), "cell-voltage", highest.cell())
        : new Limit(Value.of(rated), "rating", OptionalInt.empty());
  }

  /** The string may fall only by what its lowest cell has left, as if all fell alike. */
  private Limit dischargeVolts(Measurements measurements, PackSettings settings) {
    OptionalDouble floor = settings.limits().dischargeCellVolts();
    Worst lowest = measurements.cell(-1);
    Value total = measurements.reading().packVolts();
    if (floor.isEmpty()) {
      return Limit.NONE;
    } else if (measurements.cells() == 0 || !total.isValid() || !lowest.value().isValid()) {
      return last.dischargeVolts();
    }
    double rated = measurements.cells() * floor.getAsDouble();
    double room = lowest.value().get() - floor.getAsDouble();
    double bound = total.get() - measurements.cells() * room;
    return room < settings.rules().taperVolts() && bound > rated + 1e-9
        ? new Limit(Value.of(bound), "cell-voltage", lowest.cell())
        : new Limit(Value.of(rated), "rating", OptionalInt.empty());
  }
}
