package bms.transport.sim.avr453;

import bms.transport.sim.avr453.config.ChargerLevel;
import bms.transport.sim.avr453.firmware.Broadcasts;
import bms.transport.sim.smbus.Breach.Rule;
import bms.transport.sim.smbus.BusMedium;
import bms.transport.sim.smbus.Frame;
import bms.transport.sim.smbus.Pec;
import bms.transport.sim.smbus.Reply;
import bms.transport.sim.smbus.Target;
import bms.transport.sim.world.StateArchive;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/** A charger after the Smart Battery Charger Specification 1.1. It answers without mains, too. */
final class SmartCharger implements Target {
  static final int ADDRESS = Broadcasts.CHARGER_ADDRESS;

  private static final int SPEC_INFO = 0x11;
  private static final int MODE = 0x12;
  private static final int STATUS = 0x13;
  private static final int CURRENT = 0x14;
  private static final int VOLTAGE = 0x15;
  private static final int ALARM_WARNING = 0x16;

  private static final int INHIBIT_CHARGE = 0x1;
  private static final int ENABLE_POLLING = 0x2;
  private static final int POR_RESET = 0x4;
  private static final int RESET_TO_ZERO = 0x8;
  private static final int STOPPING_ALARMS = 0xF000;

  /** Asks for the most that the charger can give, and is not out of range. */
  private static final int UNLIMITED = 0xFFFF;

  private static final int MOST_MILLIAMPERES = 6000;
  private static final int MOST_MILLIVOLTS = 18_000;
  private static final long TIMEOUT_NANOS = 175_000_000_000L;
  private static final long POLL_NANOS = 20_000_000_000L;

  private final ChargerLevel level;
  private final BusMedium medium;
  private boolean mains;
  private boolean battery = true;
  private boolean inhibited;
  private boolean polling;
  private boolean awaitsCurrent;
  private boolean awaitsVoltage;
  private int milliamperes;
  private int millivolts;
  private long currentNanos;
  private long voltageNanos;
  private double deliveredAmperes;

  SmartCharger(ChargerLevel level, boolean mains, BusMedium medium) {
    this.level = level;
    this.mains = mains;
    this.medium = medium;
    powerUp();
  }

  boolean hasMains() {
    return mains;
  }

  void switchMains(boolean on) {
    if (on != mains) {
      mains = on;
      powerUp();
    }
  }

  void senseBattery(boolean present) {
    battery = present;
    powerUp();
  }

  ChargerState state() {
    return new ChargerState(
        mains,
        milliamperes / 1000.0,
        millivolts / 1000.0,
        inhibited,
        isAlarmed(),
        polling,
        deliveredAmperes);
  }

  /** Regulates into a pack whose voltage rises in a straight line with the current it is given. */
  double deliver(DoubleUnaryOperator packVolts) {
    deliveredAmperes = 0;
    if (isOn()) {
      double limit = Math.min(millivolts, MOST_MILLIVOLTS) / 1000.0;
      double resting = packVolts.applyAsDouble(0);
      double driven = packVolts.applyAsDouble(mostAmperes());
      if (resting < limit) {
        double share = driven <= limit ? 1 : (limit - resting) / (driven - resting);
        deliveredAmperes = share * mostAmperes();
      }
    }
    return deliveredAmperes;
  }

  void second(long nanos) {
    if (polling && mains && nanos % POLL_NANOS == 0) {
      for (int command : List.of(CURRENT, VOLTAGE, ALARM_WARNING)) {
        medium
            .poll(nanos, SimulatedBattery.ADDRESS, command)
            .ifPresent(word -> obey(command, word, nanos));
      }
    }
    if (nanos - currentNanos >= TIMEOUT_NANOS) {
      milliamperes = 0;
    }
    if (nanos - voltageNanos >= TIMEOUT_NANOS) {
      millivolts = 0;
    }
  }

  @Override
  public Acknowledge hear(Frame soFar) {
    int command = soFar.command();
    boolean accepted =
        soFar.size() == 0 || isWritable(command) || (isReadable(command) && soFar.size() == 1);
    return accepted ? Acknowledge.ACK : Acknowledge.NACK;
  }

