package bms.core.state;

import bms.core.fault.FaultTable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The records of a pack's devices. Each holds a copy of all that keeps the pack open, for whichever
 * pack takes that device over.
 */
final class DeviceRecords {
  private static final String SEPARATOR = ", ";

  /** The number of an open wire that only a test of every wire can show sound. */
  private static final int ANY_CELL = 0;

  final List<String> names;
  final List<StateRecord> records;

  private final String pack;

  /** A device's record as it was read, and the one that tells what its last pack had. */
  private record Found(StateRecord record, SavedState ofDevice, SavedState last) {}

  DeviceRecords(String pack, List<String> names) {
    this.pack = pack;
    this.names = names;
    records = names.stream().map(StateRecord::ofDevice).toList();
  }

  /** They are all read together. */
  boolean isRead() {
    return records.isEmpty() || records.get(0).isRead();
  }

  /**
   * The names to read: each device's record, and then the record of any other pack with that
   * device's name.
   */
  List<String> toRead() {
    List<String> all = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      all.add(records.get(i).name);
      if (!names.get(i).equals(pack)) {
        all.add(StateRecord.ofPack(names.get(i)).name);
      }
    }
    return all;
  }

  /**
   * Takes on what keeps any of the devices open.
   *
   * @param read as {@link #toRead} names them
   * @param asRead whether the pack's holds are still just those that it read at its start
   */
  void takeOver(List<SavedState> read, SavedState own, BatterySlot slot, boolean asRead) {
    List<String> had = List.of(own.partner.split(SEPARATOR, -1));
    List<Found> found = sort(read, own);
    if (asRead
        && had.equals(names)
        && found.stream().allMatch(it -> hadAnotherPack(it.ofDevice()))) {
      // That pack took these over, and an operator may have ended them there.
      own.latches.keySet().retainAll(Set.of(FaultTable.SAVED_STATE.key()));
      own.openWires.clear();
      own.removedKeys.clear();
      own.disconnected = false;
    } else if (!had.equals(names) && !own.partner.isEmpty()) {
      slot.leftWithTheDevice();
      if (had.size() > 1 || isSeries()) {
        forgetCellNumbers(own.openWires);
      }
    }
    boolean knowsItsWires = isSeries() && had.equals(names) && !own.openWires.isEmpty();
    for (Found each : found) {
      for (SavedState other : List.of(each.ofDevice(), each.last())) {
        if (knowsItsWires && other.partner.equals(pack)) {
          other.openWires.clear();
        } else if (isSeries()) {
          forgetCellNumbers(other.openWires);
        }
        own.holdOpenLike(other);
      }
      own.wiredKeys.addAll(hadAnotherPack(each.ofDevice()) ? each.ofDevice().wiredKeys : Set.of());
      if (!isSeries()) {
        slot.remember(each.last().lastBattery);
      }
      each.record().take(each.ofDevice());
    }
    own.partner = String.join(SEPARATOR, names);
  }

  /**
   * Release 0.1.0 wrote no record for a device and named none in a pack's, so for a pack without a
   * file the pack that is called like the device counts as its last.
   */
  private List<Found> sort(List<SavedState> read, SavedState own) {
    List<Found> found = new ArrayList<>();
    Iterator<SavedState> next = read.iterator();
    for (int i = 0; i < names.size(); i++) {
      SavedState ofDevice = next.next();
      SavedState namesake = names.get(i).equals(pack) ? ofDevice : next.next();
      boolean released = !own.stored && !ofDevice.stored && namesake.partner.isEmpty();
      found.add(new Found(records.get(i), ofDevice, released ? namesake : ofDevice));
    }
    return found;
  }

  private boolean hadAnotherPack(SavedState ofDevice) {
    return !ofDevice.partner.isEmpty() && !ofDevice.partner.equals(pack);
  }

  boolean isSeries() {
    return names.size() > 1;
  }

  /** In another order of devices a number means another cell, whose test would prove nothing. */
  static void forgetCellNumbers(Map<Integer, String> openWires) {
    openWires.values().stream()
        .findFirst()
        .ifPresent(
            message -> {
              openWires.clear();
              openWires.put(ANY_CELL, message);
            });
  }
}
