package bms.gateway.devices;

import static org.assertj.core.api.Assertions.assertThat;

import bms.gateway.GatewayFixture;
import bms.gateway.TestSite;
import com.google.gson.JsonObject;
import java.nio.file.Files;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Test;

/**
 * The pack torch is two PS810s in series, and cart is two AVR453s. Those give no cell voltages, so
 * cart stays stopped, but only they can be calibrated and updated.
 */
class SeriesIT extends GatewayFixture {
  private void writeSite() throws Exception {
    site.write("site/bms.sim.avr453-low.cfg", "cells = 4", "socPercent = 80");
    site.write("site/bms.sim.avr453-high.cfg", "cells = 3", "socPercent = 40");
    site.write("site/bms.pack-cart.cfg", "chemistry = nmc", "device = low, high", "cells = 7");
    site.write("site/bms.pack-torch.cfg", "chemistry = nmc", "device = good, odd", "cells = 2");
    for (String name : List.of("low", "high")) {
      site.write("site/bms.smbus.battery-" + name + ".cfg", "model = avr453");
    }
    for (String name : List.of("good", "odd")) {
      site.write("site/bms.sim.ps810-" + name + ".cfg", "socPercent = 70");
      site.write("site/bms.ps810-" + name + ".cfg", "keyFile = " + name + ".key");
    }
    writeKey("good", Files.readString(TestSite.HOME.resolve("examples/demo/handheld.key")));
    writeKey("odd", "0123456789ABCDEF");
    site.write("good.hex", ":020000000C945E", ":00000001FF");
  }

  private void writeKey(String device, String key) throws Exception {
    Files.setPosixFilePermissions(
        site.write("site/" + device + ".key", key), PosixFilePermissions.fromString("rw-------"));
  }

  @Test
  void eachCommandReachesTheRightDevice() throws Exception {
    writeSite();
    simulate("--config", "site");
    tell("sleep 5").ok();

    tell("param cart high.time_alarm_min 17").ok();
    assertThat(tell("param cart").ok())
        .containsPattern("high.time_alarm_min +17")
        .containsPattern("low.time_alarm_min +10");

    // This calibration takes over a second.
    tell("calibrate cart high.current --yes").ok();
    assertThat(tell("calibrate cart").ok())
        .contains("high.current: calibrated", "low.current: not calibrated");

    assertThat(tell("trace cart").ok()).contains("ms  low: ", "ms  high: ");
    assertThat(inspect("low").get("voltage_V").getAsDouble()).isBetween(4 * 3.5, 4 * 4.2);
    assertThat(inspect("high").get("voltage_V").getAsDouble()).isBetween(3 * 3.5, 3 * 4.2);
    assertTheEmptierDeviceEndsADischarge();

    assertThat(tell("firmware cart good.hex --device high --yes").ok())
        .contains("device high", "Written and verified");
    assertThat(events("cart")).anyMatch(it -> text(it, "message").contains("update, device high"));

    assertThat(tell("authenticate torch").err()).contains("odd: ").doesNotContain("good: ");
    writeKey("odd", Files.readString(site.path("site/good.key")));
    assertThat(tell("authenticate torch").ok()).contains("authenticated");
  }

  private JsonObject inspect(String device) throws Exception {
    return tell("inspect cart --json --device " + device).json().getAsJsonObject();
  }

  private void assertTheEmptierDeviceEndsADischarge() throws Exception {
    double secondsAtOneAmpere = 3600 * inspect("high").get("remaining_capacity_Ah").getAsDouble();
    JsonObject estimate = tell("atrate cart -1 --json").json().getAsJsonObject();
    assertThat(estimate.get("time_to_empty_s").getAsDouble())
        .isBetween(secondsAtOneAmpere - 120, secondsAtOneAmpere + 120);
  }
}
