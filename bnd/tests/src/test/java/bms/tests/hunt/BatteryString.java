package bms.tests.hunt;

import bms.api.Flow;
import bms.api.Value;
import bms.api.Words;
import bms.api.device.Reading;
import bms.api.pack.Pack;
import bms.api.time.Clock;
import bms.api.time.Job;
import bms.api.transport.TransportException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;

/** One string of a site: its hardware and wiring, its file, and what the hunt has seen of it. */
final class BatteryString {
  static final double NEVER = -1e9;

  final StringSpec spec;
  final String name;
  final String driverPart;
  final Hardware hardware;
  final PackFile file;
  final GuardInputs guard;
  final OwnLimits ownLimits;
  final MosfetLines mosfets;
  final StandingOrders orders;
  final TrueOvercurrent overcurrent;
  final Map<String, Wire> wires = new TreeMap<>();
  final List<Promise> promises;

  /** The keys of its switches that its pack runs with. */
  Set<String> wiredKeys = Set.of();

  /**
   * When its driver last gave a voltage, a temperature and all values, and its sensor a current.
   */
  double voltsSeconds = NEVER;

  double celsiusSeconds = NEVER;
  double wholeSeconds = NEVER;
  double currentSeconds = NEVER;
  double checkedSeconds = NEVER;
  double lastEventSeconds = NEVER;
  double shortedSeconds = NEVER;

  /** How many lines its driver's file has kept; below zero it is deleted. */
  int driverLines = Integer.MAX_VALUE;

  /** The tables that its pack is sure to run with. */
  SharedFile tables = SharedFile.NO_TABLES;

  /** What its {@link PluginStrategy} picks. */
  String strategy = PluginStrategy.HONEST;

  /** The simulator's state at this string's last check. */
  Truth lastTruth;

  private final Site site;
  private final Job watchdog;
  private double beatSeconds = NEVER;
  private double seenSeconds = NEVER;
  private double bottomCellSeconds = NEVER;
  private boolean awaitsCurrent;

  BatteryString(StringSpec spec, Site site) throws TransportException {
    this.spec = spec;
    this.site = site;
    name = spec.name();
    driverPart = name + ".driver";
    ownLimits = new OwnLimits(spec);
    mosfets = new MosfetLines(site);
    hardware = newHardware();
    lastTruth = hardware.truth();
    guard = new GuardInputs(this);
    file = new PackFile(spec, site.spec);
    orders = new StandingOrders(site, this);
    overcurrent = new TrueOvercurrent(site, this);
    promises = Promise.all(site, this);
    watchdog = site.clock.events.job("watchdog-" + name, job -> followHeartbeat());
    (spec.has("contactors") ? List.of("main", "precharge") : List.of("charge", "discharge"))
        .forEach(job -> wire(job, live -> drive(job, live)));
    if (spec.has("both-poles")) {
      wire("negative", live -> drive("negative", live));
    }
    if (spec.has("pd")) {
      wire("pd", live -> drive("pd", live));
    }
    wire("lamp", live -> {});
    wire("heartbeat", this::beat);
    followHeartbeat();
  }

  private Hardware newHardware() throws TransportException {
    if (spec.has("can")) {
      return new CanHardware(spec, site.clock, ownLimits);
    } else if (spec.has("serial")) {
      return new SerialHardware(spec, site.clock, mosfets);
    }
    return spec.isStack()
        ? new StackHardware(spec, site.spec, site.clock)
        : new SmartHardware(spec, site.clock);
  }

  private void wire(String job, Consumer<Boolean> coil) {
    wires.put(job, new Wire(name + "." + job, site.clock, coil));
  }

  Wire wire(String job) {
    return Objects.requireNonNull(wires.get(job));
  }

  private void drive(String job, boolean live) {
    if (live && job.equals("main")) {
      Truth now = hardware.truth();
      promises.forEach(promise -> promise.mainCloses(now));
    }
    hardware.drive(job, live);
  }

  /** Once it has run out, only a rising edge starts it again (wiring.md). */
  private void beat(boolean level) {
    boolean expired = site.clock.seconds() - beatSeconds >= site.spec.watchdogSeconds();
    if (level || !expired) {
      beatSeconds = site.clock.seconds();
    }
    if (level && expired) {
      watchdog.wake();
    }
  }

