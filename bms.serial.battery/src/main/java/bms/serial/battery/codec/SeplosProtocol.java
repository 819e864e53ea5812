package bms.serial.battery.codec;

import static bms.serial.battery.codec.Alarm.ACCESSORY;
import static bms.serial.battery.codec.Alarm.AMBIENT_OT;
import static bms.serial.battery.codec.Alarm.AMBIENT_UT;
import static bms.serial.battery.codec.Alarm.CELL_OV;
import static bms.serial.battery.codec.Alarm.CELL_SPREAD;
import static bms.serial.battery.codec.Alarm.CELL_UV;
import static bms.serial.battery.codec.Alarm.CHARGER_OV;
import static bms.serial.battery.codec.Alarm.CHARGE_MOSFET;
import static bms.serial.battery.codec.Alarm.CHARGE_OC;
import static bms.serial.battery.codec.Alarm.CHARGE_OT;
import static bms.serial.battery.codec.Alarm.CHARGE_UT;
import static bms.serial.battery.codec.Alarm.CHARGING_BARRED;
import static bms.serial.battery.codec.Alarm.CONNECTION;
import static bms.serial.battery.codec.Alarm.CURRENT_SENSOR;
import static bms.serial.battery.codec.Alarm.DISCHARGE_MOSFET;
import static bms.serial.battery.codec.Alarm.DISCHARGE_OC;
import static bms.serial.battery.codec.Alarm.DISCHARGE_OT;
import static bms.serial.battery.codec.Alarm.DISCHARGE_UT;
import static bms.serial.battery.codec.Alarm.FULL;
import static bms.serial.battery.codec.Alarm.LOW_SOC;
import static bms.serial.battery.codec.Alarm.MEMORY;
import static bms.serial.battery.codec.Alarm.MOSFET_OT;
import static bms.serial.battery.codec.Alarm.PACK_OV;
import static bms.serial.battery.codec.Alarm.PACK_UV;
import static bms.serial.battery.codec.Alarm.REVERSED;
import static bms.serial.battery.codec.Alarm.SENSE_WIRE;
import static bms.serial.battery.codec.Alarm.SHORT;
import static bms.serial.battery.codec.Alarm.THERMISTOR;
import static bms.serial.battery.codec.Alarm.VOLTAGE_SENSOR;
import static bms.serial.battery.codec.AlarmBits.pairs;
import static bms.serial.battery.codec.AlarmBits.protections;
import static bms.serial.battery.codec.AlarmBits.warnings;
import static bms.serial.battery.codec.Field.Quantity.AMPERES;
import static bms.serial.battery.codec.Field.Quantity.CYCLES;
import static bms.serial.battery.codec.Field.Quantity.DESIGN_AH;
import static bms.serial.battery.codec.Field.Quantity.FULL_AH;
import static bms.serial.battery.codec.Field.Quantity.REMAINING_AH;
import static bms.serial.battery.codec.Field.Quantity.SOC;
import static bms.serial.battery.codec.Field.Quantity.SOH;
import static bms.serial.battery.codec.Field.Quantity.VOLTS;
import static bms.serial.battery.codec.Field.signed;
import static bms.serial.battery.codec.Field.unsigned;

import bms.api.Flow;
import bms.api.serial.BatteryData;
import bms.api.serial.BatteryData.Place;
import bms.api.serial.Query;
import bms.api.serial.SerialProtocol;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;

/** Batteries with a Seplos V2 board, in version 20 of the ASCII family. */
@Component(service = SerialProtocol.class)
public final class SeplosProtocol extends AsciiProtocol {
  private static final Traits TRAITS =
      new Traits(
          "Seplos battery",
          Kind.BATTERY,
          List.of(9600, 19_200),
          IntStream.range(0, 16).boxed().toList(),
          GAP_NANOS,
          TIMEOUT_NANOS,
          "Compare the address with the DIP switches; a V3 board speaks another protocol.");

