package bms.web.metrics;

import bms.api.FailureException;
import bms.api.Fault;
import bms.api.Value;
import bms.api.Words;
import bms.api.device.Figure;
import bms.api.device.Reading;
import bms.api.pack.Charging;
import bms.api.pack.Connection;
import bms.api.pack.JsonViews;
import bms.api.pack.Snapshot;
import bms.api.pack.Totals;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.prometheus.metrics.model.snapshots.Labels;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** One scrape for Prometheus. */
public final class PrometheusMetrics {
  public static final String TYPE = MetricFamilies.TYPE;
  private static final double HOUR = 3600;

  private final MetricFamilies families = new MetricFamilies();

  private PrometheusMetrics() {}

  /** Makes the scrapes of one server, and holds each pack's counters from one to the next. */
  public static final class Scraper {
    private final Map<String, RisingTotals> totals = new HashMap<>();

    /** The packs are asked for last, since listing the devices can take seconds. */
    public byte[] scrape(JsonViews views, Supplier<List<Snapshot>> packs)
        throws FailureException, IOException {
      PrometheusMetrics metrics = new PrometheusMetrics();
      JsonParser.parseString(views.devices())
          .getAsJsonArray()
          .forEach(part -> metrics.addPart(part.getAsJsonObject()));
      synchronized (totals) {
        for (Snapshot pack : packs.get()) {
          metrics.add(
              pack, totals.computeIfAbsent(pack.name(), any -> new RisingTotals()).follow(pack));
        }
      }
      return metrics.families.text();
    }
  }

  private void add(Snapshot pack, Totals totals) {
    Labels name = Labels.of("pack", pack.name());
    families.flag(
        "pack_simulated",
        "Whether any of the pack's values come from a simulation",
        name,
        pack.simulated());
    families.flag(
        "pack_bank",
        "Whether it is a bank, whose strings are packs too",
        name,
        !pack.strings().isEmpty());
    families.flag("charge_permitted", "Whether the pack may be charged", name, pack.mayCharge());
    families.flag(
        "discharge_permitted", "Whether the pack may be discharged", name, pack.mayDischarge());
    for (Snapshot.State state : Snapshot.State.values()) {
      families.flag(
          "pack_state",
          "1 for the state that the pack is in",
          name.add("state", Words.of(state)),
          pack.state() == state);
    }
    if (pack.connection() != Connection.NONE) {
      families.flag(
          "outputs_closed",
          "Whether its contactors or enable lines are closed",
          name,
          pack.connection() == Connection.CLOSED);
    }
    for (Fault fault : pack.faults()) {
      families.flag(
          "fault_active",
          "1 for each fault that stands",
          name.add("kind", fault.kind()).add("level", Words.of(fault.level())),
          true);
    }
    families.gauge(
        "charge_limit_amperes",
        "The most that a charger may give",
        name,
        pack.limits().chargeAmperes().value(),
        1);
    families.gauge(
        "discharge_limit_amperes",
        "The most that a load may take",
        name,
        pack.limits().dischargeAmperes().value(),
        1);
    families.gauge(
        "charge_limit_volts",
        "The most that a charger may reach",
        name,
        pack.limits().chargeVolts().value(),
        1);
    addCharging(name, pack);
    if (pack.state() != Snapshot.State.STARTING) {
      addTotals(name, totals);
    }
    add(name, pack.reading(), pack.strings().isEmpty());
    new HealthMetrics(families).add(name, pack);
  }

  private void addTotals(Labels name, Totals totals) {
    families.count(
        "charged_coulombs", "The charge that has gone in", name, HOUR * totals.chargedAh());
    families.count(
        "discharged_coulombs", "The charge that has come out", name, HOUR * totals.dischargedAh());
    families.count(
        "charged_joules", "The energy that has gone in", name, HOUR * totals.chargedWh());
    families.count(
        "discharged_joules", "The energy that has come out", name, HOUR * totals.dischargedWh());
  }

  private void addCharging(Labels name, Snapshot pack) {
    Charging charging = pack.charging();
    Value floor = pack.limits().dischargeVolts().value();
    families.gauge("discharge_limit_volts", "The least that a load may leave", name, floor, 1);
    families.flag("charge_requested", "Whether it asks to be charged", name, charging.requested());
    families.flag(
        "full_charge_due", "Whether a full charge is due", name, charging.fullChargeDue());
    if (charging.stage().isPresent()) {
      for (Charging.Stage stage : Charging.Stage.values()) {
        families.flag(
            "charge_stage",
            "1 for the stage that it is in",
            name.add("stage", Words.of(stage)),
            charging.stage().get() == stage);
      }
    }
  }

  /** A bank's cells are its strings', and would count twice. */
  private void add(Labels name, Reading reading, boolean withCells) {
    families.gauge("pack_voltage_volts", "The total voltage", name, reading.packVolts(), 1);
    families.gauge(
        "pack_current_amperes", "The current; positive charges", name, reading.amperes(), 1);
    families.gauge("state_of_charge_ratio", "How full it is", name, reading.socPercent(), 0.01);
    families.gauge(
        "state_of_health_ratio",
        "The full over the design capacity",
        name,
        reading.sohPercent(),
        0.01);
    families.gauge(
        "remaining_coulombs",
        "The charge that is left",
        name,
        reading.figure(Figure.REMAINING_AH),
        HOUR);
    families.gauge(
        "capacity_coulombs", "The charge when full", name, reading.figure(Figure.FULL_AH), HOUR);
    families.gauge(
        "time_to_empty_seconds",
        "At the present load",
        name,
        reading.figure(Figure.SECONDS_TO_EMPTY),
        1);
    families.gauge(
        "lowest_cell_volts", "The lowest cell's voltage", name, reading.extremeCellVolts(-1), 1);
    families.gauge(
        "highest_cell_volts", "The highest cell's voltage", name, reading.extremeCellVolts(1), 1);
    for (int i = 0; withCells && i < reading.cellVolts().size(); i++) {
      Labels cell = name.add("cell", Integer.toString(i + 1));
      families.gauge(
          "cell_voltage_volts",
          "A cell's voltage, counted from 1",
          cell,
          reading.cellVolts().get(i),
          1);
      if (reading.balancing().contains(i + 1)) {
        families.flag("cell_balancing", "1 for each cell that is being bled", cell, true);
      }
    }
    for (int i = 0; withCells && i < reading.temperaturesCelsius().size(); i++) {
      families.gauge(
          "temperature_celsius",
          "A sensor's temperature, counted from 1",
          name.add("sensor", Integer.toString(i + 1)),
          reading.temperaturesCelsius().get(i),
          1);
    }
  }

  private void addPart(JsonObject part) {
    Labels name =
        Labels.of("kind", part.get("kind").getAsString(), "name", part.get("name").getAsString());
    families.flag(
        "device_ok",
        "Whether a transport, driver or outlet is well",
        name,
        part.get("status").getAsString().equals("ok"));
    part.getAsJsonObject("counters")
        .asMap()
        .forEach(
            (counter, total) ->
                families.count(
                    "device_events",
                    "What it has counted since it started",
                    name.add("event", counter),
                    total.getAsDouble()));
  }
}
