package bms.inverter;

import static org.assertj.core.api.Assertions.assertThat;

import bms.api.Health;
import bms.api.Health.Status;
import bms.api.pack.Inverter;
import bms.api.time.Clock;
import bms.api.transport.CanBus.Received;
import bms.inverter.OutletRig.Told;
import bms.testkit.FakeCanBus;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** When frames are sent, and what the outlet says of itself. */
class InverterOutletTest {
  private static List<Double> gaps(List<Received> frames) {
    List<Received> limits = OutletRig.only(0x351, frames);
    return IntStream.range(1, limits.size())
        .mapToObj(i -> Clock.toSeconds(limits.get(i).timeNanos() - limits.get(i - 1).timeNanos()))
        .toList();
  }

  private static List<Double> chargeLimits(List<Received> frames) {
    return OutletRig.only(0x351, frames).stream()
        .map(it -> Told.of(it.frame()).chargeAmperes())
        .toList();
  }

  @ParameterizedTest
  @EnumSource(Family.class)
  void framesGoOutEachSecondWithoutAnAnswer(Family family) {
    assertThat(gaps(new OutletRig(family).sent(60)))
        .hasSizeGreaterThan(57)
        .allMatch(gap -> gap >= 1 && gap < 1.02);
  }

  @ParameterizedTest
  @EnumSource(Family.class)
  void aFallingLimitIsSentWithinAQuarterSecondWheneverItFalls(Family family) {
    OutletRig rig = new OutletRig(family);
    Random random = new Random(1);
    List<Received> all = new ArrayList<>();
    List<Long> falls = new ArrayList<>();
    for (int amperes = 500; amperes > 0; amperes--) {
      rig.pack.chargeAmperes = amperes;
      falls.add(rig.clock.nanos());
      all.addAll(rig.sent(random.nextDouble(amperes % 2 == 0 ? 0.1 : 1.5)));
    }
    all.addAll(rig.sent(1));
    List<Received> limits = OutletRig.only(0x351, all);
    for (int i = 0; i < falls.size(); i++) {
      int amperes = 500 - i;
      Received first =
          limits.stream()
              .filter(it -> Told.of(it.frame()).chargeAmperes() <= amperes)
              .findFirst()
              .orElseThrow();
      assertThat(Clock.toSeconds(first.timeNanos() - falls.get(i))).isLessThan(0.25);
    }
    if (family == Family.SMA) {
      assertThat(gaps(all)).allMatch(gap -> gap >= 0.2);
    }
  }

  @Test
  void aPackThatHangsIsStoppedAtItsStaleLimit() {
    OutletRig rig = new OutletRig(Family.PYLONTECH);
    rig.pack.expiresNanos = Clock.toNanos(2.3);
    assertThat(chargeLimits(rig.sent(2.3))).containsOnly(70.0);
    assertThat(chargeLimits(rig.sent(0.25))).containsExactly(0.0);
  }

  @Test
  void aPackThatThrowsStopsTheInverterUntilItWorksAgain() {
    OutletRig rig = new OutletRig(Family.DEYE);
    rig.clock.advance(2.5);
    rig.pack.clock =
        () -> {
          throw new IllegalStateException("broken");
        };
    assertThat(chargeLimits(rig.sent(0.25))).containsExactly(0.0);
    assertThat(chargeLimits(rig.sent(3))).containsExactly(0.0, 0.0, 0.0);
    assertThat(rig.outlet.health().status()).isEqualTo(Status.FAILED);
    rig.pack.clock = rig.clock::nanos;
    assertThat(rig.told().chargeAmperes()).isEqualTo(70);
  }

  @ParameterizedTest
  @EnumSource(names = {"SMA", "VICTRON"})
  void aSwapLeavesNoLongGapAndStopsNothing(Family family) {
    OutletRig rig = new OutletRig(family);
    rig.clock.advance(2.95);
    rig.outlet.handOver();
    rig.clock.advance(1.5);
    rig.start("house", family);
    rig.clock.advance(3);
    List<Received> frames = rig.bus.takeSent();
    assertThat(chargeLimits(frames)).containsOnly(70.0);
    assertThat(gaps(frames)).hasSizeGreaterThan(5).allMatch(gap -> gap >= 0.2 && gap < 2);
    assertThat(rig.bus.openReaders()).isOne();
  }

  @Test
  void anEditChangesTheProtocolWithoutAStop() {
    OutletRig rig = new OutletRig(Family.PYLONTECH);
    rig.clock.advance(2.5);
    assertThat(rig.outlet.edit(new InverterSettings("house", "storage", "can0", Family.VICTRON)))
        .isTrue();
    List<Received> frames = rig.sent(0.3);
    assertThat(chargeLimits(frames)).containsExactly(70.0);
    assertThat(OutletRig.only(0x35A, frames)).hasSize(1);
    assertThat(rig.outlet.edit(new InverterSettings("house", "storage", "can1", Family.VICTRON)))
        .isFalse();
  }

  @Test
  void anOutletThatLeavesSendsTheStopTwiceAndKeepsToIt() {
    OutletRig rig = new OutletRig(Family.SMA);
    rig.clock.advance(2.25);
    CompletableFuture<?> sent = rig.outlet.leave();
    assertThat(sent).isNotDone();
    assertThat(chargeLimits(rig.sent(0.5))).containsExactly(0.0, 0.0);
    assertThat(sent).isDone();
    assertThat(chargeLimits(rig.sent(3))).containsOnly(0.0);
  }

