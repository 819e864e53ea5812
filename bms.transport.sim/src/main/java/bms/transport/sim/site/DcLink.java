package bms.transport.sim.site;

import bms.transport.sim.site.config.SiteSettings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Parallel strings and a capacitor. Behind a closed main path the capacitor settles within
 * milliseconds, so it counts only while it is precharged or left alone.
 */
final class DcLink {
  /** The inverter empties the link once every contactor is open. */
  private static final double BLEED_SECONDS = 2;

  private static final double LONGEST_STEP_SECONDS = 1;
  private static final double SHORTEST_STEP_SECONDS = 0.01;

  private final SiteSettings settings;
  private final List<Branch> branches = new ArrayList<>();
  private final List<WiredStack> stacks = new ArrayList<>();
  private boolean takesCharge;
  private boolean givesDischarge;
  private boolean shorted;
  private double volts;

  DcLink(SiteSettings settings) {
    this.settings = settings;
  }

  /** In the order of their names. */
  List<Branch> branches() {
    return branches;
  }

  /** The stacks of all strings. */
  List<WiredStack> stacks() {
    return stacks;
  }

  /**
   * Connects a stack, and returns its string. The link takes over the voltage of the stack's own
   * link if that is higher, so that an edit does not spoil a precharge.
   */
  Branch add(WiredStack stack, double ownLinkVolts) {
    if (branches.stream().noneMatch(it -> it.isPlaceOf(stack.name))) {
      branches.add(new Branch(settings, settings.stringOf(stack.name)));
      branches.sort(Comparator.comparing(it -> it.name));
    }
    Branch branch =
        branches.stream().filter(it -> it.isPlaceOf(stack.name)).findAny().orElseThrow();
    branch.stacks.add(stack);
    branch.stacks.sort(Comparator.comparing(it -> it.name));
    branch.update();
    stacks.add(stack);
    stacks.sort(Comparator.comparing(it -> it.name));
    volts = Math.max(volts, ownLinkVolts);
    return branch;
  }

  void remove(WiredStack stack) {
    stacks.remove(stack);
    branches.forEach(branch -> branch.stacks.remove(stack));
    branches.removeIf(branch -> branch.stacks.isEmpty());
  }

  double volts() {
    return volts;
  }

  /** Whether the inverter can charge, or discharge, any string. */
  boolean conducts(boolean charge) {
    return !shorted && (charge ? takesCharge : givesDischarge);
  }

  /** Whether a string's main path decides its voltage. */
  boolean isHeld() {
    return conducts(true) || conducts(false);
  }

  /**
   * The voltage for converting power to current: the link's, or the highest string's while no
   * string is connected.
   */
  double workingVolts() {
    double working = volts;
    if (!isHeld()) {
      for (Branch branch : branches) {
        working = Math.max(working, branch.sourceVolts());
      }
    }
    return Math.max(1, working);
  }

  /** What all strings would take at this voltage. It never falls as the voltage rises. */
  double amperesAt(double linkVolts) {
    double sum = 0;
    for (Branch branch : branches) {
      sum += branch.amperesAt(linkVolts);
    }
    return sum;
  }

  /**
   * A step within every string's time constant cannot overshoot, however steep the cells' curve.
   */
  double longestStepSeconds() {
    double seconds = LONGEST_STEP_SECONDS;
    for (Branch branch : branches) {
      seconds = Math.min(seconds, branch.ohms() * branch.leastFarads());
    }
    return Math.max(SHORTEST_STEP_SECONDS, seconds);
  }

  /** Takes up the present state of all cells and switches. {@link #carry} must follow. */
  void update() {
    takesCharge = false;
    givesDischarge = false;
    shorted = false;
    for (Branch branch : branches) {
      branch.update();
      takesCharge |= branch.conducts(true);
      givesDischarge |= branch.conducts(false);
      shorted |= branch.shortsTheLink();
    }
  }

  /** Shares out the inverter's current of this instant. */
  void carry(double amperes) {
    if (shorted) {
      volts = 0;
    } else if (isHeld()) {
      volts = voltsFor(amperes);
    }
    for (Branch branch : branches) {
      branch.carry(share(branch, volts));
    }
  }

  /**
   * Lets a mean current flow for a step that ends at this time. Returns the cells' loss in watts.
   */
  double pass(double amperes, double seconds, long toNanos, double celsius) {
    double meanVolts = shorted ? 0 : isHeld() ? voltsFor(amperes) : chargeCapacitor(seconds);
    double watts = 0;
    for (Branch branch : branches) {
      watts += branch.pass(share(branch, meanVolts), seconds, toNanos, celsius);
    }
    return watts;
  }

  private double share(Branch branch, double linkVolts) {
    return shorted && branch.conducts(false) ? branch.shortAmperes() : branch.amperesAt(linkVolts);
  }

  /** Inverts {@link #amperesAt}, which is straight between the strings' source voltages. */
  private double voltsFor(double amperes) {
    double below = Double.NEGATIVE_INFINITY;
    double lowest = Double.POSITIVE_INFINITY;
    for (Branch branch : branches) {
      double source = branch.sourceVolts();
      if (branch.siemens(true) + branch.siemens(false) > 0) {
        lowest = Math.min(lowest, source);
        below = source > below && amperesAt(source) <= amperes ? source : below;
      }
    }
    double siemens = 0;
    for (Branch branch : branches) {
      siemens += branch.siemens(branch.sourceVolts() <= below);
    }
    double corner = Math.max(below, lowest);
    return siemens == 0 ? corner : corner + (amperes - amperesAt(corner)) / siemens;
  }

  /** The exact solution through the precharge resistors. Returns the step's mean voltage. */
  private double chargeCapacitor(double seconds) {
    double siemens = 0;
    for (Branch branch : branches) {
      siemens += branch.siemens(false);
    }
    double gap = siemens == 0 ? -volts : -amperesAt(volts) / siemens;
    double constants = seconds / (siemens == 0 ? BLEED_SECONDS : settings.linkFarads() / siemens);
    double closed = -Math.expm1(-constants);
    double mean = volts + gap * (1 - closed / constants);
    volts += gap * closed;
    return mean;
  }
}
