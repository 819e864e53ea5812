package bms.mqtt;

import bms.api.pack.Snapshot;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Announces each pack to Home Assistant, and again when it offers new values. One thread uses it.
 */
final class DiscoveryAnnouncer {
  private final MqttSettings settings;
  private final RetainedMessages retained;
  private final String version;
  private final Map<String, HomeAssistantDiscovery> discoveries = new HashMap<>();

  DiscoveryAnnouncer(MqttSettings settings, RetainedMessages retained, String version) {
    this.settings = settings;
    this.retained = retained;
    this.version = version;
  }

  void follow(List<Snapshot> packs) {
    if (settings.discoveryPrefix().isEmpty()) {
      return;
    }
    for (Snapshot pack : packs) {
      HomeAssistantDiscovery discovery =
          discoveries.computeIfAbsent(
              pack.name(), name -> new HomeAssistantDiscovery(settings, name, version));
      if (discovery.follow(pack)) {
        retained.put(RetainedMessages.Kind.DISCOVERY, discovery.topic(), discovery.json());
      }
    }
  }
}
