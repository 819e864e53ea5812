package bms.serial.battery.codec;

import bms.api.serial.BatteryData;
import java.util.List;

/** A row of a protocol's table of flags: the alarms of consecutive bits, the lowest first. */
record AlarmBits(int offset, int firstBit, Meaning meaning, List<Alarm> alarms) {
  /** What a set bit says. */
  enum Meaning {
    PROTECTION,
    WARNING,
    /** Each alarm has two bits: its warning, then its protection. */
    PAIR
  }

  static AlarmBits protections(int offset, Alarm... alarms) {
    return new AlarmBits(offset, 0, Meaning.PROTECTION, List.of(alarms));
  }

  static AlarmBits warnings(int offset, Alarm... alarms) {
    return new AlarmBits(offset, 0, Meaning.WARNING, List.of(alarms));
  }

  static AlarmBits pairs(int offset, Alarm... alarms) {
    return new AlarmBits(offset, 0, Meaning.PAIR, List.of(alarms));
  }

  AlarmBits fromBit(int bit) {
    return new AlarmBits(offset, bit, meaning, alarms);
  }

  /** Each row reads the one byte at its offset. */
  static void readAll(List<AlarmBits> table, Bytes flags, BatteryData battery) {
    table.forEach(row -> row.read(flags.u8(row.offset), battery));
  }

  /** For flags in one number, whose lowest byte has offset 0. */
  static void readAll(List<AlarmBits> table, long flags, BatteryData battery) {
    table.forEach(row -> row.read(flags >> (8 * row.offset), battery));
  }

  private void read(long flags, BatteryData battery) {
    battery.setAlarmsRead();
    int width = meaning == Meaning.PAIR ? 2 : 1;
    for (int i = 0; i < alarms.size(); i++) {
      long bits = (flags >> (firstBit + i * width)) & ((1 << width) - 1);
      if (bits != 0) {
        alarms.get(i).raise(battery, meaning == Meaning.PROTECTION || bits > 1);
      }
    }
  }
}
