package bms.can.battery.map;

import bms.api.BadInputException;
import bms.api.Words;
import bms.can.battery.dbc.DbcFile;
import bms.can.battery.dbc.Signal;
import bms.can.battery.map.MappedSignal.Index;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One entry of a map, such as {@code Module{1..8}.Cell{1..3}[Group=0..3]*0.001 missing 0xFFFF}. Its
 * errors do not say where it stood.
 */
public final class MapEntry {
  public static final int MOST_SIGNALS = 1000;

  /** The words that may follow the signal of a number. */
  public static final List<String> NUMBER_WORDS = List.of("missing");

  /** The words that may follow a signal that is active or not. */
  public static final List<String> STATE_WORDS = List.of("missing", "when");

  private static final int LONGEST_TEXT = 500;
  private static final String UNSIGNED = "(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?+\\d++)?+";
  private static final String NAME = "([^\\s.*+\\[\\]{}-]|\\{[^{}]*+})++";
  private static final Pattern FORM =
      Pattern.compile(
          ("(?<name>%1$s(\\.%1$s)?+)(?<indexes>(\\[[^\\]]*+])*+)"
                  + "(\\s*+\\*\\s*+(?<factor>[+-]?+%2$s))?+"
                  + "(\\s*+(?<sign>[+-])\\s*+(?<offset>%2$s))?+(?<words>\\s.*+)?+")
              .formatted(NAME, UNSIGNED));
  private static final String RUN = "(\\d{1,9})(?:\\.\\.(\\d{1,9}))?";
  private static final Pattern BRACES = Pattern.compile("\\{([^{}]*)}");
  private static final Pattern BRACKETS = Pattern.compile("\\[([^\\]]*)]");

  private final DbcFile dbc;
  private final Map<String, List<String>> words = new HashMap<>();
  private final List<MappedSignal> signals = new ArrayList<>();

  private MapEntry(DbcFile dbc) {
    this.dbc = dbc;
  }

  /** The allowed words are those that may follow the signal, each with one word after it. */
  public static MapEntry parse(String text, DbcFile dbc, List<String> allowed)
      throws BadInputException {
    Matcher form = FORM.matcher(text.strip());
    if (text.length() > LONGEST_TEXT || !form.matches()) {
      throw new BadInputException(
          Words.quote(text) + " is not of the form Message.Signal or Message.Signal*FACTOR");
    }
    MapEntry entry = new MapEntry(dbc);
    entry.readWords(Optional.ofNullable(form.group("words")).orElse("").strip(), allowed);
    entry.expand(form);
    return entry;
  }

  /**
   * The signals, ordered by message, then by the indexes from the left, then by their place in the
   * entry.
   */
  public List<MappedSignal> signals() {
    return List.copyOf(signals);
  }

  /** The signal of an entry that may stand for one only. */
  public MappedSignal single() throws BadInputException {
    if (signals.size() > 1) {
      throw new BadInputException("it takes one signal, not " + signals.size());
    }
    return signals.get(0);
  }

  /** What follows this word, which may stand once. */
  Optional<String> word(String name) throws BadInputException {
    List<String> given = words.getOrDefault(name, List.of());
    if (given.size() > 1) {
      throw new BadInputException(name + " stands twice after one signal");
    }
    return given.stream().findFirst();
  }

  private void readWords(String text, List<String> allowed) throws BadInputException {
    String[] parts = text.isEmpty() ? new String[0] : text.split("\\s+", -1);
    for (int i = 0; i < parts.length; i += 2) {
      if (!allowed.contains(parts[i])) {
        throw new BadInputException(
            "%s cannot follow a signal; only these can: %s. Put commas between signals"
                .formatted(Words.quote(parts[i]), String.join(", ", allowed)));
      } else if (i + 1 == parts.length) {
        throw new BadInputException("a value must follow " + parts[i]);
      }
      words.computeIfAbsent(parts[i], any -> new ArrayList<>()).add(parts[i + 1]);
    }
  }

