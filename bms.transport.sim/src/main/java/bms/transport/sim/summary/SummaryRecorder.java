package bms.transport.sim.summary;

import bms.api.pack.PackListener;
import bms.api.pack.Snapshot;
import bms.api.time.Clock;
import bms.api.transport.Transport;
import bms.transport.sim.cells.Cell;
import bms.transport.sim.cells.CellControls;
import bms.transport.sim.site.SimulatedSite;
import bms.transport.sim.site.SiteTransport;
import bms.transport.sim.site.Unserved;
import bms.transport.sim.world.SimulatedTransport;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Sums up every snapshot. In simulated time a listener's job runs between any two of a pack's
 * cycles, so it loses none.
 */
final class SummaryRecorder implements PackListener {
  /** Less energy would be shown as zero. */
  private static final double LEAST_WATT_HOURS = 0.05;

  private final Clock clock;
  private final List<Transport> transports;
  private final Instant from;
  private final Map<String, PackTally> packs = new HashMap<>();
  private final Map<String, Change> trueSpreads = new HashMap<>();

  /**
   * Each site's totals at the start of this run. A restored site has kept those of earlier runs.
   */
  private final Map<String, List<Unserved>> earlierUnserved = new HashMap<>();

  /** The list may change at any time. */
  SummaryRecorder(Clock clock, List<Transport> transports) {
    this.clock = clock;
    this.transports = transports;
    from = clock.wallTime();
  }

  @Override
  public String name() {
    return "summary";
  }

  @Override
  public boolean wantsBanks() {
    return true;
  }

  @Override
  public synchronized void accept(Snapshot snapshot) {
    PackTally tally = packs.get(snapshot.name());
    if (tally == null) {
      if (packs.isEmpty()) {
        simulators().forEach(this::trueSpread);
        sites().forEach(site -> earlierUnserved.put(site.settings().name(), site.unserved()));
      }
      tally = new PackTally(snapshot, clock.nanos());
      packs.put(snapshot.name(), tally);
    }
    tally.add(snapshot, clock.nanos());
  }

  /** Lets the snapshots that are on their way arrive first. */
  Summary summary() throws InterruptedException {
    clock.sleepUntil(clock.nanos() + 1);
    synchronized (this) {
      return new Summary(
          from,
          clock.wallTime(),
          new TreeMap<>(packs).values().stream().map(this::ofPack).toList(),
          simulators().stream().map(this::ofSimulator).toList());
    }
  }

  private Summary.OfPack ofPack(PackTally pack) {
    pack.countUntil(clock.nanos());
    List<String> strings = pack.latest.strings().stream().map(Snapshot::name).toList();
    List<PackTally> switched =
        strings.isEmpty()
            ? List.of(pack)
            : strings.stream().map(packs::get).filter(Objects::nonNull).toList();
    Map<String, Integer> trips = new TreeMap<>();
    switched.forEach(it -> it.trips.forEach((kind, n) -> trips.merge(kind, n, Integer::sum)));
    return new Summary.OfPack(
        pack.latest.name(),
        strings,
        pack.inWattHours,
        pack.outWattHours,
        unserved(pack.latest.name()),
        trips,
        switched.stream().mapToInt(it -> it.closings).sum(),
        switched.stream().mapToInt(it -> it.openings).sum(),
        pack.chargeLimit.seconds(),
        pack.dischargeLimit.seconds(),
        pack.socPercent,
        pack.spreadVolts,
        pack.lowestVolts,
        pack.highestVolts);
  }

  private Optional<List<Unserved>> unserved(String pack) {
    List<SimulatedSite> following =
        sites().filter(site -> site.settings().follows().equals(Optional.of(pack))).toList();
    return following.isEmpty()
        ? Optional.empty()
        : Optional.of(following.stream().flatMap(this::unservedInThisRun).toList());
  }

  private Stream<Unserved> unservedInThisRun(SimulatedSite site) {
    List<Unserved> earlier = earlierUnserved.getOrDefault(site.settings().name(), List.of());
    return site.unserved().stream()
        .map(now -> less(now, earlier))
        .filter(it -> it.wattHours() >= LEAST_WATT_HOURS);
  }

  private static Unserved less(Unserved now, List<Unserved> earlier) {
    double wattHours =
        earlier.stream()
            .filter(it -> it.flow() == now.flow() && it.why().equals(now.why()))
            .mapToDouble(Unserved::wattHours)
            .sum();
    return new Unserved(now.flow(), now.cause(), now.reason(), now.wattHours() - wattHours);
  }

  private Stream<SimulatedSite> sites() {
    return simulators().stream()
        .flatMap(
            it -> it instanceof SiteTransport site ? site.simulation().stream() : Stream.empty());
  }

  private Summary.OfSimulator ofSimulator(Transport simulator) {
    return new Summary.OfSimulator(
        simulator.name(), simulator.counters().getOrDefault("breaches", 0L), trueSpread(simulator));
  }

  private List<Transport> simulators() {
    return transports.stream()
        .filter(it -> it.counters().containsKey("breaches"))
        .sorted(Comparator.comparing(Transport::name))
        .toList();
  }

  private Change trueSpread(Transport simulator) {
    Change spread = trueSpreads.getOrDefault(simulator.name(), Change.UNKNOWN);
    if (simulator instanceof SimulatedTransport<?, ?> ours
        && ours.simulation().orElse(null) instanceof CellControls cells
        && cells.cellCount() > 1
        && !cells.playsLog()) {
      List<Double> percent = cells.cells(Cell::socPercent);
      spread = spread.to(Collections.max(percent) - Collections.min(percent));
      trueSpreads.put(simulator.name(), spread);
    }
    return spread;
  }
}
