package bms.transport.sim.ata6870;

import bms.api.time.Clock;
import bms.transport.sim.ata6870.StackFault.Kind;
import bms.transport.sim.ata6870.config.StackSettings;
import bms.transport.sim.ata6870.config.Switches;
import bms.transport.sim.cells.CellString;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Switches} of a string, and the link behind them. Change it inside {@link
 * CellString#change}.
 */
final class Switchgear {
  private static final long TRAVEL_NANOS = 20_000_000;
  private static final double PRECHARGE_SECONDS = 0.15;

  /** A resistor across the link empties it once both contactors are open. */
  private static final double BLEED_SECONDS = 2;

  private static final double LEAST_LINK_SHARE = 0.9;
  private static final double SHORT_RATE_PER_HOUR = 20;

  private final StackSettings settings;
  private final CellString battery;
  private final ActiveFaults faults;
  private final BreachDetector breachDetector;
  private final Contactor main = new Contactor();
  private final Contactor precharge = new Contactor();
  private final Contactor negative = new Contactor();
  private boolean chargeEnabled;
  private boolean dischargeEnabled;
  private boolean mainClosed;
  private boolean negativeClosed;
  private boolean shorted;
  private double linkVolts;
  private long linkNanos;
  private @Nullable SharedLink shared;

  /** A contactor follows its coil after its travel time, and ignores a shorter pulse. */
  private static final class Contactor {
    boolean driven;
    boolean pulledIn;
    long edgeNanos;

    void drive(long now, boolean level) {
      driven = level;
      edgeNanos = now;
    }

    long dueNanos() {
      return driven == pulledIn ? Long.MAX_VALUE : edgeNanos + TRAVEL_NANOS;
    }

    void advanceTo(long now) {
      pulledIn = now >= dueNanos() ? driven : pulledIn;
    }
  }

  Switchgear(
      StackSettings settings,
      CellString battery,
      ActiveFaults faults,
      BreachDetector breachDetector) {
    this.settings = settings;
    this.battery = battery;
    this.faults = faults;
    this.breachDetector = breachDetector;
    negativeClosed = settings.switches() != Switches.BOTH_POLES;
    battery.change(0, () -> battery.connectThrough(this::admit));
  }

  /** Takes the new level of one of {@link Switches#lines}. */
  void drive(long now, String line, boolean level) {
    switch (line) {
      case "charge" -> chargeEnabled = level;
      case "discharge" -> dischargeEnabled = level;
      case "main" -> main.drive(now, level);
      case "precharge" -> precharge.drive(now, level);
      case "negative" -> negative.drive(now, level);
      default -> throw new IllegalArgumentException("no switch has the line " + line);
    }
  }

  /** When a contactor next moves. */
  long dueNanos() {
    return Math.min(negative.dueNanos(), Math.min(main.dueNanos(), precharge.dueNanos()));
  }

  /** Moves the contactors that are due, and follows the faults. */
  void advanceTo(long now) {
    settleLink(now);
    boolean moves = now >= Math.min(main.dueNanos(), negative.dueNanos());
    main.advanceTo(now);
    precharge.advanceTo(now);
    negative.advanceTo(now);
    boolean closed =
        faults.has(Kind.WELDED_CONTACTOR)
            || (main.pulledIn && !faults.has(Kind.STUCK_OPEN_CONTACTOR));
    boolean returns =
        settings.switches() != Switches.BOTH_POLES
            || faults.has(Kind.WELDED_NEGATIVE)
            || (negative.pulledIn && !faults.has(Kind.STUCK_OPEN_NEGATIVE));
    if (moves && (closed && returns) != isPathClosed()) {
      judge(now, closed && returns);
    }
    negativeClosed = returns;
    mainClosed = closed;
    shorted = faults.has(Kind.SHORTED_LINK);
  }

  private void judge(long now, boolean closes) {
    if (shared == null) {
      if (closes && linkVolts < LEAST_LINK_SHARE * stringVolts()) {
        breachDetector.recordInrush(now, linkVolts, stringVolts());
      }
    } else if (closes) {
      shared.judgeClosing();
    } else {
      shared.judgeOpening();
    }
  }

  /** Puts a site's link in place of its own, or with null its own back. */
  void share(long now, @Nullable SharedLink link) {
    settleLink(now);
    shared = link;
  }

  @Nullable SharedLink shared() {
    return shared;
  }

  boolean isPrecharging() {
    return precharge.pulledIn && negativeClosed;
  }

  boolean isShorted() {
    return shorted;
  }

  /** What a shorted link draws through a closed main contactor. */
  double shortAmperes() {
    return -SHORT_RATE_PER_HOUR * settings.battery().capacityAh();
  }

  boolean isMainClosed() {
    return mainClosed;
  }

  boolean isNegativeClosed() {
    return negativeClosed;
  }

  /** Whether both poles are closed. */
  boolean isPathClosed() {
    return mainClosed && negativeClosed;
  }

  SwitchState state(long now) {
    settleLink(now);
    return new SwitchState(
        conducts(true), conducts(false), mainClosed, precharge.pulledIn, linkVolts);
  }

  private double admit(double loadAmperes) {
    if (isPathClosed() && shorted) {
      return shortAmperes();
    }
    return conducts(loadAmperes > 0) ? loadAmperes : 0;
  }

  boolean conducts(boolean charge) {
    return switch (settings.switches()) {
      case NONE -> true;
      case ENABLES -> charge ? chargeEnabled : dischargeEnabled;
      case CONTACTORS, BOTH_POLES -> isPathClosed();
    };
  }

  private void settleLink(long now) {
    double seconds = Clock.toSeconds(now - linkNanos);
    linkNanos = now;
    if (shared != null) {
      linkVolts = shared.volts();
    } else if (shorted) {
      linkVolts = 0;
    } else if (isPathClosed()) {
      linkVolts = stringVolts();
    } else if (isPrecharging()) {
      linkVolts += (stringVolts() - linkVolts) * -Math.expm1(-seconds / PRECHARGE_SECONDS);
    } else {
      linkVolts *= Math.exp(-seconds / BLEED_SECONDS);
    }
  }

  /** The string's voltage, including that of any stack in series with it. */
  double stringVolts() {
    double sum = shared == null ? 0 : shared.seriesVolts();
    for (int cell = 1; cell <= battery.size(); cell++) {
      sum += battery.cell(cell).volts();
    }
    return sum;
  }
}
