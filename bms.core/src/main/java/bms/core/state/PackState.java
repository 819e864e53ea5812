package bms.core.state;

import bms.api.Fault;
import bms.api.device.Reading;
import bms.api.pack.Totals;
import bms.api.time.Clock;
import bms.core.fault.ActiveFault;
import bms.core.fault.FaultTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What a pack remembers, in these records: its own, that of the removable battery in it, and copies
 * of all that keeps it open. The copies are stored under the names of its device and of its
 * switch's line, for a pack that takes either over. Whatever keeps the pack open is written at
 * once; counts and charge are written rarely, to spare flash storage.
 */
public final class PackState {
  private static final long ROUTINE_NANOS = Clock.toNanos(600);

  /** A mark outlasts its breach by this, so that a value at its level is not written each cycle. */
  private static final long MARK_NANOS = Clock.toNanos(0.5);

  private final String name;
  private final StateRecord pack;
  private final BatterySlot slot = new BatterySlot();
  private final Map<String, Long> markedNanos = new HashMap<>();
  private final Map<String, Map<String, String>> writes = new LinkedHashMap<>();
  private DeviceRecords devices;
  private @Nullable StateRecord line;
  private String lineName = "";

  /** Whether its holds are still just those that it read at its start. */
  private boolean asRead = true;

  private boolean urgent;
  private long savedNanos;

  public PackState(String name, long nanos) {
    this.name = name;
    pack = StateRecord.ofPack(name);
    devices = new DeviceRecords(name, List.of());
    savedNanos = nanos;
  }

  /**
   * Notes which devices and battery the pack has now.
   *
   * @param ownedDevices empty while one of them belongs to another pack
   */
  public void follow(
      List<String> ownedDevices, @Nullable Reading reading, boolean diskIsSound, long nanos) {
    if (!ownedDevices.equals(devices.names)) {
      clearMarks();
      save();
      devices = new DeviceRecords(name, ownedDevices);
    }
    if (reading != null && pack.isRead() && devices.isRead()) {
      slot.follow(reading, diskIsSound, writes, nanos);
      urgent |= !slot.identity().equals(pack.state.lastBattery);
      pack.state.lastBattery = slot.identity();
    }
  }

  /** Notes the line that carries its current; empty if it has none, or no device. */
  public void followLine(String switchLine) {
    if (!switchLine.equals(lineName)) {
      clearMarks();
      save();
      lineName = switchLine;
      line = switchLine.isEmpty() ? null : StateRecord.ofLine(switchLine);
    }
  }

  /** The names of the records that it waits for, to be given to {@link #take} together. */
  public List<String> unread() {
    if (!pack.isRead()) {
      return List.of(pack.name);
    } else if (!devices.isRead()) {
      return devices.toRead();
    } else if (line != null && !line.isRead()) {
      return List.of(line.name);
    }
    return slot.unread().map(List::of).orElse(List.of());
  }

  /** Takes the records that {@link #unread} names. */
  public void take(List<SavedState> read) {
    urgent = true;
    if (!pack.isRead()) {
      pack.take(read.get(0));
    } else if (!devices.isRead()) {
      devices.takeOver(read, pack.state, slot, asRead);
      asRead = false;
    } else if (line != null && !line.isRead()) {
      if (!read.get(0).partner.equals(name)) {
        if (devices.isSeries()) {
          DeviceRecords.forgetCellNumbers(read.get(0).openWires);
        }
        pack.state.holdOpenLike(read.get(0));
      }
      line.take(read.get(0));
    } else {
      slot.take(read.get(0));
    }
    if (!slot.identity().equals(pack.state.lastBattery)) {
      slot.remember(pack.state.lastBattery);
    }
  }

  /** Whether {@link #take} would find only a returning battery's file as this pack left it. */
  public boolean findsUnchanged(List<SavedState> read) {
    return pack.isRead()
        && devices.isRead()
        && (line == null || line.isRead())
        && slot.returnsUnchanged(read.get(0));
  }

