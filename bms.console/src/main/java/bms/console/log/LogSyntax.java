package bms.console.log;

import bms.api.BadInputException;
import bms.api.Words;
import bms.api.command.Call;
import bms.api.command.Syntax;
import bms.api.log.LogOptions;
import bms.api.log.LogOptions.Content;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The options that describe a log, the same in every command that takes one. */
public final class LogSyntax {
  private static final String COLUMNS = "--columns";
  private static final String UNITS = "--units";
  private static final String POSITIVE = "--positive";
  private static final String DATES = "--dates";
  private static final String DECIMAL = "--decimal";

  private LogSyntax() {}

  /** A command that uses {@link LogFile} needs these. */
  public static Syntax withOptions(Syntax syntax) {
    return syntax
        .option(COLUMNS, "LIST", "Unknown columns, by heading or number: time=Zeit,voltage=3")
        .option(UNITS, "LIST", "Units that the log lacks or has wrong: min,mV,mA,K")
        .option(
            POSITIVE, "WAY", "What a positive current does", words(LogOptions.Positive.values()))
        .option(DATES, "ORDER", "How to read 01/02/2024", words(LogOptions.Dates.values()))
        .option(DECIMAL, "MARK", "The decimal mark", words(LogOptions.Decimal.values()));
  }

  /** Whether the user says how to read the log. */
  public static boolean isDescribed(Call call) {
    return Stream.of(COLUMNS, UNITS, POSITIVE, DATES, DECIMAL)
        .anyMatch(option -> call.text(option).isPresent());
  }

  static LogOptions options(Call call) throws BadInputException {
    return new LogOptions(
        call.text(COLUMNS).isPresent() ? columns(call.text(COLUMNS).orElseThrow()) : Map.of(),
        call.text(UNITS).map(list -> List.of(list.split(",", -1))).orElse(List.of()),
        call.text(POSITIVE).flatMap(word -> find(word, LogOptions.Positive.values())),
        call.text(DATES).flatMap(word -> find(word, LogOptions.Dates.values())),
        call.text(DECIMAL).flatMap(word -> find(word, LogOptions.Decimal.values())));
  }

  /** A heading may hold a comma, so only one before the next key divides the list. */
  private static Map<Content, String> columns(String list) throws BadInputException {
    Map<Content, String> columns = new EnumMap<>(Content.class);
    for (String pair : list.split(",(?=[^,=]*=)", -1)) {
      String[] sides = pair.split("=", 2);
      Optional<Content> content = find(sides[0].strip(), Content.values());
      if (sides.length < 2 || sides[1].isBlank()) {
        throw error(Words.quote(pair) + " is not KEY=HEADING, as in time=Zeit");
      } else if (content.isEmpty()) {
        String keys = String.join(", ", words(Content.values()));
        throw error(Words.quote(sides[0]) + " is not one of " + keys);
      } else if (columns.put(content.get(), sides[1].strip()) != null) {
        throw error(Words.of(content.get()) + " is given twice");
      }
    }
    return columns;
  }

  private static BadInputException error(String cause) {
    return new BadInputException(COLUMNS + ": " + cause);
  }

  private static String[] words(Enum<?>[] constants) {
    return Stream.of(constants).map(Words::of).toArray(String[]::new);
  }

  private static <E extends Enum<E>> Optional<E> find(String word, E[] constants) {
    return Stream.of(constants).filter(each -> Words.of(each).equalsIgnoreCase(word)).findFirst();
  }
}
