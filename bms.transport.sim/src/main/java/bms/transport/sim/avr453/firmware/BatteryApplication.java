package bms.transport.sim.avr453.firmware;

import bms.transport.sim.avr453.config.BatterySettings;
import bms.transport.sim.avr453.config.BootLoaderLayout;
import bms.transport.sim.avr453.firmware.SbsCommand.Access;
import bms.transport.sim.cells.Cell;
import bms.transport.sim.smbus.Breach.Rule;
import bms.transport.sim.smbus.BreachRecorder;
import bms.transport.sim.smbus.BusMedium;
import bms.transport.sim.smbus.Frame;
import bms.transport.sim.smbus.Reply;
import bms.transport.sim.smbus.Target;
import bms.transport.sim.world.StateArchive;
import java.util.Optional;

/** The battery application from its start, with what it holds in RAM, as a slave (5.9.1). */
public final class BatteryApplication implements Target {
  private static final int UNSUPPORTED_COMMAND = 3;
  private static final int ACCESS_DENIED = 4;
  private static final int BAD_SIZE = 6;
  private static final int UNKNOWN_ERROR = 7;

  /** A block of one byte, the letter A. */
  private static final int ACTIVATE = 0x4101;

  private static final long SECOND_NANOS = 1_000_000_000;

  /** An offset calibration leaves a counter of seconds at 255, and the next one waits for it. */
  private static final long OFFSET_COUNTER_NANOS = 256 * SECOND_NANOS;

  final Calibration calibration;
  public final CoulombCounter counter;
  final ChargeControl control;
  public final SbsVariables variables;

  private final BatterySettings settings;
  private final Sensors sensors;
  private final BreachRecorder breachRecorder;
  private final Broadcasts broadcasts;
  private boolean activated;
  private long offsetCounterEndNanos;

  /** Until then interrupts are off, so it neither serves the bus nor scans the cells. */
  private long blockedUntilNanos;

  BatteryApplication(
      BatterySettings settings, int serial, Sensors sensors, Memory memory, BusMedium medium) {
    this.settings = settings;
    this.sensors = sensors;
    this.breachRecorder = medium.breachRecorder();
    calibration = new Calibration(settings.layout(), sensors, memory);
    counter =
        new CoulombCounter(settings.capacityAh(), sensors.cells(Cell::socPercent).getAverage());
    control = new ChargeControl(settings, sensors, calibration, counter);
    variables = new SbsVariables(settings, serial, calibration, counter, control);
    broadcasts = new Broadcasts(medium, variables, settings.pec());
    control.scan();
  }

  /** Whether it has been told to hand over to the boot loader. */
  boolean isActivated() {
    return activated;
  }

  void wake() {
    variables.resetMode();
    broadcasts.wake();
  }

  void advanceTo(long nanos) {
    calibration.advanceTo(nanos);
    variables.advanceTo(nanos);
  }

  void second(long nanos, PowerMode mode) {
    advanceTo(nanos);
    if (nanos < blockedUntilNanos) {
      return;
    } else if (mode.isAwake()) {
      counter.countSecond(calibration.amperes());
      control.scan();
      broadcasts.second(nanos);
    } else {
      counter.estimateSecond(nanos / SECOND_NANOS, mode.supplyAmperes);
    }
  }

  @Override
  public Acknowledge hear(Frame soFar) {
    if (soFar.nanos() < blockedUntilNanos) {
      return Acknowledge.HOLD;
    } else if (soFar.size() == 0) {
      return Acknowledge.ACK;
    }
    SbsCommand command = SbsCommand.at(soFar.command());
    if (command == null) {
      return refuse(UNKNOWN_ERROR);
    } else if (command.access == Access.UNSUPPORTED) {
      return refuse(UNSUPPORTED_COMMAND);
    } else if (soFar.size() > 1 && command.access == Access.READ) {
      return refuse(ACCESS_DENIED);
    }
    return soFar.size() > Frame.WORD_SIZE + 1 ? refuse(BAD_SIZE) : Acknowledge.ACK;
  }

