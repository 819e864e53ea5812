package bms.can.battery.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;

class RequiredFramesTest {
  private static final String LIMITS = "351#1402C012C012C201";
  private static final String CHARGE = "355#540060000000";
  private static final String VALUES = "356#7A13F2FE6B01";

  @Test
  void aNewDriverPermitsNothingUntilTheAlarmsComeAgain() throws Exception {
    BatteryRig rig = new BatteryRig("requiredFrames = 35a");
    assertThat(rig.send(2, LIMITS, CHARGE, VALUES).hasValues()).isFalse();
    assertThat(BatteryRig.alarms(rig.send(3, LIMITS, CHARGE, VALUES)))
        .containsExactly("signal-lost trip both");
    assertThat(rig.battery.health().reason()).isEqualTo("frame 35A has not come");

    assertThat(rig.send(1, LIMITS, CHARGE, VALUES, "35A#AAAAAA02AAAAAA02").alarms()).isEmpty();
  }

  @Test
  void aFrameThatIsCutShortDoesNotCount() throws Exception {
    for (String whole : List.of("373#E40CE40C2A012A01", "359#00000000", "35A#AAAAAA02AAAAAA02")) {
      BatteryRig rig = new BatteryRig("requiredFrames = " + whole.substring(0, 3));
      assertThat(BatteryRig.alarms(rig.send(5, LIMITS, CHARGE, VALUES, whole.substring(0, 6))))
          .containsExactly("signal-lost trip both");
      assertThat(rig.send(1, LIMITS, CHARGE, VALUES, whole).alarms()).isEmpty();
    }
  }

  @Test
  void anotherFrameIsRefused() {
    assertThatThrownBy(() -> new BatteryRig("requiredFrames = 305"))
        .hasMessageContaining("'305' is not one of 359, 35A, 35C and 373");
  }
}
