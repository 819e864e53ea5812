package bms.web.metrics;

import bms.api.Value;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.InfoSnapshot;
import io.prometheus.metrics.model.snapshots.InfoSnapshot.InfoDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/** Collects the series of one scrape, and writes them. A value that is missing has no series. */
final class MetricFamilies {
  static final String TYPE = PrometheusTextFormatWriter.CONTENT_TYPE;

  private enum Kind {
    GAUGE,
    COUNTER,
    INFO
  }

  /** Two series with the same labels would fail the scrape, so the last one stands. */
  private record Family(String help, Kind kind, Map<Labels, Double> series) {}

  private final Map<String, Family> families = new TreeMap<>();

  void flag(String name, String help, Labels labels, boolean set) {
    gauge(name, help, labels, Value.of(set ? 1 : 0), 1);
  }

  void gauge(String name, String help, Labels labels, Value value, double factor) {
    if (value.isValid()) {
      series(name, help, Kind.GAUGE).put(labels, factor * value.get());
    }
  }

  /** The name gets the suffix {@code _total}. */
  void count(String name, String help, Labels labels, double total) {
    series(name, help, Kind.COUNTER).put(labels, Math.max(0, total));
  }

  /** The name gets the suffix {@code _info}. */
  void info(String name, String help, Labels labels) {
    series(name, help, Kind.INFO).put(labels, 1.0);
  }

  private Map<Labels, Double> series(String name, String help, Kind kind) {
    return families.computeIfAbsent(name, any -> new Family(help, kind, new HashMap<>())).series();
  }

  byte[] text() throws IOException {
    MetricSnapshots.Builder all = MetricSnapshots.builder();
    families.forEach((name, family) -> all.metricSnapshot(snapshot("bms_" + name, family)));
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    PrometheusTextFormatWriter.create().write(out, all.build());
    return out.toByteArray();
  }

  private static MetricSnapshot snapshot(String name, Family family) {
    Map<Labels, Double> series = family.series();
    return switch (family.kind()) {
      case GAUGE -> {
        GaugeSnapshot.Builder gauge = GaugeSnapshot.builder().name(name).help(family.help());
        series.forEach(
            (labels, value) ->
                gauge.dataPoint(
                    GaugeDataPointSnapshot.builder().labels(labels).value(value).build()));
        yield gauge.build();
      }
      case COUNTER -> {
        CounterSnapshot.Builder counter = CounterSnapshot.builder().name(name).help(family.help());
        series.forEach(
            (labels, value) ->
                counter.dataPoint(
                    CounterDataPointSnapshot.builder().labels(labels).value(value).build()));
        yield counter.build();
      }
      case INFO -> {
        InfoSnapshot.Builder info = InfoSnapshot.builder().name(name).help(family.help());
        series.keySet().forEach(labels -> info.dataPoint(new InfoDataPointSnapshot(labels)));
        yield info.build();
      }
    };
  }
}
