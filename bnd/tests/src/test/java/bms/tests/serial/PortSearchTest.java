package bms.tests.serial;

import static bms.tests.serial.ScriptedBatteries.NOTHING;
import static bms.tests.serial.ScriptedBatteries.PASSWORD;
import static bms.tests.serial.ScriptedBatteries.SERIAL;
import static bms.tests.serial.ScriptedBatteries.ascii;
import static bms.tests.serial.ScriptedBatteries.daly;
import static bms.tests.serial.ScriptedBatteries.hex;
import static bms.tests.serial.ScriptedBatteries.jbd;
import static bms.tests.serial.ScriptedBatteries.jk;
import static bms.tests.serial.ScriptedBatteries.jkModbus;
import static bms.tests.serial.ScriptedBatteries.pace;
import static bms.tests.serial.ScriptedBatteries.paceConsole;
import static bms.tests.serial.ScriptedBatteries.pylontech;
import static bms.tests.serial.ScriptedBatteries.seplos;
import static bms.tests.serial.ScriptedPort.DEVICE;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import bms.api.BadInputException;
import bms.api.FailureException;
import bms.api.command.Screen;
import com.google.gson.JsonObject;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Times are simulated, and include the wire. */
class PortSearchTest extends InspectRig {
  @AfterEach
  void thePortIsFreeAgain() {
    assertThat(port.openLoans).isZero();
  }

  private static UnaryOperator<byte[]> device(String protocol, int address) {
    return switch (protocol) {
      case "pylontech" -> pylontech(address, 0);
      case "pace" -> pace(address);
      case "seplos" -> seplos(address);
      case "jbd" -> jbd();
      case "jk" -> jk();
      case "jk-modbus" -> jkModbus(address);
      default -> daly(address, false);
    };
  }

  private void attach(String protocol, int... addresses) {
    IntStream.of(addresses).forEach(address -> port.devices.add(device(protocol, address)));
  }

  private String saved() throws Exception {
    return Files.readString(folder.resolve("a.json")).replace(" ", "");
  }

  @ParameterizedTest
  @CsvSource({
    "pylontech, 115200,    2, 0.03, 15",
    "pylontech,   9600,    2, 0.03, 15",
    "pylontech,   9600,   17, 0.03, 60",
    "pace,        9600,    0, 0.03, 10",
    "pace,        9600,    1, 0.03, 15",
    "pace,        9600,    9, 0.45, 45",
    "seplos,      9600,    0, 0.03, 10",
    "seplos,      9600,    2, 0.03, 30",
    "seplos,     19200,   15, 0.03, 60",
    "jbd,         9600, null, 0.03,  3",
    "jk,        115200, null, 0.03,  4",
    "jk,        115200, null, 4.80, 35",
    "jk-modbus, 115200,    1, 0.03, 10",
    "jk-modbus,   9600,   15, 0.03, 60",
    "daly,        9600,    1, 0.03, 10",
    "daly,        9600,    3, 0.40, 35"
  })
  void findsABatteryAndSavesWhatReadsBackAlike(
      String protocol, int baud, String address, double delay, int seconds) throws Exception {
    port.deviceBaud = baud;
    port.delaySeconds = delay;
    port.echoes = true;
    attach(protocol, address.equals("null") ? 0 : Integer.parseInt(address));

    JsonObject found = json(DEVICE + " --save a.json");

    assertThat(found.asMap())
        .containsAllEntriesOf(
            entries(
                """
                {protocol: %s, baud: %d, address: %s, cells_V: [3.301, 3.302, 3.303, 3.304],
                 voltage_V: 13.2, current_A: 2, warnings: []}
                """
                    .formatted(protocol, baud, address)));
    assertThat(found.getAsJsonArray("packs")).hasSize(1);
    assertThat(port.seconds()).isLessThan(seconds);
    assertThat(saved())
        .doesNotContain(hex(PASSWORD), hex(SERIAL), hex(hex(SERIAL)))
        .contains("\"version\":1");
    JsonObject back = json("a.json");
    Stream.of("packs", "configuration", "serial", "identity", "exchanges")
        .forEach(name -> List.of(found, back).forEach(report -> report.remove(name)));
    assertThat(back).isEqualTo(found);
  }

  @Test
  void aShuntIsOnlyListenedTo() throws Exception {
    port.deviceBaud = 19_200;
    IntStream.range(0, 9).forEach(i -> port.arrive(i + 0.9, ScriptedBatteries.shuntBlock()));
    assertThat(inspect(DEVICE + " --save a.json"))
        .contains("13.2 V", "protocol = vedirect", "currentSensor = vedirect")
        .doesNotContain("bms.pack");
    assertThat(port.sent).isEmpty();
    assertThat(json("a.json").get("soc_percent").getAsDouble()).isEqualTo(50);
  }

