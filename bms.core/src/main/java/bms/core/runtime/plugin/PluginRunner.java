package bms.core.runtime.plugin;

import bms.api.Level;
import bms.api.Named;
import bms.api.Words;
import bms.api.device.Device;
import bms.api.device.Reading;
import bms.api.protect.BalancingStrategy;
import bms.api.protect.Guard;
import bms.api.protect.LimitSource;
import bms.api.protect.LimitSource.Ceilings;
import bms.api.time.Clock;
import bms.core.config.PluginSettings;
import bms.core.measure.Measurements;
import bms.core.measure.PluginAnswer;
import bms.core.measure.PluginAnswers;
import bms.core.measure.PluginAnswers.GuardReport;
import bms.core.measure.RawReadings;
import bms.core.runtime.calls.PartLookup;
import bms.core.runtime.publish.PackLog;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Asks a pack's guards, limit sources and balancing strategy, all at once. For its reader. */
public final class PluginRunner {
  /** How long a cycle waits for all of them together. */
  private static final long WAIT_NANOS = Clock.toNanos(0.02);

  private final String pack;
  private final PartLookup parts;
  private final Clock clock;
  private final PackLog log;
  private final Map<String, PluginCall<Guard, GuardReport>> guards = new HashMap<>();
  private final Map<String, PluginCall<LimitSource, Ceilings>> sources = new HashMap<>();
  private final Map<String, PluginCall<BalancingStrategy, Set<Integer>>> strategies =
      new HashMap<>();

  /** A stack trace is logged once for each plugin and kind of exception, not every cycle. */
  private final Set<String> logged = ConcurrentHashMap.newKeySet();

  private boolean first = true;
  private @Nullable Reading lastWhole;

  public PluginRunner(String pack, PartLookup parts, Clock clock, PackLog log) {
    this.pack = pack;
    this.parts = parts;
    this.clock = clock;
    this.log = log;
  }

  /**
   * One cycle's calls.
   *
   * @param seen validated, and with the gauge's estimate
   * @param candidates the cells that the last cycle would have bled by itself
   */
  public PluginAnswers run(
      RawReadings raw, Optional<Device> device, Measurements seen, List<Integer> candidates) {
    Reading reading = seen.reading();
    PluginSettings named = raw.settings().plugins();
    long staleNanos = raw.timing().staleNanos();
    // Nothing is closed in the first cycle, and code that has never run is slow.
    long waitNanos = first ? staleNanos / 4 : WAIT_NANOS;
    first = false;
    follow(guards, Guard.class, named.guards());
    follow(sources, LimitSource.class, named.limitSources());
    boolean choosing = !named.strategy().isEmpty() && !candidates.isEmpty();
    follow(strategies, BalancingStrategy.class, choosing ? List.of(named.strategy()) : List.of());

    List<CompletableFuture<?>> calls = new ArrayList<>();
    Reading guarded = forGuards(seen, staleNanos);
    ask(guards, guard -> report(guard, guarded), calls);
    ask(sources, source -> source.ceilings(reading), calls);
    ask(strategies, strategy -> picks(strategy, reading, candidates), calls);
    if (!calls.isEmpty()) {
      CompletableFuture<?> all =
          CompletableFuture.allOf(calls.toArray(CompletableFuture<?>[]::new));
      parts.calls().await(all, Clock.toSeconds(waitNanos));
    }
    return new PluginAnswers(
        answers(guards, staleNanos),
        answers(sources, staleNanos),
        ownCeilings(device, raw.reading()),
        Optional.ofNullable(answers(strategies, staleNanos).get(named.strategy())));
  }

  /**
   * The last whole reading bridges a gap for the stale limit, as it does for the pack's own rules.
   * Otherwise one failed read, or a driver's swap, would latch each guard that goes by the cells.
   */
  private Reading forGuards(Measurements seen, long staleNanos) {
    lastWhole = seen.isWhole() ? seen.reading() : lastWhole;
    return lastWhole != null && clock.nanos() - lastWhole.timeNanos() < staleNanos
        ? lastWhole
        : seen.reading();
  }

  private <P extends Named, T> void follow(
      Map<String, PluginCall<P, T>> calls, Class<P> type, List<String> names) {
    calls.keySet().retainAll(names);
    for (String name : names) {
      calls.computeIfAbsent(
          name, any -> new PluginCall<>(type, name, parts, clock, thrown -> logOnce(name, thrown)));
    }
  }

  private static <P extends Named, T> void ask(
      Map<String, PluginCall<P, T>> calls,
      Function<P, T> question,
      List<CompletableFuture<?>> awaited) {
    calls.values().forEach(call -> call.ask(question, WAIT_NANOS).ifPresent(awaited::add));
  }

  private static <P extends Named, T> Map<String, PluginAnswer<T>> answers(
      Map<String, PluginCall<P, T>> calls, long staleNanos) {
    Map<String, PluginAnswer<T>> answers = new HashMap<>();
    calls.forEach((name, call) -> answers.put(name, call.answer(staleNanos)));
    return answers;
  }

  private static GuardReport report(Guard guard, Reading reading) {
    return new GuardReport(
        Objects.requireNonNull(guard.rule(), "it gave no rule"),
        Objects.requireNonNull(guard.check(reading), "it gave no finding"));
  }

  private static Set<Integer> picks(
      BalancingStrategy strategy, Reading reading, List<Integer> candidates) {
    Set<Integer> picks = Set.copyOf(strategy.choose(reading, candidates));
    if (!candidates.containsAll(picks)) {
      throw new IllegalStateException("it chose a cell that is no candidate");
    }
    return picks;
  }

  /** A capability is called on the reader's own thread, as the reading was. */
  private Optional<PluginAnswer<Ceilings>> ownCeilings(
      Optional<Device> device, @Nullable Reading reading) {
    if (reading == null || !reading.hasValues()) {
      return Optional.empty();
    }
    try {
      return device
          .map(it -> it.capability(LimitSource.class))
          .map(
              own ->
                  own.isEmpty()
                      ? Ceilings.NONE
                      : Objects.requireNonNull(own.get().ceilings(reading)))
          .map(PluginAnswer::of);
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
      logOnce("the limits of its device", e);
      return Optional.of(PluginAnswer.lost("it failed: " + Words.shortened(e.toString())));
    }
  }

  private void logOnce(String plugin, Throwable thrown) {
    if (logged.add(plugin + thrown.getClass().getName())) {
      log.write(Level.WARNING, Words.printable(pack + ": " + plugin + " failed"), thrown);
    }
  }
}
