package bms.rules;

import bms.api.Absence;
import bms.api.Fault;
import bms.api.Level;
import bms.api.Value;
import bms.api.device.Figure;
import bms.api.device.Reading;
import bms.api.pack.Connection;
import bms.api.pack.Snapshot;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a condition can ask of a pack. The first rows have the PS810's names and units, and those
 * from VOLTS on the gateway's.
 */
enum PackQuantity {
  VOLTAGE("Voltage", 1000),
  CURRENT("Current", 1000),
  AVERAGE_CURRENT("AverageCurrent", 1000),
  /** In degrees, as in the examples of section 6.2; of several sensors, the hottest. */
  TEMPERATURE("Temperature", 1),
  MIN_TEMPERATURE("MinTemperature", 1),
  MIN_CELL_VOLTAGE("MinCellVoltage", 1000),
  MAX_CELL_VOLTAGE("MaxCellVoltage", 1000),
  RELATIVE_CHARGE("RelativeStateOfCharge", 1),
  ABSOLUTE_CHARGE("AbsoluteStateOfCharge", 1),
  REMAINING("RemainingCapacity", 1000),
  FULL("FullChargeCapacity", 1000),
  DESIGN("DesignCapacity", 1000),
  TIME_TO_EMPTY("AverageTimeToEmpty", 1.0 / 60),
  CYCLES("CycleCount", 1),
  COIN_VOLTAGE("CoinVoltage", 1000),
  STATUS("BatteryStatus", 1),
  FLAGS("Flags", 1),
  VOLTS("Volts", 1),
  AMPERES("Amperes", 1),
  MIN_CELL_VOLTS("MinCellVolts", 1),
  MAX_CELL_VOLTS("MaxCellVolts", 1),
  SPREAD_VOLTS("SpreadVolts", 1),
  SOC_PERCENT("SocPercent", 1),
  CHARGE_LIMIT("ChargeLimitAmperes", 1),
  DISCHARGE_LIMIT("DischargeLimitAmperes", 1),
  MAY_CHARGE("MayCharge", 1),
  MAY_DISCHARGE("MayDischarge", 1),
  CLOSED("Closed", 1),
  PRECHARGING("Precharging", 1),
  TRIPPED("Tripped", 1),
  WARNING("Warning", 1),
  LATCHED("Latched", 1);

  /** The chip's time to empty while it is not being discharged, in minutes. */
  private static final double NEVER = 65_535;

  final String title;
  private final double scale;

  PackQuantity(String title, double scale) {
    this.title = title;
    this.scale = scale;
  }

  boolean isFlag() {
    return EnumSet.range(MAY_CHARGE, LATCHED).contains(this);
  }

  boolean isBits() {
    return this == STATUS || this == FLAGS;
  }

  Value of(Snapshot pack) {
    Value value = measured(pack);
    return value.isValid() ? Value.of(value.get() * scale) : value;
  }

