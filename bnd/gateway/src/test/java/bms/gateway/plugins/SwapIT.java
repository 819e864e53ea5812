package bms.gateway.plugins;

import static bms.gateway.BusBatteries.GARAGE;
import static bms.gateway.BusBatteries.GARAGE_LATCH;
import static bms.gateway.BusBatteries.SHED;
import static bms.gateway.BusBatteries.SHED_LATCH;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import bms.gateway.BusBatteries;
import bms.gateway.GatewayFixture;
import bms.gateway.ProcessFootprint;
import bms.gateway.TestSite;
import bms.gateway.TestSite.Result;
import bms.gateway.TestSite.Running;
import com.google.gson.JsonObject;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SwapIT extends GatewayFixture {
  private static final List<String> SWAPPED =
      List.of("bms.ata6870", "bms.transport.sim", "bms.smbus.battery", "bms.ps810");

  @Test
  void onTheDemoADriverSwapOpensNothingAndATransportSwapRecloses() throws Exception {
    site.serve("--data", "data");
    awaitClosed("rack");

    assertThat(tell("swap bms.ata6870").ok())
        .containsPattern("rack \\(simulated\\): the longest gap .* \\d+ ms");
    assertThat(events("rack")).extracting(it -> text(it, "kind")).doesNotContain("outputs-opened");
    assertThat(tell("devices").ok()).contains("takeovers=1");
    TestSite.await(() -> poll("events rack").ok(), text -> text.contains(" swapped bms.ata6870"));

    Result transport = tell("swap bms.transport.sim");
    assertThat(transport.code()).isZero();
    assertThat(transport.err()).contains("warning: the swap drops", "rack.main");
    awaitClosed("rack");
    assertThat(events("rack")).extracting(it -> text(it, "kind")).contains("outputs-opened");
    TestSite.await(() -> poll("status").ok(), text -> !text.contains("may not"));
    assertThat(latches(status("rack"))).isEmpty();
    assertThat(tell("devices").ok()).doesNotContainPattern("breaches=[1-9]");
  }

  @Test
  void aBrokenJarIsRolledBackAndASoundOneStays() throws Exception {
    writeVan();
    site.serve("--config", "site", "--data", "data");
    latchVan();
    site.bundle("needy.jar", "bms.ata6870", List.of(), "Import-Package: no.such");
    site.bundle("throws.jar", "bms.ata6870", List.of(), "Bundle-Activator: no.Such");
    site.bundle("empty.jar", "bms.ata6870", List.of());
    site.bundle(
        "hangs.jar",
        "bms.ata6870",
        List.of(SlowToStart.class),
        "Bundle-Activator: " + SlowToStart.class.getName(),
        "Import-Package: org.osgi.framework");
    byte[] sound = Files.readAllBytes(TestSite.shipped("bms.ata6870"));
    Files.write(site.path("cut.jar"), Arrays.copyOf(sound, sound.length / 2));
    Files.write(site.path("sound.jar"), sound);

    assertThat(tell("swap bms.ata6870 cut.jar").refusal()).contains("cut.jar", "cut short");
    assertThat(tell("swap bms.history sound.jar").refusal())
        .contains("it is bms.ata6870", "not bms.history");
    assertRolledBack("needy.jar", "it does not resolve");
    assertRolledBack("throws.jar", "it does not start");
    assertRolledBack("hangs.jar", "it does not start within");
    assertRolledBack("empty.jar", "van (simulated) is not read as before");
    assertThat(tell("swap bms.ata6870 sound.jar").ok()).startsWith("Swapped bms.ata6870");
    assertThat(tell("swap bms.ata6780").refusal()).contains("the nearest is bms.ata6870");
    assertThat(latches(status("van"))).containsExactly("overcurrent");
  }

  @Test
  void aBundleThatIsStoppedDuringOrBeforeItsSwapStaysStoppedAfterTheRollback() throws Exception {
    writeVan();
    site.serve("--config", "site", "--data", "data");
    awaitStatus("van", it -> !it.get("voltage_V").isJsonNull());
    site.bundle("empty.jar", "bms.ata6870", List.of());

    Running swap = site.start("--data", "data", "swap", "bms.ata6870", "empty.jar");
    await(() -> poll("lb -s bms.ata6870").ok(), text -> text.matches("(?s).*Active.*0\\.0\\.0.*"));
    poll("stop bms.ata6870").ok();

    assertThat(swap.end())
        .returns(1, Result::code)
        .extracting(Result::err)
        .asString()
        .contains("is back, and stays stopped");
    assertThat(poll("lb -s bms.ata6870").ok()).doesNotContain("Active", "0.0.0");
    site.bundle("needy.jar", "bms.ata6870", List.of(), "Import-Package: no.such");
    assertThat(poll("swap bms.ata6870 needy.jar").err()).contains("until 'start bms.ata6870'");
    assertThat(poll("lb -s bms.ata6870").ok()).doesNotContain("Active", "0.0.0");
    poll("start bms.ata6870").ok();
    awaitStatus("van", it -> !it.get("voltage_V").isJsonNull());
  }

  private void assertRolledBack(String jar, String cause) throws Exception {
    Result result = tell("swap bms.ata6870 " + jar);
    assertThat(result.code()).isEqualTo(1);
    assertThat(result.err()).contains(cause).endsWith("is back\n").hasLineCount(1);
    assertThat(status("van").getAsJsonArray("cells_V"))
        .hasSize(12)
        .noneMatch(it -> it.isJsonNull());
  }

  @Test
  void theCoreAndTheCanAndSerialDriversAreSwappedWithLatchesAndCounts() throws Exception {
    writeVan();
    writeVanPack("gauge = counter");
    BusBatteries batteries = new BusBatteries(site);
    batteries.playBreaches();
    site.serve("--config", "site", "--data", "data");
    latchVan();
    awaitStatus(GARAGE, it -> latches(it).contains(GARAGE_LATCH));
    awaitStatus(SHED, it -> latches(it).contains(SHED_LATCH));
    batteries.playSound();
    tell("soc van 33").ok();
    double charged = total(status("van"), "charged_Ah");

    assertThat(tell("swap bms.core").code()).isZero();

    JsonObject after = status("van");
    assertThat(latches(after)).containsExactly("overcurrent");
    assertThat(total(after, "charged_Ah")).isPositive().isEqualTo(charged);
    assertThat(after.get("soc_percent").getAsDouble()).isBetween(32.5, 33.0);
    assertBusBatteriesOutlastSwaps();
  }

  /** Each of these swaps waits for a serial poll, so they are fewer than those of the chains. */
  private void assertBusBatteriesOutlastSwaps() throws Exception {
    List<String> bundles = new ArrayList<>(BusBatteries.DRIVERS);
    bundles.add("bms.transport.sim");
    awaitStatus(GARAGE, it -> total(it, "discharged_Ah") > 0);
    JsonObject garage = status(GARAGE);
    JsonObject shed = status(SHED);

    Random random = new Random(5);
    for (int round = 0; round < (TestSite.SCALE > 1 ? 40 : 1); round++) {
      Collections.shuffle(bundles, random);
      swap(bundles);
      assertThat(latches(status(GARAGE))).containsExactly(GARAGE_LATCH);
      assertThat(latches(status(SHED))).containsExactly(SHED_LATCH);
    }

    awaitCounted(GARAGE, garage, "discharged_Ah", BusBatteries.GARAGE_AMPERES);
    awaitCounted(SHED, shed, "charged_Ah", BusBatteries.SHED_AMPERES);
  }

  /** A count is as old as its last sample, and a serial battery is polled once a second. */
  private void awaitCounted(String pack, JsonObject before, String name, double amperes)
      throws Exception {
    awaitStatus(
        pack,
        now -> {
          double seconds = now.get("clock_s").getAsDouble() - before.get("clock_s").getAsDouble();
          double counted = total(now, name) - total(before, name);
          return Math.abs(3600 * counted / amperes - seconds) < 1;
        });
  }

  @Test
  void aGaugeOfAnotherBundleIsSwappedWithItsCharge() throws Exception {
    writeVan();
    writeVanPack("gauge = ps810");
    simulate("--config", "site");
    awaitStatus("van", it -> !it.get("soc_percent").isJsonNull());
    tell("soc van 40", "swap bms.ps810").ok();
    assertThat(status("van").get("soc_percent").getAsDouble()).isBetween(39.5, 40.0);
    assertThat(events("van")).extracting(it -> text(it, "level")).doesNotContain("trip");
  }

  @Test
  void manySwapsLoseNoLatchAndNoChargeAndLeakNothing() throws Exception {
    writeVan();
    writeVanPack("gauge = counter");
    site.write("site/bms.sim.avr453-laptop.cfg");
    site.write("site/bms.smbus.battery-laptop.cfg");
    site.write("site/bms.pack-laptop.cfg", "chemistry = nmc");
    site.write("site/bms.sim.ps810-handheld.cfg");
    site.write("site/bms.ps810-handheld.cfg");
    site.write("site/bms.pack-handheld.cfg", "chemistry = nmc");
    Running gateway = site.serve("--config", "site", "--data", "data");
    latchVan();
    swap(SWAPPED);
    ProcessFootprint first = ProcessFootprint.of(gateway, site);
    JsonObject before = status("van");

    Random random = new Random(5);
    for (int round = 0; round < 4 * TestSite.SCALE; round++) {
      swap(random.ints(25, 0, SWAPPED.size()).mapToObj(SWAPPED::get).toList());
      assertThat(latches(status("van"))).containsExactly("overcurrent");
    }

    JsonObject after = status("van");
    double drawn =
        10 * (after.get("clock_s").getAsDouble() - before.get("clock_s").getAsDouble()) / 3600;
    double counted = total(after, "discharged_Ah") - total(before, "discharged_Ah");
    System.out.printf(
        Locale.ROOT,
        "%d swaps: %.7f Ah drawn, %.7f Ah counted%n",
        100 * TestSite.SCALE,
        drawn,
        counted);
    assertThat(counted).isCloseTo(drawn, withinPercentage(0.01));
    assertThat(remainingAh(before) - remainingAh(after))
        .isCloseTo(drawn, within(0.0001 * drawn + 0.0001));
    TestSite.await(
        () -> ProcessFootprint.of(gateway, site),
        last -> last.classLoaders() <= first.classLoaders() && last.threads() <= first.threads());
  }

  private void swap(List<String> bundles) throws Exception {
    Result result = tell(bundles.stream().map(name -> "swap " + name).toArray(String[]::new));
    assertThat(result.code()).as(result.err()).isZero();
  }

  private static double total(JsonObject status, String name) {
    return status.getAsJsonObject("totals").get(name).getAsDouble();
  }

  private static double remainingAh(JsonObject status) {
    return status.getAsJsonObject("gauge").get("remaining_capacity_Ah").getAsDouble();
  }
}
