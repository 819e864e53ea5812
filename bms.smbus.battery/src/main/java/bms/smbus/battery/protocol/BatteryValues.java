package bms.smbus.battery.protocol;

import bms.api.Absence;
import bms.api.Value;
import bms.api.Words;
import bms.api.log.Dump;
import bms.api.transport.SmBusException;
import bms.smbus.battery.protocol.CommandReply.Block;
import bms.smbus.battery.protocol.CommandReply.Missing;
import bms.smbus.battery.protocol.CommandReply.Word;
import java.nio.charset.StandardCharsets;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;

/** The latest answers of one battery, and the only place that converts their units. */
public final class BatteryValues {
  private static final int ZERO_CELSIUS = 27_315;

  private final BatteryLink link;
  private final UnitMultipliers multipliers;
  private final Map<SbsCommand, CommandReply> answers = new EnumMap<>(SbsCommand.class);
  private final Set<SbsCommand> everAnswered = EnumSet.noneOf(SbsCommand.class);

  public BatteryValues(BatteryLink link, UnitMultipliers multipliers) {
    this.link = link;
    this.multipliers = multipliers;
  }

  public BatteryLink link() {
    return link;
  }

  public void read(SbsCommand... codes) throws SmBusException {
    read(List.of(codes));
  }

  public void read(List<SbsCommand> codes) throws SmBusException {
    for (SbsCommand command : codes) {
      answers.put(command, link.read(command));
      if (answered(command)) {
        everAnswered.add(command);
      }
    }
  }

  /**
   * Reads commands whose unit hangs on the capacity mode. The mode is never written for this, and
   * is read on both sides, since another host may switch it in between.
   */
  public void readInOneMode(List<SbsCommand> codes) throws SmBusException {
    for (int i = 0; i < SmBusPort.TRIES; i++) {
      read(SbsCommand.MODE);
      boolean known = modeIsKnown();
      boolean energy = countsEnergy();
      read(codes);
      read(SbsCommand.MODE);
      if (known && modeIsKnown() && energy == countsEnergy()) {
        return;
      }
    }
    Missing unsure = new Missing(Absence.CORRUPT, "the capacity mode is unread, or keeps changing");
    codes.stream()
        .filter(command -> command.unit == SbsUnit.CAPACITY || command.unit == SbsUnit.RATE)
        .forEach(command -> answers.put(command, unsure));
  }

  /** Reads SpecificationInfo unless a valid one is known, and tries PEC if that claims it. */
  public void learnSpecification() throws SmBusException {
    if (specification().isEmpty()) {
      read(SbsCommand.SPECIFICATION);
      if (specification().filter(SpecificationInfo::claimsPec).isPresent()) {
        link.tryPec();
      }
    }
  }

  /** A battery that has never given a mode is taken to count charge. */
  private boolean modeIsKnown() {
    return answered(SbsCommand.MODE) || !everAnswered.contains(SbsCommand.MODE);
  }

  public CommandReply answer(SbsCommand command) {
    return answers.getOrDefault(command, CommandReply.UNREAD);
  }

  public boolean answered(SbsCommand command) {
    return !(answer(command) instanceof Missing);
  }

  public boolean everAnswered(SbsCommand command) {
    return everAnswered.contains(command);
  }

  /** The word as it came. */
  public OptionalInt raw(SbsCommand command) {
    return answer(command) instanceof Word word ? OptionalInt.of(word.word()) : OptionalInt.empty();
  }

  /** A word of flags. All ones would set reserved bits, so it is none. */
  public OptionalInt bits(SbsCommand command) {
    return raw(command).stream().filter(word -> word != SbsCommand.ALL_ONES).findFirst();
  }

  public Optional<SpecificationInfo> specification() {
    return SpecificationInfo.of(raw(SbsCommand.SPECIFICATION).orElse(0));
  }

  public boolean countsEnergy() {
    return BatteryModeBit.CAPACITY_MODE.in(bits(SbsCommand.MODE).orElse(0));
  }

