package bms.logs.columns;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A column in which the instrument counts charge itself.
 *
 * @param direction 1 if it counts only charge, -1 if only discharge, and 0 if both
 * @param ampereHours the size of its unit
 */
public record CounterColumn(Heading heading, int direction, double ampereHours) {
  private static final String UNIT = "(?<unit>m?(?:ah|ahr|amphr|amphours))?";
  private static final Pattern BOTH = Pattern.compile("(?:cap|capacity|qqo|ahaccu)?" + UNIT);
  private static final Pattern IN = Pattern.compile("(?:charge|charging|chg)cap(?:acity)?" + UNIT);
  private static final Pattern OUT =
      Pattern.compile("(?:discharge|discharging|dchg)cap(?:acity)?" + UNIT);

  /**
   * The counters for charge and discharge if both exist; else a counter for both directions, or the
   * one directed counter, or none.
   */
  static List<CounterColumn> find(List<Heading> headings, LogFormat format) {
    List<CounterColumn> directed =
        Stream.concat(
                first(headings, format, IN, 1).stream(), first(headings, format, OUT, -1).stream())
            .toList();
    return directed.size() == 2
        ? directed
        : first(headings, format, BOTH, 0).map(List::of).orElse(directed);
  }

  private static Optional<CounterColumn> first(
      List<Heading> headings, LogFormat format, Pattern pattern, int direction) {
    for (Heading heading : headings) {
      String key = heading.name() + Heading.key(heading.unit());
      Matcher found = pattern.matcher(key);
      if (!key.isEmpty() && found.matches()) {
        String unit = found.group("unit");
        if (unit != null || format == LogFormat.ARBIN) {
          double size = unit != null && unit.startsWith("m") ? 1e-3 : 1;
          return Optional.of(new CounterColumn(heading, direction, size));
        }
      }
    }
    return Optional.empty();
  }
}
