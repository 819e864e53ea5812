package bms.web.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import bms.api.Value;
import bms.api.device.Reading;
import bms.api.gauge.CellHealth;
import bms.api.gauge.Estimate;
import bms.api.gauge.StringHealth;
import bms.api.pack.Finding;
import bms.api.pack.ServiceLife;
import bms.api.pack.Snapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import java.lang.reflect.Proxy;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class HealthMetricsTest {
  private static final Optional<Estimate> UNKNOWN = Optional.empty();

  private String text;

  private static Optional<Estimate> known(double value, double sigma) {
    return Optional.of(new Estimate(value, sigma));
  }

  @BeforeEach
  void scrape() throws Exception {
    List<CellHealth> cells =
        List.of(
            new CellHealth(1, known(100, 2), known(150, 5), known(0.864, 0.1), known(-4, 1)),
            new CellHealth(2, UNKNOWN, UNKNOWN, UNKNOWN, UNKNOWN));
    ServiceLife life =
        new ServiceLife(
            "007\"} 1\\\n",
            Optional.of(LocalDate.of(1970, 1, 2)),
            Optional.empty(),
            Value.of(12.5),
            Value.NOT_OFFERED,
            1,
            20,
            30,
            4,
            5);
    Map<String, Object> parts =
        Map.of(
            "reading", Reading.at(0).build(),
            "cellHealth", new StringHealth(cells, known(1, 0.5), UNKNOWN, List.of()),
            "findings", List.of(new Finding("leaking-cell", 1, Instant.EPOCH, "", true)),
            "serviceLife", Optional.of(life));
    Snapshot pack =
        (Snapshot)
            Proxy.newProxyInstance(
                Snapshot.class.getClassLoader(),
                new Class<?>[] {Snapshot.class},
                (proxy, method, arguments) -> parts.get(method.getName()));
    MetricFamilies metrics = new MetricFamilies();
    new HealthMetrics(metrics).add(Labels.of("pack", "rack"), pack);
    text = new String(metrics.text(), UTF_8);
  }

  @Test
  void figuresAreInBaseUnits() {
    Map.ofEntries(
            Map.entry("cell_capacity_coulombs", 360_000.0),
            Map.entry("cell_capacity_sigma_coulombs", 7200.0),
            Map.entry("cell_resistance_ratio", 1.5),
            Map.entry("cell_self_discharge_ratio_per_second", 1e-7),
            Map.entry("cell_charge_offset_ratio", -0.04),
            Map.entry("cell_finding", 1.0),
            Map.entry("balancing_gain_coulombs", 3600.0),
            Map.entry("service_start_timestamp_seconds", 86_400.0),
            Map.entry("service_full_cycles", 12.5),
            Map.entry("service_deep_discharges", 1.0),
            Map.entry("service_hot_seconds", 20.0),
            Map.entry("service_cold_seconds", 30.0),
            Map.entry("service_hot_charging_seconds", 4.0),
            Map.entry("service_cold_charging_seconds", 5.0))
        .forEach(
            (name, value) ->
                assertThat(only(name)).as(name).isCloseTo(value, withinPercentage(0.001)));
  }

  private double only(String name) {
    List<String> series = text.lines().filter(it -> it.startsWith("bms_" + name + "{")).toList();
    assertThat(series).as(name).hasSize(1);
    return Double.parseDouble(series.get(0).replaceFirst(".* ", ""));
  }

  @Test
  void whatIsUnknownHasNoSeries() {
    assertThat(text).doesNotContain("cell=\"2\"", "replacement_gain", "efficiency");
  }

  @Test
  void aSerialNumberStaysInsideItsLabel() {
    assertThat(text)
        .contains("bms_battery_info{pack=\"rack\",serial_number=\"007\\\"} 1\\\\?\"} 1\n");
  }
}
