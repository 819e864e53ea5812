package bms.views.json;

import bms.api.Fault;
import bms.api.Value;
import bms.api.Words;
import bms.api.device.Reading;
import bms.api.pack.Limits;
import bms.api.pack.Limits.Limit;
import bms.api.pack.Snapshot;
import bms.api.pack.Totals;
import bms.api.time.Clock;
import java.util.OptionalInt;

/** A snapshot as one element of {@code status --json}. */
public final class StatusJson {
  private StatusJson() {}

  public static Json of(Snapshot pack) {
    Reading reading = pack.reading();
    Json json =
        new Json()
            .put("name", pack.name())
            .put("state", pack.state())
            .put("simulated", pack.simulated())
            .any("identity", reading.identity().isEmpty() ? null : reading.identity())
            .put("voltage_V", reading.packVolts(), 4)
            .put("current_A", reading.amperes(), 4)
            .put("soc_percent", reading.socPercent(), 2)
            .put("soh_percent", reading.sohPercent(), 1)
            .put("gauge", new Json().figures(reading))
            .values("cells_V", reading.cellVolts(), 4)
            .put("min_cell_V", reading.extremeCellVolts(-1), 4)
            .put("max_cell_V", reading.extremeCellVolts(1), 4)
            .values("temperatures_C", reading.temperaturesCelsius(), 2)
            .integers("balancing", reading.balancing())
            .put("may_charge", pack.mayCharge())
            .put("may_discharge", pack.mayDischarge())
            .put("connection", pack.connection())
            .put("needs_connect", pack.needsConnect())
            .any("guards", pack.guards())
            .put("limits", json(pack, pack.limits()))
            .any("charge_stage", pack.charging().stage().map(Words::of).orElse(null))
            .put("charge_requested", pack.charging().requested())
            .put("full_charge_due", pack.charging().fullChargeDue())
            .put("totals", json(pack.totals()))
            .put("clock_s", Value.of(Clock.toSeconds(reading.timeNanos())), 6)
            .objects(
                "faults",
                pack.faults().stream()
                    .map(
                        fault ->
                            placed(json(fault), pack, fault.cell())
                                .put("sensor", pack.sensor(fault))
                                .put("latched", pack.latches().contains(fault))
                                .put("resettable", pack.isResettable(fault)))
                    .toList())
            .put(
                "device",
                new Json()
                    .put("name", pack.device())
                    .put("status", pack.deviceHealth().status())
                    .put("reason", pack.deviceHealth().reason()));
    ServiceLifeJson.addTo(json, pack);
    return pack.strings().isEmpty()
        ? json
        : json.objects("strings", pack.strings().stream().map(StatusJson::string).toList());
  }

  private static Json string(Snapshot string) {
    return new Json()
        .put("name", string.name())
        .put("cells", string.reading().cellVolts().size())
        .put("sensors", string.reading().temperaturesCelsius().size());
  }

  /** Adds where a bank's cell is. */
  private static Json placed(Json json, Snapshot pack, OptionalInt cell) {
    if (cell.isPresent()) {
      StringCell.of(pack, cell.getAsInt())
          .ifPresent(it -> json.put("string", it.string()).put("string_cell", it.cell()));
    }
    return json;
  }

  private static Json json(Totals totals) {
    return new Json()
        .put("charged_Ah", Value.of(totals.chargedAh()), 7)
        .put("discharged_Ah", Value.of(totals.dischargedAh()), 7)
        .put("charged_Wh", Value.of(totals.chargedWh()), 4)
        .put("discharged_Wh", Value.of(totals.dischargedWh()), 4);
  }

  private static Json json(Fault fault) {
    return new Json()
        .put("kind", fault.kind())
        .put("level", fault.level())
        .put("cell", fault.cell())
        .put("stops", fault.stops())
        .put("value", fault.value(), 4)
        .put("message", fault.message());
  }

  private static Json json(Snapshot pack, Limits limits) {
    return new Json()
        .put("charge_current", json(pack, limits.chargeAmperes(), "value_A"))
        .put("discharge_current", json(pack, limits.dischargeAmperes(), "value_A"))
        .put("charge_voltage", json(pack, limits.chargeVolts(), "value_V"))
        .put("discharge_voltage", json(pack, limits.dischargeVolts(), "value_V"));
  }

  private static Json json(Snapshot pack, Limit limit, String name) {
    Json json =
        new Json().put(name, limit.value(), 3).put("rule", limit.rule()).put("cell", limit.cell());
    return placed(json, pack, limit.cell());
  }
}
