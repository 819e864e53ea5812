package bms.core.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import bms.api.Fault;
import bms.api.transport.InputLine;
import bms.api.transport.OutputLine;
import bms.core.store.StateStore;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** No cell stays bled once its pack cannot see it. */
class BleedingEndsTest {
  private static final String KEYS =
      "balanceWithoutPowerLine=true maxChargeAmperes=9 maxDischargeAmperes=9 ";

  private final TestPack rig = new TestPack();
  private final FakeBalancingDevice chips = new FakeBalancingDevice(rig.clock);

  @BeforeEach
  void bleeds() throws Exception {
    rig.parts.set(0, chips);
    rig.start(KEYS, StateStore.inMemory()).after(3);
    assertThat(chips.bled).isNotEmpty();
  }

  @Test
  void whenItsDriverThrows() {
    chips.change =
        reading -> {
          throw new IllegalStateException("a bug");
        };
    rig.after(0.1);
    assertThat(chips.bled).isEmpty();
  }

  @Test
  void whenAnEditGivesThePackAnotherDevice() throws Exception {
    rig.pack.configure(TestPack.settings(KEYS + "device=other"));
    rig.after(0.1);
    assertThat(chips.bled).isEmpty();
  }

  @Test
  void whenASlowLineLeavesEachCycleTooLate() throws Exception {
    rig.parts.add(
        new InputLine() {
          @Override
          public boolean awaitActive(long timeoutNanos) {
            rig.clock.advance(0.6);
            return false;
          }

          @Override
          public String name() {
            return "slow";
          }
        });
    rig.parts.add(
        new OutputLine() {
          @Override
          public Claim claim(String owner) {
            return new Claim() {
              @Override
              public void set(boolean active) {
                assertThat(active).isFalse();
              }

              @Override
              public void close() {}
            };
          }

          @Override
          public String name() {
            return "main";
          }
        });
    rig.pack.configure(
        TestPack.settings(KEYS + "staleSeconds=0.5 mainLine=main feedbackLine=slow"));
    assertThat(rig.after(0.1).faults()).extracting(Fault::kind).contains("stale-data");
    assertThat(chips.bled).isEmpty();
  }
}
