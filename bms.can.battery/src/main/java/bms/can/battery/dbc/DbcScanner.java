package bms.can.battery.dbc;

import bms.api.BadInputException;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A position in the text of a DBC file, which only moves forward. */
final class DbcScanner {
  private static final Pattern WORD = Pattern.compile("\\w++");
  private static final Pattern LINE_END = Pattern.compile("[ \\t]*+(\\n|\\z)");
  private static final Pattern SEMICOLON = Pattern.compile("\\s*+;");
  private static final Pattern LAST_SEMICOLON = Pattern.compile(" *+;[ \\t]*+(\\n|\\z)");
  private static final Pattern NEXT_STATEMENT =
      Pattern.compile("[ \\t]*+(\\n\\s*+([A-Z_]++(?<=_) |\\z)|\\z)");

  /** A quoted text that runs over one of these definitions has lost its closing quote. */
  private static final Pattern DEFINITION =
      Pattern.compile("\\n(BO_ \\d++ \\w++ ?+: \\d|SIG_VALTYPE_ \\d|SG_MUL_VAL_ \\d)");

  private final String text;
  private final Matcher matcher;
  private int position;
  private int statementStart;
  private int line = 1;

  DbcScanner(String text) {
    this.text = text.replace("\r\n", "\n").replace('\r', '\n').replace('\u00A0', ' ');
    matcher = WORD.matcher(this.text);
  }

  /** Moves to the next statement. False at the end. */
  boolean nextStatement() {
    while (position < text.length() && (text.charAt(position) <= ' ' || at(';'))) {
      position++;
    }
    for (; statementStart < position; statementStart++) {
      line += text.charAt(statementStart) == '\n' ? 1 : 0;
    }
    return position < text.length();
  }

  /** The line in which the statement starts. */
  int line() {
    return line;
  }

  /** Empty if none stands here. */
  String word() {
    MatchResult word = take(WORD);
    return word == null ? "" : word.group();
  }

  boolean atLineEnd() {
    return sees(LINE_END);
  }

  /** Moves past a match, which is valid until the next call. Null if the text here differs. */
  @Nullable MatchResult take(Pattern pattern) {
    if (!sees(pattern)) {
      return null;
    }
    position = matcher.end();
    return matcher;
  }

  MatchResult expect(Pattern pattern, String form) throws BadInputException {
    MatchResult match = take(pattern);
    if (match == null) {
      throw error("expected " + form);
    }
    return match;
  }

  void skipLine() {
    int end = text.indexOf('\n', position);
    position = end < 0 ? text.length() : end;
  }

  /** Reads the rest of a text whose opening quote has been taken. */
  String restOfString() throws BadInputException {
    int start = position;
    while (position < text.length() && !at('"')) {
      position += at('\\') ? 2 : 1;
    }
    if (position >= text.length() || passedDefinition(start)) {
      throw unclosed();
    }
    return text.substring(start, position++).replace("\\\"", "\"");
  }

  /**
   * Skips the rest of a comment whose opening quote has been taken. Editors leave quotes and
   * backslashes in them unescaped, so what follows a quote decides whether it is the last.
   */
  void skipComment() throws BadInputException {
    while (true) {
      int start = position;
      int quote = text.indexOf('"', start);
      position = Math.max(start, quote + 1);
      if (quote < 0 || passedDefinition(start)) {
        throw unclosed();
      }
      boolean escaped = text.charAt(quote - 1) == '\\';
      if (escaped ? sees(LAST_SEMICOLON) : (sees(SEMICOLON) || sees(NEXT_STATEMENT))) {
        return;
      }
    }
  }

  BadInputException error(String cause) {
    return new BadInputException("line " + line + ": " + cause);
  }

  private BadInputException unclosed() {
    return error("a text has no closing quote");
  }

  private boolean passedDefinition(int start) {
    return matcher.usePattern(DEFINITION).region(start, position).find();
  }

  private boolean at(char c) {
    return text.charAt(position) == c;
  }

  private boolean sees(Pattern pattern) {
    return matcher.usePattern(pattern).region(position, text.length()).lookingAt();
  }
}
