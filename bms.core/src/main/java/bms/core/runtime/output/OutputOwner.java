package bms.core.runtime.output;

import bms.api.Level;
import bms.api.time.Clock;
import bms.api.time.Job;
import bms.api.time.Scheduler;
import bms.api.transport.TransportException;
import bms.core.config.OutputSettings;
import bms.core.fault.ActiveFault;
import bms.core.runtime.calls.PartLookup;
import bms.core.runtime.calls.TimedCalls;
import bms.core.runtime.publish.PackLog;
import bms.core.switching.KeptLine;
import bms.core.switching.LineStatus;
import bms.core.switching.OutputLevels;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/**
 * The one owner of a pack's lines. A cycle's levels hold only until their deadline: if no other
 * cycle renews them, a job of its own opens everything. Its lock is never held during a call to a
 * line, and it needs nothing of the cycle, so {@link #open} works whatever else hangs.
 */
public final class OutputOwner {

  /**
   * How the outputs stood before a cycle.
   *
   * @param stop why the owner has opened them, until a cycle has taken that in
   * @param openings how often it had done so; levels that were decided before another are ignored
   */
  public record Status(LineStatus lines, Optional<ActiveFault> stop, int openings) {}

  /** Just under a watchdog's time-out, which is also three periods at least. */
  private static final double BEAT_SHARE = 0.9;

  private static final double BEAT_PERIODS = 2.5;

  public final KeptLines kept;

  private final String pack;
  private final LineGroup switches;
  private final LineGroup heartbeat;
  private final TimedCalls calls;
  private final Clock clock;
  private final PackLog log;
  private final Job deadlineWatch;

  /** Empty while every switching line is inactive. */
  private volatile OptionalLong deadline = OptionalLong.empty();

  private volatile Optional<ActiveFault> overdue = Optional.empty();

  /** Whether a watchdog stands between the lines and contactors, and when it may open those. */
  private volatile boolean gated;

  private volatile long beatDueNanos;
  private volatile boolean watching;
  private volatile boolean closed;
  private volatile Optional<String> lost = Optional.empty();
  private volatile Optional<String> heartbeatLost = Optional.empty();
  private Optional<ActiveFault> stop = Optional.empty();
  private int openings;

  /** While a wait before opening runs, its end. No cycle can put that off. */
  private volatile OptionalLong openBy = OptionalLong.empty();

  /** It completes when that wait has ended and the lines have fallen. */
  private CompletableFuture<Boolean> waitEnd = CompletableFuture.completedFuture(true);

  private long orderWaitNanos;
  private boolean fallen;
  private Optional<String> driveFailure = Optional.empty();
  private boolean beat;

  public OutputOwner(String pack, PartLookup parts, Scheduler clock, PackLog log) {
    this.pack = pack;
    this.clock = clock;
    this.log = log;
    calls = parts.calls();
    beatDueNanos = clock.nanos();
    switches = new LineGroup(pack, parts, false);
    heartbeat = new LineGroup(pack, parts, false);
    kept = new KeptLines(pack, parts, clock);
    deadlineWatch = clock.job("bms-outputs-" + pack, this::watch);
  }

  /** Claims the lines that the settings name, and reads the feedback. For the pack's reader. */
  public Status prepare(OutputSettings settings) {
    heartbeat.keepOnly(heartbeatLines(settings));
    List<String> lines = kept.others(settings.switches());
    switches.keepOnly(lines);
    kept.adopt();
    Optional<String> failure = driveFailure;
    driveFailure = Optional.empty();
    Optional<Boolean> feedback = Optional.empty();
    Optional<Boolean> negative = Optional.empty();
    try {
      if (!switches.claim(lines)) {
        synchronized (this) {
          fallen = true;
        }
      }
    } catch (TransportException e) {
      failure = Optional.of(lose(e));
    }
    // It is read while a line is lost too, since that contactor may still be closed.
    try {
      feedback = feedback(settings.feedback());
      negative = feedback(settings.negativeFeedback());
    } catch (TransportException e) {
      String why = lose(e);
      failure = failure.or(() -> Optional.of(why));
    }
    lost = failure;
    gated = !settings.main().isEmpty() && !settings.heartbeat().isEmpty();
    return status(lost.or(() -> heartbeatLost.filter(any -> isBeatOverdue())), feedback, negative);
  }

