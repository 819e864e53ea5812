package bms.transport.sim.avr453.firmware;

import bms.transport.sim.avr453.config.BootLoaderLayout;
import bms.transport.sim.world.StateArchive;
import java.util.Arrays;

/** The two state machines behind command 0x3C (5.5), and the corrections that they arrive at. */
public final class Calibration {
  public static final double REFERENCE_VOLTS = 4.096;
  static final double MOST_OFFSET_AMPERES = 0.05;
  static final int USED_BITS = 0x000F;

  private static final int UNCALIBRATED = 0;
  private static final int RUNNING = 1;
  private static final int FAILED = 2;
  private static final int CALIBRATED = 3;

  private static final int START = 1;
  private static final int DELETE = 2;
  private static final int RELOAD = 3;

  private static final double TRIM_STEP = 0.0005;
  private static final int MOST_TRIM_STEPS = 80;
  private static final long RUN_NANOS = 1_000_000_000;

  private final BootLoaderLayout layout;
  private final Sensors sensors;
  private final byte[] eeprom;
  private final Machine reference;
  private final Machine offset;

  /** As after a reset: with the stored values, if there are any. */
  Calibration(BootLoaderLayout layout, Sensors sensors, Memory memory) {
    this.layout = layout;
    this.sensors = sensors;
    this.eeprom = memory.eeprom;
    reference = new Machine(0x02, 1, MOST_TRIM_STEPS);
    offset = new Machine(0x04, 2, (int) (MOST_OFFSET_AMPERES / CoulombCounter.STEP_AMPERES));
  }

  static boolean startsOffset(int word) {
    return ((word >> 2) & 3) == START;
  }

  int word() {
    return reference.state | (offset.state << 2);
  }

  void request(int word, long nanos) {
    // Atmel's code calibrates before it serves the bus again; the note lets a host watch.
    long doneNanos = layout == BootLoaderLayout.NOTE ? nanos + RUN_NANOS : nanos;
    reference.request(word & 3, doneNanos);
    offset.request((word >> 2) & 3, doneNanos);
    advanceTo(nanos);
  }

  void advanceTo(long nanos) {
    if (reference.isDue(nanos)) {
      double seen = sensors.referenceVolts() * sensors.rawGain();
      reference.finish((seen / REFERENCE_VOLTS - 1) / TRIM_STEP);
    }
    if (offset.isDue(nanos)) {
      offset.finish(sensors.rawAmperes() / CoulombCounter.STEP_AMPERES);
    }
  }

  /** The measured voltage divided by the true one, after calibration. */
  double gain() {
    return sensors.rawGain() / (1 + reference.steps * TRIM_STEP);
  }

  double amperes() {
    return sensors.rawAmperes() - offset.steps * CoulombCounter.STEP_AMPERES;
  }

  void keep(StateArchive archive) {
    reference.keep(archive.section("reference"));
    offset.keep(archive.section("offset"));
  }

  /**
   * One calibration. Its EEPROM entry is a flag byte, 0xFF unless valid, and then the steps, low
   * byte first.
   */
  private final class Machine {
    private final int address;
    private final int size;
    private final int mostSteps;
    private int state;
    private int steps;
    private long doneNanos;

    Machine(int address, int size, int mostSteps) {
      this.address = address;
      this.size = size;
      this.mostSteps = mostSteps;
      load();
    }

    void request(int action, long atNanos) {
      if (action == START) {
        state = RUNNING;
        doneNanos = atNanos;
      } else if (action == DELETE) {
        Arrays.fill(eeprom, address, address + 1 + size, Memory.ERASED);
        load();
      } else if (action == RELOAD && state == FAILED) {
        load();
      }
    }

    boolean isDue(long nanos) {
      return state == RUNNING && nanos >= doneNanos;
    }

    void finish(double measured) {
      if (Math.abs(measured) > mostSteps) {
        state = FAILED;
        steps = 0;
        return;
      }
      eeprom[address] = 1;
      for (int i = 0; i < size; i++) {
        eeprom[address + 1 + i] = (byte) (Math.round(measured) >> (Byte.SIZE * i));
      }
      load();
    }

    void keep(StateArchive archive) {
      state = archive.keep("state", state);
      steps = archive.keep("steps", steps);
      doneNanos = archive.keep("doneNanos", doneNanos);
    }

    private void load() {
      boolean valid = eeprom[address] != Memory.ERASED;
      int low = eeprom[address + 1];
      int stored = size == 1 ? low : (eeprom[address + 2] << Byte.SIZE) | (low & 0xFF);
      state = valid ? CALIBRATED : UNCALIBRATED;
      steps = valid ? stored : 0;
    }
  }
}
