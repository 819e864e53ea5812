package bms.core;

import bms.api.FailureException;
import bms.api.Fault;
import bms.api.Level;
import bms.api.Words;
import bms.api.pack.Totals;
import bms.core.config.PackSettings;
import bms.core.fault.ActiveFault;
import bms.core.measure.RawReadings;
import bms.core.protect.Protection;
import bms.core.state.SavedState;
import bms.core.switching.Switchgear;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;

/**
 * Judges an operator's requests on the latest cycle, between two cycles. The next shows the effect.
 */
public final class OperatorRequests {
  /** The origin of an order whose giver names none. */
  public static final String ANYONE = "an operator";

  private final Cycle cycle;
  private final String origin;
  private final Consumer<OperatorOrder> recorder;

  /**
   * Each order's event names the origin.
   *
   * @param recorder is told of each order before it is judged
   */
  public OperatorRequests(Cycle cycle, String origin, Consumer<OperatorOrder> recorder) {
    this.recorder = recorder;
    this.cycle = cycle;
    this.origin = origin;
  }

  private Cycle.LastRun latest() throws FailureException {
    if (cycle.latest == null) {
      throw new FailureException("the pack has not been read yet");
    }
    return cycle.latest;
  }

  private void requireGateway() throws FailureException {
    if (cycle.mode == PackMode.MONITOR_ONLY) {
      throw new FailureException(
          "a gateway that runs one command only monitors; use the shell, or 'serve'");
    }
  }

  private void requireAwake(PackSettings settings, long nanos) throws FailureException {
    if (cycle.sleepPolicy.rouse(settings, nanos)) {
      throw new FailureException(
          "its chips were down to spare the empty cells, and are waking; try again in a few"
              + " seconds");
    }
  }

  public List<Fault> reset(long nanos) throws FailureException {
    List<Fault> cleared = new ArrayList<>();
    reset(cleared, nanos);
    return cleared;
  }

  /** Fills the empty list with what it clears, also if another latch then makes it fail. */
  public void reset(List<Fault> cleared, long nanos) throws FailureException {
    recorder.accept(new OperatorOrder.Reset(nanos));
    CycleInput in = latest().input();
    requireAwake(in.raw().settings(), nanos);
    Protection protection = cycle.battery.protection;
    cleared.addAll(protection.resetFindings(in.measurements(), in.raw().abilities()));
    cycle.switchgear.resetFindings().ifPresent(cleared::add);
    List<String> refusals = new ArrayList<>();
    Set<String> ended = new HashSet<>();
    for (ActiveFault latch : cycle.state.latches()) {
      Optional<String> obstacle = cycle.resetObstacle(latch, in);
      if (obstacle.isPresent()) {
        refusals.add(
            "the cause of "
                + latch.fault().kind()
                + " lasts, or cannot be seen to be over ("
                + obstacle.get()
                + ")");
      } else {
        cycle.state.unlatch(latch.key());
        protection.reset(latch);
        cycle.guards.reset(latch);
        cycle.switchgear.noteOrder();
        if (Switchgear.raises(latch)) {
          cycle.switchgear.reset();
        }
        cleared.add(latch.fault());
        ended.add(latch.key());
      }
    }
    cleared.forEach(fault -> cycle.journal.tell("reset", fault.kind() + " was reset by " + origin));
    // A connect may follow before the next cycle.
    cycle.latest =
        new Cycle.LastRun(in, latest().verdict().without(it -> ended.contains(it.key())));
    if (!refusals.isEmpty()) {
      throw new FailureException("reset is refused: " + String.join("; ", refusals));
    }
  }

  public void connect(long nanos) throws FailureException {
    recorder.accept(new OperatorOrder.Connect(nanos));
    Cycle.LastRun now = latest();
    PackSettings settings = now.input().raw().settings();
    if (!settings.outputs().switches().isEmpty()) {
      requireGateway();
      requireAwake(settings, nanos);
    }
    if (!cycle.state.unread().isEmpty()) {
      throw new FailureException("it cannot connect before the disk has given its saved state");
    }
    cycle.switchgear.connect(now.input().measurements(), now.verdict().ifConnected());
    cycle.state.connect();
    cycle.journal.tell("connect", origin + " asked to connect");
  }

  public void disconnect() {
    recorder.accept(new OperatorOrder.Disconnect());
    cycle.switchgear.disconnect();
    cycle.wakeUp.stop();
    cycle.state.disconnect();
    cycle.journal.tell("disconnect", origin + " asked to disconnect");
  }

  public boolean isDisconnected() {
    return cycle.state.isDisconnectedByOperator();
  }

