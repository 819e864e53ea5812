package bms.core.runtime.output;

import bms.api.Flow;
import bms.api.time.Clock;
import bms.api.transport.OutputLine;
import bms.api.transport.OutputLine.KeepsState;
import bms.api.transport.OutputLine.ReadBack;
import bms.api.transport.OutputLine.State;
import bms.api.transport.TransportException;
import bms.core.config.OutputSettings;
import bms.core.config.PackSettings;
import bms.core.config.SwitchFit;
import bms.core.measure.DeviceAbilities;
import bms.core.protect.Verdict;
import bms.core.runtime.calls.PartLookup;
import bms.core.switching.KeptLine;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/**
 * Those of a pack's enable lines whose switches keep their state. Each stands alone: one that is
 * lost takes no other with it. Only the pack's reader takes and drives them; any thread may block
 * them, or read them back.
 */
public final class KeptLines {
  private static final double POLL_SECONDS = 0.05;

  private final PartLookup parts;
  private final Clock clock;
  private final LineGroup group;

  /** The names that have shown such a line. They are remembered while the line is gone. */
  private final Set<String> names = ConcurrentHashMap.newKeySet();

  /** The ordinary lines, so that each is asked only once. */
  private final Map<String, OutputLine> ordinary = new ConcurrentHashMap<>();

  private final Map<String, KeepsState> facts = new ConcurrentHashMap<>();
  private final Map<String, String> lost = new ConcurrentHashMap<>();

  /** The lines whose order to conduct stands, and has been carried out or refused. */
  private final Set<String> released = ConcurrentHashMap.newKeySet();

  private volatile List<String> enables = List.of();
  private volatile List<String> devices = List.of();
  private volatile boolean readsABattery;
  private volatile boolean readsAMonitor;
  private volatile Set<String> toConduct = Set.of();
  private volatile Map<Flow, String> inUse = Map.of();
  private volatile List<String> toBlock = List.of();
  private volatile long staleNanos;
  private volatile long orderedNanos;

  KeptLines(String pack, PartLookup parts, Clock clock) {
    this.parts = parts;
    this.clock = clock;
    group = new LineGroup(pack, parts, true);
  }

  /** Takes the names of an earlier run, whose lines may never come in this one. */
  public void recall(Set<String> saved) {
    for (String name : saved) {
      if (!ordinary.containsKey(name)) {
        names.add(name);
      }
    }
  }

  /** Notes the enable lines, so that an order before the first cycle knows what to confirm. */
  public void expect(OutputSettings settings) {
    enables =
        Stream.of(settings.charge(), settings.discharge()).filter(it -> !it.isEmpty()).toList();
  }

  /** Finds out which of the enable lines keep their state. For the pack's reader. */
  public void follow(PackSettings settings, DeviceAbilities device, long staleLimitNanos) {
    expect(settings.outputs());
    // What a device is stays known while its driver is gone.
    if (device.instance() != 0 || !devices.equals(settings.devices())) {
      readsABattery = device.tellsCapacity();
      readsAMonitor = device.instance() != 0 && !readsABattery && settings.devices().size() == 1;
    }
    devices = settings.devices();
    staleNanos = staleLimitNanos;
    Map<Flow, String> found = new ConcurrentHashMap<>();
    for (Flow way : Verdict.DIRECTIONS) {
      String name = settings.outputs().enable(way);
      parts.find(OutputLine.class, name).ifPresent(line -> classify(name, line));
      if (names.contains(name)) {
        found.put(way, name);
      }
    }
    inUse = found;
  }

  private void classify(String name, OutputLine line) {
    if (line.equals(ordinary.get(name))) {
      return;
    }
    try {
      Optional<KeepsState> fact = group.call(name, line, line::keepsState);
      if (fact.isPresent()) {
        facts.put(name, fact.get());
        names.add(name);
        ordinary.remove(name);
      } else {
        names.remove(name);
        ordinary.put(name, line);
      }
    } catch (TransportException e) {
      // The line keeps its last classification. Adopting or reading it fails too, and is reported.
    }
  }

  /** Takes the lines, and orders nothing. For the pack's reader. */
  public void adopt() {
    List<String> lines =
        inUse.entrySet().stream()
            .filter(it -> misfit(it.getValue(), it.getKey()).isEmpty())
            .map(Map.Entry::getValue)
            .toList();
    group.keepOnly(lines);
    for (String name : lines) {
      try {
        group.claim(List.of(name), released.contains(name));
        lost.remove(name);
      } catch (TransportException e) {
        lose(name, e);
      }
    }
  }

  /** Why this line would block the wrong direction or the wrong battery, if it would. */
  private Optional<String> misfit(String name, Flow way) {
    return Optional.ofNullable(facts.get(name))
        .flatMap(fact -> SwitchFit.obstacle(name, fact, way, devices, readsABattery));
  }

