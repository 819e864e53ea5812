package bms.tests.protection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import bms.api.Fault;
import bms.api.Named;
import bms.api.Value;
import bms.api.config.Settings;
import bms.api.device.ChannelAccess;
import bms.api.device.Device;
import bms.api.device.FirmwareUpdate;
import bms.api.device.Reading;
import bms.api.device.RegisterAccess;
import bms.api.device.SelfTest;
import bms.api.pack.Connection;
import bms.api.pack.Limits;
import bms.api.pack.Snapshot;
import bms.api.protect.LimitSource;
import bms.api.protect.LimitSource.Ceilings;
import bms.api.time.Clock;
import bms.ata6870.StackFactory;
import bms.core.PackMode;
import bms.core.config.PackSettings;
import bms.core.runtime.DeviceOwners;
import bms.core.runtime.PackEnvironment;
import bms.core.runtime.RunningPack;
import bms.core.runtime.calls.InlineCalls;
import bms.core.runtime.calls.PartLookup;
import bms.core.store.StateStore;
import bms.scheduler.EventScheduler;
import bms.transport.sim.ata6870.SimulatedStack;
import bms.transport.sim.ata6870.StackFault;
import bms.transport.sim.inverter.InverterLimits;
import bms.transport.sim.site.SimulatedSite;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Twelve cells on the chain low, and six above them on the chain high. */
class SeriesTest {
  private static final String WIRED =
      "currentSensor=low.current maxChargeAmperes=40 maxDischargeAmperes=40 autoConnect=true"
          + " mainLine=low.main prechargeLine=low.precharge feedbackLine=low.feedback"
          + " linkSensor=low.link ";

  private final EventScheduler clock = new EventScheduler();
  private final List<Named> parts = new ArrayList<>();
  private final DeviceOwners owners = new DeviceOwners();
  private final StateStore store = StateStore.inMemory();

  /** How much longer each device's readings take. */
  private final Map<String, Double> delaySeconds = new HashMap<>();

  private final Map<String, Ceilings> ownLimits = new HashMap<>();
  private final Map<String, Device> drivers = new HashMap<>();

  private SimulatedStack low;
  private SimulatedStack high;
  private SimulatedSite site;
  private RunningPack pack;

  @BeforeEach
  void twoChainsInOneString() throws Exception {
    low = chain("low", 2, "switches=contactors");
    high = chain("high", 1, "");
    site =
        new SimulatedSite(
            settings("bms.sim.site", "plant", "strings=low+high"),
            clock,
            () -> Optional.of(InverterLimits.NONE));
    site.connect(low);
    site.connect(high);
    pack = start("rack", WIRED + "device=low,high");
  }

  private SimulatedStack chain(String name, int chips, String keys) throws Exception {
    SimulatedStack stack =
        new SimulatedStack(settings("bms.sim.ata6870", name, "chips=" + chips + " " + keys), clock);
    parts.addAll(stack.parts());
    startDriver(name, chips);
    return stack;
  }

  private void startDriver(String name, int chips) throws Exception {
    String lines =
        "chips=%s irqLine=%s.irq powerLine=%2$s.pd openWireSeconds=30".formatted(chips, name);
    Device driver = new StackFactory().create(settings("bms.ata6870", name, lines), parts, clock);
    drivers.put(name, driver);
    parts.add(
        (Device)
            Proxy.newProxyInstance(
                Device.class.getClassLoader(),
                new Class<?>[] {Device.class},
                (proxy, method, arguments) -> {
                  if (method.getName().equals("read")) {
                    clock.pause(Clock.toNanos(delaySeconds.getOrDefault(name, 0.0)));
                  } else if (method.getName().equals("equals")) {
                    return System.identityHashCode(proxy) == System.identityHashCode(arguments[0]);
                  } else if (ownLimits.containsKey(name)
                      && method.getName().equals("capability")
                      && arguments[0] == LimitSource.class) {
                    return Optional.of(new OwnLimits(name, ownLimits.get(name)));
                  }
                  return method.invoke(driver, arguments);
                }));
  }

  private void stopDriversForASwap() throws Exception {
    List<Device> devices =
        parts.stream().filter(Device.class::isInstance).map(Device.class::cast).toList();
    devices.forEach(pack::expectSwap);
    parts.removeIf(Device.class::isInstance);
    for (Device driver : drivers.values()) {
      ((AutoCloseable) driver).close();
    }
  }

  private record OwnLimits(String name, Ceilings told) implements LimitSource {
    @Override
    public Ceilings ceilings(Reading reading) {
      return told;
    }
  }

  private static Settings settings(String type, String name, String pairs) {
    Map<String, String> keys = new HashMap<>();
    for (String pair : pairs.strip().split(" +")) {
      keys.put(pair.split("=", 2)[0], pair.split("=", 2)[1]);
    }
    return Settings.of(type, name, keys);
  }

  private RunningPack start(String name, String keys) throws Exception {
    PackEnvironment environment =
        new PackEnvironment(
            new PartLookup(type -> parts, new InlineCalls(clock)),
            store,
            any -> {},
            (level, line, thrown) -> {},
            clock,
            PackMode.IN_SERVICE);
    PackSettings checked =
        PackSettings.of(settings("bms.pack", name, "chemistry=nmc balance=false " + keys));
    return new RunningPack(checked, environment, owners, () -> {}).start();
  }

