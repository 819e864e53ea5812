package bms.transport.sim.ata6870;

import static bms.transport.sim.ata6870.chip.Register.CTRL;
import static bms.transport.sim.ata6870.chip.Register.DATA;
import static bms.transport.sim.ata6870.chip.Register.DISCHARGE;
import static bms.transport.sim.ata6870.chip.Register.IRQ_MASK;
import static bms.transport.sim.ata6870.chip.Register.OPERATION;
import static bms.transport.sim.ata6870.chip.Register.OP_STATUS;
import static bms.transport.sim.ata6870.chip.Register.READ_SELECT;
import static bms.transport.sim.ata6870.chip.Register.REV_ID;
import static bms.transport.sim.ata6870.chip.Register.STATUS;
import static bms.transport.sim.ata6870.chip.Register.TIMER;
import static bms.transport.sim.ata6870.chip.Register.UDV_STATUS;
import static bms.transport.sim.ata6870.chip.Register.UDV_THRESHOLD;

import bms.transport.sim.ata6870.chip.AdcBank;
import bms.transport.sim.ata6870.chip.LowFrequencyTimer;
import bms.transport.sim.ata6870.chip.Register;
import bms.transport.sim.ata6870.chip.RegisterBits;
import bms.transport.sim.ata6870.config.StackSettings;
import bms.transport.sim.world.SeededRandom;
import bms.transport.sim.world.StateArchive;
import java.util.List;

/** One ATA6870's registers and operations (7.7, 7.8). Advance it to the time before each use. */
final class Chip {
  /** 4097 cycles of a 500 kHz CLK (table 7-7). */
  static final long CONVERSION_NANOS = 8_194_000;

  /** Table 7-14. */
  static final long RESET_NANOS = 800_000;

  // OpStatus, table 7-32
  private static final int IDLE = 0;
  private static final int RUNNING = 1;
  private static final int FINISHED = 2;
  private static final int ABORTED = 3;

  private final int number;
  private final SenseCircuit circuit;
  private final List<Thermistor> thermistors;
  private final AdcBank adcs;
  private final LowFrequencyTimer timer;
  private final int[] registers = new int[Register.ADDRESSES];
  private final double[] inputVolts = new double[AdcBank.VOLTAGE_CHANNELS];
  private boolean powered;
  private long readyNanos;
  private long doneNanos;

  Chip(StackSettings settings, int number, SenseCircuit circuit) {
    this.number = number;
    this.circuit = circuit;
    thermistors =
        List.of(
            new Thermistor(number, 1, circuit.cells(), circuit.battery()),
            new Thermistor(number, 2, circuit.cells(), circuit.battery()));
    adcs = new AdcBank(settings, number);
    double error =
        new SeededRandom(settings.battery().seed(), "oscillator " + number)
            .within(settings.oscillatorPercent());
    timer = new LowFrequencyTimer(LowFrequencyTimer.NOMINAL_HERTZ * (1 + error / 100));
    reset(0, false);
  }

  int number() {
    return number;
  }

  SenseCircuit circuit() {
    return circuit;
  }

  /** Input 1 is TEMP1. */
  Thermistor thermistor(int input) {
    return thermistors.get(input - 1);
  }

  /** Forgets everything, as when its supply comes, goes or dips (7.5.7). */
  void reset(long now, boolean supplied) {
    powered = supplied;
    readyNanos = now + RESET_NANOS;
    for (Register register : Register.values()) {
      set(register, register.resetValue);
    }
    set(REV_ID, REV_ID.resetValue | (number == 1 ? RegisterBits.MFIRST : 0));
    adcs.clear();
    timer.enable(now, false);
    timer.program(now, get(TIMER));
    circuit.drive(now, supplied, 0);
  }

  boolean isPowered() {
    return powered;
  }

  boolean isReady(long now) {
    return powered && now >= readyNanos;
  }

  boolean isConverting() {
    return get(OP_STATUS) == RUNNING;
  }

  boolean awaitsAcknowledge() {
    return RegisterBits.any(get(STATUS), RegisterBits.DATA_READY);
  }

  boolean usesChecksum() {
    return RegisterBits.any(get(CTRL), RegisterBits.CHECKSUM_ENABLE);
  }

  boolean interrupts() {
    return RegisterBits.any(get(STATUS) & ~get(IRQ_MASK), RegisterBits.INTERRUPTS);
  }

  /** When it next does something by itself. */
  long dueNanos() {
    return Math.min(isConverting() ? doneNanos : Long.MAX_VALUE, timer.dueNanos());
  }

  void advanceTo(long now) {
    if (isConverting() && now >= doneNanos) {
      finishConversion();
    }
    if (timer.elapsedBy(now)) {
      flag(RegisterBits.TIMER_DONE);
    }
  }

  void flag(int statusBits) {
    set(STATUS, get(STATUS) | statusBits);
  }

