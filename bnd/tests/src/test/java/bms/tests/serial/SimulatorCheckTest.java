package bms.tests.serial;

import static org.assertj.core.api.Assertions.assertThat;

import bms.api.config.Settings;
import bms.api.log.SerialCapture;
import bms.logs.JsonCaptures;
import bms.testkit.FakeReview;
import bms.transport.sim.serial.SerialCheck;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What {@code check} says of a simulated serial bus, with the product's reader of captures. */
class SimulatorCheckTest {
  @TempDir Path folder;

  private List<String> notes(String baud, String... addresses) throws Exception {
    Path file = folder.resolve("a.json");
    List<SerialCapture.Exchange> exchanges = MarkedBattery.PACE.capture(0, 0).exchanges();
    new JsonCaptures()
        .write(
            new SerialCapture("pace", OptionalInt.of(0), OptionalInt.of(9600), "", exchanges),
            file);
    String captures = file + "@" + String.join(", " + file + "@", addresses);
    FakeReview review = new FakeReview();
    new SerialCheck(Optional.of(new JsonCaptures()))
        .check(
            Settings.of("bms.sim.serial", "rs485", Map.of("captures", captures, "baud", baud)),
            review);
    return review.notes();
  }

  @Test
  void itWarnsOfTwoDevicesAtOneAddress() throws Exception {
    assertThat(notes("9600", "1-3", "3"))
        .containsExactly(
            "provides Transport rs485",
            "provides SerialBus rs485",
            "captures warns: pace at address 3 from a.json will collide with another");
  }

  @Test
  void itWarnsOfACaptureAtAnotherRate() throws Exception {
    assertThat(notes("19200", "1"))
        .contains(
            "baud warns: pace at address 1 from a.json was recorded at another rate, and stays"
                + " silent");
  }
}
