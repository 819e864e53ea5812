package bms.core.protect;

import bms.api.Fault;
import bms.api.Flow;
import bms.api.Level;
import bms.api.Words;
import bms.api.protect.Guard;
import bms.api.protect.Guard.Finding;
import bms.api.protect.Guard.State;
import bms.api.time.Clock;
import bms.core.fault.ActiveFault;
import bms.core.fault.GuardRows;
import bms.core.measure.PluginAnswer;
import bms.core.measure.PluginAnswers.GuardReport;
import bms.core.measure.RawReadings;
import bms.core.state.PackState;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Applies one guard's delay, release and latch to its answers. */
final class GuardMonitor {
  private final String name;
  private final Debounce delay = new Debounce();
  private Guard.Rule rule = Guard.Rule.DEFAULT;

  /** The last finding. It holds while the guard is awaited, so that a delay keeps running. */
  private Finding finding = Finding.GOOD;

  /** Why the guard gave no answer in this cycle, if it is only awaited. */
  private String awaited = "it has not been asked yet";

  /**
   * Whether the guard has ever given a good or bad finding. Until then its parts may be starting.
   */
  private boolean seen;

  /** Whether the pack was in service without it, and so need not stop for its first answer. */
  private final boolean addedInService;

  private final long firstNanos;
  private boolean current;
  private @Nullable ActiveFault raised;
  private long raisedNanos;

  GuardMonitor(String name, boolean addedInService, long nanos) {
    this.name = name;
    this.addedInService = addedInService;
    firstNanos = nanos;
  }

  /** For a cycle that could not ask the guard. Its fault stays, and this cycle allows no reset. */
  void skip() {
    current = false;
  }

  /** Takes a cycle's answer, and latches in the state what the rule says. */
  void follow(PluginAnswer<GuardReport> answer, RawReadings raw, PackState state, long nanos) {
    current = true;
    take(answer, nanos - firstNanos < raw.timing().staleNanos());
    boolean bad = finding.state() == State.BAD;
    if (delay.lasts(bad, nanos, Clock.toNanos(rule.delaySeconds()))
        || finding.state() == State.LOST) {
      raised = fault(rule.level(), rule.stops(), finding.message());
      raisedNanos = nanos;
      if (rule.latch() && seen) {
        state.latchPack(raised);
      }
    } else if (bad && rule.latch()) {
      state.markComingPackLatch(fault(Level.TRIP, rule.stops(), finding.message()), nanos);
    } else if (!isGood()) {
      raisedNanos = nanos;
    } else if (nanos - raisedNanos >= raw.settings().rules().releaseNanos()) {
      raised = null;
    }
  }

  private void take(PluginAnswer<GuardReport> answer, boolean starting) {
    GuardReport report = answer.value();
    awaited = report == null && !answer.lost() ? answer.trouble() : "";
    if (!awaited.isEmpty()) {
      return;
    }
    Finding now = report == null ? Finding.lost(answer.trouble()) : report.finding();
    rule = report == null ? rule : report.rule();
    seen |= now.state() != State.LOST;
    if (!seen && starting) {
      awaited = now.message().isEmpty() ? "it cannot tell" : now.message();
    } else {
      finding = now;
    }
  }

  /** The fault that stands, without any latch. */
  Optional<ActiveFault> standing() {
    Level early = rule.level() == Level.INFO ? Level.INFO : Level.WARNING;
    if (raised != null || isGood()) {
      return Optional.ofNullable(raised);
    } else if (finding.state() == State.BAD) {
      return Optional.of(fault(early, Flow.NONE, finding.message()));
    }
    return Optional.of(fault(early, seen || addedInService ? Flow.NONE : rule.stops(), awaited));
  }

  private ActiveFault fault(Level level, Flow stops, String message) {
    String text = message.isBlank() ? "the guard gives no reason" : Words.printable(message);
    Fault fault = new Fault(name, level, OptionalInt.empty(), text, stops, finding.value());
    return new ActiveFault(GuardRows.key(name), GuardRows.of(name, rule), fault, fault, 0);
  }

  private boolean isGood() {
    return awaited.isEmpty() && finding.state() == State.GOOD;
  }

  boolean isAwaited() {
    return !awaited.isEmpty();
  }

  /** Whether it may be about to stop this direction. */
  boolean threatens(Flow direction) {
    return !isGood() && rule.stops().includes(direction);
  }

  Optional<String> resetObstacle() {
    if (current && isGood()) {
      return Optional.empty();
    }
    return Optional.of(
        awaited.isEmpty() && finding.state() == State.BAD
            ? "its cause lasts"
            : "the guard cannot be seen");
  }

  /** Ends its fault without waiting for the release. */
  void reset() {
    raised = null;
    delay.clear();
  }
}
