package bms.ata6870.chain;

import static bms.ata6870.protocol.Register.INPUTS;
import static bms.ata6870.protocol.Register.TEMPERATURE_CHANNEL;

import bms.api.Absence;
import bms.api.Value;
import bms.ata6870.config.ChainLayout;
import bms.ata6870.config.Thermistor;
import bms.ata6870.protocol.AdcScale;
import bms.ata6870.protocol.ChipIds;
import bms.ata6870.protocol.Operation;
import bms.ata6870.protocol.Register;
import bms.ata6870.protocol.Reply;
import bms.ata6870.protocol.StatusFlag;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the driver knows of one place in the chain. Channels 0 to 5 are inputs 1 to 6. */
public final class Chip {
  /** A code that no result is near. */
  private static final int UNKNOWN = -10_000;

  /** An unused input is shorted and reads 0 V. Even an empty NiMH cell has more than this. */
  private static final int STRAY_CODE = AdcScale.NOMINAL_OFFSET + AdcScale.counts(0.5);

  public final int number;
  public final int id;

  /** The inputs with a cell, input 1 in bit 0. The sets of inputs below have the same form. */
  final int inputs;

  /** The channels with a cell, from the bottom. */
  public final List<Integer> channels;

  public final int thermistors;

  /** The switches that the pack asks for. */
  int wantedSwitches;

  /** The switches as last read back. */
  int switches;

  /** Set before a switch is turned on, and cleared only on proof that all are off. */
  boolean mayBeBleeding;

  /** The inputs that failed an open-wire test, and have passed none since. */
  public int openInputs;

  /** The inputs that last showed a cell, although the configuration gives them none. */
  public int strayInputs;

  private final int firstCell;
  private final int[] offsets = new int[INPUTS + 1];

  /** The last accepted codes: six inputs, TEMP1, TEMP2. */
  private final int[] codes = new int[INPUTS + 2];

  private final long[] thermistorNanos = new long[2];
  private boolean ready;
  private boolean calibrated;
  private long calibratedNanos;
  private int setUps;
  private @Nullable ChipFailure failure;

  Chip(int number, int firstCell, ChainLayout layout) {
    this.number = number;
    this.id = ChipIds.of(number);
    this.firstCell = firstCell;
    this.inputs = layout.inputsOf(number);
    this.thermistors = layout.thermistorsOf(number);
    this.channels = ChipIds.numbers(inputs).stream().map(input -> input - 1).toList();
    Arrays.fill(codes, UNKNOWN);
  }

  /** These chips as the identification field holds them. */
  public static int idsOf(List<Chip> chips) {
    int ids = 0;
    for (Chip chip : chips) {
      ids |= chip.id;
    }
    return ids;
  }

  /** Whether it is set up. One that is not gets nothing but the frames that set it up. */
  public boolean ready() {
    return ready;
  }

  public boolean calibrated() {
    return ready && calibrated;
  }

  public long calibratedNanos() {
    return calibratedNanos;
  }

  /** Changes whenever its registers were set anew. */
  public int setUps() {
    return setUps;
  }

  public @Nullable ChipFailure failure() {
    return failure;
  }

  /** It has just been set up, with its switches off. It may be another chip than before. */
  void admit() {
    ready = true;
    calibrated = false;
    failure = null;
    setUps++;
    switchesAreOff();
    Arrays.fill(codes, UNKNOWN);
  }

  /** Notes that the chip gave no values this time, but that its registers can be trusted. */
  void stumble(ChipFailure why) {
    failure = why;
  }

  /** Notes that the chip has to be set up again. */
  public void lose(ChipFailure why) {
    ready = false;
    failure = why;
    switches = 0;
  }

  void switchesAreOff() {
    switches = 0;
    mayBeBleeding = false;
  }

