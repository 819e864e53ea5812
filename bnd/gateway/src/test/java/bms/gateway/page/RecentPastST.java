package bms.gateway.page;

import static org.assertj.core.api.Assertions.assertThat;

import bms.gateway.Browser;
import bms.gateway.TestSite;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The demo's charts and black boxes, while they are being recorded. */
class RecentPastST extends PastFixture {
  private static final String END = "\uE010";
  private static final String LEFT = "\uE012";

  @Test
  void aTripIsChartedAsItHappensAndOutlastsItsPack() throws Exception {
    site.copyDemo();
    servePage();
    try (Browser started = startBrowser()) {
      chartsHaveTheSpreadThePowerAndTheLimits();
      keysMoveAPointerThatGivesSecondsAndZone();
      aTapDoesNotFreezeTheCharts();
      aFillingBoxKeepsItsZoom();
      theNewestPeakIsOnAMonthsScale();
      aChangedSettingIsMarked();
      assertThat(started.complaints()).isEmpty();
      aFailedLoadLeavesNoOldChartsAndIsRetried();
      aRemovedPackKeepsItsPast();
      anOutageIsAGapAndALonePeriodADot();
    }
  }

  private void chartsHaveTheSpreadThePowerAndTheLimits() throws Exception {
    awaitClosed("rack");
    TestSite.await(
        () -> get("api/packs/rack/history?last_s=600").getAsJsonObject().getAsJsonArray("periods"),
        periods -> periods.size() > 2);
    visit("pack/rack");
    awaitChart("Power");
    assertThat(browser.texts(".history figcaption"))
        .map(title -> title.split(",")[0])
        .containsExactly(
            "Cells",
            "Cell spread within a scan",
            "Voltage",
            "Current",
            "Power",
            "Temperature",
            "State of charge");
    browser.await(chart("Current"), "discharge limit");
    assertThat(number("plot('Current').data[5].at(-1)")).isBetween(-80.0, 0.0);
    browser.click(".history .choices input", 1);
    awaitTrue("plot('Current').series.length === 4");
    assertThat(address()).contains("limits=off");
  }

  private void keysMoveAPointerThatGivesSecondsAndZone() throws Exception {
    browser.press(chart("Voltage"), END + LEFT);
    assertThat(browser.texts(".history .u-series:first-child .u-value"))
        .hasSize(7)
        .allMatch(time -> time.matches("\\d+\\. \\S+ \\d{4}, \\d+:\\d\\d:\\d\\d MES?Z.*"));
    assertThat(browser.texts(chart("Cells") + " .u-value").get(1)).matches("3,\\d{3}");
  }

  private void aTapDoesNotFreezeTheCharts() throws Exception {
    browser.tap(chart("Temperature") + " .u-over");
    tell("sim:cell rack 13 --celsius 65").ok();
    awaitTrue("Math.max(...plot('Temperature').data[1]) > 64");
  }

  private void aFillingBoxKeepsItsZoom() throws Exception {
    browser.press(".last-trip a", "");
    browser.await(".extent", "not complete");
    assertThat(browser.texts("figure").get(0)).contains("Temperatures", "sensor 5");
    browser.press("button[title='Zoom in']", "");
    String scale = "[plot('Temp').scales.x.min, plot('Temp').scales.x.max]";
    List<String> zoomed = strings(scale);
    double scans = number("plot('Temp').data[0].length");
    awaitTrue("plot('Temp').data[0].length > " + scans);
    assertThat(strings(scale)).isEqualTo(zoomed);
    assertThat(address()).matches("#/box/\\d+\\?from=.*&to=.*");
    assertThat(number("plot('Temp').data[3].at(-1)")).isBetween(64.0, 66.0);
    assertThat(download(".downloads a")).startsWith("time_s,");
    browser.assertFitsAPhone();
  }

  private void theNewestPeakIsOnAMonthsScale() throws Exception {
    browser.press("h2 a", "");
    browser.press(".range button[value='2678400']", "");
    awaitChart("Temperature");
    assertThat(number("plot('Temperature').scales.y.max")).isGreaterThan(65);
    assertThat(number("plot('Temperature').data[0].at(-1)"))
        .isLessThanOrEqualTo(number("plot('Temperature').scales.x.max"));
  }

