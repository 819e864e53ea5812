package bms.views.devices;

import bms.api.Fault;
import bms.api.Health;
import bms.api.Health.Status;
import bms.api.Part;
import bms.api.Words;
import bms.api.config.Settings;
import bms.api.pack.Snapshot;
import bms.views.gateway.AuditFinding;
import bms.views.json.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * What {@code devices} says of one transport, one driver, or one configuration that made neither.
 */
public record DeviceEntry(
    String kind,
    String name,
    boolean simulated,
    String status,
    String reason,
    String description,
    Map<String, Long> counters) {
  static final String CONFIGURATION = "configuration";
  private static final String STOPPED = "stopped";
  private static final long PATIENCE_SECONDS = 2;
  private static final Map<String, String> PARTS =
      Map.of("gauge-failed", "gauge", "output-lost", "line", "heartbeat-lost", "line");

  private DeviceEntry(
      String kind,
      String name,
      boolean simulated,
      Health health,
      String description,
      Map<String, Long> counters) {
    this(kind, name, simulated, Words.of(health.status()), health.reason(), description, counters);
  }

  /** One for each, in order. One that throws or hangs is listed as failed, and spoils no other. */
  static List<DeviceEntry> of(String kind, List<? extends Part> parts) {
    List<DeviceEntry> entries = new ArrayList<>();
    while (entries.size() < parts.size()) {
      entries.addAll(untilOneHangs(kind, parts.subList(entries.size(), parts.size())));
    }
    return entries;
  }

  /** One thread asks all parts, since on a busy gateway each change of threads waits for a core. */
  private static List<DeviceEntry> untilOneHangs(String kind, List<? extends Part> parts) {
    List<CompletableFuture<Optional<DeviceEntry>>> answers =
        parts.stream().map(any -> new CompletableFuture<Optional<DeviceEntry>>()).toList();
    Runnable askAll =
        () -> {
          boolean awaited = true;
          for (int i = 0; i < parts.size() && awaited; i++) {
            awaited = answers.get(i).complete(Optional.of(ask(kind, parts.get(i))));
          }
        };
    Thread asker = new Thread(askAll, "bms-devices");
    asker.setDaemon(true);
    asker.start();
    List<DeviceEntry> entries = new ArrayList<>();
    for (CompletableFuture<Optional<DeviceEntry>> answer : answers) {
      Optional<DeviceEntry> entry =
          answer.completeOnTimeout(Optional.empty(), PATIENCE_SECONDS, TimeUnit.SECONDS).join();
      if (entry.isEmpty()) {
        asker.interrupt();
        String name = parts.get(entries.size()).getClass().getName();
        Health hangs = new Health(Status.FAILED, "it hangs when it is asked about itself");
        entries.add(new DeviceEntry(kind, name, false, hangs, "", Map.of()));
        break;
      }
      entries.add(entry.get());
    }
    return entries;
  }

  /**
   * A driver that hangs, throws or gives invalid values may still report good health, so its pack's
   * view is used.
   */
  DeviceEntry asSeenBy(List<Snapshot> packs) {
    for (Snapshot pack : packs) {
      Health seen = pack.deviceHealth();
      boolean content =
          status.equals(Words.of(Status.OK)) || status.equals(Words.of(Status.STARTING));
      if (!content || !pack.device().equals(name) || seen.status() == Status.NO_DRIVER) {
        continue;
      } else if (seen.status() != Status.OK) {
        return new DeviceEntry(kind, name, simulated, seen, description, counters);
      }
      for (Fault fault : pack.faults()) {
        if (fault.kind().equals("sensor-fault") || fault.kind().equals("stale-data")) {
          return new DeviceEntry(
              kind,
              name,
              simulated,
              new Health(Status.DEGRADED, fault.message()),
              description,
              counters);
        }
      }
    }
    return this;
  }

  /** A gauge and lines have no health of their own, so their failures are taken from their pack. */
  static List<DeviceEntry> ofFailedParts(Snapshot pack) {
    return pack.faults().stream()
        .filter(fault -> PARTS.containsKey(fault.kind()))
        .map(
            fault ->
                new DeviceEntry(
                    Objects.requireNonNull(PARTS.get(fault.kind())),
                    pack.name(),
                    pack.simulated(),
                    new Health(Status.FAILED, fault.message()),
                    "",
                    Map.of()))
        .toList();
  }

  private static DeviceEntry ask(String kind, Part part) {
    String name = part.getClass().getName();
    try {
      name = Objects.requireNonNull(part.name());
      return new DeviceEntry(
          kind,
          name,
          part.simulated(),
          Objects.requireNonNull(part.health()),
          Objects.requireNonNull(part.description()),
          new TreeMap<>(Map.copyOf(part.counters())));
    } catch (RuntimeException | LinkageError e) {
      Health failed = new Health(Status.FAILED, "it cannot describe itself: " + e);
      return new DeviceEntry(kind, name, false, failed, "", Map.of());
    }
  }

  static DeviceEntry of(AuditFinding finding) {
    boolean stopped = finding.kind() == AuditFinding.Kind.BUNDLE_STOPPED;
    String status = stopped ? STOPPED : Words.of(Status.BAD_CONFIGURATION);
    Settings settings = finding.settings();
    String name = settings.name().isEmpty() ? settings.type() : settings.name();
    return new DeviceEntry(CONFIGURATION, name, false, status, finding.message(), "", Map.of());
  }

  static DeviceEntry ofRefusedEdit(String name, String reason) {
    Health refused = new Health(Status.BAD_CONFIGURATION, Words.printable(reason));
    String description = "the edit was refused, and it runs on its last good settings";
    return new DeviceEntry(CONFIGURATION, name, false, refused, description, Map.of());
  }

  static DeviceEntry ofStopped(String kind, String name, String reason) {
    return new DeviceEntry(kind, name, false, STOPPED, reason, "", Map.of());
  }

  /** The driver that a pack waits for. */
  static DeviceEntry ofAbsentDriver(Snapshot pack) {
    return new DeviceEntry(
        "driver", pack.device(), pack.simulated(), pack.deviceHealth(), "", Map.of());
  }

  Json json() {
    Json totals = new Json();
    counters.forEach((counter, total) -> totals.put(counter, total.longValue()));
    return new Json()
        .put("kind", kind)
        .put("name", name)
        .put("simulated", simulated)
        .put("status", status)
        .put("reason", reason)
        .put("description", description)
        .put("counters", totals);
  }
}
