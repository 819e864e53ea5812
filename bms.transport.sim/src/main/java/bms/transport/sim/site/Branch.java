package bms.transport.sim.site;

import bms.transport.sim.site.config.SiteSettings;
import java.util.ArrayList;
import java.util.List;

/**
 * One string on the link: a source behind its resistance, its cables and its switches. It is one
 * stack or several in series, and conducts only while all of them are there and conduct.
 */
final class Branch {
  final String name;

  /** The stacks that are connected now. */
  final List<WiredStack> stacks = new ArrayList<>();

  private final List<String> members;
  private final SiteSettings settings;
  private double sourceVolts;
  private double cellOhms;
  private double leastFarads;
  private boolean takesCharge;
  private boolean givesDischarge;
  private double chargeSiemens;
  private double dischargeSiemens;
  private double amperes;

  Branch(SiteSettings settings, List<String> members) {
    this.settings = settings;
    this.members = members;
    name = String.join("+", members);
  }

  boolean isPlaceOf(String stack) {
    return members.contains(stack);
  }

  /** Takes up the present state of its cells and switches. */
  void update() {
    sourceVolts = 0;
    cellOhms = 0;
    double elastance = 0;
    boolean precharging = stacks.size() == members.size();
    takesCharge = precharging;
    givesDischarge = precharging;
    for (WiredStack stack : stacks) {
      sourceVolts += stack.cells.sourceVolts();
      cellOhms += stack.cells.seriesOhms();
      elastance += 1 / stack.cells.leastFarads();
      takesCharge &= stack.terminals.conducts(true);
      givesDischarge &= stack.terminals.conducts(false);
      precharging &= stack.terminals.isPrecharging() || stack.terminals.conducts(false);
    }
    leastFarads = 1 / elastance;
    double open = precharging && !givesDischarge ? 1 / (ohms() + settings.prechargeOhms()) : 0;
    chargeSiemens = takesCharge ? 1 / ohms() : open;
    dischargeSiemens = givesDischarge ? 1 / ohms() : open;
  }

  /** Its voltage if the current stopped now. */
  double sourceVolts() {
    return sourceVolts;
  }

  double ohms() {
    return cellOhms + settings.cableOhms();
  }

  /** The string's smallest capacitance, where its cells' curve is steepest. */
  double leastFarads() {
    return leastFarads;
  }

  /** Whether its main path lets a charging, or a discharging, current through. */
  boolean conducts(boolean charge) {
    return charge ? takesCharge : givesDischarge;
  }

  boolean shortsTheLink() {
    for (WiredStack stack : stacks) {
      if (stack.terminals.shortsTheLink()) {
        return true;
      }
    }
    return false;
  }

  /** What it delivers into a shorted link; negative. */
  double shortAmperes() {
    return stacks.get(0).terminals.shortAmperes();
  }

  double siemens(boolean charge) {
    return charge ? chargeSiemens : dischargeSiemens;
  }

  double amperesAt(double linkVolts) {
    double difference = linkVolts - sourceVolts;
    return difference * siemens(difference > 0);
  }

  double amperes() {
    return amperes;
  }

  void carry(double value) {
    // Adding zero turns the -0.0 of an open string into 0.0.
    amperes = value + 0.0;
    for (WiredStack stack : stacks) {
      stack.cells.carry(amperes);
    }
  }

  /** Lets a mean current flow until this time of the site. Returns the cells' loss in watts. */
  double pass(double meanAmperes, double seconds, long toNanos, double celsius) {
    for (WiredStack stack : stacks) {
      stack.cells.pass(meanAmperes, seconds, toNanos + stack.leadNanos, celsius);
    }
    return meanAmperes * meanAmperes * cellOhms;
  }
}
