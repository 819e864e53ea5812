package bms.web.metrics;

import bms.api.Value;
import bms.api.pack.Snapshot;
import bms.api.pack.Totals;
import bms.api.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The totals of one pack or bank as counters that start from zero and only rise. Its own totals
 * fall after a kill, and while a string is away, and Prometheus takes any fall for a restart from
 * zero. One thread at a time uses it.
 */
final class RisingTotals {
  /** No battery carries this many times its capacity in an hour. */
  private static final double HIGHEST_C_RATE = 100;

  private static final double ASSUMED_CAPACITY_AH = 100;

  private record Sample(long nanos, String battery, Totals totals) {}

  private final Map<String, Sample> lastOfString = new HashMap<>();
  private Totals counted = Totals.ZERO;

  /** Adds what has flowed since the last call, whose snapshot must not be newer than this one. */
  Totals follow(Snapshot pack) {
    for (Snapshot string : pack.strings().isEmpty() ? List.of(pack) : pack.strings()) {
      // A string that is not being read may not know its totals.
      if (string.reading().hasValues()) {
        Sample now =
            new Sample(string.reading().timeNanos(), string.reading().identity(), string.totals());
        Sample last = lastOfString.put(string.name(), now);
        if (last != null && last.battery().equals(now.battery())) {
          counted = counted.plus(flowed(last, now, string.ratings().capacityAh()));
        }
      }
    }
    return counted;
  }

  /**
   * Totals that fall, or rise faster than a current could make them, have been replaced: by those
   * of another device, or by saved ones that were read late.
   */
  private static Totals flowed(Sample from, Sample to, Value capacityAh) {
    Totals rise =
        new Totals(
            to.totals().chargedAh() - from.totals().chargedAh(),
            to.totals().dischargedAh() - from.totals().dischargedAh(),
            Math.max(0, to.totals().chargedWh() - from.totals().chargedWh()),
            Math.max(0, to.totals().dischargedWh() - from.totals().dischargedWh()));
    double hours = Clock.toSeconds(to.nanos() - from.nanos()) / 3600;
    double mostAh =
        HIGHEST_C_RATE * hours * (capacityAh.isValid() ? capacityAh.get() : ASSUMED_CAPACITY_AH);
    boolean possible =
        rise.chargedAh() >= 0
            && rise.dischargedAh() >= 0
            && rise.chargedAh() + rise.dischargedAh() <= mostAh;
    return possible ? rise : Totals.ZERO;
  }
}
