package bms.gateway.page;

import bms.gateway.Browser;
import bms.gateway.PageFixture;
import bms.gateway.TestSite;
import com.google.gson.JsonElement;
import java.util.List;
import java.util.Map;

/** For tests that look at charts, in a browser that speaks German and stands in Berlin. */
abstract class PastFixture extends PageFixture {
  Browser browser;

  /** Text on a canvas cannot be read back, so the page notes it in {@code written}. */
  Browser startBrowser() throws Exception {
    browser = new Browser(site);
    browser.devTools("Emulation.setLocaleOverride", Map.of("locale", "de-DE"));
    browser.devTools("Emulation.setTimezoneOverride", Map.of("timezoneId", "Europe/Berlin"));
    browser.devTools(
        "Page.addScriptToEvaluateOnNewDocument",
        Map.of(
            "source",
            """
            window.written = new Set();
            const fillText = CanvasRenderingContext2D.prototype.fillText;
            CanvasRenderingContext2D.prototype.fillText = function (text, ...place) {
              written.add(text);
              fillText.call(this, text, ...place);
            };
            window.plot = (title) => uPlot.sync("all").plots
              .find((each) => each.root.parentNode.ariaLabel.startsWith(title));
            """));
    return browser;
  }

  void visit(String address) throws Exception {
    browser.evaluate("window.written?.clear()");
    browser.open(page.resolve("#/" + address));
  }

  String address() throws Exception {
    return browser.evaluate("location.hash").getAsString();
  }

  void awaitTrue(String expression) throws Exception {
    TestSite.await(
        () -> expression + " is " + browser.evaluate("Boolean(" + expression + ")"),
        told -> told.endsWith(" is true"));
  }

  /** Waits until the chart whose title starts so has values. */
  void awaitChart(String title) throws Exception {
    awaitTrue("document.querySelector(`" + chart(title) + "[aria-label*=', from']`)");
  }

  static String chart(String title) {
    return "figure[aria-label^='" + title + "']";
  }

  double number(String expression) throws Exception {
    return browser.evaluate(expression).getAsDouble();
  }

  List<String> strings(String expression) throws Exception {
    return browser.evaluate(expression).getAsJsonArray().asList().stream()
        .map(JsonElement::getAsString)
        .toList();
  }

  List<String> writtenOnCharts() throws Exception {
    return strings("[...written]");
  }

  /** Fetches the target of the link that the selector finds, and returns its body. */
  String download(String selector) throws Exception {
    return send(
            "GET",
            browser.evaluate("document.querySelector(`" + selector + "`).href").getAsString())
        .body();
  }
}
