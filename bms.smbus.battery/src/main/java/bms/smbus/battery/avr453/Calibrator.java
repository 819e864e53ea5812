package bms.smbus.battery.avr453;

import bms.api.FailureException;
import bms.api.Words;
import bms.api.config.DataFolder;
import bms.api.device.Calibration;
import bms.api.transport.TransportException;
import bms.smbus.battery.monitor.BatteryBay;
import bms.smbus.battery.protocol.BatteryValues;
import bms.smbus.battery.protocol.SbsCommand;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Calibration through the word 0x3C (AVR453, section 5.5). */
public final class Calibrator implements Calibration {
  /** By the value of a target's two bits. */
  private static final List<State> STATES =
      List.of(State.NOT_CALIBRATED, State.RUNNING, State.FAILED, State.CALIBRATED);

  /** The offset is measured on a current that has been zero for this long. */
  private static final long REST_NANOS = 1_000_000_000;

  /** A request is only noted at first; the main loop acts on it within a quarter second. */
  private static final long POLL_NANOS = 300_000_000;

  private static final int POLLS = 5;

  private enum Subject {
    VOLTAGE(
        0,
        "Connect a precise 4.096 V reference first: to the input of cell 1 with Atmel's firmware,"
            + " to ADC0 by the application note. A voltage that is merely close spoils every later"
            + " reading"),
    CURRENT(
        2,
        "Disconnect load and charger first: no current may have flowed for a second. Atmel's"
            + " firmware stops guarding the cells if it was calibrated less than 256 s ago");

    private final int shift;
    private final String preparation;

    Subject(int shift, String preparation) {
      this.shift = shift;
      this.preparation = preparation;
    }

    Target in(int word) {
      return new Target(Words.of(this), STATES.get(word >> shift & 3), preparation);
    }
  }

  private final BatteryBay bay;
  private final CalibrationInterval interval;

  public Calibrator(BatteryBay bay, Optional<DataFolder> data) {
    this.bay = bay;
    interval = new CalibrationInterval(bay.clock(), data);
  }

  @Override
  public List<Target> targets() throws FailureException {
    return bay.use(
        () -> {
          Avr453Guards.requireApplication(bay);
          int word = word();
          return Stream.of(Subject.values()).map(subject -> subject.in(word)).toList();
        });
  }

  @Override
  public Target calibrate(String target, Action action) throws FailureException {
    Subject subject =
        Stream.of(Subject.values())
            .filter(each -> Words.of(each).equals(target))
            .findFirst()
            .orElseThrow(() -> new FailureException(Words.quote(target) + " cannot be calibrated"));
    return bay.use(() -> act(subject, action));
  }

  private Target act(Subject subject, Action action) throws TransportException, FailureException {
    BatteryValues values = Avr453Guards.requireApplication(bay);
    Avr453Guards.requireRest(bay, values);
    State before = subject.in(word()).state();
    if (action == Action.RELOAD && before != State.FAILED) {
      throw new FailureException(
          "stored values can be reloaded only after a failed calibration; this one is "
              + Words.of(before));
    } else if (action == Action.START && subject == Subject.CURRENT) {
      int serial = serial();
      interval.requireOver(serial);
      bay.clock().pause(REST_NANOS);
      Avr453Guards.requireRest(bay, values);
      // A write that seems to fail may have been taken, so the interval starts before it.
      interval.start(serial);
    }
    // The other target's bits stay zero: written back, its state bits would be read as a command.
    int order =
        switch (action) {
          case START -> 1;
          case DELETE -> 2;
          case RELOAD -> 3;
        };
    values.link().write(SbsCommand.CELL_4, order << subject.shift);
    Target target;
    int polls = 0;
    do {
      bay.clock().pause(POLL_NANOS);
      target = subject.in(word());
    } while (target.state() == State.RUNNING && ++polls < POLLS);
    return target;
  }

  private int serial() throws TransportException, FailureException {
    return Avr453Guards.word(bay.port(), SbsCommand.SERIAL.command)
        .orElseThrow(() -> new FailureException("the serial number cannot be read"));
  }

  private int word() throws TransportException, FailureException {
    return Avr453Guards.word(bay.port(), Avr453Guards.CALIBRATION_COMMAND)
        .orElseThrow(() -> new FailureException("the calibration state cannot be read"));
  }
}
