package bms.tests.hunt;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.regex.Pattern;

/** Makes the script of one seed from the {@link EventTable}. */
final class ScriptGenerator {
  /** Later seeds build sites of CAN and serial batteries. */
  private static final long LAST_WITHOUT_BUSES = 100_000;

  private static final int EVENTS = 40;
  private static final int CAN_EVENTS = 10;
  private static final Pattern BRACES = Pattern.compile("\\{([^}]*)}");

  private record Timed(double seconds, String line) {}

  private final SplittableRandom streams;
  private Random random;
  private SiteSpec site;
  private final List<Timed> timeline = new ArrayList<>();

  private ScriptGenerator(long seed) {
    // Neighbouring seeds give java.util.Random much the same first numbers.
    streams = new SplittableRandom(seed);
    random = new Random(streams.nextLong());
    site = seed > LAST_WITHOUT_BUSES ? SiteSpec.randomOnBuses(random) : SiteSpec.random(random);
  }

  static Script of(long seed) {
    return new ScriptGenerator(seed).script();
  }

  private Script script() {
    List<EventTable.Row> rows = new ArrayList<>(EventTable.ROUTINE);
    EventTable.TROUBLE.stream().filter(any -> random.nextBoolean()).forEach(rows::add);
    rows.addAll(EventTable.BUS_BATTERIES);
    StringSpec string = pick(site.strings());
    boolean restarts = random.nextInt(3) > 0;
    double seconds = 0;
    for (int i = 0; i < EVENTS; i++) {
      boolean close = random.nextInt(5) < 2;
      seconds += close ? shortWhile() : longWhile();
      string = close && random.nextInt(4) > 0 ? string : pick(site.strings());
      add(seconds, string, rows);
      if (restarts && random.nextInt(6) == 0) {
        add(
            seconds + (random.nextBoolean() ? shortWhile() : longWhile() / 2),
            string,
            EventTable.RESTARTS);
      }
    }
    addCan();
    timeline.sort(Comparator.comparingDouble(Timed::seconds));
    List<String> lines = new ArrayList<>();
    double last = 0;
    for (Timed each : timeline) {
      if (each.seconds() - last >= 0.01) {
        lines.add("sleep " + number(each.seconds() - last) + "s");
        last = each.seconds();
      }
      lines.add(each.line());
    }
    return new Script(site, lines);
  }

  /** It draws from a stream of its own, and puts each event just before or after another. */
  private void addCan() {
    random = new Random(streams.nextLong());
    site = site.maybeOnCan(random);
    for (int i = 0; i < CAN_EVENTS && site.isOnCan(); i++) {
      double seconds = pick(timeline).seconds() + pick(List.of(-1, 1)) * shortWhile();
      add(Math.max(0, seconds), site.strings().get(0), EventTable.CAN);
    }
  }

  private void add(double seconds, StringSpec string, List<EventTable.Row> rows) {
    EventTable.Row row =
        pick(
            rows.stream()
                .filter(it -> it.applies().test(string))
                .flatMap(it -> Collections.nCopies(it.weight(), it).stream())
                .toList());
    String pack = site.hasBank() && random.nextInt(3) == 0 ? Gateway.BANK : string.name();
    String event = fill(row.lines(), string, pack, "");
    for (String line : event.startsWith("repeat") ? List.of(event) : List.of(event.split("; "))) {
      timeline.add(new Timed(seconds, line));
    }
    if (!row.undo().isEmpty()) {
      double lasting =
          pick(List.of(shortWhile(), shortWhile(), longWhile(), 2 * longWhile(), 6 * longWhile()));
      timeline.add(new Timed(seconds + lasting, fill(row.undo(), string, pack, event)));
    }
  }

  /** Within a cycle, or within a delay or the stale limit. */
  private double shortWhile() {
    return random.nextDouble()
        * pick(List.of(0.0, site.periodSeconds(), site.unseenSeconds(), 3.0));
  }

  private double longWhile() {
    return random.nextDouble() * (8 + 40 * site.periodSeconds());
  }

  String fill(String template, StringSpec string, String pack, String event) {
    List<String> words = List.of(event.split(" "));
    return BRACES
        .matcher(template)
        .replaceAll(
            match ->
                switch (match.group(1)) {
                  case "s" -> string.name();
                  case "pack" -> pack;
                  case "loaded" -> site.hasInverter() ? Site.LINK : string.name();
                  case "fault" -> words.get(2);
                  case "last" -> words.get(words.size() - 1);
                  case "cell" ->
                      string.isStack() ? "" + (1 + random.nextInt(string.cells())) : "all";
                  case "chip" -> "" + (1 + random.nextInt(string.chips()));
                  case "below" -> "" + random.nextInt(string.chips());
                  case "high" -> number(string.highVolts() + between(-0.03, 0.2));
                  case "low" -> number(string.lowVolts() - between(-0.03, 0.2));
                  case "deep" -> number(string.floorVolts() - between(0.02, 0.1));
                  case "ahead" -> number(string.highVolts() - between(0.1, 0.2));
                  case "rest" -> number(string.restVolts() + between(-0.1, 0.1));
                  case "sagged" -> number(string.restVolts() - 0.3);
                  case "load" -> load(string, pick(List.of(0.0, 0.05, 0.3, 0.6)));
                  case "overload" -> load(string, between(1.05, 1.9));
                  case "brief" -> number(site.staleSeconds() * between(0.3, 0.8));
                  case "resting" -> number(30 + 40 * site.periodSeconds());
                  case "finding" -> number(3 + site.unseenSeconds() + 2 * site.periodSeconds());
                  case "closing" -> number(2.5 + 3 * site.periodSeconds());
                  default -> pick(List.of(match.group(1).split("\\|", -1)));
                });
  }

  private String load(StringSpec string, double share) {
    int strings = site.hasInverter() ? site.strings().size() : 1;
    return number((random.nextBoolean() ? strings : -strings) * share * string.ratedAmperes());
  }

  private double between(double least, double most) {
    return least + random.nextDouble() * (most - least);
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static String number(double value) {
    return Double.toString(Math.round(value * 100) / 100.0);
  }
}
