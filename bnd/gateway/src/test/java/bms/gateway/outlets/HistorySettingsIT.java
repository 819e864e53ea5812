package bms.gateway.outlets;

import static org.assertj.core.api.Assertions.assertThat;

import bms.gateway.GatewayFixture;
import bms.gateway.TestSite;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;

class HistorySettingsIT extends GatewayFixture {
  @Test
  void itRecordsWithTheDefaultsAndThenWithTheLastGoodSettings() throws Exception {
    writeVan();
    site.write("site/bms.history.cfg", "sizeMegabytes = 1");
    TestSite.Running gateway = site.serve("--config", "site", "--data", "data");
    TestSite.await(() -> poll("history van").out(), text -> text.contains("Cells, V"));
    assertThat(tell("devices").out()).contains("up to 256 MB");

    site.write("site/bms.history.cfg", "sizeMegabytes = 20");
    TestSite.await(() -> poll("devices").out(), text -> text.contains("up to 20 MB"));
    site.write("site/bms.history.cfg", "sizeMegabytes = 30", "enabeld = false");
    TestSite.await(
        () -> Files.readString(gateway.err()),
        log -> log.matches("(?s).*enabeld[^\n]*the last good settings stay in use.*"));
    assertThat(tell("devices").out()).contains("up to 20 MB");
  }
}
