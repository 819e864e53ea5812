package bms.gateway.outlets;

import static org.assertj.core.api.Assertions.assertThat;

import bms.gateway.GatewayFixture;
import bms.gateway.TestSite;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;

/** The outlet in a whole gateway, judged by what a simulated bus records. */
class InverterIT extends GatewayFixture {
  /** Frame 351 with 70 A and 100 A, and with zeros. */
  private static final String RUNNING = ".*351#....BC02E803.*";

  private static final String STOPPED = ".*351#....00000000.*";

  private List<String> limits() throws Exception {
    Path record = site.path(InverterSite.RECORD);
    return Files.exists(record)
        ? Files.readAllLines(record).stream().filter(it -> it.matches(".* 351#.{16}")).toList()
        : List.of();
  }

  /** Waits until the last two frames after the given count match, and returns all after it. */
  private List<String> awaitLimits(int from, String pattern) throws Exception {
    List<String> all =
        TestSite.await(
            this::limits,
            it ->
                it.size() >= from + 2
                    && it.subList(it.size() - 2, it.size()).stream()
                        .allMatch(line -> line.matches(pattern)));
    return all.subList(from, all.size());
  }

  private static double seconds(String line) {
    return Double.parseDouble(line.substring(1, line.indexOf(')')));
  }

  @Test
  void aSwapAndAnEditStopNothingAndEveryOrderlyEndDoes() throws Exception {
    InverterSite.write(site, "pylontech");
    TestSite.Running gateway = site.serve("--config", "site", "--data", "data");
    int from = awaitLimits(0, RUNNING).size() - 1;

    tell("swap bms.inverter").ok();
    InverterSite.writeOutlet(site, "house", "shed", "deye");
    await(() -> poll("devices").out(), shown -> shown.contains("shed to a deye inverter"));
    awaitLimits(limits().size(), RUNNING);
    List<String> frames = awaitLimits(from, RUNNING);
    assertThat(frames).allMatch(line -> line.matches(RUNNING));
    for (int i = 1; i < frames.size(); i++) {
      assertThat(seconds(frames.get(i)) - seconds(frames.get(i - 1))).isLessThan(2);
    }

    tell("stop bms.inverter").ok();
    awaitLimits(from, STOPPED);
    tell("start bms.inverter").ok();
    awaitLimits(from, RUNNING);

    Files.delete(site.path("site/bms.inverter-house.cfg"));
    awaitLimits(from, STOPPED);
    InverterSite.writeOutlet(site, "house", "shed", "pylontech");
    awaitLimits(from, RUNNING);

    site.write("site/bms.inverter-house.cfg", "pack = shed", "bus = can1", "protocol = deye");
    await(() -> Files.readString(gateway.err()), log -> log.contains("is called 'can1'"));
    site.write("site/bms.sim.can-can1.cfg", "record = other.log");
    awaitLimits(from, STOPPED);
    InverterSite.writeOutlet(site, "house", "shed", "pylontech");
    awaitLimits(from, RUNNING);

    gateway.process().destroy();
    gateway.end();
    assertThat(limits()).last().asString().matches(STOPPED);
    List<String> all = Files.readAllLines(site.path(InverterSite.RECORD));
    int stop = all.size() - 1;
    while (!all.get(stop).matches(RUNNING)) {
      stop--;
    }
    assertThat(all.subList(stop, all.size()).stream().filter(it -> it.contains(" 356#")))
        .as("the last round that ran, and two stops while the pack was still read")
        .hasSizeGreaterThanOrEqualTo(3);
  }

  @Test
  void checkRefusesWhatCannotWork() throws Exception {
    InverterSite.write(site, "sma");
    InverterSite.writePack(site, "dischargeCellVolts = 3.1");
    InverterSite.writeOutlet(site, "second", "shed", "deye");
    site.pack("site", "van");
    site.pack("site", "car");
    site.write("site/bms.bank-fleet.cfg", "packs = van, car");
    site.write("site/bms.sim.can-can1.cfg");
    site.write("site/bms.inverter-van.cfg", "pack = fleet", "bus = can1", "protocol = sma");
    site.write("site/bms.sim.can-can2.cfg");
    site.write("site/bms.can.battery-stack.cfg", "bus = can2");
    site.write("site/bms.pack-stack.cfg", "chemistry = lfp", "cells = 12");
    site.write("site/bms.inverter-stack.cfg", "pack = stack", "bus = can2", "protocol = sma");

    TestSite.Result result = site.run("--config", "site", "check");
    assertThat(result.code()).isEqualTo(2);
    assertThat(result.out() + result.err())
        .contains(
            "bms.inverter-house.cfg: pack: shed has a discharge voltage of 49.6 V, and sma takes",
            "bms.inverter-second.cfg: bus: the CAN bus 'can0' already belongs to",
            "bms.inverter-van.cfg: pack: van charges its 6 cells to 25.2 V, and sma can express"
                + " only 41 to 63 V",
            "bms.inverter-van.cfg: pack: van lacks maxChargeAmperes",
            "bms.inverter-stack.cfg: pack: stack has a nominal voltage of 38.4 V, and sma can",
            "bms.inverter-stack.cfg: bus: the CAN bus 'can2' already belongs to");
    assertThat((result.out() + result.err()).lines().filter(it -> it.contains("van lacks")))
        .noneMatch(it -> it.toLowerCase(Locale.ROOT).contains("warning"));
  }
}
