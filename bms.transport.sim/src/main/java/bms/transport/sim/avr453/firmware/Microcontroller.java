package bms.transport.sim.avr453.firmware;

import bms.transport.sim.avr453.config.BatterySettings;
import bms.transport.sim.cells.Cell;
import bms.transport.sim.cells.CellString;
import bms.transport.sim.smbus.BusMedium;
import bms.transport.sim.smbus.Frame;
import bms.transport.sim.smbus.Reply;
import bms.transport.sim.smbus.Target;
import bms.transport.sim.world.StateArchive;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The ATmega406 of one pack: which program runs, its power mode, its FETs and its protections. */
public final class Microcontroller implements Target {
  private static final int REASON_ADDRESS = 0x01;
  private static final long DISCONNECT_NANOS = 2_000_000_000;
  private static final double IDLE_AMPERES = 0.05;

  /** About 2 mA, for a cell that is more than 5 mV above the lowest (4.1.3). */
  private static final double BALANCE_SIEMENS = 1 / 2000.0;

  private static final double BALANCE_VOLTS = 0.005;

  public final Memory memory = new Memory();
  public final Sensors sensors;
  public final int serial;

  private final BatterySettings settings;
  private final CellString battery;
  private final BusMedium medium;
  private @Nullable BatteryApplication application;
  private @Nullable BootLoader bootLoader;
  private PowerMode mode = PowerMode.IDLE;
  private boolean fetsOn;
  private boolean onBus = true;
  private long leftNanos;

  /** Whether the chip has been reset, and the host has not read command 0x2F since. */
  private boolean resetUnseen;

  public Microcontroller(
      BatterySettings settings, int serial, CellString battery, BusMedium medium) {
    this.settings = settings;
    this.serial = serial;
    this.battery = battery;
    this.medium = medium;
    sensors = new Sensors(settings, battery);
    boot();
  }

  public Program program() {
    if (application != null) {
      return Program.APPLICATION;
    }
    return bootLoader != null ? Program.BOOT_LOADER : Program.NOTHING;
  }

  public PowerMode mode() {
    return mode;
  }

  public Optional<BatteryApplication> application() {
    return Optional.ofNullable(application);
  }

  public Optional<Protection> storedReason() {
    return Protection.withCode(memory.eeprom[REASON_ADDRESS]);
  }

  /** A power-on reset: RAM is lost, and an EEPROM write stops where it is. */
  public void reset() {
    mode = onBus ? PowerMode.ACTIVE : PowerMode.POWER_SAVE;
    resetUnseen = true;
    boot();
  }

  public void connect(boolean connected, long nanos) {
    onBus = connected;
    leftNanos = nanos;
    if (connected && mode == PowerMode.POWER_SAVE) {
      mode = PowerMode.ACTIVE;
      application().ifPresent(BatteryApplication::wake);
    }
  }

  /** What its FETs let through of the current that the outside would drive. */
  public double admit(double amperes) {
    boolean on = fetsOn && mode.isAwake();
    if (amperes <= 0) {
      return on ? amperes : 0;
    } else if (application != null && application.control.forbidsCharge()) {
      return 0;
    }
    boolean precharging = !on || (application != null && application.control.isLow());
    return precharging ? Math.min(amperes, settings.trickleAmperes()) : amperes;
  }

  public void advanceTo(long nanos) {
    if (application != null) {
      application.advanceTo(nanos);
    } else if (bootLoader != null) {
      bootLoader.advanceTo(nanos);
    }
  }

  /**
   * The work of each whole second.
   *
   * @param offeredAmperes what the outside would drive through closed FETs
   * @param charger whether a charger's voltage is on the terminals
   */
  public void second(long nanos, double offeredAmperes, boolean charger) {
    advanceTo(nanos);
    sensors.watch(nanos);
    double lowestVolts = sensors.cells(Cell::volts).getMin();
    if (mode != PowerMode.POWER_OFF) {
      Protection.trippedBy(sensors.trueAmperes(), lowestVolts, charger).ifPresent(this::shutDown);
    } else if (charger && Protection.trippedBy(offeredAmperes, lowestVolts, true).isEmpty()) {
      reset();
    }
    if (mode.isAwake()) {
      mode = nextMode(nanos);
    }
    if (application != null) {
      application.second(nanos, mode);
      fetsOn = true;
    }
    drain();
  }

