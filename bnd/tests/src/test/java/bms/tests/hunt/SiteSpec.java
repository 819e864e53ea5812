package bms.tests.hunt;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/**
 * What a script's first lines build. Two or more strings make the bank {@code bank}. Those that are
 * {@code on-link} share the DC link and the inverter of the simulator {@code site}. With a word
 * such as {@code can-sma}, that is of this family and takes its limits from the bus {@code can0}.
 */
record SiteSpec(double periodSeconds, double staleSeconds, List<StringSpec> strings) {
  private static final String CAN = "can-";
  private static final List<String> FAMILIES = List.of("pylontech", "victron", "deye", "sofar");
  private static final double[][] TIMINGS = {
    {0.1, 2}, {0.2, 1}, {0.5, 2}, {1, 5}, {2, 8}, {4, 10}, {8, 10}
  };
  private static final double[][] BUS_TIMINGS = {{0.25, 5}, {0.5, 4}, {0.5, 5}, {1, 8}};

  static SiteSpec random(Random random) {
    double[] timing = TIMINGS[random.nextInt(TIMINGS.length)];
    String chemistry = List.of("nmc", "nmc", "lfp", "lto", "smart").get(random.nextInt(5));
    int count = List.of(1, 1, 1, 2, 2, 3).get(random.nextInt(6));
    List<StringSpec> strings = new ArrayList<>();
    for (int number = 1; number <= count; number++) {
      strings.add(StringSpec.random("s" + number, chemistry, random));
    }
    if (!chemistry.equals("smart") && random.nextInt(3) == 0) {
      strings.replaceAll(StringSpec::onLink);
      if (count > 1 && random.nextInt(3) > 0) {
        strings.replaceAll(it -> it.with("join"));
      }
    }
    // A stage takes a minute, of which the quick sites have few.
    if (timing[0] >= 0.5 && random.nextInt(5) < 2) {
      strings.replaceAll(it -> it.with("gauge").with("staged"));
    }
    if (random.nextInt(3) == 0) {
      strings.replaceAll(it -> it.with("included"));
    }
    return new SiteSpec(timing[0], timing[1], strings);
  }

  /** CAN and serial batteries, which may share a bank. Each is sampled about once a second. */
  static SiteSpec randomOnBuses(Random random) {
    double[] timing = BUS_TIMINGS[random.nextInt(BUS_TIMINGS.length)];
    String chemistry = random.nextInt(3) == 0 ? "nmc" : "lfp";
    int count = random.nextInt(3) == 0 ? 2 : 1;
    List<StringSpec> strings = new ArrayList<>();
    for (int number = 1; number <= count; number++) {
      strings.add(StringSpec.randomOnBus("s" + number, chemistry, random.nextInt(5) < 2, random));
    }
    return new SiteSpec(timing[0], timing[1], strings);
  }

  /** Puts most inverters on CAN. On a slow site the outlet's steps would be most of the work. */
  SiteSpec maybeOnCan(Random random) {
    if (!hasInverter() || periodSeconds > 1 || random.nextInt(4) == 0) {
      return this;
    }
    // Only twelve NMC cells are within SMA's voltages.
    boolean sma = strings.get(0).has("nmc") && random.nextInt(5) < 2;
    String family = sma ? "sma" : FAMILIES.get(random.nextInt(FAMILIES.size()));
    return new SiteSpec(
        periodSeconds,
        staleSeconds,
        strings.stream().map(it -> (sma ? it.with("two-chips") : it).with(CAN + family)).toList());
  }

  static SiteSpec parse(List<String> lines) {
    String[] site = lines.get(0).split(" ");
    List<StringSpec> strings = new ArrayList<>();
    for (String line : lines.subList(1, lines.size())) {
      List<String> words = List.of(line.split(" "));
      strings.add(new StringSpec(words.get(1), words.subList(2, words.size())));
    }
    return new SiteSpec(Double.parseDouble(site[2]), Double.parseDouble(site[4]), strings);
  }

  List<String> lines() {
    return Stream.concat(
            Stream.of("site period " + periodSeconds + " stale " + staleSeconds),
            strings.stream().map(StringSpec::toString))
        .toList();
  }

  boolean hasInverter() {
    return strings.get(0).has("on-link");
  }

  boolean isOnCan() {
    return !family().isEmpty();
  }

  /** Empty unless the inverter is on CAN. */
  String family() {
    for (String word : strings.get(0).words()) {
      if (word.startsWith(CAN)) {
        return word.substring(CAN.length());
      }
    }
    return "";
  }

  /** Whether the bank has {@code joinVolts}. */
  boolean joins() {
    return strings.get(0).has("join");
  }

  boolean hasBank() {
    return strings.size() > 1;
  }

  /** The time-out that wiring.md advises. */
  double watchdogSeconds() {
    return Math.max(1, 3 * periodSeconds);
  }

  /** For how long a pack may go on unseen, with a contactor's travel and a scan's length. */
  double unseenSeconds() {
    return staleSeconds + 2 * periodSeconds + 0.05;
  }
}