  /** The ordinary lines among these, which go inactive when they are freed. */
  List<String> others(List<String> lines) {
    Map<Flow, String> own = inUse;
    return own.isEmpty() ? lines : lines.stream().filter(it -> !own.containsValue(it)).toList();
  }

  /** Notes the orders, and passes each new block on at once. It does not wait. */
  CompletableFuture<?> want(Set<String> active, Set<String> untouched) {
    toConduct = active;
    released.retainAll(active);
    toBlock =
        inUse.values().stream()
            .filter(it -> !active.contains(it) && !untouched.contains(it))
            .toList();
    return group.want(active, untouched);
  }

  void drive() {
    inUse.forEach(this::drive);
  }

  private void drive(Flow way, String name) {
    try {
      group.drive(List.of(name));
    } catch (TransportException e) {
      lose(name, e);
    }
    if (toConduct.contains(name) && !released.contains(name)) {
      KeptLine line = readBack(name, way);
      if (line.state() == State.CONDUCTING || (!line.mayConduct() && !line.refusal().isEmpty())) {
        released.add(name);
      }
    }
  }

  private void lose(String name, TransportException cause) {
    group.release(List.of(name));
    lost.put(name, String.valueOf(cause.getMessage()));
  }

  /** How they stand now, the charge line first. */
  public List<KeptLine> readBack() {
    Map<Flow, String> lines = inUse;
    if (lines.isEmpty()) {
      return List.of();
    }
    List<KeptLine> all = new ArrayList<>();
    for (Flow way : Verdict.DIRECTIONS) {
      Optional.ofNullable(lines.get(way)).ifPresent(name -> all.add(readBack(name, way)));
    }
    return all;
  }

  private KeptLine readBack(String name, Flow way) {
    String why = misfit(name, way).orElse(lost.get(name));
    Optional<OutputLine> line = parts.find(OutputLine.class, name);
    if (why != null || line.isEmpty()) {
      return KeptLine.lost(name, way, why != null ? why : "there is no output line " + name);
    }
    try {
      ReadBack read = group.call(name, line.get(), () -> line.get().readBack().orElseThrow());
      State state = clock.nanos() - read.nanos() < staleNanos ? read.state() : State.UNKNOWN;
      return new KeptLine(name, way, state, read.refusal(), Optional.empty());
    } catch (TransportException e) {
      return KeptLine.lost(name, way, String.valueOf(e.getMessage()));
    }
  }

  /** An operator has ordered them to block. */
  void noteOrder() {
    orderedNanos = clock.nanos();
  }

  /**
   * Waits until that order is carried out, refused or overdue, and returns {@link #unblocked}.
   *
   * @param shown whether the pack's snapshot shows them as open, which is waited for too
   */
  public Optional<String> awaitBlocked(Runnable readNow, BooleanSupplier shown) {
    lookForUnmet();
    waitWhile(this::isBlockUnderWay);
    Optional<String> unblocked = unblocked();
    if (unblocked.isEmpty() && !inUse.isEmpty()) {
      readNow.run();
      waitWhile(() -> !shown.getAsBoolean());
    }
    return unblocked;
  }

  private void waitWhile(BooleanSupplier condition) {
    double left = Clock.toSeconds(orderedNanos + KeptLine.dueNanos(staleNanos) - clock.nanos());
    for (int i = 0; i < left / POLL_SECONDS && condition.getAsBoolean(); i++) {
      parts.calls().await(new CompletableFuture<>(), POLL_SECONDS);
    }
  }

  /** Names those that are not read back as blocked, if there are any. */
  public Optional<String> unblocked() {
    lookForUnmet();
    return Stream.concat(
            unmet()
                .map(it -> it + " is not confirmed as open, since the pack has not found it yet"),
            readBack().stream().filter(KeptLine::mayConduct).map(KeptLine::notBlocked))
        .reduce((first, second) -> first + "; " + second);
  }

  /**
   * The enable lines that no cycle has met, and that may keep their state. Beside a device that is
   * no battery, a missing line counts as one that has fallen.
   */
  private Stream<String> unmet() {
    return enables.stream()
        .filter(it -> !ordinary.containsKey(it) && !inUse.containsValue(it))
        .filter(it -> !readsAMonitor || names.contains(it));
  }

  private void lookForUnmet() {
    unmet().forEach(it -> parts.find(OutputLine.class, it).ifPresent(line -> classify(it, line)));
  }

  private boolean isBlockUnderWay() {
    return unmet().anyMatch(names::contains)
        || readBack().stream()
            .filter(it -> misfit(it.name(), it.direction()).isEmpty())
            .anyMatch(it -> it.mayConduct() && it.refusal().isEmpty());
  }

  /** Frees them for good, as they are. Returns those whose block is not read back yet. */
  List<KeptLine> close() {
    List<KeptLine> pending =
        readBack().stream().filter(it -> it.mayConduct() && toBlock.contains(it.name())).toList();
    group.close();
    return pending;
  }
}