  /** The status without touching an output, for a cycle that runs in the reader's place. */
  public Status look(OutputSettings settings) {
    try {
      return status(lost, feedback(settings.feedback()), feedback(settings.negativeFeedback()));
    } catch (TransportException e) {
      return status(
          Optional.of(String.valueOf(e.getMessage())), Optional.empty(), Optional.empty());
    }
  }

  /** The status of a pack that leaves its lines alone. */
  public Status unused() {
    return new Status(LineStatus.unused(kept.readBack()), Optional.empty(), 0);
  }

  private Optional<Boolean> feedback(String line) throws TransportException {
    return line.isEmpty() ? Optional.empty() : Optional.of(switches.read(line));
  }

  private Status status(
      Optional<String> why, Optional<Boolean> feedback, Optional<Boolean> negative) {
    List<KeptLine> readBack = kept.readBack();
    synchronized (this) {
      return new Status(
          new LineStatus(why, fallen, feedback, negative, heartbeatLost, readBack), stop, openings);
    }
  }

  private CompletableFuture<?> want(Set<String> active, Set<String> untouched) {
    return CompletableFuture.allOf(switches.want(active, Set.of()), kept.want(active, untouched));
  }

  /** Sets the lines as a cycle has decided, given this status. For the pack's reader. */
  public void apply(OutputLevels levels, Status given, OutputSettings settings) {
    boolean sooner;
    CompletableFuture<?> falling;
    synchronized (this) {
      if (given.openings() != openings || closed) {
        return;
      }
      stop = Optional.empty();
      fallen = false;
      overdue = Optional.of(levels.overdue());
      sooner = deadline.isEmpty() || levels.untilNanos() - deadline.getAsLong() < 0;
      deadline =
          levels.areAllInactive() ? OptionalLong.empty() : OptionalLong.of(levels.untilNanos());
      falling = want(levels.active(), levels.untouched());
      orderWaitNanos = levels.orderWaitNanos();
      if (levels.active().isEmpty()) {
        endWait(falling);
      } else if (levels.openByNanos().isPresent()) {
        sooner |= beginWait(levels.openByNanos().getAsLong());
      }
    }
    if (watching && sooner && !levels.areAllInactive()) {
      deadlineWatch.wake();
    }
    openIfOverdue();
    kept.drive();
    try {
      switches.drive(settings.switches());
    } catch (TransportException e) {
      driveFailure = Optional.of(lose(e));
      return;
    }
    calls.await(falling, TimedCalls.PATIENCE_SECONDS);
  }

