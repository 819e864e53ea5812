package bms.web.routes;

import static org.assertj.core.api.Assertions.assertThat;

import bms.web.routes.GatewayView.BundleStatus;
import java.util.List;
import org.junit.jupiter.api.Test;

class BundleEntryTest {
  private static final String GOGO = "org.apache.felix.gogo.runtime";
  private static final String METATYPE = "org.apache.felix.metatype";

  @Test
  void beforeTheFirstCommandWhatDoesNotRunIsIdle() {
    assertThat(idle(on("bms.core"), off("bms.mqtt"), off("bms.console"), off(GOGO)))
        .containsExactly("bms.mqtt", "bms.console", GOGO);
  }

  @Test
  void aPluginThatFailedIsNotIdle() {
    assertThat(idle(on("bms.console"), off("acme.driver"), off(GOGO), off(METATYPE)))
        .containsExactly(GOGO, METATYPE);
  }

  @Test
  void aBundleThatACommandStoppedIsNotIdle() {
    assertThat(idle(off("bms.mqtt"), off("bms.console"), on(GOGO))).isEmpty();
  }

  @Test
  void nothingIsIdleInAContainerWithoutGogo() {
    assertThat(idle(off("bms.mqtt"), off("bms.console"))).isEmpty();
  }

  private static List<String> idle(BundleStatus... bundles) {
    return BundleEntry.of(List.of(bundles)).stream()
        .filter(BundleEntry::idle)
        .map(BundleEntry::name)
        .toList();
  }

  private static BundleStatus on(String name) {
    return new BundleStatus(name, "1.0.0", true);
  }

  private static BundleStatus off(String name) {
    return new BundleStatus(name, "1.0.0", false);
  }
}
