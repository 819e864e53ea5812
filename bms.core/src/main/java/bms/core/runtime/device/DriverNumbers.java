package bms.core.runtime.device;

import bms.api.device.Device;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;

/**
 * Numbers a pack's drivers from 1, as it meets them. A black box records the number, so unlike an
 * identity hash it must be the same when a simulation is run again.
 */
final class DriverNumbers {
  /** Weak, so that a swapped-out bundle can leave the memory. */
  private record Entry(WeakReference<Device> driver, int number) {}

  private final List<Entry> entries = new ArrayList<>();
  private int last;

  synchronized int of(Device driver) {
    for (Entry entry : entries) {
      if (entry.driver().refersTo(driver)) {
        return entry.number();
      }
    }
    entries.removeIf(entry -> entry.driver().refersTo(null));
    entries.add(new Entry(new WeakReference<>(driver), ++last));
    return last;
  }
}
