package bms.transport.sim.ata6870;

import bms.api.Words;
import bms.transport.sim.ata6870.chip.Register;
import bms.transport.sim.ata6870.config.Switches;

/**
 * Something that can be made to go wrong. Chips and cells count from 1.
 *
 * @param where the chip or the cell, as the kind's {@link Place} says; otherwise 0
 * @param register for a flipped bit, the register's address; otherwise 0
 * @param detail the bit, the thermistor's input, the frames to go or the milliamperes; otherwise 0
 */
public record StackFault(Kind kind, int where, int register, int detail) {
  /** What {@link #where} counts. */
  public enum Place {
    NOWHERE,
    CHIP,
    CELL
  }

  /** The first six strike once and are gone. The others last until they are repaired. */
  public enum Kind {
    COMM_ERROR(Place.CHIP),
    CHECKSUM_ERROR(Place.CHIP),
    FLIPPED_BIT(Place.CHIP),
    FLIPPED_WRITE(Place.CHIP),
    CHIP_RESET(Place.CHIP),
    TIMED_RESET(Place.CHIP),
    MISO_HIGH(Place.NOWHERE),
    MISO_LOW(Place.NOWHERE),
    MOSI_HIGH(Place.NOWHERE),
    MOSI_LOW(Place.NOWHERE),
    IRQ_HIGH(Place.NOWHERE),
    IRQ_LOW(Place.NOWHERE),
    BROKEN_CHAIN(Place.CHIP),
    BROWN_OUT(Place.CHIP),
    OPEN_WIRE(Place.CELL),
    OPEN_WIRE_BELOW(Place.CELL),
    OPEN_THERMISTOR(Place.CHIP),
    SHORTED_THERMISTOR(Place.CHIP),
    STUCK_CURRENT_SENSOR(Place.NOWHERE),
    WELDED_CONTACTOR(Place.NOWHERE),
    STUCK_OPEN_CONTACTOR(Place.NOWHERE),
    SHORTED_LINK(Place.NOWHERE),
    STUCK_LINK_SENSOR(Place.NOWHERE),
    WELDED_NEGATIVE(Place.NOWHERE),
    STUCK_OPEN_NEGATIVE(Place.NOWHERE);

    private final Place place;

    Kind(Place place) {
      this.place = place;
    }

    public Place place() {
      return place;
    }

    /** Whether a string with these switches can have it. */
    public boolean fits(Switches switches) {
      return compareTo(WELDED_NEGATIVE) >= 0
          ? switches == Switches.BOTH_POLES
          : compareTo(WELDED_CONTACTOR) < 0 || switches.hasContactors();
    }

    boolean strikesOnce() {
      return compareTo(TIMED_RESET) <= 0;
    }
  }

  /** The next frame to this chip loses a clock: the chip drops it and sets commError. */
  public static StackFault commError(int chip) {
    return new StackFault(Kind.COMM_ERROR, chip, 0, 0);
  }

  /** The next checksum byte to this chip arrives wrong: it drops the frame and sets chkError. */
  public static StackFault checksumError(int chip) {
    return new StackFault(Kind.CHECKSUM_ERROR, chip, 0, 0);
  }

  /**
   * Inverts a bit in this chip's next burst reply. Bits count in wire order from the start of the
   * data: 4 to 15 are input 6, 100 to 111 the temperature, 112 to 119 the checksum.
   */
  public static StackFault flippedBit(int chip, int bit) {
    return flippedReply(chip, Register.BURST.address, bit);
  }

  /** Inverts a bit in this chip's next reply from a register. Bit 0 is the most significant. */
  public static StackFault flippedReply(int chip, int register, int bit) {
    return new StackFault(Kind.FLIPPED_BIT, chip, register, bit);
  }

  /** Inverts a bit in the next write to a register of this chip. Bit 0 is the most significant. */
  public static StackFault flippedWrite(int chip, int register, int bit) {
    return new StackFault(Kind.FLIPPED_WRITE, chip, register, bit);
  }

  /** The chip resets as its next conversion starts. */
  public static StackFault resetAtConversion(int chip) {
    return new StackFault(Kind.CHIP_RESET, chip, 0, 0);
  }

  /** The chip resets after this many more frames to any chip; with 0, at once. */
  public static StackFault resetAfterFrames(int chip, int frames) {
    return new StackFault(Kind.TIMED_RESET, chip, 0, frames);
  }

  public static StackFault stuckMiso(boolean high) {
    return new StackFault(high ? Kind.MISO_HIGH : Kind.MISO_LOW, 0, 0, 0);
  }

  public static StackFault stuckMosi(boolean high) {
    return new StackFault(high ? Kind.MOSI_HIGH : Kind.MOSI_LOW, 0, 0, 0);
  }

  public static StackFault stuckIrq(boolean high) {
    return new StackFault(high ? Kind.IRQ_HIGH : Kind.IRQ_LOW, 0, 0, 0);
  }

  /** Cuts SPI and IRQ above this chip; 0 cuts off all. Those above run on, and obey PD_N. */
  public static StackFault brokenChainAbove(int chip) {
    return new StackFault(Kind.BROKEN_CHAIN, chip, 0, 0);
  }

  /** Takes the chip's supply away, whatever its cells show. */
  public static StackFault brownOut(int chip) {
    return new StackFault(Kind.BROWN_OUT, chip, 0, 0);
  }

  /** Opens the sense wire from the cell's positive terminal to the cell's chip. */
  public static StackFault openWire(int cell) {
    return new StackFault(Kind.OPEN_WIRE, cell, 0, 0);
  }

  /** Opens the sense wire from the cell's negative terminal to the cell's chip. */
  public static StackFault openWireBelow(int cell) {
    return new StackFault(Kind.OPEN_WIRE_BELOW, cell, 0, 0);
  }

