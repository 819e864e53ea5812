package bms.core.runtime;

import bms.api.Absence;
import bms.api.FailureException;
import bms.api.Level;
import bms.api.Named;
import bms.api.config.ConfiguredPart;
import bms.api.config.Settings;
import bms.api.device.Reading;
import bms.api.pack.Controls;
import bms.api.pack.Event;
import bms.api.pack.Pack;
import bms.api.pack.Snapshot;
import bms.api.time.Scheduler;
import bms.core.config.BankKeys;
import bms.core.config.BankSettings;
import bms.core.runtime.publish.ListenerRegistry;
import bms.core.runtime.publish.PackLog;
import bms.core.snapshot.PackSnapshot;
import bms.core.store.StateStore;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.Designate;

/** The bank of one {@code bms.bank} configuration. */
@Component(
    service = Pack.class,
    configurationPid = BankCheck.TYPE,
    configurationPolicy = ConfigurationPolicy.REQUIRE,
    immediate = true)
@Designate(ocd = BankKeys.class, factory = true)
public final class BankComponent extends ConfiguredPart<RunningBank> implements Pack {
  @Reference(target = "(!(component.name=bms.core.runtime.BankComponent))")
  private volatile List<Pack> packs = List.of();

  private final Map<String, Reading> shapes = new ConcurrentHashMap<>();

  private final Scheduler clock;
  private final BankRegistry registry;
  private final ListenerRegistry listeners;
  private final StateStore store;
  private final PackLog log;

  @Activate
  public BankComponent(
      @Reference Scheduler clock,
      @Reference BankRegistry registry,
      @Reference ListenerRegistry listeners,
      @Reference StateFilesComponent state,
      @Reference PackLog log,
      Map<String, Object> properties) {
    super(Settings.of(properties).name(), "a bank");
    this.clock = clock;
    this.registry = registry;
    this.listeners = listeners;
    this.log = log;
    store = state.store();
  }

  @Activate
  @Modified
  void configure(Map<String, Object> properties) {
    apply(properties, BankSettings::of, this::start, this::end)
        .ifPresent(refusal -> log.write(Level.WARNING, refusal, null));
    current()
        .ifPresentOrElse(
            bank -> registry.run(bank.settings()),
            () -> registry.hold(properties, "has bad settings: " + health().reason()));
  }

  private RunningBank start(BankSettings settings) {
    RunningBank bank =
        new RunningBank(settings, this::string, clock, store, listeners::publish, log);
    listeners.addBank(bank);
    return bank;
  }

  private void end(RunningBank bank) {
    listeners.removeBank(bank);
    bank.stop();
  }

  @Override
  protected boolean editInPlace(RunningBank bank, Object settings) {
    bank.configure((BankSettings) settings);
    return true;
  }

  @Deactivate
  void deactivate() {
    registry.stop(name());
    stop();
  }

  /** Adds an event to the bank's own. */
  void tell(String kind, Level level, String message) {
    current().ifPresent(bank -> bank.tell(kind, level, message));
  }

  private List<String> names() {
    return current().map(bank -> bank.settings().strings()).orElse(List.of());
  }

  private List<Pack> strings() {
    return names().stream().flatMap(each -> Named.find(packs, Pack.class, each).stream()).toList();
  }

  @Override
  public Snapshot snapshot() {
    return current()
        .map(RunningBank::snapshot)
        .orElseGet(() -> PackSnapshot.refused(name(), clock.nanos(), health().reason()));
  }

  /**
   * A string that has gone keeps its cell numbers, so that the next string's cells are not
   * renumbered.
   */
  private Snapshot string(String each) {
    Optional<Snapshot> now = Named.find(packs, Pack.class, each).map(Pack::snapshot);
    if (now.isEmpty()) {
      Reading shape = shapes.getOrDefault(each, Reading.at(0).build());
      return registry.absent(each, shape.lost(clock.nanos(), Absence.NOT_READ));
    }
    if (now.get().reading().hasValues()) {
      shapes.put(each, now.get().reading());
    }
    return now.get();
  }

  @Override
  public void readNow() {
    strings().forEach(Pack::readNow);
  }

  @Override
  public Controls controls() throws FailureException {
    List<String> all = names();
    if (all.isEmpty()) {
      throw new FailureException(health().reason());
    }
    List<Pack> strings = strings();
    List<String> absent =
        all.stream().filter(each -> Named.find(strings, Pack.class, each).isEmpty()).toList();
    return new BankControls(name(), strings, absent);
  }

  /** The bank's own, and those of its strings under their names. */
  @Override
  public List<Event> events() {
    return Stream.concat(
            strings().stream().map(Pack::events), current().map(RunningBank::events).stream())
        .flatMap(List::stream)
        .sorted((a, b) -> Long.signum(a.timeNanos() - b.timeNanos()))
        .toList();
  }

  @Override
  public <C, R> R use(Class<C> capability, Work<C, R> work) throws FailureException {
    throw BankControls.forOneString(name());
  }

  @Override
  public <C, R> R use(String device, Class<C> capability, Work<C, R> work) throws FailureException {
    return use(capability, work);
  }
}
