package bms.gateway.page;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import bms.gateway.Browser;
import bms.gateway.HomeStorageMonth;
import bms.gateway.PageFixture;
import bms.gateway.TestSite;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The overview, the tab's title and the System page in Chromium. */
class SiteST extends PageFixture {
  private static final String ROWS = ".pack-table tbody a";
  private static final String CARDS = ".card .title a";
  private static final String ATTENTION = ".attention li";

  private Browser browser;

  @Test
  void anOperatorRunsASiteOf24Packs() throws Exception {
    writeLargeSite();
    servePage();
    try (Browser opened = new Browser(site)) {
      browser = opened;
      browser.open(page);
      theTableIsInNaturalOrderWithStringsUnderTheirBank();
      theTotalsCountEachPackOnce();
      aTripComesFirstAndShowsInTheTitle();
      theKeyboardSortsTheTable();
      aRemovedPackGoesAndIsLinkedToItsHistory();
      anUnknownAddressSaysSo();
      assertThat(browser.complaints()).isEmpty();
      sigtermKeepsTheLastValues();
    }
  }

  @Test
  void theHomeStorageNeverLooksBetterOrWorseThanItIs() throws Exception {
    HomeStorageMonth.copyTo(site);
    servePage();
    try (Browser opened = new Browser(site)) {
      browser = opened;
      browser.open(page);
      aCardIsOneLink();
      severalThingsGoWrong();
      theSystemPageTellsOfAHistoryThatDoesNotRecord();
      anOpenBankSaysWhyItHasNoChargeVoltage();
      stoppingTheCoreKeepsTheLastValues();
    }
  }

  /** Each has six cells and gives 1 A. The last is half empty, and as large as all the others. */
  private void writeLargeSite() throws Exception {
    for (int i = 1; i <= 24; i++) {
      String capacity = "capacityAh = " + (i == 24 ? 920 : 40);
      site.write(
          "site/bms.sim.ata6870-p" + i + ".cfg",
          "chips = 1",
          "load = -1",
          capacity,
          "socPercent = " + (i == 24 ? 40 : 80));
      site.write("site/bms.ata6870-p" + i + ".cfg", "chips = 1", "powerLine = ${name}.pd");
      site.write(
          "site/bms.pack-p" + i + ".cfg",
          "chemistry = nmc",
          capacity,
          "currentSensor = ${name}.current",
          "maxChargeAmperes = 10",
          "maxDischargeAmperes = " + (10 + i));
    }
    site.write("site/bms.bank-shed.cfg", "packs = p11, p3");
  }

  private void theTableIsInNaturalOrderWithStringsUnderTheirBank() throws Exception {
    List<String> names = new ArrayList<>();
    IntStream.rangeClosed(1, 24).filter(i -> i != 3 && i != 11).forEach(i -> names.add("p" + i));
    names.addAll(List.of("shed", "p3", "p11"));
    TestSite.await(() -> browser.texts(ROWS), names::equals);
    browser.await(".pack-table tbody tr:nth-child(2) td:last-child", "12.0");
    browser.assertFitsAPhone();
  }

  private void theTotalsCountEachPackOnce() throws Exception {
    TestSite.await(
        () -> browser.texts(".totals dl").toString(), text -> !text.matches("(?s).*(without|–).*"));
    List<String> totals = browser.texts(".totals b");
    // NMC rests near 4.0 V at 80 %, and near 3.65 V at 40 %. Two more strings would add 48 W.
    assertThat(number(totals.get(0))).isCloseTo(-6 * (23 * 4.0 + 3.65), within(20.0));
    assertThat(number(totals.get(1))).isCloseTo(61, within(5.0));
    assertThat(browser.texts(".totals a")).containsExactly("p24");
  }

  private static double number(String shown) {
    return Double.parseDouble(shown.replace('−', '-').replaceAll("[^-.\\d]", ""));
  }

  private void aTripComesFirstAndShowsInTheTitle() throws Exception {
    browser.await(".attention", "Nothing needs attention");
    tell("sim:cell p20 5 --volts 2.0").ok();
    browser.await(ATTENTION + ":first-child", "fault");
    assertThat(browser.texts(ATTENTION).get(0)).contains("p20", "cell 5");
    assertThat(
            evaluate("document.querySelector('.attention li').getBoundingClientRect().top < 300"))
        .isEqualTo("true");
    browser.await(".totals", "p20, cell 5");
    browser.press("nav a[href$=system]", "");
    awaitTitle("✕ p20: fault · System · bms");
    browser.press("nav a", "");
  }

  private void theKeyboardSortsTheTable() throws Exception {
    browser.press(".pack-table th:nth-child(5) button", "");
    assertThat(browser.texts(ROWS)).startsWith("p20", "p24");
    assertThat(browser.texts("[aria-sort=ascending]")).containsExactly("Lowest cell");
    browser.key(Browser.ENTER);
    assertThat(browser.texts(ROWS)).endsWith("p24", "p20");

    evaluate("document.querySelector('.pack-table a[href$=p7]').focus() ?? ''");
    tell("sim:cell p7 1 --volts 3.3").ok();
    TestSite.await(() -> browser.texts(ROWS).subList(22, 25), List.of("p24", "p7", "p20")::equals);
    assertThat(evaluate("document.activeElement.textContent")).isEqualTo("p7");
    assertThat(browser.texts("[aria-sort=descending]")).containsExactly("Lowest cell");
  }

