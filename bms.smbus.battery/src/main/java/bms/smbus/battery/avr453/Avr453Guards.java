package bms.smbus.battery.avr453;

import bms.api.FailureException;
import bms.api.Value;
import bms.api.transport.SmBusException;
import bms.api.transport.SmBusException.Kind;
import bms.api.transport.TransportException;
import bms.smbus.battery.config.BatterySettings;
import bms.smbus.battery.monitor.BatteryBay;
import bms.smbus.battery.protocol.BatteryValues;
import bms.smbus.battery.protocol.SbsCommand;
import bms.smbus.battery.protocol.SmBusPort;
import bms.smbus.battery.protocol.ValueText;
import java.util.OptionalInt;

/**
 * The checks before anything is written to 0x2F or 0x3C, which mean other things on other
 * batteries. They only read, and without PEC, which the boot loader mishandles.
 */
public final class Avr453Guards {
  static final int BOOT_COMMAND = 0x2F;
  static final int CALIBRATION_COMMAND = 0x3C;

  /** What Atmel's application answers to a word read of 0x2F. The note promises no value. */
  private static final int SIGNATURE = 0x3039;

  private Avr453Guards() {}

  static void requireModel(BatterySettings settings) throws FailureException {
    if (!settings.avr453()) {
      throw new FailureException(
          "this is for batteries of the AVR453 design only; if it is one, set model=avr453 in "
              + settings.source());
    }
  }

  /** Returns the answers of a running AVR453 application. */
  static BatteryValues requireApplication(BatteryBay bay)
      throws TransportException, FailureException {
    requireModel(bay.settings());
    BatteryValues values = bay.battery();
    OptionalInt signature = word(bay.port(), BOOT_COMMAND);
    OptionalInt calibration = word(bay.port(), CALIBRATION_COMMAND);
    if (calibration.orElse(SbsCommand.ALL_ONES) > 0xF) {
      throw new FailureException(
          "the battery is no AVR453: 0x3C gives %s, not a calibration state"
              .formatted(words(calibration)));
    } else if (bay.settings().requireSignature() && signature.orElse(0) != SIGNATURE) {
      throw new FailureException(
          "the battery may be no AVR453: 0x2F gives %s, not 0x3039. If you know that it is one, set requireSignature=false in %s"
              .formatted(words(signature), bay.settings().source()));
    }
    return values;
  }

  static void requireRest(BatteryBay bay, BatteryValues values)
      throws SmBusException, FailureException {
    values.read(SbsCommand.CURRENT);
    Value amperes = values.value(SbsCommand.CURRENT);
    if (!amperes.isValid()) {
      throw new FailureException("the current cannot be read, and it must be known to be zero");
    } else if (Math.abs(amperes.get()) > bay.settings().restAmperes()) {
      throw new FailureException(
          "a current of %s flows; disconnect load and charger first. If nothing is connected, it is the sensor's offset: raise restAmperes in %s"
              .formatted(ValueText.of(values, SbsCommand.CURRENT), bay.settings().source()));
    }
  }

  /** The boot loader answers 0x2F with a block of one status byte, and nothing else at all. */
  public static boolean isInBootLoader(SmBusPort port) throws SmBusException {
    int word = word(port, BOOT_COMMAND).orElse(0);
    return (word & 0xFF) == 1
        && BootLoader.Status.of(word >> 8).isPresent()
        && !runsAnApplication(port);
  }

  static boolean runsAnApplication(SmBusPort port) throws SmBusException {
    return word(port, SbsCommand.VOLTAGE.command).orElse(SbsCommand.ALL_ONES)
        != SbsCommand.ALL_ONES;
  }

  /** A word that two reads agree on. */
  static OptionalInt word(SmBusPort port, int command) throws SmBusException {
    String title = "command " + ValueText.hex(command).replace("0x00", "0x");
    try {
      return OptionalInt.of(
          port.retrying(
              () -> {
                int word = port.readWord(command, title, false);
                if (command != SbsCommand.VOLTAGE.command
                    && word != port.readWord(command, title, false)) {
                  throw new SmBusException(Kind.DISTURBED, "two reads differ");
                }
                return word;
              }));
    } catch (SmBusException e) {
      if (e.kind() == Kind.UNAVAILABLE) {
        throw e;
      }
      return OptionalInt.empty();
    }
  }

  private static String words(OptionalInt word) {
    return word.isPresent() ? ValueText.hex(word.getAsInt()) : "no answer";
  }
}