  private Snapshot after(double seconds) {
    clock.advance(seconds);
    return pack.snapshot();
  }

  private void bleedCells2And14() throws Exception {
    after(3);
    pack.controls().balance(Set.of(2, 14), 600);
    assertThat(after(1).reading().balancing()).containsExactlyInAnyOrder(2, 14);
    assertThat(low.bledCells()).containsExactly(2);
    assertThat(high.bledCells()).containsExactly(2);
  }

  @Test
  void inASwapEachChainIsTakenOverOrPoweredDownByItself() throws Exception {
    after(3);
    stopDriversForASwap();
    startDriver("low", 2);

    after(1.9);
    assertThat(drivers.get("low").counters()).containsEntry("takeovers", 1L);
    assertThat(high.isAwake()).isTrue();

    assertThat(after(0.3).mayDischarge()).isFalse();
    assertThat(high.isAwake()).isFalse();
    assertThat(low.isAwake()).isTrue();
  }

  @Test
  void oneCurrentFlowsThroughCellsAndSensorsThatAreNumberedThrough() {
    low.pinAllVolts(3.7);
    high.pinAllVolts(3.7);
    high.pinVolts(3, 3.8);
    high.pinThermistor(1, 2, 35);
    site.load(-20);
    Snapshot snapshot = after(20);

    assertThat(snapshot.connection()).isEqualTo(Connection.CLOSED);
    assertThat(snapshot.reading().cellVolts()).hasSize(18);
    assertThat(snapshot.reading().cellVolts().get(14).get()).isCloseTo(3.8, within(0.01));
    assertThat(snapshot.reading().temperaturesCelsius().get(5).get()).isCloseTo(35, within(0.5));
    assertThat(snapshot.reading().packVolts().get()).isCloseTo(17 * 3.7 + 3.8, within(0.1));
    assertThat(high.trueAmperes().get()).isCloseTo(-20, within(0.1));
    assertThat(low.trueAmperes()).isEqualTo(high.trueAmperes());
    assertThat(site.breaches()).isEmpty();
  }

  @Test
  void eachDevicesOwnLimitsBindTheWholeString() {
    low.pinAllVolts(3.8);
    high.pinAllVolts(3.7);
    ownLimits.put("low", new Ceilings(Value.of(12), Value.of(30), Value.NOT_OFFERED));
    ownLimits.put("high", new Ceilings(Value.of(25), Value.of(7), Value.of(6 * 4.0)));
    Limits limits = after(15).limits();

    assertThat(limits.chargeAmperes().value().get()).isEqualTo(12);
    assertThat(limits.dischargeAmperes().value().get()).isEqualTo(7);
    assertThat(limits.chargeVolts().value().get()).isEqualTo(18 * 4.0);
  }

  @Test
  void aDeviceAtItsOwnVoltageLimitLetsTheStringRiseNoFurther() {
    low.pinAllVolts(3.7);
    high.pinAllVolts(4.0);
    ownLimits.put("high", new Ceilings(Value.NOT_OFFERED, Value.NOT_OFFERED, Value.of(6 * 4.0)));

    assertThat(after(15).limits().chargeVolts().value().get())
        .isCloseTo(12 * 3.7 + 6 * 4.0, within(0.1));
  }

  @Test
  void aDeviceWhoseLimitsFailLeavesNoCurrentAndAWarning() {
    ownLimits.put("high", null);
    Snapshot snapshot = after(5);

    assertThat(snapshot.limits().chargeAmperes().value().get()).isZero();
    assertThat(snapshot.limits().dischargeAmperes().value().get()).isZero();
    assertThat(snapshot.faults()).map(Fault::kind).containsExactly("limit-lost");
  }

  @Test
  void theChainsAreReadAtTheSameTime() {
    after(3);
    delaySeconds.putAll(Map.of("low", 0.6, "high", 0.6));
    after(2);
    long before = pack.snapshot().reading().timeNanos();
    int readings = 0;
    for (int i = 0; i < 70; i++) {
      long time = after(0.1).reading().timeNanos();
      readings += time == before ? 0 : 1;
      before = time;
    }
    assertThat(readings).as("one after the other, 7 s would hold 6 at most").isGreaterThan(8);
    assertThat(pack.snapshot().faults()).isEmpty();
  }

  @Test
  void aSilentChainStopsThePackAndTheOthersBleeding() throws Exception {
    bleedCells2And14();
    low.inject(StackFault.brokenChainAbove(0));
    Snapshot snapshot = after(2.5);

    assertThat(high.bledCells()).isEmpty();
    assertThat(low.switchState().mainClosed()).isFalse();
    assertThat(snapshot.reading().cellVolts().subList(0, 12)).noneMatch(Value::isValid);
    assertThat(snapshot.reading().cellVolts().subList(12, 18)).allMatch(Value::isValid);
    assertThat(snapshot.faults().get(0).message()).contains("cells 1-12", "low: ");
  }