  /**
   * The timer wakes the host only on demand. An input without a cell reads 0 V, so the undervoltage
   * interrupt of a chip that has one would mean nothing.
   */
  public int irqMask() {
    return StatusFlag.TIMER_ELAPSED.bit
        | (inputs == Register.ALL_INPUTS ? 0 : StatusFlag.UNDERVOLTAGE.bit);
  }

  public int cell(int channel) {
    return firstCell + channels.indexOf(channel);
  }

  /** The numbers of the cells on these inputs. */
  public List<Integer> cells(int someInputs) {
    List<Integer> cells = new ArrayList<>();
    for (int channel : channels) {
      if ((someInputs & 1 << channel) != 0) {
        cells.add(cell(channel));
      }
    }
    return cells;
  }

  /** The largest change in a burst from the last accepted codes. */
  public int jump(Operation operation, Reply burst) {
    int largest = 0;
    if (operation.cells) {
      for (int channel : channels) {
        largest = Math.max(largest, Math.abs(burst.code(channel) - codes[channel]));
      }
    }
    if (operation.thermistor != 0 && operation.thermistor <= thermistors) {
      int last = codes[INPUTS + operation.thermistor - 1];
      largest = Math.max(largest, Math.abs(burst.code(TEMPERATURE_CHANNEL) - last));
    }
    return largest;
  }

  /** The unused inputs that carry a voltage in a burst of cells. */
  int strays(Reply burst) {
    int strays = 0;
    for (int channel = 0; channel < INPUTS; channel++) {
      strays |= burst.code(channel) > STRAY_CODE ? 1 << channel : 0;
    }
    return strays & ~inputs;
  }

  /** Takes the offsets that the last driver measured at this time. */
  void calibrate(int[] measured, long nanos) {
    System.arraycopy(measured, 0, offsets, 0, offsets.length);
    calibrated = true;
    calibratedNanos = nanos;
  }

  public void accept(Operation operation, Reply burst, long nanos) {
    if (operation == Operation.OFFSETS) {
      Arrays.setAll(offsets, burst::code);
      calibrated = true;
      calibratedNanos = nanos;
    }
    if (operation.cells) {
      for (int channel : channels) {
        codes[channel] = burst.code(channel);
      }
      strayInputs = strays(burst);
      failure = null;
    }
    if (operation.thermistor != 0) {
      codes[INPUTS + operation.thermistor - 1] = burst.code(TEMPERATURE_CHANNEL);
      thermistorNanos[operation.thermistor - 1] = nanos;
    }
  }

  /** Whether a thermistor was converted at this time or later. */
  public boolean thermistorSince(int thermistor, long nanos) {
    return codes[INPUTS + thermistor - 1] != UNKNOWN
        && thermistorNanos[thermistor - 1] - nanos >= 0;
  }

  public int offset(int channel) {
    return offsets[channel];
  }

  /** The last accepted voltage of an input. */
  public Value volts(int channel) {
    return failure == null ? volts(channel, codes[channel]) : Value.missing(failure.absence);
  }

  public Value volts(int channel, int code) {
    if ((openInputs & 1 << channel) != 0) {
      return Value.missing(Absence.OPEN_CIRCUIT);
    }
    return measurable(channel, code)
        ? Value.of(AdcScale.volts(code, offsets[channel]))
        : Value.missing(Absence.OUT_OF_RANGE);
  }

  /** The last accepted temperature of a TEMP input. */
  public Value celsius(int thermistor, Thermistor kind) {
    return failure == null
        ? celsiusOf(codes[INPUTS + thermistor - 1], kind)
        : Value.missing(failure.absence);
  }

  public Value celsiusOf(int code, Thermistor kind) {
    return measurable(TEMPERATURE_CHANNEL, code)
        ? kind.celsius(AdcScale.ratio(code, offsets[TEMPERATURE_CHANNEL]))
        : Value.missing(Absence.OUT_OF_RANGE);
  }

  private boolean measurable(int channel, int code) {
    return code > 0 && code < Register.FULL_SCALE && AdcScale.plausibleOffset(offsets[channel]);
  }
}
