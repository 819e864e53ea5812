package bms.gateway.blackbox;

import static org.assertj.core.api.Assertions.assertThat;

import bms.api.Level;
import bms.core.fault.FaultRule;
import bms.core.fault.FaultTable;
import bms.gateway.GatewayFixture;
import bms.gateway.TestSite;
import bms.gateway.blackbox.PackKind.Condition;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonStreamParser;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** For each kind of pack, one site has a pack for each kind of trip, and every box is replayed. */
class EveryTripReplaysIT extends GatewayFixture {
  private static final int END_SECONDS = 31;
  static final String[] PACK_KEYS = {
    "chemistry = nmc",
    "periodSeconds = 1",
    "maxChargeAmperes = 1",
    "maxDischargeAmperes = 2",
    "undervoltageTripVolts = 3.2",
    "deepDischargeTripVolts = 2.9"
  };

  private static final String GUARD = "guard";
  private static final List<PackKind> KINDS =
      List.of(
          ChainPacks.CHAIN,
          ChainPacks.SERIES,
          ChainPacks.STRING,
          GaugePacks.SMART,
          GaugePacks.PS810,
          new CanBattery(),
          new SerialBattery());
  private static final Map<String, Condition> LEVELS =
      Map.of(
          "overvoltage", new Condition(4.3, 25, 0),
          "undervoltage", new Condition(3.1, 25, 0),
          "deepDischarge", new Condition(2.8, 25, 0),
          "spread", new Condition(3.35, 25, 0),
          "chargeHot", new Condition(3.7, 50, 0.5),
          "chargeCold", new Condition(3.7, -5, 0.5),
          "dischargeHot", new Condition(3.7, 65, 0),
          "dischargeCold", new Condition(3.7, -25, 0),
          "chargeCurrent", new Condition(3.7, 25, 2),
          "dischargeCurrent", new Condition(3.7, 25, -3));
  private static final Map<String, String> OF_THE_GATEWAY =
      Map.of(
          "cycle-failed", "no device can bring it about; PlaybackTest has it",
          "saved-state", "it comes with a start, when a latch gets no box; PlaybackTest has it");

  /** For each scenario, what one of its trips must say. */
  private final Map<TripScenario, String> scenarios = new LinkedHashMap<>();

  @ParameterizedTest
  @FieldSource("KINDS")
  void everyBoxReplaysToItsOwnTrip(PackKind kind) throws Exception {
    writeScenarios(kind);
    runScenarios();

    List<JsonObject> boxes = objects(tell("blackbox --json").json());
    Map<String, List<String>> replayed = replayAll(boxes);
    SoftAssertions.assertSoftly(
        softly -> {
          for (JsonObject box : boxes) {
            softly
                .assertThat(replayed.get(text(box, "black_box")))
                .as("%s", box)
                .contains(words(box));
          }
          scenarios.forEach(
              (scenario, trip) ->
                  softly
                      .assertThat(boxes)
                      .filteredOn(box -> text(box, "pack").equals(scenario.name))
                      .flatMap(box -> replayed.get(text(box, "black_box")))
                      .as("%s has %s", scenario.name, trip)
                      .anyMatch(words -> words.matches(trip)));
        });
    assertThat(boxes)
        .as("a bank has no trips of its own")
        .noneMatch(box -> text(box, "pack").endsWith("-bank"));

    switch (kind.name()) {
      case "SMART" ->
          assertRowsAloneGiveTheTrip(
              boxOf("smart-overvoltage", "cell-overvoltage", boxes), "the mean cell is at 4.30");
      case "CHAIN" ->
          assertRowsAloneGiveTheTrip(
              boxOf("chain-dischargehot", "overtemperature", boxes), "sensor 1 is at 6");
      case "serial" -> {
        assertRowsAloneGiveTheTrip(
            boxOf("serial-dischargehot", "overtemperature", boxes), "sensor 3 is at 65.0");
        assertWhatAUserMayDoToTheFiles(boxOf("serial-overvoltage", "cell-overvoltage", boxes));
      }
      case "can" ->
          assertRowsAloneGiveTheTrip(
              boxOf("can-overvoltage", "cell-overvoltage", boxes),
              "the highest cell is at 4.300 V");
      default -> {}
    }
  }