  private void aRemovedPackGoesAndIsLinkedToItsHistory() throws Exception {
    Files.delete(site.path("site/bms.pack-p9.cfg"));
    Files.delete(site.path("site/bms.ata6870-p10.cfg"));
    browser.await(".former a[href='#/pack/p9']", "p9");
    assertThat(browser.texts(ROWS)).hasSize(24).doesNotContain("p9");
    browser.await(ATTENTION, "offline");
    browser.await(".totals div:nth-child(3)", "without p10");
  }

  private void anUnknownAddressSaysSo() throws Exception {
    browser.open(page.resolve("#/sytem"));
    browser.await("h1", "No such page");
    browser.press("main a", "");
    browser.await("h1", "Overview");
  }

  private void sigtermKeepsTheLastValues() throws Exception {
    gateway.process().destroy();
    browser.await("#lost", "The gateway was stopped.");
    gateway.process().waitFor();
    assertThat(browser.texts(ROWS)).hasSize(24);
    assertThat(browser.texts(".pack-table tr:has(a[href$=p7])").get(0)).containsPattern("3\\.[23]");
    assertThat(browser.texts("main").get(0)).doesNotContain("bms.pack-NAME.cfg");
    assertThat(evaluate("getComputedStyle(document.querySelector('.pack-table')).filter"))
        .isEqualTo("grayscale(1)");
    awaitTitle("✕ not live · Overview · bms");

    browser.press("nav a[href$=system]", "");
    browser.await(".parts li", "p24");
    browser.await(".loading", "the gateway does not answer");
  }

  private void aCardIsOneLink() throws Exception {
    TestSite.await(
        () -> browser.texts(".bank-group " + CARDS), List.of("storage", "a", "b", "c")::equals);
    browser.await(".card", "Discharge limit");
    browser.assertFitsAPhone();
    browser.tap(".card:nth-child(3) dl");
    TestSite.await(() -> evaluate("location.hash"), hash -> hash.startsWith("#/pack/b"));
    browser.press("nav a", "");
  }

  private void severalThingsGoWrong() throws Exception {
    Path file = site.path("site/bms.pack-b.cfg");
    String good = Files.readString(file);
    Files.writeString(file, "mistyped = 1\n", StandardOpenOption.APPEND);
    site.write("site/bms.history.cfg", "enabled = false");
    tell("disconnect c", "sim:fault home lost-link", "stop bms.rules").ok();

    awaitLine("c", "needs connect");
    awaitLine("b", "edit refused", "runs on its last good settings", "mistyped");
    awaitLine("history", "not recording", "enabled = true");
    assertThat(tell("devices").ok()).containsPattern("outlet +history +ok");
    awaitLine("fan", "stopped", "start bms.rules");
    awaitLine("house", "no-answer");

    browser.press("nav a[href$=system]", "");
    awaitLine("b", "edit refused");
    assertThat(browser.texts("main").get(0)).doesNotContain("Not running");
    assertThat(browser.texts(ATTENTION + " > b")).containsSubsequence("house", "b", "history");
    assertThat(tell("devices").ok()).containsOnlyOnce("mistyped").contains("last good settings");
    browser.assertFitsAPhone();
    Files.writeString(file, good);
  }

  private void theSystemPageTellsOfAHistoryThatDoesNotRecord() throws Exception {
    Files.delete(site.path("site/bms.history.cfg"));
    tell("stop bms.history").ok();
    awaitLine("history", "not recording", "start bms.history");
    TestSite.await(() -> browser.texts(ATTENTION).toString(), text -> !text.contains("refused"));

    Files.move(site.path("data/history.db"), site.path("data/history.moved"));
    Files.createDirectory(site.path("data/history.db"));
    tell("start bms.history", "connect c").ok();
    awaitLine("history", "not recording", "history.db cannot be");
    browser.await(".parts li:has(.trip)", "history.db cannot be");
  }

  private void anOpenBankSaysWhyItHasNoChargeVoltage() throws Exception {
    tell("disconnect storage").ok();
    browser.open(page.resolve("#/pack/storage"));
    browser.await(".limits", "while disconnected");
    browser.await(".limits", "none while it may not charge");
  }

  private void stoppingTheCoreKeepsTheLastValues() throws Exception {
    browser.press("nav a", "");
    tell("stop bms.core").ok();
    browser.await("#lost", "bms.core, which runs the packs, was stopped");
    assertThat(browser.texts(CARDS)).containsExactly("storage", "a", "b", "c");
    assertThat(browser.texts(".card .charge b")).hasSize(4).noneMatch(it -> it.contains("–"));
    browser.press(CARDS, "");
    browser.await("h1", "storage");
    assertThat(browser.texts("#lost").get(0)).contains("What you see is old");
  }

  /** Waits for a line of the attention list, which may be folded away. */
  private void awaitLine(String name, String... words) throws Exception {
    String lines = "[...document.querySelectorAll('.attention li')]";
    String text = ".map(li => [...li.children].map(e => e.textContent).join('|')).join('\\n')";
    TestSite.await(
        () -> evaluate(lines + text),
        all ->
            all.lines()
                .filter(line -> line.startsWith(name + "|"))
                .anyMatch(line -> List.of(words).stream().allMatch(line::contains)));
  }

  private void awaitTitle(String title) throws Exception {
    TestSite.await(() -> evaluate("document.title"), title::equals);
  }

  private String evaluate(String expression) throws Exception {
    return browser.evaluate(expression).getAsString();
  }
}
