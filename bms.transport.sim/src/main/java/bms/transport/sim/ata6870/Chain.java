package bms.transport.sim.ata6870;

import bms.transport.sim.ata6870.StackFault.Kind;
import bms.transport.sim.ata6870.config.StackSettings;
import bms.transport.sim.cells.CellString;
import bms.transport.sim.world.StateArchive;

/** The chips on their cells: time, supply, and how far up the signals get. */
final class Chain {
  /** Table 7-2. */
  private static final double LEAST_SUPPLY_VOLTS = 6.9;

  /** A chip that browns out stops draining its cells, so long idle times go by in steps. */
  private static final long LONGEST_STEP_NANOS = 10_000_000_000L;

  private final CellString battery;
  private final ActiveFaults faults;
  private final BreachDetector breachDetector;
  private final Watchdog watchdog;
  private final PowerDownPin power;
  private final Switchgear switchgear;
  private final Chip[] chips;
  private boolean benchSupply;
  private long nanos;
  private long checkedRevision = -1;

  Chain(
      StackSettings settings,
      CellString battery,
      ActiveFaults faults,
      BreachDetector breachDetector,
      Watchdog watchdog) {
    this.watchdog = watchdog;
    this.battery = battery;
    this.faults = faults;
    this.breachDetector = breachDetector;
    power = new PowerDownPin(!settings.powerLine());
    switchgear = new Switchgear(settings, battery, faults, breachDetector);
    chips = new Chip[settings.chips()];
    int firstCell = 1;
    for (int i = 0; i < chips.length; i++) {
      String inputs = settings.inputs().get(i);
      chips[i] =
          new Chip(
              settings, i + 1, new SenseCircuit(battery, firstCell, inputs, settings.bleedOhms()));
      // Where PD_N is tied high, the reset is over by time zero.
      chips[i].reset(-Chip.RESET_NANOS, isSupplied(chips[i]));
      firstCell += inputs.length();
    }
  }

  int size() {
    return chips.length;
  }

  Chip chip(int number) {
    if (number < 1 || number > size()) {
      throw new IllegalArgumentException("there is no chip " + number + " among " + size());
    }
    return chips[number - 1];
  }

  PowerDownPin power() {
    return power;
  }

  Switchgear switchgear() {
    return switchgear;
  }

  SwitchState switchState() {
    battery.advanceTo(nanos);
    SharedLink shared = switchgear.shared();
    if (shared != null && !switchgear.isPathClosed()) {
      // A precharge is too quick for a link that is only nearly up to date.
      shared.advanceTo(nanos);
    }
    return switchgear.state(nanos);
  }

  /** The time that it has reached. During a transfer this is ahead of the clock. */
  long nanos() {
    return nanos;
  }

  void advanceTo(long toNanos) {
    while (nanos < toNanos) {
      long dueNanos =
          Math.min(watchdog.dueNanos(), Math.min(power.dueNanos(), switchgear.dueNanos()));
      nanos = Math.min(Math.min(toNanos, nanos + LONGEST_STEP_NANOS), dueNanos);
      for (Chip chip : chips) {
        chip.advanceTo(nanos);
      }
      battery.keepUp(nanos);
      if (nanos == switchgear.dueNanos()) {
        moveSwitches();
      }
      if (watchdog.advanceTo(nanos)) {
        // The host does not know that its chips are losing their power.
        breachDetector.excuse();
      }
      boolean switched = power.advanceTo(nanos);
      if (switched || checkedRevision != battery.revision()) {
        checkSupplies(switched);
      }
    }
  }

  /** When IRQ could next rise by itself. */
  long dueNanos() {
    long due = Long.MAX_VALUE;
    for (Chip chip : chips) {
      due = Math.min(due, chip.dueNanos());
    }
    return due;
  }

  /** How many chips the host can talk to. Each passes the signals on to the next (7.6.2). */
  int reach() {
    int reach = 0;
    while (reach < size() && chips[reach].isReady(nanos) && !faults.has(Kind.BROKEN_CHAIN, reach)) {
      reach++;
    }
    return reach;
  }

  /** Each chip sends its own request first, then those from above (figure 7-17). */
  int irqWord(int reach) {
    int word = 0;
    for (int i = reach - 1; i >= 0; i--) {
      word = (word >> 1) | (chips[i].interrupts() ? 0x8000 : 0);
    }
    return word;
  }

  boolean irqLevel() {
    return faults.has(Kind.IRQ_HIGH) || (!faults.has(Kind.IRQ_LOW) && irqWord(reach()) != 0);
  }

  /** Resets a chip without the host's knowledge. */
  void upset(int number) {
    chip(number).reset(nanos, chip(number).isPowered());
    breachDetector.excuse();
  }

  /** Follows a change to the cells, the load or the faults. */
  void change(Runnable change) {
    battery.change(nanos, change);
    checkSupplies(false);
  }

  /** Passes the present faults on to the wires and sensors. */
  void applyFaults() {
    for (Chip chip : chips) {
      chip.applyFaults(nanos, faults.all());
    }
    faults.countFrames(0, this::upset);
    moveSwitches();
  }

  void keep(StateArchive archive) {
    nanos = archive.keep("nanos", nanos);
    power.keep(archive.section("power"));
    for (Chip chip : chips) {
      chip.keep(archive.section("chip" + chip.number()), nanos);
    }
    applyFaults();
  }

  private void moveSwitches() {
    battery.change(nanos, () -> switchgear.advanceTo(nanos));
  }

  private void checkSupplies(boolean switchedByHost) {
    checkedRevision = battery.revision();
    for (Chip chip : chips) {
      boolean supplied = isSupplied(chip);
      if (supplied != chip.isPowered()) {
        chip.reset(nanos, supplied);
        if (!switchedByHost) {
          breachDetector.excuse();
        }
      }
    }
  }

  /** From now on the chips run however low their cells are. */
  void useBenchSupply() {
    benchSupply = true;
  }

  private boolean isSupplied(Chip chip) {
    return power.isSupplying()
        && (benchSupply || chip.circuit().supplyVolts() >= LEAST_SUPPLY_VOLTS)
        && !faults.has(Kind.BROWN_OUT, chip.number());
  }
}
