package bms.inverter;

import static bms.inverter.Message.ALARM_BITS;
import static bms.inverter.Message.ALARM_PAIRS;
import static bms.inverter.Message.CAPACITY;
import static bms.inverter.Message.CHARGE;
import static bms.inverter.Message.CHARGE_REQUEST;
import static bms.inverter.Message.EXTREMES;
import static bms.inverter.Message.LIMITS;
import static bms.inverter.Message.MAKER;
import static bms.inverter.Message.MEASUREMENTS;
import static bms.inverter.Message.MODULES;
import static bms.inverter.Message.PERMISSIONS;
import static bms.inverter.Message.PRODUCT;
import static bms.inverter.Quirk.ALARM_MEANS_STANDBY;
import static bms.inverter.Quirk.CHARGES_TO_VOLTAGE;
import static bms.inverter.Quirk.DISCHARGES_TO_VOLTAGE;
import static bms.inverter.Quirk.DISCHARGES_WITHOUT_LIMIT;
import static bms.inverter.Quirk.EIGHT_BYTES;
import static bms.inverter.Quirk.FINE_SOC;
import static bms.inverter.Quirk.IGNORES_ZEROS;
import static bms.inverter.Quirk.NO_ZERO_SOC;
import static bms.inverter.Quirk.UNUSED_CODES;

import bms.api.time.Clock;
import java.util.List;
import java.util.Set;

/** The inverter families: maker's name, ranges, seconds between frames, frames and quirks. */
public enum Family {
  /** The default for inverters that are not listed, so it allows for the most common quirk. */
  PYLONTECH(
      "PYLON   ",
      Ranges.OF_FIELDS,
      0,
      List.of(MAKER, LIMITS, PERMISSIONS, ALARM_BITS, CHARGE, MEASUREMENTS),
      Set.of(DISCHARGES_TO_VOLTAGE)),
  SMA(
      "OSGI-BMS",
      new Ranges(41, 63, 48, 1200),
      0.21,
      List.of(MAKER, LIMITS, ALARM_PAIRS, CHARGE, MEASUREMENTS, PRODUCT),
      Set.of(
          FINE_SOC,
          UNUSED_CODES,
          NO_ZERO_SOC,
          DISCHARGES_WITHOUT_LIMIT,
          DISCHARGES_TO_VOLTAGE,
          ALARM_MEANS_STANDBY)),
  /** No known maker's name, 359 or 35C: Victron overrides the limits of brands it recognises. */
  VICTRON(
      "OSGI-BMS",
      Ranges.OF_FIELDS,
      0,
      List.of(
          MAKER,
          LIMITS,
          ALARM_PAIRS,
          CHARGE,
          MEASUREMENTS,
          PRODUCT,
          CHARGE_REQUEST,
          MODULES,
          EXTREMES,
          CAPACITY),
      Set.of(FINE_SOC, EIGHT_BYTES, CHARGES_TO_VOLTAGE)),
  DEYE(
      "PYLON   ",
      Ranges.OF_FIELDS,
      0,
      List.of(MAKER, LIMITS, PERMISSIONS, ALARM_BITS, CHARGE, MEASUREMENTS),
      Set.of(EIGHT_BYTES, DISCHARGES_TO_VOLTAGE)),
  SOFAR(
      "PYLON   ",
      Ranges.OF_FIELDS,
      0,
      List.of(MAKER, LIMITS, PERMISSIONS, ALARM_BITS, CHARGE, MEASUREMENTS),
      Set.of(IGNORES_ZEROS, NO_ZERO_SOC));

  /** What an inverter accepts in frame 351. The least voltage holds for both voltages. */
  record Ranges(
      double leastVolts, double mostChargeVolts, double mostDischargeVolts, double mostAmperes) {
    /** Frame 356 cannot tell a higher voltage. */
    static final Ranges OF_FIELDS = new Ranges(0.1, 327.6, 327.6, 3276.7);

    boolean hasVolts(double volts) {
      return volts >= leastVolts - Tenths.SLACK && volts <= mostChargeVolts + Tenths.SLACK;
    }

    String voltsInWords() {
      return Tenths.plain(leastVolts) + " to " + Tenths.plain(mostChargeVolts) + " V";
    }
  }

  final String maker;

  @SuppressWarnings("ImmutableEnumChecker") // A record of numbers.
  final Ranges ranges;

  /** The least time between two frames of one identifier, with a margin for the transport. */
  final long paceNanos;

  /**
   * The frames in the order of sending. The maker's name comes first because it is harmless: when
   * the cable is pulled, the controller keeps the next frame, and delivers it on the inverter's
   * return, however old it is by then.
   */
  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  final List<Message> messages;

  @SuppressWarnings("ImmutableEnumChecker") // Set.of is immutable.
  private final Set<Quirk> quirks;

  Family(
      String maker, Ranges ranges, double paceSeconds, List<Message> messages, Set<Quirk> quirks) {
    this.maker = maker;
    this.ranges = ranges;
    paceNanos = Clock.toNanos(paceSeconds);
    this.messages = messages;
    this.quirks = quirks;
  }

  boolean has(Quirk quirk) {
    return quirks.contains(quirk);
  }
}
