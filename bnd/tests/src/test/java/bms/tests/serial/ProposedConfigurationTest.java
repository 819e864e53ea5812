package bms.tests.serial;

import static bms.tests.serial.ScriptedBatteries.jbd;
import static bms.tests.serial.ScriptedBatteries.jbdFrame;
import static bms.tests.serial.ScriptedBatteries.pylontech;
import static bms.tests.serial.ScriptedPort.DEVICE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import bms.api.BadInputException;
import bms.api.config.CfgText;
import java.nio.file.Files;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProposedConfigurationTest extends InspectRig {
  private Map<String, String> keys(String file) throws BadInputException {
    return CfgText.read(folder.resolve("new").resolve(file), file);
  }

  @Test
  void severalBatteriesBecomeABankWithTheirOwnLimits() throws Exception {
    port.devices.add(pylontech(2, 0));
    port.devices.add(pylontech(3, 0));
    String shown = inspect(DEVICE + " --save-config new");

    assertThat(keys("bms.serial-pylontech.cfg"))
        .isEqualTo(Map.of("device", ScriptedPort.LASTING, "baud", "9600"));
    assertThat(keys("bms.serial.battery-pylontech-3.cfg"))
        .isEqualTo(Map.of("bus", "pylontech", "protocol", "pylontech", "address", "3"));
    assertThat(keys("bms.pack-pylontech-3.cfg"))
        .isEqualTo(
            Map.of(
                "chemistry", "lfp",
                "cells", "4",
                "maxChargeAmperes", "25",
                "maxDischargeAmperes", "40"));
    assertThat(keys("bms.bank-pylontech.cfg")).containsEntry("packs", "pylontech-2, pylontech-3");
    assertThat(shown).contains("# bms.bank-pylontech.cfg", "bms --config new check");
  }

  @Test
  void aStackIsConfiguredByPosition() throws Exception {
    port.devices.add(pylontech(2, 2));
    inspect(DEVICE + " --save-config new");
    assertThat(keys("bms.serial.battery-pylontech-2.cfg"))
        .containsEntry("address", "2")
        .containsEntry("stackPosition", "2");
    assertThat(findings("new")).isEmpty();
  }

  /** A full LFP cell must not pass for NMC, which would let it be overcharged. */
  @ParameterizedTest
  @CsvSource({"2400, lto", "3300, lfp", "3700, lfp", "3900, nmc"})
  void guessesAreCautiousAndMarked(int millivolts, String chemistry) throws Exception {
    byte[] cells = jbdFrame(4, "%04X".formatted(millivolts).repeat(4));
    port.devices.add(it -> it[0] == (byte) 0xDD && it[2] == 4 ? cells : jbd().apply(it));
    assertThat(inspect(DEVICE))
        .containsSubsequence(
            "# CHECK: the chemistry is guessed",
            "chemistry = " + chemistry,
            "# CHECK: a cautious guess",
            "maxChargeAmperes = 20\n")
        .doesNotContain("switching");
  }

  @Test
  void anInputWithoutAProbeIsProposedToBeIgnored() throws Exception {
    String sensors = ScriptedBatteries.jbdState(0).replaceFirst("010BA5$", "030BA500000BA5");
    port.devices.add(
        it -> it[0] == (byte) 0xDD && it[2] == 3 ? jbdFrame(3, sensors) : jbd().apply(it));
    assertThat(inspect(DEVICE + " --save-config new")).contains("# CHECK: these inputs");
    assertThat(keys("bms.serial.battery-jbd.cfg")).containsEntry("ignoreTemperatures", "2");
    assertThat(findings("new")).isEmpty();
  }

  @Test
  void nothingIsWrittenIfOneFileIsThere() throws Exception {
    port.devices.add(jbd());
    Files.writeString(
        Files.createDirectory(folder.resolve("new")).resolve("bms.pack-jbd.cfg"), "a=1");
    assertThatThrownBy(() -> inspect(DEVICE + " --save-config new"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("bms.pack-jbd.cfg is there already");
    assertThat(folder.resolve("new").toFile().list()).hasSize(1);
    assertThat(keys("bms.pack-jbd.cfg")).isEqualTo(Map.of("a", "1"));
  }
}
