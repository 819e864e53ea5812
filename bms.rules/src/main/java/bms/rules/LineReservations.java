package bms.rules;

import bms.api.config.Settings;
import java.io.IOException;
import java.util.Collections;
import java.util.Dictionary;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.cm.ConfigurationEvent;
import org.osgi.service.cm.SynchronousConfigurationListener;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/**
 * Knows which lines other configurations name, by their keys that end in {@code Line}. A claim
 * alone would not do: a line is free before its owner has started, and while that is being swapped.
 */
@Component(service = {LineReservations.class, SynchronousConfigurationListener.class})
public final class LineReservations implements SharedLines, SynchronousConfigurationListener {
  private record Holder(String source, Set<String> lines) {}

  private final ConfigurationAdmin admin;
  private final Map<String, Boolean> levels = new ConcurrentHashMap<>();
  private final AtomicBoolean outdated = new AtomicBoolean(true);
  private Map<String, Holder> holders = Map.of();

  @Activate
  public LineReservations(@Reference ConfigurationAdmin admin) {
    this.admin = admin;
  }

  @Override
  public void configurationEvent(ConfigurationEvent event) {
    outdated.set(true);
  }

  @Override
  public synchronized Optional<String> reservedBy(String line) {
    try {
      if (outdated.getAndSet(false)) {
        holders = list();
      }
    } catch (IOException | InvalidSyntaxException | IllegalStateException e) {
      outdated.set(true);
      return Optional.of("an unknown owner, since the configurations cannot be listed");
    }
    return holders.values().stream()
        .filter(it -> it.lines().contains(line))
        .map(Holder::source)
        .findFirst();
  }

  /**
   * A configuration whose edit cannot be read keeps its former lines, since its part runs on with
   * the last good settings.
   */
  @SuppressWarnings("JdkObsolete") // Config Admin speaks in dictionaries.
  private Map<String, Holder> list() throws IOException, InvalidSyntaxException {
    Map<String, Holder> found = new HashMap<>();
    for (Configuration each :
        Objects.requireNonNullElse(admin.listConfigurations(null), new Configuration[0])) {
      Dictionary<String, Object> properties = each.getProperties();
      Map<String, Object> keys = new HashMap<>();
      Collections.list(properties.keys()).forEach(key -> keys.put(key, properties.get(key)));
      Settings settings = Settings.of(keys);
      Set<String> lines = new HashSet<>();
      keys.forEach(
          (key, value) -> {
            if (!key.startsWith("_") && key.toLowerCase(Locale.ROOT).endsWith("line")) {
              lines.add(value.toString().strip());
            }
          });
      if (!Set.of(RuleSettings.TYPE, RuleSettings.FORMER_TYPE).contains(settings.type())) {
        Holder fresh = new Holder(settings.source(), lines);
        found.put(
            each.getPid(),
            settings.unreadable().isPresent() ? holders.getOrDefault(each.getPid(), fresh) : fresh);
      }
    }
    return found;
  }

  @Override
  public Map<String, Boolean> levels() {
    return levels;
  }
}
