package bms.core.runtime;

import bms.api.Health;
import bms.api.Level;
import bms.api.Part;
import bms.api.pack.Event;
import bms.api.pack.Snapshot;
import bms.api.time.Clock;
import bms.api.time.Job;
import bms.api.time.Scheduler;
import bms.core.bank.Bank;
import bms.core.bank.BankCycle;
import bms.core.bank.BankDecisions;
import bms.core.config.BankSettings;
import bms.core.runtime.publish.BankSource;
import bms.core.runtime.publish.EventLog;
import bms.core.runtime.publish.PackLog;
import bms.core.state.BankState;
import bms.core.state.SavedState;
import bms.core.store.StateStore;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A bank with its job, which follows the strings' cycles. A snapshot is put together when it is
 * asked for, so a string's trip shows in it at once, whatever the job does.
 */
final class RunningBank implements Part, BankSource {
  /** The most time between two steps while the string that paces them is silent. */
  private static final long IDLE_NANOS = Clock.toNanos(2);

  /** The time between two steps while its saved state is awaited. */
  private static final long AWAITING_NANOS = Clock.toNanos(0.01);

  private record Assembled(List<Snapshot> strings, BankDecisions decisions, Snapshot bank) {
    @SuppressWarnings("ReferenceEquality") // Comparing their values costs as much as a new bank.
    boolean isOf(List<Snapshot> others) {
      boolean same = others.size() == strings.size();
      for (int i = 0; same && i < others.size(); i++) {
        same = others.get(i) == strings.get(i);
      }
      return same;
    }
  }

  private final Function<String, Snapshot> strings;
  private final Scheduler clock;
  private final StateStore store;
  private final PackLog log;
  private final BankState state;
  private final BankCycle cycle;
  private final EventLog events;
  private final Consumer<Snapshot> listeners;
  private final CompletableFuture<SavedState> saved;
  private final Job job;

  private volatile BankSettings settings;
  private volatile BankDecisions decisions = BankDecisions.NONE;
  private volatile String pacer = "";
  private volatile Health health = Health.OK;
  private boolean stopped;

  /** Rules, outlets and an inverter all ask between two cycles, and get the same snapshot. */
  private volatile @Nullable Assembled latest;

  RunningBank(
      BankSettings settings,
      Function<String, Snapshot> strings,
      Scheduler clock,
      StateStore store,
      Consumer<Snapshot> listeners,
      PackLog log) {
    this.settings = settings;
    this.strings = strings;
    this.clock = clock;
    this.store = store;
    this.listeners = listeners;
    this.log = log;
    state = new BankState(settings.name(), clock.nanos());
    cycle = new BankCycle(settings.name(), state);
    events = new EventLog(log);
    saved = store.read(state.name());
    job = clock.job("bms-bank-" + settings.name(), any -> step());
  }

  BankSettings settings() {
    return settings;
  }

  void configure(BankSettings edited) {
    for (String name : settings.strings()) {
      Snapshot string = strings.apply(name);
      if (!edited.strings().contains(name)
          && string.reading().hasValues()
          && Bank.isInCircuit(string)) {
        tell(
            "string-removed",
            Level.WARNING,
            "an edit took out string "
                + name
                + " while it was in the circuit; the bank's permissions and limits no longer cover"
                + " it");
      }
    }
    settings = edited;
  }

  Snapshot snapshot() {
    List<Snapshot> now = settings.strings().stream().map(strings).toList();
    BankDecisions decided = decisions;
    Assembled known = latest;
    if (known == null || !known.isOf(now)) {
      known = new Assembled(now, decided, Bank.of(name(), now, decided));
    } else if (!known.decisions().equals(decided)) {
      known = new Assembled(now, decided, Bank.withDecisions(known.bank(), decided));
    }
    latest = known;
    return known.bank();
  }

  @Override
  public void published(Snapshot pack) {
    if (settings.strings().contains(pack.name())
        && (pacer.isEmpty() || pacer.equals(pack.name()) || !pack.events().isEmpty())) {
      job.wake();
    }
  }

  private OptionalLong step() {
    try {
      Snapshot before = snapshot();
      // The last that runs, so that strings which are read together are seen together.
      pacer =
          before.strings().stream()
              .filter(it -> it.reading().hasValues())
              .map(Snapshot::name)
              .reduce("", (earlier, later) -> later);
      List<Event> news = decide(before);
      events.add(news);
      listeners.accept(Bank.withEvents(snapshot(), news));
      health = Health.OK;
    } catch (RuntimeException e) {
      if (health.equals(Health.OK)) {
        log.write(Level.WARNING, name() + ": its step failed", e);
      }
      health = new Health(Health.Status.FAILED, "its step failed: " + e);
    }
    long now = clock.nanos();
    long idle = Math.max(IDLE_NANOS, 2 * clock.shortestPeriodNanos());
    return OptionalLong.of(now + (state.isAwaited(now) ? AWAITING_NANOS : idle));
  }

  private synchronized List<Event> decide(Snapshot bank) {
    if (stopped) {
      return List.of();
    } else if (!state.isRead() && saved.isDone()) {
      state.take(saved.join());
    }
    BankCycle.Result result = cycle.run(settings, bank, clock.nanos(), clock.wallTime());
    decisions = result.decisions();
    save();
    return result.events();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The strings report a disk that fails.
  private void save() {
    state.due(clock.nanos()).forEach(store::write);
  }

  synchronized void tell(String kind, Level level, String message) {
    cycle.tell(kind, level, message);
    job.wake();
  }

  /** Its own, oldest first. */
  List<Event> events() {
    return events.all();
  }

  synchronized void stop() {
    stopped = true;
    job.stop();
    state.changed();
    save();
  }

  @Override
  public String name() {
    return settings.name();
  }

  @Override
  public Health health() {
    return health;
  }

  @Override
  public String description() {
    return "the bank of " + String.join(", ", settings.strings());
  }

  @Override
  public boolean simulated() {
    return false;
  }
}
