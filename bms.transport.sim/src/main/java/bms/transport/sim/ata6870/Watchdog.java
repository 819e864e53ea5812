package bms.transport.sim.ata6870;

import bms.api.time.Clock;
import bms.api.time.Scheduler;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * A retriggerable monostable on the heartbeat, with an AND gate in each line that it guards. Any
 * edge keeps it going, and only a rising one starts it.
 */
final class Watchdog {
  /**
   * The time-out lasts at least this many steps of a simulation, which allow only one beat each.
   */
  private static final int LEAST_STEPS = 3;

  private final long timeoutNanos;
  private final Clock clock;
  private final List<Gate> gates = new ArrayList<>();
  private long dueNanos = Long.MAX_VALUE;
  private boolean running;

  private final class Gate implements Consumer<Boolean> {
    private final Consumer<Boolean> output;
    private boolean input;
    private boolean level;

    Gate(Consumer<Boolean> output) {
      this.output = output;
    }

    @Override
    public void accept(Boolean given) {
      input = given;
      follow();
    }

    void follow() {
      if (level != (input && running)) {
        level = !level;
        output.accept(level);
      }
    }
  }

  /** A time-out of zero stands for no watchdog: the gates then always pass their input. */
  Watchdog(double timeoutSeconds, Clock clock) {
    timeoutNanos = Clock.toNanos(timeoutSeconds);
    this.clock = clock;
    running = timeoutNanos == 0;
  }

  /** Adds a gate that drives this output, and returns the gate's input. */
  Consumer<Boolean> gate(Consumer<Boolean> output) {
    Gate gate = new Gate(output);
    gates.add(gate);
    return gate;
  }

  void beat(long now, boolean level) {
    if (running || level) {
      long step = clock instanceof Scheduler scheduler ? scheduler.shortestPeriodNanos() : 0;
      dueNanos = now + Math.max(timeoutNanos, LEAST_STEPS * step);
      setRunning(true);
    }
  }

  long dueNanos() {
    return dueNanos;
  }

  /** Returns whether it has just run out. */
  boolean advanceTo(long now) {
    boolean runsOut = now >= dueNanos;
    if (runsOut) {
      dueNanos = Long.MAX_VALUE;
      setRunning(false);
    }
    return runsOut;
  }

  private void setRunning(boolean now) {
    running = now;
    gates.forEach(Gate::follow);
  }
}
