package bms.core.state;

import bms.api.Fault;
import bms.api.Level;
import bms.api.pack.Finding;
import bms.api.pack.Totals;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** What is kept of one battery, pack or device across a restart. */
public final class SavedState {
  public static final String LATCHED = "; latched until reset";

  final Map<String, Fault> latches = new LinkedHashMap<>();

  /** The latching trips whose delay is running. They latch when they are read from a file. */
  final Map<String, Fault> coming = new TreeMap<>();

  /** What a driver said of each cell whose wire it found open. */
  final Map<Integer, String> openWires = new TreeMap<>();

  /** Whether the state was read from a file, and not started empty. */
  boolean stored;

  Totals totals = Totals.ZERO;
  boolean disconnected;

  /** The keys of the lines and sensors that the pack ran with. */
  final Set<String> wiredKeys = new TreeSet<>();

  /** The keys of lines and sensors that an edit has removed since the last connect. */
  final Set<String> removedKeys = new TreeSet<>();

  /** The identity of the battery that was last in this place; empty if it had none. */
  String lastBattery = "";

  /** For a pack the device that it last had, and for a device its last pack; empty if not known. */
  String partner = "";

  /** The bank whose {@code joinVolts} a string obeys, also while that does not run; else empty. */
  String bank = "";

  /** Its lines whose switches keep their state, and so may conduct while their driver is gone. */
  Set<String> keptLines = Set.of();

  /** Of a bank: by string, what it takes of a change of the current, relative to its capacity. */
  public final Map<String, Double> shareFactors = new TreeMap<>();

  /** The pack's reader reads it without the lock that guards the rest. */
  private volatile GaugeState gauge = GaugeState.none();

  public ChargeState charge = new ChargeState();
  public LifeState life = new LifeState();

  /** The oldest first. */
  public List<Finding> findings = List.of();

  public GaugeState gauge() {
    return gauge;
  }

  /** All that has been counted into the battery, less all that has left it. */
  public double netAh() {
    return totals.chargedAh() - totals.dischargedAh();
  }

  public void setGauge(GaugeState known) {
    gauge = known;
  }

  /** All that keeps a pack open stays. */
  public void forgetCells(Set<Integer> cells) {
    gauge = gauge.without(cells);
    findings = findings.stream().filter(it -> !cells.contains(it.cell())).toList();
  }

  /** All that keeps a pack open stays, and so a latch for a deep discharge is no new event. */
  public void forgetBattery() {
    boolean deeplyDischarged = life.deeplyDischarged;
    setGauge(GaugeState.none());
    findings = List.of();
    totals = Totals.ZERO;
    life = new LifeState();
    life.deeplyDischarged = deeplyDischarged;
  }

  /** Returns whether it is new. */
  public boolean latch(String key, Fault fault) {
    coming.remove(key);
    if (latches.containsKey(key)) {
      return false;
    }
    latches.put(
        key,
        new Fault(
            fault.kind(),
            Level.TRIP,
            fault.cell(),
            fault.message() + LATCHED,
            fault.stops(),
            fault.value()));
    return true;
  }

  public void disconnect() {
    disconnected = true;
  }

  /** A latch's message without the words that say so. */
  public static String unlatched(String message) {
    return message.replace(LATCHED, "");
  }

  /** Whether anything in it keeps a pack open. */
  boolean holdsOpen() {
    return disconnected
        || !removedKeys.isEmpty()
        || !latches.isEmpty()
        || !coming.isEmpty()
        || !openWires.isEmpty();
  }

  /** Adds all latches and other holds of the other state. */
  public void holdOpenLike(SavedState other) {
    other.latches.forEach(latches::putIfAbsent);
    other.openWires.forEach(openWires::putIfAbsent);
    disconnected |= other.disconnected;
    removedKeys.addAll(other.removedKeys);
    bank = bank.isEmpty() ? other.bank : bank;
    keptLines = keptLines.isEmpty() ? other.keptLines : keptLines;
  }
}
