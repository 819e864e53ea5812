package bms.core.runtime;

import bms.api.pack.Snapshot;
import bms.api.time.Scheduler;
import bms.core.PackMode;
import bms.core.runtime.calls.PartLookup;
import bms.core.runtime.publish.PackLog;
import bms.core.store.StateStore;
import java.util.function.Consumer;

/**
 * What a pack runs in.
 *
 * @param parts its calls belong to this pack, which closes them when it stops
 */
public record PackEnvironment(
    PartLookup parts,
    StateStore store,
    Consumer<Snapshot> listeners,
    PackLog log,
    Scheduler scheduler,
    PackMode mode,
    BankRegistry banks) {

  /** The environment of a pack that no bank can list. */
  public PackEnvironment(
      PartLookup parts,
      StateStore store,
      Consumer<Snapshot> listeners,
      PackLog log,
      Scheduler scheduler,
      PackMode mode) {
    this(parts, store, listeners, log, scheduler, mode, new BankRegistry());
  }
}
