package bms.gateway.page;

import static org.assertj.core.api.Assertions.assertThat;

import bms.gateway.Browser;
import bms.gateway.HomeStorageMonth;
import bms.gateway.TestSite;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The charts and events of the home storage's month, long after it. */
class MonthPastST extends PastFixture {
  private static final long END = Instant.parse("2026-07-01T00:00:00Z").getEpochSecond();
  private static final long DAY = 86_400;
  private static final String MONTH = "last=" + 31 * DAY + "&to=" + END;
  private static final String SHOWN_TIMES =
      "[...document.querySelectorAll('.event-log time')].map(time => time.dateTime)";

  @Test
  void theFrostsTripsAreFoundAndCellsCompared() throws Exception {
    HomeStorageMonth.copyTo(site);
    Files.writeString(
        site.path("site/bms.pack-a.cfg"),
        "\nchargeColdTripCelsius = -2\n",
        StandardOpenOption.APPEND);
    servePage();
    try (Browser started = startBrowser()) {
      aBankHasOnlyTheLevelsThatItsStringsShare();
      eventsPageBackToTheFirst();
      filtersAreInTheAddress();
      aMarkLeadsToItsTimeAndItsBlackBox();
      cellsArePickedByStringAndTheRangeDownloaded();
      aYearComesInWholeDays();
      anEmptyRangeKeepsItsAxisAndLeadsOn();
      badValuesInTheAddressAreHarmless();
      assertThat(started.complaints()).isEmpty();
    }
  }

  private void aBankHasOnlyTheLevelsThatItsStringsShare() throws Exception {
    visit("pack/a?" + MONTH);
    awaitTrue("written.has('trips now at -2')");
    browser.await(".boxes li", "undertemperature");
    assertThat(browser.texts(".boxes li")).hasSize(1);
    visit("pack/storage?" + MONTH);
    browser.await(".history .note", "the strings differ");
    assertThat(writtenOnCharts()).doesNotContain("trips now at -2", "trips now at 0");
    assertThat(writtenOnCharts()).anyMatch(text -> text.matches("\\d+\\. Juni"));
    assertThat(browser.texts(".history .shown").get(0)).contains("1. Juli 2026", "2:00:00 MESZ");
  }

  private void eventsPageBackToTheFirst() throws Exception {
    List<String> stored =
        get("api/packs/storage/events?last=1000&to_s=" + END).getAsJsonArray().asList().stream()
            .map(event -> text(event.getAsJsonObject(), "time"))
            .toList();
    List<String> seen = new ArrayList<>(shownTimes());
    while (browser.texts(".event-log .end").isEmpty()) {
      browser.press(".older", "");
      seen.addAll(shownTimes());
    }
    assertThat(seen).hasSizeGreaterThan(100).containsExactlyInAnyOrderElementsOf(stored);
    assertThat(browser.texts(".event-log .end")).containsExactly("No older events are stored.");
    browser.press(".newer", "");
    assertThat(shownTimes()).hasSize(20);
  }

  private List<String> shownTimes() throws Exception {
    return TestSite.await(() -> strings(SHOWN_TIMES), times -> !times.isEmpty());
  }

  private void filtersAreInTheAddress() throws Exception {
    browser.click(".event-log input[value=trip]", 1);
    assertThat(shownTimes()).hasSize(3).allMatch(time -> time.startsWith("2026-06-14"));
    browser.click(".event-log input[value=trip]", 1);
    browser.press(".event-log select", "leaking");
    assertThat(address()).endsWith("kind=leaking-cell");
    browser.evaluate("location.reload()");
    browser.await(".event-log li", "cell 11 loses");
    assertThat(shownTimes()).hasSize(1);
    browser.evaluate("history.go(-2)");
    awaitTrue("document.querySelector('.event-log input[value=trip]').checked");
    assertThat(shownTimes()).hasSize(3);
    browser.evaluate("history.forward()");
    awaitTrue("document.querySelectorAll('.event-log li').length === 20");
  }

