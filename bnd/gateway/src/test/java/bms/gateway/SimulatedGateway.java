package bms.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import bms.gateway.TestSite.Result;
import bms.gateway.TestSite.Running;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;

/** {@code bms simulate}, given its script line by line. Time passes only when a line waits. */
final class SimulatedGateway {
  private static final String DONE = "these-lines-are-done\n";
  private static final int PATIENCE_MILLIS = 60_000;

  private final TestSite site;
  private final List<String> arguments;
  private Running process;
  private int outSeen;
  private int errSeen;

  SimulatedGateway(TestSite site, String... options) {
    this.site = site;
    arguments = new ArrayList<>(List.of(options));
    arguments.addAll(List.of("--data", "data", "simulate"));
  }

  /** A command that fails ends the script. The next lines then go on from the data folder. */
  Result tell(String... lines) throws Exception {
    if (process == null || !process.process().isAlive()) {
      process = site.startShort(arguments.toArray(String[]::new));
      outSeen = 0;
      errSeen = 0;
      Result started = exchange("sleep 1");
      assertThat(started.code()).as(started.err()).isZero();
    }
    return exchange(lines);
  }

  private Result exchange(String... lines) throws Exception {
    process.type(String.join("\n", lines) + "\necho " + DONE);
    for (int waited = 0; process.process().isAlive() && !isDone(); waited += 2) {
      assertThat(waited).as("%s ends", List.of(lines)).isLessThan(PATIENCE_MILLIS);
      Thread.sleep(2);
    }
    int code = isDone() ? 0 : process.process().waitFor();
    String out = process.shown().substring(outSeen);
    String err = Files.readString(process.err()).substring(errSeen);
    outSeen += out.length();
    errSeen += err.length();
    return new Result(
        code, out.replace(DONE, ""), err.replaceAll("(?m)^.*line \\d+: stopped at .*\n", ""));
  }

  private boolean isDone() throws Exception {
    return process.shown().indexOf(DONE, outSeen) >= 0;
  }

  /** Ends the script, and expects a clean exit. */
  void stop() throws Exception {
    assertThat(process.endAfter("").code()).isZero();
  }
}
