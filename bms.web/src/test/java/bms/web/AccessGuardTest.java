package bms.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import bms.api.config.Settings;
import bms.testkit.ManualClock;
import bms.web.access.AccessGuard;
import bms.web.access.AccessToken;
import bms.web.access.HttpStatusException;
import bms.web.access.RequestSender;
import bms.web.access.Sessions;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AccessGuardTest {
  @TempDir Path folder;

  private AccessToken token() {
    return new AccessToken(folder.resolve("web-token"));
  }

  /**
   * The facts are words such as "remote" or "host=x"; the answer is 200 or the refusal's status.
   */
  private int status(String facts, Map<String, ?> keys) throws Exception {
    Sessions sessions = new Sessions(token(), new ManualClock());
    Map<String, String> given =
        new HashMap<>(Map.of("host", "localhost:8080", "origin", "", "bearer", "", "cookie", ""));
    for (String fact :
        facts.replace("TOKEN", token().secret()).replace("COOKIE", sessions.open()).split(" ")) {
      given.put(fact.split("=")[0], fact.replaceFirst("[^=]*=?", ""));
    }
    RequestSender sender =
        new RequestSender(
            given.containsKey("post"),
            !given.containsKey("remote"),
            given.containsKey("proxied"),
            given.containsKey("tls"),
            given.get("host"),
            given.get("origin"),
            given.get("bearer"),
            given.get("cookie"));
    AccessGuard guard = WebSettings.of(Settings.of("bms.web", "", keys)).guard(sessions);
    try {
      guard.admit(sender);
      guard.authorise(sender);
      return 200;
    } catch (HttpStatusException e) {
      return e.status;
    }
  }

  @ParameterizedTest
  @CsvSource({
    "get, 200",
    "host=[::1]:8080, 200",
    "host=gateway.local, 200",
    "host=other.example:8080, 403",
    "host=localhost.other.example, 403",
    "host=, 403",
    "proxied, 401",
    "proxied bearer=TOKEN, 200",
    "remote bearer=TOKEN, 403",
    "remote tls, 401",
    "remote tls bearer=wrong, 401",
    "remote tls bearer=TOKEN, 200",
    "remote tls cookie=COOKIE, 200",
    "remote tls cookie=TOKEN, 401",
    "remote tls bearer=COOKIE, 401",
    "origin=http://other.example, 403",
    "post, 401",
    "post bearer=TOKEN, 200",
    "post cookie=COOKIE, 403",
    "post cookie=COOKIE origin=http://localhost:8080, 200",
    "post cookie=COOKIE origin=http://localhost:3000, 403",
    "post cookie=COOKIE origin=null, 403"
  })
  void eachRequestIsJudgedByItself(String facts, int status) throws Exception {
    assertThat(status(facts, Map.of("hostNames", "Gateway.local"))).isEqualTo(status);
  }

  @Test
  void optingOutOfTlsKeepsTheToken() throws Exception {
    assertThat(status("remote", Map.of("allowPlainHttp", true))).isEqualTo(401);
    assertThat(status("remote bearer=TOKEN", Map.of("allowPlainHttp", true))).isEqualTo(200);
  }

  @ParameterizedTest
  @CsvSource({
    "host, 0.0.0.0, set keyStore",
    "host, 127.0.0.1:80, the port has a key of its own",
    "port, 70000, not between 0 and 65535",
    "hostNames, http://gateway, leave out http://",
    "keyStore, absent.p12, is no file"
  })
  void aBadSettingIsNamed(String key, String value, String cause) {
    assertThatThrownBy(() -> WebSettings.of(Settings.of("bms.web", "", Map.of(key, value))))
        .hasMessageContainingAll(key, cause);
  }

  @Test
  void theTokenIsKeptUntilOthersCanReadIt() throws Exception {
    String first = token().secret();
    Path file = folder.resolve("web-token");
    assertThat(token().secret()).isEqualTo(first).hasSize(64);

    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r--r--"));

    assertThat(token().secret()).isNotEqualTo(first);
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
  }
}