  private Value measured(Snapshot pack) {
    Reading reading = pack.reading();
    return switch (this) {
      case VOLTAGE, VOLTS -> reading.packVolts();
      case CURRENT, AMPERES -> reading.amperes();
      case AVERAGE_CURRENT -> reading.figure(Figure.AVERAGE_AMPERES);
      case TEMPERATURE -> extreme(reading.temperaturesCelsius(), 1);
      case MIN_TEMPERATURE -> extreme(reading.temperaturesCelsius(), -1);
      case MIN_CELL_VOLTAGE, MIN_CELL_VOLTS -> reading.extremeCellVolts(-1);
      case MAX_CELL_VOLTAGE, MAX_CELL_VOLTS -> reading.extremeCellVolts(1);
      case RELATIVE_CHARGE, SOC_PERCENT -> reading.socPercent();
      case ABSOLUTE_CHARGE ->
          percent(reading.figure(Figure.REMAINING_AH), reading.figure(Figure.DESIGN_AH));
      case REMAINING -> reading.figure(Figure.REMAINING_AH);
      case FULL -> reading.figure(Figure.FULL_AH);
      case DESIGN -> reading.figure(Figure.DESIGN_AH);
      case TIME_TO_EMPTY ->
          reading.figure(Figure.SECONDS_TO_EMPTY).isOffered()
                  || !reading.figure(Figure.REMAINING_AH).isValid()
              ? reading.figure(Figure.SECONDS_TO_EMPTY)
              : Value.of(NEVER * 60);
      case CYCLES -> reading.figure(Figure.CYCLES);
      case COIN_VOLTAGE -> reading.figure(Figure.COIN_VOLTS);
      case STATUS -> status(pack);
      case FLAGS -> flags(reading.amperes());
      case SPREAD_VOLTS -> spread(reading.extremeCellVolts(-1), reading.extremeCellVolts(1));
      case CHARGE_LIMIT -> pack.limits().chargeAmperes().value();
      case DISCHARGE_LIMIT -> pack.limits().dischargeAmperes().value();
      case MAY_CHARGE -> flag(pack.mayCharge());
      case MAY_DISCHARGE -> flag(pack.mayDischarge());
      case CLOSED -> flag(pack.connection() == Connection.CLOSED);
      case PRECHARGING -> flag(pack.connection() == Connection.PRECHARGING);
      case TRIPPED -> flag(pack.state() == Snapshot.State.OFFLINE || has(pack, Level.TRIP));
      case WARNING -> flag(has(pack, Level.WARNING));
      case LATCHED -> flag(!pack.latches().isEmpty());
    };
  }

  static Value flag(boolean set) {
    return Value.of(set ? 1 : 0);
  }

  private static boolean has(Snapshot pack, Level level) {
    return faults(pack).anyMatch(fault -> fault.level() == level);
  }

  /** A bank goes on without a string that has tripped, but an alarm must still sound. */
  static Stream<Fault> faults(Snapshot pack) {
    return Stream.concat(Stream.of(pack), pack.strings().stream())
        .flatMap(each -> each.faults().stream());
  }

  private static Value spread(Value lowest, Value highest) {
    if (!lowest.isValid()) {
      return lowest;
    }
    return highest.isValid() ? Value.of(highest.get() - lowest.get()) : highest;
  }

  /**
   * The highest or lowest value. It is missing if any value is, since that one may be the extreme.
   */
  private static Value extreme(List<Value> values, int sign) {
    return values.stream()
        .filter(value -> !value.isValid())
        .findFirst()
        .or(() -> values.stream().max(Comparator.comparingDouble(value -> sign * value.get())))
        .orElse(Value.NOT_OFFERED);
  }

  private static Value percent(Value part, Value whole) {
    return !part.isValid()
        ? part
        : !whole.isValid() ? whole : Value.of(100 * part.get() / whole.get());
  }

  /** The bits of section 8.3.10, from the faults that any pack calls by these names. */
  private static Value status(Snapshot pack) {
    Value amperes = pack.reading().amperes();
    if (!pack.reading().hasValues() || (amperes.isOffered() && !amperes.isValid())) {
      return Value.missing(Absence.NOT_READ);
    }
    int bits = 0x80 | (amperes.isValid() && amperes.get() > 0 ? 0 : 0x40);
    for (Fault fault : pack.faults()) {
      switch (fault.kind()) {
        case "gauge-uninitialized" -> bits &= ~0x80;
        case "fully-charged" -> bits |= 0x20;
        case "fully-discharged" -> bits |= 0x10;
        case "over-temperature" -> bits |= 0x08;
        case "coin-cell-empty" -> bits |= 0x01;
        default -> {}
      }
    }
    return Value.of(bits);
  }

  /** Bits 0 and 2 while it charges, and bit 1 while it discharges. */
  private static Value flags(Value amperes) {
    return amperes.isValid()
        ? Value.of(amperes.get() > 0 ? 0b101 : amperes.get() < 0 ? 0b010 : 0)
        : amperes;
  }
}
