package bms.core.runtime;

import bms.api.Level;
import bms.api.config.DataFolder;
import bms.api.time.Scheduler;
import bms.core.runtime.calls.BoundedWait;
import bms.core.runtime.publish.PackLog;
import bms.core.store.DeferredStore;
import bms.core.store.StateFiles;
import bms.core.store.StateStore;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** The saved state of all packs. Each read or write is a job of its own. */
@Component(service = StateFilesComponent.class)
public final class StateFilesComponent {
  private static final double SAVE_SECONDS = 5;

  private final StateFiles files;
  private final DeferredStore deferred;
  private final Scheduler scheduler;
  private final PackLog log;

  @Activate
  public StateFilesComponent(
      @Reference DataFolder data, @Reference Scheduler scheduler, @Reference PackLog log) {
    this.scheduler = scheduler;
    this.log = log;
    files = new StateFiles(data.path(), task -> scheduler.execute("bms-state", task), scheduler);
    deferred = new DeferredStore(files);
  }

  StateStore store() {
    return scheduler.isSimulated() ? deferred : files;
  }

  @Deactivate
  void stop() {
    deferred.flush();
    if (!BoundedWait.await(scheduler, files.drained(), SAVE_SECONDS)) {
      log.write(
          Level.WARNING, "The packs' state may not be saved, since the disk does not answer", null);
    }
  }
}