  private void aMarkLeadsToItsTimeAndItsBlackBox() throws Exception {
    assertThat(browser.texts(".boxes li")).hasSize(3).allMatch(box -> box.contains("undertemp"));
    browser.press(".marks .trip", "");
    assertThat(browser.texts(".mark-row li")).hasSize(3);
    browser.assertFitsAPhone();
    browser.evaluate("document.querySelector('.past').id = 'same'");
    browser.press(".mark-row .when", "");
    browser.await("#same .history .shown", "14. Juni 2026");
    assertThat(shownTimes()).allMatch(time -> time.startsWith("2026-06-14"));

    double from = number("plot('Cells').scales.x.min");
    browser.press("button[title=Earlier]", "");
    awaitTrue("plot('Cells').scales.x.min === " + (from - 300));
    browser.press("button[title=Later]", "");
    awaitTrue("plot('Cells').scales.x.min === " + from);

    browser.press(".boxes .box", "");
    browser.await("figure:first-child .u-legend", "sensor ");
    assertThat(browser.texts("main h1").get(0)).startsWith("Black box");
  }

  /** The script starts cell 7 of string b 3 % ahead, so it is the first to be full. */
  private void cellsArePickedByStringAndTheRangeDownloaded() throws Exception {
    long firstEvening = END - 29 * DAY;
    visit("pack/storage?last=" + DAY + "&to=" + firstEvening);
    browser.press(".picker summary", "");
    browser.click("input[aria-label='string b, cell 7']", 1);
    browser.click("input[aria-label='string b, cell 8']", 1);
    assertThat(address()).contains("cells=23,24");
    awaitChart("Picked cells");
    assertThat(browser.texts(chart("Cells")).get(0)).contains("string b, cell 7");
    assertThat(number("Math.max(...plot('Picked').data[1])"))
        .isGreaterThan(number("Math.max(...plot('Picked').data[2])") + 10);
    browser.assertFitsAPhone();

    List<String> rows = download(".download").lines().toList();
    assertThat(rows.get(0)).startsWith("time_s,");
    assertThat(rows.subList(1, rows.size()))
        .hasSizeGreaterThan(100)
        .map(row -> Double.parseDouble(row.split(",")[0]))
        .allMatch(time -> time >= firstEvening - DAY && time <= firstEvening + 600);
  }

  /** A mean over any other length would swing with the sun from one point to the next. */
  private void aYearComesInWholeDays() throws Exception {
    visit("pack/storage?last=" + 366 * DAY + "&to=" + END);
    awaitChart("State of charge");
    // The cold forbids charging on some days, and for a part of others.
    awaitTrue("(d => d[6].some((least, i) => least === 0 && d[4][i] > 10))(plot('Current').data)");
    assertThat(browser.texts(".history .note").get(0)).containsPattern("stands for \\d.d:");
    assertThat(
            number(
                "(u => u.valToPos(u.data[0][3], 'x') - u.valToPos(u.data[0][2],"
                    + " 'x'))(plot('State'))"))
        .isBetween(3.0, 6.0);
  }

  private void anEmptyRangeKeepsItsAxisAndLeadsOn() throws Exception {
    visit("pack/storage?last=600&to=" + (END + 2 * DAY));
    browser.await(".history .empty", "Nothing was recorded");
    assertThat(writtenOnCharts()).contains("3. Juli").anyMatch(text -> text.matches("0?1:55"));
    browser.await(".event-log .end", "No events in the charts’ range");
    browser.press(".older", "");
    assertThat(shownTimes()).hasSize(20);
    browser.press(".history .empty a", "");
    awaitChart("Cells");
    browser.await(".history .shown", "1. Juli 2026");
  }

  private void badValuesInTheAddressAreHarmless() throws Exception {
    browser.evaluate(
        "location.hash = '#/pack/storage?last=-5&to=1e99&cells=0,x,999,%&level=loud&kind=<b>,'");
    browser.await(".range [aria-pressed=true]", "10 min");
    browser.await(".event-log li", "gateway-start");
    browser.await(".history .note, .history .empty", " ");
    assertThat(browser.texts(".past .loading.trip")).isEmpty();
  }
}
