package bms.console.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import bms.api.Health;
import bms.api.Part;
import bms.api.transport.Transport;
import bms.console.CommandResult;
import bms.console.FakeDevice;
import bms.console.FakeGateway;
import bms.views.gateway.Gateway.Owner;
import com.google.gson.JsonParser;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class DevicesTest {
  private final FakeGateway gateway = new FakeGateway();
  private final DevicesCommand devices = new DevicesCommand(gateway);
  private final FakeDevice driver = new FakeDevice("16 chips");

  private record Broken(String name, String description, boolean simulated) implements Transport {
    @Override
    public Health health() {
      throw new IllegalStateException("closed");
    }
  }

  private record Outlet(String name, Runnable whenAsked) implements Part {
    @Override
    public Health health() {
      whenAsked.run();
      return Health.OK;
    }

    @Override
    public String description() {
      return "";
    }

    @Override
    public boolean simulated() {
      return false;
    }
  }

  @Test
  void aDriverShowsItsStatusReasonAndCounters() {
    driver.health = new Health(Health.Status.NO_TRANSPORT, "the bus is gone");
    gateway.services.add(driver);
    assertThat(CommandResult.of(devices).out())
        .isEqualTo(
            """
            KIND    NAME              STATUS
            driver  rack (simulated)  no-transport
              the bus is gone
              16 chips
              checksum_errors=1 scans=12
            """);
    assertThat(CommandResult.of(devices, "--json").json())
        .isEqualTo(
            JsonParser.parseString(
                """
                [{"kind": "driver", "name": "rack", "simulated": true, "status": "no-transport",
                  "reason": "the bus is gone", "description": "16 chips",
                  "counters": {"checksum_errors": 1, "scans": 12}}]
                """));
  }

  @Test
  void aStoppedBundleIsNamedWithTheWayBack() {
    gateway.file("bms.ata6870-rack.cfg");
    gateway.owners.put("bms.ata6870", new Owner("bms.ata6870", false));
    gateway.pack("rack", 6).health = new Health(Health.Status.NO_DRIVER, "nothing offers rack");
    assertThat(CommandResult.of(devices).out())
        .isEqualTo(
            """
            KIND           NAME              STATUS
            driver         rack (simulated)  no-driver
              nothing offers rack
            configuration  rack              stopped
              bms.ata6870-rack.cfg: the bundle bms.ata6870 is stopped; \
            'start bms.ata6870' brings it back
            """);
  }

  @Test
  void aBadSettingThatTheDriverReportsIsListedOnce() {
    gateway.file("bms.ata6870-rack.cfg");
    gateway.check(
        "bms.ata6870",
        (settings, review) -> {
          throw settings.error("chips", "too many");
        });
    String reason = "bms.ata6870-rack.cfg: chips: too many";
    assertThat(CommandResult.of(devices).out()).contains("bad-configuration", reason);

    driver.health = new Health(Health.Status.BAD_CONFIGURATION, reason);
    gateway.services.add(driver);
    assertThat(CommandResult.of(devices).out()).containsOnlyOnce(reason);
  }

  @Test
  void aStoppedHistoryIsListedThoughItHasNoFile() {
    gateway.owners.put("bms.history", new Owner("bms.history", false));
    assertThat(CommandResult.of(devices).out())
        .containsPattern("outlet +history +stopped\n.*'start bms.history'");
  }

  @Test
  void aPackThatIsConfiguredButDoesNotRunIsListedOnce() {
    gateway.services.clear();
    gateway.file("bms.pack-rack.cfg");
    gateway.owners.put("bms.pack", new Owner("bms.core", false));
    assertThat(CommandResult.of(devices).out())
        .containsPattern("configuration +rack +stopped")
        .containsOnlyOnce("'start bms.core'");

    gateway.check("bms.pack", (settings, review) -> {});
    assertThat(CommandResult.of(devices).out())
        .containsPattern(
            "configuration +rack +stopped\n.*has not started yet, or is being stopped");
    assertThat(CommandResult.of(devices, "--json").out()).containsPattern("\"absent_pack\": ?true");
  }

  @Test
  void aPartThatThrowsSpoilsOnlyItsOwnRow() {
    gateway.services.add(new Broken("plugin", "", false));
    gateway.services.add(driver);
    assertThat(CommandResult.of(devices).out())
        .containsPattern("transport +plugin +failed\n.*closed")
        .containsPattern("driver +rack \\(simulated\\) +ok");
  }

  @Test
  void aPartThatHangsSpoilsOnlyItsOwnRow() {
    gateway.services.add(new Outlet("before", () -> {}));
    gateway.services.add(new Outlet("stuck", new CompletableFuture<>()::join));
    gateway.services.add(new Outlet("after", () -> {}));
    assertThat(CommandResult.of(devices).out())
        .containsPattern("outlet +before +ok")
        .containsOnlyOnce("it hangs")
        .containsPattern("outlet +after +ok");
  }

  @Test
  void itAnswersWithoutTheCore() {
    gateway.services.clear();
    assertThat(CommandResult.of(devices))
        .isEqualTo(CommandResult.success("No transport or driver is configured.\n"));
  }

  @Test
  void aLineThatFailedItsPackIsNamed() {
    gateway.pack("rack", 6).trip("output-lost", "line relay failed: it hangs");
    assertThat(CommandResult.of(new DevicesCommand(gateway)).out())
        .containsPattern("line +rack .*failed\n +line relay failed: it hangs");
  }
}
