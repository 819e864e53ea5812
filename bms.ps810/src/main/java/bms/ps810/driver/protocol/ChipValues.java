package bms.ps810.driver.protocol;

import bms.api.Absence;
import bms.api.Value;
import bms.api.transport.TransportException;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/** One PS810's latest answers. It retries, and reads a jump twice where nothing checks a reply. */
public final class ChipValues {
  public static final List<DataFunction> IDENTITY =
      List.of(
          DataFunction.MANUFACTURER_ID,
          DataFunction.DEVICE_ID,
          DataFunction.MANUFACTURED,
          DataFunction.SERIAL);

  private static final int TRIES = 3;
  private static final int ALL_ONES = 0xFFFF;

  /** The converter's range ends at 4.5 V, and the pin bears 5.5. */
  private static final int HIGHEST_MILLIVOLTS = 5500;

  private final Channel channel;
  private final Channel.Context context;
  private final boolean reverseCurrent;
  private final Map<DataFunction, Integer> words = new EnumMap<>(DataFunction.class);
  private final Map<DataFunction, BusFailure> failures = new EnumMap<>(DataFunction.class);

  public ChipValues(Channel channel, Channel.Context context, boolean reverseCurrent) {
    this.reverseCurrent = reverseCurrent;
    this.channel = channel;
    this.context = context;
  }

  public Channel channel() {
    return channel;
  }

  public Channel.Context context() {
    return context;
  }

  public void read(List<DataFunction> functions) throws TransportException {
    for (DataFunction function : functions) {
      try {
        words.put(function, confirmed(function));
        failures.remove(function);
      } catch (BusFailure e) {
        words.remove(function);
        failures.put(function, e);
      }
    }
  }

  private int confirmed(DataFunction function) throws BusFailure, TransportException {
    Integer last = words.get(function);
    for (int i = 0; i <= TRIES; i++) {
      int word = fetch(function);
      if (channel.checked() || (last != null && function.near(word, last))) {
        return word;
      }
      context.counters().add(Ps810Counter.SECOND_READS);
      last = word;
    }
    throw new BusFailure(Absence.CORRUPT, "no two reads agree");
  }

  private int fetch(DataFunction function) throws BusFailure, TransportException {
    for (int tried = 1; ; tried++) {
      try {
        return channel.read(function);
      } catch (BusFailure e) {
        if (tried > TRIES || (tried == TRIES && !channel.stepDown(function))) {
          throw e;
        }
        context.clock().pause(2_000_000);
      }
    }
  }

  public OptionalInt word(DataFunction function) {
    return words.containsKey(function) ? OptionalInt.of(words.get(function)) : OptionalInt.empty();
  }

  /** Why it was not read. */
  public String whyUnread(DataFunction function) {
    return Optional.ofNullable(failures.get(function))
        .map(BusFailure::getMessage)
        .orElse("not read");
  }

  /** In the function's unit. */
  public Value value(DataFunction function) {
    Integer word = words.get(function);
    if (word == null) {
      return Value.missing(
          Optional.ofNullable(failures.get(function))
              .map(BusFailure::absence)
              .orElse(Absence.NOT_READ));
    } else if (function == DataFunction.TIME_TO_EMPTY && word == ALL_ONES) {
      return Value.NOT_OFFERED;
    }
    boolean possible =
        switch (function) {
          case TEMPERATURE -> function.count(word) >= -600 && function.count(word) <= 1500;
          case VOLTAGE, COIN_VOLTAGE -> word <= HIGHEST_MILLIVOLTS;
          case RELATIVE_CHARGE, ABSOLUTE_CHARGE -> word < 0xFF;
          // No battery is full and empty at once, but a stuck bus reads so.
          case STATUS -> (word & 0xFF) != 0xFF;
          case REMAINING, FULL, DESIGN -> word != ALL_ONES;
          default -> true;
        };
    boolean current = function == DataFunction.CURRENT || function == DataFunction.AVERAGE_CURRENT;
    int count = current && reverseCurrent ? -function.count(word) : function.count(word);
    return possible
        ? Value.of((double) count / function.perUnit)
        : Value.missing(Absence.OUT_OF_RANGE);
  }

  public OptionalInt status() {
    return value(DataFunction.STATUS).isValid() ? word(DataFunction.STATUS) : OptionalInt.empty();
  }

  public Value healthPercent() {
    Value full = value(DataFunction.FULL);
    Value design = value(DataFunction.DESIGN);
    return full.isValid() && design.isValid()
        ? Value.of(100 * full.get() / design.get())
        : Value.missing(Absence.NOT_READ);
  }

  public Optional<LocalDate> date() {
    int word = word(DataFunction.MANUFACTURED).orElse(0);
    try {
      return Optional.of(LocalDate.of(1980 + word / 512, word / 32 % 16, word % 32));
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  /** Whether anything answered when the voltage was asked for, be it wrongly. */
  public boolean isHeard() {
    return value(DataFunction.VOLTAGE).absence().orElse(Absence.CORRUPT) != Absence.NO_ANSWER;
  }

  /**
   * Reads everything, and says why this is no PS810, if it is none. A smart battery has the same
   * address. It gives AtRateOK where a PS810 has its full capacity, and its voltage where a PS810
   * has its status. A PS810's status has an undefined high byte, so if that is set, more values
   * must be plausible.
   */
  public Optional<String> recognise() throws TransportException {
    read(List.of(DataFunction.VOLTAGE, DataFunction.STATUS));
    if (!isHeard() && word(DataFunction.STATUS).isEmpty()) {
      return Optional.of("no PS810 answers (" + whyUnread(DataFunction.VOLTAGE) + ")");
    }
    read(List.of(DataFunction.values()));
    List<DataFunction> telling =
        new ArrayList<>(
            List.of(
                DataFunction.STATUS, DataFunction.VOLTAGE, DataFunction.FULL, DataFunction.DESIGN));
    if (word(DataFunction.STATUS).orElse(0) > 0xFF) {
      telling.addAll(
          List.of(
              DataFunction.TEMPERATURE,
              DataFunction.RELATIVE_CHARGE,
              DataFunction.ABSOLUTE_CHARGE,
              DataFunction.REMAINING));
    }
    for (DataFunction function : telling) {
      OptionalInt word = word(function);
      int least =
          switch (function) {
            case VOLTAGE -> 1500;
            case FULL, DESIGN -> 2;
            default -> 0;
          };
      if (!value(function).isValid() || word.orElse(0) < least) {
        String why =
            word.isPresent() ? " cannot be " + hex(word.getAsInt()) : ": " + whyUnread(function);
        return Optional.of(
            "what answers (" + channel.words() + ") is no PS810: " + function.title + why);
      }
    }
    return Optional.empty();
  }

  public static String hex(int word) {
    return String.format(Locale.ROOT, "0x%04X", word);
  }
}
