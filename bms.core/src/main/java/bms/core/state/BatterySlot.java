package bms.core.state;

import bms.api.device.Reading;
import bms.api.time.Clock;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The record of the removable battery that a pack has, or had last. */
final class BatterySlot {
  /** After this silence a battery may be on its way to another bay, which needs its counts. */
  private static final long AWAY_NANOS = Clock.toNanos(2);

  private String identity = "";
  private @Nullable StateRecord record;
  private long seenNanos;

  /** Whether another bay may be writing the record. */
  private boolean away;

  private boolean rereading;

  /**
   * Whether the battery was in another device. A reading without an identity is then not of this
   * battery.
   */
  private boolean ofAnotherDevice;

  private int exchanges;

  String identity() {
    return identity;
  }

  Optional<StateRecord> record() {
    return Optional.ofNullable(record);
  }

  boolean isAway() {
    return away;
  }

  /** How often a battery has come that is not the one that the pack last saw. */
  int exchanges() {
    return exchanges;
  }

  /**
   * Until a battery answers, the last battery counts, so that a sleeping battery keeps its latches.
   */
  void remember(String last) {
    if (identity.isEmpty() && !last.isEmpty()) {
      identity = last;
      record = StateRecord.ofBattery(last);
      away = true;
    }
  }

  void leftWithTheDevice() {
    ofAnotherDevice = true;
  }

  /**
   * Turns to the record of the battery that answers. The record that it leaves is saved.
   *
   * @param mayReread whether the disk holds what was written to it
   */
  void follow(
      Reading reading, boolean mayReread, Map<String, Map<String, String>> writes, long nanos) {
    String next = reading.identity();
    if (next.isEmpty() && !reading.hasValues()) {
      if (record != null && !away && nanos - seenNanos >= AWAY_NANOS) {
        record.save(writes);
        away = true;
      }
      return;
    }
    seenNanos = nanos;
    Optional<String> same =
        ofAnotherDevice && next.isEmpty()
            ? Optional.empty()
            : BatteryIdentity.merged(identity, next);
    if (!same.equals(Optional.of(identity))) {
      if (!next.equals(identity)) {
        turnTo(same.orElse(next), same.isPresent(), writes);
      }
    } else if (away && mayReread && record != null && record.isRead() && !rereading) {
      rereading = true;
      record.beginRereading();
    }
    away = false;
    ofAnotherDevice = false;
  }

  private void turnTo(String next, boolean sameBattery, Map<String, Map<String, String>> writes) {
    StateRecord left = record;
    record = next.isEmpty() ? null : StateRecord.ofBattery(next);
    rereading = false;
    if (left != null && record != null && sameBattery) {
      // More of its identity has been read. After an absence it may also be another battery.
      record.state.holdOpenLike(left.state);
      record.state.setGauge(away ? record.state.gauge() : left.state.gauge());
    } else if (left != null) {
      exchanges++;
    }
    if (left != null && !away) {
      left.state.coming.clear();
      left.save(writes);
    }
    identity = next;
  }

  /** The name of the record that must be read, if one must. */
  Optional<String> unread() {
    return record().filter(it -> rereading || !it.isRead()).map(it -> it.name);
  }

  boolean returnsUnchanged(SavedState read) {
    return rereading && record != null && record.wrote(read);
  }

  void endRereading() {
    rereading = false;
  }

  /** A battery that returns brings what another bay has written meanwhile. */
  void take(SavedState read) {
    StateRecord known = Objects.requireNonNull(record);
    if (!rereading) {
      known.take(read);
    } else if (known.takeIfChangedElsewhere(read)) {
      exchanges++;
    }
    rereading = false;
  }
}
