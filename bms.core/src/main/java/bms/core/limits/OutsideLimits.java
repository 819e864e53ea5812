package bms.core.limits;

import bms.api.Absence;
import bms.api.Value;
import bms.api.pack.Limits.Limit;
import bms.api.protect.LimitSource.Ceilings;
import bms.core.fault.ActiveFault;
import bms.core.fault.FaultTable;
import bms.core.measure.PluginAnswer;
import bms.core.measure.PluginAnswers;
import bms.core.measure.RawReadings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;

/** The ceilings from a pack's limit sources and from its device. They only tighten a limit. */
public final class OutsideLimits {
  private final Map<String, Source> plugins = new LinkedHashMap<>();
  private final Source device = new Source("device", "the device");

  /** Takes a cycle's answers, and returns the warning if a ceiling is lost. */
  public Optional<ActiveFault> follow(RawReadings raw, PluginAnswers answers, long nanos) {
    List<String> listed = raw.settings().plugins().limitSources();
    long staleNanos = raw.timing().staleNanos();
    plugins.keySet().retainAll(listed);
    for (String name : listed) {
      Source source =
          plugins.computeIfAbsent(name, any -> new Source(name, "limit source " + name));
      Optional.ofNullable(answers.ceilings().get(name))
          .ifPresent(answer -> source.take(answer, nanos, staleNanos));
    }
    // A device that is silent keeps its last ceilings, and the pack stops for its silence.
    answers.ownCeilings().ifPresent(answer -> device.take(answer, nanos, staleNanos));
    String lost = device.trouble;
    for (Source source : plugins.values()) {
      lost = lost.isEmpty() ? source.trouble : lost;
    }
    return lost.isEmpty() ? Optional.empty() : Optional.of(FaultTable.LIMIT_LOST.raise(lost));
  }

  public Limit charge(Limit own) {
    return least(own, Source::chargeAmperes);
  }

  public Limit discharge(Limit own) {
    return least(own, Source::dischargeAmperes);
  }

  /** While the pack does not know its own voltage limit, another's may be too high for it. */
  public Limit chargeVolts(Limit own) {
    return own.value().isValid() ? least(own, source -> source.volts.last) : own;
  }

  /** The highest, since this limit is a floor. */
  public Limit dischargeVolts(Limit own) {
    Limit highest = device.raise(own);
    for (Source source : plugins.values()) {
      highest = source.raise(highest);
    }
    return highest;
  }

  private Limit least(Limit own, Function<Source, Value> ceiling) {
    Limit least = device.lower(own, ceiling);
    for (Source source : plugins.values()) {
      least = source.lower(least, ceiling);
    }
    return least;
  }

  private static final class Source {
    private static final Value ZERO = Value.of(0);
    private static final Value UNKNOWN = Value.missing(Absence.NOT_READ);
    private static final Ceilings ALL_UNKNOWN = new Ceilings(UNKNOWN, UNKNOWN, UNKNOWN, UNKNOWN);

    final String rule;
    final String title;
    final Ceiling charge = new Ceiling();
    final Ceiling discharge = new Ceiling();
    final Ceiling volts = new Ceiling();
    final Ceiling floor = new Ceiling();
    String trouble = "";

    Source(String rule, String title) {
      this.rule = rule;
      this.title = title;
    }

    void take(PluginAnswer<Ceilings> answer, long nanos, long staleNanos) {
      Ceilings given = Objects.requireNonNullElse(answer.value(), ALL_UNKNOWN);
      long graceNanos = answer.lost() ? 0 : staleNanos;
      charge.take(given.chargeAmperes(), nanos, graceNanos);
      discharge.take(given.dischargeAmperes(), nanos, graceNanos);
      volts.take(given.chargeVolts(), nanos, graceNanos);
      floor.take(given.dischargeVolts(), nanos, graceNanos);
      String why = answer.value() == null ? answer.trouble() : "a ceiling is missing";
      trouble =
          charge.lost || discharge.lost || volts.lost
              ? title + ": " + why + ", so the limit is 0 A"
              : "";
    }

    /** Without the voltage's ceiling, no charging current is known to keep under it. */
    Value chargeAmperes() {
      return charge.lost || volts.lost ? ZERO : charge.last;
    }

    Value dischargeAmperes() {
      return discharge.lost ? ZERO : discharge.last;
    }

    Limit raise(Limit volts) {
      return floor.last.isValid() && !(volts.value().orNaN() >= floor.last.get())
          ? new Limit(floor.last, rule, OptionalInt.empty())
          : volts;
    }

    Limit lower(Limit limit, Function<Source, Value> ceiling) {
      Value mine = ceiling.apply(this);
      return mine.isValid() && !(limit.value().orNaN() <= mine.get())
          ? new Limit(mine, rule, OptionalInt.empty())
          : limit;
    }
  }

  /** The ceiling of one quantity. Its last value holds while a new one is missing. */
  private static final class Ceiling {
    Value last = Value.NOT_OFFERED;
    boolean lost;
    private boolean known;
    private long knownNanos;

    void take(Value given, long nanos, long graceNanos) {
      if (given.isValid() || !given.isOffered()) {
        last = given;
        known = true;
        knownNanos = nanos;
        lost = false;
      } else {
        lost |= !known || nanos - knownNanos >= graceNanos;
      }
    }
  }
}
