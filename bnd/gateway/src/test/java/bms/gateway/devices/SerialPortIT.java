package bms.gateway.devices;

import static org.assertj.core.api.Assertions.assertThat;

import bms.gateway.GatewayFixture;
import bms.gateway.TestSite;
import bms.gateway.TestSite.Result;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** It plays a recorded PACE, or without the public measurements the example's Pylontech. */
@EnabledOnOs(OS.LINUX)
class SerialPortIT extends GatewayFixture {
  private static final boolean RECORDED = System.getenv("BMS_TEST_DATA") != null;
  private static final String PACK = RECORDED ? "pace" : "pylontech";
  private static final double VOLTS = RECORDED ? 52.429 : 49.995;
  private static final double AMPERES = RECORDED ? -2.25 : 8;
  private static final int CELLS = RECORDED ? 16 : 15;

  private final Set<String> commands = ConcurrentHashMap.newKeySet();

  private CapturePlayer plugIn() throws IOException {
    Path file =
        RECORDED
            ? TestSite.measured("serial/pace-p16s100a.json")
            : TestSite.HOME.resolve("examples/rs485-stack/charging.json");
    JsonObject capture = JsonParser.parseString(Files.readString(file)).getAsJsonObject();
    return new CapturePlayer(capture, 9600, site.path("usb-rs485"), commands::add);
  }

  @Test
  @SuppressWarnings("try") // A player works for as long as it is open.
  void aBatteryIsFoundAndRunAndOutlastsAnUnpluggedPortAndSwaps() throws Exception {
    try (CapturePlayer battery = plugIn()) {
      Result search = site.run("inspect", "usb-rs485", "--json", "--save-config", "site");
      assertThat(search.code()).as(search.err()).isZero();
      assertThat(search.err()).as("progress").contains("9600");
      JsonObject found = JsonParser.parseString(search.out()).getAsJsonObject();
      assertThat(found.get("voltage_V").getAsDouble()).isEqualTo(VOLTS);
      assertThat(found.getAsJsonArray("cells_V")).hasSize(CELLS);
      assertThat(site.path("site/bms.serial-" + PACK + ".cfg"))
          .content()
          .contains("device = " + site.path("usb-rs485"), "baud = 9600");

      site.serve("--config", "site", "--data", "data");
      awaitReading();
      assertThat(tell("inspect " + site.path("usb-rs485")).err()).contains("is locked");
    }

    awaitStatus(PACK, it -> !it.get("may_charge").getAsBoolean() && isMissing(it));
    await(() -> poll("devices").ok(), it -> it.contains("usb-rs485 does not exist; plug it in"));

    try (CapturePlayer battery = plugIn()) {
      awaitReading();
      for (String bundle : List.of("bms.serial.battery", "bms.transport.linux")) {
        assertThat(tell("swap " + bundle).ok()).startsWith("Swapped " + bundle);
        commands.remove("42");
        await(() -> commands.contains("42"), asked -> asked);
        awaitReading();
      }
      Files.createSymbolicLink(site.path("alias"), site.path("usb-rs485"));
      site.write("twice/bms.serial-one.cfg", "device = ../usb-rs485");
      site.write("twice/bms.serial-two.cfg", "device = ../alias");
      site.write("twice/bms.uart-pin.cfg", "device = ../alias");
      Result check = site.run("--config", "twice", "check");
      assertThat(check.code()).isNotZero();
      assertThat(check.err())
          .contains("is also made by bms.serial-one.cfg", "is the port of bms.uart-pin.cfg");
    }
    assertThat(commands).as("only reads").isSubsetOf("42", "44", "51", "92", "C1", "C2");
  }

  private void awaitReading() throws Exception {
    JsonObject status =
        awaitStatus(PACK, it -> it.get("may_charge").getAsBoolean() && !isMissing(it));
    assertThat(status.get("current_A").getAsDouble()).isEqualTo(AMPERES);
    assertThat(status.getAsJsonArray("cells_V")).hasSize(CELLS).noneMatch(JsonElement::isJsonNull);
  }

  private static boolean isMissing(JsonObject status) {
    return status.get("current_A").isJsonNull();
  }
}
