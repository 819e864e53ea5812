package bms.api.pack;

import bms.api.Fault;
import bms.api.Health;
import bms.api.device.Reading;
import bms.api.gauge.StringHealth;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.osgi.annotation.versioning.ProviderType;

/** One pack at the end of one cycle. Immutable: all its values belong together. */
@ProviderType
public interface Snapshot {
  /** The pack's name. */
  String name();

  State state();

  /** Whether any of its values come from a simulation. Every output must show this. */
  boolean simulated();

  /**
   * The validated values, completed by the pack: the total voltage, and the current from its
   * sensor. Values that are lost or too old are missing.
   */
  Reading reading();

  /** When protection judged it, on the monotonic clock. Delays count between such times. */
  default long timeNanos() {
    return reading().timeNanos();
  }

  /**
   * The chemistry, capacity, ratings and rules in force, presets included, as the keys of a pack's
   * {@code .cfg} file. What is off is left out. Empty for a bank.
   */
  default Map<String, String> settings() {
    return Map.of();
  }

  /** What the pack is made for. A bank has ratings too, although it has no {@link #settings}. */
  default Ratings ratings() {
    return Ratings.UNKNOWN;
  }

  /** What one of its {@link #faults} is about. */
  default FaultCategory category(Fault fault) {
    return FaultCategory.OTHER;
  }

  /** Whether one of its {@link #faults} is a latch that a reset would clear now. */
  default boolean isResettable(Fault fault) {
    return false;
  }

  /** The temperature sensor, from 1, that one of its {@link #faults} names. Empty for a bank. */
  default OptionalInt sensor(Fault fault) {
    return OptionalInt.empty();
  }

  /**
   * What may be shown of it at this time on the monotonic clock. Within the pack's stale limit that
   * is this snapshot. Beyond it the pack is offline with a trip on {@code stale-data}: its values
   * are missing, it permits nothing, and its current limits are zero. An outlet calls this whenever
   * it shows a snapshot as the present, so that it does not depend on a newer one coming.
   */
  default Snapshot asOf(long nanos) {
    return this;
  }

  /** The strings of a bank, as it saw them. Empty for any other pack. */
  default List<Snapshot> strings() {
    return List.of();
  }

  /** The name of the device that the pack reads. */
  String device();

  Health deviceHealth();

  boolean mayCharge();

  boolean mayDischarge();

  Limits limits();

  /** Its charge stage, and what it asks of a charger. */
  default Charging charging() {
    return Charging.NONE;
  }

  Connection connection();

  /** Whether outputs of it, or of one of its strings, stay open until an operator connects. */
  default boolean needsConnect() {
    return strings().stream().anyMatch(Snapshot::needsConnect);
  }

  /** The names of the guards that it lists. One that objects is a fault of that kind. */
  default List<String> guards() {
    return List.of();
  }

  Totals totals();

  /** What its gauge has learned of each cell. It changes slowly, and outlasts a stale reading. */
  default StringHealth cellHealth() {
    return StringHealth.NONE;
  }

  /** Each finding that its gauge has ever raised on the present cells, the oldest first. */
  default List<Finding> findings() {
    return List.of();
  }

  /** Empty for a bank, and until the saved state is read. */
  default Optional<ServiceLife> serviceLife() {
    return Optional.empty();
  }

  /** For a listener that keeps black boxes. Empty for a bank, and outside a listener. */
  default Optional<CycleRecorder> recorder() {
    return Optional.empty();
  }

  /** Those of the faults that stay until a reset. */
  List<Fault> latches();

  /** All that is wrong now, the most serious first. */
  List<Fault> faults();

  /** What happened in this cycle. */
  List<Event> events();

  /** A pack's condition in one word. */
  enum State {
    /** The pack has had no complete reading yet, and the first is not overdue. */
    STARTING,
    OK,
    /** The pack has a fault that withdraws no permission. */
    WARNING,
    /** The pack has tripped. */
    FAULT,
    /** The pack's device delivers no values. */
    OFFLINE
  }
}
