package bms.core.bank;

import bms.api.Flow;
import bms.api.Level;
import bms.api.Words;
import bms.api.pack.Event;
import bms.api.pack.Snapshot;
import bms.core.config.BankSettings;
import bms.core.limits.ChargeControl;
import bms.core.limits.ChargeOrder;
import bms.core.protect.Verdict;
import bms.core.snapshot.Circuit;
import bms.core.snapshot.EventJournal;
import bms.core.state.BankState;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A bank's step. Like a pack's cycle it is a calculation, and one thread at a time uses it. */
public final class BankCycle {
  /** What a step has decided, and what has happened to the bank itself. */
  public record Result(BankDecisions decisions, List<Event> events) {}

  private final BankState state;
  private final EventJournal journal;
  private final ShareMeter shareMeter = new ShareMeter();
  private final ChargeControl charge = new ChargeControl();
  private final Map<Flow, Boolean> forbidden = new EnumMap<>(Flow.class);
  private String circuit = "";

  public BankCycle(String name, BankState state) {
    this.state = state;
    journal = new EventJournal(name);
  }

  /** One step, on the snapshot that the last step's decisions give. */
  public Result run(BankSettings settings, Snapshot bank, long nanos, Instant wallTime) {
    if (bank.state() != Snapshot.State.STARTING) {
      tellCircuit(bank.strings());
      Verdict.DIRECTIONS.forEach(way -> tellPermission(bank, way));
    }
    BankDecisions decisions =
        new BankDecisions(
            measureShares(settings, bank), followCharge(settings, bank, nanos, wallTime));
    return new Result(decisions, journal.note(Map.of(), Optional.empty(), nanos, wallTime));
  }

  /** Notes an event of the bank's own, which goes out with the next step. */
  public void tell(String kind, Level level, String message) {
    journal.tell(kind, level, message);
  }

  private ChargeOrder followCharge(
      BankSettings settings, Snapshot bank, long nanos, Instant wallTime) {
    if (state.isAwaited(nanos)) {
      // Until the saved state is read, its placeholder would show bulk for a bank in float.
      return ChargeOrder.NONE;
    }
    return charge.run(
        state.saved(),
        settings.charge(),
        () -> BankCharge.input((BankSnapshot) bank, nanos, wallTime),
        (kind, message) -> {
          journal.tell(kind, message);
          state.changed();
        });
  }

  private CurrentShares measureShares(BankSettings settings, Snapshot bank) {
    Map<String, Double> factors = state.saved().shareFactors;
    factors.keySet().retainAll(settings.strings());
    shareMeter.follow(bank.strings().stream().filter(Strings::conductsBothWays).toList(), factors);
    return new CurrentShares(Map.copyOf(factors));
  }

  private void tellCircuit(List<Snapshot> strings) {
    List<String> online =
        strings.stream().filter(Strings::conductsEitherWay).map(BankCycle::place).toList();
    String now = String.join(", ", online);
    if (!now.equals(circuit)) {
      circuit = now;
      journal.tell(
          "strings-connected",
          online.size() + " of " + strings.size() + (now.isEmpty() ? "" : ": " + now));
    }
  }

  private static String place(Snapshot string) {
    if (!string.reading().hasValues()) {
      return string.name() + " (not read)";
    } else if (Strings.conductsBothWays(string)) {
      return string.name();
    }
    return string.name()
        + (Strings.conducts(string, Flow.CHARGE) ? " (charge only)" : " (discharge only)");
  }

  /**
   * The bank tells this itself, since no string's event says that it stops the other strings too.
   */
  private void tellPermission(Snapshot bank, Flow way) {
    List<Snapshot> conducting =
        bank.strings().stream().filter(it -> Strings.conducts(it, way)).toList();
    List<Snapshot> forbidding =
        conducting.stream().filter(it -> !Strings.permits(it, way)).toList();
    boolean before = forbidden.getOrDefault(way, false);
    String kind = Words.of(way) + "-forbidden";
    if (!before && !forbidding.isEmpty() && forbidding.size() < conducting.size()) {
      forbidden.put(way, true);
      journal.tell(
          kind,
          Level.WARNING,
          "string "
              + forbidding.get(0).name()
              + " forbids it ("
              + Circuit.amperes(forbidding.get(0).limits(), way).rule()
              + ") and is still in the circuit, so it stops the others too");
    } else if (before && forbidding.isEmpty()) {
      forbidden.put(way, false);
      journal.tell(kind, "no longer: no string in the circuit forbids it");
    }
  }
}