  private void expand(Matcher form) throws BadInputException {
    double factor = form.group("factor") == null ? 1 : Words.number(form.group("factor"));
    double offset =
        form.group("offset") == null ? 0 : Words.number(form.group("sign") + form.group("offset"));
    if (factor == 0) {
      throw new BadInputException("a factor of 0 would hide the signal");
    }
    // A dot outside braces ends the message's name.
    String[] halves = form.group("name").split("\\.(?![^{]*})", 2);
    for (String message : names(halves[0])) {
      for (List<Index> indexes : indexes(message, form.group("indexes"))) {
        for (String own : halves.length == 1 ? List.of("") : names("." + halves[1])) {
          Signal signal = dbc.signal(message + own);
          signals.add(
              new MappedSignal(
                  signal,
                  indexes,
                  factor,
                  offset,
                  codes("missing", signal),
                  codes("when", signal)));
          requireFew(signals.size());
        }
      }
    }
  }

  private List<Code> codes(String word, Signal signal) throws BadInputException {
    List<Code> codes = new ArrayList<>();
    for (String text : words.getOrDefault(word, List.of())) {
      codes.add(Code.parse(text, signal));
    }
    return List.copyOf(codes);
  }

  /** Spells out each {@code {1..12}}, as a shell does. */
  private static List<String> names(String pattern) throws BadInputException {
    Matcher braces = BRACES.matcher(pattern);
    if (!braces.find()) {
      return List.of(pattern);
    }
    List<String> names = new ArrayList<>();
    List<String> endings = names(pattern.substring(braces.end()));
    for (String number : run(braces.group(1))) {
      endings.forEach(end -> names.add(pattern.substring(0, braces.start()) + number + end));
      requireFew(names.size());
    }
    return names;
  }

  /** Every combination of the values in the brackets. */
  private List<List<Index>> indexes(String message, String text) throws BadInputException {
    List<List<Index>> combinations = List.of(List.of());
    for (Matcher brackets = BRACKETS.matcher(text); brackets.find(); ) {
      String[] sides = brackets.group(1).split("=", 2);
      if (sides.length < 2) {
        throw new BadInputException(
            Words.quote(brackets.group()) + " is no index such as [Index=0..15]");
      }
      String name = sides[0].strip();
      Signal signal = dbc.signal(name.startsWith(message + ".") ? name : message + "." + name);
      List<List<Index>> longer = new ArrayList<>();
      for (List<Index> before : combinations) {
        for (String number : run(sides[1])) {
          List<Index> indexes = new ArrayList<>(before);
          indexes.add(index(signal, Long.parseLong(number)));
          longer.add(List.copyOf(indexes));
        }
        requireFew(longer.size());
      }
      combinations = longer;
    }
    return combinations;
  }

  private static Index index(Signal signal, long raw) throws BadInputException {
    if (Long.SIZE - Long.numberOfLeadingZeros(raw) > signal.lengthBits()) {
      throw new BadInputException(
          raw + " does not fit into the " + signal.lengthBits() + " bits of " + signal.name());
    }
    return new Index(signal, raw);
  }

  /** The numbers of {@code 1..12}, upward or downward. {@code 01..12} keeps its zeros. */
  private static List<String> run(String text) throws BadInputException {
    Matcher ends = Pattern.compile(RUN).matcher(text.strip());
    if (!ends.matches()) {
      throw new BadInputException(Words.quote(text) + " is no run of numbers such as 1..16");
    }
    String from = ends.group(1);
    String to = ends.group(2) == null ? from : ends.group(2);
    int first = Integer.parseInt(from);
    int span = Integer.parseInt(to) - first;
    requireFew(Math.abs(span) + 1);
    int digits = (span < 0 ? to : from).length();
    List<String> numbers = new ArrayList<>();
    for (int i = 0; i <= Math.abs(span); i++) {
      String number = Integer.toString(first + i * Integer.signum(span));
      numbers.add("0".repeat(Math.max(0, digits - number.length())) + number);
    }
    return numbers;
  }

  static void requireFew(int signals) throws BadInputException {
    if (signals > MOST_SIGNALS) {
      throw new BadInputException("it names more than " + MOST_SIGNALS + " signals");
    }
  }
}
