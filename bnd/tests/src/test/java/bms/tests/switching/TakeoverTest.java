package bms.tests.switching;

import static bms.tests.switching.SwitchingRig.events;
import static bms.tests.switching.SwitchingRig.faults;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import bms.api.device.Reading;
import bms.api.pack.Connection;
import bms.api.pack.Pack;
import bms.api.protect.Guard;
import bms.testkit.FakeOutputLine;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What starts, stops, edits and swaps write to a battery. */
class TakeoverTest extends SwitchingFixture {
  @ParameterizedTest
  @ValueSource(strings = {"jbd", "pace", "jk", "daly", "jk-modbus"})
  void nothingIsWrittenToASoundPack(String protocol) {
    Board board = rig.battery("a", protocol);
    board.offeredAmperes = -20;
    Pack pack = rig.pack("a", "");
    rig.advance(20);
    assertThat(pack.snapshot().connection()).isEqualTo(Connection.CLOSED);

    rig.pack("a", "overvoltageTripVolts=3.68");
    rig.startDriver("a", "cells=4");
    rig.advance(20);
    rig.stopDriver("a");
    rig.advance(0.5);
    assertThat(faults(pack)).contains("output-lost");
    assertThat(pack.snapshot().connection()).isEqualTo(Connection.CLOSED);
    rig.startDriver("a", "");
    rig.advance(20);
    rig.stopBus();
    rig.advance(0.5);
    rig.startBus();
    rig.advance(20);
    assertThat(events(pack)).containsOnlyOnce("outputs-closed").doesNotContain("outputs-opened");
    rig.stopCore();
    rig.advance(60);
    pack = rig.pack("a", "");
    rig.advance(20);
    assertThat(faults(pack)).isEmpty();
    assertThat(pack.snapshot().connection()).isEqualTo(Connection.CLOSED);
    rig.close();
    rig.advance(20);
    assertThat(board.takeWrites()).isEmpty();
  }

  @Test
  void aPackMayStartBeforeItsDriverAndGetItsLinesByAnEdit() {
    Pack pack = rig.bare("a", "chargeLine=a.charge");
    rig.advance(1);
    Board board = rig.battery("a", "jbd");
    rig.advance(20);
    rig.pack("a", "");
    rig.advance(20);
    assertThat(board.takeWrites()).isEmpty();
    assertThat(faults(pack)).isEmpty();
    board.millivolts = 2400;
    rig.advance(5);
    assertThat(board.takeWrites()).containsExactly("block discharge");
  }

  @ParameterizedTest
  @ValueSource(strings = {"jbd", "pace", "jk", "daly", "jk-modbus"})
  void aMosfetThatIsFoundBlockedWaitsForConnect(String protocol) throws Exception {
    Board board = rig.battery("a", protocol);
    board.charge.set(false);
    Pack pack = rig.pack("a", "");
    rig.advance(60);
    assertThat(board.takeWrites()).isEmpty();
    assertThat(faults(pack)).contains("connect-needed");
    assertThat(pack.snapshot().needsConnect()).isTrue();
    pack.controls().connect();
    rig.advance(60);
    assertThat(board.takeWrites()).hasSize(1);
    assertThat(board.mosfetBits()).isEqualTo(3);
    assertThat(faults(pack)).isEmpty();
  }

  @Test
  void aGuardMayStartAMomentAfterItsPack() {
    Board board = rig.battery("a", "jbd");
    rig.advance(5);
    Pack pack = rig.pack("a", "guards=door");
    rig.advance(1);
    rig.add(
        new Guard() {
          @Override
          public String name() {
            return "door";
          }

          @Override
          public Finding check(Reading reading) {
            return Finding.GOOD;
          }
        });
    rig.advance(20);
    assertThat(board.takeWrites()).isEmpty();
    assertThat(faults(pack)).isEmpty();
  }

  @Test
  void aBlockedPackClosesOnlyWithAutoConnect() {
    Board board = rig.battery("a", "jbd");
    board.charge.set(false);
    board.discharge.set(false);
    Pack pack = rig.pack("a", "");
    rig.advance(30);
    assertThat(pack.snapshot().connection()).isEqualTo(Connection.OPEN);
    assertThat(board.takeWrites()).isEmpty();
    rig.stopCore();
    rig.pack("a", "autoConnect=true");
    rig.advance(30);
    assertThat(board.takeWrites()).containsExactly("release both");
  }

