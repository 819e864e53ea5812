package bms.tests.switching;

import static bms.tests.switching.SwitchingRig.events;
import static bms.tests.switching.SwitchingRig.faults;
import static bms.tests.switching.SwitchingRig.message;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import bms.api.FailureException;
import bms.api.pack.Connection;
import bms.api.pack.Pack;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How a running pack blocks and releases a battery's MOSFETs. */
class BlockingTest extends SwitchingFixture {
  private Board board;
  private Pack pack;

  private void run(String protocol, String keys) {
    board = rig.battery("a", protocol);
    pack = rig.pack("a", keys);
    rig.advance(10);
  }

  @ParameterizedTest
  @ValueSource(strings = {"jbd", "pace", "jk", "daly", "jk-modbus"})
  void aTripIsOneWriteAndItsEndAnother(String protocol) {
    run(protocol, "");
    board.offeredAmperes = 20;
    board.millivolts = 3750;
    rig.advance(4);
    assertThat(board.mosfetBits()).isEqualTo(2);
    rig.advance(600);
    assertThat(board.takeWrites()).containsExactly("block charge");
    board.millivolts = 3300;
    rig.advance(600);
    assertThat(board.takeWrites()).hasSize(1);
    assertThat(board.mosfetBits()).isEqualTo(3);
    assertThat(events(pack)).doesNotContain("current-while-open", "output-unconfirmed");
  }

  @ParameterizedTest
  @ValueSource(strings = {"jbd", "jk", "daly", "jk-modbus"})
  void aLateBoardCountsAsClosedUntilItHasFollowed(String protocol) throws Exception {
    run(protocol, "");
    board.offeredAmperes = -20;
    board.lagSeconds = 2.5;
    long ordered = rig.clock.nanos();
    pack.controls().disconnect();
    assertThat(board.mosfetBits()).isZero();
    rig.advance(30);
    assertThat(pack.events())
        .filteredOn(it -> it.kind().equals("outputs-opened"))
        .singleElement()
        .matches(it -> it.timeNanos() - ordered >= 2.5e9);
    assertThat(events(pack)).doesNotContain("current-while-open", "output-unconfirmed");
    assertThat(board.takeWrites()).doesNotHaveDuplicates();
  }

  @Test
  void aBlockThatIsIgnoredIsAFaultAndIsRepeatedEverMoreRarely() {
    run("jk", "");
    board.ignores = true;
    assertThatThrownBy(() -> pack.controls().disconnect())
        .hasMessageContaining("a.charge is not read back as blocked");
    rig.advance(3600);
    assertThat(faults(pack)).contains("output-unconfirmed");
    assertThat(pack.snapshot().connection()).isEqualTo(Connection.CLOSED);
    assertThat(events(pack)).doesNotContain("outputs-opened");
    // Pauses of 3, 6, ... 192 s add up to 381 s, and ten of 300 s follow.
    assertThat(board.takeWrites()).filteredOn("block charge"::equals).hasSize(18);
    board.ignores = false;
    rig.advance(305);
    assertThat(faults(pack)).containsExactly("disconnected");
    assertThat(pack.snapshot().connection()).isEqualTo(Connection.OPEN);
  }

  @Test
  void aRefusalShowsAtOnce() {
    run("jbd", "");
    board.refuses = true;
    board.millivolts = 3750;
    rig.advance(5);
    assertThat(message(pack.snapshot(), "output-unconfirmed")).contains("has refused the order");
  }

  @Test
  void aReleaseThatIsIgnoredIsGivenUp() throws Exception {
    run("jk", "");
    pack.controls().disconnect();
    board.takeWrites();
    board.ignores = true;
    pack.controls().connect();
    rig.advance(1000);
    assertThat(board.takeWrites()).filteredOn("release charge"::equals).hasSize(5);
    assertThat(message(pack.snapshot(), "output-unconfirmed")).contains("have not released it");
    assertThat(pack.snapshot().connection()).isEqualTo(Connection.WAITING);
  }

  @Test
  void currentThroughABlockedMosfetIsFound() {
    run("jbd", "");
    board.charge.welded = true;
    board.offeredAmperes = 20;
    board.millivolts = 3750;
    rig.advance(10);
    assertThat(faults(pack)).contains("current-while-open");
  }

  @ParameterizedTest
  @ValueSource(strings = {"jbd", "pace", "jk", "daly", "jk-modbus"})
  void theBoardsOwnProtectionIsNoReasonToWriteAndNoBlockOfOurs(String protocol) {
    run(protocol, "");
    board.charge.heldOff = true;
    rig.advance(100);
    assertThat(board.takeWrites()).isEmpty();
    board.millivolts = 3750;
    rig.advance(100);
    assertThat(board.takeWrites()).containsExactly("block charge");
    board.millivolts = 3300;
    rig.advance(600);
    assertThat(board.takeWrites()).hasSize(1);
    assertThat(board.charge.isEnabled()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"jbd", "pace", "jk", "daly", "jk-modbus"})
  void aProtectionThatActsAtTheStartIsNotTakenForABlock(String protocol) {
    board = rig.battery("a", protocol);
    board.charge.heldOff = true;
    board.tellsProtection = true;
    rig.pack("a", "");
    rig.advance(60);
    assertThat(board.takeWrites()).containsExactly("block charge");
  }

