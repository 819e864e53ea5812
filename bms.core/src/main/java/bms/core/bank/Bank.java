package bms.core.bank;

import bms.api.Fault;
import bms.api.Flow;
import bms.api.Value;
import bms.api.device.Reading;
import bms.api.pack.Connection;
import bms.api.pack.Event;
import bms.api.pack.Limits;
import bms.api.pack.Limits.Limit;
import bms.api.pack.Snapshot;
import bms.api.pack.Snapshot.State;
import bms.core.protect.Verdict;
import bms.core.snapshot.Circuit;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Parallel strings as one pack. It switches nothing: each string protects itself. */
public final class Bank {
  private static final Pattern NUMBERED = Pattern.compile("(cell|sensor)s? \\d.*", Pattern.DOTALL);

  private final List<Snapshot> strings;

  private Bank(List<Snapshot> strings) {
    this.strings = strings;
  }

  /** A bank that has not run a step. */
  public static Snapshot of(String name, List<Snapshot> strings) {
    return of(name, strings, BankDecisions.NONE);
  }

  /** A string that does not run must be passed as an offline snapshot. */
  public static Snapshot of(String name, List<Snapshot> strings, BankDecisions decisions) {
    return new Bank(strings).snapshot(name, BankReading.of(strings), decisions, List.of());
  }

  /** A snapshot of {@link #of} after the bank's next step. Its strings, and so its values, stay. */
  public static Snapshot withDecisions(Snapshot bank, BankDecisions decisions) {
    return new Bank(bank.strings()).snapshot(bank.name(), bank.reading(), decisions, List.of());
  }

  /** A snapshot of {@link #of} with what has happened to the bank itself. */
  public static Snapshot withEvents(Snapshot bank, List<Event> events) {
    return events.isEmpty()
        ? bank
        : new Bank(bank.strings())
            .snapshot(bank.name(), bank.reading(), ((BankSnapshot) bank).decisions(), events);
  }

  /** Whether a string can carry current in either direction. */
  public static boolean isInCircuit(Snapshot string) {
    return Strings.conductsEitherWay(string);
  }

  private List<Snapshot> conducting(Flow direction) {
    return strings.stream().filter(it -> Strings.conducts(it, direction)).toList();
  }

  private Snapshot snapshot(
      String name, Reading reading, BankDecisions decisions, List<Event> events) {
    List<Snapshot> charging = conducting(Flow.CHARGE);
    List<Snapshot> discharging = conducting(Flow.DISCHARGE);
    Limits limits =
        new Limits(
            amperes(Flow.CHARGE, decisions.shares()),
            amperes(Flow.DISCHARGE, decisions.shares()),
            lowest(charging, Limits::chargeVolts),
            dischargeVolts(discharging));
    return new BankSnapshot(
        name,
        state(),
        reading,
        !charging.isEmpty() && charging.stream().allMatch(Snapshot::mayCharge),
        !discharging.isEmpty() && discharging.stream().allMatch(Snapshot::mayDischarge),
        decisions.charge().applied(limits),
        limits,
        connection(),
        gathered(Snapshot::latches),
        gathered(Snapshot::faults),
        strings,
        decisions,
        events);
  }

  /** Passes a question about one of the bank's faults to the string that has the fault. */
  static <T> Optional<T> askString(
      List<Snapshot> strings, Fault fault, BiFunction<Snapshot, Fault, T> question) {
    Bank bank = new Bank(strings);
    for (Snapshot string : strings) {
      for (Fault own : string.faults()) {
        if (own.kind().equals(fault.kind()) && bank.renamed(string, own).equals(fault)) {
          return Optional.of(question.apply(string, own));
        }
      }
    }
    return Optional.empty();
  }

  /** A bank that still carries current on its other strings only warns. */
  private State state() {
    Predicate<State> all = state -> strings.stream().allMatch(it -> it.state() == state);
    if (strings.stream().anyMatch(it -> it.state() == State.STARTING)) {
      return State.STARTING;
    } else if (all.test(State.OK) || all.test(State.OFFLINE)) {
      return strings.get(0).state();
    }
    return Verdict.DIRECTIONS.stream().anyMatch(this::isTripped) ? State.FAULT : State.WARNING;
  }

  /** Whether a connected string has tripped, or any string if none is connected. */
  private boolean isTripped(Flow direction) {
    List<Snapshot> conducting = conducting(direction);
    return (conducting.isEmpty() ? strings : conducting)
        .stream()
            .filter(it -> conducting.isEmpty() || !Strings.permits(it, direction))
            .anyMatch(it -> it.state() == State.FAULT || it.state() == State.OFFLINE);
  }

  private Connection connection() {
    return Stream.of(Connection.CLOSED, Connection.PRECHARGING, Connection.WAITING, Connection.OPEN)
        .filter(any -> strings.stream().anyMatch(it -> it.connection() == any))
        .findFirst()
        .orElse(Connection.NONE);
  }

  private Limit amperes(Flow direction, CurrentShares shares) {
    if (conducting(direction).isEmpty()) {
      return Limit.stopped(
          strings.stream()
              .map(it -> Circuit.amperes(it.limits(), direction))
              .filter(limit -> limit.value().equals(Value.of(0)))
              .map(Limit::rule)
              .findFirst()
              .orElse("disconnected"));
    }
    SharedLimit.Bound bound = SharedLimit.of(strings, direction, shares);
    return renumbered(bound.string(), bound.limit());
  }

  private Limit dischargeVolts(List<Snapshot> discharging) {
    return discharging.stream()
        .filter(it -> it.limits().dischargeVolts().value().isValid())
        .max(Comparator.comparingDouble(it -> it.limits().dischargeVolts().value().get()))
        .map(it -> renumbered(it, it.limits().dischargeVolts()))
        .orElse(Limit.NONE);
  }

  private Limit lowest(List<Snapshot> some, Function<Limits, Limit> which) {
    // NaN, for a string that has no such limit, sorts last.
    return some.stream()
        .min(Comparator.comparingDouble(it -> which.apply(it.limits()).value().orNaN()))
        .map(string -> renumbered(string, which.apply(string.limits())))
        .orElse(Limit.NONE);
  }

  private Limit renumbered(Snapshot string, Limit limit) {
    return new Limit(limit.value(), limit.rule(), renumbered(string, limit.cell()));
  }

  private List<Fault> gathered(Function<Snapshot, List<Fault>> which) {
    return strings.stream()
        .flatMap(string -> which.apply(string).stream().map(fault -> renamed(string, fault)))
        .sorted(Comparator.comparing(Fault::level).reversed())
        .toList();
  }

  private Fault renamed(Snapshot string, Fault fault) {
    return new Fault(
        fault.kind(),
        fault.level(),
        renumbered(string, fault.cell()),
        "string "
            + string.name()
            + (NUMBERED.matcher(fault.message()).matches() ? ", " : ": ")
            + fault.message(),
        fault.stops(),
        fault.value());
  }

  /** The bank counts its cells on from one string to the next. */
  private OptionalInt renumbered(Snapshot string, OptionalInt cell) {
    return cell.isPresent() ? OptionalInt.of(cell.getAsInt() + cellsBelow(string)) : cell;
  }

  private int cellsBelow(Snapshot string) {
    int cells = 0;
    for (int i = 0; !strings.get(i).name().equals(string.name()); i++) {
      cells += strings.get(i).reading().cellVolts().size();
    }
    return cells;
  }
}
