package bms.tests.hunt;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A few seconds of the hunt. {@code bnd/hunt/run} does more. */
class HuntTest {
  @Test
  void theFirstSitesKeepEveryPromiseAndReturnToService() {
    for (long seed : List.of(1, 2, 3, 100_001, 100_002, 100_004)) {
      Script script = ScriptGenerator.of(seed);
      String failure =
          Hunt.run(script, new Tally(), null).map(it -> Hunt.report(script, it)).orElse("");
      assertThat(failure).as("seed %d", seed).isEmpty();
    }
  }

  @Test
  void whatItOnceFoundStaysMended() throws IOException {
    try (Stream<Path> folder = Files.list(Path.of("src/test/resources/hunt"))) {
      List<Path> files = folder.sorted().toList();
      assertThat(files).isNotEmpty();
      for (Path file : files) {
        Script script = Script.parse(Files.readString(file));
        assertThat(Hunt.run(script, new Tally(), null)).as("%s", file).isEmpty();
      }
    }
  }

  @Test
  void aDriverIsHandedTheChainInASwapButNotAfterAStop() throws Exception {
    Script script = Script.parse("site period 1 stale 5\nstring s1 nmc pd");
    try (Site site = new Site(script.site(), new Tally(), null)) {
      site.gateway.start();
      assertThat(takeoversAfter(site, "swap driver s1")).isEqualTo(1);
      assertThat(takeoversAfter(site, "stop driver s1; start driver s1")).isZero();
      assertThat(site.violation()).isEmpty();
    }
  }

  private static long takeoversAfter(Site site, String lines) throws Exception {
    new ScriptCommands(site).run("repeat 1 sleep 3s; " + lines + "; sleep 3s");
    return site.gateway.driver(site.string("s1")).orElseThrow().counters().get("takeovers");
  }

  @Test
  void aPrintedScriptRepeatsItsRun() {
    Script script = ScriptGenerator.of(3);
    assertThat(trace(Script.parse(script.toString())))
        .hasSizeGreaterThan(50)
        .isEqualTo(trace(script));
  }

  private static List<String> trace(Script script) {
    List<String> lines = new ArrayList<>();
    Hunt.run(script, new Tally(), line -> lines.add(line.replaceAll("bms-hunt\\d+", "")));
    return lines;
  }

  @Test
  void aFailingScriptShrinksToItsCause() {
    Script script =
        Script.parse(
            """
            site period 1 stale 5
            string s1 nmc gauge
            string s2 nmc
            sim:load s1 10
            sleep 3s
            edit s1 sideways
            crash
            """);
    assertThat(Shrinker.shrink(script, "exception"))
        .hasToString("site period 1.0 stale 5.0\nstring s1 nmc\nedit s1 sideways\n");
  }
}
