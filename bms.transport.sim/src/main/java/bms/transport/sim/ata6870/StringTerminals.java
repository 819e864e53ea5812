package bms.transport.sim.ata6870;

import bms.transport.sim.cells.CellString;
import bms.transport.sim.world.SimulatedWorld;

/**
 * The power side of a stack, for the site that it is wired to. Use it under that site's lock. Times
 * are those of the stack.
 */
public final class StringTerminals {
  /** Chips that nobody talks to still bleed their cells, power down and brown out. */
  private static final long LONGEST_CHIP_LAG_NANOS = 10_000_000_000L;

  private final SimulatedWorld world;
  private final CellString battery;
  private final Chain chain;
  private final Switchgear switchgear;
  private final BreachDetector breachDetector;

  StringTerminals(
      SimulatedWorld world, CellString battery, Chain chain, BreachDetector breachDetector) {
    this.world = world;
    this.battery = battery;
    this.chain = chain;
    this.switchgear = chain.switchgear();
    this.breachDetector = breachDetector;
  }

  public SimulatedWorld world() {
    return world;
  }

  public CellString cells() {
    return battery;
  }

  /** Brings the stack up to now, and returns the voltage of its own link. */
  public double catchUp() {
    return world.get(() -> chain.switchState().linkVolts());
  }

  /** Connects the string to the link. The stack's world must have joined the site's before. */
  public void connect(SharedLink link) {
    switchgear.share(chain.nanos(), link);
    battery.share(link);
  }

  /** Gives the stack back its own link, load and lock. */
  public void disconnect() {
    switchgear.share(chain.nanos(), null);
    battery.share(null);
    world.leave();
  }

  /** Whether the main path lets a charging, or a discharging, current through. */
  public boolean conducts(boolean charge) {
    return switchgear.conducts(charge);
  }

  public boolean isPrecharging() {
    return switchgear.isPrecharging();
  }

  public boolean shortsTheLink() {
    return switchgear.isShorted();
  }

  /** What it delivers into a shorted link; negative. */
  public double shortAmperes() {
    return switchgear.shortAmperes();
  }

  /** When a contactor next moves. */
  public long dueNanos() {
    return switchgear.dueNanos();
  }

  /** Moves the contactors that are due. */
  public void moveSwitches(long nanos) {
    switchgear.advanceTo(nanos);
  }

  /** Advances the chips if they lag by 10 s or a power change is due, but never past the clock. */
  public void advanceIdleChips(long nanos) {
    if (nanos - chain.nanos() >= LONGEST_CHIP_LAG_NANOS || nanos >= chain.power().dueNanos()) {
      chain.advanceTo(Math.min(nanos, world.nanos()));
    }
  }

  public void record(Breach breach) {
    breachDetector.add(breach);
  }
}
