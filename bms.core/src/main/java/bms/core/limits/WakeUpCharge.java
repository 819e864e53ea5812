package bms.core.limits;

import bms.api.FailureException;
import bms.api.Flow;
import bms.api.Health;
import bms.api.Value;
import bms.api.pack.Limits;
import bms.api.pack.Limits.Limit;
import bms.api.time.Clock;
import bms.core.config.ProtectionSettings;
import bms.core.fault.ActiveFault;
import bms.core.fault.FaultTable;
import bms.core.measure.DeviceAbilities;
import bms.core.measure.Measurements;
import bms.core.protect.Verdict;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * The only case in which a battery is charged without readings: briefly, at a low current, and on
 * an operator's order.
 */
public final class WakeUpCharge {

  private static final double LONGEST_SECONDS = 1800;

  /** For a pack that has no rating to take a tenth of. */
  private static final double MOST_AMPERES = 0.5;

  private boolean running;
  private double amperes;
  private long endNanos;

  public void start(
      double limit,
      double seconds,
      Measurements measurements,
      Verdict verdict,
      DeviceAbilities abilities,
      ProtectionSettings rules,
      long nanos)
      throws FailureException {
    double most =
        Double.isNaN(rules.maxChargeAmperes()) ? MOST_AMPERES : rules.maxChargeAmperes() / 10;
    Optional<String> objection = objection(measurements, verdict, abilities);
    if (objection.isPresent()) {
      throw new FailureException("no wake-up charge: " + objection.get());
    } else if (!(limit > 0 && limit <= most && seconds > 0 && seconds <= LONGEST_SECONDS)) {
      throw new FailureException(
          String.format(
              Locale.ROOT, "a wake-up charge has up to %.3f A and %.0f s", most, LONGEST_SECONDS));
    }
    running = true;
    amperes = limit;
    endNanos = nanos + Clock.toNanos(seconds);
  }

  public void stop() {
    running = false;
  }

  /** Returns whether the wake-up charge continues in this cycle. */
  public boolean follow(
      Measurements measurements, Verdict verdict, DeviceAbilities abilities, long nanos) {
    running &=
        nanos - endNanos < 0
            && objection(measurements, verdict, abilities).isEmpty()
            && !measurements.flows(Flow.CHARGE, 1.2 * amperes);
    return running;
  }

  private static Optional<String> objection(
      Measurements measurements, Verdict verdict, DeviceAbilities abilities) {
    Health.Status status = measurements.health().status();
    if (measurements.delivering()) {
      return Optional.of("the battery answers, so the usual rules apply");
    } else if (status != Health.Status.NO_ANSWER && status != Health.Status.ASLEEP) {
      return Optional.of(measurements.health().reason());
    } else if (!abilities.wakesByCharge()) {
      return Optional.of(
          "this battery has no protection of its own, so it is never charged unseen");
    }
    return verdict.faults().stream()
        .filter(it -> it.fault().stops().includes(Flow.CHARGE) && !it.is(FaultTable.STALE_DATA))
        .map(ActiveFault::fault)
        .findFirst()
        .map(fault -> fault.kind() + ": " + fault.message());
  }

  public ActiveFault fault() {
    return FaultTable.WAKE_UP_CHARGE.raise(
        String.format(Locale.ROOT, "charging unseen, at up to %.3f A", amperes));
  }

  public Limits applied(Limits limits, OutsideLimits outside) {
    return new Limits(
        outside.charge(
            new Limit(Value.of(amperes), FaultTable.WAKE_UP_CHARGE.kind(), OptionalInt.empty())),
        limits.dischargeAmperes(),
        limits.chargeVolts(),
        limits.dischargeVolts());
  }
}
