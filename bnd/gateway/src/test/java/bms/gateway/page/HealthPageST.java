package bms.gateway.page;

import static org.assertj.core.api.Assertions.assertThat;

import bms.gateway.Browser;
import bms.gateway.HomeStorageMonth;
import bms.gateway.PageFixture;
import bms.gateway.TestSite;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.net.URI;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A bank's page after the month of the home storage, in which cell 11 of string a leaks. */
class HealthPageST extends PageFixture {
  private static final String STRING_A = ".string-health:first-child";

  private Browser browser;

  @Test
  void theBankShowsItsStringsItsInverterTheirHealthAndTheReport() throws Exception {
    HomeStorageMonth.copyTo(site);
    servePage();
    try (Browser opened = new Browser(site)) {
      browser = opened;
      browser.open(page.resolve("#/pack/storage"));
      stringsStandApart();
      theLeakHasAFindingASigmaAndATrend();
      theInverterTellsItsLastLimits();
      browser.assertFitsAPhone();
      assertThat(browser.complaints()).isEmpty();
      aFailedLoadIsToldAndRetried();
      theReportOpensWithItsStyle();
    }
  }

  private void stringsStandApart() throws Exception {
    browser.await(".string:first-child .marked", "Cell 11: leaking-cell");
    assertThat(browser.texts(".string h3 a")).containsExactly("String a", "String b", "String c");
    assertThat(browser.texts(".string:last-child .cells .number")).hasSize(16).startsWith("1");
    TestSite.await(
        () -> String.join("", browser.texts(".limits")),
        text -> text.matches("(?s).*Charge stage\\s+(bulk|absorption|float): .*"));
  }

  private void theLeakHasAFindingASigmaAndATrend() throws Exception {
    browser.await(STRING_A + " .findings", "cell 11 loses");
    browser.await(".string-health:last-child", "No findings");
    browser.press(STRING_A + " .each-cell summary", "");
    browser.await(STRING_A + " tbody th", "11");
    assertThat(browser.texts(STRING_A + " tbody tr")).hasSizeLessThan(6);
    browser.key(Browser.TAB);
    browser.key(" ");
    TestSite.await(() -> browser.texts(STRING_A + " td:has(.trend)"), all -> all.size() == 64);
    assertThat(browser.texts(STRING_A + " td"))
        .hasSize(64)
        .allMatch(text -> text.matches("(?s)−?[\\d.]+ ±.[\\d.]+\\s*"));

    // The picture's y grows downwards.
    String rise =
        """
        (path => path.getPointAtLength(0).y - path.getPointAtLength(path.getTotalLength()).y)(
          document.querySelector("%s tr:nth-child(%d) td:nth-of-type(3) path"))
        """;
    assertThat(browser.evaluate(rise.formatted(STRING_A, 11)).getAsDouble()).isGreaterThan(10);
    assertThat(browser.evaluate(rise.formatted(STRING_A, 10)).getAsDouble()).isBetween(-5.0, 5.0);
    List<JsonElement> days =
        get("api/packs/a/health/history?most=5").getAsJsonObject().getAsJsonArray("days").asList();
    assertThat(days).hasSizeBetween(3, 5);
    JsonObject last = days.get(days.size() - 1).getAsJsonObject().getAsJsonObject("cells");
    assertThat(last.getAsJsonArray("self_discharge_percent_per_day").get(10).getAsDouble())
        .isGreaterThan(0.2);

    browser.press(STRING_A + " .service-life summary", "");
    assertThat(browser.texts(STRING_A + " .service-life").get(0))
        .containsPattern("Full cycles\\s+[1-9]\\d?\\.\\d")
        .containsPattern("Round-trip efficiency\\s+9\\d\\.\\d");
  }

  /** Three strings may give 100 A each, and 16 cells are charged to 3.45 V or float at 3.375 V. */
  private void theInverterTellsItsLastLimits() throws Exception {
    String expected =
        "(?s).*house.*pylontech.*Answers\\s+yes.*up to 5(5\\.2|4\\.0).V, discharge with"
            + " [123]00\\.0.A";
    TestSite.await(
        () -> String.join("", browser.texts(".inverters")), text -> text.matches(expected));
    tell("sim:fault can0 lost-bus").ok();
    browser.await(".inverters", "no-transport");
    browser.await(".inverters .warning", "s ago");
  }

  private void aFailedLoadIsToldAndRetried() throws Exception {
    browser.block("*/inverters");
    browser.await(".inverters", "Could not load");
    browser.block();
    TestSite.await(() -> browser.texts(".inverters .loading.trip"), List::isEmpty);
    browser.complaints();
  }

  private void theReportOpensWithItsStyle() throws Exception {
    browser.open(
        URI.create(browser.evaluate("document.querySelector('.report a').href").getAsString()));
    browser.await("h1", "Battery report: storage");
    assertThat(browser.evaluate("document.styleSheets[0].cssRules.length").getAsInt()).isPositive();
    assertThat(browser.complaints()).noneMatch(it -> it.toString().contains("style-src"));
    assertThat(
            send("GET", "api/packs/storage/report").headers().allValues("Content-Security-Policy"))
        .singleElement()
        .asString()
        .startsWith("default-src 'none'")
        .doesNotContain("script-src");
  }
}