  @Test
  void nothingIsSentWhereAnotherTalksUnlessTheProtocolIsNamed() throws Exception {
    attach("pace", 2);
    port.arrive(0.5, ascii(0x25, 3, 0x42, "03"));
    assertThatThrownBy(() -> inspect(DEVICE)).hasMessageContaining("Nothing was sent to it");
    assertThat(port.sent).isEmpty();
    assertThat(each(json(DEVICE + " --protocol pace"), "address")).containsExactly("2");
  }

  @Test
  void aSleepingBoardIsAskedAgainSoon() throws Exception {
    AtomicInteger asked = new AtomicInteger();
    port.devices.add(
        it -> it[0] == (byte) 0xDD && asked.getAndIncrement() > 0 ? jbd().apply(it) : NOTHING);
    assertThat(json(DEVICE).get("protocol").getAsString()).isEqualTo("jbd");
    assertThat(port.seconds()).isLessThan(6);
  }

  @ParameterizedTest
  @CsvSource({
    "pylontech, 2 3 4 18 19",
    "pace, 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15",
    "seplos, 2 3 9",
    "jk-modbus, 1 15",
    "daly, 1 2"
  })
  void findsEveryAddressOfABus(String protocol, String addresses) throws Exception {
    String[] each = addresses.split(" ", -1);
    attach(protocol, Stream.of(each).mapToInt(Integer::parseInt).toArray());
    JsonObject found = json(DEVICE + " --save a.json --save-config new");
    assertThat(findings("new")).isEmpty();
    assertThat(each(found, "address")).containsExactly(each);
    assertThat(each(found, "cycle_count")).containsExactly(each);
    assertThat(each(json("a.json"), "cycle_count")).containsExactly(each);
  }

  @Test
  void aBatteryThatMissesOneRequestIsFoundAllTheSame() throws Exception {
    AtomicInteger answered = new AtomicInteger();
    attach("daly", 1, 3);
    port.devices.add(
        it -> it[1] == 0x41 && answered.getAndIncrement() > 0 ? daly(2, false).apply(it) : NOTHING);
    assertThat(each(json(DEVICE), "address")).containsExactly("1", "2", "3");
  }

