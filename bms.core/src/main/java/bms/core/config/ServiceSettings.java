package bms.core.config;

import bms.api.BadInputException;
import bms.api.Words;
import bms.api.config.Review;
import bms.api.config.Settings;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The battery's identity as its owner gave it. No decision depends on it. */
public record ServiceSettings(String serialNumber, Optional<LocalDate> inServiceSince) {
  private static final String SINCE = "inServiceSince";
  private static final int LONGEST_TEXT = 100;
  private static final int FIRST_YEAR = 1990;
  private static final int LAST_YEAR = 2199;
  private static final Pattern COMPACT = Pattern.compile("(\\d{4})(\\d\\d)(\\d\\d)");
  private static final Pattern THREE_PARTS =
      Pattern.compile("(\\w+)([-./, ]+)(\\w+)[-./, ]+(\\w+)\\.?");
  private static final Pattern ORDINAL = Pattern.compile("(?<=\\d)(st|nd|rd|th)\\b( of\\b)?");

  static ServiceSettings of(Settings settings, PackKeys keys) throws BadInputException {
    if (keys.serialNumber().length() > LONGEST_TEXT) {
      throw settings.error("serialNumber", "it has more than " + LONGEST_TEXT + " characters");
    }
    String since = keys.inServiceSince().strip();
    List<LocalDate> meanings = since.length() > LONGEST_TEXT ? List.of() : meanings(since);
    if (meanings.size() > 1) {
      throw settings.error(
          SINCE,
          "%s can mean %s or %s; write the one that is meant"
              .formatted(Words.quote(since), meanings.get(0), meanings.get(1)));
    } else if (meanings.isEmpty() && !since.isEmpty()) {
      throw settings.error(
          SINCE,
          "%s is no date from %d on; write it with the whole year, as in 2026-03-24"
              .formatted(Words.quote(since), FIRST_YEAR));
    }
    return new ServiceSettings(
        Words.printable(keys.serialNumber().strip()), meanings.stream().findFirst());
  }

  /** Only a warning, since the clock may be what is wrong. */
  public void warnOfFutureDate(Instant now, Review review) {
    // The date is the owner's local one, which may be ahead of UTC's.
    LocalDate latestToday = LocalDate.ofInstant(now, ZoneOffset.MAX);
    if (inServiceSince.isPresent() && inServiceSince.get().isAfter(latestToday)) {
      review.warn(
          SINCE,
          "%s is in the future, since the gateway's date is %s; correct the key or the clock"
              .formatted(inServiceSince.get(), LocalDate.ofInstant(now, ZoneOffset.UTC)));
    }
  }

  /** With dots the day always comes first. With slashes or hyphens that depends on the country. */
  private static List<LocalDate> meanings(String typed) {
    String text = ORDINAL.matcher(typed.toLowerCase(Locale.ROOT)).replaceAll("");
    Matcher compact = COMPACT.matcher(text);
    Matcher parts = THREE_PARTS.matcher(compact.matches() ? compact.replaceAll("$1-$2-$3") : text);
    if (!parts.matches()) {
      return List.of();
    }
    String first = parts.group(1);
    String second = parts.group(3);
    String third = parts.group(4);
    Set<LocalDate> dates = new LinkedHashSet<>();
    date(first, second, third).ifPresent(dates::add);
    date(third, second, first).ifPresent(dates::add);
    if (!parts.group(2).startsWith(".") || Character.isLetter(first.charAt(0))) {
      date(third, first, second).ifPresent(dates::add);
    }
    return List.copyOf(dates);
  }

  private static Optional<LocalDate> date(String year, String month, String day) {
    try {
      return Optional.of(LocalDate.of(Integer.parseInt(year), month(month), Integer.parseInt(day)))
          .filter(it -> it.getYear() >= FIRST_YEAR && it.getYear() <= LAST_YEAR);
    } catch (NumberFormatException | DateTimeException e) {
      return Optional.empty();
    }
  }

  private static Month month(String word) {
    for (Month month : Month.values()) {
      if (word.length() >= 3 && Words.of(month).startsWith(word)) {
        return month;
      }
    }
    return Month.of(Integer.parseInt(word));
  }
}