  @Test
  void aSavedDisconnectBlocksAtTheStartButIsNotWrittenTwice() throws Exception {
    Board board = rig.battery("a", "jbd");
    Pack pack = rig.pack("a", "autoConnect=true");
    rig.advance(5);
    pack.controls().disconnect();
    assertThat(pack.snapshot().connection()).isEqualTo(Connection.OPEN);
    rig.stopCore();
    rig.stopDriver("a");
    rig.startDriver("a", "");
    rig.pack("a", "autoConnect=true");
    rig.advance(30);
    assertThat(board.takeWrites()).containsExactly("block both");
    rig.stopCore();
    board.charge.set(true);
    rig.advance(5);
    rig.pack("a", "autoConnect=true");
    rig.advance(1);
    assertThat(board.takeWrites()).containsExactly("block both");
  }

  @Test
  void aLatchBlocksAtTheStart() {
    Board board = rig.battery("a", "jk");
    rig.pack("a", "");
    rig.advance(5);
    board.offeredAmperes = 80;
    rig.advance(5);
    rig.stopCore();
    board.offeredAmperes = 0;
    board.charge.set(true);
    rig.advance(5);
    rig.pack("a", "autoConnect=true");
    rig.advance(30);
    assertThat(board.takeWrites()).containsExactly("block charge", "block charge");
  }

  @Test
  void aBreachBlocksAtTheStart() {
    Board board = rig.battery("a", "jbd");
    board.millivolts = 3750;
    rig.pack("a", "");
    rig.advance(1.5);
    assertThat(board.charge.isOn()).isFalse();
    assertThat(board.discharge.isOn()).isTrue();
  }

  @Test
  void aBatteryThatIsNotSeenInTimeIsBlockedWhenItAnswers() {
    Board board = rig.battery("a", "jbd");
    board.silent = true;
    Pack pack = rig.pack("a", "");
    rig.advance(1000);
    assertThat(faults(pack)).contains("stale-data", "output-unconfirmed");
    assertThat(pack.snapshot().connection()).isEqualTo(Connection.CLOSED);
    board.silent = false;
    rig.advance(2);
    assertThat(board.mosfetBits()).isZero();
    rig.advance(60);
    assertThat(board.takeWrites()).containsExactly("block both");
    assertThat(pack.snapshot().connection()).isEqualTo(Connection.OPEN);
  }

  @Test
  void aGatewayForOneCommandNeverWrites() {
    rig.monitorOnly = true;
    Board board = rig.battery("a", "jbd");
    board.millivolts = 3800;
    Pack pack = rig.pack("a", "autoConnect=true");
    rig.advance(30);
    assertThatThrownBy(() -> pack.controls().disconnect())
        .hasMessageContaining("current may still flow")
        .hasMessageContaining("writes nothing");
    rig.advance(30);
    assertThat(pack.snapshot().connection()).isEqualTo(Connection.CLOSED);
    assertThat(board.takeWrites()).isEmpty();
  }

  @Test
  void aBlockThatIsPendingAtTheCoresStopIsLoggedAndCarriedOut() {
    Board board = rig.battery("a", "jbd");
    rig.pack("a", "");
    rig.advance(5);
    board.ignores = true;
    board.millivolts = 3750;
    rig.advance(5);
    rig.stopCore();
    assertThat(rig.log).anyMatch(it -> it.contains("it stops while a.charge is not read back"));
    board.ignores = false;
    rig.advance(30);
    assertThat(board.mosfetBits()).isEqualTo(2);
  }

  @Test
  void aBlockThatIsPendingAtASwapGoesToTheNextDriver() {
    Board board = rig.battery("a", "jbd");
    rig.pack("a", "");
    rig.advance(5);
    board.ignores = true;
    board.millivolts = 3750;
    rig.advance(5);
    rig.stopDriver("a");
    board.ignores = false;
    rig.startDriver("a", "");
    rig.advance(1);
    assertThat(board.mosfetBits()).isEqualTo(2);
  }

  @Test
  void aMosfetAndAnOrdinaryLineWorkSideBySide() {
    FakeOutputLine relay = new FakeOutputLine("relay");
    rig.add(relay);
    Board board = rig.battery("a", "jbd");
    rig.bare("a", "chargeLine=a.charge dischargeLine=relay autoConnect=true");
    rig.advance(10);
    assertThat(relay.isActive()).isTrue();
    rig.stopCore();
    assertThat(relay.isActive()).isFalse();
    assertThat(board.takeWrites()).isEmpty();
  }
}
