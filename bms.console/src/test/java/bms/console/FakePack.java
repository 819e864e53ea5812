package bms.console;

import bms.api.Absence;
import bms.api.FailureException;
import bms.api.Fault;
import bms.api.Health;
import bms.api.Level;
import bms.api.Value;
import bms.api.device.Reading;
import bms.api.gauge.StringHealth;
import bms.api.pack.Connection;
import bms.api.pack.Controls;
import bms.api.pack.Event;
import bms.api.pack.Finding;
import bms.api.pack.Limits;
import bms.api.pack.Pack;
import bms.api.pack.ServiceLife;
import bms.api.pack.Snapshot;
import bms.api.pack.Totals;
import bms.api.time.Clock;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;

/** A simulated pack of 3.7 V cells. What a test sets shows in the next reading. */
public final class FakePack implements Pack {
  public final List<String> reports = new ArrayList<>();
  public final List<Value> cells;
  public final List<Fault> faults = new ArrayList<>();
  public final List<Finding> findings = new ArrayList<>();
  public final List<FakePack> strings = new ArrayList<>();
  public StringHealth cellHealth = StringHealth.NONE;
  public Optional<ServiceLife> serviceLife = Optional.empty();
  public List<Value> temperatures = List.of(Value.of(21), Value.of(23.5));
  public Set<Integer> balancing = Set.of();
  public Health health = Health.OK;
  public Snapshot.State state = Snapshot.State.OK;
  public boolean simulated = true;
  public boolean needsConnect;
  public Object device = new Object();
  public Controls controls;

  /** Until this time, the pack answers no request for a reading. */
  public long busyUntilNanos;

  private final String name;
  private final Clock clock;
  private final List<Event> events = new ArrayList<>();
  private Snapshot snapshot;

  /** A snapshot that holds what it is given. */
  public record FakeSnapshot(
      String name,
      State state,
      boolean simulated,
      Reading reading,
      String device,
      Health deviceHealth,
      boolean mayCharge,
      boolean mayDischarge,
      boolean needsConnect,
      List<Fault> faults,
      List<Event> events,
      List<Snapshot> strings,
      StringHealth cellHealth,
      List<Finding> findings,
      Optional<ServiceLife> serviceLife)
      implements Snapshot {
    @Override
    public Limits limits() {
      return new Limits(Limits.Limit.NONE, Limits.Limit.NONE, Limits.Limit.NONE);
    }

    @Override
    public Connection connection() {
      return Connection.NONE;
    }

    @Override
    public Totals totals() {
      return new Totals(1, 2, 3, 4);
    }

    @Override
    public List<Fault> latches() {
      return List.of();
    }
  }

  @Override
  public Controls controls() throws FailureException {
    if (controls != null) {
      return controls;
    }
    return (Controls)
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {Controls.class},
            (proxy, method, arguments) -> {
              if (!method.getName().equals("report")) {
                throw new AssertionError(name + ": a fake only takes reports");
              }
              reports.add(arguments[0] + ": " + arguments[2]);
              return null;
            });
  }

  FakePack(String name, int cells, Clock clock) {
    this.name = name;
    this.clock = clock;
    this.cells = new ArrayList<>(Collections.nCopies(cells, Value.of(3.7)));
    snapshot = snapshotOf(Snapshot.State.STARTING, Reading.at(clock.nanos()).build());
  }

  public FakePack cell(int number, double volts) {
    cells.set(number - 1, Value.of(volts));
    return this;
  }

  public void trip(String kind, String message) {
    state = Snapshot.State.FAULT;
    faults.add(new Fault(kind, Level.TRIP, OptionalInt.empty(), message));
  }

  public void happen(String kind, Level level, OptionalInt cell, String message) {
    events.add(new Event(clock.nanos(), clock.wallTime(), name, kind, level, cell, message));
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Snapshot snapshot() {
    return snapshot;
  }

  @Override
  public void readNow() {
    if (clock.nanos() < busyUntilNanos) {
      return;
    }
    strings.forEach(FakePack::readNow);
    Value total =
        cells.stream().allMatch(Value::isValid)
            ? Value.of(cells.stream().mapToDouble(Value::get).sum())
            : Value.missing(Absence.NO_ANSWER);
    Reading reading =
        Reading.at(clock.nanos())
            .cellVolts(cells)
            .packVolts(total)
            .amperes(Value.of(-12.5))
            .temperaturesCelsius(temperatures)
            .balancing(balancing)
            .build();
    boolean offline = state == Snapshot.State.OFFLINE;
    snapshot = snapshotOf(state, offline ? reading.lost(clock.nanos(), Absence.NOT_READ) : reading);
  }

  @Override
  public List<Event> events() {
    return events;
  }

  @Override
  public <C, R> R use(Class<C> capability, Work<C, R> work) throws FailureException {
    if (!capability.isInstance(device)) {
      throw new FailureException(name + ": its device cannot do that");
    }
    return work.run(capability.cast(device));
  }

  private Snapshot snapshotOf(Snapshot.State now, Reading reading) {
    boolean may = now == Snapshot.State.OK;
    return new FakeSnapshot(
        name,
        now,
        simulated,
        reading,
        name,
        health,
        may,
        may,
        needsConnect,
        List.copyOf(faults),
        List.of(),
        strings.stream().map(FakePack::snapshot).toList(),
        cellHealth,
        List.copyOf(findings),
        serviceLife);
  }
}