  @Test
  void aStackIsReadThroughItsMasterIfTheOthersDoNotAnswer() throws Exception {
    port.devices.add(pylontech(2, 3));
    JsonObject found = json(DEVICE + " --save a.json");
    assertThat(each(found, "stack_position")).containsExactly("1", "2", "3");
    assertThat(each(json("a.json"), "cycle_count")).containsExactly("2", "3", "4");

    attach("pylontech", 3, 4);
    found = json(DEVICE);
    assertThat(each(found, "address")).containsExactly("2", "3", "4");
    assertThat(each(found, "stack_position")).containsOnly("null");
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "3, 1 2 3"})
  void aPortThatAnswersToAnyAddressListsNoBatteryTwice(int stack, String cycles) throws Exception {
    port.devices.add(paceConsole(stack));
    assertThat(each(json(DEVICE), "cycle_count")).containsExactly(cycles.split(" ", -1));
  }

  @Test
  void aMasterThatAlsoAnswersToZeroKeepsItsOwnAddress() throws Exception {
    attach("pace", 1, 2);
    port.devices.add(
        it -> new String(it, ISO_8859_1).startsWith("~2500") ? paceConsole(0).apply(it) : NOTHING);
    assertThat(each(json(DEVICE), "address")).containsExactly("1", "2");
  }

  @Test
  void aReversedCurrentIsTurnedAndMentioned() throws Exception {
    port.devices.add(daly(1, true));
    assertThat(inspect(DEVICE)).contains("2 A, charging", "the current is shown reversed");
  }

  @Test
  void optionsNarrowTheSearch() throws Exception {
    port.deviceBaud = 4800;
    attach("seplos", 3, 4);
    JsonObject found = json(DEVICE + " --protocol SEPLOS --baud 4800 --address 4");
    assertThat(each(found, "address")).containsExactly("4");
    assertThat(port.sent).allMatch(it -> new String(it, ISO_8859_1).startsWith("~2004"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--protocol sma              | there are daly, jbd, jk,",
        "--protocol jbd --address 1  | jbd has no addresses",
        "--protocol daly --address 0 | the addresses of daly are 1-16",
        "--address 200               | no protocol has this address",
        "--save /dev/ttyUSB0         | --save takes the name of a file",
        "--save no/a.json            | its folder does not exist",
        "--seconds 3                 | --seconds does not apply"
      })
  void aBadOptionIsRefusedBeforeAnythingIsSent(String options, String message) {
    assertThatThrownBy(() -> inspect(DEVICE + " " + options))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
    assertThat(port.sent).isEmpty();
  }

  @Test
  void silenceEndsWithinAMinuteWithWhatWasTried() {
    assertThatThrownBy(() -> inspect(DEVICE + " --save a.json"))
        .isInstanceOf(FailureException.class)
        .hasMessageContainingAll(
            "pylontech at 115200 and 9600 baud, addresses 2-17",
            "jbd at 9600 baud",
            "Not one byte came back",
            "nothing to save");
    assertThat(port.seconds()).isLessThan(60);
    port.echoes = true;
    assertThatThrownBy(() -> inspect(DEVICE + " --protocol jbd"))
        .hasMessageContainingAll("Only the adapter's own echo", "cross TX and RX");
  }

  /** A receiver may take any run of bytes for a frame, also one across two requests. */
  @Test
  void noRunOfTheBytesSentIsAnOrderInAnyProtocol() {
    assertThatThrownBy(() -> inspect(DEVICE)).isInstanceOf(FailureException.class);
    byte[] all = port.sent.stream().reduce(NOTHING, ScriptedBatteries::join);
    String spaced = HexFormat.ofDelimiter(" ").withUpperCase().formatHex(all);

    assertThat(groups("~....46(..)", new String(all, ISO_8859_1))).containsOnly("42");
    assertThat(groups("DD (A5|5A)", spaced)).containsOnly("A5");
    assertThat(groups("4E 57(?: ..){6} (..)", spaced)).containsOnly("06");
    assertThat(groups("(?=A5 .. (..) 08)", spaced)).containsOnly("90", "91", "92");
    // Modbus frames end at a pause, so each request is one.
    assertThat(port.sent.stream().filter(it -> ScriptedBatteries.crc(it) == 0).map(it -> it[1]))
        .containsOnly((byte) 3);
  }

  private static Stream<String> groups(String regex, String text) {
    return Pattern.compile(regex).matcher(text).results().map((MatchResult it) -> it.group(1));
  }

  @Test
  void bytesOfAnUnknownProtocolAreCountedAndNeverSaved() throws Exception {
    Random random = new Random(3);
    port.devices.add(
        it -> {
          byte[] reply = Arrays.copyOf(PASSWORD.getBytes(ISO_8859_1), 10);
          reply[9] = (byte) random.nextInt();
          return reply;
        });
    assertThatThrownBy(() -> inspect(DEVICE + " --save a.json"))
        .hasMessageContainingAll("bytes came that no protocol understands", "is in a.json");
    assertThat(port.seconds()).isLessThan(75);
    assertThat(saved()).contains("10bytes").doesNotContain(hex(PASSWORD), PASSWORD);
  }

  @Test
  void aDialectOfAKnownFamilyIsSavedForABugReport() throws Exception {
    byte[] reply = ascii(0x25, 0, 0, "0001020CE50CE600");
    port.devices.add(it -> new String(it, ISO_8859_1).startsWith("~2500") ? reply : NOTHING);
    assertThatThrownBy(() -> inspect(DEVICE + " --save a.json"))
        .hasMessageContaining("Something answers pace at 9600 baud, address 0, but");
    assertThat(saved()).contains("\"pace\"", HexFormat.of().withUpperCase().formatHex(reply));
  }

  @Test
  void progressGoesToTheTerminalAndIsErased() throws Exception {
    screen = new Screen(true, false, true, 80, 24);
    attach("jbd", 0);
    assertThat(inspect(DEVICE + " --json")).startsWith("{").doesNotContain("Trying");
    assertThat(err.toString()).contains("Trying jbd at 9600 baud").endsWith("\r\033[K");
  }

  @Test
  void anInterruptEndsTheSearch() {
    port.devices.add(
        it -> {
          Thread.currentThread().interrupt();
          return NOTHING;
        });
    assertThatThrownBy(() -> inspect(DEVICE)).isInstanceOf(InterruptedException.class);
    assertThat(port.sent).hasSize(1);
  }

  @Test
  void aPortThatIsHeldGetsAdvice() throws Exception {
    port.refusal = "it is locked";
    Files.createFile(folder.resolve("ttyUSB0"));
    assertThatThrownBy(() -> inspect("ttyUSB0"))
        .isInstanceOf(FailureException.class)
        .hasMessageStartingWith("ttyUSB0: it is locked. If a gateway runs on it");
  }
}
