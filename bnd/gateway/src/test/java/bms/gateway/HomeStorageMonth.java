package bms.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * The month of {@code examples/home-storage}, which starts on 2026-06-01. It takes a minute, so it
 * is simulated once for each build of the gateway, and all tests share the result.
 */
public final class HomeStorageMonth {
  private static final Path EXAMPLE = TestSite.HOME.resolve("examples/home-storage");
  private static final Path KEPT = Path.of("target/home-storage-month").toAbsolutePath();

  private HomeStorageMonth() {}

  /**
   * Gives the site the example as {@code site}, and the month's data as {@code data}.
   *
   * @return what the simulation printed
   */
  public static synchronized String copyTo(TestSite site) throws Exception {
    Path printed = Files.createDirectories(KEPT).resolve("printed");
    try (FileChannel lock =
        FileChannel.open(
            KEPT.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      lock.lock();
      if (Files.exists(printed)
          && printed.toFile().lastModified() > TestSite.HOME.toFile().lastModified()) {
        copy(EXAMPLE, site.path("site"));
        copy(KEPT.resolve("data"), site.path("data"));
      } else {
        String out = simulate(site, "pylontech");
        site.launch(List.of("rm", "-rf", KEPT.resolve("data").toString())).end().ok();
        copy(site.path("data"), KEPT.resolve("data"));
        Files.writeString(printed, out);
      }
      return Files.readString(printed);
    }
  }

  /** The same with another family of inverters, which is not kept. True states come as JSON. */
  public static String simulate(TestSite site, String family) throws Exception {
    copy(EXAMPLE, site.path("site"));
    for (String name : List.of("bms.inverter-house.cfg", "bms.sim.site-home.cfg")) {
      Path file = site.path("site/" + name);
      Files.writeString(file, Files.readString(file).replace("= pylontech", "= " + family));
    }
    String script = Files.readString(EXAMPLE.resolve("month.bms"));
    site.write("month.bms", script.replaceAll("(?m)^sim:show .*", "$0 --json"), "sim:show home");
    TestSite.Running run =
        site.start("--config", "site", "simulate", "month.bms", "--data", "data");
    assertThat(run.process().waitFor(5, TimeUnit.MINUTES)).isTrue();
    TestSite.Result result = run.end();
    assertThat(result.code()).as(result.err()).isZero();
    return result.out();
  }

  private static void copy(Path from, Path to) throws IOException {
    try (Stream<Path> files = Files.walk(from)) {
      for (Path file : files.toList()) {
        Files.copy(file, to.resolve(from.relativize(file)), StandardCopyOption.COPY_ATTRIBUTES);
      }
    }
  }
}
