package bms.views.devices;

import bms.api.Health;
import bms.api.Named;
import bms.api.Part;
import bms.api.bench.PackFactory;
import bms.api.config.ConfiguredPart;
import bms.api.config.Settings;
import bms.api.device.Device;
import bms.api.pack.Pack;
import bms.api.pack.Snapshot;
import bms.api.protect.Guard;
import bms.api.transport.Transport;
import bms.views.gateway.AuditFinding;
import bms.views.gateway.ConfigurationAudit;
import bms.views.gateway.Gateway;
import bms.views.json.Json;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.osgi.framework.Bundle;
import org.osgi.framework.FrameworkUtil;

/** Every transport, driver and outlet as it stands now. */
public final class DeviceList {
  private static final Set<String> PACK_TYPES = Set.of(PackFactory.TYPE, "bms.bank");
  private static final String HISTORY = "bms.history";

  private final List<DeviceEntry> entries = new ArrayList<>();
  private final List<DeviceEntry> absentPacks = new ArrayList<>();
  private final Gateway gateway;

  /** By the kind and the name of a part. */
  private final Map<List<String>, Bundle> bundles = new HashMap<>();

  /** It asks for no reading, so a driver's health is that of its latest one. */
  public DeviceList(Gateway gateway, ConfigurationAudit audit) {
    this.gateway = gateway;
    List<Pack> packs =
        gateway.services(Pack.class).stream().sorted(Comparator.comparing(Pack::name)).toList();
    entries.addAll(list("transport", gateway.services(Transport.class)));
    List<Snapshot> snapshots = packs.stream().map(Pack::snapshot).toList();
    list("driver", gateway.services(Device.class))
        .forEach(driver -> entries.add(driver.asSeenBy(snapshots)));
    snapshots.forEach(pack -> entries.addAll(DeviceEntry.ofFailedParts(pack)));
    packs.stream()
        .map(Pack::snapshot)
        .filter(pack -> pack.deviceHealth().status() == Health.Status.NO_DRIVER)
        .forEach(pack -> entries.add(DeviceEntry.ofAbsentDriver(pack)));
    entries.addAll(list("outlet", gateway.outlets()));
    List<AuditFinding> obstacles =
        audit.findings().stream().filter(it -> it.kind() != AuditFinding.Kind.WARNING).toList();
    addAbsentPacks(packs, audit.settings(), obstacles);
    List<String> refusals = addRefusedEdits();
    for (AuditFinding finding : obstacles) {
      if (entries.stream().noneMatch(entry -> entry.reason().contains(finding.message()))
          && refusals.stream().noneMatch(refusal -> isOfSameKey(refusal, finding))) {
        entries.add(DeviceEntry.of(finding));
      }
    }
    addStoppedHistory();
  }

  /** These tell a pack that was stopped from one that was removed. */
  private void addAbsentPacks(List<Pack> packs, List<Settings> all, List<AuditFinding> obstacles) {
    for (Settings each : all) {
      if (PACK_TYPES.contains(each.type())
          && Named.find(packs, Pack.class, each.name()).isEmpty()) {
        String reason = each.source() + ": it has not started yet, or is being stopped";
        absentPacks.add(
            obstacles.stream()
                .filter(finding -> finding.settings().equals(each))
                .findFirst()
                .map(DeviceEntry::of)
                .orElse(DeviceEntry.ofStopped(DeviceEntry.CONFIGURATION, each.name(), reason)));
      }
    }
    entries.addAll(absentPacks);
  }

  /** Returns their reasons. */
  private List<String> addRefusedEdits() {
    Set<DeviceEntry> refused = new LinkedHashSet<>();
    for (Class<?> type :
        List.of(Pack.class, Transport.class, Device.class, Guard.class, Part.class)) {
      for (Object service : gateway.services(type)) {
        if (service instanceof ConfiguredPart<?> part) {
          part.refusedEdit()
              .ifPresent(reason -> refused.add(DeviceEntry.ofRefusedEdit(part.name(), reason)));
        }
      }
    }
    entries.addAll(refused);
    return refused.stream().map(DeviceEntry::reason).toList();
  }

  /** A part and the audit word the same missing service differently, so they are matched by key. */
  private static boolean isOfSameKey(String refusal, AuditFinding finding) {
    String[] fileKeyAndCause = finding.message().split(": ", 3);
    return fileKeyAndCause.length == 3
        && refusal.startsWith(fileKeyAndCause[0] + ": " + fileKeyAndCause[1] + ": ");
  }

  /** The history runs without a configuration, so the audit may know nothing of it. */
  private void addStoppedHistory() {
    if (entries.stream().noneMatch(entry -> Set.of("history", HISTORY).contains(entry.name()))) {
      Gateway.Owner owner = gateway.owners().get(HISTORY);
      if (owner != null && !owner.running()) {
        entries.add(DeviceEntry.ofStopped("outlet", "history", owner.stoppedMessage()));
      }
    }
  }

  private List<DeviceEntry> list(String kind, List<? extends Part> parts) {
    List<DeviceEntry> listed = DeviceEntry.of(kind, parts);
    for (int i = 0; i < parts.size(); i++) {
      List<String> key = List.of(kind, listed.get(i).name());
      Optional.ofNullable(FrameworkUtil.getBundle(parts.get(i).getClass()))
          .ifPresent(bundle -> bundles.put(key, bundle));
    }
    return listed.stream().sorted(Comparator.comparing(DeviceEntry::name)).toList();
  }

  public List<DeviceEntry> entries() {
    return List.copyOf(entries);
  }

  public List<Json> json() {
    List<Json> all = new ArrayList<>();
    for (DeviceEntry entry : entries) {
      Json json =
          absentPacks.contains(entry) ? entry.json().put("absent_pack", true) : entry.json();
      Bundle bundle = bundles.get(List.of(entry.kind(), entry.name()));
      all.add(
          bundle == null
              ? json
              : json.put("bundle", bundle.getSymbolicName())
                  .put("version", bundle.getVersion().toString()));
    }
    return all;
  }
}
