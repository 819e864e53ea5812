package bms.core.runtime.device;

import bms.api.Words;
import bms.api.gauge.CellHealth;
import bms.api.gauge.Estimate;
import bms.api.gauge.StringHealth;
import bms.api.gauge.Tracker;
import bms.api.time.Clock;
import bms.core.fault.FaultTable;
import bms.core.runtime.calls.TimedCalls;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Asks one tracker for its cells' health, rarely, and takes no more than fits the pack. */
final class HealthPoller {
  private static final long PERIOD_NANOS = Clock.toNanos(60);
  private static final int MOST_UNKNOWNS = 10;

  private @Nullable StringHealth health;
  private long askedNanos;
  private int alarms;

  /** It also asks when an alarm has come or gone, so that the figures agree with the findings. */
  StringHealth poll(Tracker tracker, String gauge, int cells, int alarmsNow, long nanos) {
    if (health == null || isOutdated(alarmsNow) || nanos - askedNanos >= PERIOD_NANOS) {
      askedNanos = nanos;
      alarms = alarmsNow;
      health = ask(tracker, gauge, cells);
    }
    return health;
  }

  /** Whether an alarm has come or gone since it last asked. */
  boolean isOutdated(int alarmsNow) {
    return alarmsNow != alarms;
  }

  /** A gauge that fails only in this call still gives the state of charge. */
  private static StringHealth ask(Tracker tracker, String gauge, int cells) {
    try {
      return checked(tracker.cellHealth(), cells);
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
      String why = "Gauge " + gauge + " fails to tell the cells' health: " + TimedCalls.describe(e);
      return new StringHealth(List.of(), Optional.empty(), Optional.empty(), List.of(plain(why)));
    }
  }

  private static StringHealth checked(StringHealth told, int count) {
    List<CellHealth> cells = new ArrayList<>();
    for (CellHealth cell : told.cells()) {
      if (cell.cell() != cells.size() + 1 || cell.cell() > count) {
        throw new IllegalStateException("its cells are not numbered from 1 to at most " + count);
      }
      cells.add(
          new CellHealth(
              cell.cell(),
              known(cell.capacityAh()),
              known(cell.resistancePercent()),
              known(cell.selfDischargePercentPerDay()),
              known(cell.chargeOffsetPercent())));
    }
    return new StringHealth(
        cells,
        known(told.balancingGainAh()),
        known(told.replacementGainAh()),
        told.unknowns().stream().limit(MOST_UNKNOWNS).map(HealthPoller::plain).toList());
  }

  private static Optional<Estimate> known(Optional<Estimate> told) {
    return Objects.requireNonNullElse(told, Optional.<Estimate>empty()).map(Estimate.class::cast);
  }

  private static String plain(String text) {
    return Words.printable(FaultTable.cut(text));
  }
}
