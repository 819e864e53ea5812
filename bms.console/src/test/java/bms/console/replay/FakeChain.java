package bms.console.replay;

import bms.api.BadInputException;
import bms.api.Health;
import bms.api.Level;
import bms.api.Named;
import bms.api.Value;
import bms.api.bench.Bench;
import bms.api.bench.BenchFactory;
import bms.api.bench.DriverFactory;
import bms.api.bench.PackFactory;
import bms.api.config.Settings;
import bms.api.device.Device;
import bms.api.device.Reading;
import bms.api.gauge.StringHealth;
import bms.api.log.LogRow;
import bms.api.pack.Controls;
import bms.api.pack.Event;
import bms.api.pack.Snapshot;
import bms.api.time.Clock;
import bms.console.FakeDevice;
import bms.console.FakePack;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/** Chips, driver and pack in one. It reads cells high by a known error, and warns below 3 V. */
final class FakeChain implements BenchFactory, Bench {
  /** A power of two, so that sums are exact. */
  static final double ERROR_VOLTS = 1 / 512.0;

  private static final String TYPE = "fake.chip";

  final List<Double> cycleSeconds = new ArrayList<>();
  private final List<Value> wires = new ArrayList<>();
  private Value amperes = Value.NOT_OFFERED;
  private Value celsius = Value.NOT_OFFERED;

  List<Object> services() {
    DriverFactory drivers =
        new DriverFactory() {
          @Override
          public String type() {
            return TYPE;
          }

          @Override
          public Device create(Settings settings, List<Named> parts, Clock clock) {
            return new FakeDevice("");
          }
        };
    PackFactory packs =
        (settings, parts, clock) ->
            new PackFactory.PrivatePack() {
              @Override
              public Snapshot cycle() {
                return FakeChain.this.cycle(clock);
              }

              @Override
              public Controls controls() {
                throw new UnsupportedOperationException("a replay has no operator");
              }
            };
    return List.of(this, drivers, packs);
  }

  @Override
  public Bench create(int cells, boolean thermometer, Clock clock) throws BadInputException {
    if (cells > 96) {
      throw new BadInputException("a chain takes up to 96 cells");
    }
    wires.clear();
    wires.addAll(Collections.nCopies(cells, Value.of(0)));
    return this;
  }

  @Override
  public List<Named> parts() {
    return List.of();
  }

  @Override
  public Settings driverSettings() {
    return Settings.of(TYPE, "replay", Map.of());
  }

  @Override
  public void show(LogRow row) {
    for (int i = 0; i < wires.size(); i++) {
      if (row.cellVolts().get(i).isValid()) {
        wires.set(i, Value.of(row.cellVolts().get(i).get() + ERROR_VOLTS));
      }
    }
    amperes = row.amperes();
    celsius = row.celsius();
  }

  private Snapshot cycle(Clock clock) {
    cycleSeconds.add(Clock.toSeconds(clock.nanos()));
    Reading reading =
        Reading.at(clock.nanos())
            .cellVolts(wires)
            .packVolts(Value.of(wires.stream().mapToDouble(Value::get).sum()))
            .amperes(amperes)
            .temperaturesCelsius(List.of(celsius))
            .build();
    Event low =
        new Event(
            clock.nanos(),
            clock.wallTime(),
            "replay",
            "cell-undervoltage",
            Level.WARNING,
            OptionalInt.of(1),
            "cell 1 is low");
    List<Event> events = wires.get(0).get() < 3 ? List.of(low) : List.of();
    return new FakePack.FakeSnapshot(
        "replay",
        Snapshot.State.OK,
        true,
        reading,
        "rack",
        Health.OK,
        true,
        true,
        false,
        List.of(),
        events,
        List.of(),
        StringHealth.NONE,
        List.of(),
        Optional.empty());
  }
}
