package bms.gateway.commands;

import static org.assertj.core.api.Assertions.assertThat;

import bms.gateway.HomeStorageMonth;
import bms.gateway.SiteFixture;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The month of {@code examples/home-storage} through CAN, judged by the simulator's true state. */
class HomeStorageIT extends SiteFixture {
  static List<String> families() {
    return Boolean.getBoolean("long")
        ? List.of("pylontech", "sma", "victron", "deye", "sofar")
        : List.of("pylontech");
  }

  @ParameterizedTest
  @MethodSource("families")
  void itFloatsBalancesRidesThroughFrostAndTakesAStringBackIn(String family) throws Exception {
    String out =
        family.equals("pylontech")
            ? HomeStorageMonth.copyTo(site)
            : HomeStorageMonth.simulate(site, family);
    List<JsonObject> shown =
        Pattern.compile("(?ms)^\\{$.*?^}$")
            .matcher(out)
            .results()
            .map(json -> JsonParser.parseString(json.group()).getAsJsonObject())
            .toList();

    // The first 12 days are sunny, and so are the last 5.
    SimulatedEvents events = new SimulatedEvents(site.path("data"));
    assertThat(events.daysWithFloat()).contains(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 27, 28, 29);
    assertThat(out).contains("charging: float");
    assertThat(socSpread(shown.get(0))).isGreaterThan(2.9);
    assertThat(socSpread(shown.get(1))).isLessThan(1);

    // Half an hour after the trip the frozen strings feed the house and the heater again.
    JsonObject frozen = shown.get(2);
    assertThat(out).containsPattern("trips +undertemperature once");
    assertThat(frozen.get("enclosure_C").getAsDouble()).isNegative();
    assertThat(frozen.get("heater").getAsBoolean()).isTrue();
    assertThat(currents(frozen)).hasSize(3).allMatch(amperes -> amperes < -1);
    JsonObject thawed = shown.get(4);
    assertThat(thawed.get("enclosure_C").getAsDouble()).isGreaterThan(3);
    assertThat(currents(thawed)).allMatch(amperes -> amperes < -1);

    assertThat(out).contains("join-wait");
    assertThat(currents(shown.get(5)).get(2)).isZero();
    JsonObject end = shown.get(6);
    assertThat(currents(end)).allMatch(amperes -> amperes < -0.5);
    assertThat(end.get("breach_count").getAsInt()).isZero();
    assertThat(out).contains(family + " on can0: charge");

    events.assertOnlyALeakIsNamed("a", 11, 23);
    assertHealthIsNearlyWhole(out);
  }

  /** The simulated cells do not age, so each status is of a new battery. */
  static void assertHealthIsNearlyWhole(String out) {
    assertThat(Pattern.compile("cells, health (\\d+) %").matcher(out).results())
        .isNotEmpty()
        .allSatisfy(found -> assertThat(Integer.valueOf(found.group(1))).isBetween(95, 105));
  }

  private static double socSpread(JsonObject string) {
    DoubleSummaryStatistics cells =
        string.getAsJsonArray("cells_soc_percent").asList().stream()
            .mapToDouble(JsonElement::getAsDouble)
            .summaryStatistics();
    return cells.getMax() - cells.getMin();
  }

  private static List<Double> currents(JsonObject home) {
    return home.getAsJsonArray("strings").asList().stream()
        .map(string -> string.getAsJsonObject().get("current_A").getAsDouble())
        .toList();
  }
}
