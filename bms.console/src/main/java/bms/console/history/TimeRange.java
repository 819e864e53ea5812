package bms.console.history;

import bms.api.BadInputException;
import bms.api.Words;
import bms.api.command.Call;
import bms.api.command.Syntax;
import bms.console.text.Durations;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** The stretch of time that a user asks for. */
record TimeRange(Instant from, Instant to) {
  private static final String FROM = "--from";
  private static final String TO = "--to";
  private static final String LAST = "--last";
  private static final long LONGEST_SECONDS = 1000L * 31_557_600;
  private static final TimeRange ALL =
      new TimeRange(
          Instant.ofEpochSecond(-LONGEST_SECONDS), Instant.ofEpochSecond(LONGEST_SECONDS));

  static Syntax withOptions(Syntax syntax) {
    return syntax
        .option(LAST, "DURATION", "How far back from the end: 90s, 15min, 6h, 30d, 1y")
        .option(
            FROM,
            "TIME",
            "The start, as 2026-12-24 or 2026-12-24T08:30; UTC unless it has an offset")
        .option(TO, "TIME", "The end, in the same way; by default now");
  }

  static boolean isGiven(Call call) {
    return Stream.of(LAST, FROM, TO).anyMatch(option -> call.text(option).isPresent());
  }

  /** Without a default length, the range is all that was recorded, whatever its dates. */
  static TimeRange of(Call call, Instant now, Optional<Duration> usual) throws BadInputException {
    Optional<Instant> from = time(call, FROM);
    Optional<Instant> to = time(call, TO);
    Optional<Duration> last =
        call.text(LAST).isPresent() ? Optional.of(duration(call.text(LAST).get())) : usual;
    if (from.isPresent() && call.text(LAST).isPresent()) {
      throw new BadInputException("give " + FROM + " or " + LAST + ", not both");
    }
    Instant end = to.orElse(last.isPresent() ? now : ALL.to);
    Instant start = from.or(() -> last.map(end::minus)).orElse(ALL.from);
    if (!start.isBefore(end)) {
      throw new BadInputException("the start, " + start + ", is not before the end, " + end);
    }
    return new TimeRange(start, end);
  }

  private static Duration duration(String text) throws BadInputException {
    OptionalDouble seconds = Durations.seconds(text);
    if (seconds.isEmpty()) {
      throw new BadInputException(
          LAST + ": " + Words.quote(text) + " is no duration such as 90s, 15min, 6h, 30d or 1y");
    }
    return Duration.ofSeconds(Math.min(LONGEST_SECONDS, Math.round(seconds.getAsDouble())));
  }

  private static Optional<Instant> time(Call call, String option) throws BadInputException {
    if (call.text(option).isEmpty()) {
      return Optional.empty();
    }
    String given = call.text(option).get();
    String text = given.strip().toUpperCase(Locale.ROOT).replaceFirst(" ", "T");
    try {
      if (text.matches("\\d{4}-.*")) {
        String whole = text.contains("T") ? text : text + "T00:00";
        return Optional.of(
            OffsetDateTime.parse(whole.matches(".*T.*[Z+-].*") ? whole : whole + "Z").toInstant());
      } else if (text.matches("\\d{9,10}")) {
        return Optional.of(Instant.ofEpochSecond(Long.parseLong(text)));
      }
    } catch (DateTimeParseException e) {
      throw new BadInputException(
          option
              + ": "
              + Words.quote(given)
              + " is no time of the calendar, such as 2026-12-24T08:30",
          e);
    }
    throw new BadInputException(
        option + ": " + Words.quote(given) + " is no time such as 2026-12-24T08:30");
  }

  static String words(Instant time) {
    return time.truncatedTo(ChronoUnit.SECONDS).toString();
  }
}
