package bms.logs.rows;

import bms.api.BadInputException;
import bms.api.Words;
import bms.api.log.LogOptions.Decimal;
import bms.logs.columns.Column;
import bms.logs.columns.Unit;
import bms.logs.file.CsvLine;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/** Reads the numbers of one file, which has either decimal points or decimal commas. */
final class NumberParser {
  private static final char OPEN = 0;

  /** Up to here, digits and powers of ten are exact in a double, and so is their quotient. */
  private static final int EXACT_DIGITS = 15;

  private static final double[] TENS = DoubleStream.iterate(1, x -> x * 10).limit(23).toArray();
  private static final Pattern MAYBE_THOUSANDS = Pattern.compile("\\D?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern GROUPED =
      Pattern.compile("\\D?[1-9]\\d{0,2}([.,' \u00A0\u202F])\\d{3}(?:\\1\\d{3})*+([.,]\\d++)?");

  private final char separator;
  private final boolean given;
  private char mark;

  NumberParser(Optional<Decimal> decimal, char separator) {
    this.separator = separator;
    given = decimal.isPresent();
    mark = decimal.map(each -> each == Decimal.COMMA ? ',' : '.').orElse(OPEN);
  }

  /** Looks for a number that leaves no doubt, as 0,5 does and 1,500 mA does not. */
  void learn(List<CsvLine> sample, List<Column> columns) {
    for (CsvLine line : sample) {
      for (Column column : columns) {
        if (mark != OPEN) {
          return;
        }
        String text = column.in(line);
        if (!Double.isNaN(parse(text))
            && (column.unit() == Unit.VOLT || !MAYBE_THOUSANDS.matcher(text).matches())) {
          mark = markIn(text);
        }
      }
    }
  }

  Decimal decimal() {
    return mark == ',' ? Decimal.COMMA : Decimal.POINT;
  }

  /** Whether a decimal point has been seen, so that no comma can be a decimal one. */
  boolean hasPoints() {
    return mark == '.';
  }

  /** A field that is not empty, in seconds, volts, amperes or degrees Celsius. */
  double read(String text, Column column, CsvLine line) throws BadInputException {
    double number = parse(text);
    Unit unit = column.unit();
    if (Double.isNaN(number)) {
      number = grouped(text, column, line);
    } else if (mark == OPEN && markIn(text) != OPEN) {
      boolean usual = markIn(text) == (separator == ';' ? ',' : '.');
      if (!usual && unit != null && unit.isSmall() && MAYBE_THOUSANDS.matcher(text).matches()) {
        throw column.error(
            line,
            Words.quote(text) + " may have decimals or thousands; give --decimal point or comma");
      }
      mark = markIn(text);
    }
    number = unit == null ? number : unit.convert(number);
    if (Double.isInfinite(number)) {
      throw column.error(line, Words.quote(text) + " is too large");
    }
    return number;
  }

  /** NaN for anything but a plain number. */
  double parse(String text) {
    int length = text.length();
    char sign = length == 0 ? ' ' : text.charAt(0);
    // Word processors and some spreadsheets write U+2212 for a minus.
    boolean negative = sign == '-' || sign == '\u2212';
    int start = negative || sign == '+' ? 1 : 0;
    long mantissa = 0;
    int digits = 0;
    int point = -1;
    int at = start;
    for (; at < length; at++) {
      char next = text.charAt(at);
      if (next >= '0' && next <= '9') {
        mantissa = mantissa * 10 + (next - '0');
        digits++;
      } else if (point < 0 && (mark == OPEN ? next == '.' || next == ',' : next == mark)) {
        point = digits;
      } else {
        break;
      }
    }
    double exponent = at == length ? 0 : exponent(text, at);
    if (digits == 0 || Double.isNaN(exponent)) {
      return Double.NaN;
    }
    int power = (int) exponent - (point < 0 ? 0 : digits - point);
    double size;
    if (digits > EXACT_DIGITS || Math.abs(power) >= TENS.length) {
      size = Double.parseDouble(text.substring(start).replace(',', '.'));
    } else {
      size = power < 0 ? (double) mantissa / TENS[-power] : (double) mantissa * TENS[power];
    }
    return negative ? 0 - size : size;
  }

  private static double exponent(String text, int from) {
    if (Character.toLowerCase(text.charAt(from)) != 'e' || from + 1 == text.length()) {
      return Double.NaN;
    }
    char sign = text.charAt(from + 1);
    int start = from + (sign == '-' || sign == '+' ? 2 : 1);
    int exponent = 0;
    for (int at = start; at < text.length(); at++) {
      int digit = text.charAt(at) - '0';
      if (digit < 0 || digit > 9) {
        return Double.NaN;
      }
      exponent = Math.min(9999, exponent * 10 + digit);
    }
    return start == text.length() ? Double.NaN : sign == '-' ? -exponent : exponent;
  }

  /**
   * Reads a number with thousands separators. One like 3,700 among decimal points may be a typo, so
   * it needs {@code --decimal}.
   */
  private double grouped(String text, Column column, CsvLine line) throws BadInputException {
    var parts = GROUPED.matcher(text);
    boolean lone = MAYBE_THOUSANDS.matcher(text).matches();
    if (parts.matches() && (given || !lone) && parts.group(1).charAt(0) != mark) {
      String fraction = parts.group(2);
      double number = parse(text.replace(parts.group(1), ""));
      if (!Double.isNaN(number) && (fraction == null || !fraction.startsWith(parts.group(1)))) {
        return number;
      }
    }
    String cause = Words.quote(text) + " is not a number";
    if (mark != OPEN && !Double.isNaN(parse(text.replace(mark == '.' ? ',' : '.', mark)))) {
      String name = Words.of(decimal());
      cause += " in a log with decimal " + name + "s";
      cause += lone ? "; if it has thousands, give --decimal " + name : "";
    }
    throw column.error(line, cause);
  }

  private static char markIn(String text) {
    return text.indexOf('.') >= 0 ? '.' : text.indexOf(',') >= 0 ? ',' : OPEN;
  }
}
