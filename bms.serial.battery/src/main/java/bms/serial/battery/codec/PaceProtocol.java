package bms.serial.battery.codec;

import static bms.serial.battery.codec.Alarm.AMBIENT_OT;
import static bms.serial.battery.codec.Alarm.AMBIENT_UT;
import static bms.serial.battery.codec.Alarm.CELL_FAULT;
import static bms.serial.battery.codec.Alarm.CELL_OV;
import static bms.serial.battery.codec.Alarm.CELL_UV;
import static bms.serial.battery.codec.Alarm.CHARGE_MOSFET;
import static bms.serial.battery.codec.Alarm.CHARGE_OC;
import static bms.serial.battery.codec.Alarm.CHARGE_OT;
import static bms.serial.battery.codec.Alarm.CHARGE_UT;
import static bms.serial.battery.codec.Alarm.DISCHARGE_MOSFET;
import static bms.serial.battery.codec.Alarm.DISCHARGE_OC;
import static bms.serial.battery.codec.Alarm.DISCHARGE_OT;
import static bms.serial.battery.codec.Alarm.DISCHARGE_UT;
import static bms.serial.battery.codec.Alarm.FULL;
import static bms.serial.battery.codec.Alarm.LOW_SOC;
import static bms.serial.battery.codec.Alarm.MOSFET_OT;
import static bms.serial.battery.codec.Alarm.PACK_OV;
import static bms.serial.battery.codec.Alarm.PACK_UV;
import static bms.serial.battery.codec.Alarm.REVERSED;
import static bms.serial.battery.codec.Alarm.SHORT;
import static bms.serial.battery.codec.Alarm.THERMISTOR;
import static bms.serial.battery.codec.Alarm.VOLTAGE_SENSOR;
import static bms.serial.battery.codec.AlarmBits.protections;
import static bms.serial.battery.codec.AlarmBits.warnings;
import static bms.serial.battery.codec.Field.Quantity.AMPERES;
import static bms.serial.battery.codec.Field.Quantity.CYCLES;
import static bms.serial.battery.codec.Field.Quantity.DESIGN_AH;
import static bms.serial.battery.codec.Field.Quantity.FULL_AH;
import static bms.serial.battery.codec.Field.Quantity.REMAINING_AH;
import static bms.serial.battery.codec.Field.Quantity.SOH;
import static bms.serial.battery.codec.Field.Quantity.VOLTS;
import static bms.serial.battery.codec.Field.signed;
import static bms.serial.battery.codec.Field.unsigned;

import bms.api.Flow;
import bms.api.serial.BatteryData;
import bms.api.serial.BatteryData.Place;
import bms.api.serial.Query;
import bms.api.serial.Query.Need;
import bms.api.serial.SerialProtocol;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;

/** Batteries with a PACE board, in version 25 of the ASCII family. */
@Component(service = SerialProtocol.class)
public final class PaceProtocol extends AsciiProtocol {
  private static final Traits TRAITS =
      new Traits(
          "PACE battery",
          Kind.BATTERY,
          List.of(9600),
          IntStream.range(0, 16).boxed().toList(),
          GAP_NANOS,
          TIMEOUT_NANOS,
          "Wake the battery with its button, and use a port on which no master polls.");

  private static final List<Place> PLACES =
      List.of(Place.CELL, Place.CELL, Place.CELL, Place.CELL, Place.MOSFET, Place.AMBIENT);

  private static final List<Field> TAIL =
      List.of(
          signed(0, 2, 100, AMPERES),
          unsigned(2, 2, 1000, VOLTS),
          unsigned(4, 2, 100, REMAINING_AH),
          unsigned(7, 2, 100, FULL_AH),
          unsigned(9, 2, 1, CYCLES),
          unsigned(11, 2, 100, DESIGN_AH));

  private static final List<AlarmBits> FLAGS =
      List.of(
          protections(0, CELL_OV, CELL_UV, PACK_OV, PACK_UV, CHARGE_OC, DISCHARGE_OC, SHORT),
          protections(1, CHARGE_OT, DISCHARGE_OT, CHARGE_UT, DISCHARGE_UT),
          protections(1, MOSFET_OT, AMBIENT_OT, AMBIENT_UT, FULL).fromBit(4),
          protections(2, REVERSED).fromBit(4),
          protections(4, CHARGE_MOSFET, DISCHARGE_MOSFET, THERMISTOR),
          protections(4, CELL_FAULT, VOLTAGE_SENSOR).fromBit(4),
          warnings(7, CELL_OV, CELL_UV, PACK_OV, PACK_UV, CHARGE_OC, DISCHARGE_OC),
          warnings(8, CHARGE_OT, DISCHARGE_OT, CHARGE_UT, DISCHARGE_UT),
          warnings(8, AMBIENT_OT, AMBIENT_UT, MOSFET_OT, LOW_SOC).fromBit(4));

