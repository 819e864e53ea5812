package bms.tests.switching;

import static bms.tests.switching.SwitchingRig.faults;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import bms.api.pack.Pack;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** MOSFETs that are off, or seem so, without an order of the pack. */
class FoundOffTest extends SwitchingFixture {
  private void swapDriver() {
    rig.stopDriver("a");
    rig.advance(0.5);
    rig.startDriver("a", "");
    rig.advance(20);
  }

  @ParameterizedTest
  @ValueSource(strings = {"jbd", "pace", "jk", "daly", "jk-modbus"})
  void noSwapReleasesABlockFromElsewhere(String protocol) throws Exception {
    Board board = rig.battery("a", protocol);
    rig.pack("a", "autoConnect=true");
    rig.advance(10);
    board.discharge.set(false);
    rig.advance(10);
    swapDriver();
    swapDriver();
    assertThat(board.takeWrites()).isEmpty();
    rig.stopCore();
    Pack pack = rig.pack("a", "autoConnect=true");
    rig.advance(20);
    swapDriver();
    assertThat(board.takeWrites()).isEmpty();

    if (board instanceof PaceBoard) {
      assertThatThrownBy(() -> pack.controls().disconnect()).hasMessageContaining("one direction");
    } else {
      pack.controls().disconnect();
    }
    rig.advance(10);
    pack.controls().connect();
    rig.advance(20);
    assertThat(board.mosfetBits()).isEqualTo(3);
  }

  @Test
  void aReleaseThatIsPendingAtASwapGoesToTheNextDriver() throws Exception {
    Board board = rig.battery("a", "jk");
    Pack pack = rig.pack("a", "");
    rig.advance(10);
    pack.controls().disconnect();
    board.ignores = true;
    pack.controls().connect();
    rig.advance(5);
    board.ignores = false;
    swapDriver();
    assertThat(board.mosfetBits()).isEqualTo(3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"pace", "daly"})
  void aTripAfterASwapStillBlocksWhatTheBoardHoldsOff(String protocol) {
    Board board = rig.battery("a", protocol);
    rig.pack("a", "");
    rig.advance(10);
    board.charge.heldOff = true;
    swapDriver();
    board.millivolts = 3750;
    rig.advance(10);
    assertThat(board.takeWrites()).containsExactly("block charge");
  }

  @ParameterizedTest
  @ValueSource(strings = {"pace", "daly"})
  void oneThatWasTakenForBlockedIsBlockedAtThePollThatSeesItBack(String protocol) {
    Board board = rig.battery("a", protocol);
    board.charge.heldOff = true;
    board.millivolts = 3750;
    rig.pack("a", "autoConnect=true");
    rig.advance(20);
    board.charge.heldOff = false;
    rig.advance(2);
    assertThat(board.charge.isEnabled()).isFalse();
  }

  @Test
  void aLostOrderIsNoBlockThoughTheBoardHoldsTheMosfetOff() {
    Board board = rig.battery("a", "daly");
    Pack pack = rig.pack("a", "");
    rig.advance(10);
    board.losesOrders = true;
    board.charge.heldOff = true;
    board.tellsProtection = true;
    rig.advance(20);
    assertThat(faults(pack)).contains("output-unconfirmed");
    board.losesOrders = false;
    rig.advance(40);
    assertThat(board.charge.isEnabled()).isFalse();
  }

  @Test
  void aNeighboursReplyIsNoReadBack() {
    // A battery that is alone at this address may answer with any other.
    PaceBoard board = new PaceBoard(rig.clock, 0);
    rig.battery("a", board);
    PaceBoard neighbour = (PaceBoard) rig.battery("b", "pace");
    neighbour.charge.set(false);
    Pack pack = rig.bare("a", "chargeLine=a.charge");
    rig.advance(10);
    board.ignores = true;
    board.overheard = neighbour;
    assertThatThrownBy(() -> pack.controls().disconnect())
        .hasMessageContaining("a.charge is not read back as blocked");
  }

  @Test
  void aBlockFromElsewhereDoesNotKeepAPaceFromTripping() {
    Board board = rig.battery("a", "pace");
    rig.pack("a", "");
    rig.advance(10);
    board.discharge.set(false);
    board.millivolts = 3750;
    rig.advance(15);
    assertThat(board.takeWrites()).containsExactly("refused", "release discharge", "block charge");
  }
}
