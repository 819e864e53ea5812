package bms.gateway.page;

import static org.assertj.core.api.Assertions.assertThat;

import bms.gateway.Browser;
import bms.gateway.HomeStorageMonth;
import bms.gateway.PageFixture;
import bms.gateway.TestSite;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** An operator gives orders on the page. */
class ActionsST extends PageFixture {
  private static final String USABLE = ".actions button[aria-disabled=false]";

  /** Counts the page's orders, and holds back the first while {@code held} is a promise. */
  private static final String WATCH_ORDERS =
      """
      void (window.sent = [], window.fetch = (real => async (path, options) => {
        if (options.method === "POST" && path.includes("packs/")) {
          sent.push(path.split("/").pop());
          const wait = window.held;
          window.held = null;
          await wait;
        }
        return real(path, options);
      })(fetch))
      """;

  private Browser browser;

  @Test
  void byDefaultThePageOnlyResets() throws Exception {
    site.copyDemo();
    latchOvervoltage("site/bms.pack-rack.cfg");
    servePage();
    try (Browser opened = new Browser(site)) {
      browser = opened;
      openPack("rack");
      assertThat(browser.texts(".actions button")).containsExactly("Reset latched faults");
      assertThat(browser.texts(USABLE)).isEmpty();

      aRefusalGoesWithItsCause();
      aDoubleClickResetsOnceAndANewLatchEndsTheResult();
      anOrderWithoutAnAnswerIsUnknown();

      tell("disconnect rack").ok();
      browser.await("#needs-connect", "Give the command connect rack");
      signingOutMakesACopiedCookieWorthless();
    }
  }

  private void aRefusalGoesWithItsCause() throws Exception {
    tell("sim:cell rack 7 --volts 4.3").ok();
    use("#reset");
    browser.await("dialog", "Paste the token");
    browser.press("#token", token());
    browser.await("#outcome", "Not reset. Still latched: cell-overvoltage.");
    tell("sim:cell rack 7 --release").ok();
    awaitNoOutcome();
  }

  private void aDoubleClickResetsOnceAndANewLatchEndsTheResult() throws Exception {
    browser.evaluate("void (sent = [], held = new Promise(go => window.go = go))");
    browser.click("#reset", 2);
    browser.await("#outcome", "Resetting…");
    browser.press("#reset", "");
    browser.evaluate("go()");
    browser.await("#outcome", "Cleared cell-overvoltage.");
    assertThat(sent()).isEqualTo("reset");

    tell("sim:cell rack 7 --volts 4.3").ok();
    browser.await(USABLE, "Reset");
    assertThat(browser.texts("#outcome")).isEmpty();
  }

  private void anOrderWithoutAnAnswerIsUnknown() throws Exception {
    browser.block("*/reset");
    use("#reset");
    browser.await("#outcome", "its outcome is unknown");
    browser.block();
  }

  private void signingOutMakesACopiedCookieWorthless() throws Exception {
    String cookie =
        browser
            .devTools("Network.getCookies", Map.of("urls", List.of(page + "api/session")))
            .getAsJsonObject()
            .getAsJsonArray("cookies")
            .get(0)
            .getAsJsonObject()
            .get("value")
            .getAsString();
    String copy = "bms-" + page.getPort() + "=" + cookie;
    assertThat(send("GET", "api/session", "Cookie", copy).body()).contains("\"signed_in\":true");
    browser.press("#session", "");
    browser.await("#session", "Sign in");
    assertThat(send("GET", "api/session", "Cookie", copy).body()).contains("\"signed_in\":false");
  }

  @Test
  void withCommandsAnOperatorRunsABank() throws Exception {
    HomeStorageMonth.copyTo(site);
    latchOvervoltage("site/pack.inc");
    servePage("commands = true");
    try (Browser opened = new Browser(site)) {
      browser = opened;
      openPack("storage");
      awaitClosed("storage");

      nothingIsSentWithoutAConfirmation();
      aDisconnectOvertakesAPendingConnect();
      connectedGoesWhenItOpensAgain();
      oneStringIsBalancedAndStopped();
      aPartialResetSaysWhatRemains();
      assertThat(events("b"))
          .extracting(event -> text(event, "message"))
          .contains(
              "the page at 127.0.0.1 asked to disconnect",
              "the page at 127.0.0.1 asked to connect",
              "cells 3-4 by hand, for 600 s, as the page at 127.0.0.1 asked");

      gateway.process().destroyForcibly();
      browser.await("#lost", "old");
      assertThat(browser.texts(USABLE)).containsExactly("Disconnect…");
      assertThat(browser.texts("#outcome")).isEmpty();
    }
  }

