package bms.tests.ata6870;

import static org.assertj.core.api.Assertions.assertThat;

import bms.api.device.Balancing;
import bms.api.device.BusTrace;
import bms.api.device.Handover;
import bms.api.device.PowerControl;
import bms.api.device.WakeTimer;
import bms.api.device.WireTest;
import bms.api.time.Clock;
import bms.api.transport.OutputLine;
import bms.api.transport.SpiBus;
import bms.api.transport.SpiFormat;
import bms.api.transport.TransportException;
import bms.transport.sim.ata6870.StackFault;
import bms.transport.sim.cells.Cell;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One driver leaves a running chain to the next. */
class HandoverTest {
  /** Keeps a driver's notes and lines for the next driver, as a pack does. */
  private static final class Holder implements Handover.Keeper, Handover.Kept {
    private Map<String, String> notes = Map.of();
    private Map<OutputLine, OutputLine.Claim> lines = Map.of();
    private boolean held;

    @Override
    public boolean keep(Map<String, String> left, Map<OutputLine, OutputLine.Claim> claims) {
      notes = left;
      lines = claims;
      held = true;
      return true;
    }

    @Override
    public Map<String, String> notes() {
      return notes;
    }

    @Override
    public Map<OutputLine, OutputLine.Claim> lines() {
      return lines;
    }

    @Override
    public boolean accept() {
      boolean was = held;
      held = false;
      return was;
    }
  }

  /** Flips a bit in the first write that opens all switches, which then closes that of input 3. */
  private static final class NoisyBus implements SpiBus {
    private static final byte WRITE_DISCHARGE = 0x13;

    private final SpiBus bus;
    private boolean armed;

    NoisyBus(SpiBus bus) {
      this.bus = bus;
    }

    @Override
    public String name() {
      return bus.name();
    }

    @Override
    public List<byte[]> transfer(SpiFormat format, List<byte[]> frames) throws TransportException {
      byte[] first = frames.get(0);
      if (armed && first[2] == WRITE_DISCHARGE) {
        armed = false;
        return bus.transfer(format, List.of(new byte[] {first[0], first[1], first[2], 0x04}));
      }
      return bus.transfer(format, frames);
    }
  }

  private final Holder holder = new Holder();

  private static StackTestRig running(int chips, String hardware, String keys) throws Exception {
    StackTestRig rig = StackTestRig.of(chips, hardware, keys);
    rig.pinDistinctVolts();
    rig.assertTrue(rig.read());
    return rig;
  }

  private void leave(StackTestRig rig) throws Exception {
    rig.use(Handover.class).expectSwap(holder);
    rig.stopDriver();
  }

  private void arrive(StackTestRig rig, String keys) throws Exception {
    assertThat(holder.held).isTrue();
    rig.startDriver(keys);
    rig.use(Handover.class).offer(holder);
  }

  private void assertFullStart(StackTestRig rig) {
    rig.assertTrue(rig.driver.read());
    assertThat(rig.count("takeovers")).isZero();
    assertThat(rig.count("calibrations")).isEqualTo(1);
    assertThat(rig.chain.cells(Cell::isBled)).doesNotContain(true);
    assertThat(holder.held).isFalse();
  }

