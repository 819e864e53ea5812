package bms.tests.serial;

import static org.assertj.core.api.Assertions.assertThat;

import bms.api.pack.Snapshot.State;
import bms.transport.sim.serial.SerialFault.Kind;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Sixteen batteries share a bus at 9,600 baud, and their packs have default settings. */
class RoundOfSixteenTest {
  private static final int BATTERIES = 16;

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(names = {"PYLONTECH", "PACE", "SEPLOS", "DALY"})
  void aRoundTakesLittleMoreThanItsBytesAndGaps(MarkedBattery model) throws Exception {
    try (MarkedStack stack = new MarkedStack(folder, model, BATTERIES, 1)) {
      stack.run(90);
      double floor = BATTERIES * model.floorSeconds(9600);
      List<Double> rounds = stack.roundsSince(0, 60);
      double round = Collections.max(rounds);
      System.out.printf(
          Locale.ROOT,
          "%s: a round takes %.2f s, %.3f times its floor of %.2f s%n",
          model.protocol(),
          round,
          round / floor,
          floor);
      for (int i = 0; i < BATTERIES; i++) {
        assertThat(stack.roundsSince(i, 60))
            .hasSizeGreaterThan(1)
            .allSatisfy(it -> assertThat(it / floor).isBetween(1.0, 1.15));
        assertNeverStale(stack, i);
      }
      assertThat(stack.site.bus().traffic().unrecordedRequests()).isEmpty();
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"PYLONTECH", "PACE", "SEPLOS", "DALY"})
  void silentBatteriesMakeNoOtherStale(MarkedBattery model) throws Exception {
    try (MarkedStack stack = new MarkedStack(folder, model, BATTERIES, 1)) {
      stack.inject(Kind.SILENT, 0);
      stack.run(40);
      for (int i = 1; i < BATTERIES - 4; i++) {
        stack.inject(Kind.SILENT, i);
      }
      stack.run(35);
      for (int i = 0; i < BATTERIES - 4; i++) {
        assertThat(stack.eventKinds(i)).contains("stale-data");
        assertThat(stack.snapshot(i).mayDischarge()).isFalse();
      }
      stack.repair();
      stack.run(30);
      for (int i = 0; i < BATTERIES; i++) {
        assertThat(stack.snapshot(i).mayDischarge()).as("battery " + i).isTrue();
      }
      for (int i = BATTERIES - 4; i < BATTERIES; i++) {
        assertNeverStale(stack, i);
      }
    }
  }

  private static void assertNeverStale(MarkedStack stack, int battery) {
    assertThat(stack.eventKinds(battery)).as("battery " + battery).doesNotContain("stale-data");
    assertThat(stack.snapshot(battery).state()).isIn(State.OK, State.WARNING);
  }
}
