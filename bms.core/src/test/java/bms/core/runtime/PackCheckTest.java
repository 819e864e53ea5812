package bms.core.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import bms.api.BadInputException;
import bms.api.config.Settings;
import bms.core.runtime.plugin.GuardCheck;
import bms.testkit.FakeReview;
import bms.testkit.ManualClock;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PackCheckTest {
  private static List<String> warnings(String key, String value) throws BadInputException {
    Map<String, String> keys =
        new HashMap<>(
            Map.of(
                "chemistry",
                "lfp",
                "maxChargeAmperes",
                "50",
                "maxDischargeAmperes",
                "100",
                "guards",
                "estop"));
    keys.put(key, value);
    FakeReview review = new FakeReview();
    new PackCheck().check(Settings.of("bms.pack", "a", keys), review);
    return review.notes().stream().filter(note -> note.contains(" warns: ")).toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          restAmperes | 5 | 6 | count as no current
          restAmperes | 0 | 1000 | count as no current
          chargeCurrentTripAmperes | 150 | 5000 | rating of 50 A
          dischargeCurrentTripAmperes | 300 | 301 | rating of 100 A
          latch | overcurrent | '' | overcurrent
          chargeBySoc | 0..80: 50A, 80..100: 9A | 0..0.8: 50A, 0.8..1: 9A | write 100
          dischargeBySoc | 0: 5A, 20: 90A | 0: 5A, 0.2: 90A | write 20
          chargeByCelsius | 0..1: 5A | soc: 0..0.8 0.8..1, 0..45: 9A 5A | write 100
          minSocPercent | 10 | 0.1 | write 10
          requestSocPercent | 5 | 0.05 | write 5
          """)
  void aLikelySlipWarnsAndASoundValueDoesNot(String key, String sound, String slip, String words)
      throws Exception {
    assertThat(warnings(key, sound)).isEmpty();
    assertThat(warnings(key, slip))
        .singleElement()
        .asString()
        .startsWith(key + " warns")
        .contains(words);
  }

  @ParameterizedTest
  @CsvSource({
    "2026-03-24T12:00:00Z, 2026-03-24, false",
    "2026-03-24T12:00:00Z, 2026-03-25, false",
    "2026-03-24T12:00:00Z, 2026-03-26, true",
    "2026-03-24T12:00:00Z, 2062-03-24, true",
    "1970-01-01T00:01:00Z, 2026-03-24, false"
  })
  void aServiceDateThatNoTimeZoneHasReachedWarnsOnceTheClockIsSet(
      Instant now, String since, boolean warns) throws BadInputException {
    ManualClock clock = new ManualClock();
    clock.setWallTime(now);
    FakeReview review = new FakeReview();
    new PackCheck(List.of(), List.of(clock))
        .check(
            Settings.of("bms.pack", "a", Map.of("chemistry", "lfp", "inServiceSince", since)),
            review);
    assertThat(review.notes())
        .filteredOn(note -> note.startsWith("inServiceSince warns: " + since + " is in the future"))
        .hasSize(warns ? 1 : 0);
  }

  @Test
  void aGuardInLatchPointsToItsOwnFile() {
    assertThatThrownBy(() -> warnings("latch", "estop"))
        .hasMessageEndingWith("'estop'. A guard latches by the key latch in its own file");
  }

  @Test
  void aGuardSaysWhereAContactIsInverted() {
    Settings guard =
        Settings.of("bms.guard", "door", Map.of("line", "a.door", "activelow", "true"));
    assertThatThrownBy(() -> new GuardCheck().check(guard, new FakeReview()))
        .hasMessageContaining("add active-low to its entry in inputs");
  }
}
