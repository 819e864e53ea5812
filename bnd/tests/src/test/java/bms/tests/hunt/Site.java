package bms.tests.hunt;

import bms.api.BadInputException;
import bms.api.Level;
import bms.api.config.Settings;
import bms.api.pack.Pack;
import bms.api.pack.Snapshot;
import bms.api.time.Clock;
import bms.api.time.Job;
import bms.api.transport.Transport;
import bms.api.transport.TransportException;
import bms.transport.sim.ata6870.StackTransport;
import bms.transport.sim.can.CanTransport;
import bms.transport.sim.can.SimulatedCanBus;
import bms.transport.sim.site.SimulatedSite;
import bms.transport.sim.site.SiteTransport;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A site in simulated time: its strings, its disk and its gateway, with the promises' checks. */
final class Site implements AutoCloseable {
  static final String LINK = "site";
  static final String BUS = "can0";

  final SiteSpec spec;
  final SiteClock clock = new SiteClock();
  final Disk disk = new Disk();
  final List<BatteryString> strings = new ArrayList<>();
  final List<Transport> simulators = new ArrayList<>();
  final Tally tally;
  final ChargingPromise charging;
  final FramesPromise frames;
  Gateway gateway = new Gateway(this);

  /** Since when the disk hangs; infinite while it does not. */
  double diskHungSeconds = Double.POSITIVE_INFINITY;

  boolean crashesAtTrip;
  SharedFile shared = SharedFile.WHOLE;

  /** How many strings the bank's file has kept; below zero it is deleted. */
  int bankNames = Integer.MAX_VALUE;

  /** Commands that may wait for something that hangs. */
  final List<Job> commands = new ArrayList<>();

  private final @Nullable Consumer<String> trace;
  private final Job ticker;
  private @Nullable SimulatedSite link;
  private @Nullable SimulatedCanBus bus;
  private @Nullable Violation violation;

  /** The first thing that went wrong. Two scripts fail alike if the promise is the same. */
  record Violation(String promise, String message) {
    @Override
    public String toString() {
      return promise + ": " + message;
    }
  }

  Site(SiteSpec spec, Tally tally, @Nullable Consumer<String> trace)
      throws IOException, TransportException {
    this.spec = spec;
    this.tally = tally;
    this.trace = trace;
    for (StringSpec string : spec.strings()) {
      strings.add(new BatteryString(string, this));
    }
    charging = new ChargingPromise(this);
    frames = new FramesPromise(this);
    strings.forEach(it -> it.hardware.transport().ifPresent(simulators::add));
    if (spec.hasInverter()) {
      simulators.add(joinOnALink());
    }
    ticker = clock.events.job("checks", job -> checkIdleStrings());
    ticker.wake();
  }

  private Transport joinOnALink() {
    String follows = spec.hasBank() ? Gateway.BANK : strings.get(0).name;
    SiteTransport site =
        new SiteTransport(
            LINK,
            clock,
            Hardware.HOST,
            () -> gateway.pack(follows).filter(any -> isRunning()).stream().toList());
    simulators.forEach(stack -> site.addStack((StackTransport) stack));
    String names = strings.stream().map(it -> it.name).collect(Collectors.joining(","));
    Map<String, String> keys = new HashMap<>(Map.of("strings", names, "ambientCelsius", "25"));
    if (spec.isOnCan()) {
      site.addBus(layCable());
      keys.putAll(Map.of("bus", BUS, "inverter", spec.family()));
    } else {
      keys.put("follows", follows);
    }
    site.configure(Settings.of("bms.sim.site", LINK, keys));
    link = site.simulation().orElseThrow();
    if (!link.missingStrings().isEmpty()) {
      throw new IllegalStateException(site.health().reason());
    }
    return site;
  }

  private CanTransport layCable() {
    CanTransport cable = new CanTransport(BUS, clock.events, Hardware.HOST);
    cable.configure(Settings.of("bms.sim.can", BUS, Map.of()));
    simulators.add(cable);
    bus = cable.simulation().orElseThrow();
    bus.attach(frames);
    return cable;
  }

  SimulatedSite link() {
    return Objects.requireNonNull(link);
  }

  SimulatedCanBus bus() {
    return Objects.requireNonNull(bus);
  }

  BatteryString string(String name) {
    return strings.stream()
        .filter(it -> it.name.equals(name))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("there is no string " + name));
  }

  boolean hasRules() {
    return spec.periodSeconds() < 0.3;
  }

  boolean isRunning() {
    return !gateway.process.isDead() && !clock.hangs(ProcessScheduler.PROCESS);
  }

  /** The kernel frees a dead process's lines. Behind a watchdog they may keep their level. */
  void crash() {
    crashesAtTrip = false;
    if (gateway.process.isDead()) {
      return;
    }
    strings.forEach(this::check);
    gateway.process.kill();
    clock.mend(ProcessScheduler.PROCESS);
    for (BatteryString string : strings) {
      string.orders.memoryIsLost(true);
      if (!string.spec.has("watchdog")) {
        string.wires.values().forEach(Wire::free);
      }
    }
  }

  void boot() throws BadInputException {
    if (gateway.process.isDead()) {
      clock.events.advance(0.5);
      gateway = new Gateway(this);
      gateway.start();
    }
  }

  void logged(Level level, String line) {
    note("  " + line);
    if (crashesAtTrip && level == Level.TRIP) {
      note("  the gateway is killed");
      crash();
    }
  }

  void note(String line) {
    if (trace != null) {
      trace.accept(String.format(Locale.ROOT, "%9.3f %s", clock.seconds(), line));
    }
  }

  /** A pack's steps bring their own checks, so this is for those that have stopped stepping. */
  private OptionalLong checkIdleStrings() {
    for (BatteryString string : strings) {
      if (clock.seconds() - string.checkedSeconds > 0.9 * spec.periodSeconds()) {
        check(string);
      }
    }
    return OptionalLong.of(clock.nanos() + Clock.toNanos(spec.periodSeconds()));
  }

  void check(BatteryString string) {
    string.checkedSeconds = clock.seconds();
    try {
      Truth now = string.hardware.truth();
      string.lastTruth = now;
      Snapshot shown = string.pack().map(Pack::snapshot).orElse(null);
      string.orders.follow(shown, now);
      for (Promise promise : string.promises) {
        promise.check(now, shown);
      }
      charging.check(now);
      frames.check(now, shown);
    } catch (RuntimeException e) {
      fail("exception", "a check threw " + e + " at " + e.getStackTrace()[0]);
    }
  }

  void fail(String promise, String message) {
    if (violation == null) {
      violation =
          new Violation(
              promise, String.format(Locale.ROOT, "at %.3f s, %s", clock.seconds(), message));
      note("BROKEN " + violation);
    }
  }

  Optional<Violation> violation() {
    return Optional.ofNullable(violation);
  }

  @Override
  public void close() throws IOException {
    tally.seconds += clock.seconds();
    ticker.stop();
    gateway.process.kill();
    clock.mendAll();
    commands.forEach(Job::interrupt);
    // Steps that wait give their threads back.
    try {
      clock.events.advance(5);
    } catch (IllegalStateException e) {
      fail("exception", e.toString());
    }
    disk.delete();
  }
}
