package bms.transport.sim.world;

import bms.api.BadInputException;
import bms.api.Health;
import bms.api.Health.Status;
import bms.api.Part;
import bms.api.config.ConfiguredPart;
import bms.api.config.Settings;
import bms.api.transport.Transport;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Runs one configured simulation. Its world survives edits, stops, and the absence of a service
 * that it needs. The methods that check and build are called with this object's lock held.
 *
 * @param <P> its checked settings; while they stay equal, it runs on undisturbed
 */
public abstract class SimulatedTransport<P extends Record, S extends Simulation>
    extends ConfiguredPart<SimulatedTransport<P, S>.Instance> implements Transport {
  private static final Health STOPPED = new Health(Status.NO_TRANSPORT, "it was stopped");

  private final String type;
  private final String kind;
  private final SimulatorHost host;

  private final List<Runnable> watchers = new CopyOnWriteArrayList<>();

  /** The latest settings, good or bad, to be judged again when a service comes. */
  private @Nullable Settings latest;

  /** Why the latest settings were refused; empty if they were not. */
  private volatile String badEdit = "";

  /**
   * It runs from the first {@link #configure}.
   *
   * @param type the factory PID
   * @param kind its description while nothing runs
   */
  protected SimulatedTransport(String type, String name, String kind, SimulatorHost host) {
    super(name, kind);
    this.type = type;
    this.kind = kind;
    this.host = host;
  }

  protected abstract P parse(Settings settings) throws BadInputException;

  /** If the settings need a service that is absent, a message with the key and what to do. */
  protected Optional<String> missingService(P checked) {
    return Optional.empty();
  }

  /** Reads the settings' files through, before the running simulation is given up for them. */
  protected void checkFiles(Settings settings, P checked) throws BadInputException {}

  protected abstract S build(P checked) throws BadInputException;

  /** Must return at once, on any thread. So must {@link #countersOf} and {@link #healthOf}. */
  protected abstract String describe(S simulation);

  protected abstract Map<String, Long> countersOf(S simulation);

  protected Health healthOf(S simulation) {
    return Health.OK;
  }

  /** Applies settings. If they are bad, it says so once and goes on as it was. */
  public final synchronized void configure(Settings settings) {
    latest = settings;
    try {
      P checked = parse(settings);
      if (!settings.name().equals(name())) {
        throw settings.error("name", "an edit cannot rename it; delete it, and create another");
      }
      boolean changed = current().filter(old -> old.checked.equals(checked)).isEmpty();
      Optional<String> missing = missingService(checked);
      if (changed && missing.isEmpty()) {
        checkFiles(settings, checked);
      } else if (changed && current().isPresent()) {
        throw new BadInputException(settings.source() + ": " + missing.orElseThrow());
      }
      run(checked, () -> new Instance(settings, checked, missing.isEmpty()), Instance::halt);
      badEdit = "";
    } catch (BadInputException e) {
      String line = refuse(e);
      if (!line.equals(badEdit)) {
        host.warn(line);
      }
      badEdit = line;
    }
    current().ifPresent(Instance::start);
  }

  /** Withdraws its parts, and saves its world for the next transport of this name. */
  public final synchronized void close() {
    latest = null;
    stop();
  }

  /** Stops for good: the next transport of this name starts a new world. */
  public final synchronized void delete() {
    close();
    if (current().isPresent()) {
      try {
        file().discard();
      } catch (IOException e) {
        host.warn(name() + ": the saved simulation cannot be removed: " + e);
      }
    }
  }

  /** What runs now. If nothing does, {@link #health} says why. */
  public final Optional<S> simulation() {
    return current().flatMap(Instance::simulation);
  }

  /**
   * The watcher hears of each start, before the parts are offered. It must take no transport's
   * lock.
   */
  public final void watch(Runnable watcher) {
    watchers.add(watcher);
  }

  public final void unwatch(Runnable watcher) {
    watchers.remove(watcher);
  }

  /** Applies the settings again, as a service has come or gone. */
  protected final synchronized void retry() {
    if (latest != null) {
      configure(latest);
    }
  }

  /** Saves the world and withdraws its parts, until the next {@link #retry}. */
  protected final synchronized void pause() {
    current().ifPresent(Instance::halt);
  }

  private WorldFile file() {
    return host.file(type + "-" + name() + ".world");
  }

  /** The simulation of one set of good settings, running or paused. */
  public final class Instance implements Part {
    private final Settings settings;
    private final P checked;
    private final List<Runnable> withdrawals = new ArrayList<>();
    private boolean filesChecked;
    private volatile @Nullable S simulation;
    private volatile Health whyIdle = Health.STARTING;

    private Instance(Settings settings, P checked, boolean filesChecked) {
      this.settings = settings;
      this.checked = checked;
      this.filesChecked = filesChecked;
    }

    private Optional<S> simulation() {
      return Optional.ofNullable(simulation);
    }

    private void start() {
      if (simulation != null) {
        return;
      }
      Optional<String> missing = missingService(checked);
      if (missing.isPresent()) {
        whyIdle = new Health(Status.NO_TRANSPORT, settings.source() + ": " + missing.get());
        return;
      }
      try {
        if (!filesChecked) {
          checkFiles(settings, checked);
        }
        S started = resume();
        simulation = started;
        watchers.forEach(Runnable::run);
        started.parts().forEach(part -> withdrawals.add(host.publish(part)));
      } catch (BadInputException e) {
        Health failure = new Health(Status.BAD_CONFIGURATION, String.valueOf(e.getMessage()));
        if (!failure.equals(whyIdle)) {
          host.warn(failure.reason());
        }
        whyIdle = failure;
      }
      // The files may change before the next start.
      filesChecked = false;
    }

    private S resume() throws BadInputException {
      S fresh = build(checked);
      try {
        file().take().ifPresent(fresh::restore);
        return fresh;
      } catch (IOException | IllegalArgumentException e) {
        host.warn(name() + " starts anew, as its saved simulation is unusable: " + e.getMessage());
        fresh.close();
        return build(checked);
      }
    }

    private void halt() {
      S halted = simulation;
      whyIdle = STOPPED;
      if (halted == null) {
        return;
      }
      simulation = null;
      // Owners hear of the withdrawal first, and may still use the bus to leave the chips safe.
      withdrawals.forEach(Runnable::run);
      withdrawals.clear();
      halted.close();
      try {
        file().put(halted.save());
      } catch (IOException e) {
        host.warn(name() + ": the simulation cannot be saved, and will start anew: " + e);
      }
    }

    @Override
    public String name() {
      return SimulatedTransport.this.name();
    }

    @Override
    public Health health() {
      String edit = badEdit;
      return simulation()
          .map(running -> edit.isEmpty() ? healthOf(running) : new Health(Status.DEGRADED, edit))
          .orElse(whyIdle);
    }

    @Override
    public String description() {
      return simulation().map(SimulatedTransport.this::describe).orElse(kind);
    }

    @Override
    public boolean simulated() {
      return true;
    }

    @Override
    public Map<String, Long> counters() {
      return simulation().map(SimulatedTransport.this::countersOf).orElse(Map.of());
    }
  }
}
