package bms.gateway.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import bms.gateway.GatewayFixture;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.DataInputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

/**
 * Today's gateway opens a data folder of release 0.1.0. The expected values are those that the
 * release showed. The history is asked for fixed dates, so the present date does not matter.
 */
class ReleasedDataIT extends GatewayFixture {
  private static final String RECORDED = " --from 2026-12-25T09:25:00 --to 2026-12-25T09:26:25";
  private static final String TRIP_TIME = "2026-12-25T09:26:09.568Z";

  @Test
  void allThatTheReleaseSavedIsFound() throws Exception {
    try (ServerSocket silentBroker = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      ReleasedFolders.serve(site, silentBroker.getLocalPort());

      assertThat(tell("check").ok()).contains("12 configurations checked: no errors");
      assertRackIsLatchedWithItsTotalsAndGauge();
      assertBatteriesHaveTheirState();
      assertHistoryHasItsRowsAndEvents();
      assertBlackBoxReplaysToItsTrip();
      assertReportHasTheOldTripAndANewDay();
      assertUnitIdsAreKept();
      assertLatchesEndByReset();
      assertThat(site.path("data")).isDirectoryNotContaining("glob:**damaged*");
    }
  }

  private void assertRackIsLatchedWithItsTotalsAndGauge() throws Exception {
    JsonObject rack = awaitReading("rack");
    assertLatchedOvercurrent(rack, 120);
    assertThat(text(rack, "connection")).isEqualTo("waiting");

    JsonObject totals = rack.getAsJsonObject("totals");
    assertThat(number(totals, "charged_Ah")).isEqualTo(0.0272224);
    assertThat(number(totals, "discharged_Ah")).isEqualTo(0.175567);
    assertThat(number(totals, "charged_Wh")).isEqualTo(10.0283);
    assertThat(number(totals, "discharged_Wh")).isEqualTo(62.6081);

    // A gauge that starts afresh on these cells shows 56 % and a resistance of 100 %.
    assertThat(number(rack, "soc_percent")).isCloseTo(62.56, within(0.5));
    assertThat(number(rack.getAsJsonObject("gauge"), "resistance_percent"))
        .isCloseTo(104.4, within(1.5));
  }

  private void assertBatteriesHaveTheirState() throws Exception {
    JsonObject laptop = awaitReading("laptop");
    assertThat(text(laptop, "identity")).isEqualTo("Atmel Norway SB100 no. 12345 of 2005-08-31");
    assertLatchedOvercurrent(laptop, 2);
    assertThat(number(laptop.getAsJsonObject("totals"), "discharged_Ah")).isEqualTo(0.0044444);

    JsonObject handheld = awaitReading("handheld");
    assertThat(text(handheld, "identity")).isEqualTo("PS810 0x4D43/0xAAAA no. 810 of 2005-02-06");
    assertThat(objects(handheld.get("faults")))
        .map(fault -> text(fault, "kind"))
        .containsExactly("disconnected");
    assertThat(handheld.get("may_charge").getAsBoolean()).isFalse();
    // Its standby load goes on adding to the count.
    assertThat(number(handheld.getAsJsonObject("totals"), "discharged_Ah"))
        .isGreaterThanOrEqualTo(9.06e-5);
  }

  private void assertHistoryHasItsRowsAndEvents() throws Exception {
    List<JsonObject> rows = objects(tell("history rack --json" + RECORDED).json());
    assertThat(rows).hasSize(46);
    assertThat(text(rows.get(0), "time")).isEqualTo("2026-12-25T09:25:40Z");
    JsonObject volts = rows.get(0).getAsJsonObject("voltage_V");
    assertThat(List.of(number(volts, "min"), number(volts, "mean"), number(volts, "max")))
        .containsExactly(361.5802, 363.557, 364.8456);

    tell("export rack --out rack.csv" + RECORDED).ok();
    assertThat(Files.readString(site.path("rack.csv")))
        .contains("cell96_V", "\n1798190755,358.972,-30,25.1511,3.7406,3.7389,");

    assertThat(objects(tell("history rack --events 99 --json").json()))
        .map(event -> text(event, "time") + " " + text(event, "kind"))
        .contains("2026-12-25T09:25:53.347Z soc-set", TRIP_TIME + " overcurrent");
  }