  @Override
  public Acknowledge take(Frame write) {
    if (!write.fitsWord() || write.spoilsWord(Pec.SOUND)) {
      return Acknowledge.NACK;
    }
    obey(write.command(), write.word(), write.nanos());
    return Acknowledge.ACK;
  }

  @Override
  public Optional<Reply> reply(Frame request) {
    return switch (request.command()) {
      case SPEC_INFO -> Optional.of(Reply.word(0x0003, Pec.SOUND));
      case STATUS -> Optional.of(Reply.word(status(), Pec.SOUND));
      default -> Optional.empty();
    };
  }

  @Override
  public void judge(Frame write) {
    int command = write.command();
    if (isReadable(command)) {
      medium
          .breachRecorder()
          .record(Rule.READ_ONLY, write, "0x%02X can only be read".formatted(command));
    } else if (!isWritable(command)) {
      medium.breachRecorder().record(Rule.FOREIGN_COMMAND, write, "a charger has no such command");
    } else if (medium.breachRecorder().judgeWord(write) && command == MODE && write.word() > 0xF) {
      medium
          .breachRecorder()
          .record(Rule.RESERVED_BIT, write, "a reserved bit of ChargerMode is set");
    }
  }

  void keep(StateArchive archive) {
    mains = archive.keep("mains", mains);
    battery = archive.keep("battery", battery);
    inhibited = archive.keep("inhibited", inhibited);
    polling = archive.keep("polling", polling);
    awaitsCurrent = archive.keep("awaitsCurrent", awaitsCurrent);
    awaitsVoltage = archive.keep("awaitsVoltage", awaitsVoltage);
    milliamperes = archive.keep("milliamperes", milliamperes);
    millivolts = archive.keep("millivolts", millivolts);
    currentNanos = archive.keep("currentNanos", currentNanos);
    voltageNanos = archive.keep("voltageNanos", voltageNanos);
  }

  private void obey(int command, int word, long nanos) {
    if (command == CURRENT) {
      milliamperes = word;
      currentNanos = nanos;
      awaitsCurrent = false;
    } else if (command == VOLTAGE) {
      millivolts = word;
      voltageNanos = nanos;
      awaitsVoltage = false;
    } else if (command == MODE) {
      setMode(word);
    } else if ((word & STOPPING_ALARMS) != 0) {
      awaitsCurrent = true;
      awaitsVoltage = true;
    }
  }

  private void setMode(int word) {
    inhibited = (word & INHIBIT_CHARGE) != 0;
    polling = (word & ENABLE_POLLING) != 0 && level == ChargerLevel.LEVEL_3;
    if ((word & POR_RESET) != 0) {
      powerUp();
    } else if ((word & RESET_TO_ZERO) != 0) {
      milliamperes = 0;
      millivolts = 0;
    }
  }

  private void powerUp() {
    inhibited = false;
    polling = level == ChargerLevel.LEVEL_3;
    awaitsCurrent = false;
    awaitsVoltage = false;
    milliamperes = 0;
    millivolts = 0;
  }

  private int status() {
    boolean voltageBound = isOn() && deliveredAmperes < mostAmperes();
    return bit(0, inhibited)
        | bit(1, polling)
        | bit(2, isOn() && !voltageBound)
        | bit(3, voltageBound)
        | bit(4, true)
        | bit(5, level == ChargerLevel.LEVEL_3)
        | bit(6, milliamperes > MOST_MILLIAMPERES && milliamperes != UNLIMITED)
        | bit(7, millivolts > MOST_MILLIVOLTS && millivolts != UNLIMITED)
        | bit(8, !battery)
        | bit(9, !battery)
        | bit(12, isAlarmed())
        | bit(14, battery)
        | bit(15, mains);
  }

  private boolean isOn() {
    return mains && battery && !inhibited && !isAlarmed() && milliamperes > 0 && millivolts > 0;
  }

  private boolean isAlarmed() {
    return awaitsCurrent || awaitsVoltage;
  }

  private double mostAmperes() {
    return Math.min(milliamperes, MOST_MILLIAMPERES) / 1000.0;
  }

  private static boolean isReadable(int command) {
    return command == SPEC_INFO || command == STATUS;
  }

  private static boolean isWritable(int command) {
    return command == MODE || (command >= CURRENT && command <= ALARM_WARNING);
  }

  private static int bit(int number, boolean set) {
    return set ? 1 << number : 0;
  }
}
