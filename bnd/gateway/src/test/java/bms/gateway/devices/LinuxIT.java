package bms.gateway.devices;

import static org.assertj.core.api.Assertions.assertThat;

import bms.api.config.Settings;
import bms.gateway.GatewayFixture;
import bms.gateway.Terminal;
import bms.gateway.TestSite;
import bms.scheduler.SystemClock;
import bms.transport.sim.ps810.SimulatedPs810;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@EnabledOnOs(OS.LINUX)
class LinuxIT extends GatewayFixture {
  @Test
  void aPs810IsReadAndChallengedThroughATerminalThatComesAndGoes() throws Exception {
    SimulatedPs810 chip =
        new SimulatedPs810(
            Settings.of(SimulatedPs810.TYPE, "far", Map.of("bus", "sps", "voltageBits", 15)),
            new SystemClock());
    chip.changeCells(1, 1, cell -> cell.pinVolts(3.712));
    site.write("site/bms.uart-handheld.cfg", "device = ../tty", "timeoutSeconds = 1");
    site.write("site/bms.ps810-handheld.cfg", "protocol = sps", "keyFile = key");
    site.write(
        "site/bms.pack-handheld.cfg",
        "chemistry = nmc",
        "maxChargeAmperes = 1",
        "maxDischargeAmperes = 2");
    Files.setPosixFilePermissions(
        site.write("site/key", "5CEC6701B79FD949"), PosixFilePermissions.fromString("rw-------"));
    site.serve("--config", "site", "--data", "data");

    for (boolean hearsBreak : new boolean[] {false, true}) {
      awaitDevices("tty does not exist; plug it in");
      try (Terminal terminal = new Terminal(chip.singlePinBus())) {
        terminal.hearsBreak = hearsBreak;
        Files.createSymbolicLink(site.path("tty"), terminal.device());
        awaitStatus("handheld", it -> it.toString().contains("\"voltage_V\":3.712"));
        assertThat(tell("authenticate handheld").ok()).isEqualTo("handheld: authenticated\n");
        assertThat(site.run("--config", "site", "--data", "second", "devices").ok())
            .contains("is locked by another process");

        terminal.echoes = false;
        awaitDevices("does not hear what it sends");
        Files.delete(site.path("tty"));
      }
    }
    assertThat(chip.bus().breaches()).isEmpty();
  }

  @Test
  void aPortThatTwoConfigurationsReachByDifferentNamesIsLocked() throws Exception {
    SimulatedPs810 chip =
        new SimulatedPs810(
            Settings.of(SimulatedPs810.TYPE, "far", Map.of("bus", "sps")), new SystemClock());
    try (Terminal terminal = new Terminal(chip.singlePinBus())) {
      site.write("site/bms.uart-one.cfg", "device = " + terminal.device());
      site.write("site/bms.uart-two.cfg", "device = ../tty");
      Files.createSymbolicLink(site.path("tty"), terminal.device());
      assertThat(site.run("--config", "site", "devices").ok())
          .containsOnlyOnce("is locked by another process or configuration");
    }
  }

  private void awaitDevices(String words) throws Exception {
    TestSite.await(() -> poll("devices").ok(), text -> text.contains(words));
  }

  @ParameterizedTest
  @ValueSource(strings = {"ata6870", "smart-battery", "ps810", "can"})
  void theExamplesForARaspberryPiPassTheCheck(String example) throws Exception {
    Path folder = TestSite.HOME.resolve("examples/pi-" + example);
    assertThat(site.run("--config", folder.toString(), "check").ok()).contains("no errors");
  }

  @Test
  void aDeviceThatIsMissingOrUsedTwiceIsNamed() throws Exception {
    assertThat(site.run("inspect", "i2c-99").refusal())
        .contains("i2c-99 does not exist", "modprobe i2c-dev");
    site.write("site/bms.spidev-one.cfg", "device = spidev0.0");
    assertThat(site.run("--config", "site", "devices").ok())
        .contains("spidev0.0 does not exist", "dtparam=spi=on");
    site.write("site/amps", "2.5");
    site.write("site/bms.sensor-shunt.cfg", "measures = current", "file = amps");
    assertThat(site.run("--config", "site", "devices").ok()).containsOnlyOnce("a current from");
    site.write("site/bms.spidev-two.cfg", "device = spidev0.0");
    assertThat(site.run("--config", "site", "check").refusal())
        .contains("bms.spidev-two.cfg", "bms.spidev-one.cfg");
  }
}
