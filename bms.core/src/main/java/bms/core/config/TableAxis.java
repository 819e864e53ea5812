package bms.core.config;

import bms.api.BadInputException;
import bms.api.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The rows or the columns of a {@link CurrentTable}: points and ranges, in rising order. */
record TableAxis(List<Span> spans) {
  /** A range of the axis. For a point, both ends are equal. */
  record Span(double from, double to) {}

  /** What an axis measures. */
  enum Scale {
    CELSIUS("°C", -60, 100),
    PERCENT("%", 0, 100);

    private final String unit;
    private final int least;
    private final int most;

    Scale(String unit, int least, int most) {
      this.unit = unit;
      this.least = least;
      this.most = most;
    }
  }

  /** The axis of a quantity that a table does not depend on. */
  static final TableAxis ANY = new TableAxis(List.of(new Span(0, 0)));

  private static final String NUMBER = "([+-]?\\d{1,9}(?:\\.\\d{1,9})?)";
  private static final Pattern SPAN =
      Pattern.compile(NUMBER + "(?: ?(?:\\.\\.|~|to) ?" + NUMBER + ")? ?(°C|%)?");

  static TableAxis parse(List<String> texts, Scale scale) throws BadInputException {
    List<Span> spans = new ArrayList<>();
    for (String text : texts) {
      Span span = span(text, scale);
      Span last = spans.isEmpty() ? null : spans.get(spans.size() - 1);
      if (last != null && (span.from() < last.to() || span.equals(last))) {
        throw new BadInputException(
            Words.quote(text) + " does not lie above the entry before it; list them rising");
      }
      spans.add(span);
    }
    return new TableAxis(List.copyOf(spans));
  }

  private static Span span(String text, Scale scale) throws BadInputException {
    Matcher parts = SPAN.matcher(text);
    if (!parts.matches() || (parts.group(3) != null && !parts.group(3).equals(scale.unit))) {
      throw new BadInputException(
          "%s is neither a number of %s nor a range such as 10..45"
              .formatted(Words.quote(text), scale.unit));
    }
    double from = Double.parseDouble(parts.group(1));
    double to = parts.group(2) == null ? from : Double.parseDouble(parts.group(2));
    if (to < from) {
      throw new BadInputException(Words.quote(text) + " runs backwards; put the lower end first");
    } else if (from < scale.least || to > scale.most) {
      throw new BadInputException(
          "%s is not between %s and %s %s"
              .formatted(Words.quote(text), scale.least, scale.most, scale.unit));
    }
    return new Span(from, to);
  }

  /**
   * Interpolates between the spans' values. Where two spans touch, the smaller value holds; between
   * spans that do not, the value changes linearly. Beyond the axis, an end point keeps its value
   * and an end range gives zero.
   */
  double at(double place, IntToDoubleFunction values) {
    double least = Double.POSITIVE_INFINITY;
    int passed = 0;
    for (int i = 0; i < spans.size() && spans.get(i).from() <= place; i++) {
      passed++;
      if (place <= spans.get(i).to()) {
        least = Math.min(least, values.applyAsDouble(i));
      }
    }
    if (Double.isFinite(least)) {
      return least;
    } else if (passed == 0 || passed == spans.size()) {
      int end = Math.max(0, passed - 1);
      return spans.get(end).from() == spans.get(end).to() ? values.applyAsDouble(end) : 0;
    }
    double start = spans.get(passed - 1).to();
    double share = (place - start) / (spans.get(passed).from() - start);
    return (1 - share) * values.applyAsDouble(passed - 1) + share * values.applyAsDouble(passed);
  }

  /** The least value from one place to another. With NaN it is the least of those above zero. */
  double least(double from, double to, IntToDoubleFunction values) {
    if (Double.isNaN(from + to)) {
      double least = 0;
      for (int i = 0; i < spans.size(); i++) {
        double value = values.applyAsDouble(i);
        least = value > 0 && (least == 0 || value < least) ? value : least;
      }
      return least;
    }
    double least = Math.min(at(from, values), at(to, values));
    for (int i = 0; i < spans.size(); i++) {
      if (spans.get(i).from() <= to && spans.get(i).to() >= from) {
        least = Math.min(least, values.applyAsDouble(i));
      }
    }
    return least;
  }
}
