package bms.core.measure;

import bms.api.Health;
import bms.api.device.Reading;
import bms.core.state.BatteryIdentity;
import java.util.Optional;

/** Follows which removable battery is inserted. Losing the driver or the bus is no removal. */
public final class BatteryPresence {
  /** An event's kind and message. */
  public record Change(String kind, String message) {}

  private String last = "";
  private boolean present;

  public Optional<Change> see(RawReadings raw) {
    Reading reading = raw.reading();
    String identity = reading == null ? "" : reading.identity();
    String before = last;
    boolean was = present;
    if (identity.isEmpty()) {
      present &= raw.health().status() != Health.Status.NO_ANSWER;
      return was == present
          ? Optional.empty()
          : Optional.of(new Change("battery-removed", last + " no longer answers"));
    }
    present = true;
    Optional<String> same = BatteryIdentity.merged(before, identity);
    last = same.orElse(identity);
    if (same.isEmpty()) {
      return Optional.of(new Change("battery-exchanged", identity + " replaces " + before));
    }
    return was ? Optional.empty() : Optional.of(new Change("battery-inserted", last));
  }

  public boolean knowsABattery() {
    return !last.isEmpty();
  }
}
