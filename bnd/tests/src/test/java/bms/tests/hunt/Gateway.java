package bms.tests.hunt;

import bms.api.BadInputException;
import bms.api.Named;
import bms.api.device.Device;
import bms.api.gauge.FuelGauge;
import bms.api.gauge.GaugeSetup;
import bms.api.gauge.Tracker;
import bms.api.pack.Pack;
import bms.api.pack.PackListener;
import bms.api.pack.Snapshot;
import bms.core.counter.CounterGauge;
import bms.core.runtime.BankComponent;
import bms.core.runtime.BankRegistry;
import bms.core.runtime.DeviceOwners;
import bms.core.runtime.PackComponent;
import bms.core.runtime.StateFilesComponent;
import bms.core.runtime.publish.ListenerRegistry;
import bms.core.runtime.publish.QueuedLog;
import bms.rules.LineReservations;
import bms.rules.RuleRunner;
import bms.sunspec.SunSpecUnits;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One process with the product's components, wired as a framework would wire them. */
final class Gateway {
  static final String BANK = "bank";

  final ProcessScheduler process;
  final GuardServices guards;
  final CanServices can;

  /** Those of the last good file that the bank has read. */
  List<BatteryString> bankStrings = List.of();

  private final Site site;
  private final Map<String, Ports> transports = new TreeMap<>();
  private final Map<String, WatchedDevice> drivers = new TreeMap<>();
  private final List<RuleRunner> rules = new ArrayList<>();

  /** By string, whatever their packs are called now, and the bank. */
  private final Map<String, Pack> packs = new TreeMap<>();

  private final FuelGauge gauge;
  private final PackFolder files;
  private @Nullable Core core;
  private @Nullable SunSpecUnits sunSpec;
  private int editions;

  private record Core(
      QueuedLog log,
      StateFilesComponent state,
      ListenerRegistry listeners,
      DeviceOwners owners,
      BankRegistry banks) {}

  Gateway(Site site) {
    this.site = site;
    process = new ProcessScheduler(site);
    guards = new GuardServices(process);
    can = new CanServices(site, process, this::bindAll);
    files = new PackFolder(site);
    gauge = new WatchedGauge(new CounterGauge(), process);
  }

  void start() throws BadInputException {
    site.strings.forEach(this::startTransport);
    site.strings.forEach(this::startDriver);
    site.strings.forEach(this::startGuard);
    can.startTransport();
    can.startOutlet();
    startCore();
    // A rule runs ten times a second, which would be most of the work of a slow site.
    if (site.hasRules()) {
      site.strings.forEach(this::startRule);
    }
  }

  Optional<Pack> pack(String string) {
    return process.isDead() ? Optional.empty() : Optional.ofNullable(packs.get(string));
  }

  Optional<SunSpecUnits> sunSpec() {
    return process.isDead() ? Optional.empty() : Optional.ofNullable(sunSpec);
  }

  void bindAll() {
    List<Named> services = new ArrayList<>(packs.values());
    services.addAll(drivers.values());
    services.add(gauge);
    site.strings.forEach(it -> services.add(new BottomCell(it, process)));
    site.strings.forEach(it -> services.add(new PluginStrategy(it, process)));
    transports.values().forEach(it -> services.addAll(it.parts));
    site.strings.forEach(it -> it.mosfets.join(services));
    guards.join(services);
    can.join(services);
    drivers.values().forEach(it -> Components.bind(it.driver(), services));
    packs.values().forEach(it -> Components.bind(it, services));
    rules.forEach(it -> Components.bind(it, services));
  }

  void startTransport(BatteryString string) {
    transports.computeIfAbsent(string.name, any -> new Ports(string, process));
    bindAll();
  }

  boolean hasTransport(BatteryString string) {
    return transports.containsKey(string.name);
  }

  void stopTransport(BatteryString string) {
    Ports ports = transports.remove(string.name);
    bindAll();
    if (ports != null) {
      ports.close();
    }
  }