  @Test
  void aHungDriverDoesTheSameAndStopsBleedingWhenItReturns() throws Exception {
    bleedCells2And14();
    delaySeconds.put("high", 10.0);
    after(1.5);
    delaySeconds.clear();
    assertThat(low.bledCells()).isEmpty();
    assertThat(after(1).faults().get(0).message()).contains("cells 13-18", "high: it hangs");
    assertThat(low.switchState().mainClosed()).isFalse();

    pack.stop();
    after(10);
    assertThat(high.bledCells()).isEmpty();
    assertThat(clock.jobNames()).isEmpty();
  }

  @Test
  void noCellGetsANumberWhileADeviceBelowItHasNeverBeenSeen() throws Exception {
    pack.stop();
    high.inject(StackFault.openWire(3));
    pack = start("rack", WIRED + "device=missing,high");
    Snapshot snapshot = after(5);

    assertThat(snapshot.reading().cellVolts()).isEmpty();
    assertThat(snapshot.faults()).map(Fault::kind).containsExactly("stale-data");
    assertThat(snapshot.faults().get(0).message()).contains("missing: no driver offers it");
  }

  @Test
  void anOpenWireKeepsItsNumberOverARestartUntilItsOwnChainTestsItSound() throws Exception {
    high.inject(StackFault.openWire(3));
    List<Fault> found = after(35).faults();
    assertThat(found).anyMatch(it -> it.message().startsWith("high: a sense wire of cell 15 "));

    pack.stop();
    pack = start("rack", WIRED + "device=low,high");
    assertThat(after(8).faults().stream().map(Fault::cell))
        .containsExactlyInAnyOrderElementsOf(found.stream().map(Fault::cell).toList());
    high.repair();
    assertThat(after(90).faults()).isEmpty();
  }

  @Test
  void anEmptyPackPowersBothChainsDown() throws Exception {
    pack.stop();
    pack = start("rack", WIRED + "device=low,high sleepAfterSeconds=2 sleepSeconds=10");
    high.pinVolts(1, 2.6);
    after(8);
    assertThat(List.of(low.isAwake(), high.isAwake())).containsOnly(false);
    after(8);
    assertThat(List.of(low.isAwake(), high.isAwake())).containsOnly(true);
  }

  @Test
  void commandsReachTheRightChain() throws Exception {
    high.pinVolts(1, 3.9);
    after(2);
    Value cell13 = pack.use(ChannelAccess.class, it -> it.cellVolts(13));

    assertThat(cell13.get()).isCloseTo(3.9, within(0.01));
    assertThat(pack.use(RegisterAccess.class, RegisterAccess::registers))
        .map(RegisterAccess.Entry::chip)
        .containsOnly(1, 2, 3);
    assertThat(pack.use(SelfTest.class, SelfTest::selfTest))
        .map(it -> it.test().split(":", 2)[0])
        .containsOnly("low", "high");
    assertThatThrownBy(() -> pack.use(ChannelAccess.class, it -> it.cellVolts(19)))
        .hasMessageContaining("no cell 19 among 18");
    assertThatThrownBy(() -> pack.use(FirmwareUpdate.class, it -> it))
        .hasMessageContaining("--device low");
    assertThatThrownBy(() -> pack.use("high", FirmwareUpdate.class, it -> it))
        .hasMessageContaining("high: it does not offer that");
    assertThat(pack.use("high", ChannelAccess.class, it -> it.cellVolts(1)).get())
        .isCloseTo(3.9, within(0.01));
  }

  @Test
  void aRefusalSaysWhatToDoInstead() {
    after(2);
    assertThatThrownBy(() -> pack.use("middle", SelfTest.class, SelfTest::selfTest))
        .hasMessageContainingAll("middle", "only low, high");
    assertThatThrownBy(() -> pack.controls().wakeUpCharge(0.1, 60))
        .hasMessageContaining("wake it in a pack of its own");
  }

  @Test
  void eachDeviceHasOneOwnerAndCarriesThePacksHoldsToTheNext() throws Exception {
    after(2);
    pack.controls().disconnect();
    RunningPack other = start("other", "device=high");
    after(3);
    assertThat(other.health().reason()).contains("high belongs to pack rack");

    pack.stop();
    after(3);
    assertThat(other.snapshot().reading().cellVolts()).hasSize(6);
    assertThat(other.controls().isDisconnected()).isTrue();
  }

  @Test
  void aHoldOfOneDeviceKeepsOpenTheSeriesThatItJoins() throws Exception {
    pack.stop();
    RunningPack other = start("other", "device=high");
    after(2);
    other.controls().disconnect();
    other.stop();

    pack = start("rack", WIRED + "device=low,high");
    assertThat(after(5).connection()).isEqualTo(Connection.OPEN);
    assertThat(pack.controls().isDisconnected()).isTrue();
  }

  @Test
  void aDeviceNamedTwiceOrNotAtAllIsRefused() {
    assertThatThrownBy(() -> start("x", "device=low,low")).hasMessageContaining("named twice");
    assertThatThrownBy(() -> start("x", "device=low,")).hasMessageContaining("as in low, high");
  }
}
