package bms.core.snapshot;

import bms.api.Absence;
import bms.api.Fault;
import bms.api.Health;
import bms.api.device.Reading;
import bms.api.gauge.StringHealth;
import bms.api.pack.Charging;
import bms.api.pack.Connection;
import bms.api.pack.CycleRecorder;
import bms.api.pack.Event;
import bms.api.pack.FaultCategory;
import bms.api.pack.Finding;
import bms.api.pack.Limits;
import bms.api.pack.Limits.Limit;
import bms.api.pack.Ratings;
import bms.api.pack.ServiceLife;
import bms.api.pack.Snapshot;
import bms.api.pack.Totals;
import bms.core.fault.ActiveFault;
import bms.core.fault.FaultTable;
import bms.core.life.BatteryCondition;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.stream.Stream;

/**
 * The result of one cycle.
 *
 * @param expiresNanos when its values pass the stale limit; empty if it has none, and permits
 *     nothing
 */
public record PackSnapshot(
    String name,
    State state,
    boolean simulated,
    Reading reading,
    String device,
    Health deviceHealth,
    boolean mayCharge,
    boolean mayDischarge,
    Limits limits,
    Connection connection,
    boolean needsConnect,
    Circuit circuit,
    Totals totals,
    List<Fault> latches,
    List<ActiveFault> activeFaults,
    List<Event> events,
    long timeNanos,
    OptionalLong expiresNanos,
    Map<String, String> settings,
    List<String> guards,
    Ratings ratings,
    Charging charging,
    BatteryCondition condition,
    Optional<CycleRecorder> recorder)
    implements Snapshot {

  /** A pack that has not run a cycle. */
  public static PackSnapshot unread(String name, String device, long nanos) {
    return unread(name, device, Reading.at(nanos).build(), Health.STARTING, List.of());
  }

  private static PackSnapshot unread(
      String name, String device, Reading reading, Health why, List<ActiveFault> faults) {
    Limit zero = Limit.stopped(faults.isEmpty() ? "starting" : faults.get(0).fault().kind());
    return new PackSnapshot(
        name,
        faults.isEmpty() ? State.STARTING : State.OFFLINE,
        false,
        reading,
        device,
        why,
        false,
        false,
        new Limits(zero, zero, Limit.NONE),
        Connection.NONE,
        false,
        Circuit.SWITCHED,
        Totals.ZERO,
        List.of(),
        faults,
        List.of(),
        reading.timeNanos(),
        OptionalLong.empty(),
        Map.of(),
        List.of(),
        Ratings.UNKNOWN,
        Charging.NONE,
        BatteryCondition.UNKNOWN,
        Optional.empty());
  }

  /** The part of a string's snapshot that the other strings of its bank use, for a replay. */
  public static PackSnapshot ofOtherString(
      String name,
      State state,
      Reading reading,
      Connection connection,
      Circuit circuit,
      Ratings ratings,
      List<ActiveFault> faults) {
    PackSnapshot rest = unread(name, "", 0);
    return new PackSnapshot(
        name,
        state,
        rest.simulated,
        reading,
        rest.device,
        rest.deviceHealth,
        rest.mayCharge,
        rest.mayDischarge,
        rest.limits,
        connection,
        rest.needsConnect,
        circuit,
        rest.totals,
        rest.latches,
        faults,
        rest.events,
        rest.timeNanos,
        rest.expiresNanos,
        rest.settings,
        rest.guards,
        ratings,
        rest.charging,
        rest.condition,
        Optional.empty());
  }

  /** This snapshot with the recorder, for listeners that keep black boxes. */
  public PackSnapshot recordedBy(CycleRecorder cycles) {
    return new PackSnapshot(
        name,
        state,
        simulated,
        reading,
        device,
        deviceHealth,
        mayCharge,
        mayDischarge,
        limits,
        connection,
        needsConnect,
        circuit,
        totals,
        latches,
        activeFaults,
        events,
        timeNanos,
        expiresNanos,
        settings,
        guards,
        ratings,
        charging,
        condition,
        Optional.of(cycles));
  }

  /** A pack that never had good settings. */
  public static Snapshot refused(String name, long nanos, String why) {
    return refused(name, Reading.at(nanos).build(), why);
  }

  public static Snapshot refused(String name, Reading reading, String why) {
    return unread(
        name,
        "",
        reading,
        new Health(Health.Status.BAD_CONFIGURATION, why),
        List.of(FaultTable.BAD_CONFIGURATION.raise(why)));
  }

  @Override
  public List<Fault> faults() {
    return activeFaults.isEmpty()
        ? List.of()
        : activeFaults.stream().map(ActiveFault::fault).toList();
  }

  @Override
  public StringHealth cellHealth() {
    return condition.cellHealth();
  }

  @Override
  public List<Finding> findings() {
    return condition.findings();
  }

  @Override
  public Optional<ServiceLife> serviceLife() {
    return condition.serviceLife();
  }

  @Override
  public FaultCategory category(Fault fault) {
    for (ActiveFault each : activeFaults) {
      if (each.fault().equals(fault)) {
        return each.rule().category();
      }
    }
    return FaultCategory.OTHER;
  }

  @Override
  public boolean isResettable(Fault fault) {
    return activeFaults.stream().anyMatch(each -> each.resettable() && each.fault().equals(fault));
  }

  @Override
  public OptionalInt sensor(Fault fault) {
    return activeFaults.stream()
        .filter(each -> each.fault().equals(fault))
        .flatMapToInt(each -> each.sensor().stream())
        .findFirst();
  }

  /** Whether the outputs have opened is not known here, so the connection stays as it was. */
  @Override
  public Snapshot asOf(long nanos) {
    if (expiresNanos.isEmpty() || nanos - expiresNanos.getAsLong() <= 0) {
      return this;
    }
    ActiveFault stale = FaultTable.STALE_DATA.raise("no cycle has come within the stale limit");
    return stopped(stale, connection, events, reading.timeNanos(), timeNanos);
  }

  /** What stands in for the snapshot of a cycle that cannot run, once the outputs are open. */
  public PackSnapshot failed(ActiveFault why, long nanos, Instant wallTime) {
    boolean known = activeFaults.stream().anyMatch(it -> it.key().equals(why.key()) && it.isTrip());
    List<Event> news =
        known ? List.of() : List.of(EventJournal.event(name, why.fault(), nanos, wallTime));
    return stopped(
        why, connection == Connection.NONE ? connection : Connection.OPEN, news, nanos, nanos);
  }

  private PackSnapshot stopped(
      ActiveFault why, Connection now, List<Event> news, long readNanos, long nanos) {
    Limit zero = Limit.stopped(why.fault().kind());
    Stream<ActiveFault> others =
        activeFaults.stream()
            .filter(it -> !it.key().equals(why.key()) || latches.contains(it.fault()));
    return new PackSnapshot(
        name,
        State.OFFLINE,
        simulated,
        reading.lost(readNanos, Absence.STALE),
        device,
        new Health(Health.Status.FAILED, why.fault().message()),
        false,
        false,
        new Limits(zero, zero, limits.chargeVolts(), limits.dischargeVolts()),
        circuit.kept().isEmpty() ? now : Connection.CLOSED,
        needsConnect,
        circuit.unseen(),
        totals,
        latches,
        Stream.concat(Stream.of(why), others).toList(),
        news,
        nanos,
        OptionalLong.empty(),
        settings,
        guards,
        ratings,
        new Charging(charging.stage(), false, charging.fullChargeDue()),
        condition,
        recorder);
  }
}