  /** Reacts to a sudden change of the current, as only the short-circuit protection does. */
  public void guard() {
    Protection.trippedBy(sensors.trueAmperes(), Double.POSITIVE_INFINITY, false)
        .filter(Protection.SHORT_CIRCUIT::equals)
        .ifPresent(this::shutDown);
  }

  @Override
  public Acknowledge hear(Frame soFar) {
    return running().map(it -> it.hear(soFar)).orElse(Acknowledge.NACK);
  }

  @Override
  public Acknowledge take(Frame write) {
    Acknowledge answer = running().map(it -> it.take(write)).orElse(Acknowledge.NACK);
    if (application != null && application.isActivated()) {
      resetUnseen = false;
      enterBootLoader();
    } else if (bootLoader != null && bootLoader.hasExited()) {
      boot();
    } else if (bootLoader != null && !memory.hasBootLoader()) {
      run(Program.NOTHING);
    }
    return answer;
  }

  @Override
  public Optional<Reply> reply(Frame request) {
    resetUnseen &= request.command() != SbsCommand.BOOT_LOADER.code;
    return running().flatMap(it -> it.reply(request));
  }

  @Override
  public boolean abandons(Frame request) {
    return running().filter(it -> it.abandons(request)).isPresent();
  }

  @Override
  public void replied(boolean withPec) {
    running().ifPresent(it -> it.replied(withPec));
  }

  @Override
  public void judge(Frame write) {
    if (!(resetUnseen && application != null && write.command() == SbsCommand.BOOT_LOADER.code)) {
      running().ifPresent(it -> it.judge(write));
    }
  }

  public void keep(StateArchive archive) {
    memory.keep(archive);
    sensors.keep(archive);
    Program program = archive.keep("program", program());
    if (archive.restoring()) {
      run(program);
    }
    mode = archive.keep("mode", mode);
    fetsOn = archive.keep("fetsOn", fetsOn);
    onBus = archive.keep("onBus", onBus);
    leftNanos = archive.keep("leftNanos", leftNanos);
    resetUnseen = archive.keep("resetUnseen", resetUnseen);
    if (application != null) {
      application.keep(archive.section("application"));
    } else if (bootLoader != null) {
      bootLoader.keep(archive.section("bootLoader"));
    }
  }

  private Optional<Target> running() {
    return Optional.ofNullable(application != null ? application : bootLoader);
  }

  /** Atmel's application leaves its reset flags set, so its boot loader jumps straight back. */
  private void enterBootLoader() {
    if (settings.bootEntryFault()) {
      run(Program.APPLICATION);
      application().ifPresent(it -> it.counter.zero());
      fetsOn = false;
    } else {
      run(Program.BOOT_LOADER);
    }
  }

  /** Every start passes through the boot section (5.10). Only the application closes the FETs. */
  private void boot() {
    if (!memory.hasBootLoader()) {
      run(Program.NOTHING);
    } else {
      run(memory.hasApplication() ? Program.APPLICATION : Program.BOOT_LOADER);
    }
    fetsOn = application != null;
  }

  private void run(Program program) {
    application =
        program == Program.APPLICATION
            ? new BatteryApplication(settings, serial, sensors, memory, medium)
            : null;
    bootLoader =
        program == Program.BOOT_LOADER
            ? new BootLoader(settings, memory, medium.breachRecorder())
            : null;
  }

  private void shutDown(Protection reason) {
    memory.eeprom[REASON_ADDRESS] = (byte) reason.code;
    mode = PowerMode.POWER_OFF;
    run(Program.NOTHING);
  }

  private PowerMode nextMode(long nanos) {
    if (application == null) {
      return PowerMode.ACTIVE;
    } else if (!onBus && nanos - leftNanos >= DISCONNECT_NANOS) {
      return PowerMode.POWER_SAVE;
    }
    double amperes = sensors.trueAmperes();
    return amperes > 0 || amperes <= -IDLE_AMPERES ? PowerMode.ACTIVE : PowerMode.IDLE;
  }

  /** Feeds the chip from all cells, and bleeds the highest one. */
  private void drain() {
    DoubleSummaryStatistics volts = sensors.cells(Cell::volts);
    boolean balance =
        application != null && mode.isAwake() && volts.getMax() - volts.getMin() > BALANCE_VOLTS;
    for (int number = 1; number <= battery.size(); number++) {
      Cell cell = battery.cell(number);
      boolean bled = balance && cell.volts() >= volts.getMax();
      cell.drain(mode.supplyAmperes, bled ? BALANCE_SIEMENS : 0);
      balance &= !bled;
    }
  }
}
