package bms.api;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.SortedSet;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** Helpers with which all bundles parse user input and format messages in the same way. */
public final class Words {
  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?+(\\d++\\.?+\\d*+|\\.\\d++)([eE][+-]?+\\d++)?+");
  private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");
  private static final int LONGEST_QUOTE = 60;

  private Words() {}

  /** A constant as users and JSON spell it: {@code NO_ANSWER} is {@code no-answer}. */
  public static String of(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Replaces control characters, so that foreign text stays one line of text on a terminal. */
  public static String printable(String text) {
    // Each cycle of each pack comes here, and nearly always with plain ASCII.
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < ' ' || text.charAt(i) > '~') {
        return UNPRINTABLE.matcher(text).replaceAll("?");
      }
    }
    return text;
  }

  /** Foreign text for a message: printable, in quotes, and cut short if it is long. */
  public static String quote(String text) {
    return "'" + printable(shortened(text)) + "'";
  }

  /** As much of a text as a message shows, with dots if there is more. */
  public static String shortened(String text) {
    return text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
  }

  /** Numbers with their runs joined, as in {@code 1-8, 12}. */
  public static String ranges(Collection<Integer> numbers) {
    SortedSet<Integer> sorted = new TreeSet<>(numbers);
    StringJoiner text = new StringJoiner(", ");
    for (int first : sorted) {
      if (!sorted.contains(first - 1)) {
        int last = first;
        while (sorted.contains(last + 1)) {
          last++;
        }
        text.add(last == first ? Integer.toString(first) : first + "-" + last);
      }
    }
    return text.toString();
  }

  /**
   * Reads a finite decimal number, in any locale with a point.
   *
   * @throws BadInputException with the text and the cause; the caller adds where it stood
   */
  public static double number(String text) throws BadInputException {
    if (!DECIMAL.matcher(text).matches()) {
      boolean comma = DECIMAL.matcher(text.replace(',', '.')).matches();
      throw new BadInputException(
          quote(text) + " is not a number" + (comma ? "; use a decimal point and no comma" : ""));
    }
    double number = Double.parseDouble(text);
    if (Double.isInfinite(number)) {
      throw new BadInputException(quote(text) + " is too large");
    }
    return number;
  }

  /** The candidate that takes the fewest edits to reach, whatever the letter case. */
  public static Optional<String> nearest(String word, Collection<String> candidates) {
    String start = word.substring(0, Math.min(word.length(), LONGEST_QUOTE));
    String typed = start.toLowerCase(Locale.ROOT);
    return candidates.stream()
        .sorted()
        .min(Comparator.comparingInt(each -> distance(typed, each.toLowerCase(Locale.ROOT))));
  }

  /** A word that only lacks its ending, as a key without its unit does, counts as one edit. */
  private static int distance(String typed, String valid) {
    if (typed.length() > 2 && valid.startsWith(typed)) {
      return Math.min(1, valid.length() - typed.length());
    }
    int[] row = new int[valid.length() + 1];
    for (int j = 0; j < row.length; j++) {
      row[j] = j;
    }
    for (int i = 0; i < typed.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 1; j < row.length; j++) {
        int replaced = diagonal + (typed.charAt(i) == valid.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[valid.length()];
  }
}
