package bms.serial.battery.codec;

import static bms.serial.battery.codec.Alarm.CELL_FAULT;
import static bms.serial.battery.codec.Alarm.CELL_UV;
import static bms.serial.battery.codec.Alarm.CHARGE_OC;
import static bms.serial.battery.codec.Alarm.CHARGE_OT;
import static bms.serial.battery.codec.Alarm.DISCHARGE_OC;
import static bms.serial.battery.codec.Alarm.DISCHARGE_OT;
import static bms.serial.battery.codec.Alarm.FULL;
import static bms.serial.battery.codec.Alarm.PACK_OV;
import static bms.serial.battery.codec.Alarm.PACK_UV;
import static bms.serial.battery.codec.Alarm.UNUSED;
import static bms.serial.battery.codec.AlarmBits.protections;
import static bms.serial.battery.codec.AlarmBits.warnings;
import static bms.serial.battery.codec.Field.Quantity.AMPERES;
import static bms.serial.battery.codec.Field.Quantity.CYCLES;
import static bms.serial.battery.codec.Field.Quantity.FULL_AH;
import static bms.serial.battery.codec.Field.Quantity.REMAINING_AH;
import static bms.serial.battery.codec.Field.Quantity.VOLTS;
import static bms.serial.battery.codec.Field.signed;
import static bms.serial.battery.codec.Field.unsigned;

import bms.api.Fault;
import bms.api.Flow;
import bms.api.Level;
import bms.api.Value;
import bms.api.pack.Charging;
import bms.api.protect.LimitSource.Ceilings;
import bms.api.serial.BatteryData;
import bms.api.serial.BatteryData.Place;
import bms.api.serial.Query;
import bms.api.serial.Query.Need;
import bms.api.serial.SerialProtocol;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;

/** Pylontech's rack batteries, in version 20 of the ASCII family. */
@Component(service = SerialProtocol.class)
public final class PylontechProtocol extends AsciiProtocol {
  private static final Traits TRAITS =
      new Traits(
          "Pylontech battery",
          Kind.BATTERY,
          List.of(115_200, 9600),
          // Eight groups of sixteen.
          IntStream.range(2, 2 + 8 * 16).boxed().toList(),
          GAP_NANOS,
          TIMEOUT_NANOS,
          "Use the RS485 port, and compare the baud rate with the first DIP switch.");

  private static final List<Field> TAIL =
      List.of(
          signed(0, 2, 10, AMPERES),
          unsigned(2, 2, 1000, VOLTS),
          unsigned(4, 2, 1000, REMAINING_AH),
          unsigned(7, 2, 1000, FULL_AH),
          unsigned(9, 2, 1, CYCLES));

  /** With four items, these replace the capacities that two bytes cannot hold. */
  private static final List<Field> LONG_TAIL =
      List.of(unsigned(11, 3, 1000, REMAINING_AH), unsigned(14, 3, 1000, FULL_AH));

  private static final List<AlarmBits> FLAGS =
      List.of(
          protections(0, PACK_OV, CELL_UV, CHARGE_OC, UNUSED, DISCHARGE_OC),
          protections(0, DISCHARGE_OT, CHARGE_OT, PACK_UV).fromBit(5),
          warnings(2, FULL).fromBit(3));

  private static final int LIMIT_BYTES = 10;

  public PylontechProtocol() {
    super(0x20);
  }

  @Override
  public String name() {
    return "pylontech";
  }

  @Override
  public Traits traits() {
    return TRAITS;
  }

  @Override
  List<Query> queriesFor(int address, int pack) {
    List<Query> queries = new ArrayList<>(packQueries(address, pack, 17, 8));
    queries.add(query("limits", address, LIMITS, Bytes.of(address), LIMIT_BYTES, Need.OPTIONAL));
    queries.add(makerQuery(address));
    return queries;
  }

  /** The count of items is what tells its reply from a Seplos's. */
  @Override
  int measurementTail(Bytes tail) {
    return switch (tail.has(6, 1) ? tail.u8(6) : 0) {
      case 2 -> 11;
      case 4 -> 17;
      default -> -1;
    };
  }

  @Override
  int alarmTail(Bytes tail) {
    return 8;
  }

  @Override
  void readMeasurements(PackRecord pack, BatteryData battery) {
    battery.setTemperatures(Sensors.fromKelvin(pack.sensors(), 2731, List.of(Place.BOARD)));
    Field.readAll(TAIL, pack.tail(), battery);
    if (pack.tail().u8(6) == 4) {
      Field.readAll(LONG_TAIL, pack.tail(), battery);
    }
    deriveSoc(battery);
  }

  @Override
  void readAlarms(Bytes tail, BatteryData battery) {
    Bytes flags = tail.from(3);
    AlarmBits.readAll(FLAGS, flags, battery);
    flags.setBits(3, 2).forEach(cell -> CELL_FAULT.raise(battery, true, OptionalInt.of(cell)));
    readPackStates(tail, battery);
    battery.setConducts(Flow.CHARGE, flags.bit(1, 1));
    battery.setConducts(Flow.DISCHARGE, flags.bit(1, 2));
  }

  @Override
  boolean fits(int command, Bytes info) {
    return switch (command) {
      case LIMITS -> info.length() == LIMIT_BYTES;
      case MAKER -> isMaker(info);
      default -> true;
    };
  }

  @Override
  void readOthers(Map<Integer, Bytes> replies, BatteryData battery) {
    readMaker(replies, battery);
    Bytes limits = replies.get(LIMITS);
    if (limits != null) {
      readLimits(limits, battery);
    }
  }

  /** A full battery forbids charging, and is healthy. */
  private static void readLimits(Bytes info, BatteryData battery) {
    boolean mayCharge = info.bit(9, 7);
    boolean mayDischarge = info.bit(9, 6);
    battery.setLimits(
        new Ceilings(
            Value.of(mayCharge ? Math.max(0, info.signed(5, 2)) / 10.0 : 0),
            Value.of(mayDischarge ? Math.abs(info.signed(7, 2)) / 10.0 : 0),
            Value.of(info.u16(1) / 1000.0),
            Value.of(info.u16(3) / 1000.0)));
    if (!mayCharge) {
      battery.addAlarm(wish("terminate-charge", Level.INFO, Flow.CHARGE, "forbids charging"));
    }
    if (!mayDischarge) {
      battery.addAlarm(
          wish("terminate-discharge", Level.WARNING, Flow.DISCHARGE, "forbids discharging"));
    }
    if (info.bit(9, 5) || info.bit(9, 4)) {
      battery.addAlarm(
          wish(Charging.REQUEST_KIND, Level.WARNING, Flow.NONE, "asks to be charged now"));
    }
    if (info.bit(9, 3)) {
      battery.addAlarm(
          wish(Charging.FULL_CHARGE_KIND, Level.INFO, Flow.NONE, "asks for a full charge"));
    }
  }

  private static Fault wish(String kind, Level level, Flow stops, String words) {
    return new Fault(kind, level, OptionalInt.empty(), "the battery " + words, stops);
  }
}
