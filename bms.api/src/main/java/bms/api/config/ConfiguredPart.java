package bms.api.config;

import bms.api.BadInputException;
import bms.api.Health;
import bms.api.Named;
import bms.api.Part;
import bms.api.Words;
import bms.api.config.PartReferences.Reference;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * A base for the component of a transport, driver, pack or outlet. It stands for the part of the
 * last good settings, or says why there is none. The component calls {@link #apply} (or {@link
 * #run} and {@link #refuse}) and {@link #stop} one at a time.
 */
@ConsumerType
public abstract class ConfiguredPart<P extends Part> implements Part {
  /** Checks settings. Equal settings must give equal plans, as a record does. */
  @ConsumerType
  @FunctionalInterface
  public interface Planner<T> {
    T plan(Settings settings) throws BadInputException;
  }

  private record Running<P>(Object plan, P part, Runnable closer) {}

  private record HeldEdit(List<Reference> missing, Runnable apply) {}

  private final String name;
  private final String kind;
  private volatile @Nullable Running<P> running;
  private volatile Health refusal = Health.STARTING;

  private volatile boolean refused;

  /** Orders the component's calls and {@link #applyHeldEdit}. */
  private final Object edits = new Object();

  private volatile @Nullable HeldEdit held;

  /** The name in the first settings, by which other parts and the saved state know this one. */
  private @Nullable String configuredName;

  /** The kind is its description for as long as it has no good settings. */
  protected ConfiguredPart(String name, String kind) {
    this.name = name;
    this.kind = kind;
  }

  /**
   * Takes the properties of an activation or a change: it runs good settings, and refuses bad ones.
   * An edit whose {@link PartReferences} newly name an absent service is refused too, and is held
   * for {@link #applyHeldEdit}, since that service's file may be saved a moment later.
   *
   * @return the line to log, if they were refused
   */
  protected final <T, Q extends P> Optional<String> apply(
      Map<String, ?> properties, Planner<T> planner, Function<T, Q> maker, Consumer<Q> closer) {
    synchronized (edits) {
      try {
        Settings settings = Settings.of(properties);
        requireSameName(settings);
        T plan = planner.plan(settings);
        List<Reference> missing = newlyNamed(plan).stream().filter(this::isAbsent).toList();
        if (missing.isEmpty()) {
          run(plan, () -> maker.apply(plan), closer);
          return Optional.empty();
        }
        String line = refuse(settings.error(missing.get(0).key(), absence(missing.get(0))));
        held = new HeldEdit(missing, () -> run(plan, () -> maker.apply(plan), closer));
        return Optional.of(line);
      } catch (BadInputException e) {
        return Optional.of(refuse(e));
      }
    }
  }

  private void requireSameName(Settings settings) throws BadInputException {
    if (configuredName == null) {
      configuredName = settings.name();
    } else if (!configuredName.equals(settings.name())) {
      throw settings.error(
          ContainerKeys.NAME,
          "an edit cannot rename "
              + Words.quote(configuredName)
              + "; delete this configuration, and create another");
    }
  }

  private List<Reference> newlyNamed(Object plan) {
    Running<P> old = running;
    if (old == null
        || !(old.plan() instanceof PartReferences before)
        || !(plan instanceof PartReferences after)) {
      return List.of();
    }
    return after.references().stream()
        .filter(it -> !it.name().isEmpty() && !before.references().contains(it))
        .toList();
  }

  private boolean isAbsent(Reference reference) {
    return Named.find(availableParts(reference.type()), reference.type(), reference.name())
        .isEmpty();
  }

  private String absence(Reference reference) {
    List<String> names =
        availableParts(reference.type()).stream()
            .filter(reference.type()::isInstance)
            .map(Named::name)
            .toList();
    return "nothing of that kind is called "
        + Words.quote(reference.name())
        + Words.nearest(reference.name(), names)
            .map(name -> "; the nearest is " + Words.printable(name))
            .orElse("");
  }

  /** The services among which {@link PartReferences} of this type are looked for. */
  protected List<? extends Named> availableParts(Class<? extends Named> type) {
    return List.of();
  }

  /**
   * Applies a held edit once every service that it names exists. Any thread may call it, and often.
   */
  protected final void applyHeldEdit() {
    if (held != null) {
      synchronized (edits) {
        HeldEdit edit = held;
        if (edit != null && edit.missing().stream().noneMatch(this::isAbsent)) {
          edit.apply().run();
        }
      }
    }
  }

  /**
   * Offers other settings to the part that runs.
   *
   * @return whether it took them; if not, it is closed and another is made
   */
  protected boolean editInPlace(P part, Object plan) {
    return false;
  }

  /** Closes the present part and makes the next, unless the checked settings are equal. */
  protected final <Q extends P> void run(Object plan, Supplier<Q> maker, Consumer<Q> closer) {
    synchronized (edits) {
      held = null;
      refused = false;
      Running<P> old = running;
      if (old != null && old.plan().equals(plan)) {
        return;
      } else if (old != null && editInPlace(old.part(), plan)) {
        running = new Running<>(plan, old.part(), old.closer());
        return;
      }
      stop();
      Q part = maker.get();
      running = new Running<>(plan, part, () -> closer.accept(part));
    }
  }

  /** Notes bad settings, and returns the line to log. A part that runs goes on. */
  protected final String refuse(BadInputException cause) {
    held = null;
    refusal = new Health(Health.Status.BAD_CONFIGURATION, String.valueOf(cause.getMessage()));
    refused = true;
    return refusal.reason() + (running == null ? "" : " (the last good settings stay in use)");
  }

  protected final void stop() {
    synchronized (edits) {
      held = null;
      Optional.ofNullable(running).ifPresent(present -> present.closer().run());
    }
  }

  /** Why the latest edit was refused, while the part runs on its last good settings. */
  public final Optional<String> refusedEdit() {
    return refused ? current().map(part -> refusal.reason()) : Optional.empty();
  }

  /** Empty until there have been good settings. Any thread may call it. */
  protected final Optional<P> current() {
    return Optional.ofNullable(running).map(Running::part);
  }

  @Override
  public final String name() {
    return name;
  }

  @Override
  public final Health health() {
    return current().map(Part::health).orElse(refusal);
  }

  @Override
  public final String description() {
    return current().map(Part::description).orElse(kind);
  }

  @Override
  public final boolean simulated() {
    return current().map(Part::simulated).orElse(false);
  }

  @Override
  public final Map<String, Long> counters() {
    return current().map(Part::counters).orElse(Map.of());
  }
}