  /** What {@link #take} does then. For a replay, which lacks the gauge's part of that file. */
  public void takeUnchanged() {
    urgent = true;
    slot.endRereading();
  }

  /** The battery's state, which is the pack's own unless the battery has an identity. */
  public SavedState battery() {
    return slot.record().orElse(pack).state;
  }

  /** How often a battery has come that is not the one that the pack last saw. */
  public int exchanges() {
    return slot.exchanges();
  }

  public Totals totals() {
    return battery().totals;
  }

  public void count(Totals flowed) {
    battery().totals = battery().totals.plus(flowed);
  }

  /** Has the records written with this cycle, and not at the next routine time. */
  public void saveNow() {
    urgent = true;
  }

  public void latchBattery(ActiveFault trip) {
    changed(battery().latch(trip.key(), trip.announced()));
  }

  public void latchPack(ActiveFault trip) {
    changed(pack.state.latch(trip.key(), trip.announced()));
  }

  public List<ActiveFault> latches() {
    if (pack.state.latches.isEmpty() && battery().latches.isEmpty()) {
      return List.of();
    }
    Map<String, ActiveFault> all = new LinkedHashMap<>();
    for (SavedState state : List.of(pack.state, battery())) {
      state.latches.forEach(
          (key, fault) ->
              all.put(key, new ActiveFault(key, FaultTable.ofLatch(key, fault), fault, fault, 0)));
    }
    return List.copyOf(all.values());
  }

  public void unlatch(String key) {
    pack.state.latches.remove(key);
    battery().latches.remove(key);
    changed(true);
  }

  /** Marks the latching trips whose delay runs, so that a gateway that dies now loses none. */
  public void markComingLatches(Map<String, Fault> trips, long nanos) {

    trips.forEach((key, trip) -> mark(battery(), key, trip, nanos));
    markedNanos.values().removeIf(last -> nanos - last >= MARK_NANOS);
    urgent |= battery().coming.keySet().retainAll(markedNanos.keySet());
    urgent |= pack.state.coming.keySet().retainAll(markedNanos.keySet());
  }

  /** Marks a coming latch that stays with the pack when its battery leaves. */
  public void markComingPackLatch(ActiveFault trip, long nanos) {
    mark(pack.state, trip.key(), trip.fault(), nanos);
  }

  private void mark(SavedState state, String key, Fault trip, long nanos) {
    markedNanos.put(key, nanos);
    if (!battery().latches.containsKey(key) && !pack.state.latches.containsKey(key)) {
      urgent |= state.coming.putIfAbsent(key, trip) == null;
    }
  }

  /** By cell, with what the driver said. */
  public Map<Integer, String> openWires() {
    if (pack.state.openWires.isEmpty() && battery().openWires.isEmpty()) {
      return Map.of();
    }
    Map<Integer, String> all = new TreeMap<>(pack.state.openWires);
    all.putAll(battery().openWires);
    return all;
  }

  public void openWire(int cell, String message) {
    changed(battery().openWires.put(cell, message) == null);
  }

  public void soundWire(int cell) {
    pack.state.openWires.remove(cell);
    battery().openWires.remove(cell);
    changed(true);
  }

  /** Disconnects the pack if it once ran with a line or a sensor that is not among these keys. */
  public void followWiring(Set<String> keys) {
    SavedState own = pack.state;
    if (unread().isEmpty() && !own.wiredKeys.equals(keys)) {
      own.wiredKeys.removeAll(keys);
      own.removedKeys.addAll(own.wiredKeys);

      own.wiredKeys.clear();
      own.wiredKeys.addAll(keys);
      urgent = true;
    }
  }

  /** The lines that were last known to keep their state. */
  public Set<String> keptLines() {
    return pack.state.keptLines;
  }

