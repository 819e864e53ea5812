package bms.rules;

import bms.api.BadInputException;
import bms.api.Fault;
import bms.api.Flow;
import bms.api.Health;
import bms.api.Named;
import bms.api.Value;
import bms.api.config.Settings;
import bms.api.device.Reading;
import bms.api.pack.Connection;
import bms.api.pack.Controls;
import bms.api.pack.Event;
import bms.api.pack.Limits;
import bms.api.pack.Pack;
import bms.api.pack.Snapshot;
import bms.api.pack.Totals;
import bms.api.time.Clock;
import bms.api.time.SimulatedClock;
import bms.api.transport.OutputLine;
import bms.api.transport.TransportException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** The pack "van", the line "fan", and one rule between them. */
final class RuleTestRig implements SharedLines {
  final SimulatedClock clock = new SimulatedClock();
  final FakeOutputLine fan = new FakeOutputLine();
  final FakePack van = new FakePack();
  final List<Named> parts = new ArrayList<>(List.of(fan, van));
  final Map<String, String> reserved = new HashMap<>();
  final OutputRule rule;

  private final Map<String, Boolean> levels = new HashMap<>();

  /** A snapshot in which only the reading and the faults matter. */
  record FakeSnapshot(Reading reading, List<Fault> faults) implements Snapshot {
    @Override
    public String name() {
      return "van";
    }

    @Override
    public State state() {
      return reading.hasValues() ? State.OK : State.OFFLINE;
    }

    @Override
    public boolean simulated() {
      return true;
    }

    @Override
    public String device() {
      return "van";
    }

    @Override
    public Health deviceHealth() {
      return Health.OK;
    }

    @Override
    public Limits limits() {
      return Limits.UNKNOWN;
    }

    @Override
    public Connection connection() {
      return Connection.NONE;
    }

    @Override
    public Totals totals() {
      return Totals.ZERO;
    }

    @Override
    public List<Fault> latches() {
      return List.of();
    }

    @Override
    public boolean mayCharge() {
      return faults.stream().allMatch(fault -> fault.stops() == Flow.NONE);
    }

    @Override
    public boolean mayDischarge() {
      return true;
    }

    @Override
    public List<Event> events() {
      return List.of();
    }
  }

  static final class FakePack implements Pack {
    Reading reading = Reading.at(0).build();
    List<Fault> faults = List.of();

    @Override
    public String name() {
      return "van";
    }

    @Override
    public Snapshot snapshot() {
      return new FakeSnapshot(reading, faults);
    }

    @Override
    public Controls controls() {
      throw new AssertionError("a rule only watches");
    }

    @Override
    public void readNow() {
      throw new AssertionError("a rule only watches");
    }

    @Override
    public List<Event> events() {
      return List.of();
    }

    @Override
    public <C, R> R use(Class<C> capability, Work<C, R> work) {
      throw new AssertionError("a rule only watches");
    }
  }

  static final class FakeOutputLine implements OutputLine {
    boolean active;
    boolean everActive;
    String owner = "";

    @Override
    public String name() {
      return "fan";
    }

    @Override
    public Claim claim(String newOwner) throws TransportException {
      return claim(newOwner, false);
    }

    @Override
    public Claim claim(String newOwner, boolean safeLevel) throws TransportException {
      if (!owner.isEmpty()) {
        throw new TransportException("fan already belongs to " + owner);
      }
      owner = newOwner;
      drive(safeLevel);
      return new Claim() {
        @Override
        public void set(boolean level) {
          drive(level);
        }

        @Override
        public void close() {
          drive(safeLevel);
          owner = "";
        }
      };
    }

    private void drive(boolean level) {
      active = level;
      everActive |= level;
    }
  }

  RuleTestRig(String... keys) throws BadInputException {
    rule = new OutputRule(settings(keys), type -> parts, this, clock);
  }

  static RuleSettings settings(String... keys) throws BadInputException {
    Map<String, String> values = new HashMap<>(Map.of("pack", "van", "line", "fan"));
    Stream.of(keys).map(key -> key.split("=", 2)).forEach(pair -> values.put(pair[0], pair[1]));
    return RuleSettings.of(Settings.of(RuleSettings.TYPE, "cooling", values));
  }

  /**
   * A second later the pack has these values, of which NaN is missing. Returns the line's level.
   */
  boolean sees(double celsius, double amperes) {
    clock.pause(Clock.toNanos(1));
    van.reading =
        Reading.at(clock.nanos())
            .temperaturesCelsius(List.of(Value.of(celsius)))
            .amperes(Value.of(amperes))
            .build();
    return after(0);
  }

  List<Boolean> seesDegrees(double... celsius) {
    return DoubleStream.of(celsius).mapToObj(each -> sees(each, 0)).toList();
  }

  /** Time passes without a new reading. Returns the line's level. */
  boolean after(double seconds) {
    clock.pause(Clock.toNanos(seconds));
    rule.step();
    return fan.active;
  }

  @Override
  public Optional<String> reservedBy(String line) {
    return Optional.ofNullable(reserved.get(line));
  }

  @Override
  public Map<String, Boolean> levels() {
    return levels;
  }
}