  private void assertPoweredDown(StackTestRig rig) throws Exception {
    leave(rig);
    rig.advance(0.05);
    assertThat(holder.held).isFalse();
    assertThat(rig.chain.isAwake()).isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "16, checksumOnReads=chip, chips=16",
    "3, checksumOnReads=host, chips=3",
    "3, checksumOnReads=chip, chips=3 checksum=off",
    "7, checksumOnReads=chip, chips=0",
    "2, powerLine=false, chips=2 powerLine="
  })
  void aSoundChainIsReadBackAndNeitherSetUpNorCalibrated(int chips, String hardware, String keys)
      throws Exception {
    try (StackTestRig rig = running(chips, hardware, keys)) {
      String description = rig.driver.description();
      rig.use(Balancing.class).balance(Set.of(2, 9));
      leave(rig);
      rig.advance(1);
      assertThat(rig.chain.isAwake()).isTrue();
      assertThat(rig.chain.cells(Cell::isBled)).doesNotContain(true);

      arrive(rig, keys);
      rig.use(BusTrace.class).startTrace();
      rig.assertTrue(rig.driver.read());

      List<String> frames =
          rig.use(BusTrace.class).stopTrace().stream().map(BusTrace.Frame::meaning).toList();
      for (String register : List.of("ChannelDischSel", "UdvThresh", "IrqMask", "Ctrl")) {
        for (int chip = 1; chip <= chips; chip++) {
          String read = "chip " + chip + " read " + register;
          assertThat(frames).as(read).anyMatch(it -> it.startsWith(read));
        }
      }
      assertThat(frames).filteredOn(it -> it.contains("write")).allMatch(it -> it.contains("Oper"));
      assertThat(rig.count("takeovers")).isEqualTo(1);
      assertThat(rig.count("calibrations")).isZero();
      assertThat(rig.driver.description()).isEqualTo(description);

      rig.stopDriver();
      rig.advance(0.05);
      assertThat(rig.chain.isAwake()).isEqualTo(keys.endsWith("powerLine="));
    }
  }

  @Test
  void offsetsAreMeasuredAgainWhenTheyWouldHaveBeenWithoutASwap() throws Exception {
    try (StackTestRig rig = running(2, "", "calibrationSeconds=60")) {
      rig.advance(58);
      leave(rig);
      arrive(rig, "chips=2 calibrationSeconds=60");
      rig.assertTrue(rig.read());
      assertThat(rig.count("calibrations")).isZero();

      rig.advance(2);
      rig.assertTrue(rig.read());
      assertThat(rig.count("calibrations")).isEqualTo(1);
    }
  }

  @Test
  void theInputsSettleAfterTheLastDriverHasOpenedItsSwitches() throws Exception {
    try (StackTestRig rig = running(1, "", "settleSeconds=0.1")) {
      rig.use(Balancing.class).balance(Set.of(3));
      long bled = rig.clock.nanos();
      leave(rig);
      arrive(rig, "chips=1 settleSeconds=0.1");

      assertThat(Clock.toSeconds(rig.driver.read().timeNanos() - bled)).isGreaterThan(0.1);
      assertThat(rig.count("takeovers")).isEqualTo(1);
    }
  }

  /** Each frame goes to chip 2, with the control bytes of table 7-24. */
  @ParameterizedTest
  @CsvSource({
    "the timer is on, 00020308, 0",
    "a switch is on, 00021304, 0",
    "another threshold, 0002210123, 0",
    "another mask, 00020B03, 0",
    "a conversion runs, 00020503, 0",
    "a result is pending, 00020503, 0.02"
  })
  void aChipThatWasTouchedMeanwhileCausesTheFullStart(String what, String frame, double seconds)
      throws Exception {
    try (StackTestRig rig = running(3, "", "checksum=off")) {
      leave(rig);
      rig.advance(0.001);
      SpiBus bus = (SpiBus) rig.parts.stream().filter(SpiBus.class::isInstance).findAny().get();
      bus.transfer(new SpiFormat(0, 250_000, 9_000), List.of(HexFormat.of().parseHex(frame)));
      rig.advance(seconds + 0.0001);
      arrive(rig, "chips=3 checksum=off");

      assertFullStart(rig);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aChipThatWasResetMeanwhileCausesTheFullStart(boolean line) throws Exception {
    String keys = line ? "chips=3" : "chips=3 powerLine=";
    try (StackTestRig rig = running(3, "powerLine=" + line, keys)) {
      leave(rig);
      rig.chain.inject(StackFault.brownOut(3));
      rig.advance(0.05);
      rig.chain.repair();
      rig.advance(0.05);
      arrive(rig, keys);

      assertFullStart(rig);
      // The read-back carries a checksum, which the reset chip no longer expects.
      rig.chain.clearBreaches();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"undervoltageVolts=2", "checksum=off", "clockHertz=510000", "chips=0"})
  void otherSettingsCauseTheFullStart(String key) throws Exception {
    try (StackTestRig rig = running(3, "", "")) {
      leave(rig);
      arrive(rig, "chips=3 " + key);
      assertFullStart(rig);
    }
  }

  @Test
  void theNotesOfAnotherDriverCauseTheFullStart() throws Exception {
    try (StackTestRig rig = running(3, "", "")) {
      leave(rig);
      holder.notes = Map.of("chips", "many");
      arrive(rig, "chips=3");
      assertFullStart(rig);
    }
  }

  @Test
  void linesThatWereFreedBeforeTheReadBackEndedCauseTheFullStart() throws Exception {
    try (StackTestRig rig = running(3, "", "")) {
      leave(rig);
      arrive(rig, "chips=3");
      holder.held = false;
      holder.lines.values().forEach(OutputLine.Claim::close);

      assertFullStart(rig);
      // No frame is allowed while PD_N falls.
      rig.chain.clearBreaches();
    }
  }

  @Test
  void aChainThatBrokeMeanwhileIsNotTakenOver() throws Exception {
    try (StackTestRig rig = running(3, "", "checksum=off undervoltageVolts=0")) {
      leave(rig);
      rig.chain.inject(StackFault.brokenChainAbove(2));
      arrive(rig, "chips=3 checksum=off undervoltageVolts=0");

      assertThat(StackTestRig.missing(rig.read().cellVolts()))
          .isEqualTo(StackTestRig.numbers(13, 18));
      assertThat(rig.count("takeovers")).isZero();
    }
  }

  @Test
  void theNextDriverCanPowerDownBeforeItsFirstReading() throws Exception {
    try (StackTestRig rig = running(3, "", "")) {
      leave(rig);
      arrive(rig, "chips=3");
      rig.use(PowerControl.class).powerDown();
      assertThat(rig.chain.isAwake()).isFalse();
    }
  }

  @Test
  void switchesThatCannotBeProvedOffPowerTheChainDown() throws Exception {
    try (StackTestRig rig = running(3, "", "")) {
      rig.use(Balancing.class).balance(Set.of(15));
      rig.chain.inject(StackFault.brokenChainAbove(2));
      assertPoweredDown(rig);
      assertThat(rig.chain.cells(Cell::isBled)).doesNotContain(true);
    }
  }

  @Test
  void aSwitchThatNoiseClosesInTheLastWritePowersTheChainDown() throws Exception {
    try (StackTestRig rig = StackTestRig.of(3, "", "checksum=off")) {
      NoisyBus noisy =
          new NoisyBus(
              (SpiBus) rig.parts.stream().filter(SpiBus.class::isInstance).findAny().get());
      rig.parts.replaceAll(it -> it instanceof SpiBus ? noisy : it);
      rig.assertTrue(rig.read());
      noisy.armed = true;

      assertPoweredDown(rig);

      assertThat(noisy.armed).isFalse();
      assertThat(rig.chain.cells(Cell::isBled)).doesNotContain(true);
    }
  }

  @Test
  void aChainWithASilentChipIsPoweredDown() throws Exception {
    try (StackTestRig rig = running(3, "", "")) {
      rig.chain.inject(StackFault.brokenChainAbove(2));
      rig.read();
      assertPoweredDown(rig);
    }
  }

  @Test
  void aChainWithAnOpenWireIsPoweredDown() throws Exception {
    try (StackTestRig rig = running(3, "", "")) {
      rig.chain.inject(StackFault.openWire(4));
      assertThat(rig.use(WireTest.class).soundWires()).doesNotContain(4);
      assertPoweredDown(rig);
    }
  }

  @Test
  void aChainWhoseTimerRunsIsPoweredDown() throws Exception {
    try (StackTestRig rig = running(3, "", "")) {
      rig.use(WakeTimer.class).awaitTimer(0.2);
      assertPoweredDown(rig);
    }
  }
}
