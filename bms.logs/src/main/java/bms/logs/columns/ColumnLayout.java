package bms.logs.columns;

import bms.api.BadInputException;
import bms.api.Words;
import bms.api.log.LogOptions;
import bms.api.log.LogOptions.Content;
import bms.logs.file.CsvLine;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Where a log keeps each quantity and in which unit, as its header and first rows tell. */
public final class ColumnLayout {
  private static final List<String> WRITTEN_BDF =
      List.of("testtimes", "voltagev", "currenta", "surfacetemperaturedegc");

  private static final int MOST_NAMED_PROBES = 4;

  private final Header header;
  private final List<CsvLine> sample;
  private final ColumnNames names;
  private final Map<Content, Unit> givenUnits;
  private final LogFormat format;
  private final Map<Content, List<Column>> found = new EnumMap<>(Content.class);

  public ColumnLayout(
      Header header, List<CsvLine> sample, LogOptions options, Consumer<String> warnings)
      throws BadInputException {
    this.header = header;
    this.sample = sample;
    names = new ColumnNames(options);
    givenUnits = Unit.given(options.units());
    format = LogFormat.of(header.headings());
    for (Content content : Content.values()) {
      String wanted = names.given(content);
      if (names.isGiven(content)
          && !wanted.equalsIgnoreCase(ColumnNames.NONE)
          && ranks(content).isEmpty()) {
        throw header.error("there is no column " + Words.quote(wanted) + " in " + header.quoted());
      }
    }
    requireEither(Content.TIME, Content.STEP_TIME);
    requireEither(Content.VOLTAGE, Content.CELLS);
    found.put(Content.STEP, first(ranks(Content.STEP)));
    found.put(Content.STEP_TIME, usable(Content.STEP_TIME).stream().limit(1).toList());
    found.put(Content.MODE, mode());
    found.put(Content.TIME, time());
    found.put(Content.VOLTAGE, single(Content.VOLTAGE));
    found.put(Content.CURRENT, single(Content.CURRENT));
    found.put(Content.TEMPERATURE, usable(Content.TEMPERATURE));
    found.put(Content.CELLS, cells());
    requireDistinct(all(Content.TEMPERATURE).stream().map(Column::heading).toList());
    pointOutOmissions(warnings);
  }

  public static String cell(int number) {
    return "cell" + number + "_V";
  }

  public LogFormat format() {
    return format;
  }

  public List<Column> all(Content content) {
    return found.getOrDefault(content, List.of());
  }

  public Optional<Column> one(Content content) {
    return all(content).stream().findFirst();
  }

  /** A column of dates alone, which belongs to a column with the time of day. */
  public Optional<Column> date() {
    return all(Content.TIME).stream().skip(1).findFirst();
  }

  /** The instrument's own charge counters, which only serve to check the current. */
  public List<CounterColumn> counters() {
    return CounterColumn.find(header.headings(), format);
  }

  /** The column that tells the rows of several batteries apart. */
  public Optional<Column> batteryNumber() {
    return header.headings().stream()
        .filter(heading -> heading.name().equals(LogFormat.BATTERY_NUMBER))
        .map(heading -> new Column(heading, null))
        .findFirst();
  }

  /** Whether the headings are those that we write, where a current is its interval's mean. */
  public boolean hasMeanCurrents() {
    List<String> texts = header.headings().stream().map(h -> Heading.key(h.text())).toList();
    boolean ours = isHeaded(Content.TIME, "time_s") && isHeaded(Content.CURRENT, "current_A");
    return ours || Collections.indexOfSubList(texts, WRITTEN_BDF) == 0;
  }

  public List<Heading> ignored() {
    Set<Integer> used =
        found.values().stream()
            .flatMap(List::stream)
            .map(Column::index)
            .collect(Collectors.toSet());
    return header.headings().stream()
        .filter(heading -> !heading.text().isEmpty() && !used.contains(heading.index()))
        .toList();
  }

  /** The first entry of a column that may be a number or a time; empty if there is none. */
  public String example(Heading heading) {
    return sample.stream()
        .filter(line -> line.isNumeric(heading.index()))
        .map(line -> line.field(heading.index()))
        .findFirst()
        .orElse("");
  }