  private void assertBlackBoxReplaysToItsTrip() throws Exception {
    assertThat(objects(tell("blackbox --json").json()))
        .map(box -> text(box, "black_box") + " " + text(box, "pack") + " " + text(box, "kind"))
        .containsExactlyInAnyOrder("1 rack overcurrent", "2 laptop overcurrent");
    JsonObject box = tell("blackbox 1 --json").json().getAsJsonObject();
    assertThat(text(box, "time")).isEqualTo(TRIP_TIME);
    assertThat(number(box, "scans")).isEqualTo(393);

    tell("blackbox 1 --out box.csv").ok();
    assertThat(objects(tell("replay box.csv --json").json().getAsJsonObject().get("events")))
        .filteredOn(event -> text(event, "level").equals("trip"))
        .singleElement()
        .returns("overcurrent", event -> text(event, "kind"))
        .returns(120.0, event -> number(event, "value"))
        .returns(0.0, event -> number(event, "time_s"));

    tell("blackbox 2 --out laptop.csv").ok();
    assertThat(objects(tell("replay laptop.csv --json").json().getAsJsonObject().get("events")))
        .filteredOn(event -> text(event, "level").equals("trip"))
        .map(event -> text(event, "kind") + " at " + number(event, "time_s"))
        .containsExactly("overcurrent at 0.0");
  }

  private void assertReportHasTheOldTripAndANewDay() throws Exception {
    tell("report rack --out rack.html").ok();
    assertThat(Files.readString(site.path("rack.html")))
        .contains("1 trip: 1 overcurrent", "2026-12-25 09:26:09 UTC", "<svg");
  }

  /** A new folder would number the packs in the order of their names. */
  private void assertUnitIdsAreKept() throws Exception {
    String devices = tell("devices").ok();
    int port = Integer.parseInt(devices.replaceFirst("(?s).*listens on \\S+ port (\\d+).*", "$1"));
    assertThat(List.of(modelName(port, 1), modelName(port, 2), modelName(port, 3)))
        .containsExactly("rack", "handheld", "laptop");
  }

  private void assertLatchesEndByReset() throws Exception {
    tell("sim:load rack 0", "reset rack", "reset laptop").ok();
    awaitClosed("rack");
    awaitStatus("laptop", it -> it.get("may_discharge").getAsBoolean());
  }

  /** SunSpec's point {@code Md}: 16 registers from 40020, read with Modbus function 3. */
  private static String modelName(int port, int unit) throws Exception {
    try (Socket modbus = new Socket("127.0.0.1", port)) {
      String request = "000100000006%02x03%04x0010".formatted(unit, 40_020);
      modbus.getOutputStream().write(HexFormat.of().parseHex(request));
      DataInputStream reply = new DataInputStream(modbus.getInputStream());
      reply.skipNBytes(7);
      assertThat(reply.readUnsignedShort()).as("function and byte count").isEqualTo(0x0320);
      return new String(reply.readNBytes(32), StandardCharsets.US_ASCII).trim();
    }
  }

  private JsonObject awaitReading(String pack) throws Exception {
    return awaitStatus(
        pack, it -> !it.get("voltage_V").isJsonNull() && !it.get("soc_percent").isJsonNull());
  }

  private static void assertLatchedOvercurrent(JsonObject status, double amperes) {
    assertThat(objects(status.get("faults")))
        .filteredOn(fault -> fault.get("latched").getAsBoolean())
        .singleElement()
        .returns("overcurrent", fault -> text(fault, "kind"))
        .returns("discharge", fault -> text(fault, "stops"))
        .returns(amperes, fault -> number(fault, "value"));
    assertThat(status.get("may_discharge").getAsBoolean()).isFalse();
  }

  private static List<JsonObject> objects(JsonElement array) {
    return array.getAsJsonArray().asList().stream().map(JsonElement::getAsJsonObject).toList();
  }

  private static double number(JsonObject object, String name) {
    return object.get(name).getAsDouble();
  }
}
