package bms.core.fault;

import bms.api.Fault;
import bms.api.Flow;
import bms.api.Level;
import java.util.Comparator;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A fault that stands, with its row of the table.
 *
 * @param key stays the same while the fault changes its level
 * @param fault as it is now
 * @param announced as its latest event tells it
 * @param culprit the cell or sensor that this event names, where another can take over; else 0
 * @param resettable whether it is a latch that a reset would clear now
 */
public record ActiveFault(
    String key, FaultRule rule, Fault fault, Fault announced, int culprit, boolean resettable) {
  /** The highest level first, and within a level those that stop a direction. */
  public static final Comparator<Fault> MOST_SERIOUS_FIRST =
      Comparator.comparing(Fault::level).reversed().thenComparing(it -> it.stops() == Flow.NONE);

  private static final Pattern SENSOR = Pattern.compile("sensor (\\d{1,9}) (?:is|was) at ");

  public ActiveFault(String key, FaultRule rule, Fault fault, Fault announced, int culprit) {
    this(key, rule, fault, announced, culprit, false);
  }

  public static ActiveFault of(FaultRule rule, Fault fault) {
    String key = fault.kind() + (fault.cell().isPresent() ? "#" + fault.cell().getAsInt() : "");
    return new ActiveFault(key, rule, fault, fault, 0);
  }

  public boolean isTrip() {
    return fault.level() == Level.TRIP;
  }

  public boolean is(FaultRule row) {
    return rule.key().equals(row.key());
  }

  /** The temperature sensor that it names. A saved latch keeps that in its message alone. */
  public OptionalInt sensor() {
    Matcher named = SENSOR.matcher(fault.message());
    return rule.release() == FaultRule.Release.HYSTERESIS && named.lookingAt()
        ? OptionalInt.of(Integer.parseInt(named.group(1)))
        : OptionalInt.empty();
  }

  /** Merges two faults with the same key. The result stops every direction that either stops. */
  public ActiveFault merge(ActiveFault other) {
    ActiveFault worse = MOST_SERIOUS_FIRST.compare(fault, other.fault) <= 0 ? this : other;
    Flow mine = fault.stops();
    Flow theirs = other.fault.stops();
    return mine == theirs || mine == Flow.NONE || theirs == Flow.NONE
        ? worse.at(worse.fault.level(), mine == Flow.NONE ? theirs : mine)
        : worse.at(worse.fault.level(), Flow.BOTH);
  }

  /** This fault at another level. */
  public ActiveFault at(Level level, Flow stops) {
    if (level == fault.level() && stops == fault.stops()) {
      return this;
    }
    Fault changed =
        new Fault(fault.kind(), level, fault.cell(), fault.message(), stops, fault.value());
    return new ActiveFault(key, rule, changed, changed, culprit, resettable);
  }
}
