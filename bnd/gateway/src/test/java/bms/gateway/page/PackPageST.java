package bms.gateway.page;

import static org.assertj.core.api.Assertions.assertThat;

import bms.gateway.Browser;
import bms.gateway.PageFixture;
import bms.gateway.TestSite;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The present on a pack's and a bank's page, on the demo with guards, a bank and a CAN battery. */
class PackPageST extends PageFixture {
  private Browser browser;

  @Test
  void eachCellSensorGuardAndStringShowsItsOwnState() throws Exception {
    site.copyDemo();
    writeGuards();
    writeBank();
    writeCanBattery();
    servePage();
    try (Browser opened = new Browser(site)) {
      browser = opened;
      visit("rack");
      marksLieInTheirOwnTiles();
      aLevelForChargingTripsOnlyWithACharge();
      allBeyondALevelAreMarkedAndAGuardTrips();
      aLatchKeepsItsSensorMarkedAndUnreadCellsAreNamed();
      aGuardIsNotKnownWhileTheCycleHangs();
      visit("pair");
      aStringTellsWhyItWaits();
      eachStringGoesByItsOwnLevels();
      visit("box");
      extremeCellsAreJudged();
      assertThat(browser.complaints()).isEmpty();
      visit("pair");
      aStoppedStringKeepsItsLastValuesUntilItIsKnownToBeRemoved();
    }
  }

  private void append(String file, String... lines) throws Exception {
    Files.write(site.path("site/" + file), List.of(lines), StandardOpenOption.APPEND);
  }

  private void writeGuards() throws Exception {
    append("bms.sim.ata6870-rack.cfg", "contacts = estop", "sensors = fumes:0", "load = -5");
    append("bms.pack-rack.cfg", "guards = estop, fumes", "latch = overtemperature");
    site.write("site/bms.guard-estop.cfg", "line = rack.estop");
    site.write("site/bms.guard-fumes.cfg", "sensor = rack.fumes", "above = 10");
  }

  private void writeBank() throws Exception {
    for (String name : List.of("left", "right")) {
      site.write(
          "site/bms.sim.ata6870-" + name + ".cfg",
          "chips = 1",
          "switches = contactors",
          "load = 0",
          "socPercent = " + (name.equals("left") ? 30 : 80));
      site.write("site/bms.ata6870-" + name + ".cfg", "chips = 1", "powerLine = ${name}.pd");
      site.write(
          "site/bms.pack-" + name + ".cfg",
          "chemistry = nmc",
          "currentSensor = ${name}.current",
          "maxChargeAmperes = 20",
          "maxDischargeAmperes = 20",
          "mainLine = ${name}.main",
          "prechargeLine = ${name}.precharge",
          "feedbackLine = ${name}.feedback",
          "autoConnect = true");
    }
    append(
        "bms.pack-right.cfg",
        "undervoltageWarningVolts = 3.3",
        "undervoltageTripVolts = 3.2",
        "dischargeHotTripCelsius = 50");
    site.write("site/bms.bank-pair.cfg", "packs = left, right", "joinVolts = 0.25");
  }

  /** Frame 373 gives 3.300 V and 3.680 V, and LFP warns above 3.66 V. */
  private void writeCanBattery() throws Exception {
    site.write(
        "site/box.log",
        "(0.00) can0 351#14025002C805C201",
        "(0.01) can0 355#540060000000",
        "(0.02) can0 356#7A13F2FE6B01",
        "(0.03) can0 373#E40C600E2A012C01");
    site.write("site/bms.sim.can-box.cfg", "log = box.log");
    site.write("site/bms.can.battery-box.cfg");
    site.write(
        "site/bms.pack-box.cfg",
        "chemistry = lfp",
        "cells = 15",
        "maxChargeAmperes = 200",
        "maxDischargeAmperes = 200");
  }

  private void visit(String pack) throws Exception {
    browser.open(page.resolve("#/pack/" + pack));
    browser.await("h1", pack);
  }

  /** Waits until exactly these tiles match the selector. */
  private void awaitTiles(String selector, String... numbers) throws Exception {
    TestSite.await(() -> browser.texts(selector + " .number"), List.of(numbers)::equals);
  }

  private void awaitSpoken(String pattern) throws Exception {
    TestSite.await(
        () -> browser.texts(".readings .spoken"),
        all -> all.stream().anyMatch(text -> text.matches(pattern)));
  }

  private void marksLieInTheirOwnTiles() throws Exception {
    awaitClosed("rack");
    tell("balance rack 30 --for 60").ok();
    awaitSpoken("Cell 30, 3\\.\\d+ V, .*balancing");
    awaitSpoken("Cell \\d+, 3\\.\\d+ V, highest.*");
    awaitSpoken("Cell \\d+, 3\\.\\d+ V, lowest.*");
    String besideTheirNumbers =
        """
        [...document.querySelectorAll(".cells .mark:not(:empty)")].filter(mark => {
          const [own, number, tile] = [mark, mark.previousSibling, mark.closest("li")]
            .map(e => e.getBoundingClientRect());
          return own.top > tile.top && own.right < tile.right && own.top === number.top;
        }).map(mark => mark.innerText).join("")
        """;
    TestSite.await(
        () -> browser.evaluate(besideTheirNumbers).getAsString(),
        signs -> signs.contains("▲") && signs.contains("▼") && signs.contains("≈"));
    assertThat(browser.texts(".guards li")).containsExactly("estop ✓ sound", "fumes ✓ sound");
    assertThat(browser.texts(".inverters")).isEmpty();
  }

