package bms.transport.sim.avr453;

import bms.transport.sim.avr453.firmware.BatteryApplication;
import bms.transport.sim.avr453.firmware.Calibration;
import bms.transport.sim.avr453.firmware.Microcontroller;
import bms.transport.sim.avr453.firmware.PowerMode;
import bms.transport.sim.avr453.firmware.Program;
import bms.transport.sim.avr453.firmware.Protection;
import bms.transport.sim.world.SimulatedWorld;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * One AVR453 pack from the inside, as with a debugger and a bench supply. Safe on any thread. It
 * stays with its pack: after an exchange, ask {@link SimulatedBattery#avr453} again.
 */
public final class Avr453Controls {
  /** What voltage calibration expects. */
  public static final double REFERENCE_VOLTS = Calibration.REFERENCE_VOLTS;

  /** The length of the LED bar. */
  public static final int LEDS = 5;

  private final SimulatedWorld world;
  private final BatteryBay bay;
  private final Microcontroller chip;

  Avr453Controls(SimulatedWorld world, BatteryBay bay, Microcontroller chip) {
    this.world = world;
    this.bay = bay;
    this.chip = chip;
  }

  public int serial() {
    return chip.serial;
  }

  public Program program() {
    return world.get(chip::program);
  }

  public PowerMode powerMode() {
    return world.get(chip::mode);
  }

  /** The protection that last powered it off, as EEPROM byte 1 has it. */
  public Optional<Protection> shutdownReason() {
    return world.get(chip::storedReason);
  }

  /**
   * A copy of all 40 KiB. As shipped, the first 12 KiB and the boot loader at 0x9000 are in use.
   */
  public byte[] flash() {
    return world.get(chip.memory.flash::clone);
  }

  /** A copy of all 512 bytes. As shipped, they are 0xFF. */
  public byte[] eeprom() {
    return world.get(chip.memory.eeprom::clone);
  }

  /** Overwrites flash. What runs changes only with the next start. */
  public void setFlash(int address, byte[] bytes) {
    change(it -> System.arraycopy(bytes, 0, it.memory.flash, address, bytes.length));
  }

  /** Overwrites EEPROM. Calibration values are loaded with the next start. */
  public void setEeprom(int address, byte[] bytes) {
    change(it -> System.arraycopy(bytes, 0, it.memory.eeprom, address, bytes.length));
  }

  /**
   * Cuts its power for an instant, in any mode. The application starts unless flash word 0 is
   * 0xFFFF. A flash page is never left half done, but an EEPROM write stops where it is.
   */
  public void powerCycle() {
    change(Microcontroller::reset);
  }

  /** Puts exactly 4.096 V on the calibration input. */
  public void connectReference() {
    connectReference(REFERENCE_VOLTS);
  }

  /** A voltage within 4 % of the right one calibrates wrongly, and any other fails. */
  public void connectReference(double volts) {
    change(it -> it.sensors.connectReference(volts));
  }

  public void disconnectReference() {
    connectReference(0);
  }

  /** What is on the calibration input; 0 if nothing is. */
  public double referenceVolts() {
    return world.get(chip.sensors::referenceVolts);
  }

  /** How many LEDs light when the button is pressed: one for each 20 % or part of it. */
  public int leds() {
    return ask(it -> (int) Math.ceil(Math.round(it.counter.percent()) * LEDS / 100.0)).orElse(0);
  }

  /** BatteryMode, if the application runs. */
  public OptionalInt batteryMode() {
    return ask(it -> it.variables.mode());
  }

  private OptionalInt ask(Function<BatteryApplication, Integer> question) {
    return world.get(() -> chip.application().stream().mapToInt(question::apply).findAny());
  }

  private void change(Consumer<Microcontroller> change) {
    world.run(() -> bay.change(() -> change.accept(chip)));
  }
}