  @ParameterizedTest
  @ValueSource(strings = {"jbd", "pace", "jk", "daly", "jk-modbus"})
  void aReleaseFromElsewhereIsUndone(String protocol) {
    run(protocol, "");
    board.millivolts = 3750;
    rig.advance(30);
    board.charge.set(true);
    rig.advance(2);
    assertThat(board.charge.isOn()).isFalse();
    assertThat(board.takeWrites()).containsExactly("block charge", "block charge");
  }

  @Test
  void aBlockFromElsewhereStaysEvenWhenTheOtherMosfetIsWritten() {
    run("jbd", "");
    board.discharge.set(false);
    rig.advance(30);
    assertThat(message(pack.snapshot(), "output-unconfirmed")).contains("something else");
    board.millivolts = 3750;
    rig.advance(30);
    board.millivolts = 3300;
    rig.advance(30);
    assertThat(board.takeWrites()).containsExactly("block both", "block discharge");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aJointCommandKeepsTheMosfetThatNobodyOwns(boolean enabled) {
    board = rig.battery("a", "jbd");
    board.discharge.set(enabled);
    rig.bare("a", "chargeLine=a.charge");
    rig.advance(10);
    board.millivolts = 3750;
    rig.advance(10);
    assertThat(board.mosfetBits()).isEqualTo(enabled ? 2 : 0);
    board.millivolts = 3300;
    rig.advance(10);
    assertThat(board.mosfetBits()).isEqualTo(enabled ? 3 : 1);
  }

  @Test
  void aCycleThatHangsBlocksAtTheStaleLimit() {
    HangingSensor shunt = new HangingSensor(rig.clock);
    rig.add(shunt);
    run("jbd", "currentSensor=shunt staleSeconds=5");
    shunt.hangs = true;
    rig.advance(4);
    assertThat(board.takeWrites()).isEmpty();
    rig.advance(1.5);
    assertThat(board.takeWrites()).containsExactly("block both");
    shunt.hangs = false;
    rig.advance(60);
    assertThat(board.takeWrites()).containsExactly("release both");
  }

  @Test
  void paceBlocksTheCurrentThatFlowsAndChangesOnlyTowardsCharge() {
    run("pace", "");
    board.offeredAmperes = -20;
    rig.advance(3);
    assertThatThrownBy(() -> pack.controls().disconnect())
        .hasMessageContaining("a.charge is not read back as blocked")
        .hasMessageContaining("only one direction at a time");
    rig.advance(60);
    assertThat(board.takeWrites()).containsExactly("block discharge");
    board.offeredAmperes = 20;
    rig.advance(3);
    assertThat(board.takeWrites()).containsExactly("release discharge", "block charge");
    board.offeredAmperes = -20;
    rig.advance(60);
    assertThat(pack.snapshot().connection()).isEqualTo(Connection.CLOSED);
    assertThat(faults(pack)).contains("output-unconfirmed").doesNotContain("current-while-open");
    rig.stopCore();
    rig.advance(10);
    rig.pack("a", "");
    rig.advance(60);
    assertThat(board.takeWrites()).isEmpty();
  }

  @Test
  void paceKeepsABlockThatStandsAndChangesOnceItsCauseIsOver() {
    run("pace", "");
    board.offeredAmperes = -20;
    board.millivolts = 3750;
    rig.advance(10);
    board.offeredAmperes = -80;
    rig.advance(10);
    assertThat(board.takeWrites()).containsExactly("block charge");
    board.millivolts = 3300;
    rig.advance(5);
    assertThat(board.takeWrites()).containsExactly("release charge", "block discharge");
    assertThat(faults(pack)).doesNotContain("output-unconfirmed");
  }

  @Test
  void noSeriesOfOrdersWritesWithoutBound() throws Exception {
    run("jbd", "");
    List<String> refusals = new ArrayList<>();
    for (int i = 0; i < 300; i++) {
      pack.controls().disconnect();
      rig.advance(1);
      try {
        pack.controls().connect();
      } catch (FailureException e) {
        refusals.add(e.getMessage());
      }
      rig.advance(1);
    }
    assertThat(refusals).last().asString().contains("contactor-cycling");
    // Ten free closings and three misuses, each with a release and a block.
    assertThat(board.takeWrites()).hasSize(1 + 2 * 13);
  }
}
