package bms.tests.switching;

import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a new {@link SwitchingRig}, and closes it afterwards. */
abstract class SwitchingFixture {
  SwitchingRig rig;

  @BeforeEach
  void startRig(@TempDir Path folder) {
    rig = new SwitchingRig(folder);
  }

  @AfterEach
  void closeRig() {
    rig.close();
  }
}