  public void followKeptLines(Set<String> lines) {
    if (unread().isEmpty() && !lines.equals(pack.state.keptLines)) {
      pack.state.keptLines = lines;
      urgent = true;
    }
  }

  /** The bank whose {@code joinVolts} it obeys; empty if there is none. */
  public String bank() {
    return pack.state.bank;
  }

  /** The pack may still be on a bus that no bank guards for it now, so it waits for a connect. */
  public void leaveBank() {
    if (!pack.state.bank.isEmpty()) {
      pack.state.removedKeys.add("joinVolts");
      pack.state.bank = "";
      changed(true);
    }
  }

  public void followBank(String bank) {
    urgent |= !bank.equals(pack.state.bank);
    pack.state.bank = bank;
  }

  /** Whether it waits for a {@code connect}, after an operator's order or an edit. */
  public boolean isDisconnected() {
    return pack.state.disconnected || !pack.state.removedKeys.isEmpty();
  }

  public boolean isDisconnectedByOperator() {
    return pack.state.disconnected;
  }

  /** The keys whose removal has disconnected it, if any. */
  public Set<String> removedKeys() {
    return Collections.unmodifiableSet(pack.state.removedKeys);
  }

  public void disconnect() {
    pack.state.disconnect();
    changed(true);
  }

  public void connect() {
    pack.state.disconnected = false;
    pack.state.removedKeys.clear();
    changed(true);
  }

  private void changed(boolean holdsHaveChanged) {
    urgent |= holdsHaveChanged;
    asRead &= !holdsHaveChanged;
  }

  /** Whether its own record has been read, and so can be written. */
  public boolean isWritable() {
    return pack.isRead();
  }

  /** The records to write now, by name. */
  public Map<String, Map<String, String>> due(long nanos) {
    if (urgent || nanos - savedNanos >= ROUTINE_NANOS) {
      savedNanos = nanos;
      save();
    }
    return drain();
  }

  /** The records to write when the pack stops in order. A breach that has not tripped ends here. */
  public Map<String, Map<String, String>> last() {
    clearMarks();
    save();
    return drain();
  }

  /** What keeps it open, for each of its records that the disk never gave. */
  public Map<String, SavedState> holdsForUnreadRecords() {
    SavedState holds = new SavedState();
    holds.holdOpenLike(pack.state);
    Map<String, SavedState> byRecord = new LinkedHashMap<>();
    List<@Nullable StateRecord> records = new ArrayList<>(Arrays.asList(pack, line));
    records.addAll(1, devices.records);
    for (StateRecord record : records) {
      if (record != null && !record.isRead() && holds.holdsOpen()) {
        byRecord.put(record.name, holds);
      }
    }
    return byRecord;
  }

  private void clearMarks() {
    urgent |= !battery().coming.isEmpty();
    pack.state.coming.clear();
    battery().coming.clear();
  }

  private void save() {
    pack.save(writes);
    devices.records.forEach(this::saveCopy);
    saveCopy(line);
    if (!slot.isAway() || urgent) {
      slot.record().ifPresent(record -> record.save(writes));
    }
    urgent = false;
  }

  private void saveCopy(@Nullable StateRecord record) {
    if (record == null || !record.isRead()) {
      return;
    }
    SavedState copy = new SavedState();
    copy.holdOpenLike(pack.state);
    copy.coming.putAll(pack.state.coming);
    copy.wiredKeys.addAll(pack.state.wiredKeys);
    copy.lastBattery = pack.state.lastBattery;
    copy.partner = name;
    if (devices.isSeries()) {
      DeviceRecords.forgetCellNumbers(copy.openWires);
    }
    record.state = copy;
    record.save(writes);
  }

  private Map<String, Map<String, String>> drain() {
    Map<String, Map<String, String>> all =
        writes.isEmpty() ? Map.of() : new LinkedHashMap<>(writes);
    writes.clear();
    return all;
  }
}
