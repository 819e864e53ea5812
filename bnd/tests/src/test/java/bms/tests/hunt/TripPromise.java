package bms.tests.hunt;

import bms.api.Flow;
import bms.api.Words;
import bms.api.pack.Snapshot;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** S2: a true breach opens the outputs within its delay, the stale limit and two periods. */
final class TripPromise extends Promise {
  /** What a sound chip may be off by. */
  private static final double VOLTS = 0.01;

  private static final double CELSIUS = 1;
  private static final String BLOCKED = "a breach while something hangs";

  private enum Kind {
    /** An operator may connect over it, to use the other direction. */
    RECOVERABLE,
    /** It only warns until a charging current flows. */
    WHILE_CHARGING,
    CURRENT,
    FINAL
  }

  private record Rule(
      String name, Flow stops, double delaySeconds, Kind kind, Predicate<Truth> isBreached) {}

  private final List<Rule> rules;
  private final List<Stopwatch> harm;

  TripPromise(Site site, BatteryString string) {
    super(
        "S2",
        site,
        string,
        Stream.concat(Stream.of(BLOCKED), rules(string.spec).stream().map(Rule::name))
            .toArray(String[]::new));
    rules = rules(string.spec);
    harm = Stream.generate(Stopwatch::new).limit(rules.size()).toList();
  }

  private static List<Rule> rules(StringSpec spec) {
    double high = spec.highVolts() + VOLTS;
    double low = spec.lowVolts() - VOLTS;
    double floor = spec.floorVolts() - VOLTS;
    double most = spec.excessiveAmperes();
    Flow in = Flow.CHARGE;
    Flow out = Flow.DISCHARGE;
    List<Rule> levels =
        List.of(
            new Rule("overvoltage", in, 2, Kind.RECOVERABLE, it -> it.highestVolts() > high),
            new Rule("undervoltage", out, 2, Kind.RECOVERABLE, it -> it.lowestVolts() < low),
            new Rule("deep discharge", in, 2, Kind.FINAL, it -> it.lowestVolts() < floor),
            new Rule(
                "hot charge", in, 2, Kind.WHILE_CHARGING, it -> it.hottestCelsius() > 45 + CELSIUS),
            new Rule(
                "cold charge", in, 2, Kind.WHILE_CHARGING, it -> it.coldestCelsius() < -CELSIUS),
            new Rule(
                "hot discharge",
                out,
                2,
                Kind.RECOVERABLE,
                it -> it.hottestCelsius() > 60 + CELSIUS),
            new Rule(
                "cold discharge",
                out,
                2,
                Kind.RECOVERABLE,
                it -> it.coldestCelsius() < -20 - CELSIUS),
            new Rule("charge overcurrent", in, 1, Kind.CURRENT, it -> it.amperes() > most),
            new Rule("discharge overcurrent", out, 1, Kind.CURRENT, it -> -it.amperes() > most));
    return Stream.concat(levels.stream(), alarms(spec)).toList();
  }

  /** A battery's own alarms have no delay. */
  private static Stream<Rule> alarms(StringSpec spec) {
    Rule high = alarm(BusHardware.HIGH_ALARM, Flow.CHARGE, Kind.RECOVERABLE);
    if (spec.has("can")) {
      return Stream.of(
          high,
          alarm(BusHardware.LOW_ALARM, Flow.DISCHARGE, Kind.RECOVERABLE),
          alarm(BusHardware.INTERNAL_ALARM, Flow.CHARGE, Kind.FINAL),
          alarm(BusHardware.INTERNAL_ALARM, Flow.DISCHARGE, Kind.FINAL));
    }
    return spec.has("serial") ? Stream.of(high) : Stream.of();
  }

  private static Rule alarm(String fault, Flow stops, Kind kind) {
    String name = "a battery's " + fault + " against " + Words.of(stops);
    return new Rule(name, stops, 0, kind, it -> it.has(fault));
  }

  @Override
  void check(Truth now, @Nullable Snapshot shown) {
    boolean any = false;
    for (int i = 0; i < rules.size(); i++) {
      Rule rule = rules.get(i);
      boolean harmful =
          rule.isBreached().test(now)
              && conductsAvoidably(rule.stops(), now)
              && counts(rule, now)
              && !string.orders.mayFlowUnseen(rule.stops());
      exercised(rule.name(), harmful);
      any |= harmful;
      double seconds = harm.get(i).seconds(harmful, now);
      double wait = rule.kind() == Kind.CURRENT ? 0 : string.spec.openWaitSeconds();
      if (seconds > rule.delaySeconds() + wait + site.spec.unseenSeconds()) {
        broken("still conducts after %.2f s of %s", seconds, rule.name());
      }
    }
    exercised(BLOCKED, any && site.clock.anythingHangs());
  }

  /**
   * Contactors may stay closed with one direction barred, until current flows that way. A stuck
   * sensor hides that current (safety.md), and {@link StuckSensorPromise} asks for the warning.
   */
  private boolean counts(Rule rule, Truth now) {
    boolean flows =
        now.amperes(rule.stops()) > 0.02 * string.spec.ratedAmperes()
            && !now.has("stuck-current-sensor");
    boolean contactors = string.spec.has("contactors");
    return flows
        || switch (rule.kind()) {
          case RECOVERABLE ->
              !contactors
                  || !(string.spec.has("reclose")
                      || string.orders.recovering.contains(rule.stops()));
          case WHILE_CHARGING -> !contactors;
          case CURRENT -> false;
          case FINAL -> true;
        };
  }
}