  /** In volts, amperes, degrees Celsius, seconds or percent; see {@link #countsEnergy} too. */
  public Value value(SbsCommand command) {
    if (!(answer(command) instanceof Word answer)) {
      return Value.missing(
          answer(command) instanceof Missing why ? why.absence() : Absence.CORRUPT);
    }
    int word = answer.word();
    if (word == SbsCommand.ALL_ONES
        && (command.unit == SbsUnit.MINUTES || command.unit == SbsUnit.REQUEST)) {
      return Value.NOT_OFFERED;
    } else if (!isNumber(command, word)) {
      return Value.missing(Absence.OUT_OF_RANGE);
    }
    return Value.of(
        switch (command.unit) {
          case DECIKELVIN -> (word * 10 - ZERO_CELSIUS) / 100.0;
          case MINUTES -> word * 60;
          // Adding zero turns the -0.0 of a reversed current into 0.0.
          case VOLTS, CELL_VOLTS, AMPERES, CAPACITY, RATE, REQUEST ->
              command.unit.count(word) * thousandths(command.unit) / 1000 + 0.0;
          default -> word;
        });
  }

  private boolean isNumber(SbsCommand command, int word) {
    return switch (command.unit) {
      case DECIKELVIN -> word != 0 && word != SbsCommand.ALL_ONES;
      case PERCENT ->
          word <= (command == SbsCommand.ABSOLUTE_CHARGE ? SbsCommand.ALL_ONES - 1 : 100);
      case CELL_VOLTS, CAPACITY -> word != SbsCommand.ALL_ONES;
      // 0xFFFF is a valid voltage only for a battery whose design voltage is above two thirds of
      // that.
      case VOLTS ->
          word != SbsCommand.ALL_ONES
              || bits(SbsCommand.DESIGN_VOLTAGE).orElse(0) > SbsCommand.ALL_ONES * 2 / 3;
      default -> true;
    };
  }

  /** What one count is worth, in thousandths of the unit that {@link #value} gives. */
  public double thousandths(SbsUnit unit) {
    SpecificationInfo scales = specification().orElse(SpecificationInfo.UNKNOWN);
    double perCharge = scales.currentScale() * (countsEnergy() ? 10.0 * scales.voltageScale() : 1);
    return switch (unit) {
      case VOLTS -> scales.voltageScale() * multipliers.voltage();
      case AMPERES -> scales.currentScale() * multipliers.current();
      case CAPACITY -> perCharge * multipliers.capacity();
      // AtRate is no measurement, so a reversed sensor does not turn its sign.
      case RATE ->
          perCharge
              * Math.abs(multipliers.current())
              * (countsEnergy() ? multipliers.voltage() : 1);
      default -> 1;
    };
  }

  /** Up to the first NUL, without its padding, and fit for a terminal. */
  public Optional<String> text(SbsCommand command) {
    if (answer(command) instanceof Block block) {
      String text = new String(block.bytes(), StandardCharsets.ISO_8859_1);
      return Optional.of(
              Words.printable(text.split("\0", -1)[0].replaceFirst("\u00FF+$", "")).strip())
          .filter(words -> !words.isEmpty());
    }
    return Optional.empty();
  }

  public Optional<LocalDate> date() {
    int word = raw(SbsCommand.MANUFACTURED).orElse(0);
    try {
      return Optional.of(LocalDate.of(1980 + (word >> 9), word >> 5 & 0xF, word & 0x1F));
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  public Dump dump() {
    Map<Integer, Integer> words = new HashMap<>();
    Map<Integer, byte[]> blocks = new HashMap<>();
    answers.forEach(
        (command, answer) -> {
          if (answer instanceof Word word) {
            words.put(command.command, word.word());
          } else if (answer instanceof Block block) {
            blocks.put(command.command, block.bytes());
          }
        });
    return new Dump(words, blocks);
  }
}