  private void writeScenarios(PackKind kind) {
    Map<String, String> trips = new LinkedHashMap<>(Map.of(GUARD, ".*-door .*"));
    for (FaultRule row : FaultTable.rows()) {
      if (row.level() == Level.TRIP) {
        trips.put(row.key(), wordsOf(row));
      }
    }
    trips.keySet().removeAll(OF_THE_GATEWAY.keySet());
    trips.keySet().removeAll(kind.impossible().keySet());
    Map<String, Consumer<TripScenario>> ways = new HashMap<>(kind.ownTrips());
    ways.putAll(tripsOfTheWiring(kind));
    LEVELS.keySet().forEach(key -> ways.put(key, scenario -> {}));
    ways.put("spread", scenario -> scenario.pack("spreadTripVolts = 0.3"));
    assertThat(ways)
        .as("the ways to trip %s", kind.name())
        .containsKeys(trips.keySet().toArray(String[]::new));

    trips.forEach(
        (key, words) -> {
          TripScenario scenario =
              new TripScenario((kind.name() + "-" + key).toLowerCase(Locale.ROOT)).pack(PACK_KEYS);
          kind.build(scenario, LEVELS.getOrDefault(key, Condition.SOUND));
          ways.get(key).accept(scenario);
          scenarios.put(scenario, words);
        });
  }

  /** Two rows may share a kind, and a device's other alarms have kinds of their own. */
  private static String wordsOf(FaultRule row) {
    if (row.equals(FaultTable.DEVICE_ALARM)) {
      return "(unmonitored-cell|alarms-unread|insulation|cell-overvoltage) .*";
    }
    String way = row.key().replaceAll("^((dis)?charg)e[A-Z].*|.+", "$1");
    return row.kind() + " .*" + (way.isEmpty() ? "" : "\\b" + way + "ing.*");
  }

  private static Map<String, Consumer<TripScenario>> tripsOfTheWiring(PackKind kind) {
    return Map.of(
        GUARD,
        scenario -> {
          String board = kind.switchboard(scenario);
          scenario.file("bms.sim.ata6870-" + board + ".cfg", "contacts = door");
          scenario.file("bms.guard-NAME-door.cfg", "line = " + board + ".door");
          scenario.pack("guards = NAME-door").trouble("sim:line " + board + ".door off");
        },
        "welded-contactor",
        scenario ->
            scenario.trouble(
                "sim:fault " + wire(kind, scenario) + " welded-contactor", "disconnect NAME"),
        "precharge-failed",
        scenario -> {
          // The main line is wired to another contactor than the feedback.
          wire(kind, scenario);
          scenario
              .files
              .get("bms.pack-" + scenario.name + ".cfg")
              .replaceAll(it -> it.replaceAll("\\.main$", ".precharge"));
        },
        "contactor-cycling",
        scenario -> {
          wire(kind, scenario);
          scenario
              .files
              .get("bms.pack-" + scenario.name + ".cfg")
              .replaceAll(it -> it.replace("periodSeconds = 1", "periodSeconds = 0.2"));
          // Ten short closings are free. The next two are followed by pauses of 5 and 10 s.
          scenario.at(11, "disconnect NAME");
          for (int second : new int[] {11, 11, 11, 11, 11, 11, 11, 11, 11, 11, 11, 17, 28}) {
            scenario.at(second, "connect NAME", "disconnect NAME");
          }
        });
  }

  private static String wire(PackKind kind, TripScenario scenario) {
    String board = kind.switchboard(scenario);
    if (kind != ChainPacks.STRING) {
      ChainPacks.contactors(scenario, board);
    }
    return board;
  }

  private void runScenarios() throws Exception {
    for (TripScenario scenario : scenarios.keySet()) {
      for (Map.Entry<String, List<String>> file : scenario.files.entrySet()) {
        Path path = site.write("site/" + file.getKey(), file.getValue().toArray(String[]::new));
        Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rw-------"));
      }
    }
    List<String> script = new ArrayList<>();
    for (int second = 1; second < END_SECONDS; second++) {
      for (TripScenario scenario : scenarios.keySet()) {
        script.addAll(scenario.commands.getOrDefault(second, List.of()));
      }
      script.add("sleep 1");
    }
    simulate("--config", "site");
    TestSite.Result run = tell(script.toArray(String[]::new));
    assertThat(run.code()).as(run.err()).isZero();
  }

