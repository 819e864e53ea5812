package bms.core.runtime.plugin;

import bms.api.Named;
import bms.api.Words;
import bms.api.time.Clock;
import bms.core.measure.PluginAnswer;
import bms.core.runtime.calls.PartLookup;
import bms.core.runtime.calls.TimedCalls;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A pack's calls to the plugin of one name, through every swap. One call runs at a time. The cycle
 * waits for it only briefly, and otherwise goes by the answer before.
 */
final class PluginCall<P extends Named, T> {
  private static final long PATIENCE_NANOS = Clock.toNanos(TimedCalls.PATIENCE_SECONDS);

  private final Class<P> type;
  private final String name;
  private final PartLookup parts;
  private final Clock clock;
  private final Consumer<Throwable> failures;
  private @Nullable P plugin;
  private @Nullable Attempt<T> running;
  private @Nullable Attempt<T> last;
  private boolean awaiting;
  private boolean nameShared;

  /** When it was first asked without a current answer to go by; empty while there is one. */
  private OptionalLong silentSinceNanos = OptionalLong.empty();

  private static final class Attempt<T> {
    final long startNanos;
    volatile long tookNanos;
    volatile @Nullable PluginAnswer<T> answer;

    Attempt(long startNanos) {
      this.startNanos = startNanos;
    }
  }

  PluginCall(
      Class<P> type, String name, PartLookup parts, Clock clock, Consumer<Throwable> failures) {
    this.type = type;
    this.name = name;
    this.parts = parts;
    this.clock = clock;
    this.failures = failures;
  }

  /**
   * Starts a call, unless one still runs.
   *
   * @return what the cycle should wait for. A plugin that was slow last time is not waited for
   */
  Optional<CompletableFuture<?>> ask(Function<P, T> question, long waitNanos) {
    followSwap();
    awaiting = false;
    boolean late = collect();
    boolean slow = last != null && last.tookNanos > waitNanos;
    P asked = plugin;
    // Every answer is judged, so one that came late has this cycle to itself.
    if (asked == null || running != null || (late && !slow)) {
      return Optional.empty();
    }
    Attempt<T> attempt = new Attempt<>(clock.nanos());
    running = attempt;
    CompletableFuture<?> outcome = parts.calls().start(asked, () -> run(attempt, asked, question));
    awaiting = !slow;
    return awaiting ? Optional.of(outcome) : Optional.empty();
  }

  private void run(Attempt<T> attempt, P asked, Function<P, T> question) {
    PluginAnswer<T> answer;
    try {
      answer = PluginAnswer.of(Objects.requireNonNull(question.apply(asked), "it gave no answer"));
    } catch (Exception | Error e) {
      failures.accept(e);
      answer = PluginAnswer.lost("it failed: " + Words.shortened(e.toString()));
    }
    attempt.tookNanos = clock.nanos() - attempt.startNanos;
    attempt.answer = answer;
  }

  /**
   * An answer from a plugin that is being stopped is ignored. So are the answers of two plugins
   * with one name, or a lenient one could replace a strict one.
   */
  private void followSwap() {
    List<P> named = parts.findAll(type, name);
    nameShared = named.size() > 1;
    P present = named.size() == 1 ? named.get(0) : null;
    if (!isSame(present)) {
      plugin = present;
      running = null;
      last = null;
    }
  }

  @SuppressWarnings("ReferenceEquality") // A plugin's equals may take its successor for itself.
  private boolean isSame(@Nullable P present) {
    return present == plugin;
  }

  private boolean collect() {
    boolean ended = running != null && running.answer != null;
    if (ended) {
      last = running;
      running = null;
    }
    return ended;
  }

  /** What the cycle goes by, after {@link #ask} and the wait. */
  PluginAnswer<T> answer(long staleNanos) {
    boolean fresh = awaiting && collect();
    followSwap();
    long nanos = clock.nanos();
    PluginAnswer<T> latest =
        last != null && (fresh || nanos - last.startNanos <= staleNanos) ? last.answer : null;
    // A call that began in this cycle is not overdue, even if the whole gateway was paused.
    if (running != null
        && !awaiting
        && running.answer == null
        && nanos - running.startNanos >= Math.min(PATIENCE_NANOS, staleNanos)) {
      return PluginAnswer.lost("it hangs");
    } else if (latest != null) {
      silentSinceNanos = OptionalLong.empty();
      return latest;
    }
    silentSinceNanos = OptionalLong.of(silentSinceNanos.orElse(nanos));
    return nanos - silentSinceNanos.getAsLong() < staleNanos
        ? PluginAnswer.awaited(whySilent())
        : PluginAnswer.lost(whySilent());
  }

  private String whySilent() {
    if (nameShared) {
      return "more than one plugin or file has this name; rename or remove the others";
    }
    return plugin == null
        ? "it is absent; start its bundle, or restore its file"
        : "it has not answered yet";
  }
}
