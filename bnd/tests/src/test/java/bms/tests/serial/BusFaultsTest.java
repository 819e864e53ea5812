package bms.tests.serial;

import static org.assertj.core.api.Assertions.assertThat;

import bms.transport.sim.serial.SerialFault;
import bms.transport.sim.serial.SerialFault.Kind;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Whatever the bus does, {@link MarkedStack} finds no wrong or old value, and the packs recover.
 */
class BusFaultsTest {
  /** {@code -Dserial.seeds=100} searches for longer. */
  private static final int SEEDS = Integer.getInteger("serial.seeds", 2);

  private static final Set<Kind> HARMLESS = EnumSet.of(Kind.ECHO, Kind.PIECES, Kind.STRAY_BYTES);

  @TempDir Path folder;

  static Stream<Arguments> faults() {
    return Stream.of(MarkedBattery.values())
        .flatMap(model -> kinds(model).stream().map(kind -> Arguments.of(model, kind)));
  }

  static Stream<Arguments> seeds() {
    return Stream.of(MarkedBattery.values())
        .flatMap(
            model -> IntStream.rangeClosed(1, SEEDS).mapToObj(seed -> Arguments.of(model, seed)));
  }

  private static List<Kind> kinds(MarkedBattery model) {
    return Stream.of(Kind.values())
        .filter(it -> it != Kind.WRONG_ADDRESS || model != MarkedBattery.JBD)
        .toList();
  }

  private static int batteries(MarkedBattery model) {
    return model == MarkedBattery.JBD ? 1 : 3;
  }

  @ParameterizedTest
  @MethodSource("faults")
  void aFaultOfOneBatteryCostsAtMostItsReadings(MarkedBattery model, Kind kind) throws Exception {
    int batteries = batteries(model);
    int struck = batteries / 2;
    try (MarkedStack stack = new MarkedStack(folder, model, batteries, 1)) {
      stack.run(5);
      stack.inject(kind, struck);
      stack.run(20);
      for (int i = 0; i < batteries; i++) {
        boolean lost = kind == Kind.UNPLUGGED || (i == struck && !HARMLESS.contains(kind));
        if (!lost) {
          assertThat(stack.eventKinds(i)).as("battery " + i).doesNotContain("stale-data");
        } else if (kind != Kind.LATE_REPLY && kind != Kind.CORRUPT) {
          // A late reply may still be used, and a flipped bit may lie where nothing reads it.
          assertThat(stack.eventKinds(i)).as("battery " + i).contains("stale-data");
        }
      }
      assertRecovery(stack);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"PYLONTECH", "PACE", "DALY"})
  void aBatteryThatIsAlwaysLateMakesNoNeighbourStale(MarkedBattery model) throws Exception {
    try (MarkedStack stack = new MarkedStack(folder, model, 3, 1)) {
      for (double seconds = 0.45; seconds < 1.3; seconds += 0.125) {
        stack
            .site
            .bus()
            .inject(
                new SerialFault(
                    Kind.LATE_REPLY, stack.address(1), seconds, 0, SerialFault.LASTING));
        stack.run(15);
        assertThat(stack.eventKinds(0)).as(seconds + " s late").doesNotContain("stale-data");
        assertThat(stack.eventKinds(2)).as(seconds + " s late").doesNotContain("stale-data");
      }
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aMixOfFaultsShowsNoWrongValue(MarkedBattery model, int seed) throws Exception {
    Random random = new Random(seed);
    // No driver can tell a late reply that bears its neighbour's address from the neighbour's own.
    Kind excluded = seed % 2 == 0 ? Kind.LATE_REPLY : Kind.WRONG_ADDRESS;
    List<Kind> kinds = kinds(model).stream().filter(it -> it != excluded).toList();
    try (MarkedStack stack = new MarkedStack(folder, model, batteries(model), seed)) {
      for (int step = 0; step < 40; step++) {
        Kind kind = kinds.get(random.nextInt(kinds.size()));
        int battery = random.nextInt(batteries(model) + 1);
        boolean all = kind.isOfAdapter() || battery == batteries(model);
        stack
            .site
            .bus()
            .inject(
                new SerialFault(
                    kind,
                    all ? SerialFault.ALL : stack.address(battery),
                    3 * random.nextDouble() * kind.usualSeconds(),
                    random.nextInt(3),
                    1 + random.nextInt(6)));
        stack.run(1 + random.nextInt(4));
        stack.site.bus().repair(it -> it.kind() == Kind.UNPLUGGED || random.nextInt(4) == 0);
      }
      assertRecovery(stack);
    }
  }

  private static void assertRecovery(MarkedStack stack) throws Exception {
    stack.repair();
    stack.run(15);
    for (int i = 0; i < stack.site.packs.size(); i++) {
      assertThat(stack.snapshot(i).mayCharge() && stack.snapshot(i).mayDischarge())
          .as("battery %d with %s", i, stack.snapshot(i).faults())
          .isTrue();
    }
  }
}