  /** The header had such a column, but a row of units below it may have made it something else. */
  private void requireEither(Content content, Content other) throws BadInputException {
    if (ranks(content).isEmpty() && ranks(other).isEmpty()) {
      throw header.error(
          "with the units below it, no column in %s is a %s; name one with --columns %2$s=HEADING"
              .formatted(header.quoted(), Words.of(content)));
    }
  }

  private boolean isHeaded(Content content, String text) {
    return one(content)
        .filter(column -> column.heading().text().equalsIgnoreCase(text))
        .isPresent();
  }

  private List<List<Heading>> ranks(Content content) {
    return names.find(content, header.headings());
  }

  private static List<Column> first(List<List<Heading>> ranks) {
    return ranks.stream().limit(1).map(rank -> new Column(rank.get(0), null)).toList();
  }

  private List<Column> mode() {
    List<Heading> candidates = ranks(Content.MODE).stream().flatMap(List::stream).toList();
    return candidates.stream()
        .filter(
            h ->
                sample.stream()
                    .anyMatch(line -> CyclerMode.of(line.field(h.index())) != CyclerMode.OTHER))
        .findFirst()
        .or(() -> candidates.stream().filter(h -> example(h).isEmpty()).findFirst())
        .map(heading -> new Column(heading, null))
        .stream()
        .toList();
  }

  private List<Column> time() throws BadInputException {
    List<Column> best = usable(Content.TIME);
    if (best.isEmpty() && (ranks(Content.TIME).isEmpty() || !all(Content.STEP_TIME).isEmpty())) {
      best = all(Content.STEP_TIME);
    }
    if (best.isEmpty()) {
      Content content = ranks(Content.TIME).isEmpty() ? Content.STEP_TIME : Content.TIME;
      throw noUnit(ranks(content).get(0).get(0), content);
    }
    Column time = best.get(0);
    // Two time columns with different units or headings are fine. The same heading twice is an
    // error.
    requireDistinct(
        best.stream().filter(each -> each.unit() == time.unit()).map(Column::heading).toList());
    boolean ofDay =
        TimestampParser.isClock(example(time.heading()))
            && (names.isGiven(Content.TIME)
                || time.heading().name().matches("time(stamp|ofday|utc|local|h+m+s+)?|(uhr)?zeit"));
    Optional<Column> date =
        header.headings().stream()
            .filter(h -> ofDay && h.name().matches("date|datum") && example(h).indexOf(':') < 0)
            .filter(heading -> TimestampParser.isDate(example(heading)))
            .map(heading -> new Column(heading, null))
            .findFirst();
    return date.map(column -> List.of(time, column)).orElse(List.of(time));
  }

  private List<Column> single(Content content) throws BadInputException {
    List<Column> best = usable(content);
    if (best.isEmpty() && !ranks(content).isEmpty()) {
      throw noUnit(ranks(content).get(0).get(0), content);
    } else if (best.size() > 1) {
      requireDistinct(best.stream().map(Column::heading).toList());
      throw header.error(
          "both %s and %s may be the %s; choose one with --columns %3$s=HEADING"
              .formatted(
                  Words.quote(best.get(0).heading().text()),
                  Words.quote(best.get(1).heading().text()),
                  Words.of(content)));
    }
    return best;
  }

  private List<Column> cells() throws BadInputException {
    List<Column> cells = new ArrayList<>();
    List<Heading> headings = ranks(Content.CELLS).stream().findFirst().orElse(List.of());
    for (Heading heading : CellColumnOrder.sort(headings, header)) {
      cells.add(column(heading, Content.CELLS).orElseThrow(() -> noUnit(heading, Content.CELLS)));
    }
    while (format.hasSpareCells() && !cells.isEmpty() && isZero(cells.get(cells.size() - 1))) {
      cells.remove(cells.size() - 1);
    }
    return cells;
  }

  private boolean isZero(Column column) {
    return sample.stream().allMatch(line -> column.in(line).matches("[0.,]*|(?i)nan"));
  }

  /**
   * The best-ranked columns whose unit is known. Columns without values give way to a lower rank
   * that has values.
   */
  private List<Column> usable(Content content) {
    List<List<Column>> ranks =
        ranks(content).stream()
            .map(rank -> rank.stream().flatMap(each -> column(each, content).stream()).toList())
            .filter(rank -> !rank.isEmpty())
            .toList();
    return ranks.stream()
        .filter(rank -> rank.stream().anyMatch(each -> !example(each.heading()).isEmpty()))
        .findFirst()
        .or(() -> ranks.stream().findFirst())
        .orElse(List.of());
  }

