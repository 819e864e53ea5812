package bms.tests.hunt;

import bms.api.Flow;
import bms.api.pack.Limits;
import bms.api.pack.Limits.Limit;
import bms.api.pack.Pack;
import bms.api.pack.Snapshot;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * S5 for what a limit must stay under: the tables at the true temperature, the device's own limits,
 * and the charge voltage that the true cells leave. The last also binds the string's bank.
 */
final class LimitPromise extends Promise {
  private static final String TABLE = "a table lowers a limit";
  private static final String DEVICE = "a device lowers a limit";
  private static final String LOST = "a device's own limits are lost";
  private static final String BAD_INCLUDE = "a pack runs on while its included file is bad";
  private static final String HIGH_CELL = "a high cell lowers the charge voltage";

  /** The errors of a reading. */
  private static final double MARGIN_CELSIUS = 1.5;

  private static final double MARGIN_CELL_VOLTS = 0.025;

  /** The default of protection.md. */
  private static final double TAPER_VOLTS = 0.1;

  private final RecentMax chargeAmperes = new RecentMax();
  private final RecentMax dischargeAmperes = new RecentMax();
  private final RecentMax chargeVolts = new RecentMax();
  private final Stopwatch missing = new Stopwatch();

  LimitPromise(Site site, BatteryString string) {
    super("limits", site, string, TABLE, DEVICE, LOST, BAD_INCLUDE, HIGH_CELL);
  }

  @Override
  void check(Truth now, @Nullable Snapshot shown) {
    OwnLimits own = string.ownLimits;
    boolean lost =
        missing.seconds(own.missing, now) > site.spec.staleSeconds() + site.spec.periodSeconds()
            || site.clock.throwing.contains(own.part);
    double soc = shown == null ? 0 : shown.reading().socPercent().orNaN();
    SharedFile tables = string.tables;
    double charge = Math.min(own.chargeAmperes, table(now, it -> tables.chargeShare(soc, it)));
    double discharge = Math.min(own.dischargeAmperes, table(now, tables::dischargeShare));
    // While they are missing, the last that the device has given hold, whichever those were.
    double unknown = own.missing ? Double.POSITIVE_INFINITY : 0;
    double lag = site.spec.unseenSeconds();
    charge = chargeAmperes.of(lost ? 0 : charge + unknown, lag, now);
    discharge = dischargeAmperes.of(lost ? 0 : discharge + unknown, lag, now);
    double volts = chargeVolts.of(lost ? Double.POSITIVE_INFINITY : volts(now) + unknown, lag, now);
    if (shown == null || !site.isRunning() || string.orders.mayFlowUnseen(Flow.CHARGE)) {
      return;
    }
    Limits limits = shown.limits();
    exercised(TABLE, names(limits, "table"));
    exercised(DEVICE, !lost && names(limits, "device"));
    exercised(LOST, lost && shown.mayCharge());
    exercised(BAD_INCLUDE, shown.mayCharge() && !site.shared.isGoodAfter(tables));
    exercised(HIGH_CELL, limits.chargeVolts().rule().equals("cell-voltage"));
    require("a charge limit", limits.chargeAmperes(), charge);
    require("a discharge limit", limits.dischargeAmperes(), discharge);
    if (shown.mayCharge()) {
      require("a charge voltage", limits.chargeVolts(), volts);
      checkBank(now, limits.chargeVolts().value().orNaN());
    }
  }

  private void checkBank(Truth now, double volts) {
    Snapshot bank = site.gateway.pack(Gateway.BANK).map(Pack::snapshot).orElse(null);
    if (bank != null
        && bank.mayCharge()
        && site.gateway.bankStrings.contains(string)
        && string.wire(string.spec.has("contactors") ? "main" : "charge").liveSeconds()
            > site.spec.unseenSeconds()
        && now.conducts().contains(Flow.CHARGE)) {
      require("in its bank a charge voltage", bank.limits().chargeVolts(), volts);
    }
  }

  private static boolean names(Limits limits, String rule) {
    return limits.chargeAmperes().rule().equals(rule)
        || limits.dischargeAmperes().rule().equals(rule);
  }

  /** A missing limit restricts nothing, so it counts as too high. */
  private void require(String what, Limit limit, double most) {
    if (Double.isFinite(most) && !(limit.value().orNaN() <= most + 1e-6)) {
      broken("has %s of %.3f (%s), over %.3f", what, limit.value().orNaN(), limit.rule(), most);
    }
  }

  /** Each table rises to its middle and falls again, so its least lies at one end of the cells. */
  private double table(Truth now, DoubleUnaryOperator share) {
    return string.spec.ratedAmperes()
        * Math.min(near(now.coldestCelsius(), share), near(now.hottestCelsius(), share));
  }

  private static double near(double celsius, DoubleUnaryOperator share) {
    return Math.max(
        share.applyAsDouble(celsius - MARGIN_CELSIUS),
        share.applyAsDouble(celsius + MARGIN_CELSIUS));
  }

  private double volts(Truth now) {
    StringSpec spec = string.spec;
    int cells = spec.packCells();
    double most = cells * Math.min(spec.chargeCellVolts(), string.ownLimits.cellVolts);
    double room = spec.chargeCellVolts() - now.highestVolts() + MARGIN_CELL_VOLTS;
    if (room > TAPER_VOLTS || now.isMisread()) {
      return most;
    }
    double bottom = spec.has("series") ? BottomCell.volts(spec) : 0;
    return Math.min(most, Math.max(0, now.stringVolts() + bottom + cells * room));
  }
}
