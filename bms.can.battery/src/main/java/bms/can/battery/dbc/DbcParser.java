package bms.can.battery.dbc;

import bms.api.BadInputException;
import bms.api.Words;
import bms.api.transport.CanFrame;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the statements of a DBC file that bear on decoding, and skips all others. */
final class DbcParser {
  private static final String UNUSED_SIGNALS = "VECTOR__INDEPENDENT_SIG_MSG";
  private static final int MOST_SIGNALS = 50_000;

  private static final Pattern MESSAGE = tokens("ID NAME : \\d++");
  private static final Pattern SIGNAL =
      tokens(
          "NAME (?:m(\\d{1,18}+))?+([Mm])?+ : (\\d{1,6}+) \\| (\\d{1,6}+) @ ([01]) ([+-])"
              + " \\( ([^\\s,()]++) , ([^\\s,()]++) \\)"
              + "\\h*+(?:\\[[^\\]\\n]*+\\])?+(?:\\h*+\"([^\"\\n]*+)\")?+");
  private static final Pattern SIGNAL_REFERENCE = tokens("ID NAME");
  private static final Pattern LABEL = tokens("(-?+\\d{1,20}+)(?:\\.0*+)?+ \"");
  private static final Pattern VALUE_TYPE = tokens("ID NAME :?+ ([012])");
  private static final Pattern SELECTION = tokens("ID NAME NAME");
  private static final Pattern RANGE = tokens("(\\d{1,18}+) - (\\d{1,18}+) ,?+");
  private static final Pattern LONG_MESSAGE_NAME =
      tokens("\"SystemMessageLongSymbol\" BO_ ID \"NAME\"");
  private static final Pattern LONG_SIGNAL_NAME =
      tokens("\"SystemSignalLongSymbol\" SG_ ID NAME \"NAME\"");
  private static final Pattern COMMENT = Pattern.compile("[^\"\\n]*+\\s*+\"");

  private final DbcScanner scanner;
  private final List<MessageDraft> messages = new ArrayList<>();
  private final Map<Long, MessageDraft> byNumber = new HashMap<>();
  private @Nullable MessageDraft current;
  private int signals;

  private DbcParser(String text) {
    scanner = new DbcScanner(text);
  }

  /**
   * The messages in the order of the file.
   *
   * @throws BadInputException with the line, but without the file
   */
  static List<MessageDraft> parse(String text) throws BadInputException {
    DbcParser parser = new DbcParser(text);
    while (parser.scanner.nextStatement()) {
      parser.statement();
    }
    return parser.messages;
  }

  /** Any white space may stand first, and wherever the form has a space. */
  private static Pattern tokens(String form) {
    return Pattern.compile(
        (" " + form)
            .replace(" ", "\\s*+")
            .replace("ID", "(\\d{1,10}+)(?!\\d)")
            .replace("NAME", "([^\\s:;\"]{1,256}+)(?![^\\s:;\"])"));
  }

  private void statement() throws BadInputException {
    String keyword = scanner.word();
    // The NS_ block lists keywords, each alone in its line.
    if (!keyword.isEmpty() && scanner.atLineEnd()) {
      return;
    }
    switch (keyword) {
      case "BO_" -> message();
      case "SG_" -> signal();
      case "VAL_" -> labels();
      case "SIG_VALTYPE_" -> valueType();
      case "SG_MUL_VAL_" -> selection();
      case "BA_" -> attribute();
      case "CM_" -> comment();
      default -> scanner.skipLine();
    }
  }

  private void message() throws BadInputException {
    MatchResult match = scanner.expect(MESSAGE, "a message such as: BO_ 854 Battery: 8 Sender");
    long number = Long.parseLong(match.group(1));
    if (number > 0xFFFFFFFFL) {
      throw scanner.error("the identifier " + number + " has more than 32 bits");
    }
    // Some files lack the mark of an extended identifier.
    int id = number > 0x7FF ? ((int) number & 0x1FFFFFFF) | CanFrame.EXTENDED : (int) number;
    current = new MessageDraft(match.group(2), id);
    if (!current.name.equals(UNUSED_SIGNALS)) {
      messages.add(current);
      byNumber.putIfAbsent(number, current);
    }
    scanner.skipLine();
  }

