package bms.gateway.commands;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import bms.gateway.SiteFixture;
import bms.gateway.TestSite;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs each guide's shell commands in an empty folder, and compares the output that it shows. */
class GuidesIT extends SiteFixture {
  /** A block of commands, with the block of output that may follow it. */
  private static final Pattern STEP =
      Pattern.compile("(?ms)^```sh\n(.*?)^```\n(?:\n```text\n(.*?)^```\n)?");

  private static final Pattern DECIMAL = Pattern.compile("\\d+\\.\\d+");
  private static final String END_OF_STEP = "end-of-step\n";

  /** The simulated noise moves a reading's last digit whenever a driver's timing changes. */
  private static final double NOISE_PERCENT = 1;

  private record Step(String commands, String shown) {
    static Step of(MatchResult match) {
      return new Step(match.group(1), match.group(2) == null ? "" : match.group(2));
    }

    boolean installsTheService() {
      return commands.startsWith("sudo ");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"home-storage", "high-voltage-rack", "rs485-batteries"})
  void theCommandsPrintWhatTheGuideShows(String guide) throws Exception {
    List<Step> steps =
        STEP.matcher(Files.readString(Path.of("../../docs/guide-" + guide + ".md")))
            .results()
            .map(Step::of)
            .filter(step -> !step.installsTheService())
            .toList();
    assertThat(steps)
        .filteredOn(step -> !step.shown().isEmpty())
        .as("a check, a simulation, and a check of the files for hardware")
        .hasSize(3);

    String[] printed = run(steps).split(END_OF_STEP, -1);

    for (int i = 0; i < steps.size(); i++) {
      assertShown(steps.get(i), printed[i]);
    }
  }

  private String run(List<Step> steps) throws Exception {
    String script =
        steps.stream().map(step -> step.commands() + "echo " + END_OF_STEP).collect(joining());
    return site.launch(
            List.of(
                "env",
                "PATH=" + TestSite.HOME.resolve("bin") + ":" + System.getenv("PATH"),
                "examples=" + TestSite.HOME.resolve("examples"),
                "TZ=UTC",
                // These runs end before the optimising compiler would repay its work.
                "BMS_JAVA_OPTIONS=-XX:TieredStopAtLevel=1",
                "sh",
                "-euc",
                script))
        .end()
        .ok();
  }

  private static void assertShown(Step step, String printed) {
    Matcher match = pattern(step.shown()).matcher(printed);
    assertThat(match.matches())
        .withFailMessage("%s%nprints%n%s%nand not%n%s", step.commands(), printed, step.shown())
        .isTrue();
    List<String> numbers = DECIMAL.matcher(step.shown()).results().map(MatchResult::group).toList();
    for (int i = 0; i < numbers.size(); i++) {
      assertThat(Double.parseDouble(match.group(i + 1)))
          .as("a number of%n%s", printed)
          .isCloseTo(Double.parseDouble(numbers.get(i)), withinPercentage(NOISE_PERCENT));
    }
  }

  /** Each decimal number becomes a group. Three dots stand for lines, or for a part of one. */
  private static Pattern pattern(String shown) {
    StringBuilder regex = new StringBuilder();
    for (String line : shown.lines().toList()) {
      String literal = Pattern.quote(line + "\n").replace("...", "\\E.*\\Q");
      regex.append(
          line.equals("...")
              ? "(?:.*\n)*?"
              : DECIMAL
                  .matcher(literal)
                  .replaceAll(Matcher.quoteReplacement("\\E(" + DECIMAL + ")\\Q")));
    }
    return Pattern.compile(regex.toString());
  }
}