  void startGuard(BatteryString string) {
    guards.start(string);
    bindAll();
  }

  void stopGuard(BatteryString string) {
    guards.stop(string);
    bindAll();
  }

  void startDriver(BatteryString string) {
    if (!drivers.containsKey(string.name) && string.driverLines >= 0) {
      Device driver = string.hardware.newDriver(process, site.disk.folder);
      drivers.put(string.name, new WatchedDevice(driver, string, process));
      bindAll();
      Components.call(
          driver, "configure", string.hardware.driverFile(editions, string.driverLines));
    }
  }

  void stopDriver(BatteryString string, boolean swapped) {
    if (swapped && drivers.containsKey(string.name)) {
      packs.values().forEach(it -> it.expectSwap(drivers.get(string.name)));
    }
    WatchedDevice device = drivers.remove(string.name);
    bindAll();
    if (device != null) {
      site.clock.finishTransfers();
      Components.call(device.driver(), "deactivate");
    }
  }

  Optional<Device> driver(BatteryString string) {
    return Optional.ofNullable(drivers.get(string.name)).map(WatchedDevice::driver);
  }

  void editDriver(BatteryString string) {
    WatchedDevice device = drivers.remove(string.name);
    if (device != null) {
      // The reader must not reach for the driver's lock while the edit waits for a chip.
      bindAll();
      Components.call(
          device.driver(), "configure", string.hardware.driverFile(++editions, string.driverLines));
      drivers.put(string.name, device);
      bindAll();
    }
  }

  private void startRule(BatteryString string) {
    Map<String, Object> keys =
        Components.properties(
            "bms.rule",
            string.name,
            List.of("pack=" + string.name, "line=" + string.name + ".lamp", "trigger=Voltage > 1"));
    LineReservations lines =
        new LineReservations(
            Components.fake(org.osgi.service.cm.ConfigurationAdmin.class, Map.of()));
    RuleRunner rule = new RuleRunner(process, lines, Components.CONTEXT, keys);
    rules.add(rule);
    bindAll();
    Components.call(rule, "activate", keys);
  }

  void startCore() throws BadInputException {
    if (core != null) {
      return;
    }
    QueuedLog log =
        new QueuedLog(
            (level, line, thrown) -> {
              process.enter("log");
              site.logged(level, line);
            },
            process);
    ListenerRegistry listeners = new ListenerRegistry(Components.CONTEXT, process);
    Components.call(listeners, "addListener", new StuckListener(process));
    Components.call(listeners, "addListener", new BoxReplays(site));
    StateFilesComponent state = new StateFilesComponent(() -> site.disk.folder, process, log);
    core = new Core(log, state, listeners, new DeviceOwners(), new BankRegistry());
    site.strings.forEach(this::applyFile);
    applyBankFile();
    restartSunSpec();
  }

  void stopCore() {
    Core stopping = core;
    if (stopping != null) {
      core = null;
      sunSpec = null;
      List.copyOf(packs.keySet()).forEach(this::stopPack);
      Components.call(stopping.state(), "stop");
      stopping.log().close();
      site.strings.forEach(it -> it.orders.memoryIsLost(false));
    }
  }

  void restartSunSpec() throws BadInputException {
    if (core != null) {
      sunSpec = new SunSpecUnits(() -> List.copyOf(packs.values()), site.disk.folder, process);
    }
  }

  void applyBankFile() {
    Core running = core;
    if (running == null || process.isDead() || !site.spec.hasBank()) {
      return;
    } else if (site.bankNames < 0) {
      stopPack(BANK);
      return;
    }
    Pack bank = packs.get(BANK);
    if (bank == null || site.bankNames > 1) {
      bankStrings = site.strings.stream().limit(site.bankNames > 1 ? site.bankNames : 0).toList();
    }
    if (bank == null) {
      bank =
          new BankComponent(
              process,
              running.banks(),
              running.listeners(),
              running.state(),
              running.log(),
              bankFile());
      packs.put(BANK, bank);
      bindAll();
      Components.call(bank, "configure", bankFile());
    } else {
      Components.call(bank, "configure", bankFile());
    }
  }

