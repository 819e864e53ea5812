package bms.views.json;

import bms.api.Value;
import bms.api.pack.ServiceLife;
import bms.api.pack.Snapshot;
import java.time.temporal.ChronoUnit;

/** The member {@code service_life} of a pack's status and health. */
final class ServiceLifeJson {
  private static final String NAME = "service_life";

  private ServiceLifeJson() {}

  static Json addTo(Json json, Snapshot pack) {
    return pack.serviceLife()
        .map(life -> json.put(NAME, json(life, pack)))
        .orElseGet(() -> json.any(NAME, null));
  }

  private static Json json(ServiceLife life, Snapshot pack) {
    return new Json()
        .any("serial_number", life.serialNumber().isEmpty() ? null : life.serialNumber())
        .any("in_service_since", life.inServiceSince().orElse(null))
        .any(
            "counted_since",
            life.countedSince().map(it -> it.truncatedTo(ChronoUnit.SECONDS)).orElse(null))
        .put("equivalent_full_cycles", life.equivalentFullCycles(), 2)
        .put("round_trip_efficiency_percent", life.roundTripEfficiencyPercent(), 1)
        .put("deep_discharges", life.deepDischarges())
        .put("hot_s", seconds(life.hotSeconds(), pack), 0)
        .put("cold_s", seconds(life.coldSeconds(), pack), 0)
        .put("hot_charging_s", seconds(life.hotChargingSeconds(), pack), 0)
        .put("cold_charging_s", seconds(life.coldChargingSeconds(), pack), 0);
  }

  /** Without a temperature sensor, a count of zero would be misleading. */
  private static Value seconds(double counted, Snapshot pack) {
    return counted == 0 && pack.reading().temperaturesCelsius().isEmpty()
        ? Value.NOT_OFFERED
        : Value.of(counted);
  }
}
