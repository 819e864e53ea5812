package bms.transport.sim.inverter;

import bms.api.time.Clock;
import bms.api.transport.CanFrame;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** Makes limits of a battery's frames, as one family does. Not safe on several threads. */
public final class CanInverter {
  private static final int LIMITS = 0x351;
  private static final int SOC = 0x355;
  private static final int ALARMS = 0x35A;
  private static final int STOP = 0x00F;
  private static final Set<Integer> PERMITTED =
      Set.of(LIMITS, SOC, 0x356, ALARMS, 0x35B, 0x35E, 0x35F, STOP);
  private static final long LEAST_PERIOD_NANOS = 200_000_000;
  private static final long STANDBY_DELAY_NANOS = 10_000_000_000L;
  private static final int ALARM_PAIRS = 16;

  /** About what one Sunny Island can draw. */
  private static final double RATED_AMPERES = 120;

  /** A charge that the inverter has begun by itself ends this far above its level. */
  private static final double FORCED_PERCENT = 2;

  private final InverterFamily family;
  private final long timeoutNanos;
  private final LongSupplier stepNanos;
  private final Consumer<String> breach;
  private final Runnable shutDown;
  private final LimitFields fields;
  private final BrandOverrides brands = new BrandOverrides();
  private final Map<Integer, Long> lastSentNanos = new HashMap<>();
  private long limitsUntilNanos = Long.MIN_VALUE;
  private long socUntilNanos = Long.MIN_VALUE;
  private long forcedUntilNanos = Long.MIN_VALUE;
  private long standbyNanos = Long.MAX_VALUE;
  private double socPercent = Double.NaN;
  private boolean low;
  private int alarms;

  /**
   * It has heard nothing yet.
   *
   * @param timeoutSeconds for a family whose own is not known
   * @param stepNanos the step of a long simulation, in which frames come that seldom
   * @param breach takes what the inverter does about a frame that breaks its rules, as a predicate
   */
  public CanInverter(
      InverterFamily family,
      double timeoutSeconds,
      LongSupplier stepNanos,
      Consumer<String> breach,
      Runnable shutDown) {
    this.family = family;
    this.stepNanos = stepNanos;
    this.breach = breach;
    this.shutDown = shutDown;
    timeoutNanos =
        Clock.toNanos(family.timeoutSeconds > 0 ? family.timeoutSeconds : timeoutSeconds);
    fields = new LimitFields(family);
  }

  /**
   * Takes a frame. Its rate is checked by {@code sentNanos}, so that a delay on the bus is no
   * breach.
   */
  public void receive(CanFrame frame, long nanos, long sentNanos) {
    if (family.has(Quirk.JUDGES_FRAMES)) {
      judge(frame, sentNanos);
    }
    if (family.has(Quirk.OVERRIDES_BRANDS)) {
      brands.take(frame);
    }
    long until = nanos + Math.max(timeoutNanos, stepNanos.getAsLong() * 5 / 2);
    int id = frame.id();
    if (id == LIMITS && frame.length() >= 6) {
      if (nanos >= limitsUntilNanos && family.has(Quirk.WATCHES_SOC)) {
        fields.revert();
      }
      fields.take(frame, breach);
      limitsUntilNanos = until;
    } else if (id == SOC && frame.length() >= 2) {
      takeSoc(frame);
      socUntilNanos = until;
    } else if (id == ALARMS && family.has(Quirk.STANDS_BY_ON_ALARMS)) {
      takeAlarms(frame, nanos);
    } else if (id == STOP && family.has(Quirk.SHUTS_DOWN)) {
      shutDown.run();
    } else if (id == family.forceFrame && frame.length() > 0) {
      forcedUntilNanos = (frame.unsigned(0) & family.forceBits) == 0 ? Long.MIN_VALUE : until;
    }
  }

  /** The limits that the inverter obeys at this time. Empty once its time-out has passed. */
  public Optional<InverterLimits> limits(long nanos) {
    if (nanos >= (family.has(Quirk.WATCHES_SOC) ? socUntilNanos : limitsUntilNanos)) {
      return Optional.empty();
    } else if (nanos >= standbyNanos) {
      return Optional.of(new InverterLimits(0, "standby", 0, "standby", fields.chargeVolts()));
    } else if (nanos >= limitsUntilNanos) {
      fields.revert();
    }
    double volts = fields.chargeVolts();
    boolean full = family.has(Quirk.STOPS_AT_FULL) && socPercent >= 100;
    return Optional.of(
        new InverterLimits(
            full ? 0 : brands.chargeAmperes(fields.chargeAmperes(), volts),
            full ? "full" : "",
            fields.dischargeAmperes(),
            "",
            brands.chargeVolts(fields.chargeAmperes(), volts),
            fields.dischargeVolts(),
            low || nanos < forcedUntilNanos,
            pullDownAmperes()));
  }

  /** The state of charge that it was last told. */
  public OptionalDouble socPercent() {
    return Double.isNaN(socPercent) ? OptionalDouble.empty() : OptionalDouble.of(socPercent);
  }

  private double pullDownAmperes() {
    if (family.has(Quirk.PULLS_DOWN_UNLIMITED)) {
      return RATED_AMPERES;
    }
    boolean empties = family.has(Quirk.EMPTIES_ON_ZERO_VOLTS) && fields.chargeVolts() == 0;
    return empties || family.has(Quirk.PULLS_DOWN) ? fields.dischargeAmperes() : 0;
  }

  private void judge(CanFrame frame, long sentNanos) {
    if (!PERMITTED.contains(frame.id())) {
      breach.accept("does not permit the frame " + frame);
      return;
    }
    Long last = lastSentNanos.put(frame.id(), sentNanos);
    if (last != null && sentNanos - last < LEAST_PERIOD_NANOS) {
      breach.accept(
          String.format(
              Locale.ROOT,
              "gets %s only %d ms after the last one, and not 200",
              frame,
              (sentNanos - last) / 1_000_000));
    }
  }

  private void takeSoc(CanFrame frame) {
    int fine = family.has(Quirk.PREFERS_FINE_SOC) ? LimitFields.word(frame, 2) : -1;
    double percent = fine >= 0 && fine != 0xFFFF ? fine / 100.0 : LimitFields.word(frame, 0);
    if (percent > 100) {
      return;
    } else if (percent == 0 && socPercent != 0 && family.has(Quirk.SHUTS_DOWN)) {
      breach.accept("shuts down, as " + frame + " says that the battery is empty");
    }
    if (percent == 0 && family.has(Quirk.SHUTS_DOWN)) {
      shutDown.run();
    }
    socPercent = percent;
    low = percent < family.leastSocPercent + (low ? FORCED_PERCENT : 0);
  }

  private void takeAlarms(CanFrame frame, long nanos) {
    for (int pair = 0; pair < Math.min(ALARM_PAIRS, 4 * frame.length()); pair++) {
      int bits = (frame.unsigned(pair / 4) >> (2 * (pair % 4))) & 3;
      if (bits == 1) {
        alarms |= 1 << pair;
      } else if (bits == 2) {
        alarms &= ~(1 << pair);
      }
    }
    standbyNanos =
        alarms == 0 ? Long.MAX_VALUE : Math.min(standbyNanos, nanos + STANDBY_DELAY_NANOS);
  }
}