  /** Input 1 is TEMP1, and 2 is TEMP2. */
  public static StackFault openThermistor(int chip, int input) {
    return new StackFault(Kind.OPEN_THERMISTOR, chip, 0, input);
  }

  /** Input 1 is TEMP1, and 2 is TEMP2. */
  public static StackFault shortedThermistor(int chip, int input) {
    return new StackFault(Kind.SHORTED_THERMISTOR, chip, 0, input);
  }

  /** The main contactor's contacts are closed from now on, whatever its line asks for. */
  public static StackFault weldedContactor() {
    return new StackFault(Kind.WELDED_CONTACTOR, 0, 0, 0);
  }

  /** The main contactor's contacts are open from now on, whatever its line asks for. */
  public static StackFault stuckOpenContactor() {
    return new StackFault(Kind.STUCK_OPEN_CONTACTOR, 0, 0, 0);
  }

  /**
   * The link stays at 0 V, and draws 20 times the one-hour rate through a closed main contactor.
   */
  public static StackFault shortedLink() {
    return new StackFault(Kind.SHORTED_LINK, 0, 0, 0);
  }

  /** The current sensor reads this, to the milliampere, whatever flows. */
  public static StackFault stuckCurrentSensor(double amperes) {
    return new StackFault(Kind.STUCK_CURRENT_SENSOR, 0, 0, (int) Math.round(amperes * 1000));
  }

  /** The link sensor reads the string's voltage, whatever the link has. */
  public static StackFault stuckLinkSensor() {
    return new StackFault(Kind.STUCK_LINK_SENSOR, 0, 0, 0);
  }

  /** The negative contactor's contacts are closed from now on. */
  public static StackFault weldedNegative() {
    return new StackFault(Kind.WELDED_NEGATIVE, 0, 0, 0);
  }

  /** The negative contactor's contacts are open from now on. */
  public static StackFault stuckOpenNegative() {
    return new StackFault(Kind.STUCK_OPEN_NEGATIVE, 0, 0, 0);
  }

  /** What a stuck current sensor reads. */
  double amperes() {
    return detail / 1000.0;
  }

  /** One clause for people. */
  public String describe() {
    String chip = "chip " + where;
    return switch (kind) {
      case COMM_ERROR -> "the next frame to " + chip + " loses a clock";
      case CHECKSUM_ERROR -> "the next checksum sent to " + chip + " arrives wrong";
      case FLIPPED_BIT -> "bit " + detail + " flips in the next " + label() + " reply of " + chip;
      case FLIPPED_WRITE -> "bit " + detail + " flips in the next " + label() + " write to " + chip;
      case CHIP_RESET -> chip + " resets in its next conversion";
      case TIMED_RESET -> chip + " resets " + (detail == 0 ? "now" : "after frame " + detail);
      case MISO_HIGH, MISO_LOW, MOSI_HIGH, MOSI_LOW, IRQ_HIGH, IRQ_LOW ->
          line() + " is stuck " + Words.of(kind).substring(line().length() + 1);
      case BROKEN_CHAIN -> "the chain is broken " + (where == 0 ? "below chip 1" : "above " + chip);
      case BROWN_OUT -> chip + " has no supply";
      case OPEN_WIRE -> "the sense wire above cell " + where + " is open";
      case OPEN_WIRE_BELOW -> "the sense wire below cell " + where + " is open";
      case OPEN_THERMISTOR -> "TEMP" + detail + " of " + chip + " is open";
      case SHORTED_THERMISTOR -> "TEMP" + detail + " of " + chip + " is shorted";
      case WELDED_CONTACTOR -> "the main contactor is welded";
      case STUCK_OPEN_CONTACTOR -> "the main contactor is stuck open";
      case WELDED_NEGATIVE -> "the negative contactor is welded";
      case STUCK_OPEN_NEGATIVE -> "the negative contactor is stuck open";
      case SHORTED_LINK -> "the link is shorted";
      case STUCK_CURRENT_SENSOR -> "the current sensor is stuck at " + amperes() + " A";
      case STUCK_LINK_SENSOR -> "the link sensor is stuck at the string's voltage";
    };
  }

  /** Whether this fault replaces the other, because both set the state of the same wire or part. */
  boolean displaces(StackFault other) {
    return switch (kind) {
      case OPEN_THERMISTOR, SHORTED_THERMISTOR ->
          other.equals(openThermistor(where, detail))
              || other.equals(shortedThermistor(where, detail));
      case WELDED_CONTACTOR, STUCK_OPEN_CONTACTOR ->
          other.equals(weldedContactor()) || other.equals(stuckOpenContactor());
      case WELDED_NEGATIVE, STUCK_OPEN_NEGATIVE ->
          other.equals(weldedNegative()) || other.equals(stuckOpenNegative());
      case SHORTED_LINK, STUCK_CURRENT_SENSOR, STUCK_LINK_SENSOR -> kind == other.kind;
      default ->
          kind.place == Place.NOWHERE
              ? line().equals(other.line())
              : !kind.strikesOnce() && equals(other);
    };
  }

  String encode() {
    return kind + " " + where + " " + register + " " + detail;
  }

  static StackFault decode(String text) {
    String[] words = text.split(" ", -1);
    if (words.length != 4) {
      throw new IllegalArgumentException(Words.quote(text) + " is not a fault");
    }
    return new StackFault(
        Kind.valueOf(words[0]),
        Integer.parseInt(words[1]),
        Integer.parseInt(words[2]),
        Integer.parseInt(words[3]));
  }

  private String line() {
    return kind.name().substring(0, kind.name().indexOf('_'));
  }

  private String label() {
    Register known = Register.at(register);
    return known == null ? "0x%02X".formatted(register) : known.label;
  }
}