  /** Returns false if a wait runs already, whose end then stands. */
  private synchronized boolean beginWait(long endNanos) {
    if (openBy.isPresent()) {
      return false;
    }
    openBy = OptionalLong.of(endNanos);
    waitEnd = new CompletableFuture<>();
    return true;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Completing another future cannot fail.
  private synchronized void endWait(CompletableFuture<?> falling) {
    orderWaitNanos = 0;
    if (openBy.isPresent()) {
      openBy = OptionalLong.empty();
      CompletableFuture<Boolean> ended = waitEnd;
      falling.whenComplete((any, thrown) -> ended.complete(true));
    }
  }

  private String lose(TransportException cause) {
    deadline = OptionalLong.empty();
    switches.releaseAll();
    endWait(CompletableFuture.completedFuture(true));
    return String.valueOf(cause.getMessage());
  }

  /**
   * For an external watchdog, after a cycle that ran to its end. For the pack's reader. A line that
   * is lost may have kept its level, so the watchdog is then left to open it.
   */
  public void beat(OutputSettings settings, long periodNanos) {
    if (lost.isPresent() || driveFailure.isPresent()) {
      return;
    }
    openIfOverdue();
    List<String> lines = heartbeatLines(settings);
    long began = clock.nanos();
    try {
      heartbeat.claim(lines);
      beat = !beat;
      heartbeat.note(beat ? Set.copyOf(lines) : Set.of());
      heartbeat.drive(lines);
      heartbeatLost = Optional.empty();
      beatDueNanos =
          began
              + Math.round(
                  Math.max(BEAT_SHARE * settings.watchdogNanos(), BEAT_PERIODS * periodNanos));
    } catch (TransportException e) {
      heartbeat.releaseAll();
      heartbeatLost = Optional.of(String.valueOf(e.getMessage()));
    }
  }

  private static List<String> heartbeatLines(OutputSettings settings) {
    return settings.heartbeat().isEmpty() ? List.of() : List.of(settings.heartbeat());
  }

  /**
   * Opens everything, from any thread, and waits briefly for the lines.
   *
   * @param why the fault that the next cycle must raise, if it would not know by itself
   */
  public void open(Optional<ActiveFault> why) {
    calls.await(startOpening(why), TimedCalls.PATIENCE_SECONDS);
  }

  /**
   * Opens everything on an operator's order: at once, or within the wait that the last cycle has
   * allowed. It returns at once.
   */
  public CompletableFuture<?> startOpeningOnOrder() {
    kept.noteOrder();
    synchronized (this) {
      if (watching && orderWaitNanos > 0) {
        beginWait(clock.nanos() + orderWaitNanos);
        deadlineWatch.wake();
        return waitEnd;
      }
    }
    return startOpening(Optional.empty());
  }

  /** Waits for what {@link #startOpeningOnOrder} has returned, briefly beyond its wait. */
  public void awaitFall(CompletableFuture<?> falling) {
    long nanos = clock.nanos();
    double left = Clock.toSeconds(Math.max(0, openBy.orElse(nanos) - nanos));
    calls.await(falling, left + TimedCalls.PATIENCE_SECONDS);
  }

  /** Opens everything without waiting for any line. */
  private CompletableFuture<?> startOpening(Optional<ActiveFault> why) {
    boolean wasClosed;
    CompletableFuture<?> falling;
    synchronized (this) {
      wasClosed = deadline.isPresent();
      openings++;
      fallen = true;
      stop = why.isPresent() ? why : stop;
      deadline = OptionalLong.empty();
      falling = want(Set.of(), Set.of());
      endWait(falling);
    }
    if (wasClosed && why.isPresent()) {
      log.write(
          Level.TRIP, pack + ": the outputs are opened: " + why.get().fault().message(), null);
    }
    return falling;
  }

  /**
   * Starts the job that watches the deadline. Without it, only the next cycle notices an expiry.
   */
  public void startWatching() {
    watching = true;
  }

  private OptionalLong watch(Job job) {
    openIfOverdue();
    OptionalLong due = deadline;
    if (due.isEmpty()) {
      return due;
    }
    long next = sooner(due.getAsLong(), openBy.orElse(due.getAsLong()));
    return OptionalLong.of(gated ? sooner(next, beatDueNanos) : next);
  }

  private static long sooner(long nanos, long otherNanos) {
    return otherNanos - nanos < 0 ? otherNanos : nanos;
  }

  private void openIfOverdue() {
    OptionalLong due = deadline;
    if (due.isPresent() && clock.nanos() - due.getAsLong() >= 0) {
      open(overdue);
    } else if (isWaitOver()) {
      open(Optional.empty());
    } else if (due.isPresent() && isBeatOverdue()) {
      // Otherwise the next beat would close the main contactor again, without a precharge.
      open(Optional.empty());
    }
  }

  private boolean isWaitOver() {
    OptionalLong end = openBy;
    return end.isPresent() && clock.nanos() - end.getAsLong() >= 0;
  }

  private boolean isBeatOverdue() {
    return gated && clock.nanos() - beatDueNanos >= 0;
  }

  /** Frees the lines for good. That opens all but the switches that keep their state. */
  public void close() {
    closed = true;
    deadlineWatch.stop();
    switches.close();
    endWait(CompletableFuture.completedFuture(true));
    heartbeat.close();
    for (KeptLine line : kept.close()) {
      log.write(Level.WARNING, pack + ": it stops while " + line.notBlocked(), null);
    }
  }
}