  private static final int SWITCH_CHARGE = 0x9A;
  private static final int SWITCH_DISCHARGE = 0x9B;
  private static final int TAIL_BYTES = 13;
  private static final int ALARM_BYTES = 12;

  public PaceProtocol() {
    super(0x25);
  }

  @Override
  public String name() {
    return "pace";
  }

  @Override
  public Traits traits() {
    return TRAITS;
  }

  @Override
  public boolean sharesBus(int address) {
    return address != 0;
  }

  @Override
  List<Query> queriesFor(int address, int pack) {
    List<Query> queries = new ArrayList<>(packQueries(address, pack, TAIL_BYTES, ALARM_BYTES));
    queries.add(query("version", address, VERSION_TEXT, Bytes.of(), 20, Need.IDENTITY));
    queries.add(
        query("serial number", address, SERIAL_TEXT, Bytes.of(), SERIAL_BYTES, Need.IDENTITY));
    return queries;
  }

  @Override
  public Optional<Switching> switching() {
    return Optional.of(
        new Switching() {
          @Override
          public List<Query> orders(int address, Flow mosfet, boolean conducts, boolean other) {
            int command = mosfet == Flow.CHARGE ? SWITCH_CHARGE : SWITCH_DISCHARGE;
            Bytes info = Bytes.of(conducts ? 0 : 1);
            return List.of(query("switch a MOSFET", address, command, info, 1, Need.ESSENTIAL));
          }

          @Override
          public boolean blocksBoth() {
            return false;
          }
        });
  }

  /** Address 0 is for a battery that is alone, and only a master answers for all packs. */
  @Override
  boolean isAnsweredByAny(AsciiFrame request) {
    return request.address() == 0 || request.info().startsWith(Bytes.of(ALL_PACKS));
  }

  /** The length is fixed, since the count of items in a PACE's reply cannot be trusted. */
  @Override
  int measurementTail(Bytes tail) {
    return TAIL_BYTES;
  }

  @Override
  int alarmTail(Bytes tail) {
    return ALARM_BYTES;
  }

  @Override
  void readMeasurements(PackRecord pack, BatteryData battery) {
    Bytes tail = pack.tail();
    battery.setTemperatures(Sensors.fromKelvin(pack.sensors(), 2730, PLACES));
    Field.readAll(TAIL, tail, battery);
    deriveSoc(battery);
    if (tail.u16(11) > 0) {
      SOH.set(battery, 100.0 * tail.u16(7) / tail.u16(11));
    }
  }

  @Override
  void readAlarms(Bytes tail, BatteryData battery) {
    Bytes flags = tail.from(3);
    AlarmBits.readAll(FLAGS, flags, battery);
    readPackStates(tail, battery);
    battery.setConducts(Flow.CHARGE, flags.bit(2, 1));
    battery.setConducts(Flow.DISCHARGE, flags.bit(2, 2));
    battery.setBalancing(flags.setBits(5, 2));
  }

  @Override
  boolean fits(int command, Bytes info) {
    return switch (command) {
      case VERSION_TEXT -> info.length() > 1 && info.length() < SERIAL_BYTES && info.isText();
      case SERIAL_TEXT -> info.length() > 1 && info.isText();
      case SWITCH_CHARGE, SWITCH_DISCHARGE -> info.length() <= 1;
      default -> true;
    };
  }

  @Override
  void readOthers(Map<Integer, Bytes> replies, BatteryData battery) {
    String version = replies.getOrDefault(VERSION_TEXT, Bytes.of()).text();
    String serial = replies.getOrDefault(SERIAL_TEXT, Bytes.of()).text();
    battery.addDetail("device_name", version.replaceAll("-.*", ""));
    battery.addDetail("firmware_version", version);
    // Batteries with one identity share their saved state, so a placeholder such as 0000 must not
    // count as a serial number.
    if (serial.chars().filter(Character::isLetterOrDigit).distinct().count() > 1) {
      battery.addDetail("serial", serial);
      battery.values().identity("PACE no. " + serial.replace(' ', '-'));
    }
  }
}
