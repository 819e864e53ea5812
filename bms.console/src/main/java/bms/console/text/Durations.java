package bms.console.text;

import bms.views.json.Numbers;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Lengths of time as users type and read them. */
public final class Durations {
  private static final Pattern WITH_UNIT =
      Pattern.compile("(\\d{1,9}(?:\\.\\d{1,9})?) ?(s|m|min|h|d|w|y)");
  private static final Map<String, Integer> SECONDS =
      Map.of("s", 1, "m", 60, "min", 60, "h", 3600, "d", 86_400, "w", 604_800, "y", 31_557_600);

  private Durations() {}

  /** Empty unless the text is a number with a unit, as {@code 15m} is. */
  public static OptionalDouble seconds(String text) {
    Matcher parts = WITH_UNIT.matcher(text.strip().toLowerCase(Locale.ROOT));
    return parts.matches()
        ? OptionalDouble.of(
            Double.parseDouble(parts.group(1)) * SECONDS.getOrDefault(parts.group(2), 1))
        : OptionalDouble.empty();
  }

  /** As in {@code 4.5 s} and {@code 2 h 5 min 0 s}. */
  public static String text(double seconds) {
    long whole = Math.round(seconds);
    if (whole < 60) {
      return Numbers.fixed(seconds, 1) + " s";
    }
    return (whole < 3600 ? "" : whole / 3600 + " h ")
        + whole / 60 % 60
        + " min "
        + whole % 60
        + " s";
  }
}