  /** What a read shifts out. The burst is seven words: V6 down to V1, then the temperature. */
  int word(Register register, int index) {
    if (register == Register.BURST) {
      int last = AdcBank.VOLTAGE_CHANNELS - 1;
      return adcs.code(index <= last ? last - index : AdcBank.TEMPERATURE_CHANNEL);
    }
    boolean testMode =
        register == STATUS && RegisterBits.any(get(CTRL), RegisterBits.TEST_MODE_ENABLE);
    return get(register) | (testMode ? RegisterBits.TEST_MODE_ON : 0);
  }

  /** What a complete read leaves behind (7.8.1.3, figure 7-29). */
  void wasRead(Register register) {
    if (register == STATUS) {
      if (awaitsAcknowledge()) {
        set(OPERATION, get(OPERATION) & ~RegisterBits.START);
      }
      set(STATUS, 0);
    } else if (register == OP_STATUS && !isConverting() && !awaitsAcknowledge()) {
      set(OP_STATUS, IDLE);
    }
  }

  void write(long now, Register register, int written) {
    int value = written & register.writableBits;
    if (register == OPERATION) {
      request(now, value);
      return;
    }
    set(register, value);
    switch (register) {
      case CTRL -> timer.enable(now, RegisterBits.any(value, RegisterBits.TIMER_ENABLE));
      case TIMER -> timer.program(now, value);
      case DISCHARGE -> circuit.drive(now, true, value);
      case READ_SELECT -> latchSelected(now);
      case RSTR -> {
        if (RegisterBits.any(value, RegisterBits.TIMER_RESET)) {
          timer.restart(now);
        }
      }
      default -> {}
    }
  }

  void applyFaults(long now, List<StackFault> faults) {
    circuit.applyFaults(now, faults);
    thermistors.forEach(thermistor -> thermistor.applyFaults(faults));
  }

  void keep(StateArchive archive, long now) {
    powered = archive.keep("powered", powered);
    readyNanos = archive.keep("readyNanos", readyNanos);
    doneNanos = archive.keep("doneNanos", doneNanos);
    for (Register register : Register.values()) {
      set(register, archive.keep(register.label, get(register)));
    }
    adcs.keep(archive);
    timer.keep(archive.section("timer"));
    thermistors.forEach(thermistor -> thermistor.keep(archive));
    if (archive.restoring()) {
      circuit.drive(now, powered, get(DISCHARGE));
      circuit.beginSampling(now);
    }
  }

  private void request(long now, int operation) {
    boolean start = RegisterBits.any(operation, RegisterBits.START);
    if (awaitsAcknowledge() || (start && isConverting())) {
      return;
    }
    set(OPERATION, operation);
    if (start) {
      set(OP_STATUS, RUNNING);
      doneNanos = now + CONVERSION_NANOS;
      circuit.beginSampling(now);
    } else if (isConverting()) {
      set(OP_STATUS, ABORTED);
    }
  }

  private void finishConversion() {
    int operation = get(OPERATION);
    boolean shorted = !RegisterBits.any(operation, RegisterBits.CELL_VOLTAGES);
    boolean temperatureOnly = RegisterBits.any(operation, RegisterBits.TEMPERATURE_ONLY);
    circuit.endSampling(doneNanos, inputVolts);
    if (!temperatureOnly) {
      for (int channel = 0; channel < inputVolts.length; channel++) {
        adcs.convertVolts(channel, shorted ? 0 : inputVolts[channel]);
      }
      detectUndervoltage();
    }
    if (temperatureOnly || !RegisterBits.any(operation, RegisterBits.VOLTAGES_ONLY)) {
      Thermistor selected = thermistor(RegisterBits.any(operation, RegisterBits.TEMP2) ? 2 : 1);
      adcs.convertTemperature(shorted ? 0 : selected.ratio());
    }
    latchSelected(doneNanos);
    set(OP_STATUS, FINISHED);
    flag(RegisterBits.DATA_READY);
  }

  /** The flag is raised again only after the whole chip was above the threshold (7.7.4). */
  private void detectUndervoltage() {
    int low = 0;
    for (int channel = 0; channel < AdcBank.VOLTAGE_CHANNELS; channel++) {
      low |= adcs.code(channel) < get(UDV_THRESHOLD) ? 1 << channel : 0;
    }
    if (low != 0 && get(UDV_STATUS) == 0) {
      flag(RegisterBits.UNDERVOLTAGE);
    }
    set(UDV_STATUS, low);
  }

  private void latchSelected(long now) {
    int channel = get(READ_SELECT);
    set(DATA, channel < AdcBank.CHANNELS ? adcs.code(channel) : timer.count(now));
  }

  private int get(Register register) {
    return registers[register.address];
  }

  private void set(Register register, int value) {
    registers[register.address] = value;
  }
}
