package bms.tests.serial;

import static bms.tests.serial.ScriptedBatteries.bytes;
import static bms.tests.serial.ScriptedBatteries.jbdFrame;
import static bms.tests.serial.ScriptedBatteries.jbdState;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import bms.api.BadInputException;
import bms.api.log.SerialCapture;
import bms.api.log.SerialCapture.Exchange;
import bms.logs.JsonCaptures;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CaptureInspectionTest extends InspectRig {
  private static final byte[] STATE = bytes("DDA50300FFFD77");
  private static final byte[] CELLS = bytes("DDA50400FFFC77");

  private void capture(String protocol, Exchange... exchanges) throws Exception {
    new JsonCaptures()
        .write(
            new SerialCapture(
                protocol, OptionalInt.empty(), OptionalInt.empty(), "", List.of(exchanges)),
            folder.resolve("a.json"));
  }

  /** The request's checksum is not needed to tell what was asked. */
  private static Exchange asked(UnaryOperator<byte[]> device, String start) {
    byte[] request = (start + "0000\r").getBytes(ISO_8859_1);
    return new Exchange(request, device.apply(request));
  }

  @Test
  void everyRecordingGivesItsExpectedValues() throws Exception {
    assumeTrue(System.getenv("BMS_TEST_DATA") != null, "BMS_TEST_DATA is not set");
    List<Path> files;
    try (Stream<Path> all = Files.list(Path.of(System.getenv("BMS_TEST_DATA"), "serial"))) {
      files = all.filter(it -> it.toString().endsWith(".json")).toList();
    }
    assertThat(files).hasSizeGreaterThanOrEqualTo(35).allSatisfy(this::assertRecording);
  }

  private void assertRecording(Path file) throws Exception {
    JsonObject recording = JsonParser.parseString(Files.readString(file)).getAsJsonObject();
    Files.write(folder.resolve("a.json"), Files.readAllBytes(file));
    JsonObject report = json("a.json");
    JsonObject expected = recording.getAsJsonObject("expect");
    assertNear("", report, expected);
    if (recording.has("expect_packs")) {
      assertNear("packs", report.get("packs"), recording.get("expect_packs"));
    } else {
      assertThat(report.getAsJsonArray("packs")).hasSize(1);
    }
    if (expected.isEmpty()) {
      assertThat(report.asMap()).containsAllEntriesOf(entries("{voltage_V: null, alarms: null}"));
    } else {
      String name = file.getFileName().toString();
      inspect("a.json --save-config " + name);
      assertThat(findings(name)).isEmpty();
    }
  }

  private static void assertNear(String name, JsonElement actual, JsonElement expected) {
    if (expected instanceof JsonObject object) {
      object.asMap().forEach((key, it) -> assertNear(key, actual.getAsJsonObject().get(key), it));
    } else if (expected instanceof JsonArray array) {
      assertThat(actual.getAsJsonArray()).as(name).hasSameSizeAs(array);
      for (int i = 0; i < array.size(); i++) {
        assertNear(name, actual.getAsJsonArray().get(i), array.get(i));
      }
    } else {
      assertThat(actual.getAsDouble()).as(name).isCloseTo(expected.getAsDouble(), within(1e-6));
    }
  }

  @Test
  void aReportShowsTheBatteryAndWhatIsImplausible() throws Exception {
    capture(
        "jbd",
        new Exchange(CELLS, jbdFrame(4, "0CE500000CE70D80")),
        new Exchange(STATE, jbdFrame(3, jbdState(0))));
    assertThat(inspect("a.json").replaceAll(" +", " "))
        .contains(
            "a.json: JBD battery",
            "Cells 1-4 3.301 0.000 3.303 3.456 V",
            "Cell temperature 25.0 °C",
            "Charge MOSFET conducts",
            "Alarms none",
            "Warning: cell 2: 0 V",
            "Warning: the cells are 155 mV apart",
            "Warning: the cells add up to 10.06 V, but the battery reads 13.2 V");
  }

  @Test
  void whatWasNotReadIsNull() throws Exception {
    capture("jbd", new Exchange(CELLS, jbdFrame(4, "0CE50CE6")));
    assertThat(json("a.json").asMap())
        .containsAllEntriesOf(
            entries(
                """
                {cells_V: [3.301, 3.302], cell_spread_V: 0.001, voltage_V: null, current_A: null,
                 temperatures_C: [], alarms: null, balancing: null, charge_mosfet_on: null}
                """));
  }

  @Test
  void ofSeveralPollsTheLastSoundOneCounts() throws Exception {
    byte[] sound = jbdFrame(3, jbdState(0));
    byte[] damaged = sound.clone();
    damaged[5]++;
    List<Exchange> all = new ArrayList<>(Collections.nCopies(30, new Exchange(STATE, damaged)));
    all.add(0, new Exchange(STATE, jbdFrame(3, jbdState(1))));
    all.add(2, new Exchange(STATE, sound));
    capture("jbd", all.toArray(Exchange[]::new));

    JsonObject report = json("a.json");
    assertThat(report.asMap())
        .containsAllEntriesOf(
            entries(
                "{voltage_V: 13.2, alarms: [], exchanges: {sound: 2, refused: 0, unusable: 30}}"));
    assertThat(report.get("warnings").toString())
        .contains("exchange 2: the reply is unusable: its checksum is wrong", "and 20 more")
        .doesNotContain("exchange 3:", "exchange 13:");
  }

  @Test
  void exchangesMayComeInAnyOrder() throws Exception {
    List<Exchange> all = new ArrayList<>();
    for (int board : new int[] {1, 2}) {
      for (int command = 0x90; command <= 0x98; command++) {
        byte[] request = Arrays.copyOf(bytes("A5%02X%02X08".formatted(0x3F + board, command)), 13);
        request[12] = (byte) ScriptedBatteries.sum(request);
        all.add(new Exchange(request, ScriptedBatteries.daly(board, true).apply(request)));
      }
    }
    Random random = new Random(4);
    for (int round = 0; round < 10; round++) {
      Collections.shuffle(all, random);
      capture("daly", all.toArray(Exchange[]::new));
      JsonObject report = json("a.json");
      assertThat(each(report, "cycle_count")).containsExactly("1", "2");
      assertThat(each(report, "current_A")).containsOnly("2");
      assertThat(each(report, "cells_V")).containsOnly("[3.301,3.302,3.303,3.304]");
    }
    assertThat(each(json("a.json --address 2"), "cycle_count")).containsExactly("2");
    assertThatThrownBy(() -> inspect("a.json --address 5"))
        .hasMessage("a.json: it has nothing for address 5, only for 1-2");
  }

  @Test
  void aStreamMayBeCutAnywhere() throws Exception {
    byte[] block = ScriptedBatteries.shuntBlock();
    capture(
        "vedirect",
        new Exchange(new byte[0], Arrays.copyOf(block, 20)),
        new Exchange(new byte[0], Arrays.copyOfRange(block, 20, block.length)));
    assertThat(json("a.json").asMap())
        .containsAllEntriesOf(entries("{current_A: 2, warnings: []}"));
  }

  @Test
  void aBatteryOfAStackThatWasAlsoAskedAloneIsListedOnce() throws Exception {
    capture(
        "pylontech",
        asked(ScriptedBatteries.pylontech(2, 3), "~20024642E002FF"),
        asked(ScriptedBatteries.pylontech(3, 0), "~20034642E00203"),
        asked(ScriptedBatteries.pylontech(4, 0), "~20044692E00204"));
    assertThat(each(json("a.json"), "cycle_count")).containsExactly("2", "3", "4");
  }

  @Test
  void aRefusalIsReportedWithoutValues() throws Exception {
    capture("seplos", asked(ScriptedBatteries.seplos(0), "~200046920000"));
    assertThat(inspect("a.json"))
        .contains("1 refused", "does not know the command", "it holds no measurement")
        .doesNotContain("Voltage", "configuration");
    assertThatThrownBy(() -> inspect("a.json --save-config new"))
        .hasMessageContaining("nothing is written");
  }

  @Test
  void aWrongOrMissingProtocolIsPutRight() throws Exception {
    Exchange exchange = asked(ScriptedBatteries.seplos(2), "~20024642E00202");
    capture("pylontech", exchange);
    assertThatThrownBy(() -> inspect("a.json"))
        .isInstanceOf(BadInputException.class)
        .hasMessageEndingWith("; try --protocol seplos");
    assertThat(inspect("a.json --protocol seplos")).contains("13.2 V");
    capture("", exchange);
    assertThat(inspect("a.json")).contains("Seplos");
    capture("tesla", exchange);
    assertThatThrownBy(() -> inspect("a.json"))
        .hasMessageStartingWith("a.json: no serial protocol is called 'tesla'");
  }
}
