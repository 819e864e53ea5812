package bms.gateway;

import bms.gateway.TestSite.Result;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

/**
 * For tests of commands that only read and write files. A class shares one gateway without packs,
 * since a command that starts its own takes ten times as long.
 */
public abstract class FileCommandFixture extends GatewayFixture {
  private static TestSite shared;

  @BeforeAll
  public static void serveWithoutPacks(@TempDir Path folder) throws Exception {
    shared = new TestSite(folder);
    Files.createDirectory(shared.path("site"));
    shared.serve("--config", "site", "--data", "data");
  }

  @AfterAll
  public static void stopServing() {
    shared.close();
  }

  /** Runs {@code bms} in the test's own folder, as a caller of the shared gateway. */
  public Result runShared(String... arguments) throws Exception {
    return site.run(
        Stream.concat(Stream.of("--data", shared.path("data").toString()), Stream.of(arguments))
            .toArray(String[]::new));
  }
}
