package bms.tests.ps810;

import static org.assertj.core.api.Assertions.assertThat;

import bms.api.BadInputException;
import bms.api.Fault;
import bms.api.Named;
import bms.api.bench.PackFactory;
import bms.api.config.Settings;
import bms.api.device.Device;
import bms.api.device.Reading;
import bms.api.device.Report;
import bms.api.pack.Snapshot;
import bms.api.time.Clock;
import bms.core.runtime.PrivatePacks;
import bms.ps810.driver.Ps810Factory;
import bms.ps810.driver.SerialKeyDerivation;
import bms.scheduler.EventScheduler;
import bms.scheduler.ThreadScheduler;
import bms.transport.sim.ps810.SimulatedPs810;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A simulated PS810, the real driver and a real pack, in simulated time. */
final class Ps810TestRig {
  final EventScheduler clock = new EventScheduler();
  final SimulatedPs810 sim;
  final List<Named> parts = new ArrayList<>(List.of(new SerialKeyDerivation()));
  final Device driver;

  private final PackFactory.PrivatePack pack;

  /** The protocol is smbus or sps. Keys are separated by spaces. */
  Ps810TestRig(String protocol, String simKeys, String driverKeys) throws BadInputException {
    sim =
        new SimulatedPs810(settings(SimulatedPs810.TYPE, "bus=" + protocol + " " + simKeys), clock);
    parts.addAll(sim.parts());
    Settings settings = settings("bms.ps810", "protocol=" + protocol + " " + driverKeys);
    // A ThreadScheduler makes the driver act as in real time, where no challenge repeats.
    driver = new Ps810Factory().create(settings, parts, new ThreadScheduler(clock));
    parts.add(driver);
    pack = new PrivatePacks().create(settings(PackFactory.TYPE, "chemistry=nmc"), parts, clock);
  }

  Ps810TestRig(String protocol) throws BadInputException {
    this(protocol, "", "");
  }

  static Settings settings(String type, String keys) {
    Map<String, String> values = new HashMap<>();
    Stream.of(keys.split(" "))
        .filter(pair -> !pair.isEmpty())
        .map(pair -> pair.split("=", 2))
        .forEach(pair -> values.put(pair[0], pair[1]));
    return Settings.of(type, "handheld", values);
  }

  /** Runs a cycle each second, between two of the chip's measurements. */
  Snapshot after(int seconds) {
    Snapshot last = null;
    for (int i = 0; i < seconds; i++) {
      clock.advance(1.01 - Clock.toSeconds(clock.nanos() % Clock.toNanos(1)));
      last = pack.cycle();
    }
    return last;
  }

  Reading next() {
    return after(1).reading();
  }

  List<String> faultsAfter(int seconds) {
    return after(seconds).faults().stream().map(Fault::kind).toList();
  }

  <C> C use(Class<C> capability) {
    return driver.capability(capability).orElseThrow();
  }

  void assertNoBreach() {
    assertThat(sim.bus().breaches()).isEmpty();
  }

  static Map<String, Object> facts(Report report) {
    Map<String, Object> facts = new HashMap<>();
    report.facts().forEach(fact -> facts.put(fact.name(), fact.value()));
    return facts;
  }
}