  private static final List<Place> PLACES =
      List.of(Place.CELL, Place.CELL, Place.CELL, Place.CELL, Place.AMBIENT, Place.MOSFET);

  private static final List<Field> TAIL =
      List.of(
          signed(0, 2, 100, AMPERES),
          unsigned(2, 2, 100, VOLTS),
          unsigned(4, 2, 100, REMAINING_AH),
          unsigned(7, 2, 100, FULL_AH),
          unsigned(9, 2, 10, SOC),
          unsigned(11, 2, 100, DESIGN_AH),
          unsigned(13, 2, 1, CYCLES),
          unsigned(15, 2, 10, SOH));

  private static final List<AlarmBits> FLAGS =
      List.of(
          protections(0, VOLTAGE_SENSOR, THERMISTOR, CURRENT_SENSOR, ACCESSORY, CELL_SPREAD),
          protections(0, CHARGE_MOSFET, DISCHARGE_MOSFET, ACCESSORY).fromBit(5),
          pairs(1, CELL_OV, CELL_UV, PACK_OV, PACK_UV),
          pairs(2, CHARGE_OT, CHARGE_UT, DISCHARGE_OT, DISCHARGE_UT),
          pairs(3, AMBIENT_OT, AMBIENT_UT),
          protections(3, MOSFET_OT).fromBit(4),
          warnings(3, MOSFET_OT).fromBit(5),
          pairs(4, CHARGE_OC, DISCHARGE_OC),
          protections(4, DISCHARGE_OC, SHORT, DISCHARGE_OC, SHORT).fromBit(4),
          protections(5, CHARGER_OV, FULL, LOW_SOC, LOW_SOC, CHARGING_BARRED, REVERSED, CONNECTION),
          warnings(13, MEMORY, ACCESSORY, MEMORY, MEMORY, MEMORY));

  public SeplosProtocol() {
    super(0x20);
  }

  @Override
  public String name() {
    return "seplos";
  }

  @Override
  public Traits traits() {
    return TRAITS;
  }

  @Override
  List<Query> queriesFor(int address, int pack) {
    List<Query> queries = new ArrayList<>(packQueries(address, pack, 27, 23));
    queries.add(makerQuery(address));
    return queries;
  }

  /** A Seplos sends at least six items, up to the port's voltage. A Pylontech sends fewer. */
  @Override
  int measurementTail(Bytes tail) {
    return tail.has(6, 1) && tail.u8(6) >= 6 ? 7 + 2 * tail.u8(6) : -1;
  }

  @Override
  int alarmTail(Bytes tail) {
    return tail.has(2, 1) && tail.u8(2) >= 14 ? 3 + tail.u8(2) : -1;
  }

  @Override
  void readMeasurements(PackRecord pack, BatteryData battery) {
    battery.setTemperatures(Sensors.fromKelvin(pack.sensors(), 2731, PLACES));
    Field.readAll(TAIL, pack.tail(), battery);
  }

  @Override
  void readAlarms(Bytes tail, BatteryData battery) {
    Bytes flags = tail.from(3);
    AlarmBits.readAll(FLAGS, flags, battery);
    flags.setBits(10, 2).forEach(cell -> SENSE_WIRE.raise(battery, true, OptionalInt.of(cell)));
    Alarm current = flags.bit(9, 0) ? DISCHARGE_OC : CHARGE_OC;
    readState(tail.u8(0), DISCHARGE_OC, current, OptionalInt.empty(), battery);
    readState(tail.u8(1), PACK_UV, PACK_OV, OptionalInt.empty(), battery);
    battery.setConducts(Flow.DISCHARGE, flags.bit(6, 0));
    battery.setConducts(Flow.CHARGE, flags.bit(6, 1));
    battery.setBalancing(flags.setBits(7, 2));
  }

  @Override
  boolean fits(int command, Bytes info) {
    return command != MAKER || isMaker(info);
  }

  @Override
  void readOthers(Map<Integer, Bytes> replies, BatteryData battery) {
    readMaker(replies, battery);
  }
}
