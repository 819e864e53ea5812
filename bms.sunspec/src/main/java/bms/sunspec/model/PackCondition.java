package bms.sunspec.model;

import bms.api.Fault;
import bms.api.Flow;
import bms.api.Level;
import bms.api.pack.Charging;
import bms.api.pack.Connection;
import bms.api.pack.FaultCategory;
import bms.api.pack.Snapshot;

/** A pack's state and faults in SunSpec's numbers. */
public final class PackCondition {
  /** The bits of Evt1 in model 802 that a category's trip and its warning set. */
  private record EventBits(int trip, int warning) {}

  private final Snapshot pack;

  public PackCondition(Snapshot pack) {
    this.pack = pack;
  }

  int events() {
    int bits = 0;
    for (Snapshot string : SnapshotValues.strings(pack)) {
      bits |= string.state() == Snapshot.State.OFFLINE ? 1 : 0;
      for (Fault fault : string.faults()) {
        if (fault.level() != Level.INFO) {
          EventBits pair = bitsOf(string.category(fault));
          bits |= 1 << (fault.level() == Level.TRIP ? pair.trip() : pair.warning());
        }
      }
    }
    return bits;
  }

  private static EventBits bitsOf(FaultCategory category) {
    return switch (category) {
      case COMMUNICATION -> new EventBits(0, 0);
      case OVERTEMPERATURE -> new EventBits(1, 2);
      case UNDERTEMPERATURE -> new EventBits(3, 4);
      case CHARGE_OVERCURRENT -> new EventBits(5, 6);
      case DISCHARGE_OVERCURRENT -> new EventBits(7, 8);
      case OVERVOLTAGE -> new EventBits(9, 10);
      case UNDERVOLTAGE -> new EventBits(11, 12);
      case CELL_IMBALANCE -> new EventBits(25, 17);
      case CONTACTOR -> new EventBits(20, 20);
      // A precharge that will be tried again is no contactor error yet.
      case PRECHARGE -> new EventBits(20, 26);
      case CONFIGURATION -> new EventBits(28, 29);
      default -> new EventBits(25, 26);
    };
  }

  /** Our own bits. */
  int vendorEvents(boolean controllerLost) {
    return (pack.mayCharge() ? 0 : 1)
        | (pack.mayDischarge() ? 0 : 2)
        | (pack.latches().isEmpty() ? 0 : 4)
        | (controllerLost ? 8 : 0)
        | (pack.simulated() ? 16 : 0)
        | (hasGuard(Level.TRIP) ? 32 : 0)
        | (hasGuard(Level.WARNING) ? 64 : 0)
        | (pack.charging().requested() ? 128 : 0)
        | (pack.charging().fullChargeDue() ? 256 : 0)
        | pack.charging().stage().map(PackCondition::bitOf).orElse(0);
  }

  private static int bitOf(Charging.Stage stage) {
    return switch (stage) {
      case BULK -> 512;
      case ABSORPTION -> 1024;
      case FLOAT -> 2048;
    };
  }

  private boolean hasGuard(Level level) {
    return SnapshotValues.strings(pack).stream()
        .anyMatch(
            string ->
                string.faults().stream()
                    .anyMatch(
                        it -> it.level() == level && string.category(it) == FaultCategory.GUARD));
  }

  /** By an operator or a controller. */
  public boolean isDisconnected() {
    return SnapshotValues.strings(pack).stream()
        .allMatch(string -> has(string, FaultCategory.DISCONNECTED, Level.INFO));
  }

  /** Whether the pack has disconnected itself, as after an edit that took away one of its lines. */
  public boolean hasDisconnectedItself() {
    return has(pack, FaultCategory.DISCONNECTED, Level.WARNING);
  }

  private static boolean has(Snapshot string, FaultCategory category, Level least) {
    return string.faults().stream()
        .anyMatch(
            fault -> string.category(fault) == category && fault.level().compareTo(least) >= 0);
  }

  /** Whether it is connected, or on its way there, as far as anybody has asked. */
  public boolean isWanted() {
    return !isDisconnected() && pack.connection() != Connection.OPEN;
  }

  public boolean isTripped() {
    return pack.state() == Snapshot.State.FAULT || pack.state() == Snapshot.State.OFFLINE;
  }

  /** Whether a fault stops a direction, as a full or a cold pack's does without a trip. */
  public boolean hasBarredDirection() {
    return pack.faults().stream()
        .anyMatch(
            fault ->
                fault.stops() != Flow.NONE && pack.category(fault) != FaultCategory.DISCONNECTED);
  }

  /**
   * A pack without outputs counts as connected while it is read. A pack that does not run shows no
   * outputs either, and is not connected.
   */
  boolean isConnected() {
    boolean read =
        pack.state() != Snapshot.State.OFFLINE && pack.state() != Snapshot.State.STARTING;
    return pack.connection() == Connection.CLOSED
        || (pack.connection() == Connection.NONE && read && !isDisconnected());
  }

  /** 1 disconnected, 2 initialising, 3 connected, 99 fault. */
  int state() {
    if (isTripped()) {
      return 99;
    } else if (!isWanted()) {
      return 1;
    }
    return isConnected() && pack.state() != Snapshot.State.STARTING ? 3 : 2;
  }

  /** 1 off, 2 empty, 3 discharging, 4 charging, 5 full, 6 holding. */
  double chargeState() {
    double amperes = SnapshotValues.amperes(pack);
    double soc = pack.reading().socPercent().orNaN();
    double rest = SnapshotValues.either(pack.ratings().restAmperes().orNaN(), 0);
    if (Double.isNaN(amperes)) {
      return Double.NaN;
    } else if (Math.abs(amperes) > rest) {
      return amperes > 0 ? 3 : 4;
    }
    boolean full = pack.charging().stage().map(Charging.Stage.FLOAT::equals).orElse(soc >= 99.5);
    return !isConnected() ? 1 : soc <= 0.5 ? 2 : full ? 5 : 6;
  }

  /** Bit 0 enabled, bit 1 its contactor closed. */
  int stringStatus() {
    return (isDisconnected() ? 0 : 1) | (isConnected() ? 2 : 0);
  }

  /** 0 none, 4 not enabled, 6 contactor, 7 precharge, 8 a fault of the string. */
  int connectionFailure() {
    if (has(pack, FaultCategory.CONTACTOR, Level.WARNING)) {
      return 6;
    } else if (has(pack, FaultCategory.PRECHARGE, Level.TRIP)) {
      return 7;
    }
    return isConnected() ? 0 : isDisconnected() ? 4 : isTripped() ? 8 : 0;
  }

  /** 0 none, 1 a fault, 3 an order from outside. */
  int disabledBy() {
    return isDisconnected() ? 3 : isTripped() ? 1 : 0;
  }

  double contactors() {
    return pack.connection() == Connection.NONE
        ? Double.NaN
        : pack.connection() == Connection.CLOSED ? 1 : 0;
  }
}