  /** Returns the trips that each replay has at 0 s, by the box's number. */
  private Map<String, List<String>> replayAll(List<JsonObject> boxes) throws Exception {
    List<String> numbers = boxes.stream().map(box -> text(box, "black_box")).toList();
    tell(numbers.stream().map(n -> "blackbox " + n + " --out " + n + ".csv").toArray(String[]::new))
        .ok();
    JsonStreamParser replays =
        new JsonStreamParser(
            tell(numbers.stream().map(n -> "replay " + n + ".csv --json").toArray(String[]::new))
                .ok());
    Map<String, List<String>> trips = new HashMap<>();
    for (String number : numbers) {
      JsonObject replay = replays.next().getAsJsonObject();
      assertThat(text(replay, "method")).as("box %s", number).isEqualTo("exact");
      trips.put(
          number,
          tripsOf(replay).stream()
              .filter(event -> event.get("time_s").getAsDouble() == 0)
              .map(EveryTripReplaysIT::words)
              .toList());
    }
    return trips;
  }

  private void assertWhatAUserMayDoToTheFiles(String log) throws Exception {
    assertThat(tell("replay " + log).ok())
        .contains("exact: the pack's cycles")
        .doesNotContain("other limits");

    site.write("wider.cfg", "chemistry = nmc", "overvoltageTripVolts = 4.35");
    JsonObject wider = replay(log + " --limits wider.cfg", "exact");
    assertThat(tripsOf(wider)).noneMatch(it -> text(it, "kind").equals("cell-overvoltage"));

    edit(log, text -> "\uFEFF" + text.replace("\n", "\r\n"));
    replay(log, "exact");
    String saved = Files.readString(site.path(log));
    for (String separator : List.of(";", "\t")) {
      edit(log, any -> saved.replace(",", separator).replace('.', ','));
      replay(log, "exact");
    }
    edit(log, any -> saved);
    assertRowsAloneGiveTheTrip(log, "cell 7 is at 4.300");

    assertARecordingOfALaterVersionReplaysByItsRows(log);

    edit(log, text -> text.replaceAll(",4\\.(3|29)\\d*,", ",4.1,"));
    assertThat(tripsOf(replay(log, "rows"))).isEmpty();
    assertThat(tell("replay " + log).ok()).contains("the log differs from its recording");

    edit(log + ".limits", text -> text.substring(0, text.length() - 500));
    assertThat(tell("replay " + log).refusal())
        .contains(log + ".limits: its recording is damaged or cut short");
  }

  /** Its version is the first byte, and the CRC-32 of that byte follows. */
  private void assertARecordingOfALaterVersionReplaysByItsRows(String log) throws Exception {
    String later = Base64.getEncoder().encodeToString(HexFormat.of().parseHex("023c0c8ea1"));
    Files.copy(site.path(log), site.path("later.csv"));
    Files.copy(site.path(log + ".limits"), site.path("later.csv.limits"));
    edit("later.csv.limits", text -> text.replaceAll("(?m)^#:(?!log ).*\n", "") + "#:" + later);
    assertThat(tell("replay later.csv").ok())
        .contains("not exact: the recording is from a later bms", "cell 7 is at 4.300");
  }

  /** As for a box of release 0.1.0, which has no recording. */
  private void assertRowsAloneGiveTheTrip(String log, String message) throws Exception {
    Files.copy(site.path(log), site.path("old-" + log));
    Files.copy(site.path(log + ".limits"), site.path("old-" + log + ".limits"));
    edit("old-" + log + ".limits", text -> text.replaceAll("(?m)^#:.*\n", ""));
    assertThat(tripsOf(replay("old-" + log, "rows")))
        .isNotEmpty()
        .allMatch(trip -> text(trip, "message").startsWith(message))
        .allMatch(trip -> trip.get("time_s").getAsDouble() == 0);
  }

  private JsonObject replay(String arguments, String method) throws Exception {
    JsonObject replay = tell("replay " + arguments + " --json").json().getAsJsonObject();
    assertThat(text(replay, "method")).isEqualTo(method);
    return replay;
  }

  private void edit(String file, UnaryOperator<String> change) throws Exception {
    Path path = site.path(file);
    Files.writeString(path, change.apply(Files.readString(path)));
  }

  private static String boxOf(String pack, String kind, List<JsonObject> boxes) {
    return boxes.stream()
        .filter(box -> text(box, "pack").equals(pack) && text(box, "kind").equals(kind))
        .map(box -> text(box, "black_box") + ".csv")
        .findFirst()
        .orElseThrow();
  }

  private static List<JsonObject> tripsOf(JsonObject replay) {
    return objects(replay.get("events")).stream()
        .filter(it -> text(it, "level").equals("trip"))
        .toList();
  }

  /** The message names the sensor. */
  private static String words(JsonObject event) {
    return text(event, "kind") + " " + event.get("cell") + " " + text(event, "message");
  }

  private static List<JsonObject> objects(JsonElement list) {
    return list.getAsJsonArray().asList().stream().map(JsonElement::getAsJsonObject).toList();
  }
}
