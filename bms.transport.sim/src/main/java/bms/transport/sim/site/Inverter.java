package bms.transport.sim.site;

import bms.api.Flow;
import bms.api.time.Clock;
import bms.transport.sim.inverter.InverterLimits;
import bms.transport.sim.site.config.SiteSettings;
import bms.transport.sim.world.StateArchive;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A current source on the link. Its current follows the demand, within the battery's limits, with a
 * first-order lag. Its voltage loops are quick, and only ever take current away.
 */
final class Inverter {
  private record Message(long nanos, InverterLimits limits) {}

  /** A charge limit up to this means "stop". It is sent to the families that ignore a zero. */
  private static final double TOKEN_AMPERES = 0.1;

  private final SiteSettings settings;
  private final DcLink link;
  private final Set<InverterFault> faults = EnumSet.noneOf(InverterFault.class);
  private final Deque<Message> delayed = new ArrayDeque<>();
  private final UnservedTotals unserved = new UnservedTotals();
  private @Nullable InverterLimits heard;

  /** When it gives up on limits that are not renewed. */
  private long timeoutNanos = Long.MAX_VALUE;

  private double amperes;

  Inverter(SiteSettings settings, DcLink link) {
    this.settings = settings;
    this.link = link;
  }

  Set<InverterFault> faults() {
    return faults;
  }

  List<Unserved> unserved() {
    return unserved.all();
  }

  /** Takes what the battery says from this time on. */
  void hear(long nanos, Optional<InverterLimits> limits) {
    // On CAN, the frames are what is lost, and the family's time-out has been waited for.
    boolean direct = settings.inverter().isEmpty();
    if (limits.isEmpty() || (direct && faults.contains(InverterFault.LOST_LINK))) {
      long wait = direct ? Clock.toNanos(settings.timeoutSeconds()) : 0;
      timeoutNanos = Math.min(timeoutNanos, nanos + wait);
      return;
    }
    timeoutNanos = Long.MAX_VALUE;
    if (faults.contains(InverterFault.REACTS_LATE)) {
      delayed.add(new Message(nanos + Clock.toNanos(settings.lateSeconds()), limits.get()));
    } else {
      delayed.clear();
      heard = limits.get();
    }
  }

  /** Moves its current on through a step that starts at this time, and returns the mean. */
  double pass(long nanos, double seconds, double demandAmperes) {
    while (!delayed.isEmpty() && delayed.getFirst().nanos() <= nanos) {
      heard = delayed.removeFirst().limits();
    }
    if (nanos >= timeoutNanos) {
      heard = null;
    }
    double target = override(serve(demandAmperes, seconds));
    double gap = amperes - target;
    double lags = seconds / settings.lagSeconds();
    double closed = gap == 0 ? 0 : -Math.expm1(-lags);
    amperes -= gap * closed;
    return possible(target + gap * closed / lags);
  }

  /** Its current now. Call it whenever the link has changed. */
  double settle() {
    amperes = possible(amperes);
    return amperes;
  }

  void keep(StateArchive archive) {
    amperes = archive.keep("amperes", amperes);
    faults.addAll(
        archive.keep("faults", List.copyOf(faults), InverterFault::name, InverterFault::valueOf));
    unserved.keep(archive);
  }

  /** Returns the current to aim for, and counts what that and the voltage limit leave unserved. */
  private double serve(double demandAmperes, double seconds) {
    boolean charge = demandAmperes > 0;
    InverterLimits limits = obeyed();
    Unserved.Cause cause = Unserved.Cause.LINK_LOST;
    String reason = "";
    double wanted = Math.abs(demandAmperes);
    double allowed = 0;
    if (limits != null) {
      cause = Unserved.Cause.CURRENT_LIMIT;
      reason = charge ? limits.chargeReason() : limits.dischargeReason();
      allowed = Math.min(wanted, charge ? limits.chargeAmperes() : limits.dischargeAmperes());
    }
    if (faults.contains(InverterFault.SHUT_DOWN)) {
      cause = Unserved.Cause.SHUT_DOWN;
    } else if (!charge && allowed > 0 && forcedAmperes() > 0) {
      cause = Unserved.Cause.FORCED_CHARGE;
      reason = "";
      allowed = 0;
    }
    if (!link.conducts(charge)) {
      cause = Unserved.Cause.STRINGS_OPEN;
      reason = allowed > 0 ? "" : reason;
      allowed = 0;
    }
    double served = Math.abs(possible(charge ? allowed : -allowed));
    if (served < allowed) {
      cause = Unserved.Cause.VOLTAGE_LIMIT;
      reason = "";
    }
    if (served < wanted) {
      unserved.add(
          charge ? Flow.CHARGE : Flow.DISCHARGE,
          cause,
          reason,
          (wanted - served) * link.workingVolts() * seconds / 3600);
    }
    return charge ? allowed : -allowed;
  }

  /** What it does whatever the demand is: come down to the charge voltage, or force a charge. */
  private double override(double served) {
    InverterLimits limits = obeyed();
    if (limits != null && limits.pullDownAmperes() > 0 && link.conducts(false)) {
      double down = Math.max(-limits.pullDownAmperes(), link.amperesAt(limits.chargeVolts()));
      if (down < 0) {
        return Math.min(served, down);
      }
    }
    double forced = forcedAmperes();
    return forced > 0 ? Math.max(served, forced) : served;
  }

  private double forcedAmperes() {
    InverterLimits limits = obeyed();
    return limits != null
            && limits.forced()
            && limits.chargeAmperes() > TOKEN_AMPERES
            && link.conducts(true)
        ? Math.min(settings.forcedAmperes(), limits.chargeAmperes())
        : 0;
  }

  /**
   * Cuts a current down to what the switches, the discharge voltage and the charge voltage allow.
   */
  private double possible(double wanted) {
    InverterLimits limits = obeyed();
    if (!link.conducts(wanted > 0)) {
      return 0;
    } else if (wanted <= 0) {
      double floor = limits == null ? 0 : limits.dischargeVolts();
      return Math.max(wanted, Math.min(0, link.amperesAt(floor)));
    }
    return limits == null || Double.isInfinite(limits.chargeVolts())
        ? wanted
        : Math.min(wanted, Math.max(0, link.amperesAt(limits.chargeVolts())));
  }

  @Nullable InverterLimits obeyed() {
    if (faults.contains(InverterFault.SHUT_DOWN)) {
      return null;
    }
    return faults.contains(InverterFault.IGNORES_LIMITS) ? InverterLimits.NONE : heard;
  }
}
