package bms.tests.serial;

import static bms.tests.serial.ScriptedBatteries.NOTHING;
import static bms.tests.serial.ScriptedBatteries.daly;
import static bms.tests.serial.ScriptedBatteries.paceConsole;
import static bms.tests.serial.ScriptedPort.DEVICE;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import bms.api.log.SerialCapture;
import bms.logs.JsonCaptures;
import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Batteries that answer only some of a poll's requests. */
class PartialBatteryTest extends InspectRig {
  @ParameterizedTest
  @CsvSource({"1, 1", "3, 1 2 3"})
  void aStackMayAnswerOnlyForAllItsPacks(int packs, String positions) throws Exception {
    port.devices.add(
        it ->
            new String(it, ISO_8859_1).contains("E002FF") ? paceConsole(packs).apply(it) : NOTHING);
    assertThat(each(json(DEVICE), "stack_position")).containsExactly(positions.split(" ", -1));
  }

  @Test
  void onlyTheMasterShowsItsLimits() throws Exception {
    port.devices.add(ScriptedBatteries.pylontech(2, 3));
    assertThat(each(json(DEVICE), "charging_current_A")).containsExactly("25", "null", "null");
  }

  @Test
  void noBledCellDiffersFromNoReply() throws Exception {
    port.devices.add(daly(1, false));
    assertThat(json(DEVICE).get("balancing").toString()).isEqualTo("[]");
    port.devices.set(0, it -> it[2] == (byte) 0x97 ? NOTHING : daly(1, false).apply(it));
    assertThat(json(DEVICE).get("balancing").isJsonNull()).isTrue();
  }

  /** It answers the recorded requests, byte for byte, and no others. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "daly-14s-noise",
        "daly-4s",
        "jbd-8s-charging",
        "jbd-dp04s007",
        "jk-modbus-12s-registers",
        "jk-modbus-8s-cells",
        "pace-15s-count-zero",
        "pace-three-packs-charging",
        "pace-vendor-rs485",
        "pylontech-us3000-stack-of-4",
        "seplos-304ah-address-3"
      })
  void aPartialRecordingShowsOnAPortWhatItsFileShows(String name) throws Exception {
    assumeTrue(System.getenv("BMS_TEST_DATA") != null, "BMS_TEST_DATA is not set");
    Path file = Path.of(System.getenv("BMS_TEST_DATA"), "serial", name + ".json");
    SerialCapture capture = new JsonCaptures().read(file);
    capture
        .exchanges()
        .forEach(
            it ->
                port.devices.add(sent -> Arrays.equals(sent, it.request()) ? it.reply() : NOTHING));

    JsonObject onPort = json(DEVICE);

    JsonObject inFile = json(file.toString());
    for (String key :
        List.of(
            "protocol", "cells_V", "min_cell_V", "voltage_V", "soc_percent", "temperatures_C")) {
      assertThat(each(onPort, key)).as(key).isEqualTo(each(inFile, key));
    }
  }
}
