package bms.tests.switching;

import static bms.tests.switching.SwitchingRig.faults;
import static bms.tests.switching.SwitchingRig.message;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import bms.api.FailureException;
import bms.api.Named;
import bms.api.device.Device;
import bms.api.pack.Connection;
import bms.api.pack.Pack;
import bms.api.time.Clock;
import bms.serial.battery.codec.JbdProtocol;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** MOSFETs of a battery that is absent, silent, late or misread. */
class PoorLinkTest extends SwitchingFixture {
  @ParameterizedTest
  @ValueSource(strings = {"jbd", "jk", "daly", "jk-modbus"})
  void aBatteryThatReturnsBeyondATripLevelIsNotReleased(String protocol) {
    Board board = rig.battery("a", protocol);
    rig.pack("a", "autoConnect=true");
    rig.advance(10);
    board.silent = true;
    rig.advance(40);
    board.charge.set(false);
    board.discharge.set(false);
    board.millivolts = 3900;
    board.silent = false;
    for (int step = 0; step < 600; step++) {
      rig.advance(0.05);
      assertThat(board.charge.isOn()).isFalse();
    }
    assertThat(board.discharge.isOn()).isTrue();
  }

  @Test
  void linesThatWereNeverSeenAreNotConfirmed() {
    Board board = rig.battery("a", "jbd");
    rig.stopDriver("a");
    Pack pack = rig.pack("a", "");
    rig.advance(1);
    assertThatThrownBy(() -> pack.controls().disconnect())
        .isInstanceOf(FailureException.class)
        .hasMessageContainingAll("a.charge", "a.discharge", "not confirmed");
    rig.startDriver("a", "");
    rig.advance(10);
    assertThat(board.mosfetBits()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"jk, true, 0", "daly, false, 0.6", "daly, false, 0.7"})
  void theReasonIsTheBatterysAndNotTheTurns(String protocol, boolean silent, double late) {
    Board board = rig.battery("a", protocol);
    Pack pack = rig.pack("a", "autoConnect=true");
    Device device = Named.find(rig.services, Device.class, "a").orElseThrow();
    rig.advance(10);
    board.silent = silent;
    board.lateSeconds = late;
    board.ignores = true;
    board.millivolts = 3750;
    for (int step = 0; step < 480; step++) {
      rig.advance(0.25);
      assertThat(device.health().reason()).doesNotContain("its turn", "does not end");
    }
    assertThat(faults(pack)).contains("output-unconfirmed");
  }

  @Test
  void aJkWhoseRepliesAreLostStillGetsBothBlocks() {
    Board board = rig.battery("a", "jk");
    rig.pack("a", "autoConnect=true");
    rig.advance(10);
    board.lateSeconds = 1000;
    rig.advance(120);
    assertThat(board.mosfetBits()).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"jbd", "daly", "jk-modbus"})
  void aWrongCellCountDoesNotHideABlock(String protocol) {
    Board board = rig.battery("a", protocol);
    rig.startDriver("a", "cells=5");
    Pack pack = rig.pack("a", "autoConnect=true");
    rig.advance(60);
    assertThat(board.mosfetBits()).isZero();
    assertThat(pack.snapshot().connection()).isNotEqualTo(Connection.CLOSED);
    assertThat(faults(pack)).doesNotContain("output-unconfirmed");
  }

  @Test
  void aBoardWhoseRepliesComeLateIsReleased() {
    Board board = rig.battery("a", "jbd");
    board.charge.set(false);
    board.discharge.set(false);
    board.lateSeconds = 0.15 + Clock.toSeconds(new JbdProtocol().traits().timeoutNanos());
    rig.pack("a", "autoConnect=true staleSeconds=20");
    rig.advance(30);
    assertThat(board.mosfetBits()).isEqualTo(3);
  }

  @Test
  void aPackThatWaitsForItsMosfetsSaysSo() {
    Board board = rig.battery("a", "jbd");
    board.charge.set(false);
    board.discharge.set(false);
    board.ignores = true;
    Pack pack = rig.pack("a", "autoConnect=true staleSeconds=20");
    rig.advance(7);
    assertThat(pack.snapshot().connection()).isEqualTo(Connection.WAITING);
    assertThat(message(pack.snapshot(), "output-unconfirmed")).contains("is to conduct");
  }
}
