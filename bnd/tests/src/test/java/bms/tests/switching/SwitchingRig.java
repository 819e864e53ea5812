package bms.tests.switching;

import bms.api.Fault;
import bms.api.Named;
import bms.api.device.Device;
import bms.api.pack.Event;
import bms.api.pack.Pack;
import bms.api.pack.Snapshot;
import bms.api.time.Clock;
import bms.api.transport.SerialBus;
import bms.core.counter.CounterGauge;
import bms.core.runtime.BankComponent;
import bms.core.runtime.BankRegistry;
import bms.core.runtime.DeviceOwners;
import bms.core.runtime.PackComponent;
import bms.core.runtime.StateFilesComponent;
import bms.core.runtime.publish.ListenerRegistry;
import bms.core.runtime.publish.PackLog;
import bms.scheduler.EventScheduler;
import bms.serial.battery.codec.DalyProtocol;
import bms.serial.battery.codec.JbdProtocol;
import bms.serial.battery.codec.JkModbusProtocol;
import bms.serial.battery.codec.JkProtocol;
import bms.serial.battery.codec.PaceProtocol;
import bms.serial.battery.driver.SerialBatteryComponent;
import bms.serial.battery.poll.BusRounds;
import bms.serial.bus.SerialWire;
import bms.serial.bus.SharedBus;
import bms.tests.hunt.Components;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;

/** The components of core and driver on scripted batteries, in simulated time. */
final class SwitchingRig implements AutoCloseable {
  final EventScheduler clock = new EventScheduler();
  final List<String> log = new ArrayList<>();
  final List<Named> services =
      new ArrayList<>(
          List.of(
              new JbdProtocol(),
              new PaceProtocol(),
              new JkProtocol(),
              new DalyProtocol(),
              new JkModbusProtocol(),
              new CounterGauge()));
  boolean monitorOnly;

  private final Path folder;
  private final Map<String, Board> boards = new LinkedHashMap<>();
  private final Map<String, SerialBatteryComponent> drivers = new LinkedHashMap<>();
  private final Map<String, Pack> packs = new LinkedHashMap<>();
  private final List<SharedBus> buses = new ArrayList<>();
  private final BusRounds rounds = new BusRounds();
  private final PackLog packLog = (level, line, thrown) -> log.add(line);
  private final BundleContext context = proxy(BundleContext.class, this::callOfContext);
  private Core core;

  private record Core(
      DeviceOwners owners,
      BankRegistry banks,
      ListenerRegistry listeners,
      StateFilesComponent state) {}

  private interface Calls {
    Object call(String method, Object[] arguments);
  }

  SwitchingRig(Path folder) {
    this.folder = folder;
    core = newCore();
  }

  private Core newCore() {
    return new Core(
        new DeviceOwners(),
        new BankRegistry(),
        new ListenerRegistry(Components.CONTEXT, clock),
        new StateFilesComponent(() -> folder, clock, packLog));
  }

