package bms.tests.switching;

import static bms.tests.switching.SwitchingRig.faults;
import static org.assertj.core.api.Assertions.assertThat;

import bms.api.pack.Pack;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Strings whose only switches are their MOSFETs. */
class BankTest extends SwitchingFixture {
  private Pack start(String bankKeys, String packKeys) {
    Pack bank = rig.bank("packs=a,b " + bankKeys);
    rig.pack("a", packKeys);
    rig.pack("b", packKeys);
    return bank;
  }

  @Test
  void fourteenStringsGoOnAcrossAStartAndASwapWithoutAWrite() {
    List<String> names = List.of("abcdefghijklmn".split(""));
    List<Board> boards = names.stream().map(it -> rig.battery(it, "pace")).toList();
    boards.forEach(it -> it.offeredAmperes = 10);
    Pack bank = rig.bank("joinVolts=0.1 packs=" + String.join(",", names));
    names.forEach(it -> rig.pack(it, ""));
    rig.advance(40);
    names.forEach(rig::stopDriver);
    rig.advance(0.5);
    names.forEach(it -> rig.startDriver(it, ""));
    rig.advance(40);
    assertThat(boards).allSatisfy(it -> assertThat(it.takeWrites()).isEmpty());
    assertThat(faults(bank)).isEmpty();

    boards.forEach(it -> it.millivolts = 3750);
    rig.advance(60);
    assertThat(boards)
        .allSatisfy(it -> assertThat(it.takeWrites()).containsExactly("block charge"));
    assertThat(rig.log).noneMatch(it -> it.matches(".*(while-open|unconfirmed).*"));
  }

  @Test
  void aStringForbidsUntilItsBlockIsReadBackAndAgainOnceItIsUnseen() {
    Board a = rig.battery("a", "pace");
    rig.battery("b", "pace");
    Pack bank = start("", "");
    rig.advance(10);
    a.ignores = true;
    a.millivolts = 3750;
    rig.advance(15);
    assertThat(bank.snapshot().mayCharge()).isFalse();
    assertThat(bank.snapshot().mayDischarge()).isTrue();
    a.ignores = false;
    rig.advance(30);
    assertThat(bank.snapshot().mayCharge()).isTrue();
    a.silent = true;
    rig.advance(31);
    assertThat(bank.snapshot().mayCharge()).isFalse();
  }

  @Test
  void aStringWhoseDriverDoesNotComeAfterARestartStillCounts() {
    rig.battery("a", "pace");
    rig.battery("b", "pace");
    start("", "");
    rig.advance(10);
    rig.stopCore();
    rig.stopDriver("a");
    Pack bank = start("", "");
    rig.advance(60);
    assertThat(bank.snapshot().strings().get(1).mayCharge()).isTrue();
    assertThat(bank.snapshot().mayCharge()).isFalse();
    assertThat(bank.snapshot().mayDischarge()).isFalse();
  }

  @Test
  void aBlockedMosfetIsReleasedOnlyWithinJoinVolts() {
    Board a = rig.battery("a", "pace");
    Board b = rig.battery("b", "pace");
    b.charge.set(false);
    b.millivolts = 3000;
    Pack bank = start("joinVolts=0.3", "autoConnect=true");
    rig.advance(60);
    assertThat(faults(bank)).contains("join-wait");
    assertThat(b.takeWrites()).isEmpty();
    b.millivolts = 3290;
    rig.advance(10);
    assertThat(b.takeWrites()).containsExactly("release charge");
    assertThat(a.takeWrites()).isEmpty();
  }

  @Test
  void aStringWhoseBusIsMissingFromItsFirstStartStillCounts() {
    rig.battery("a", "pace");
    rig.battery("b", "pace");
    rig.stopDriver("a");
    rig.startDriver("a", "bus=absent");
    Pack bank = start("", "");
    rig.advance(60);
    assertThat(bank.snapshot().strings().get(1).mayCharge()).isTrue();
    assertThat(bank.snapshot().mayCharge()).isFalse();
  }
}
