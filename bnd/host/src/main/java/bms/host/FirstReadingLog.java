package bms.host;

import bms.api.Value;
import bms.api.pack.PackListener;
import bms.api.pack.Snapshot;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** At the level debug, logs when each pack has first read all its cells. That times a start. */
@Component
public final class FirstReadingLog {
  private static final Logger LOG = LoggerFactory.getLogger("bms.start");

  @Activate
  public FirstReadingLog(BundleContext context) {
    if (LOG.isDebugEnabled()) {
      context.registerService(PackListener.class, new Listener(new HashSet<>()), null);
    }
  }

  private record Listener(Set<String> logged) implements PackListener {
    @Override
    public String name() {
      return "first-readings";
    }

    @Override
    public void accept(Snapshot snapshot) {
      List<Value> cells = snapshot.reading().cellVolts();
      if (!cells.isEmpty()
          && cells.stream().allMatch(Value::isValid)
          && logged.add(snapshot.name())) {
        LOG.debug("{}: first whole reading, of {} cells", snapshot.name(), cells.size());
      }
    }
  }
}