  private Map<String, Object> bankFile() {
    String names =
        site.strings.stream()
            .limit(site.bankNames)
            .map(it -> it.file.packName)
            .collect(Collectors.joining(","));
    List<String> lines = new ArrayList<>(List.of("packs=" + names));
    if (site.spec.joins()) {
      lines.add("joinVolts=" + JoinPromise.VOLTS);
    }
    if (site.strings.get(0).spec.has("staged")) {
      lines.addAll(PackFile.chargingKeys(site.strings.get(0).spec));
    }
    return Components.properties("bms.bank", BANK, lines);
  }

  private void stopPack(String string) {
    Pack pack = packs.remove(string);
    bindAll();
    if (pack != null) {
      Components.call(pack, "deactivate");
    }
  }

  /** Makes, edits or ends a string's pack, as its file now says. */
  void applyFile(BatteryString string) {
    Core running = core;
    if (running == null || process.isDead()) {
      return;
    } else if (string.file.deleted) {
      stopPack(string.name);
      return;
    }
    PackFolder.Read file = files.read(string);
    Map<String, Object> keys = file.properties();
    Pack pack = packs.get(string.name);
    if (pack == null || file.good()) {
      string.wiredKeys = string.file.wiredKeys();
      boolean sure = pack == null || hasAllParts(string) || string.tables.equals(file.tables());
      string.tables = sure && file.good() ? file.tables() : SharedFile.NO_TABLES;
    }
    if (pack == null) {
      pack =
          new PackComponent(
              process,
              running.owners(),
              running.banks(),
              running.listeners(),
              running.state(),
              running.log(),
              Components.CONTEXT,
              keys);
      packs.put(string.name, pack);
      bindAll();
    }
    Components.call(pack, "configure", keys);
    string.orders.wired(string.wiredKeys);
  }

  /** An edit waits for a part that is not there (configuration.md). */
  private boolean hasAllParts(BatteryString string) {
    return hasTransport(string)
        && drivers.containsKey(string.name)
        && (guards.runs(string) || !string.spec.has("guarded"));
  }

  /** The new file may be noticed a while before the old one's end. */
  void rename(BatteryString string, double overlapSeconds) {
    string.file.rename();
    if (process.isDead()) {
      return;
    }
    Pack old = packs.remove(string.name);
    bindAll();
    if (overlapSeconds > 0) {
      applyFile(string);
      site.clock.events.advance(overlapSeconds);
    }
    if (old != null) {
      Components.call(old, "deactivate");
    }
    applyFile(string);
    bindAll();
    // Whoever renames a string writes the bank's file anew.
    site.bankNames = Integer.MAX_VALUE;
    applyBankFile();
    can.applyFile();
    sunSpec().ifPresent(SunSpecUnits::renumber);
  }

  private record StuckListener(ProcessScheduler process) implements PackListener {
    @Override
    public String name() {
      return "listener";
    }

    @Override
    public void accept(Snapshot snapshot) {
      process.enter(name());
    }
  }

  private record WatchedGauge(FuelGauge gauge, ProcessScheduler process) implements FuelGauge {
    @Override
    public String name() {
      return gauge.name();
    }

    @Override
    public Tracker start(GaugeSetup setup) throws BadInputException {
      Tracker tracker = gauge.start(setup);
      return (Tracker)
          Proxy.newProxyInstance(
              getClass().getClassLoader(),
              new Class<?>[] {Tracker.class},
              (proxy, method, arguments) -> {
                process.enter("gauge");
                return method.invoke(tracker, arguments);
              });
    }
  }
}