  private void signal() throws BadInputException {
    if (current == null) {
      throw scanner.error("a signal stands before the first message (BO_)");
    } else if (++signals > MOST_SIGNALS) {
      throw scanner.error("a file may have 50,000 signals at most. Keep only the battery's");
    }
    MatchResult match =
        scanner.expect(SIGNAL, "a signal such as: SG_ Volts : 0|16@1+ (0.01,0) [0|0] \"V\" Node");
    BitField bits =
        new BitField(
            Integer.parseInt(match.group(4)),
            Integer.parseInt(match.group(5)),
            match.group(6).equals("0"));
    SignalDraft signal =
        new SignalDraft(
            match.group(1),
            scanner.line(),
            bits,
            Scaling.of(number(match.group(8)), number(match.group(9))),
            match.group(10) == null ? "" : match.group(10).strip());
    signal.type = match.group(7).equals("-") ? Signal.Type.SIGNED : Signal.Type.UNSIGNED;
    signal.selects = match.group(3) != null;
    if (match.group(2) != null) {
      long raw = Long.parseLong(match.group(2));
      signal.ranges.add(new Signal.Range(raw, raw));
    }
    current.add(signal);
    scanner.skipLine();
  }

  private double number(String text) throws BadInputException {
    try {
      return Words.number(text);
    } catch (BadInputException e) {
      throw scanner.error(String.valueOf(e.getMessage()));
    }
  }

  private void labels() throws BadInputException {
    MatchResult match = scanner.take(SIGNAL_REFERENCE);
    if (match == null) {
      // It belongs to an environment variable.
      scanner.skipLine();
      return;
    }
    SignalDraft signal = referenced(match);
    while ((match = scanner.take(LABEL)) != null) {
      long raw = new BigInteger(match.group(1)).longValue();
      String text = scanner.restOfString();
      if (signal != null) {
        signal.labels.put(raw, text);
      }
    }
  }

  private void valueType() throws BadInputException {
    MatchResult match = scanner.expect(VALUE_TYPE, "a type such as: SIG_VALTYPE_ 854 Volts : 1;");
    SignalDraft signal = referenced(match);
    if (signal != null && !match.group(3).equals("0")) {
      signal.type = Signal.Type.FLOAT;
    }
  }

  private void selection() throws BadInputException {
    String form = "ranges such as: SG_MUL_VAL_ 854 Volts Selector 1-2, 5-5;";
    MatchResult match = scanner.expect(SELECTION, form);
    SignalDraft signal = referenced(match);
    String selector = match.group(3);
    List<Signal.Range> ranges = new ArrayList<>();
    for (match = scanner.expect(RANGE, form); match != null; match = scanner.take(RANGE)) {
      ranges.add(new Signal.Range(Long.parseLong(match.group(1)), Long.parseLong(match.group(2))));
    }
    if (signal != null) {
      if (!selector.equals(signal.selectorName)) {
        signal.ranges.clear();
      }
      signal.selectorName = selector;
      signal.ranges.addAll(ranges);
    }
  }

  private void attribute() {
    MatchResult match = scanner.take(LONG_SIGNAL_NAME);
    if (match != null) {
      SignalDraft signal = referenced(match);
      if (signal != null) {
        signal.longName = match.group(3);
      }
    } else if ((match = scanner.take(LONG_MESSAGE_NAME)) != null) {
      MessageDraft message = byNumber.get(Long.valueOf(match.group(1)));
      if (message != null) {
        message.longName = match.group(2);
      }
    } else {
      scanner.skipLine();
    }
  }

  private void comment() throws BadInputException {
    if (scanner.take(COMMENT) == null) {
      scanner.skipLine();
    } else {
      scanner.skipComment();
    }
  }

  /** Null if the signal does not exist. Editors leave statements about deleted signals behind. */
  private @Nullable SignalDraft referenced(MatchResult match) {
    MessageDraft message = byNumber.get(Long.valueOf(match.group(1)));
    return message == null ? null : message.signal(match.group(2));
  }
}
