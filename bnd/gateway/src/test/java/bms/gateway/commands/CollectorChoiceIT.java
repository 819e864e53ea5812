package bms.gateway.commands;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The start script, with a Java that only prints its arguments. */
class CollectorChoiceIT {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "9, , , --config SITE serve, Serial",
    "10, , , --config SITE serve, G1",
    "10, , , serve --config=SITE, G1",
    "10, SITE, , serve, G1",
    "10, SITE, , --config elsewhere serve, Serial",
    "10, , , serve, Serial",
    "10, SITE, , simulate, Serial",
    "10, SITE, -Xmx1g -XX:+UseSerialGC, serve, Serial",
    "1, SITE, -XX:+UseG1GC, serve, G1"
  })
  void tenPacksGetG1UnlessTheUserChooses(
      int packs, String config, String options, String arguments, String collector)
      throws Exception {
    Path site = Files.createDirectory(folder.resolve("my site"));
    for (int pack = 0; pack < packs; pack++) {
      Files.createFile(site.resolve("bms.pack-p" + pack + ".cfg"));
    }
    Path java = Files.createDirectory(folder.resolve("bin")).resolve("java");
    Files.writeString(java, "#!/bin/sh\nprintf '%s\\n' \"$@\"\n");
    Files.setPosixFilePermissions(java, PosixFilePermissions.fromString("rwx------"));
    List<String> command = new ArrayList<>(List.of("sh", "src/main/bin/bms"));
    for (String word : arguments.split(" ", -1)) {
      command.add(word.replace("SITE", site.toString()));
    }
    ProcessBuilder script = new ProcessBuilder(command);
    script.environment().put("JAVA_HOME", folder.toString());
    script.environment().put("BMS_CONFIG", config == null ? "" : site.toString());
    script.environment().put("BMS_JAVA_OPTIONS", options == null ? "" : options);

    assertThat(new String(script.start().getInputStream().readAllBytes(), UTF_8).lines())
        .filteredOn(word -> word.matches("-XX:\\+Use.*GC"))
        .containsExactly("-XX:+Use" + collector + "GC");
  }
}
