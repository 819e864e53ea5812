package bms.can.battery.map;

import bms.api.Words;
import bms.api.config.Review;
import java.util.Collection;
import java.util.List;
import java.util.Map;

/** Warns of a signal whose unit is not its key's. Files are often wrong, so it refuses nothing. */
public final class UnitCheck {
  /** For the unit at the end of a key, the units that files use instead, and their conversion. */
  private static final Map<List<String>, String> CONVERSIONS =
      Map.of(
          List.of("V", "mV"), "*0.001",
          List.of("A", "mA"), "*0.001",
          List.of("Ah", "mAh"), "*0.001",
          List.of("kW", "W"), "*0.001",
          List.of("C", "K"), "-273.15");

  private UnitCheck() {}

  public static void review(String key, Collection<MappedSignal> signals, Review review) {
    String unit = key.substring(key.lastIndexOf('_') + 1);
    for (MappedSignal mapped : signals) {
      String stated = mapped.signal().unit().strip();
      String conversion = CONVERSIONS.get(List.of(unit, stated));
      if (conversion != null && Math.abs(mapped.factor()) == 1 && mapped.offset() == 0) {
        review.warn(
            key,
            Words.printable(
                "the DBC file gives %s in %s; if that is true, write %s after it"
                    .formatted(mapped.signal().name(), stated, conversion)));
        return;
      }
    }
  }
}
