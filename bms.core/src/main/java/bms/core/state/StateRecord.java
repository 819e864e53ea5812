package bms.core.state;

import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One saved state under its name. Until it has been read, a placeholder collects the changes. */
final class StateRecord {
  private static final Pattern PLAIN_NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9_.-]{0,59}");

  final String name;
  SavedState state = new SavedState();
  private @Nullable Map<String, String> written;

  private @Nullable Map<String, String> beforeRereading;

  private StateRecord(String name) {
    this.name = name;
  }

  static StateRecord ofPack(String pack) {
    return new StateRecord("packs/" + fileName(pack));
  }

  static StateRecord ofBank(String bank) {
    return new StateRecord("banks/" + fileName(bank));
  }

  static StateRecord ofDevice(String device) {
    return new StateRecord("devices/" + fileName(device));
  }

  static StateRecord ofLine(String line) {
    return new StateRecord("lines/" + fileName(line));
  }

  static StateRecord ofBattery(String identity) {
    return new StateRecord("batteries/" + hashed(identity));
  }

  private static String fileName(String name) {
    return PLAIN_NAME.matcher(name).matches() ? name : hashed(name);
  }

  private static String hashed(String text) {
    String plain = text.replaceAll("[^A-Za-z0-9]+", "-");
    return plain.substring(0, Math.min(60, plain.length()))
        + "-"
        + UUID.nameUUIDFromBytes(text.getBytes(StandardCharsets.UTF_8)).toString().substring(0, 8);
  }

  boolean isRead() {
    return written != null;
  }

  /**
   * Continues from the state that was read, with the changes that the placeholder has collected.
   */
  void take(SavedState read) {
    // Reading can add a latch, which must reach the disk too.
    written = read.holdsOpen() ? Map.of() : SavedStateFormat.encode(read);
    read.holdOpenLike(state);
    read.totals = read.totals.plus(state.totals);
    read.setGauge(read.gauge().gauge().isEmpty() ? state.gauge() : read.gauge());
    state = read;
  }

  void beginRereading() {
    beforeRereading = written;
  }

  /** Whether the file that was read again holds what this record wrote. */
  boolean wrote(SavedState read) {
    Map<String, String> keys = SavedStateFormat.encode(read);
    return keys.equals(beforeRereading) || keys.equals(written);
  }

  /** Takes what another pack has written. Whatever has latched here during the read stays. */
  boolean takeIfChangedElsewhere(SavedState read) {
    if (wrote(read)) {
      return false;
    }
    SavedState ours = state;
    state = new SavedState();
    if (!Objects.equals(written, beforeRereading)) {
      state.holdOpenLike(ours);
    }
    take(read);
    // A write of ours may have replaced the file meanwhile.
    written = Map.of();
    return true;
  }

  /** Adds its keys if they have changed. Nothing overwrites a file that has not been read. */
  void save(Map<String, Map<String, String>> writes) {
    Map<String, String> keys = SavedStateFormat.encode(state);
    if (written != null && !keys.equals(written)) {
      written = keys;
      writes.put(name, keys);
    }
  }
}
