package bms.transport.sim.ps810;

import bms.transport.sim.ps810.config.Ps810Settings;
import bms.transport.sim.world.StateArchive;

/** When the chip sleeps and wakes (section 3.2 and table 10-3). */
final class SleepControl {
  /** The bits of PowerModes, from bit 0. */
  enum Option {
    EMPTY_AT_LOW_VOLTAGE(0),
    DEEP_AT_LOW_VOLTAGE(1),
    NEEDS_NULL_CURRENT(2),
    DEEP_WHEN_INACTIVE(3),
    SLEEPS_WHEN_INACTIVE(4);

    private final int bit;

    Option(int bit) {
      this.bit = bit;
    }
  }

  /** Both tSHELF and tWAKE. */
  private static final long DELAY_NANOS = 1_000_000;

  private static final long NEVER = Long.MAX_VALUE;
  private static final int INACTIVE_PERIODS = 8;
  private static final double WAKE_VOLTS = 3.2;

  private final Ps810Settings settings;
  private PowerMode mode = PowerMode.RUN;
  private boolean linesHigh;
  private boolean shelfAsked;
  private int lowPeriods;
  private long dueNanos = NEVER;

  SleepControl(Ps810Settings settings) {
    this.settings = settings;
  }

  PowerMode mode() {
    return mode;
  }

  boolean has(Option option) {
    return (settings.powerModes() >> option.bit & 1) != 0;
  }

  /** Whether it is in Ultra Low-Power mode, in which only the lines are watched. */
  boolean isDeep() {
    return switch (mode) {
      case RUN -> false;
      case BUS_INACTIVE -> has(Option.DEEP_WHEN_INACTIVE);
      case LOW_VOLTAGE_SLEEP -> has(Option.DEEP_AT_LOW_VOLTAGE);
      case SHELF_SLEEP -> true;
    };
  }

  /** Table 10-2. */
  double supplyAmperes() {
    return mode == PowerMode.RUN ? 85e-6 : isDeep() ? 0.6e-6 : 22e-6;
  }

  /** When it will enter shelf sleep, or wake. */
  long dueNanos() {
    return dueNanos;
  }

  void fallDue() {
    enter(mode == PowerMode.RUN ? PowerMode.SHELF_SLEEP : PowerMode.RUN);
  }

  /** Without a pull-up line the host cannot lower the bus, so shelf sleep then begins by itself. */
  void askForShelf(long nanos) {
    shelfAsked = true;
    if (!settings.pullupLine()) {
      dueNanos = nanos + DELAY_NANOS;
    }
  }

  /** The level at which the lines idle. It must last for the delay to have an effect. */
  void sense(long nanos, boolean high) {
    if (high == linesHigh) {
      return;
    }
    linesHigh = high;
    lowPeriods = 0;
    dueNanos = NEVER;
    if (high) {
      rise(nanos);
    } else if (shelfAsked) {
      dueNanos = nanos + DELAY_NANOS;
    }
  }

  /** The data line goes from low to high. */
  void rise(long nanos) {
    if (isDeep() || mode == PowerMode.BUS_INACTIVE) {
      dueNanos = Math.min(dueNanos, nanos + DELAY_NANOS);
    }
  }

  /** Ends a period of run mode. */
  void consider(double millivolts, boolean nullCurrent) {
    lowPeriods = linesHigh ? 0 : Math.min(lowPeriods + 1, INACTIVE_PERIODS + 1);
    if (shelfAsked || (!nullCurrent && has(Option.NEEDS_NULL_CURRENT))) {
      return;
    }
    if (millivolts < settings.sleepMillivolts()) {
      enter(PowerMode.LOW_VOLTAGE_SLEEP);
    } else if (lowPeriods > INACTIVE_PERIODS && has(Option.SLEEPS_WHEN_INACTIVE)) {
      // The lines fell within the first of these periods, so it does not count.
      enter(PowerMode.BUS_INACTIVE);
    }
  }

  /** The wake-up comparator, which sees the true voltage. */
  void compare(double volts) {
    if (mode == PowerMode.LOW_VOLTAGE_SLEEP && !isDeep() && volts > WAKE_VOLTS) {
      enter(PowerMode.RUN);
    }
  }

  void keep(StateArchive archive) {
    mode = archive.keep("mode", mode);
    linesHigh = archive.keep("linesHigh", linesHigh);
    shelfAsked = archive.keep("shelfAsked", shelfAsked);
    lowPeriods = archive.keep("lowPeriods", lowPeriods);
    dueNanos = archive.keep("dueNanos", dueNanos);
  }

  private void enter(PowerMode next) {
    mode = next;
    shelfAsked = false;
    lowPeriods = 0;
    dueNanos = NEVER;
  }
}