  private void aChangedSettingIsMarked() throws Exception {
    Files.writeString(
        site.path("site/bms.pack-rack.cfg"),
        "overvoltageTripVolts = 4.24\n",
        StandardOpenOption.APPEND);
    TestSite.await(
        () -> get("api/packs/rack/marks").toString(), marks -> marks.contains("to 4.24"));
    browser.press(".range button[value='3600']", "");
    browser.await(".marks button", "✕◆");
    browser.press(".marks button", "");
    browser.await(".mark-row li", "overvoltageTripVolts changed");
    browser.await(".mark-row li", "Black box");
  }

  private void aFailedLoadLeavesNoOldChartsAndIsRetried() throws Exception {
    browser.block("*/history?*", "*/events?*");
    browser.press(".range button[value='86400']", "");
    browser.await(".history .loading", "Trying again");
    browser.await(".event-log .loading", "Trying again");
    assertThat(strings("[...document.querySelectorAll('.history figure')].map(f => f.ariaLabel)"))
        .isNotEmpty()
        .allMatch(label -> label.endsWith("no values"));
    assertThat(browser.texts(".marks button, .event-log li")).isEmpty();
    browser.block();
    awaitChart("Cells");
    browser.await(".event-log li", "overtemperature");
    assertThat(browser.texts(".past .loading.trip")).isEmpty();
  }

  private void aRemovedPackKeepsItsPast() throws Exception {
    assertThat(browser.texts(".cells .volts")).isNotEmpty();
    Files.delete(site.path("site/bms.pack-rack.cfg"));
    TestSite.await(() -> browser.texts(".cells .volts"), List::isEmpty);
    visit("pack/never");
    browser.await(".past", "Nothing is recorded under this name");
    visit("pack/rack?cells=7");
    awaitChart("Picked cells");
    browser.await(".event-log li", "overtemperature");
    browser.await(".boxes li", "sensor 5");
    assertThat(browser.texts(".past .loading.trip")).isEmpty();
  }

  /** Gives the page a made-up history, to spare a wait of 17 s, and checks the drawn pixels. */
  private void anOutageIsAGapAndALonePeriodADot() throws Exception {
    browser.evaluate(
        """
        (real => window.fetch = async (url, options) => {
          const reply = await real(url, options);
          const period = (second) => ({
            time: new Date(second * 1000).toISOString(), duration_s: 1,
            gap_before: second === 1047 || second === 1065,
            voltage_V: {min: 350, mean: 350, max: 350}});
          const seconds = [...Array(100).keys()].map((n) => 1000 + n)
            .filter((s) => s < 1030 || s === 1047 || s >= 1065);
          return url.includes("/history?")
            ? Response.json({...await reply.json(), periods: seconds.map(period)})
            : reply;
        })(window.fetch)
        """);
    visit("pack/rack?last=100&to=1100");
    awaitChart("Voltage");
    assertThat(isDrawnAt(1020)).isTrue();
    assertThat(isDrawnAt(1038)).isFalse();
    assertThat(isDrawnAt(1047.5)).isTrue();
    assertThat(isDrawnAt(1056)).isFalse();
    assertThat(isDrawnAt(1080)).isTrue();
  }

  /** A line is far more blue than red, and the grid is grey. */
  private boolean isDrawnAt(double second) throws Exception {
    return browser
        .evaluate(
            """
            ((u) => {
              const canvas = new OffscreenCanvas(1, 1).getContext("2d");
              canvas.drawImage(u.ctx.canvas,
                -Math.floor(u.valToPos(%s, "x", true)), -Math.round(u.valToPos(350, "y", true)));
              const [red, , blue, alpha] = canvas.getImageData(0, 0, 1, 1).data;
              return alpha > 0 && blue - red > 50;
            })(plot("Voltage"))
            """
                .formatted(second))
        .getAsBoolean();
  }
}
