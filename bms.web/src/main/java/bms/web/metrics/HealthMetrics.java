package bms.web.metrics;

import bms.api.Value;
import bms.api.Words;
import bms.api.gauge.CellHealth;
import bms.api.gauge.Estimate;
import bms.api.gauge.StringHealth;
import bms.api.pack.Finding;
import bms.api.pack.ServiceLife;
import bms.api.pack.Snapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Optional;

/** The metrics of each cell's health, and of a battery's service life. */
record HealthMetrics(MetricFamilies metrics) {
  /** A learned figure. The factor turns it into the metric's unit. */
  private record Learned(String name, String unit, double factor, String help) {}

  private static final Learned CAPACITY =
      new Learned("cell_capacity", "coulombs", 3600, "A cell's capacity");
  private static final Learned RESISTANCE =
      new Learned("cell_resistance", "ratio", 0.01, "A cell's resistance over the median cell's");
  private static final Learned SELF_DISCHARGE =
      new Learned(
          "cell_self_discharge",
          "ratio_per_second",
          0.01 / 86_400,
          "The share of its capacity that a cell loses, beyond the median cell");
  private static final Learned OFFSET =
      new Learned(
          "cell_charge_offset", "ratio", 0.01, "How much fuller a cell is than the median cell");
  private static final Learned BALANCING =
      new Learned("balancing_gain", "coulombs", 3600, "The capacity that balancing would regain");
  private static final Learned REPLACEMENT =
      new Learned("replacement_gain", "coulombs", 3600, "The capacity that only new cells would");

  void add(Labels name, Snapshot pack) {
    StringHealth health = pack.cellHealth();
    for (CellHealth cell : health.cells()) {
      Labels labels = name.add("cell", Integer.toString(cell.cell()));
      add(CAPACITY, labels, cell.capacityAh());
      add(RESISTANCE, labels, cell.resistancePercent());
      add(SELF_DISCHARGE, labels, cell.selfDischargePercentPerDay());
      add(OFFSET, labels, cell.chargeOffsetPercent());
    }
    add(BALANCING, name, health.balancingGainAh());
    add(REPLACEMENT, name, health.replacementGainAh());
    for (Finding finding : pack.findings()) {
      metrics.flag(
          "cell_finding",
          "1 for a finding that stands, 0 for one that is over",
          name.add("cell", Integer.toString(finding.cell())).add("kind", finding.kind()),
          finding.standing());
    }
    boolean hasSensors = !pack.reading().temperaturesCelsius().isEmpty();
    pack.serviceLife().ifPresent(life -> add(name, life, hasSensors));
  }

  private void add(Learned figure, Labels labels, Optional<Estimate> estimate) {
    if (estimate.isPresent()) {
      metrics.gauge(
          figure.name() + "_" + figure.unit(),
          figure.help(),
          labels,
          Value.of(estimate.get().value()),
          figure.factor());
      metrics.gauge(
          figure.name() + "_sigma_" + figure.unit(),
          "One standard deviation of the metric without sigma in its name",
          labels,
          Value.of(estimate.get().sigma()),
          figure.factor());
    }
  }

  /**
   * These metrics are Prometheus gauges: a power cut sets them back a little, which a counter would
   * take for a reset.
   */
  private void add(Labels name, ServiceLife life, boolean hasSensors) {
    if (!life.serialNumber().isEmpty()) {
      Labels serial = name.add("serial_number", Words.printable(life.serialNumber()));
      metrics.info("battery", "The serial number that its owner gave", serial);
    }
    life.inServiceSince()
        .map(day -> day.toEpochSecond(LocalTime.MIDNIGHT, ZoneOffset.UTC))
        .ifPresent(it -> add("start_timestamp_seconds", "When it entered service", name, it));
    metrics.gauge(
        "service_full_cycles",
        "The charge that it gave, over its design capacity",
        name,
        life.equivalentFullCycles(),
        1);
    metrics.gauge(
        "service_efficiency_ratio",
        "The energy that it gave, over what it took for that",
        name,
        life.roundTripEfficiencyPercent(),
        0.01);
    add("deep_discharges", "Its deep discharges", name, (double) life.deepDischarges());
    if (!hasSensors && life.hotSeconds() + life.coldSeconds() == 0) {
      return;
    }
    add("hot_seconds", "The time it spent hot", name, life.hotSeconds());
    add("cold_seconds", "The time it spent cold", name, life.coldSeconds());
    add("hot_charging_seconds", "The time it charged hot", name, life.hotChargingSeconds());
    add("cold_charging_seconds", "The time it charged cold", name, life.coldChargingSeconds());
  }

  private void add(String name, String help, Labels labels, double number) {
    metrics.gauge("service_" + name, help, labels, Value.of(number), 1);
  }
}
