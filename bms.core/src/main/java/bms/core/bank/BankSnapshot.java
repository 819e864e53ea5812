package bms.core.bank;

import bms.api.Fault;
import bms.api.Health;
import bms.api.device.Reading;
import bms.api.pack.Charging;
import bms.api.pack.Connection;
import bms.api.pack.Event;
import bms.api.pack.FaultCategory;
import bms.api.pack.Limits;
import bms.api.pack.Ratings;
import bms.api.pack.Snapshot;
import bms.api.pack.Totals;
import bms.core.snapshot.PackRatings;
import java.util.List;

/** A bank at one moment. It is as current as its strings are. */
record BankSnapshot(
    String name,
    State state,
    Reading reading,
    boolean mayCharge,
    boolean mayDischarge,
    Limits limits,
    Limits limitsOfStrings,
    Connection connection,
    List<Fault> latches,
    List<Fault> faults,
    List<Snapshot> strings,
    BankDecisions decisions,
    List<Event> events)
    implements Snapshot {

  @Override
  public boolean simulated() {
    return strings.stream().anyMatch(Snapshot::simulated);
  }

  @Override
  public String device() {
    return Strings.names(strings);
  }

  @Override
  public Health deviceHealth() {
    return Health.OK;
  }

  @Override
  public Totals totals() {
    return strings.stream().map(Snapshot::totals).reduce(Totals.ZERO, Totals::plus);
  }

  /** The time of the string that was judged last. */
  @Override
  public long timeNanos() {
    return strings.stream()
        .map(Snapshot::timeNanos)
        .max((a, b) -> Long.signum(a - b))
        .orElseThrow();
  }

  @Override
  public Charging charging() {
    return BankCharge.charging(this);
  }

  @Override
  public Ratings ratings() {
    return strings.stream().map(Snapshot::ratings).reduce(PackRatings::inParallel).orElseThrow();
  }

  @Override
  public FaultCategory category(Fault fault) {
    return Bank.askString(strings, fault, Snapshot::category).orElse(FaultCategory.OTHER);
  }

  @Override
  public boolean isResettable(Fault fault) {
    return latches().contains(fault)
        && Bank.askString(strings, fault, Snapshot::isResettable).orElse(false);
  }

  @Override
  public Snapshot asOf(long nanos) {
    List<Snapshot> now = strings.stream().map(string -> string.asOf(nanos)).toList();
    return now.equals(strings) ? this : Bank.of(name, now, decisions);
  }
}
