package bms.gateway.outlets;

import static org.assertj.core.api.Assertions.assertThat;

import bms.gateway.Browser;
import bms.gateway.PageFixture;
import bms.gateway.TestSite;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A frozen gateway leaves the page's stream open, so the browser sees no error. */
class SilentStreamST extends PageFixture {
  private static final String GREYED =
      "[...document.querySelectorAll('.live')]"
          + ".every(e => getComputedStyle(e).filter === 'grayscale(1)')";

  @Test
  void thePageGreysItsValuesUntilTheStreamIsBack() throws Exception {
    site.copyDemo();
    servePage();
    try (Browser browser = new Browser(site)) {
      browser.open(page.resolve("#/pack/rack"));
      browser.await(".cells .volts", "3.");

      signal("STOP");
      try {
        browser.await("#lost", "What you see is old");
        assertThat(browser.evaluate(GREYED).getAsBoolean()).isTrue();
      } finally {
        signal("CONT");
      }
      TestSite.await(() -> browser.evaluate(GREYED).getAsBoolean(), greyed -> !greyed);
    }
  }

  private void signal(String name) throws Exception {
    site.launch(List.of("sh", "-c", "kill -" + name + " " + gateway.process().pid())).end().ok();
  }
}