  private static <T> T proxy(Class<T> type, Calls calls) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) -> calls.call(method.getName(), arguments)));
  }

  private Object callOfContext(String method, Object[] arguments) {
    if (method.equals("getProperty")) {
      return String.valueOf(monitorOnly && arguments[0].equals(Device.MONITOR_ONLY));
    }
    Named service = (Named) arguments[1];
    add(service);
    return proxy(ServiceRegistration.class, (any, none) -> remove(service));
  }

  void add(Named service) {
    services.add(service);
    bind();
  }

  private boolean remove(Named service) {
    boolean removed = services.remove(service);
    bind();
    return removed;
  }

  private void bind() {
    Stream.concat(drivers.values().stream(), packs.values().stream())
        .forEach(it -> Components.bind(it, services));
  }

  /** Wires a battery, and starts its driver. Those of one protocol share a bus. */
  Board battery(String name, String protocol) {
    return battery(name, Board.of(protocol, clock, boards.size()));
  }

  Board battery(String name, Board board) {
    boards.put(name, board);
    if (buses.isEmpty()) {
      startBus();
    }
    startDriver(name, "");
    return board;
  }

  void startBus() {
    SharedBus bus = new SharedBus("line", 9600, new Wire(), clock);
    buses.add(bus);
    add(bus);
  }

  void stopBus() {
    buses.forEach(this::remove);
    buses.forEach(SharedBus::close);
    buses.clear();
  }

  /** Starts the battery's driver, or reconfigures it if it is running. */
  void startDriver(String name, String keys) {
    Board board = boards.get(name);
    Map<String, Object> file =
        file(
            "bms.serial.battery",
            name,
            "bus=line switching=true protocol=%s address=%d %s"
                .formatted(board.protocol(), board.address(), keys));
    if (!drivers.containsKey(name)) {
      drivers.put(name, new SerialBatteryComponent(clock, rounds, context, file));
      add(drivers.get(name));
    }
    Components.call(drivers.get(name), "configure", file);
  }

  void stopDriver(String name) {
    SerialBatteryComponent driver = drivers.remove(name);
    remove(driver);
    Components.call(driver, "deactivate");
  }

  /** Starts or edits a pack that has both lines of its battery. */
  Pack pack(String name, String keys) {
    return bare(
        name, "chargeLine=%1$s.charge dischargeLine=%1$s.discharge ".formatted(name) + keys);
  }

  /** The same for one that has only the lines in these keys. */
  Pack bare(String name, String keys) {
    Map<String, Object> file =
        file("bms.pack", name, "chemistry=lfp maxChargeAmperes=50 maxDischargeAmperes=50 " + keys);
    if (!packs.containsKey(name)) {
      packs.put(
          name,
          new PackComponent(
              clock, core.owners, core.banks, core.listeners, core.state, packLog, context, file));
      add(packs.get(name));
    }
    Components.call(packs.get(name), "configure", file);
    return packs.get(name);
  }

  Pack bank(String keys) {
    Map<String, Object> file = file("bms.bank", "bank", keys);
    Pack bank = new BankComponent(clock, core.banks, core.listeners, core.state, packLog, file);
    packs.put("bank", bank);
    bind();
    Components.call(bank, "configure", file);
    return bank;
  }

  /** Stops every pack. The next ones belong to a new core, which reads the saved state. */
  void stopCore() {
    for (Pack pack : List.copyOf(packs.values())) {
      packs.remove(pack.name());
      remove(pack);
      Components.call(pack, "deactivate");
    }
    Components.call(core.state, "stop");
    core = newCore();
  }

  static Map<String, Object> file(String type, String name, String keys) {
    return Components.properties(type, name, List.of(keys.strip().split(" +")));
  }

  void advance(double seconds) {
    clock.advance(seconds);
  }

  static List<String> faults(Pack pack) {
    return pack.snapshot().faults().stream().map(Fault::kind).toList();
  }

  static String message(Snapshot pack, String kind) {
    return pack.faults().stream()
        .filter(it -> it.kind().equals(kind))
        .findAny()
        .orElseThrow()
        .message();
  }

  static List<String> events(Pack pack) {
    return pack.events().stream().map(Event::kind).toList();
  }

  @Override
  public void close() {
    stopCore();
    List.copyOf(drivers.keySet()).forEach(this::stopDriver);
    stopBus();
  }

  private final class Wire implements SerialWire {
    private record Reply(byte[] bytes, long nanos, boolean late) {}

    private final Deque<Reply> replies = new ArrayDeque<>();

    @Override
    public void write(byte[] request) {
      replies.removeIf(it -> !it.late());
      for (Board board : boards.values()) {
        byte[] reply = board.silent ? Board.SILENCE : board.answer(request);
        if (reply.length > 0) {
          long wire = SerialBus.wireNanos(request.length + reply.length, 9600);
          long late = Clock.toNanos(board.lateSeconds);
          replies.add(new Reply(reply, clock.nanos() + wire + late, late > 0));
          return;
        }
      }
    }

    @Override
    public byte[] read(long deadlineNanos) throws InterruptedException {
      boolean comes = !replies.isEmpty() && replies.element().nanos() - deadlineNanos <= 0;
      clock.sleepUntil(comes ? replies.element().nanos() : deadlineNanos);
      return comes ? replies.remove().bytes() : Board.SILENCE;
    }
  }
}
