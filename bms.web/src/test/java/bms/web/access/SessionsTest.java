package bms.web.access;

import static org.assertj.core.api.Assertions.assertThat;

import bms.testkit.ManualClock;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SessionsTest {
  private final ManualClock clock = new ManualClock();
  private Path file;
  private Sessions sessions;

  @BeforeEach
  void start(@TempDir Path folder) {
    file = folder.resolve("web-token");
    sessions = new Sessions(new AccessToken(file), clock);
  }

  @Test
  void signingOutEndsOneSessionAndNoRestartBringsItBack() throws Exception {
    String leaving = sessions.open();
    String staying = sessions.open();
    sessions.close(leaving);

    assertThat(sessions.isOpen(leaving)).isFalse();
    assertThat(sessions.isOpen(staying)).isTrue();
    assertThat(new Sessions(new AccessToken(file), clock).isOpen(leaving)).isFalse();
  }

  @Test
  void useDoesNotStretchItsThirtyDays() throws Exception {
    String cookie = sessions.open();
    clock.advance(30 * 86_400 - 1);
    assertThat(sessions.isOpen(cookie)).isTrue();
    clock.advance(1);
    assertThat(sessions.isOpen(cookie)).isFalse();
  }

  @Test
  void theSixtyFifthEndsTheOneThatWasUnusedLongest() throws Exception {
    String used = sessions.open();
    String unused = sessions.open();
    for (int count = 2; count < 64; count++) {
      sessions.open();
    }
    assertThat(sessions.isOpen(used)).isTrue();
    sessions.open();

    assertThat(sessions.isOpen(unused)).isFalse();
    assertThat(sessions.isOpen(used)).isTrue();
  }

  @Test
  void deletingTheTokenEndsAllEvenIfItIsPutBack() throws Exception {
    String cookie = sessions.open();
    String token = Files.readString(file);
    Files.delete(file);
    assertThat(sessions.isOpen(cookie)).isFalse();

    Files.writeString(file, token);
    assertThat(sessions.isOpen(cookie)).isFalse();
  }
}
