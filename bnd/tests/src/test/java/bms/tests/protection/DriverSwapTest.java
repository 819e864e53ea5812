package bms.tests.protection;

import static org.assertj.core.api.Assertions.assertThat;

import bms.api.Health;
import bms.api.Value;
import bms.api.device.Device;
import bms.api.device.Handover;
import bms.api.device.Reading;
import bms.api.time.Clock;
import bms.api.transport.SpiBus;
import bms.api.transport.SpiFormat;
import bms.api.transport.TransportException;
import bms.transport.sim.cells.Cell;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The pack holds PD_N between two drivers. */
class DriverSwapTest {
  /** A driver that lacks {@link Handover}, or that throws when it is asked for it. */
  private record PlainDriver(Device driver, boolean throwing) implements Device {
    @Override
    public String name() {
      return driver.name();
    }

    @Override
    public Health health() {
      return driver.health();
    }

    @Override
    public String description() {
      return driver.description();
    }

    @Override
    public boolean simulated() {
      return true;
    }

    @Override
    public Reading read() {
      return driver.read();
    }

    @Override
    public <C> Optional<C> capability(Class<C> type) {
      if (throwing && type == Handover.class) {
        throw new IllegalStateException("not written yet");
      }
      return Optional.empty();
    }
  }

  private record HangingBus(SpiBus bus, Clock clock) implements SpiBus {
    @Override
    public String name() {
      return bus.name();
    }

    @Override
    public List<byte[]> transfer(SpiFormat format, List<byte[]> frames) throws TransportException {
      clock.pause(Clock.toNanos(60));
      return bus.transfer(format, frames);
    }
  }

  private static Rack betweenDrivers(String packKeys) throws Exception {
    Rack rack = Rack.enabled(packKeys);
    rack.expectSwap();
    rack.stopDriver();
    return rack;
  }

  private static void assertRead(Rack rack, long takeovers) {
    assertThat(rack.after(0.4).reading().cellVolts()).isNotEmpty().allMatch(Value::isValid);
    assertThat(rack.driver.counters())
        .containsEntry("takeovers", takeovers)
        .containsEntry("transport_errors", 0L);
  }

  private static void assertFallsIn(Rack rack, double seconds) {
    rack.clock.advance(seconds - 0.05);
    assertThat(rack.sim.isAwake()).isTrue();
    rack.clock.advance(0.1);
    assertThat(rack.sim.isAwake()).isFalse();
  }

  @Test
  void sixteenChipsAreSampledAgainWithinTwoPeriods() throws Exception {
    Rack rack = new Rack(16, "switches=enables", "", Rack.ENABLES);
    long last = rack.after(2).reading().timeNanos();
    List<Long> samples = new ArrayList<>();
    rack.listener = it -> samples.add(it.reading().timeNanos());

    rack.expectSwap();
    rack.restartDriver();
    assertRead(rack, 1);
    rack.after(5);

    assertThat(Clock.toSeconds(samples.get(0) - last)).isBetween(0.1, 0.2);
    assertThat(rack.driver.counters()).containsEntry("chip_resets", 0L);
    assertThat(rack.trips()).isEmpty();
    assertThat(rack.sim.breaches()).isEmpty();
  }

  @Test
  void noCellBleedsBetweenTheDrivers() throws Exception {
    Rack rack = Rack.enabled("");
    rack.operator().balance(Set.of(3), 60);
    rack.after(0.5);
    assertThat(rack.sim.cells(Cell::isBled)).contains(true);

    rack.expectSwap();
    rack.stopDriver();

    assertThat(rack.sim.cells(Cell::isBled)).doesNotContain(true);
    rack.after(0.5);
    rack.startDriver();
    assertRead(rack, 1);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 3})
  void powerFallsAtTheStaleLimitIfNoDriverComes(double stale) throws Exception {
    Rack rack = betweenDrivers("staleSeconds=" + stale);
    assertFallsIn(rack, stale);

    rack.startDriver();
    assertRead(rack, 0);
    assertThat(rack.sim.breaches()).isEmpty();
  }

  @Test
  void powerFallsAtTheStaleLimitIfTheReaderHangsInTheReadBack() throws Exception {
    Rack rack = betweenDrivers("staleSeconds=2");
    rack.parts.replaceAll(it -> it instanceof SpiBus bus ? new HangingBus(bus, rack.clock) : it);
    rack.startDriver();
    assertFallsIn(rack, 2);
  }

  @Test
  void aDriverThatIsRolledBackUnreadLeavesTheChainToTheNext() throws Exception {
    Rack rack = betweenDrivers("");
    rack.startDriver();
    rack.stopDriver();
    rack.after(0.5);
    rack.startDriver();

    assertRead(rack, 1);
    assertThat(rack.trips()).isEmpty();
  }

  @Test
  void aPlainStopPowersDownAlsoRightAfterASwap() throws Exception {
    Rack rack = betweenDrivers("");
    rack.startDriver();
    assertRead(rack, 1);

    rack.stopDriver();
    rack.clock.advance(0.02);

    assertThat(rack.sim.isAwake()).isFalse();
  }

  @Test
  void aSwapThatNeverStoppedTheDriverLapses() throws Exception {
    Rack rack = Rack.enabled("staleSeconds=2");
    rack.expectSwap();
    rack.after(2.2);

    rack.stopDriver();
    rack.clock.advance(0.02);

    assertThat(rack.sim.isAwake()).isFalse();
  }

  @Test
  void aPackThatStopsFreesTheLine() throws Exception {
    Rack rack = betweenDrivers("");
    rack.restartPack();
    rack.clock.advance(0.05);
    assertThat(rack.sim.isAwake()).isFalse();
  }

  @Test
  void aTransportThatWasSwappedMeanwhileCausesTheFullStart() throws Exception {
    Rack rack = betweenDrivers("");
    rack.stopTransport();
    rack.startTransport();
    rack.startDriver();
    assertRead(rack, 0);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aDriverWithoutTheCapabilityFindsTheLineFree(boolean throwing) throws Exception {
    Rack rack = betweenDrivers("");
    rack.startDriver();
    rack.parts.replaceAll(it -> it instanceof Device next ? new PlainDriver(next, throwing) : it);

    assertThat(rack.after(0.1).reading().cellVolts()).hasSize(12).allMatch(Value::isValid);
    assertThat(rack.sim.breaches()).isEmpty();
  }
}