  private void nothingIsSentWithoutAConfirmation() throws Exception {
    use("#disconnect");
    browser.await("dialog", "Paste the token");
    browser.press("#token", token());
    browser.await(".confirm", "Disconnect storage?");
    browser.await(".confirm", "Every string (a, b, c) opens its outputs");
    browser.key(Browser.ENTER);
    TestSite.await(() -> browser.texts(".confirm"), List::isEmpty);
    assertThat(sent()).isEmpty();

    confirm("#disconnect");
    browser.await("#outcome", "Disconnected.");
    browser.await("#needs-connect", "stays open until it gets a connect");
    assertThat(browser.texts(USABLE)).contains("Connect…").doesNotContain("Disconnect…");
  }

  private void aDisconnectOvertakesAPendingConnect() throws Exception {
    browser.evaluate("void (sent = [], held = new Promise(go => window.go = go))");
    confirm("#connect");
    browser.await("#outcome", "Connecting…");
    assertThat(browser.texts(USABLE)).containsExactly("Disconnect…");
    confirm("#disconnect");
    browser.await("#outcome", "Disconnected.");
    browser.evaluate("go()");
    TestSite.await(this::sent, "connect,disconnect,disconnect"::equals);
    TestSite.await(
        () -> events("c").stream().filter(it -> text(it, "kind").equals("disconnect")).count(),
        count -> count == 3);
    assertThat(status("c").get("needs_connect").getAsBoolean()).isTrue();
  }

  private void connectedGoesWhenItOpensAgain() throws Exception {
    confirm("#connect");
    browser.await("#outcome", "Connected.");
    assertThat(browser.texts("#needs-connect")).isEmpty();
    tell("disconnect a").ok();
    awaitNoOutcome();
  }

  private void oneStringIsBalancedAndStopped() throws Exception {
    use("#balance");
    browser.await(".confirm", "Balance storage?");
    browser.assertFitsAPhone();
    browser.evaluate("document.querySelector('.confirm select').value = 'b'");
    browser.press(".confirm [name=cells]", "3-4");
    browser.await("#outcome", "Bleeding cells 3-4 of string b until");
    assertThat(status("b").get("balancing")).hasToString("[3,4]");

    confirm("#stop-balancing");
    browser.await("#outcome", "No cell is bled until");
    assertThat(status("b").get("balancing")).hasToString("[]");
  }

  private void aPartialResetSaysWhatRemains() throws Exception {
    tell("sim:cell a 2 --volts 3.9", "sim:cell c 5 --volts 3.9").ok();
    awaitStatus("storage", it -> latches(it).size() == 2);
    tell("sim:cell a 2 --release").ok();
    awaitStatus("storage", it -> it.toString().contains("\"resettable\":true"));
    use("#reset");
    browser.await(
        "#outcome",
        "Reset in part. Cleared cell-overvoltage on string a."
            + " Still latched: cell-overvoltage on string c.");
    tell("sim:cell c 5 --release").ok();
    TestSite.await(() -> browser.texts("#outcome").toString(), it -> !it.contains("Still latched"));
    use("#reset");
    browser.await("#outcome", "Cleared cell-overvoltage on string c.");
  }

  private void latchOvervoltage(String file) throws Exception {
    Files.writeString(site.path(file), "latch = cell-overvoltage\n", StandardOpenOption.APPEND);
  }

  private void openPack(String name) throws Exception {
    browser.open(page.resolve("#/pack/" + name));
    browser.await(".actions", "Reset");
    browser.evaluate(WATCH_ORDERS.strip());
  }

  /** Waits until the button can be used. */
  private void use(String button) throws Exception {
    browser.press(button + "[aria-disabled=false]", "");
  }

  private void confirm(String button) throws Exception {
    use(button);
    browser.press("#confirm", "");
  }

  private String sent() throws Exception {
    return browser.evaluate("sent.join()").getAsString();
  }

  private void awaitNoOutcome() throws Exception {
    TestSite.await(() -> browser.texts("#outcome"), List::isEmpty);
  }
}