  private OptionalLong followHeartbeat() {
    double end = beatSeconds + site.spec.watchdogSeconds();
    boolean alive = !spec.has("watchdog") || site.clock.seconds() < end;
    wires.forEach((job, wire) -> wire.gate(alive || job.equals("heartbeat") || job.equals("lamp")));
    return alive && spec.has("watchdog")
        ? OptionalLong.of(Clock.toNanos(end) + 1000)
        : OptionalLong.empty();
  }

  /** A reading counts only if the simulator agrees that it could be taken. */
  void delivered(Reading reading, boolean readable) {
    double now = hardware.sampledSeconds(site.clock.seconds());
    boolean any = reading.packVolts().isValid();
    boolean all = spec.isStack() ? reading.cellVolts().size() == spec.cells() : any;
    for (Value cell : reading.cellVolts()) {
      any |= cell.isValid();
      all &= cell.isValid();
    }
    for (Value sensor : reading.temperaturesCelsius()) {
      celsiusSeconds = sensor.isValid() ? now : celsiusSeconds;
      all &= sensor.isValid() || !sensor.isOffered();
    }
    voltsSeconds = any ? now : voltsSeconds;
    wholeSeconds = all && readable ? hardware.wholeSeconds(now) : wholeSeconds;
    awaitsCurrent = all && readable;
    if (reading.amperes().isValid()) {
      deliveredCurrent();
    }
  }

  void deliveredBottomCell() {
    bottomCellSeconds = site.clock.seconds();
    voltsSeconds = bottomCellSeconds;
  }

  /** In a series, a reading is only as new as that of the other device. */
  double withBottomCell(double readSeconds) {
    return spec.has("series") ? Math.min(readSeconds, bottomCellSeconds) : readSeconds;
  }

  void deliveredCurrent() {
    currentSeconds = hardware.sampledSeconds(site.clock.seconds());
    overcurrent.sampled(awaitsCurrent);
    seenSeconds = awaitsCurrent ? wholeSeconds : seenSeconds;
    awaitsCurrent = false;
  }

  /** The age of its last whole reading with a current. */
  double unseenSeconds() {
    return site.clock.seconds() - withBottomCell(seenSeconds);
  }

  /**
   * Whether the switch of this direction is welded, or its own line does not return. A watchdog
   * ends the latter, a time-out after the beat of the cycle whose call was the first to hang. Of
   * two poles, one that works is enough.
   */
  boolean cannotOpen(Flow direction, Truth now) {
    if (spec.has("mosfets")) {
      return !withholdsBlock(direction);
    }
    String job = spec.has("contactors") ? "main" : Words.of(direction);
    return (now.has("welded-contactor") || isStuck(job))
        && (!spec.has("both-poles") || now.has("welded-negative") || isStuck("negative"));
  }

  /**
   * Whether the pack could order this MOSFET to block, and has not. It may leave a MOSFET that it
   * has just taken over alone for the stale limit (safety.md).
   */
  private boolean withholdsBlock(Flow direction) {
    MosfetLines.WatchedLine line = mosfets.line(direction).orElse(null);
    if (line == null || line.order != null) {
      return line != null && Boolean.TRUE.equals(line.order);
    }
    double since = Math.max(line.ownedSeconds, lastEventSeconds);
    return hasMosfetWired(direction) && site.clock.seconds() - since > site.spec.unseenSeconds();
  }

  boolean hasMosfetWired(Flow direction) {
    return pack().isPresent()
        && file.isGood()
        && mosfets.line(direction).isPresent()
        && wiredKeys.contains(Words.of(direction) + "Line");
  }

  private boolean isStuck(String job) {
    double timeOut = site.spec.watchdogSeconds() + site.spec.periodSeconds();
    return (spec.has("watchdog")
        ? wire(job).blockedSeconds() < timeOut
        : site.clock.hangs(wire(job).name));
  }

  /** A dead or frozen process needs the watchdog, which takes its time-out. */
  boolean isLeftAlone() {
    return !site.isRunning()
        && (!spec.has("watchdog")
            || site.clock.seconds() - beatSeconds < site.spec.watchdogSeconds() + 0.05);
  }

  boolean isStale(double sinceSeconds) {
    return site.clock.seconds() - sinceSeconds > site.spec.staleSeconds() + 0.001;
  }

  Optional<Pack> pack() {
    return site.gateway.pack(name);
  }
}