  public void balance(Set<Integer> cells, double seconds, long nanos) throws FailureException {
    recorder.accept(new OperatorOrder.Balance(cells, seconds, nanos));
    Cycle.LastRun now = latest();
    RawReadings raw = now.input().raw();
    requireGateway();
    cycle.balancer.order(
        cells,
        seconds,
        now.input().measurements(),
        now.verdict().ifConnected(),
        raw.abilities(),
        raw.settings(),
        nanos);
    cycle.journal.tell(
        "balance",
        (cells.isEmpty() ? "off" : "cells " + Words.ranges(cells))
            + " by hand, for "
            + Math.round(seconds)
            + " s, as "
            + origin
            + " asked");
  }

  public void balanceAutomatically() {
    recorder.accept(new OperatorOrder.BalanceAutomatically());
    cycle.balancer.automatic();
    cycle.journal.tell("balance", "back to its settings, as " + origin + " asked");
  }

  public String balancing() {
    return cycle.mode == PackMode.MONITOR_ONLY
        ? "not balancing: this gateway runs one command"
        : cycle.balancer.state();
  }

  /** Judges the request and notes it. The caller tells the gauge. */
  public void setSocPercent(double percent, boolean gaugeRuns) throws FailureException {
    recorder.accept(new OperatorOrder.SetSoc(percent, gaugeRuns));
    RawReadings raw = latest().input().raw();
    PackSettings settings = raw.settings();
    if (!(percent >= 0 && percent <= 100)) {
      throw new FailureException("a state of charge lies between 0 and 100 %");
    } else if (settings.gauge().isEmpty()
        && (settings.gaugeSetup().capacityAh().isEmpty() || raw.hasOwnGauge())) {
      throw new FailureException(
          "no gauge of ours runs on it; set gauge, or capacityAh, in " + settings.source());
    } else if (!gaugeRuns) {
      throw new FailureException("its gauge is not running now");
    }
    cycle.journal.tell(
        "soc-set",
        String.format(Locale.ROOT, "%s set the state of charge to %.1f %%", origin, percent));
  }

  /** The gauge forgets them with its next reading, which may come after a restart. */
  public void forgetCells(Set<Integer> cells) throws FailureException {
    recorder.accept(new OperatorOrder.ForgetCells(cells));
    SavedState battery = savedBattery();
    int count =
        Math.max(latest().input().measurements().cells(), battery.gauge().health().cells().size());
    if (cells.isEmpty()) {
      throw new FailureException("name the cells that were replaced");
    } else if (count == 0) {
      throw new FailureException("its cells are not known until its device has answered");
    }
    for (int cell : new TreeSet<>(cells)) {
      if (cell < 1 || cell > count) {
        throw new FailureException("there is no cell " + cell + " among its " + count);
      }
    }
    battery.forgetCells(cells);
    noteForgotten((cells.size() == 1 ? "cell " : "cells ") + Words.ranges(cells));
  }

  /** The event records the totals, since they are erased afterwards. */
  public void forgetBattery() throws FailureException {
    recorder.accept(new OperatorOrder.ForgetBattery());
    SavedState battery = savedBattery();
    Totals totals = cycle.state.totals();
    battery.forgetBattery();
    noteForgotten(
        String.format(
            Locale.ROOT,
            "the battery, which had taken %.1f Ah and given %.1f Ah",
            totals.chargedAh(),
            totals.dischargedAh()));
  }

  private SavedState savedBattery() throws FailureException {
    if (!cycle.state.unread().isEmpty()) {
      throw new FailureException("it cannot forget before the disk has given its saved state");
    }
    return cycle.state.battery();
  }

  private void noteForgotten(String what) {
    cycle.state.saveNow();
    cycle.journal.tell("forget", origin + " asked to forget " + what);
  }

  public void report(String kind, boolean warning, String message) {
    recorder.accept(new OperatorOrder.Report(kind, warning, message));
    cycle.journal.tell(Words.printable(kind), warning ? Level.WARNING : Level.INFO, message);
  }

  public void wakeUpCharge(double amperes, double seconds, long nanos) throws FailureException {
    recorder.accept(new OperatorOrder.WakeUp(amperes, seconds, nanos));
    Cycle.LastRun now = latest();
    RawReadings raw = now.input().raw();
    requireGateway();
    if (raw.settings().devices().size() > 1) {
      throw new FailureException(
          "devices in series are never charged unseen; take the silent one out of the string,"
              + " and wake it in a pack of its own");
    } else if (!raw.settings().outputs().main().isEmpty()) {
      throw new FailureException("contactors never close on a pack that is not seen");
    } else if (cycle.state.isDisconnected()) {
      throw new FailureException("it is disconnected");
    }
    cycle.wakeUp.start(
        amperes,
        seconds,
        now.input().measurements(),
        now.verdict(),
        raw.abilities(),
        raw.settings().rules(),
        nanos);
    cycle.journal.tell(
        "wake",
        String.format(
            Locale.ROOT,
            "%s asked for a wake-up charge of %s A for %.0f s",
            origin,
            amperes,
            seconds));
  }
}
