package bms.transport.sim.avr453.firmware;

import bms.transport.sim.smbus.BusMedium;
import bms.transport.sim.smbus.Frame;
import bms.transport.sim.smbus.Pec;
import bms.transport.sim.world.StateArchive;

/** The application as a bus master (5.9.2): its charge requests and alarm warnings. */
public final class Broadcasts {
  public static final int CHARGER_ADDRESS = 0x09;

  private static final int HOST = 0x08;
  private static final int INTERVAL_SECONDS = 10;
  private static final int HOST_ALARMS = 0xDB00;
  private static final int CHARGER_ALARMS = 0xD800;

  private final BusMedium medium;
  private final SbsVariables variables;
  private final Pec pec;
  private int requestWait;
  private int alarmWait;
  private boolean usePec;

  Broadcasts(BusMedium medium, SbsVariables variables, Pec pec) {
    this.medium = medium;
    this.variables = variables;
    this.pec = pec;
    wake();
  }

  /** Keeps silent for the next 10 s, of which the second under way may be only a part. */
  void wake() {
    requestWait = INTERVAL_SECONDS + 1;
    alarmWait = INTERVAL_SECONDS + 1;
  }

  /** Broadcasts carry a PEC if the last master that read from the battery asked for one (5.9.4). */
  void usePec(boolean use) {
    usePec = use;
  }

  void second(long nanos) {
    requestWait = Math.max(0, requestWait - 1);
    alarmWait = Math.max(0, alarmWait - 1);
    if (requestWait == 0 && (variables.mode() & SbsVariables.CHARGER_MODE) == 0) {
      requestWait = INTERVAL_SECONDS;
      variables.renewRequest();
      send(nanos, CHARGER_ADDRESS, SbsCommand.CHARGING_CURRENT, variables.chargingCurrent());
      send(nanos, CHARGER_ADDRESS, SbsCommand.CHARGING_VOLTAGE, variables.chargingVoltage());
    }
    if (alarmWait == 0 && (variables.mode() & SbsVariables.ALARM_MODE) == 0) {
      warn(nanos, variables.status() | 0x000F);
    }
  }

  void keep(StateArchive archive) {
    requestWait = archive.keep("requestWait", requestWait);
    alarmWait = archive.keep("alarmWait", alarmWait);
    usePec = archive.keep("usePec", usePec);
  }

  private void warn(long nanos, int warning) {
    if ((warning & HOST_ALARMS) != 0) {
      alarmWait = INTERVAL_SECONDS;
      send(nanos, HOST, SbsCommand.BATTERY_STATUS, warning);
    }
    if ((warning & CHARGER_ALARMS) != 0) {
      send(nanos, CHARGER_ADDRESS, SbsCommand.BATTERY_STATUS, warning);
    }
  }

  private void send(long nanos, int address, SbsCommand command, int word) {
    Frame frame = Frame.ofWord(nanos, address, command.code, word);
    medium.broadcast(usePec ? frame.sealedWith(pec) : frame);
  }
}
