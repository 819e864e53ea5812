package bms.console.monitor;

import static bms.console.CommandResult.TERMINAL;
import static org.assertj.core.api.Assertions.assertThat;

import bms.api.Absence;
import bms.api.Health;
import bms.api.Value;
import bms.api.command.Screen;
import bms.api.time.Clock;
import bms.console.CommandResult;
import bms.console.FakeGateway;
import bms.console.FakePack;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class CellsTest {
  private final FakeGateway gateway = new FakeGateway();
  private final CellsCommand cells = new CellsCommand(gateway);
  private final WatchCommand watch = new WatchCommand(gateway);

  @Test
  void theHighestTheLowestAndTheBalancingAreMarked() {
    FakePack rack = gateway.pack("rack", 3).cell(1, 3.625).cell(3, 3.75);
    rack.balancing = Set.of(2, 3);
    assertThat(CommandResult.on(new Screen(false, false, false, 23, 24), cells, "rack").out())
        .isEqualTo(
            """
            rack (simulated)  ok
            11.08 V  -12.50 A  21.0-23.5 °C
            lowest 3.625 V (cell 1), highest 3.750 V (cell 3), spread 125 mV
            1 3.625▼ ▌
            2 3.700 *████████
            3 3.750▲*█████████████
            ▲ highest  ▼ lowest  * balancing  bars from 3.62 to 3.75 V
            """);
  }

  static IntStream seeds() {
    return IntStream.range(0, 40);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void ninetySixCellsFitEightyByTwentyFourWhateverAilsThem(int seed) {
    Random random = new Random(seed);
    FakePack rack = gateway.pack("rack" + "x".repeat(random.nextInt(37)), 96);
    for (int cell = 1; cell <= 96; cell++) {
      rack.cell(cell, random.nextDouble() * 5);
    }
    for (int holes = random.nextInt(3); holes > 0; holes--) {
      Absence why = Absence.values()[random.nextInt(Absence.values().length)];
      rack.cells.set(random.nextInt(96), Value.missing(why));
    }
    for (int faults = random.nextInt(5); faults > 0; faults--) {
      rack.trip("stale-data", "chips do not answer. ".repeat(1 + random.nextInt(12)));
    }
    rack.balancing = Set.of(1 + random.nextInt(96));

    for (CommandResult result :
        List.of(
            CommandResult.on(TERMINAL, cells, rack.name()),
            CommandResult.on(TERMINAL, watch, rack.name(), "--count", "1"))) {
      String screen = result.visible();
      // One of the terminal's 24 lines must stay free for the prompt.
      assertThat(screen.lines()).hasSizeLessThan(24).allMatch(line -> line.length() <= 80);
      for (int cell = 1; cell <= 96; cell++) {
        assertThat(screen).containsPattern("(?m)(^| )" + cell + " (\\d\\.\\d{3}|[a-z-])");
      }
    }
  }

  @Test
  void aCellWithoutAValueShowsWhy() {
    gateway.pack("rack", 6).cells.set(4, Value.missing(Absence.OPEN_CIRCUIT));
    assertThat(CommandResult.of(cells, "rack").out()).contains("\n5 open\n", "voltage: no answer");
  }

  @Test
  void watchDrawsInPlaceOnATerminalAndLeavesWrappingOn() {
    gateway.pack("rack", 6);
    String out = CommandResult.on(TERMINAL, watch, "--count", "3").out();
    assertThat(out).containsOnlyOnce("\033[2J").endsWith("\033[?7h");
    assertThat(out.split("\033\\[H")).hasSize(4);
  }

  @Test
  void watchAppendsPicturesToAPipeUntilItsTimeIsUp() {
    gateway.pack("rack", 6);
    String out = CommandResult.of(watch, "--every", "2", "--seconds", "5").out();
    assertThat(out.split("\n\n")).hasSize(3).allMatch(picture -> picture.startsWith("rack"));
  }

  @Test
  void watchFollowsAPackThatChangesAndGoesAway() {
    FakePack rack = gateway.pack("rack", 6);
    gateway.services.set(
        0,
        new Clock() {
          @Override
          public long nanos() {
            return gateway.time.nanos();
          }

          @Override
          public Instant wallTime() {
            return gateway.time.wallTime();
          }

          @Override
          public void sleepUntil(long deadline) {
            gateway.time.sleepUntil(deadline);
            if (deadline >= Clock.toNanos(2)) {
              gateway.services.remove(rack);
            } else if (deadline >= Clock.toNanos(1)) {
              rack.cell(2, 3.9).readNow();
            }
          }
        });
    String[] pictures =
        CommandResult.of(watch, "rack", "--every=1", "--count=3").out().split("\n\n");
    assertThat(pictures[0]).contains("2 3.700");
    assertThat(pictures[1]).contains("2 3.900▲");
    assertThat(pictures[2]).isEqualTo("rack is not running\n");
  }

  @Test
  void watchShowsATableOfSeveralPacks() {
    gateway.pack("rack", 6);
    gateway.pack("laptop", 3).health = new Health(Health.Status.DEGRADED, "slow bus");
    assertThat(CommandResult.of(watch, "--count", "1"))
        .isEqualTo(CommandResult.of(new StatusCommand(gateway)));
  }

  @Test
  void watchSaysWhatASmallScreenCannotHold() {
    gateway.pack("rack", 96);
    String screen =
        CommandResult.on(new Screen(true, false, true, 40, 10), watch, "--count", "1").visible();
    assertThat(screen).hasLineCount(9).endsWith(" more lines do not fit\n");
  }
}
