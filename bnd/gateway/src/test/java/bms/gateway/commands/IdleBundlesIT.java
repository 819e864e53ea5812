package bms.gateway.commands;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import bms.gateway.SiteFixture;
import bms.gateway.TestSite;
import bms.gateway.TestSite.Running;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class IdleBundlesIT extends SiteFixture {
  private static final Pattern PID = Pattern.compile("configuration-pid=\"([^\"]+)\"");
  private static final Pattern NAME = Pattern.compile(" name=\"([^\"]+)\"");

  @Test
  void aBundleLoadsNothingUntilItsFileAppearsOrACallerComes() throws Exception {
    site.pack("site", "van");
    String logClasses = "BMS_JAVA_OPTIONS=-Xlog:class+load";
    Running gateway =
        site.launch(
            List.of("env", logClasses, TestSite.BMS, "--config=site", "--data=data", "serve"));
    TestSite.await(() -> Files.readString(gateway.err()), text -> text.contains("gateway-start"));
    assertThat(Files.readString(gateway.out()))
        .contains(" bms.ata6870.")
        .doesNotContain(" bms.sunspec.", " bms.transport.linux.", " bms.rules.", " bms.console.");

    site.write("site/bms.sunspec.cfg", "port = many");
    TestSite.await(
        () -> Files.readString(gateway.err()), text -> text.contains("WARN bms.sunspec.cfg"));

    assertThat(site.run("--data", "data", "lb").ok())
        .contains("bms.transport.linux")
        .doesNotContain("Installed", "Resolved");
  }

  @Test
  void aBundleThatWaitsNamesEveryTypeThatItRuns() throws Exception {
    List<String> checked = new ArrayList<>();
    try (DirectoryStream<Path> jars =
        Files.newDirectoryStream(TestSite.HOME.resolve("bundles"), "bms.*.jar")) {
      for (Path file : jars) {
        try (JarFile jar = new JarFile(file.toFile())) {
          Attributes manifest = jar.getManifest().getMainAttributes();
          String named = manifest.getValue("Bms-Started-By");
          if (named != null) {
            List<String> types = types(jar, manifest.getValue("Service-Component"));
            assertThat(List.of(named.split(" *, *"))).as(file.toString()).containsAll(types);
            checked.addAll(types);
          }
        }
      }
    }
    assertThat(checked).contains("bms.mqtt", "bms.sim.site", "bms.gpio");
  }

  private static List<String> types(JarFile jar, String components) throws Exception {
    List<String> types = new ArrayList<>();
    for (String path : components.split(",", -1)) {
      String text = new String(jar.getInputStream(jar.getEntry(path)).readAllBytes(), UTF_8);
      if (text.contains("configuration-policy=\"require\"")) {
        // Without a PID, the component's name is its type.
        Pattern type = text.contains("configuration-pid=") ? PID : NAME;
        types.add(type.matcher(text).results().findFirst().orElseThrow().group(1));
      }
    }
    return types;
  }
}
