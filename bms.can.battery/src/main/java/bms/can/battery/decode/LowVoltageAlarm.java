package bms.can.battery.decode;

import static bms.api.Flow.BOTH;
import static bms.api.Flow.CHARGE;
import static bms.api.Flow.DISCHARGE;

import bms.api.Fault;
import bms.api.Flow;
import bms.api.Level;
import bms.api.pack.Charging;
import bms.api.transport.CanFrame;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;

/**
 * The alarms of the 48 V protocol, in the order of their bit pairs in 35A, with their bits in 359.
 * Where the kind is also one of the pack's own faults, the alarm gets that fault's category.
 */
enum LowVoltageAlarm {
  GENERAL(-1, "battery-alarm", BOTH, "a general fault"),
  HIGH_VOLTAGE(1, "cell-overvoltage", CHARGE, "a high voltage"),
  LOW_VOLTAGE(2, "cell-undervoltage", DISCHARGE, "a low voltage"),
  HOT(3, "overtemperature", BOTH, "a high temperature"),
  COLD(4, "undertemperature", BOTH, "a low temperature"),
  HOT_CHARGING(-1, "overtemperature", CHARGE, "a high temperature for charging"),
  COLD_CHARGING(-1, "undertemperature", CHARGE, "a low temperature for charging"),
  DISCHARGE_CURRENT(7, "overcurrent", DISCHARGE, "a high discharging current"),
  CHARGE_CURRENT(8, "overcurrent", CHARGE, "a high charging current"),
  CONTACTOR(-1, "battery-contactor", BOTH, "a fault of its contactor"),
  SHORT_CIRCUIT(-1, "short-circuit", BOTH, "a short circuit"),
  INTERNAL(11, "battery-internal", BOTH, "an internal fault"),
  IMBALANCE(-1, "cell-spread", BOTH, "an imbalance of its cells");

  private static final List<LowVoltageAlarm> ALL = List.of(values());
  private static final int RAISED = 1;
  private static final int UNCHANGED = 3;

  private final int bit;
  private final String kind;
  private final Flow stops;
  private final String cause;

  LowVoltageAlarm(int bit, String kind, Flow stops, String cause) {
    this.bit = bit;
    this.kind = kind;
    this.stops = stops;
    this.cause = cause;
  }

  /** The alarms in frame 359. Makers add bits of their own, which count as a general fault. */
  static List<Fault> ofBits(CanFrame frame) {
    List<Fault> faults = new ArrayList<>();
    for (Level level : List.of(Level.TRIP, Level.WARNING)) {
      long bits = bytes(frame, level == Level.TRIP ? 0 : 2, 2);
      for (LowVoltageAlarm alarm : ALL) {
        if (alarm.bit >= 0 && (bits >> alarm.bit & 1) != 0) {
          faults.add(alarm.fault(level));
          bits &= ~(1L << alarm.bit);
        }
      }
      if (bits != 0) {
        faults.add(GENERAL.fault(level));
      }
    }
    return faults;
  }

  /** The alarms in frame 35A. Some batteries clear a pair with 0, and others with 2. */
  static List<Fault> ofPairs(CanFrame frame, List<Fault> before) {
    List<Fault> faults = new ArrayList<>();
    for (Level level : List.of(Level.TRIP, Level.WARNING)) {
      long pairs = bytes(frame, level == Level.TRIP ? 0 : 4, 4);
      for (LowVoltageAlarm alarm : ALL) {
        long pair = pairs & 3;
        if (pair == RAISED || (pair == UNCHANGED && before.contains(alarm.fault(level)))) {
          faults.add(alarm.fault(level));
        }
        pairs >>= 2;
      }
    }
    return faults;
  }

  /** What the flags of 35C forbid or ask for. A full battery forbids charging, and is healthy. */
  static List<Fault> ofRequests(int flags) {
    List<Fault> faults = new ArrayList<>();
    if ((flags & 0x80) == 0) {
      faults.add(request("terminate-charge", Level.INFO, CHARGE, "forbids charging"));
    }
    if ((flags & 0x40) == 0) {
      faults.add(request("terminate-discharge", Level.WARNING, DISCHARGE, "forbids discharging"));
    }
    if ((flags & 0x30) != 0) {
      faults.add(chargeRequest());
    }
    if ((flags & 0x08) != 0) {
      faults.add(
          request(Charging.FULL_CHARGE_KIND, Level.INFO, Flow.NONE, "asks for a full charge"));
    }
    return faults;
  }

  static Fault chargeRequest() {
    return request(Charging.REQUEST_KIND, Level.WARNING, Flow.NONE, "asks to be charged now");
  }

  private static Fault request(String kind, Level level, Flow stops, String words) {
    return new Fault(kind, level, OptionalInt.empty(), "the battery " + words, stops);
  }

  private Fault fault(Level level) {
    return level == Level.TRIP
        ? request(kind, level, stops, "reports " + cause)
        : request(kind, level, Flow.NONE, "warns of " + cause);
  }

  /** Little-endian. Bytes beyond the frame's end count as zero. */
  private static long bytes(CanFrame frame, int first, int count) {
    long bits = 0;
    for (int i = Math.min(frame.length(), first + count) - 1; i >= first; i--) {
      bits = bits << 8 | frame.unsigned(i);
    }
    return bits;
  }
}
