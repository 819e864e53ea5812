package bms.inverter;

import bms.api.Value;
import bms.api.Words;
import bms.api.pack.Charging;
import bms.api.pack.Connection;
import bms.api.pack.Limits;
import bms.api.pack.Snapshot;
import java.util.Optional;
import java.util.stream.Stream;

/** Works out what one family of inverters must be told, so that it keeps to a pack's limits. */
final class OrderPolicy {
  /** No inverter holds 0 A more exactly. */
  private static final double LEAST_FLOW_AMPERES = 1;

  /** More than a pack near empty recovers when its load goes. */
  private static final double RECOVERY_VOLTS = 1;

  /** The discharge voltage of a stop, until a pack has one. Every family accepts it. */
  private static final double UNKNOWN_PACK_VOLTS = 41;

  private final Family family;
  private final ChargeVoltage chargeVoltage;
  private final AlarmPolicy alarms;
  private double dischargeVolts = Double.NaN;
  private boolean belowDischargeVolts;

  OrderPolicy(Family family) {
    this.family = family;
    chargeVoltage = new ChargeVoltage(family);
    alarms = new AlarmPolicy(family);
  }

  /** Why this pack's limits cannot be passed on, if they cannot. */
  Optional<String> obstacle(Optional<Snapshot> seen) {
    if (seen.isEmpty()) {
      return Optional.of("does not run");
    }
    Snapshot pack = seen.get();
    double nominal = pack.ratings().nominalVolts().orNaN();
    if (pack.state() == Snapshot.State.STARTING) {
      return Optional.of("is starting");
    } else if (pack.state() == Snapshot.State.OFFLINE
        && !pack.mayCharge()
        && !pack.mayDischarge()) {
      // Within its stale limit, as while its driver is swapped, a pack keeps its permissions.
      return Optional.of("is offline");
    } else if (!pack.limits().chargeAmperes().value().isOffered()
        || !pack.limits().dischargeAmperes().value().isOffered()) {
      return Optional.of("has no current limits; set maxChargeAmperes and maxDischargeAmperes");
    } else if ((!Double.isNaN(nominal) && !family.ranges.hasVolts(nominal))
        || pack.reading().packVolts().orNaN() > Family.Ranges.OF_FIELDS.mostChargeVolts()) {
      return Optional.of(
          "is outside the %s that %s can express"
              .formatted(family.ranges.voltsInWords(), Words.of(family)));
    }
    return Optional.empty();
  }

  /**
   * Call it for each step, in the order of time.
   *
   * @param leaving whether the outlet is about to end, so that both directions must stop
   */
  Orders orders(Optional<Snapshot> seen, boolean leaving, long nanos) {
    seen.ifPresent(this::follow);
    Optional<Snapshot> usable = seen.filter(any -> !leaving && obstacle(seen).isEmpty());
    boolean mayCharge = usable.filter(Snapshot::mayCharge).isPresent();
    boolean mayDischarge = usable.filter(Snapshot::mayDischarge).isPresent();
    // A load would keep the precharge from ending.
    Limits limits =
        usable
            .filter(it -> it.connection() != Connection.PRECHARGING)
            .map(Snapshot::limits)
            .orElse(Limits.UNKNOWN);
    double discharge =
        mayDischarge && !belowDischargeVolts ? amperes(limits.dischargeAmperes()) : 0;
    double charge =
        mayCharge
                && limits.chargeVolts().value().isValid()
                && !chargeVoltage.barsCharge(discharge == 0)
            ? amperes(limits.chargeAmperes())
            : 0;
    int flow = seen.map(OrderPolicy::flow).orElse(0);
    boolean disobeyed = (charge == 0 && flow > 0) || (discharge == 0 && flow < 0);
    alarms.follow(
        charge == 0 || discharge == 0,
        disobeyed ? Math.abs(seen.orElseThrow().reading().amperes().get()) : 0,
        seen.map(Snapshot::timeNanos).orElse(nanos));
    AlarmPolicy.Raised raised = alarms.of(seen, !mayCharge && !mayDischarge);
    Charging charging =
        usable.filter(any -> charge > 0).map(Snapshot::charging).orElse(Charging.NONE);
    double floorVolts =
        usable.isEmpty() && Double.isNaN(dischargeVolts) ? UNKNOWN_PACK_VOLTS : dischargeVolts;
    double leastAmperes = family.has(Quirk.IGNORES_ZEROS) ? Tenths.TENTH : 0;
    return new Orders(
        chargeVoltage.volts(charge == 0, discharge == 0, flow),
        Math.max(leastAmperes, charge),
        Math.max(leastAmperes, discharge),
        Math.max(
            family.ranges.leastVolts(),
            Math.min(family.ranges.mostDischargeVolts(), Tenths.up(floorVolts))),
        mayCharge,
        mayDischarge,
        charging.requested(),
        charging.fullChargeDue(),
        raised.alarms(),
        raised.warnings());
  }

  /** A discharge voltage above the family's range cannot be sent, so it is enforced from here. */
  private void follow(Snapshot pack) {
    chargeVoltage.follow(pack);
    // A battery may name a voltage below the one at which its pack trips.
    dischargeVolts =
        Stream.of(pack.limits().dischargeVolts().value(), pack.ratings().lowestVolts())
            .filter(Value::isValid)
            .mapToDouble(Value::get)
            .max()
            .orElse(dischargeVolts);
    double room = pack.reading().packVolts().orNaN() - dischargeVolts;
    if (room <= 0 && dischargeVolts > family.ranges.mostDischargeVolts() + Tenths.SLACK) {
      belowDischargeVolts = true;
    } else if (room >= RECOVERY_VOLTS) {
      belowDischargeVolts = false;
    }
  }

  private double amperes(Limits.Limit limit) {
    return limit.value().isValid()
        ? Math.max(0, Math.min(family.ranges.mostAmperes(), Tenths.down(limit.value().get())))
        : 0;
  }

  private static int flow(Snapshot pack) {
    double amperes = pack.reading().amperes().orNaN();
    boolean flows =
        Math.abs(amperes) > LEAST_FLOW_AMPERES
            && !(Math.abs(amperes) <= pack.ratings().restAmperes().orNaN());
    return flows ? (int) Math.signum(amperes) : 0;
  }
}