  @Override
  public Acknowledge take(Frame write) {
    SbsCommand command = SbsCommand.at(write.command());
    if (command == null || !write.fitsWord()) {
      return refuse(BAD_SIZE);
    } else if (write.spoilsWord(settings.pec())) {
      return refuse(UNKNOWN_ERROR);
    } else if (setsForbiddenBit(command, write.word())) {
      return refuse(ACCESS_DENIED);
    } else if (command == SbsCommand.BOOT_LOADER) {
      activated = settings.layout() == BootLoaderLayout.FIRMWARE || write.word() == ACTIVATE;
      return activated ? Acknowledge.ACK : refuse(ACCESS_DENIED);
    }
    if (settings.applicationFaults() && startsOffset(command, write)) {
      blockedUntilNanos = offsetCounterEndNanos;
      offsetCounterEndNanos = Math.max(write.nanos(), blockedUntilNanos) + OFFSET_COUNTER_NANOS;
    }
    variables.write(command, write.word(), write.nanos());
    return Acknowledge.ACK;
  }

  @Override
  public Optional<Reply> reply(Frame request) {
    return Optional.ofNullable(SbsCommand.at(request.command())).map(variables::read);
  }

  @Override
  public void replied(boolean withPec) {
    broadcasts.usePec(withPec);
  }

  @Override
  public void judge(Frame write) {
    SbsCommand command = SbsCommand.at(write.command());
    if (command == null || command.access == Access.UNSUPPORTED) {
      breachRecorder.record(Rule.FOREIGN_COMMAND, write, "table 5-2 gives this command no meaning");
    } else if (command.access == Access.READ) {
      breachRecorder.record(
          Rule.READ_ONLY, write, "0x%02X can only be read".formatted(command.code));
    } else if (breachRecorder.judgeWord(write)) {
      judgeValue(command, write);
    }
  }

  void keep(StateArchive archive) {
    calibration.keep(archive.section("calibration"));
    counter.keep(archive.section("counter"));
    control.keep(archive.section("control"));
    variables.keep(archive.section("variables"));
    broadcasts.keep(archive.section("broadcasts"));
    if (!archive.lacks("blockedUntilNanos")) {
      blockedUntilNanos = archive.keep("blockedUntilNanos", blockedUntilNanos);
      offsetCounterEndNanos = archive.keep("offsetCounterEndNanos", offsetCounterEndNanos);
    }
  }

  private void judgeValue(SbsCommand command, Frame write) {
    if (setsForbiddenBit(command, write.word())) {
      breachRecorder.record(
          Rule.RESERVED_BIT, write, "a reserved or read-only bit is set (table 5-3)");
    } else if (startsOffset(command, write)) {
      if (write.nanos() < offsetCounterEndNanos) {
        breachRecorder.record(
            Rule.CALIBRATION_TOO_SOON, write, "the last one started less than 256 s ago");
      }
      sensors.watch(write.nanos());
      if (write.nanos() - sensors.flowedNanos() < SECOND_NANOS) {
        breachRecorder.record(
            Rule.CALIBRATION_UNDER_LOAD, write, "current flowed in the last second (5.5.2)");
      }
    }
  }

  private static boolean startsOffset(SbsCommand command, Frame write) {
    return command == SbsCommand.CALIBRATION && Calibration.startsOffset(write.word());
  }

  private static boolean setsForbiddenBit(SbsCommand command, int word) {
    return (command == SbsCommand.BATTERY_MODE && (word & SbsVariables.MODE_FORBIDDEN) != 0)
        || (command == SbsCommand.CALIBRATION && (word & ~Calibration.USED_BITS) != 0);
  }

  /** The chip acknowledges in hardware, so a time-out is its only way to refuse (5.9.3). */
  private Acknowledge refuse(int code) {
    variables.flagError(code);
    return Acknowledge.HOLD;
  }
}