  @Test
  void anOutletThatClosesStopsTheInverterOnTheBusThatItHad() {
    OutletRig rig = new OutletRig(Family.DEYE);
    rig.clock.advance(2.5);
    rig.outlet.closeSoon();
    rig.buses.clear();
    assertThat(chargeLimits(rig.sent(10))).containsExactly(0.0, 0.0);
    assertThat(rig.bus.openReaders()).isZero();
  }

  @Test
  void aBusThatReturnsGetsThePresentLimitsAtOnce() {
    OutletRig rig = new OutletRig(Family.PYLONTECH);
    rig.clock.advance(1.5);
    rig.bus.fail("can0 is down");
    rig.pack.chargeAmperes = 10;
    rig.clock.advance(5);
    assertThat(rig.outlet.health()).isEqualTo(new Health(Status.NO_TRANSPORT, "can0 is down"));
    rig.bus.repair();
    List<Received> frames = rig.sent(0.25);
    assertThat(chargeLimits(frames)).containsExactly(10.0);
    assertThat(frames.get(0).frame().id()).as("what a controller would keep").isEqualTo(0x35E);
  }

  @Test
  void itFollowsASwapOfTheTransport() {
    OutletRig rig = new OutletRig(Family.PYLONTECH);
    rig.clock.advance(1.1);
    rig.buses.clear();
    rig.clock.advance(0.2);
    assertThat(rig.outlet.health().reason()).startsWith("no CAN bus is called 'can0'");
    FakeCanBus next = new FakeCanBus("can0", rig.clock);
    rig.buses.add(next);
    rig.clock.advance(0.1);
    assertThat(chargeLimits(next.takeSent())).containsExactly(70.0);
    assertThat(List.of(rig.bus.openReaders(), next.openReaders())).containsExactly(0, 1);
  }

  @Test
  void itTellsWhetherTheInverterAnswers() {
    OutletRig rig = new OutletRig(Family.DEYE);
    rig.clock.advance(5);
    assertThat(rig.outlet.health().status()).isEqualTo(Status.STARTING);
    rig.clock.advance(15);
    assertThat(rig.outlet.health().status()).isEqualTo(Status.NO_ANSWER);
    rig.bus.receive("305#0000000000000000");
    rig.clock.advance(10);
    assertThat(rig.outlet.health()).isEqualTo(Health.OK);
    rig.clock.advance(10);
    assertThat(rig.outlet.health().reason()).startsWith("the inverter no longer answers");
  }

  @Test
  void itsLinkTellsWhatTheBusLastTookAndWhen() {
    OutletRig rig = new OutletRig(Family.DEYE);
    assertThat(rig.outlet.link())
        .isEqualTo(new Inverter.Link("storage", "deye", false, Optional.empty()));
    rig.pack.chargeAmperes = 12;
    rig.clock.advance(1);
    rig.bus.receive("305#0000000000000000");
    OutletRig.Told onTheBus = rig.told();
    Inverter.Told told = rig.outlet.link().told().orElseThrow();
    assertThat(
            new OutletRig.Told(told.chargeVolts(), told.chargeAmperes(), told.dischargeAmperes()))
        .isEqualTo(onTheBus);
    assertThat(rig.outlet.link().answers()).isTrue();

    rig.buses.clear();
    rig.pack.chargeAmperes = 5;
    rig.clock.advance(20);
    assertThat(rig.outlet.link())
        .isEqualTo(new Inverter.Link("storage", "deye", false, Optional.of(told)));
  }

  @Test
  void itWarnsOfAVictronAndOfAnotherBattery() {
    OutletRig rig = new OutletRig(Family.PYLONTECH);
    rig.clock.advance(1);
    rig.bus.receive("307#1234567856494300");
    rig.clock.advance(1);
    assertThat(rig.outlet.health().reason()).endsWith("set protocol = victron");
    rig.bus.receive("351#14025002C805");
    rig.clock.advance(1);
    assertThat(rig.outlet.health().reason()).startsWith("another battery sends limits");
  }

  @Test
  void aSecondOutletOnTheBusWaitsForTheFirstToEnd() {
    OutletRig rig = new OutletRig(Family.PYLONTECH);
    rig.clock.advance(1);
    InverterOutlet second = rig.start("shed", Family.SMA);
    assertThat(rig.round()).noneMatch(frame -> frame.startsWith("35A"));
    assertThat(second.health().reason()).startsWith("the outlet house already sends");
    rig.outlet.closeSoon();
    assertThat(rig.round()).anyMatch(frame -> frame.startsWith("35A"));
  }

  @Test
  void aLongSimulationGetsOneRoundForEachCycleOfThePack() {
    OutletRig rig = new OutletRig(Family.SMA);
    rig.clock.setShortestPeriodNanos(Clock.toNanos(60));
    rig.clock.advance(1);
    for (int minute = 1; minute <= 10; minute++) {
      assertThat(rig.sent(59.7)).isEmpty();
      rig.pack.chargeAmperes = minute;
      rig.outlet.published(rig.pack.snapshot());
      assertThat(chargeLimits(rig.sent(0.3))).containsExactly((double) minute);
    }
    rig.packs.clear();
    assertThat(chargeLimits(rig.sent(80))).containsExactly(0.0);
  }
}