  /** A chip has two sensors, and the first of them is at its first cell. */
  private void aLevelForChargingTripsOnlyWithACharge() throws Exception {
    tell("sim:cell rack 25 --celsius 50").ok();
    awaitSpoken("Sensor 9, .*, too hot to charge.*");
    awaitTiles(".sensors .warning", "9");
    tell("sim:load rack 10").ok();
    awaitTiles(".sensors .trip", "9");
    browser.await(".faults", "latched");
  }

  private void allBeyondALevelAreMarkedAndAGuardTrips() throws Exception {
    tell(
            "sim:cell rack 49 --celsius 70",
            "sim:cell rack 1 --celsius 65",
            "sim:cell rack 13 --celsius 65",
            "sim:cell rack 37 --celsius 1.5",
            "sim:cell rack 7 --volts 4.3",
            "sim:cell rack 8 --volts 4.28",
            "sim:cell rack 31 --volts 4.235",
            "sim:cell rack 50 --volts 2.8",
            "sim:line rack.estop off")
        .ok();
    browser.await(".faults", "sensor 17 was at");
    awaitTiles(".sensors .trip", "1", "5", "9", "17");
    awaitTiles(".sensors .warning", "13");
    awaitTiles(".cells .trip", "7", "8");
    awaitTiles(".cells .warning", "31", "50");
    assertThat(browser.texts(".marked li")).contains("✕ Cells 7–8: above the trip level");
    assertThat(browser.texts(".guards li"))
        .containsExactly("estop ✕ tripped, latched", "fumes ✓ sound");
    browser.assertFitsAPhone();
  }

  private void aLatchKeepsItsSensorMarkedAndUnreadCellsAreNamed() throws Exception {
    tell("sim:cell rack all --celsius 25", "sim:fault rack broken-chain 15").ok();
    awaitTiles(".sensors .trip", "9", "17");
    awaitSpoken("Sensor 17, 2\\d.*, overtemperature, latched.*");
    awaitTiles(".cells .unread", "91", "92", "93", "94", "95", "96");
    awaitSpoken("Sensor 32, not read");
  }

  /** No simulator hangs a cycle, so the view gets the rack's status as it would then be. */
  private void aGuardIsNotKnownWhileTheCycleHangs() throws Exception {
    String shown =
        """
        Promise.all([import("./pack/guards.js"), fetch("api/packs/rack").then(it => it.json())])
          .then(([view, pack]) => view.guards({...pack, device: {status: "failed"}}).textContent)
        """;
    assertThat(browser.evaluate(shown.strip()).getAsString())
        .contains("estop ✕ tripped, latched", "fumes ! not known");
  }

  private void aStoppedStringKeepsItsLastValuesUntilItIsKnownToBeRemoved() throws Exception {
    awaitTiles(".string:last-child .cells .trip", "1", "2", "3", "4", "5", "6");
    browser.block("*/api/system");
    Files.delete(site.path("site/bms.pack-right.cfg"));
    browser.await(".string.old h3", "stopped");
    assertThat(browser.texts(".string.old h3 a")).containsExactly("String right");
    assertThat(browser.texts(".string.old .volts")).hasSize(6);
    browser.block();
    browser.await(".string.old h3", "not running");
    assertThat(browser.texts(".string.old .volts")).isEmpty();
  }

  private void aStringTellsWhyItWaits() throws Exception {
    browser.await(".string", "outputs closed");
    browser.await(".string", "within 0.25 V");
    assertThat(browser.texts(".string h3 a")).containsExactly("String left", "String right");
    assertThat(browser.texts(".string"))
        .allMatch(text -> text.matches("(?s).*Current\\s+−?0\\.\\d\\d.A.*"))
        .filteredOn(text -> text.contains("outputs waiting"))
        .singleElement()
        .asString()
        .containsPattern("join-wait: .* at 2\\d\\.\\d\\d V, .* its own 2\\d\\.\\d\\d V");
  }

  private void eachStringGoesByItsOwnLevels() throws Exception {
    tell(
            "sim:cell left all --volts 3.1 --celsius 52",
            "sim:cell right all --volts 3.1 --celsius 52")
        .ok();
    String left = ".string:first-child";
    String right = ".string:last-child";
    awaitTiles(right + " .cells .trip", "1", "2", "3", "4", "5", "6");
    awaitTiles(right + " .sensors .trip", "1", "2");
    awaitTiles(left + " .sensors .warning", "1", "2");
    assertThat(browser.texts(left + " .volts")).hasSize(6).allMatch(it -> it.compareTo("3.2") < 0);
    assertThat(browser.texts(left + " .cells :is(.trip, .warning)")).isEmpty();
    browser.assertFitsAPhone();

    browser.press(right + " h3 a", "");
    browser.await("main", "A string of the bank pair");
    awaitTiles(".cells .trip", "1", "2", "3", "4", "5", "6");
  }

  private void extremeCellsAreJudged() throws Exception {
    awaitSpoken("The highest cell, 3\\.680 V, above the warning level");
    awaitSpoken("The lowest cell, 3\\.300 V");
  }
}
