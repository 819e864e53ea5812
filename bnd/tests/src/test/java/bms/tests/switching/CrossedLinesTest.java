package bms.tests.switching;

import static bms.tests.switching.SwitchingRig.message;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import bms.api.Health;
import bms.api.Named;
import bms.api.device.Device;
import bms.api.device.Reading;
import bms.api.pack.Pack;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whose MOSFETs a running pack may switch. */
class CrossedLinesTest extends SwitchingFixture {
  @ParameterizedTest
  @CsvSource({
    "chargeLine=a.discharge dischargeLine=a.charge, a.discharge switches discharge",
    "chargeLine=b.charge dischargeLine=b.discharge, b.charge is a switch of battery b"
  })
  void crossedLinesGetNoOrder(String keys, String words) {
    Board own = rig.battery("a", "daly");
    Board other = rig.battery("b", "daly");
    Pack pack = rig.bare("a", "autoConnect=true " + keys);
    rig.advance(10);
    own.millivolts = 3900;
    rig.advance(30);
    assertThat(own.takeWrites()).isEmpty();
    assertThat(other.takeWrites()).isEmpty();
    assertThat(message(pack.snapshot(), "output-lost")).contains(words);
    assertThatThrownBy(() -> pack.controls().disconnect()).hasMessageContaining(words);
  }

  @Test
  void aSeriesMayUseTheMosfetsOfAnyOfItsBatteries() {
    Board lower = rig.battery("a", "daly");
    Board upper = rig.battery("b", "daly");
    rig.bare("s", "device=a,b chargeLine=b.charge dischargeLine=b.discharge");
    rig.advance(10);
    lower.millivolts = 3750;
    rig.advance(15);
    assertThat(upper.charge.isOn()).isFalse();
  }

  @Test
  void anotherMonitorMayUseABoardsMosfets() {
    Board board = rig.battery("a", "jbd");
    Device source = Named.find(rig.services, Device.class, "a").orElseThrow();
    rig.add(new Monitor("m", source));
    rig.bare("m", "chargeLine=a.charge dischargeLine=a.discharge");
    rig.advance(10);
    board.millivolts = 3750;
    rig.advance(10);
    assertThat(board.takeWrites()).hasSize(1);
    assertThat(board.mosfetBits()).isEqualTo(2);
  }

  /** A device that gives a board's readings, but is not that board's driver. */
  private record Monitor(String name, Device source) implements Device {
    @Override
    public Reading read() {
      return source.read();
    }

    @Override
    public Health health() {
      return Health.OK;
    }

    @Override
    public String description() {
      return "a monitor";
    }

    @Override
    public boolean simulated() {
      return true;
    }

    @Override
    public double staleSeconds() {
      return 5;
    }
  }
}
