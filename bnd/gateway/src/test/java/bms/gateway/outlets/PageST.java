package bms.gateway.outlets;

import static org.assertj.core.api.Assertions.assertThat;

import bms.gateway.Browser;
import bms.gateway.PageFixture;
import bms.gateway.TestSite;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The demo's page in Chromium, and its metrics in promtool. */
class PageST extends PageFixture {
  private static final String HOSTILE = "<script>\"=1+1\\";

  @BeforeEach
  void serveTheDemo() throws Exception {
    site.copyDemo();
    Files.writeString(
        site.path("site/bms.pack-rack.cfg"),
        "latch = cell-overvoltage\n",
        StandardOpenOption.APPEND);
    String name = HexFormat.ofDelimiter(" ").formatHex(HOSTILE.getBytes(StandardCharsets.UTF_8));
    site.write(
        "site/odd.json",
        """
        {"words": {"0x03": 0, "0x08": 2982, "0x09": 11400, "0x0A": 0, "0x0D": 50, "0x16": 192,
                   "0x18": 4400, "0x19": 11100, "0x1A": 49, "0x1B": 22222, "0x1C": 7},
         "blocks": {"0x20": "%s", "0x21": "%s", "0x22": "4C 49 4F 4E"}}
        """
            .formatted(name, name));
    site.write("site/bms.sim.avr453-odd.cfg", "dump = odd.json");
    site.write("site/bms.smbus.battery-odd.cfg");
    site.write("site/bms.pack-odd.cfg", "chemistry = nmc");
    servePage();
  }

  @Test
  void aTripIsFollowedToItsBlackBoxAndReset() throws Exception {
    try (Browser browser = new Browser(site)) {
      browser.open(page);
      browser.await("article", HOSTILE);
      browser.press("article a[href$=rack]", "");
      List<String> cells =
          TestSite.await(
              () -> browser.texts(".cells .volts"), all -> all.size() == 96 && !all.contains("–"));
      assertThat(cells).allMatch(volts -> volts.matches("3\\.[678]\\d\\d"));
      TestSite.await(() -> browser.texts(".cells .volts"), now -> !now.equals(cells));

      tell("sim:cell rack 7 --volts 4.3").ok();
      browser.await("h1", "fault");
      browser.await(".cells .trip", "4.");
      browser.press(".events a.box", "");
      browser.await(".panel", "cell 7 is at");
      browser.await(".u-legend", "cell 7");
      browser.press("button[title='Zoom in']", "");
      assertThat(browser.evaluate("document.querySelector('figure').ariaLabel").getAsString())
          .matches("Cells, V, from 3\\.\\d+ to 4\\.(29|3)\\d*");

      tell("sim:cell rack 7 --release").ok();
      browser.press("h2 a", "");
      TestSite.await(
          () -> browser.texts(".cells .volts"),
          all -> all.size() == 96 && all.get(6).startsWith("3."));
      assertThat(latches(status("rack"))).containsExactly("cell-overvoltage");
      browser.press("#reset", "");
      browser.await("dialog", "Paste the token");
      browser.press("#token", token());
      browser.await("#outcome", "Cleared cell-overvoltage");
      assertThat(latches(status("rack"))).isEmpty();

      browser.resize(360);
      browser.await("figcaption", "Cells");
      TestSite.await(
          () -> browser.evaluate("document.documentElement.scrollWidth").getAsInt(),
          width -> width <= 360);
      browser.press("nav a[href$=system]", "");
      browser.await(".parts li", "bms.ata6870 0.");
      assertThat(browser.complaints()).isEmpty();

      browser.poseAsProxied();
      browser.open(page);
      browser.await("article", "rack");
      Files.delete(site.path("data/web-token"));
      browser.await("#lost", "Sign in");
      browser.evaluate("performance.clearResourceTimings()");
      TestSite.await(
          () -> {
            assertThat(browser.texts("#lost")).containsExactly("Sign in to see the packs.");
            return browser.evaluate("performance.getEntriesByType('resource').length").getAsInt();
          },
          requests -> requests > 1);

      gateway.process().destroyForcibly();
      browser.await("#lost", "What you see is old");
    }
  }

  @Test
  void promtoolAcceptsTheMetrics() throws Exception {
    tell("sim:cell rack 7 --volts 4.3", "balance rack 3 --for 60").ok();
    String metrics =
        TestSite.await(
            () -> send("GET", "metrics").body(),
            text ->
                text.contains("kind=\"cell-overvoltage\"") && text.contains("bms_cell_balancing{"));
    TestSite.Running promtool = site.launch(List.of("promtool", "check", "metrics"));
    promtool.type(metrics);
    promtool.process().getOutputStream().close();

    assertThat(promtool.end().ok()).isEmpty();
    assertThat(metrics).contains("pack=\"odd\"");
    assertThat(metrics.lines())
        .filteredOn(line -> line.matches("bms_cell_voltage_volts.*pack=\"rack\".*"))
        .hasSize(96);
  }
}