  private Optional<Column> column(Heading heading, Content content) {
    Content kind = Unit.kindOf(content);
    Optional<Unit> unit = Optional.ofNullable(givenUnits.get(kind));
    if (unit.isEmpty() && !heading.unit().isEmpty()) {
      unit = Unit.of(heading.unit()).filter(each -> each.kind == kind);
    }
    String example = example(heading);
    if (kind == Content.TIME
        && (TimestampParser.isDate(example) || TimestampParser.isClock(example))) {
      return Optional.of(new Column(heading, unit.orElse(null)));
    } else if (unit.isEmpty() && heading.unit().isEmpty()) {
      if (heading.name().matches("(unix|epoch).*") && kind == Content.TIME) {
        unit = TimestampParser.unixUnit(example).or(() -> Optional.of(Unit.SECOND));
      } else if (heading.name().matches("date.*|timestamp.*|(dpt|real)time")) {
        unit = TimestampParser.unixUnit(example).filter(each -> each.kind == kind);
      } else {
        unit = format.usualUnit(kind);
      }
    }
    // A bare T is the time or the temperature, never both.
    boolean taken = kind == Content.TEMPERATURE && isTime(heading);
    return unit.filter(each -> !taken).map(each -> new Column(heading, each));
  }

  private boolean isTime(Heading heading) {
    return all(Content.TIME).stream().anyMatch(time -> time.index() == heading.index());
  }

  private void requireDistinct(List<Heading> headings) throws BadInputException {
    for (Heading heading : headings) {
      if (headings.stream().filter(h -> h.text().equalsIgnoreCase(heading.text())).count() > 1) {
        throw header.error(
            "the column " + heading.text() + " appears twice; choose by number with --columns");
      }
    }
  }

  private BadInputException noUnit(Heading heading, Content content) {
    String first = sample.isEmpty() ? "" : sample.get(0).field(heading.index());
    if (content == Content.TIME && first.contains(":")) {
      String cause = " is not a time such as 1:30:00 or 2024-01-31 13:30:00";
      return new Column(heading, null).error(sample.get(0), Words.quote(first) + cause);
    }
    return header.error(whyNoUnit(heading, content));
  }

  private static String whyNoUnit(Heading heading, Content content) {
    String unit = heading.unit();
    return "the column "
        + Words.quote(heading.text())
        + (unit.isEmpty() ? " has no unit" : " has the unclear unit " + Words.quote(unit))
        + "; give one of "
        + String.join(", ", Unit.symbols(Unit.kindOf(content)))
        + " with --units";
  }

  private boolean mayBeProbe(Heading heading) {
    boolean degrees =
        Unit.of(heading.unit()).filter(u -> u.kind == Content.TEMPERATURE).isPresent();
    return heading.name().contains("temp")
        && !ColumnNames.isAmbient(heading)
        && !example(heading).isEmpty()
        && (degrees || names.has(Content.TEMPERATURE, List.of(heading)));
  }

  private void pointOutOmissions(Consumer<String> warnings) {
    if (all(Content.TEMPERATURE).isEmpty()) {
      ranks(Content.TEMPERATURE).stream()
          .flatMap(List::stream)
          .filter(heading -> !isTime(heading))
          .limit(1)
          .map(heading -> "no temperature is read: " + whyNoUnit(heading, Content.TEMPERATURE))
          .forEach(warnings);
    } else if (!names.isGiven(Content.TEMPERATURE)) {
      ignored().stream()
          .filter(this::mayBeProbe)
          .limit(MOST_NAMED_PROBES)
          .map(heading -> Words.quote(heading.text()))
          .map(text -> text + " is not read; a cell's probe needs a heading like 'Temp 2 (C)'")
          .forEach(warnings);
    }
    if (all(Content.CURRENT).isEmpty() && !names.isGiven(Content.CURRENT)) {
      ignored().stream()
          .filter(h -> Unit.of(h.unit()).filter(unit -> unit.kind == Content.CURRENT).isPresent())
          .limit(1)
          .map(heading -> Words.quote(heading.text()))
          .map(text -> "no current is read; if it is " + text + ", say so with --columns current=")
          .forEach(warning -> warnings.accept(warning + "HEADING"));
    }
  }
}
