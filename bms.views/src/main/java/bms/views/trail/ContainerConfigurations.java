package bms.views.trail;

import bms.api.BadInputException;
import bms.api.config.Settings;
import bms.api.config.SettingsCheck;
import bms.api.config.SettingsSource;
import bms.views.gateway.AuditFinding;
import bms.views.gateway.ConfigurationAudit;
import bms.views.gateway.Gateway;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Dictionary;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;

/** What the trail asks of the framework. */
@SuppressWarnings("JdkObsolete") // OSGi speaks in dictionaries and enumerations.
record ContainerConfigurations(BundleContext context, ConfigurationAdmin admin, Gateway gateway) {

  /**
   * The configurations without the container's own. A known type counts also while its plugin is
   * being swapped.
   */
  List<Map<String, Object>> all(Predicate<Settings> known)
      throws IOException, InvalidSyntaxException {
    boolean hosted = !gateway.services(SettingsSource.class).isEmpty();
    List<Map<String, Object>> found = new ArrayList<>();
    for (Configuration each :
        Objects.requireNonNullElse(admin.listConfigurations(null), new Configuration[0])) {
      Dictionary<String, Object> properties = each.getProperties();
      Map<String, Object> keys = new HashMap<>();
      Collections.list(properties.keys()).forEach(key -> keys.put(key, properties.get(key)));
      Settings settings = Settings.of(keys);
      if (hosted
          ? keys.containsKey(Settings.FILE)
          : known.test(settings) || isOurs(settings.type())) {
        found.add(keys);
      }
    }
    found.sort(Comparator.comparing(keys -> Settings.of(keys).source()));
    return found;
  }

  private boolean isOurs(String type) {
    return type.startsWith("bms.")
        || gateway.services(SettingsCheck.class).stream().anyMatch(it -> it.type().equals(type));
  }

  SettingChanges wording() throws IOException {
    List<String> documents = new ArrayList<>();
    for (Bundle bundle : context.getBundles()) {
      String imports = String.valueOf(bundle.getHeaders("").get(Constants.IMPORT_PACKAGE));
      // Unlike findEntries, this resolves no bundle.
      Enumeration<String> paths =
          imports.contains("bms.api") ? bundle.getEntryPaths("OSGI-INF/metatype") : null;
      while (paths != null && paths.hasMoreElements()) {
        URL entry = bundle.getEntry(paths.nextElement());
        if (entry != null && entry.getPath().endsWith(".xml")) {
          try (InputStream in = entry.openStream()) {
            documents.add(new String(in.readAllBytes(), StandardCharsets.UTF_8));
          }
        }
      }
    }
    Map<String, Boolean> installed = new HashMap<>();
    return new SettingChanges(
        new DeclaredKeys(
            documents,
            type -> installed.computeIfAbsent(type, it -> gateway.owners().containsKey(it))),
        () -> gateway.services(SettingsCheck.class));
  }

  /** The sources of the configurations in which {@code check} finds a bad setting. */
  Set<String> faulty() {
    try {
      return new ConfigurationAudit(gateway)
          .sourcesWith(finding -> finding.kind() == AuditFinding.Kind.BAD_SETTING);
    } catch (BadInputException e) {
      return Set.of();
    }
  }
}
