package bms.core.measure;

import bms.api.Absence;
import bms.api.Health;
import bms.api.Value;
import bms.api.device.Reading;
import bms.core.config.PackSettings;
import bms.core.config.ReadTiming;
import org.jspecify.annotations.Nullable;

/**
 * The raw results of one cycle's calls to the driver and the sensors.
 *
 * @param reading null if the device could not be asked
 * @param amperes from the pack's own sensor; not offered if it has none
 * @param amperesNanos when the sensor measured it, if it is valid
 * @param linkVolts from the sensor behind the contactors, likewise
 */
public record RawReadings(
    PackSettings settings,
    ReadTiming timing,
    @Nullable Reading reading,
    Health health,
    DeviceAbilities abilities,
    Value amperes,
    long amperesNanos,
    Value linkVolts,
    boolean simulated) {
  /** A placeholder for readings that did not arrive. */
  public static RawReadings none(PackSettings settings, ReadTiming timing, Health why) {
    Value stale = Value.missing(Absence.STALE);
    return new RawReadings(
        settings,
        timing,
        null,
        why,
        DeviceAbilities.NONE,
        settings.currentSensor().isEmpty() ? Value.NOT_OFFERED : stale,
        0,
        stale,
        false);
  }

  public boolean hasOwnGauge() {
    return reading != null && reading.socPercent().isOffered();
  }
}
