package bms.web.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import bms.api.Value;
import bms.api.device.Reading;
import bms.api.pack.Ratings;
import bms.api.pack.Snapshot;
import bms.api.pack.Totals;
import bms.testkit.ManualClock;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Strings of 50 V are scraped once a minute. */
class RisingTotalsTest {
  private final ManualClock clock = new ManualClock();
  private final RisingTotals counters = new RisingTotals();

  private static Snapshot snapshot(Map<String, Object> parts) {
    return (Snapshot)
        Proxy.newProxyInstance(
            Snapshot.class.getClassLoader(),
            new Class<?>[] {Snapshot.class},
            (proxy, method, arguments) -> parts.get(method.getName()));
  }

  private static Totals charged(double ah) {
    return new Totals(ah, 0, 50 * ah, 0);
  }

  private static Snapshot string(String name, Reading reading, Totals totals) {
    return snapshot(
        Map.of(
            "name",
            name,
            "reading",
            reading,
            "totals",
            totals,
            "ratings",
            Ratings.UNKNOWN,
            "strings",
            List.of()));
  }

  private Snapshot running(String name, double chargedAh) {
    return string(
        name, Reading.at(clock.nanos()).packVolts(Value.of(50)).build(), charged(chargedAh));
  }

  private Snapshot holding(String battery, double chargedAh) {
    Reading reading = Reading.at(clock.nanos()).packVolts(Value.of(50)).identity(battery).build();
    return string("bay", reading, charged(chargedAh));
  }

  private Snapshot away(String name) {
    return string(name, Reading.at(clock.nanos()).build(), Totals.ZERO);
  }

  private static Snapshot bank(Snapshot... strings) {
    return snapshot(Map.of("strings", List.of(strings)));
  }

  private Totals scrape(Snapshot pack) {
    clock.advance(60);
    return counters.follow(pack);
  }

  @Test
  void savedTotalsAreNotCounted() {
    assertThat(scrape(away("a"))).isEqualTo(Totals.ZERO);
    assertThat(scrape(running("a", 30))).isEqualTo(Totals.ZERO);
    assertThat(scrape(running("a", 32))).isEqualTo(charged(2));
  }

  @Test
  void aBankGoesOnWhileAStringIsAway() {
    scrape(bank(running("a", 70), running("b", 30)));
    assertThat(scrape(bank(running("a", 71), running("b", 31)))).isEqualTo(charged(2));
    assertThat(scrape(bank(running("a", 72), away("b")))).isEqualTo(charged(3));
    assertThat(scrape(bank(running("a", 73), running("b", 32)))).isEqualTo(charged(5));
  }

  @Test
  void theTotalsOfAnotherBatteryAreNeitherAFallNorARise() {
    scrape(running("a", 700));
    assertThat(scrape(running("a", 701))).isEqualTo(charged(1));
    assertThat(scrape(running("a", 20))).isEqualTo(charged(1));
    assertThat(scrape(running("a", 9000))).isEqualTo(charged(1));
    assertThat(scrape(running("a", 9002))).isEqualTo(charged(3));
  }

  @Test
  void anExchangeForABatteryWithSlightlyHigherTotalsIsNoRise() {
    scrape(holding("Acme P4 no. 1", 10));
    assertThat(scrape(holding("Acme P4 no. 1", 11))).isEqualTo(charged(1));
    assertThat(scrape(holding("Acme P4 no. 2", 15))).isEqualTo(charged(1));
    assertThat(scrape(holding("Acme P4 no. 2", 16))).isEqualTo(charged(2));
  }
}
